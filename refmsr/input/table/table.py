"""A table, and cutting away what people put around it."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.columns import SAMPLE, Column, counts_up, is_known_title
from refmsr.input.construct.values import NUMBER, require_few_cells
from refmsr.input.edition import mends
from refmsr.input.reading import Format
from refmsr.input.table.notation import Notation, detect_notation, is_number, is_word
from refmsr.model.errors import InputError
from refmsr.model.wording import warn

_MAX_TITLE_ROWS = 30
_PROSE = {"of", "the", "for", "between", "data", "dataset", "coordinates", "points", "matrix"}
_PROSE |= {"distances", "locations", "positions", "table", "list"}
_TOTALS = {"total", "totals", "sum", "grand total"}


class Row:
    """A row's number in the file, and its cells, held as one string to save memory."""

    __slots__ = ("_joined", "number")

    def __init__(self, number: int, cells: Iterable[str]) -> None:
        self.number = number
        self._joined = "\0".join(cells)

    @property
    def cells(self) -> list[str]:
        return self._joined.split("\0")

    @property
    def filled(self) -> list[str]:
        """The cells up to the last that is not empty."""
        return self._joined.rstrip("\0").split("\0")

    @property
    def first(self) -> str:
        return self._joined.partition("\0")[0]

    @property
    def whole_numbers(self) -> list[int]:
        """The cells, if they are all counts or ids; else none."""
        plain = all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in self.filled)
        return list(map(int, self.filled)) if plain else []

    @property
    def indent(self) -> int:
        return len(self._joined) - len(self._joined.lstrip("\0"))

    def __contains__(self, text: str) -> bool:
        return text in self._joined

    def __bool__(self) -> bool:
        return self.indent < len(self._joined)


@dataclass(frozen=True)
class Block:
    """Many rows of one width: their numbers, and each column's cells as one string."""

    numbers: Sequence[int]
    columns: Sequence[str]

    def __iter__(self) -> Iterator[Row]:
        cells = zip(*(column.split("\0") for column in self.columns), strict=True)
        return map(Row, self.numbers, cells)


@dataclass
class Table:
    """The first rows that are not empty, which show what it is, and the means to get the rest."""

    rows: list[Row]
    noun: str
    """What a row is called in a message: "line", "row"."""
    rest: Iterable[Iterable[Row]] = ()
    is_long: bool = False
    exceeds: Callable[[int], bool] = lambda rows: False
    """Whether there are more rows than this, if that can be told without reading them."""
    array: NDArray[np.generic] | None = None
    """All the cells, if they are stored as numbers."""
    margin: int = 0
    """Empty columns on the left that were cut off."""
    moved: Sequence[int] = ()
    """Where each column stood in the file, if they were rearranged."""
    delimiter: str | None = None
    notation: Notation = field(default_factory=Notation)
    header: bool | None = None
    format: Format | None = None
    """Like ``header``, set where the container says it, as JSON's keys do."""
    names: Sequence[str] | None = None
    has_attributes: bool = False
    """The columns are a graph's attributes, which may be anything."""
    is_directed: bool = False
    counts: Sequence[int] = ()
    """The numbers that stood above the table and counted its rows."""
    notes: list[str] = field(default_factory=list)
    columns: dict[bool, list[Column]] = field(default_factory=dict)
    """The columns with a header and without, once they are built."""

    @classmethod
    def of(
        cls, rows: Iterable[Row], noun: str, rest: Iterable[Iterable[Row]] = (), head: int = SAMPLE
    ) -> "Table":
        source = filter(None, rows)
        first = list(islice(source, head))
        if not first:
            raise InputError("there is no data in it")
        middle = len(first[len(first) // 2].cells)
        require_few_cells(len(first), middle if len(first) > 2 else 1)  # one row may be condensed
        return cls(first, noun, chain([source], rest), is_long=len(first) == head)

    def place(self, row: Row, column: int | None = None) -> str:
        return self.place_of(row.number, column)

    def place_of(self, number: int, column: int | None = None) -> str:
        if column is not None and column < len(self.moved):
            column = self.moved[column]
        cell = "" if column is None else f", column {self.margin + column + 1}"
        return f"{self.noun} {number}{cell}"

    def skip(self, count: int, what: str) -> None:
        if count:
            first, last = self.rows[0].number, self.rows[count - 1].number
            span = f" {first}" if count == 1 else f"s {first}-{last}"
            self.notes.append(f"skipped {self.noun}{span} as {what}")
            del self.rows[:count]

    def skip_counts(self, rows: int) -> None:
        self.counts = [count for row in self.rows[:rows] for count in row.whole_numbers]
        self.skip(rows, "counts" if self.counts[1:] else "a count")

    def tidy(self, mark: str | None) -> "Table":
        """Find the table among titles, counts, margins, totals and notes, and its decimal mark."""
        self._drop_notes()
        self.trim()
        self.settle_notation(mark)
        if not self.is_long and len(self.rows) > 2 and self.is_total(self.rows[-1], self.rows):
            self.rows.pop()
        return self

    def settle_notation(self, mark: str | None) -> None:
        if mark is not None:
            self.notation = Notation(mark)
        elif self.delimiter == ";" or any("," in row for row in self.rows):
            rows = ((self.place(row), row.cells) for row in self.rows)
            self.notation = detect_notation(rows, self.delimiter or "")
        if self.notation.decimal_mark == ",":
            self.notes.append("decimal commas")

    def trim(self) -> None:
        """Skip a title or counts above the table, and empty columns to its left."""
        titles = self._title_rows()
        data = next((at for at in range(titles) if self._is_like_data(self.rows[at])), titles)
        titles = data if data < titles and mends("rows of data are skipped") else titles
        for row in self.rows[titles - 1 : titles] if "9" in _pattern(self.rows[titles]) else ():
            if any("." in cell and is_number(cell) for cell in row.cells):
                warn(f"{self.place(row)} was skipped as a title, but may be a row with a gap")
        self.skip(titles, "a title")
        if margin := min(row.indent for row in self.rows):
            self.margin = margin
            self.rows = [Row(row.number, row.cells[margin:]) for row in self.rows]
            self.rest = (map(self._cut, rows) for rows in self.rest)
        body = self.rows[1:]
        lone = self.rows[0].filled == [str(len(body))] and len(body) > 1
        if lone and (all(is_word(row.first) for row in body) or _one_width(body) > 1):
            self.skip_counts(1)
        elif above := next(filter(self._are_counts, (1, 2)), None):
            self.skip_counts(above)
        elif self._states_size() and mends("a line of counts is a header"):
            self.skip(1, "counts")

    def _is_like_data(self, row: Row) -> bool:
        """Whether it has the data's numbers, in place or among any words, or recurs with most."""
        own, numbers = _pattern(row), list(map(is_number, row.cells))
        if any(numbers) and numbers == list(map(is_number, self.rows[-1].cells)):
            return True
        recurs = [_pattern(each) for each in self.rows[:_MAX_TITLE_ROWS]].count(own) > 1
        for data in filter(lambda pattern: "9" in pattern, map(_pattern, self._last_rows())):
            shared = sum(a == b == "9" for a, b in zip(own, data, strict=False))
            if recurs and len(own) == len(data) and 2 * shared > data.count("9"):
                return True
            if re.sub("a+", "a", own) == re.sub("a+", "a", data):
                return True
        return False

    def _last_rows(self) -> list[Row]:
        return self.rows[len(self.rows) // 2 :][-5:]

    def _drop_notes(self) -> None:
        """Notes stand below an empty row, and are mostly words, in another width than the data."""
        rows, start = self.rows, len(self.rows)
        for at in range(len(rows) - 1, max(len(rows) - _MAX_TITLE_ROWS, 1), -1):
            if (pattern := _pattern(rows[at])).count("a") <= 2 * pattern.count("9"):
                break
            start = at if rows[at].number > rows[at - 1].number + 1 else start
        data, notes = rows[:start], rows[start:]
        if self.is_long or not notes or data[-1].number > data[-2].number + 1:
            return
        typical = data[len(data) // 2]
        unlike = all(len(row.filled) != len(typical.filled) for row in notes)
        if unlike and any(map(is_number, typical.cells)) and mends("notes are data"):
            self.notes.append(f"skipped the notes from {self.place(notes[0])} on")
            del rows[start:]

    def _states_size(self) -> bool:
        """Whether the first row counts the rows and columns, as scikit-learn's and GeoDa's do."""
        first, body = self.rows[0], self.rows[1:]
        if len(body) < 4:
            return False
        titled = "9" not in _pattern(body[0])
        if not titled and _pattern(first).count("a") <= _pattern(body[-1]).count("a"):
            return False
        rows, width = len(body) - titled, len(body[-1].filled)
        return first.cells[:2] in ([str(rows), str(width)], [str(rows), str(width - 1)])

    def _are_counts(self, above: int) -> bool:
        """Whether the first rows are a few whole numbers, of which one counts the other rows."""
        lines, body = [row.whole_numbers for row in self.rows[:above]], self.rows[above:]
        counts = [str(count) for line in lines for count in line]
        if not all(lines) or len(counts) > 3 or (len(body) < 3 and len(counts) < 3) or not body:
            return False
        names = counts_up(counts) or set(counts) == {row.first for row in body}
        if self.header or names or _one_width(body) in (0, *map(len, lines)):
            return False
        return max(map(int, counts)) >= len(body) if self.is_long else str(len(body)) in counts

    def is_total(self, last: Row, rows: Iterable[Row]) -> bool:
        """Whether the last of the rows is called Total and holds a column's sum; noted if so."""
        if not _TOTALS & {cell.casefold().rstrip(":") for cell in last.cells}:
            return False
        for at in [at for at, cell in enumerate(last.cells) if is_number(cell)][-1:]:
            cells = [self.notation.respell("".join(row.cells[at : at + 1])) for row in rows]
            *parts, total = (float(c) if NUMBER.fullmatch(c) and "/" not in c else 0 for c in cells)
            if math.isclose(sum(parts), total, rel_tol=1e-4):
                self.notes.append(f"skipped {self.place(last)} as totals")
                return True
        return False

    def _cut(self, row: Row) -> Row:
        if row.indent < self.margin:
            raise InputError(f"{self.place(row)} has more cells than the others")
        return Row(row.number, row.cells[self.margin :])

    def _title_rows(self) -> int:
        """How many rows stand above the header, or above the data if there is no header."""
        top = [_pattern(row) for row in self.rows[:_MAX_TITLE_ROWS]]
        data = [_pattern(row) for row in self._last_rows()]
        width = max(map(len, [*data, *(p for p in top if _is_data(p))]))
        if not any("9" in pattern for pattern in data[-2:]):
            return next(at for at, p in enumerate([*top, "aa"]) if p != "a") * (width > 1)
        count = 0
        for at, pattern in enumerate(top[:-1]):
            if "9" in pattern and (pattern in data or "a" not in pattern):
                break
            if "9" not in pattern and len(pattern) >= max(width - 1, min(width, 2)):
                count = at
                if len(pattern) == width and self._heads_the_table(at, data[-1]):
                    break
            elif at and "9" in pattern and self.rows[at].indent > self.rows[-1].indent:
                count = at  # a header of numbers, known by its empty corner
        while count < len(top) - 1 and self._is_lone_title(top[count:], width):
            count += 1
        caption = self.delimiter == " " and count < len(top) - 1 and "9" not in top[count]
        return count + (caption and is_prose(self.rows[count].cells))

    def _heads_the_table(self, at: int, data: str) -> bool:
        """Whether another row of words below this one would be a faulty row, not the header."""
        known, below = (any(map(is_known_title, row.cells)) for row in self.rows[at : at + 2])
        return self.delimiter != " " and not below and (known or "a" in data)

    def _is_lone_title(self, patterns: list[str], width: int) -> bool:
        title = patterns[0]
        if patterns[:3] == ["a", "a9", "a99"]:  # a named triangle with no diagonal
            return False
        if title == "a":
            return width > 2 or (width == 2 and "9" not in patterns[1])
        ending = len(title) - len(title.rstrip("9"))
        prose = title.count("a") > 1 and ending < patterns[1].count("9")
        return (
            self.delimiter == " " and prose and ("9" in title or not -1 <= len(title) - width <= 1)
        )


def _one_width(rows: Sequence[Row]) -> int:
    """The number of cells that every row has, or 0."""
    width = len(rows[-1].filled)
    return width if all(len(row.filled) == width for row in rows) else 0


def is_prose(words: Sequence[str]) -> bool:
    """Whether words are a caption, though there may be as many of them as the table has columns."""
    return any(word.casefold().rstrip(":.") in _PROSE for word in words[1:])


def _pattern(row: Row) -> str:
    """A letter for each cell that is not empty: "a" for a word, "9" for anything else."""
    cells = [cell for cell in row.cells if cell]
    known = "".join("a" if is_word(cell) else "9" for cell in cells[:200])
    if "a" in known[1:] and not any(map(is_number, cells[:200])):
        known = known.replace("9", "a") if len(known) > 2 * known.count("9") + 1 else known
    return known + known[-1] * (len(cells) - len(known))


def _is_data(pattern: str) -> bool:
    return pattern.count("9") > pattern.count("a")
