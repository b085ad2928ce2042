"""Which columns of a table are the two ends of edges, and which holds the lengths."""

import re
from collections.abc import Sequence
from itertools import combinations

from refmsr.input.construct.columns import Column, Selector, chosen, names_rows, plain_title
from refmsr.model.errors import InputError
from refmsr.model.wording import counted, listed, warn

_ENDS = re.compile(
    r"(?:source|origin|src|from|tail)((?: ?(?:node|vertex|id|name))*)\n"
    r"(?:target|destination|dst|dest|to|head)\1|((?:node|vertex)(?: id)? ?)1\n\2[2]"
)
_LENGTH = re.compile(r"weight|length|distance|dist|cost|w|d")
_DISTANCE = r".*(dists?\b|distance|length).*"
_LIKE_LENGTH = re.compile(rf"{_DISTANCE}|value")
_KEY = re.compile(r"(edge )?(id|key)|ekey")
_NO_LENGTH = re.compile(r"(.* )?(similarity|ani|identity|corr|correlation|year|timestamp)( .*)?")
LENGTH_WORD = re.compile(rf"{_LENGTH.pattern}|{_DISTANCE}|km|miles|met(er|re)s|minutes")


def titled_ends(titles: Sequence[str]) -> tuple[int, int] | None:
    """The positions of the columns whose titles say that they are the two ends of edges."""
    plain = [plain_title(title) for title in titles[:50]]
    for i, tail in enumerate(plain):
        for j, head in enumerate(plain):
            if _ENDS.fullmatch(f"{tail}\n{head}"):
                return i, j
    lengths = {"weight", "length", "distance", "dist", "cost", "key"}.intersection(plain)
    return (0, 1) if plain[:2] in (["u", "v"], ["i", "j"]) and lengths else None


def without_index(table: Sequence[Column]) -> Sequence[Column]:
    """R and pandas save the rows' numbers in front, under no title or one such as "id".

    Lines in the style of DIMACS begin with a letter. Two untitled columns are pandas' two indices.
    """
    title = table[0].title
    if len(table) < 3 or 0 in (titled_ends([c.title or "" for c in table]) or ()):
        return table
    if title is None or title == table[1].title:
        lettered = set(table[0].sample) in ({"a"}, {"e"}) and table[1].is_numeric
        return table[lettered:]
    indexed = len(table) > 3 and (names_rows(title) or title.endswith("ID")) and table[0].is_count()
    alike = table[1].is_numeric == table[2].is_numeric and not table[2].is_titled(LENGTH_WORD)
    return table[1:] if title in ("", "rownames") or (indexed and alike) else table


def end_columns(table: Sequence[Column]) -> Sequence[Column]:
    """By their titles, else two columns of text that share a name, else the first two."""
    table = without_index(table)
    if titled := titled_ends([column.title or "" for column in table]):
        return [table[at] for at in titled]
    words = [column for column in table[:50] if not column.is_numeric][:3]
    for tails, heads in combinations(words, 2):
        first, second = set(tails.sample), set(heads.sample)
        if first & second and len(first | second) > 2:
            return tails, heads
    return table[:2]


def edge_columns(
    table: Sequence[Column], wanted: Selector | None, weight: str | None = None
) -> list[Column]:
    """The two ends, and the length if there is one."""
    found = list(end_columns(table) if wanted is None else chosen(table, wanted))
    if wanted is None and len(found) == 2:
        rest = [c for c in without_index(table) if c is not found[0] and c is not found[1]]
        found += _lengths(rest) if weight is None else chosen(table, [weight])
    if len(found) not in (2, 3):
        size = counted(len(found), "column")
        raise InputError(f"an edge list has two vertices and a length, not {size}")
    return found


def _may_be_length(column: Column) -> bool:
    """Also where it is empty or reads "5 km", which must be refused rather than count as 1."""
    titled = column.is_titled(LENGTH_WORD) or column.is_titled(_LIKE_LENGTH)
    numeric = column.is_numeric or "".join(column.sample[:1])[:1].isdigit()
    return (titled or numeric) and not column.is_titled(_KEY)


def _lengths(rest: Sequence[Column]) -> list[Column]:
    rest = [column for column in rest if _may_be_length(column)]
    for pattern in (_LENGTH, _LIKE_LENGTH):
        rest = [column for column in rest if column.is_titled(pattern)] or rest
    if len(rest) > 1 and rest[0].title is not None:
        raise InputError(
            f"which of the columns {listed([c.label for c in rest])} holds the lengths? "
            "Name the two ends and the length with --columns"
            + "".join(f"; {c.label} is no length" for c in rest if c.is_titled(_NO_LENGTH))
        )
    from_mash = len(rest) > 2 and "/" in rest[2].sample[0]  # distance, p-value, shared hashes
    if rest and ((len(rest) > 1 and not from_mash) or rest[0].is_titled(_NO_LENGTH)):
        warn(f"column {rest[0].label} was read as the lengths, but may be none (see --columns)")
    return rest[:1]
