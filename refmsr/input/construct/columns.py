"""A column of a table, what its title says about it, and the columns that a user names."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from numbers import Number
from typing import TypeAlias

import numpy as np

from refmsr.input.construct.values import INFINITE, MISSING, NO_VALUE, NUMBER, Values, values_of
from refmsr.model.errors import InputError
from refmsr.model.wording import listed

Selector: TypeAlias = str | Iterable[str | int]
"""Columns by name or by position from 1: ``["x", "y"]``, ``[2, 3]``, ``"x,y"`` or ``"2-5"``."""

AXES = frozenset({"x", "y", "z", "t", "lat", "lon", "lng", "long", "latitude", "longitude"})

NAME = re.compile(r"(.* )?names?|city|town|country|place|station|site")
_INDEX = re.compile(
    r"|#|unnamed 0|(.* )?id|id .*|idx|index|no|nr|row|row ?names?|point|node|vertex|sample|obs|key"
)
_AXIS = re.compile(
    r"(?:(?:coord|pos|centr|utm|point)[a-z]* ?)?([xyz])(?: ?(?:coord|pos|centr)[a-z]*| k?m)?"
    r"|(?:utm ?)?(?:(east(?:ing)?|(?<=utm )e)|north(?:ing)?|(?<=utm )n)(?: k?m)?"
)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
DATE = re.compile(
    rf"(?i)(\d{{1,4}}([-/.])\d\d?\2\d{{1,4}}|\d{{4}}-\d\d|\d\d?:\d\d(:\d\d)?|\d{{4}} ?[qw]\d\d?"
    rf"|\d+[ -]{_MONTH}([ -]\d+)?|{_MONTH}[ -][\d, ]+)([ t]\d\d?:.*)?"
)
CLASS = re.compile(r"labels?|class|cluster|target|species|group|category")
_LATITUDE = re.compile(r"latt?itud(?:ine|es?)?|breitengrad|широта|[緯纬]度|lati|lats?")
_LONGITUDE = re.compile(
    r"longt?itud(?:ine|es?)?|l(?:ä|ae)ngengrad|долгота|[経經经]度|longi|l(?:ong|on|ng)s?"
)
_BARE = re.compile(rf"(decimal ?)?({_LATITUDE.pattern}|{_LONGITUDE.pattern})")

SAMPLE = 6100
"""So many rows show what a column or a table holds."""

_FEW = 20
_BOOLEANS = {"true": 1, "false": 0}


def plain_title(title: str) -> str:
    """Lower case, with single spaces between the words of ``Sepal.Length`` or ``userID``."""
    spaced = re.sub(r"(?<=[a-z])(?=I[Dd]$)", " ", title[:200].strip())
    return " ".join(re.findall(r"[^\W_]+|^#$", spaced.casefold()))


def names_rows(title: str) -> bool:
    """Whether a column with this title tells rows apart, rather than measuring them."""
    plain = plain_title(title)
    return bool(NAME.fullmatch(plain) or (_INDEX.fullmatch(plain) and (plain or not title)))


def is_known_title(cell: str) -> bool:
    """Whether a cell is a word that people put above a column, such as x, name or source."""
    plain = plain_title(cell)
    return plain in AXES or plain in ("from", "source") or (bool(cell) and names_rows(cell))


def axis_of(title: str | None) -> str:
    """x, y or z for titles such as ``X``, ``pos_y`` and ``Easting``; otherwise empty."""
    found = _AXIS.fullmatch(plain_title(title or ""))
    return (found[1] or ("x" if found[2] else "y")) if found else ""


def degree_titles(titles: Sequence[str]) -> tuple[list[int], list[int]]:
    """The positions of the latitudes and of the longitudes.

    Each is a word of its title (``stop_lat``, ``decimalLatitude``), or else the two titles are
    alike apart from it (``reclat`` and ``reclong``).
    """
    spaced = (re.sub(r"(?<=[a-z])(?=[A-Z0-9])|(?<=[A-Z])(?=[A-Z][a-z])", " ", t) for t in titles)
    words = [plain_title(title).split() for title in spaced]
    north, east = (
        [at for at, title in enumerate(words) if any(map(stem.fullmatch, title))]
        for stem in (_LATITUDE, _LONGITUDE)
    )
    if north and east:
        return north, [at for at in east if at not in north]
    joined = ["".join(title).lstrip("xy") for title in words]
    first, second = (
        {stem.sub("|", title, count=1): at for at, title in enumerate(joined) if stem.search(title)}
        for stem in (_LATITUDE, _LONGITUDE)
    )
    shared = first.keys() & second.keys()
    return [first[rest] for rest in shared], [second[rest] for rest in shared]


def latitude_first(titles: Sequence[str]) -> list[int] | None:
    """The positions of the latitude and the longitude, if one of each stands out."""
    north, east = (
        [at for at in found if len(found) == 1 or _BARE.fullmatch(plain_title(titles[at]))]
        for found in degree_titles(titles)
    )
    return north + east if len(north) == len(east) == 1 else None


def counts_up(cells: Collection[str], starts: Sequence[int] = (0, 1)) -> bool:
    return any(all(cell == str(s + at) for at, cell in enumerate(cells)) for s in starts)


@dataclass(frozen=True, eq=False)
class Column:
    """Cells with their position from 0, their title if any, and ``place(row)`` for errors."""

    position: int
    title: str | None
    cells: Collection[object]
    place: Callable[[int], str]
    respelled: Collection[str] | None = None
    """The cells of a file, with its decimal commas and thousands marks put right."""
    declared: bool | None = None
    """Whether it is numeric, if the file says so."""

    @property
    def label(self) -> str:
        return self.title[:40] if self.title else str(self.position + 1)

    def numbers(self) -> Collection[object]:
        return self.cells if self.respelled is None else self.respelled

    def values(self) -> Values:
        """True and False count as 1 and 0."""
        if self.is_boolean:
            return values_of([_BOOLEANS.get(str(c).lower(), c) for c in self.cells], self.place)
        return values_of(self.numbers(), self.place)

    def first(self) -> list[object]:
        """A few cells, for tests that most columns fail at once."""
        return list(islice(self.cells, _FEW))

    @property
    def is_boolean(self) -> bool:
        cells = () if self.is_numeric else self.first()
        plain = all(isinstance(cell, str | bool | np.bool_) for cell in cells)
        return bool(cells) and plain and all(str(cell).lower() in _BOOLEANS for cell in cells)

    def texts(self) -> list[str]:
        return list(map(str, self.cells))

    @cached_property
    def sample(self) -> list[str]:
        return list(map(str, islice(self.cells, SAMPLE)))

    @cached_property
    def is_numeric(self) -> bool:
        """Whether a fair part is numbers. One stray word must be refused, not hide its column."""
        cells = self.numbers()
        if self.declared is not None:
            return self.declared
        if isinstance(cells, np.ndarray) and cells.dtype.kind not in "OU":
            return cells.dtype.kind in "iufc"
        numbers = words = gaps = 0
        enough = min(len(cells), SAMPLE) / 3
        for cell in islice(cells, SAMPLE):
            if not isinstance(cell, str):
                numbers += isinstance(cell, Number) and not isinstance(cell, bool)
            elif NUMBER.fullmatch(text := cell.strip().lower()) or text == NO_VALUE:
                numbers += 1
            elif text in MISSING or text in INFINITE:
                gaps += text in ("nan", "na") or text in INFINITE or text.startswith("#")
            else:
                words += 1
            if numbers > enough:
                return True
        if not numbers and not words:
            title = self.title or ""
            return (
                gaps > 0
                or plain_title(title) in AXES
                or any(latitude_first([title, other]) for other in ("lat", "lon"))
            )
        return numbers > 0 and 2 * numbers >= words

    def is_count(self) -> bool:
        return counts_up(self.sample)

    def holds(self, pattern: re.Pattern[str]) -> bool:
        """Whether most of its first cells are text of this form."""
        cells = [cell for cell in self.first() if not isinstance(cell, str) or cell]
        texts = (str(cell)[:200] for cell in cells if isinstance(cell, str | dict))
        return 2 * sum(bool(pattern.fullmatch(text)) for text in texts) > len(cells)

    def has_no_fractions(self) -> bool:
        return all(re.fullmatch(r"[^.,]*(\.0*)?", text) for text in self.sample)

    def is_titled(self, pattern: re.Pattern[str]) -> bool:
        return self.title is not None and bool(pattern.fullmatch(plain_title(self.title)))


def chosen(table: Sequence[Column], wanted: Selector) -> list[Column]:
    """The columns that a user asked for, in the order asked."""
    if isinstance(wanted, str):
        whole = any(column.title == wanted for column in table)
        wanted = [wanted] if whole else wanted.split(",")
    elif not isinstance(wanted, Iterable):
        raise InputError("columns must be a list of names or of positions from 1")
    found: dict[int, Column] = {}
    titled: dict[object, list[Column]] = {}
    for column in table:
        titled.setdefault(column.title, []).append(column)
    for key in wanted:
        same = titled.get(key, []) if isinstance(key, str) else []
        for column in same if len(same) == 1 else _matching(table, key):
            if column.position in found:
                raise InputError(f"column {column.label} was chosen twice")
            found[column.position] = column
    if not found:
        raise InputError("no columns were chosen")
    return list(found.values())


def _matching(table: Sequence[Column], key: str | int) -> Sequence[Column]:
    text = str(key).strip()
    if isinstance(key, str):
        same = [c for c in table if c.title == key] or [
            c for c in table if c.title and c.title.casefold().split() == text.casefold().split()
        ]
        if len(same) > 1:
            raise InputError(f"{len(same)} columns are called {text[:40]!r}; give a position")
        if same:
            return same
    if span := re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text):
        first, last = int(span[1]), int(span[2] or span[1])
        if 1 <= first <= last <= len(table):
            return table[first - 1 : last]
    titles = [column.title for column in table if column.title]
    known = f"{listed(titles, 12)}, or " if titles else ""
    raise InputError(f"there is no column {text[:40]!r}; choose from {known}1 to {len(table)}")
