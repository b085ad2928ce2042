"""Which columns of a table are coordinates, which holds the names, and which are left out."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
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

_NAME = re.compile(r"(.* )?names?|city|town|country|place|station|site")
_INDEX = re.compile(
    r"|#|unnamed 0|(.* )?id|id .*|idx|index|no|nr|row|row ?names?|point|node|vertex|sample|obs|key"
)
CLASS = re.compile(r"labels?|class|cluster|target|species|group|category")
_LATITUDE = re.compile(r"latt?itud(?:ine|es?)?|breitengrad|широта|[緯纬]度|lati|lats?")
_LONGITUDE = re.compile(
    r"longt?itud(?:ine|es?)?|l(?:ä|ae)ngengrad|долгота|[経經经]度|longi|l(?:ong|on|ng)s?"
)
_BARE = re.compile(rf"(decimal ?)?({_LATITUDE.pattern}|{_LONGITUDE.pattern})")

SAMPLE = 6100
"""So many rows show what a column or a table holds."""


def plain_title(title: str) -> str:
    """Lower case, with single spaces between the words of ``Sepal.Length`` or ``userID``."""
    spaced = re.sub(r"(?<=[a-z])(?=I[Dd]$)", " ", title[:200].strip())
    return " ".join(re.findall(r"[^\W_]+|^#$", spaced.casefold()))


def names_rows(title: str) -> bool:
    """Whether a column with this title tells rows apart, rather than measuring them."""
    plain = plain_title(title)
    return bool(_NAME.fullmatch(plain) or (_INDEX.fullmatch(plain) and (plain or not title)))


def is_known_title(cell: str) -> bool:
    """Whether a cell is a word that people put above a column, such as x, name or source."""
    plain = plain_title(cell)
    return plain in AXES or plain in ("from", "source") or (bool(cell) and names_rows(cell))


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
        return values_of(self.numbers(), self.place)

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
        enough = len(self.sample) / 3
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

    def has_no_fractions(self) -> bool:
        return all(re.fullmatch(r"[^.,]*(\.0*)?", text) for text in self.sample)

    def is_titled(self, pattern: re.Pattern[str]) -> bool:
        return self.title is not None and bool(pattern.fullmatch(plain_title(self.title)))


@dataclass(frozen=True)
class Selection:
    used: Sequence[Column]
    names: Column | None
    ignored: Sequence[Column]
    geographic: bool
    """``used`` is a latitude and a longitude, by their titles."""
    selector: Sequence[str | int]
    """Selects ``used`` again."""

    def without_names(self) -> "Selection":
        """For points that are named by other means."""
        ignored = sorted(filter(None, [self.names, *self.ignored]), key=lambda c: c.position)
        return replace(self, names=None, ignored=ignored)


def select(table: Sequence[Column], wanted: Selector | None, sphere: bool | None) -> Selection:
    """The columns in ``wanted``, or else those that hold measurements.

    ``sphere`` says whether the distance is great-circle; None leaves that to the titles.
    """
    if wanted is None:
        used = [c for c in table if c.is_numeric and not is_identifier(c)]
        used = used or [c for c in table if c.is_numeric][-1:]
        if not used:
            raise InputError("no column holds numbers")
    else:
        used = chosen(table, wanted)
    order = None if sphere is False else latitude_first([c.title or "" for c in used])
    geographic = order is not None and (wanted is None or len(used) == 2)
    used = [used[at] for at in order] if order and geographic else used
    taken = set(used)
    rest = [c for c in table if c not in taken and (c.title or any(map(str, c.cells)))]
    names = _names(rest)
    titles = Counter(column.title for column in table)
    named = all(column.title and titles[column.title] == 1 for column in used)
    selector = [c.title if named and c.title else c.position + 1 for c in used]
    return Selection(used, names, [c for c in rest if c is not names], geographic, selector)


def is_identifier(column: Column) -> bool:
    """Numbers that name a row or its class: an index, an id, a cluster's label."""
    if column.title is None or (not column.title and column.position > 0):
        return False
    if not column.title:
        return True
    return (names_rows(column.title) or column.is_titled(CLASS)) and column.has_no_fractions()


def _names(columns: Sequence[Column]) -> Column | None:
    """The best column to name the points by: a "name", else text without repeats, else an index."""

    def distinct(column: Column) -> bool:
        unique = len(set(column.sample)) == len(column.sample)
        return unique and len(set(column.texts())) == len(column.cells)

    columns = [column for column in columns if any(column.sample)]
    ranked = (
        [c for c in columns if c.is_titled(_NAME) and (c is columns[0] or distinct(c))]
        or [c for c in columns if not c.is_numeric and distinct(c)]
        or [c for c in columns if c.title is not None and names_rows(c.title)]
        or [c for c in columns if c.position == 0 and c.title is None and distinct(c)]
    )
    return ranked[0] if ranked else None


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
