"""Which point an answer means. This is settled here alone, for files and Python objects alike.

What names points is matched against every key of the input: its names, ids, index and nodes. The
points' own numbers come after those. What names points and matches nothing is refused, unless the
input has nothing to match it against.
"""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, repeat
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
from refmsr.validate.answers.answer import Doubt, Labels

_WHOLE = re.compile(r"([0-9]+)(?:\.0*)?")
_MIDNIGHT = re.compile(r"[ T]00:00:00(?:\.0*)?$")
_SHARED = -1
_AS_LIST = "give a plain list of labels in the input's order"
_TWO_WAYS = f"its numbers could mean the points in two ways, and it fails in only one; {_AS_LIST}"
_BY_NUMBER = "the answer's numbers were read as counting the points, but could be {}; for that, {}"
_BY_KEY = "the answer's points were matched by {}, but could be numbers of rows; for those, {}"

Meant: TypeAlias = Literal["keys", "numbers", None]
"""What is likelier, where numbers could count the points or be a key's."""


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
            texts = list(map(spell, self.texts))
            table = self._tables[spell] = dict(zip(texts, range(len(texts)), strict=True))
            if len(table) < len(texts):
                table |= {text: _SHARED for at, text in enumerate(texts) if table[text] != at}
        return self._tables[spell]

    def points(self, texts: Sequence[str], spell: Callable[[str], str]) -> Index | None:
        """The first text shows most mismatches, which spares a table of a million names."""
        if spell is str and texts[0] not in self.texts:
            return None
        if spell is not str and _WHOLE.fullmatch(texts[0]) and not self._has_numbers:
            return None
        found = np.fromiter(map(self.table(spell).get, map(spell, texts), repeat(_SHARED)), np.intp)
        return None if (found == _SHARED).any() else found


class Match(NamedTuple):
    points: Index
    by: str | None
    """The key, in words; None for the points' own numbers."""
    warning: str | None = None
    rival: Index | None = None
    """Other points that the same cells could mean."""


class Points:
    """The input's points as an answer may refer to them, and how many it may leave out."""

    def __init__(self, metric: Metric, k: int, tariff: Tariff = PLAIN) -> None:
        self.metric, self.n, self.k = metric, len(metric), k
        self.outliers, self.capped = min(tariff.outliers, self.n), tariff.cap is not None
        self.is_graph = any(title == "node" for title, _ in metric.keys)
        self.notes: list[str] = []

    @cached_property
    def keys(self) -> list[Key]:
        keys = [Key(title_of(title), cells) for title, cells in self.metric.keys]
        if self.metric.names and not any(map(self._are_names, keys)):
            keys.append(Key("name", self.metric.names))
        return keys

    def _are_names(self, key: Key) -> bool:
        return tuple(key.texts) == self.metric.names

    def named(self, texts: Sequence[str], title: str = "", meant: Meant = None) -> Match | None:
        """By a key, or else by number. Where both fit, the key's title decides, or what is meant.

        Failing that, a key wins if it is the input's names, or if the texts have some title.
        """
        keyed, numbers = self.by_key(texts, title), self._by_number(texts)
        if numbers is None or (keyed and title and keyed.by == _in_words(title)):
            return keyed
        if keyed is None or np.array_equal(keyed.points, numbers):
            stale = keyed is None and title == "index"  # the input may have been sorted with it
            return Match(numbers, None, rival=np.arange(len(numbers)) if stale else None)
        by_names = keyed.by in [_in_words(key.title) for key in self.keys if self._are_names(key)]
        if meant == "numbers" or not (meant or title or by_names):
            warning = _BY_NUMBER.format(keyed.by, "put that title above them")
            return Match(numbers, None, warning, keyed.points)
        warning = _BY_KEY.format(keyed.by, _AS_LIST)
        if self.is_graph:  # its nodes have no order of their own
            return keyed if meant == "keys" else keyed._replace(warning=warning)
        return keyed._replace(warning=warning, rival=numbers)

    def numbered(self, numbers: Index) -> Match:
        """Where the manual promises numbers from 0. If one is no point's, they may be keys."""
        if not self.keys or not len(numbers):
            return Match(numbers, None)
        texts, inside = list(map(str, numbers.tolist())), (numbers >= 0) & (numbers < self.n)
        keyed = self.by_key(texts, spellings=(str,) if inside.all() else (str, _loose))
        if keyed is None and numbers.max() >= self.n:
            self.refuse_near_miss(texts, int(inside.sum()))
        if keyed is None or np.array_equal(keyed.points, numbers):
            return Match(numbers, None)
        warning = _BY_NUMBER.format(keyed.by, 'write them under "ids" or "center_id"')
        return Match(numbers, None, warning) if inside.all() else keyed

    def overlook(self, texts: Sequence[str], title: str, place: str) -> Doubt | None:
        """Take rows in the input's order, though their keys do not list its points.

        That is refused if the input has keys of the same kind, numbers or words, or if they are
        mostly numbers of points. pandas' index may be any numbers; if they rise, the rows were
        filtered and never sorted.
        """
        numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 19]
        kinds = {
            bool(_WHOLE.fullmatch(key.texts[0]))
            for key in self.keys
            if names_rows(key.title) or self._are_names(key)
        }
        whole, reason = len(numbers) == len(texts), f"{place}: {self.mismatch(texts)}"
        counts = title != "index" and 2 * sum(j <= self.n for j in numbers) >= len(texts)
        if len(texts) != self.n or whole in kinds or counts:
            raise InputError(f"{reason}; {_AS_LIST}" if len(texts) == self.n else reason)
        warn(f"{reason}, so the rows were taken in the input's order")
        rising = whole and all(a < b for a, b in pairwise(numbers))
        return None if rising else Doubt(f"{reason}; {_AS_LIST}")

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
        if match.warning:
            warn(match.warning)
        if match.by:
            self.notes.append(f"the answer's points are matched by {match.by}")
        return match.points

    def labelled(self, labels: Labels, match: Match) -> Labels:
        """Labels that run beside a match, in the input's order."""
        rival = match.rival
        doubt = None if rival is None else Doubt(_TWO_WAYS, labels.of(rival, self.n).codes)
        return replace(labels.of(self.accept(match), self.n), doubt=doubt)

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

    def mismatch(self, texts: Sequence[str]) -> str:
        """Why texts that name points do not list each of them once."""
        match, seen = self.named(texts), set()
        if match is None:
            self.refuse_near_miss(texts, len(texts) // 2)
            numbers = set(map(str, range("0" not in texts, self.n + 1 - ("0" in texts))))
            if stranger := next((text for text in texts if text not in numbers), None):
                return f"the input has no point {stranger[:40]!r}"
        for text in texts:
            if text in seen:
                return f"point {text[:40]} is listed twice"
            seen.add(text)
        if len(texts) < self.n - self.outliers:
            listed = f"it lists {len(texts)} of the {self.n} points"
            if match is None:
                return listed
            absent = int(np.setdiff1d(np.arange(self.n), match.points)[0])
            name = f" ({self.metric.names[absent][:40]!r})" if self.metric.names else ""
            return f"{listed}, and not point {absent}{name}"
        return "its numbers could count the points from 0 or from 1"


def _in_words(title: str) -> str:
    return f"the input's {title[:40]!r}" if title else "the input's row names"
