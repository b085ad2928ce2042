"""Rows of text cells: what a delimited file, a sheet and a JSON array all become."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from refmsr.input.construct.columns import is_known_title
from refmsr.input.construct.values import NUMBER
from refmsr.input.notation import Notation, is_number, is_word
from refmsr.input.reading import Format
from refmsr.model.errors import InputError
from refmsr.model.metric import MAX_POINTS

HEAD_ROWS = MAX_POINTS + 100
"""Only an edge list or a condensed vector is longer, so only their readers look further."""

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
    def indent(self) -> int:
        return len(self._joined) - len(self._joined.lstrip("\0"))

    def __contains__(self, text: str) -> bool:
        return text in self._joined

    def __bool__(self) -> bool:
        return self.indent < len(self._joined)


@dataclass
class Table:
    """The first rows that are not empty, and the means to get the rest."""

    rows: list[Row]
    rest: Iterator[Row]
    noun: str
    """What a row is called in a message: "line", "row"."""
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
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, rows: Iterable[Row], noun: str) -> "Table":
        source = filter(None, rows)
        head = list(islice(source, HEAD_ROWS))
        if not head:
            raise InputError("there is no data in it")
        return cls(head, source, noun)

    @property
    def is_long(self) -> bool:
        return len(self.rows) > HEAD_ROWS - _MAX_TITLE_ROWS - 2

    def place(self, row: Row, column: int | None = None) -> str:
        if column is not None and column < len(self.moved):
            column = self.moved[column]
        cell = "" if column is None else f", column {self.margin + column + 1}"
        return f"{self.noun} {row.number}{cell}"

    def skip(self, count: int, what: str) -> None:
        if count:
            first, last = self.rows[0].number, self.rows[count - 1].number
            span = f" {first}" if count == 1 else f"s {first}-{last}"
            self.notes.append(f"skipped {self.noun}{span} as {what}")
            del self.rows[:count]

    def trim(self) -> None:
        """Skip a title or a count above the table, and empty columns to its left."""
        self.skip(self._title_rows(), "a title")
        if margin := min(row.indent for row in self.rows):
            self.margin = margin
            self.rows = [Row(row.number, row.cells[margin:]) for row in self.rows]
            self.rest = (self._cut(row) for row in self.rest)
        first, body = self.rows[0].filled, self.rows[1:]
        if first == [str(len(body))] and len(body) > 1:
            named = all(is_word(row.first) for row in body)
            if named or len({len(row.filled) for row in body}) == 1 < len(body[0].filled):
                self.skip(1, "the number of points")

    def drop_totals(self) -> None:
        """Skip a last row that is called Total and holds a column's sum."""
        last = self.rows[-1].cells
        if len(self.rows) < 3 or not _TOTALS & {cell.casefold().rstrip(":") for cell in last}:
            return
        for at in [at for at, cell in enumerate(last) if is_number(cell)][-1:]:
            cells = [self.notation.respell("".join(row.cells[at : at + 1])) for row in self.rows]
            *parts, total = (float(c) if NUMBER.fullmatch(c) and "/" not in c else 0 for c in cells)
            if math.isclose(sum(parts), total, rel_tol=1e-4):
                self.notes.append(f"skipped {self.place(self.rows.pop())} as totals")

    def _cut(self, row: Row) -> Row:
        if row.indent < self.margin:
            raise InputError(f"{self.place(row)} has more cells than the others")
        return Row(row.number, row.cells[self.margin :])

    def _title_rows(self) -> int:
        """How many rows stand above the header, or above the data if there is no header."""
        top = [_pattern(row) for row in self.rows[:_MAX_TITLE_ROWS]]
        data = [_pattern(row) for row in self.rows[len(self.rows) // 2 :][-5:]]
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
        if any(is_known_title(cell) for cell in self.rows[at + 1].cells):
            return False
        known = any(is_known_title(cell) for cell in self.rows[at].cells)
        return self.delimiter != " " and (known or "a" in data)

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
