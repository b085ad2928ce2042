"""Which point an answer means. This is settled here alone, for files and Python objects alike.

What names points is matched against every key of the input: its names, ids, index and nodes. The
points' own numbers come after those. What names points and matches nothing is refused.
"""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from refmsr.files.labels import inert
from refmsr.input.construct.columns import names_rows, plain_title
from refmsr.input.table.spelling import loosely
from refmsr.model.errors import InputError
from refmsr.model.matrix import Index
from refmsr.model.metric import Metric
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.model.wording import warn

_WHOLE = re.compile(r"([0-9]+)(?:\.0*)?")
_MIDNIGHT = re.compile(r"[ T]00:00:00(?:\.0*)?$")
_SHARED = -1
_DOUBT = "the answer's numbers were read as counting the points, but could be {}; to mean that, {}"

Meant: TypeAlias = Literal["keys", "numbers", None]


def text_of(cell: object) -> str:
    """One text for a key, whatever its type: 3 and 3.0 are the same node, as (0, 1) and [0, 1]."""
    if type(cell) is str:
        return cell
    if isinstance(cell, tuple | list):
        return str(tuple(x.item() if isinstance(x, np.generic) else x for x in cell))
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def _loose(text: str) -> str:
    """What is left of a key once a spreadsheet, R or a careless hand has been at it."""
    if whole := _WHOLE.fullmatch(text):
        return whole[1].lstrip("0") or "0"
    return loosely(re.sub(r"_|\.(?![0-9])", " ", _MIDNIGHT.sub("", inert(text)).lstrip("'")))


def title_of(title: str | None) -> str:
    """pandas' index has several titles."""
    plain = plain_title(title or "")
    return "index" if plain == "unnamed 0" else plain


@dataclass(eq=False)
class Key:
    """Something that the input says about each point."""

    title: str
    cells: Collection[object]
    _tables: dict[Callable[[str], str], dict[str, int]] = field(default_factory=dict)

    @cached_property
    def texts(self) -> list[str]:
        return list(map(text_of, self.cells))

    @cached_property
    def _has_numbers(self) -> bool:
        return any(text.strip("' ")[:1].isdecimal() for text in self.texts)

    def table(self, spell: Callable[[str], str]) -> dict[str, int]:
        """The point for each text, or ``_SHARED``."""
        if spell not in self._tables:
            table = self._tables[spell] = {}
            for point, text in enumerate(map(spell, self.texts)):
                table[text] = _SHARED if text in table else point
        return self._tables[spell]

    def points(self, texts: Sequence[str], spell: Callable[[str], str]) -> Index | None:
        if _WHOLE.fullmatch(texts[0]) and not self._has_numbers:
            return None  # which spares a table of a million names
        table = self.table(spell)
        if table.get(spell(texts[0]), _SHARED) == _SHARED:
            return None
        found = np.array([table.get(spell(text), _SHARED) for text in texts])
        return None if (found == _SHARED).any() else found


class Match(NamedTuple):
    points: Index
    by: str | None
    """The key, in words; None for the points' own numbers."""
    doubt: str | None = None
    """A warning, if the same cells could mean other points."""


class Points:
    """The input's points as an answer may refer to them, and how many it may leave out."""

    def __init__(self, metric: Metric, k: int, tariff: Tariff = PLAIN) -> None:
        self.metric, self.n, self.k = metric, len(metric), k
        self.outliers, self.capped = min(tariff.outliers, self.n), tariff.cap is not None
        named = [("name", metric.names)] if metric.names else []
        self.keys = [Key(title_of(title), cells) for title, cells in (*metric.keys, *named)]
        self.notes: list[str] = []

    def named(self, texts: Sequence[str], title: str = "", meant: Meant = None) -> Match | None:
        """By a key, or else by number. Where both fit, the key wins, unless numbers are meant."""
        keyed, numbers = self.by_key(texts, title), self._by_number(texts)
        if numbers is None or (keyed and title and keyed.by == _in_words(title)):
            return keyed
        if keyed is None or np.array_equal(keyed.points, numbers):
            return Match(numbers, None)
        if meant == "numbers":
            return Match(numbers, None, _DOUBT.format(keyed.by, "put that title above them"))
        doubt = (
            f"the answer's points were matched by {keyed.by}, but could be numbers that count the "
            "rows; to mean those, give a label for each point in the input's order"
        )
        return keyed if meant == "keys" else keyed._replace(doubt=doubt)

    def numbered(self, numbers: Index) -> Match:
        """Where the manual promises numbers from 0. Those beyond the last point may be keys."""
        if not self.keys or not len(numbers) or numbers.min() < 0:
            return Match(numbers, None)
        texts, beyond = list(map(str, numbers.tolist())), numbers.max() >= self.n
        keyed = self.by_key(texts, spellings=(str, _loose) if beyond else (str,))
        if keyed is None and beyond:
            self.refuse_near_miss(texts, int((numbers < self.n).sum()))
        if keyed is None or np.array_equal(keyed.points, numbers):
            return Match(numbers, None)
        doubt = _DOUBT.format(keyed.by, "write them as strings")
        return keyed if beyond else Match(numbers, None, doubt)

    def by_key(
        self,
        texts: Sequence[str],
        title: str = "",
        spellings: Sequence[Callable[[str], str]] = (str, _loose),
    ) -> Match | None:
        """A key of the same title comes first, then those whose titles say that they are keys."""

        def rank(key: Key) -> int:
            return 0 if title and key.title == title else 1 if names_rows(key.title) else 2

        for spell in spellings if texts else ():
            tried = ((key, key.points(texts, spell)) for key in sorted(self.keys, key=rank))
            if found := [(key, points) for key, points in tried if points is not None]:
                best, points = found[0]
                for key, other in found:
                    if rank(key) == rank(best) and not np.array_equal(other, points):
                        raise InputError(
                            f"its points could be given by {_in_words(best.title)} or by "
                            f"{_in_words(key.title)}; put one of those titles above them"
                        )
                return Match(points, _in_words(best.title))
        return None

    def _by_number(self, texts: Sequence[str]) -> Index | None:
        """From 0 or from 1, if the first or the last point shows which."""
        digits = [text.removesuffix(".0") for text in texts]
        if not digits or not all(text.isdecimal() and len(text) < 19 for text in digits):
            return None
        numbers = np.array(list(map(int, digits)))
        from_0, from_1 = numbers.min() == 0, numbers.max() == self.n
        return numbers - from_1 if from_0 != from_1 and numbers.max() <= self.n else None

    def are_listed(self, match: Match | None) -> bool:
        """Whether it has each point once, but for those that may be left out."""
        if match is None or len(match.points) < self.n - self.outliers:
            return False
        return bool(np.bincount(match.points).max(initial=0) == 1)

    def accept(self, match: Match) -> Index:
        """The points, with a word to the user on how they were found."""
        if match.doubt:
            warn(match.doubt)
        if match.by:
            self.notes.append(f"the answer's points are matched by {match.by}")
        return match.points

    def refuse_near_miss(self, texts: Sequence[str], more_than: int) -> None:
        """If a key has more than so many of the texts, say which text keeps it from matching."""
        loose = list(map(_loose, texts))
        tables = [key.table(_loose) for key in self.keys]
        best = max(tables, key=lambda table: sum(text in table for text in loose), default={})
        if sum(text in best for text in loose) > more_than:
            for text, spelled in zip(texts, loose, strict=True):
                if best.get(spelled, _SHARED) == _SHARED:
                    count = "more than one" if spelled in best else "no"
                    raise InputError(f"the input has {count} point {text[:40]!r}")

    def mismatch(self, texts: Sequence[str]) -> InputError:
        """Why texts that name points do not list each of them once."""
        match, seen = self.named(texts), set()
        if match is None:
            self.refuse_near_miss(texts, len(texts) // 2)
            numbers = set(map(str, range("0" not in texts, self.n + 1 - ("0" in texts))))
            if stranger := next((text for text in texts if text not in numbers), None):
                return InputError(f"the input has no point {stranger[:40]!r}")
        for text in texts:
            if text in seen:
                return InputError(f"point {text[:40]} is listed twice")
            seen.add(text)
        if len(texts) < self.n - self.outliers:
            return InputError(f"it lists {len(texts)} of the {self.n} points")
        return InputError("its numbers could count the points from 0 or from 1")


def _in_words(title: str) -> str:
    return f"the input's {title[:40]!r}" if title else "the input's row names"
