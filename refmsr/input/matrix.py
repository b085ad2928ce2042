"""A table of distances, with or without the points' names above it and beside it."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice

import numpy as np

from refmsr.input.construct.columns import names_rows
from refmsr.input.construct.frames import column_order
from refmsr.input.construct.layout import Square, from_condensed, from_rows
from refmsr.input.construct.matrix import from_square
from refmsr.input.construct.values import Values, values_of
from refmsr.input.notation import is_blank, is_number, is_word
from refmsr.input.reading import Reading
from refmsr.input.records import counts_up
from refmsr.input.table import Row, Table
from refmsr.model.errors import InputError, InputWarning
from refmsr.model.metric import MAX_POINTS, Metric


@dataclass(frozen=True)
class Grid:
    """A table seen as a matrix: the names, if any, and the rows of distances."""

    table: Table
    body: list[Row]
    column_names: list[str] | None
    row_names: list[str] | None

    def cells(self, at: int) -> Sequence[str]:
        """The distances of one row."""
        return self.table.notation.respell_all(self.body[at].filled[self.row_names is not None :])

    def place(self, at: int, column: int | None) -> str:
        shifted = None if column is None else column + (self.row_names is not None)
        return self.table.place(self.body[at], shifted)

    @property
    def is_vector(self) -> bool:
        """Whether it is a single row or column of numbers."""
        column = all(len(row.filled) == 1 for row in self.body)
        row = len(self.body) == 1 and self.column_names is None
        return self.row_names is None and (column or row) and len(self.column_names or "") < 2


def grid_of(table: Table) -> Grid:
    header = _has_names_above(table)
    if header and len(table.rows) > 2:
        table = _names_first(table)
    body = table.rows[header:]
    if not body:
        raise InputError("there is a header but no data")
    titles = table.rows[0].filled if header else None
    beside = _has_names_beside(titles, body)
    if titles is not None and beside:
        widest = max(len(row.filled) for row in body)
        side = [row.first for row in body]
        cornered = not titles[0] or (
            len(titles) >= widest and side not in (titles, [*titles[1:], side[-1]])
        )
        titles = titles[1:] if cornered else titles
    return Grid(table, body, titles, [row.first for row in body] if beside else None)


def _names_first(table: Table) -> Table:
    """If one column repeats the header's names, move it to the front and drop other text."""
    titles, top = table.rows[0].cells, table.rows[1].cells
    if len(top) != len(titles) or not 2 < len(table.rows) <= len(titles):
        return table
    words = [at for at, cell in enumerate(top) if is_word(cell)][:20]
    text = {at: ["".join(row.cells[at : at + 1]) for row in table.rows[1:]] for at in words}
    side = next((at for at in words if set(text[at]) <= set(titles)), None)
    if side is None:
        return table
    others = {at for at in words if at != side and titles[at] not in text[side]}
    if side == 0 and not others:
        return table
    order = [side, *(at for at in range(len(titles)) if at != side and at not in others)]
    rows = []
    for row in table.rows:
        if len(cells := row.cells) != len(titles):
            raise InputError(f"{table.place(row)} has {len(cells)} cells, not {len(titles)}")
        rows.append(Row(row.number, [cells[at] for at in order]))
    ignored = [f"ignored column {titles[at][:40] or at + 1}" for at in sorted(others)]
    table.notes += [note for note in ignored if note not in table.notes]
    return replace(table, rows=rows, moved=order)


def is_zero(cell: str) -> bool:
    """Zero, or float noise around it."""
    try:
        size = abs(float(cell.replace(",", ".")))
    except ValueError:
        return False
    return size == 0 or (size < 1e-6 and len(cell) > 12)


def _has_zero_diagonal(rows: Sequence[Row], shift: int) -> bool:
    diagonal = [row.cells[at + shift :][:1] for at, row in enumerate(rows[:50])]
    return all(cell and is_zero(cell[0]) for cell in diagonal)


def _has_names_above(table: Table) -> bool:
    if table.header is not None:
        return table.header
    first, body = table.rows[0].filled, table.rows[1:]
    side = [row.first for row in body]
    if not body or (len(first) == 1 and is_word(side[0])):
        return False
    if 2 * sum(map(is_word, first[1:] or first)) > len(first[1:] or first):
        return len(first) != 2 or not is_number(first[0]) or first[1:] == side
    cornered = not first[0] or (is_word(first[0]) and not any(map(str.isdigit, first[0])))
    if first[1:] == side and cornered and len(set(side)) == len(side):
        triangle = 1 in (len(body[0].filled), len(body[-1].filled)) and counts_up(side)
        return bool(first[0]) or triangle or not _has_blank_diagonal(body)
    if _is_numbered_dist(first, body):
        return True
    widths = {len(row.filled) for row in body}
    if not first[0] and counts_up(first[1:]) and widths == {len(first)} == {len(body) + 1}:
        return _has_zero_diagonal(body, 1)
    if len(first) == len(body) > 1 and len(set(first)) == len(first):
        if first == side and max(widths) >= len(first) + (len(first) < 3):
            return True
        return counts_up(first) and widths == {len(first)} and _has_zero_diagonal(body, 0)
    return False


def _is_numbered_dist(titles: Sequence[str], body: Sequence[Row]) -> bool:
    """As R prints a dist: columns 1 to n − 1 above rows 2 to n."""
    shape = [(row.first, len(row.filled)) for row in body]
    expected = [(str(n), n) for n in range(2, len(titles) + 2)]
    return len(titles) > 1 and counts_up(titles, [1]) and shape == expected


def _has_blank_diagonal(body: Sequence[Row]) -> bool:
    return all(is_blank("".join(row.cells[at + 1 : at + 2])) for at, row in enumerate(body[:50]))


def _has_names_beside(titles: list[str] | None, body: list[Row]) -> bool:
    side = [row.first for row in body]
    if 2 * sum(map(is_word, side)) > len(side):
        return True
    if len(set(side)) < len(side) or not all(side):
        return False
    if titles is not None and (not titles[0] or side in (titles, titles[1:])):
        return True
    if max(len(row.filled) for row in body) != len(body) + 1:
        return False
    if titles is not None and (len(titles) == len(body) or names_rows(titles[0])):
        return True
    return len(body) > 2 and counts_up(side) and _has_zero_diagonal(body, 1)


def vector_of(grid: Grid) -> Values:
    """The numbers of a single row or column."""
    table = grid.table
    if len(grid.body) == 1:
        return values_of(grid.cells(0), lambda at: grid.place(0, at))
    rows, parts = chain(grid.body, table.rest), []
    while chunk := list(islice(rows, 10_000)):
        for row in chunk:
            if len(row.filled) > 1:
                raise InputError(f"{table.place(row)} has more cells than the others")
        cells = table.notation.respell_all([row.first for row in chunk])
        parts.append(values_of(cells, lambda at: table.place(chunk[at])))
        if len(parts) * 10_000 > MAX_POINTS**2 // 2:
            raise InputError(f"too many numbers, even for a matrix of {MAX_POINTS} points")
    return np.concatenate(parts)


def read_matrix(table: Table, reading: Reading) -> Metric:
    grid = grid_of(table)
    names = table.names
    _question_names(grid)
    if grid.is_vector and (len(grid.body) > 1 or grid.cells(0) != ["0"]):
        square = from_condensed(vector_of(grid), lambda at: f"number {at + 1}")
    elif table.is_long:
        raise InputError(f"more than {MAX_POINTS} points, which is the limit")
    else:
        names = _names(grid) if names is None else names
        square = _square(grid, None if names is None else len(names))
        side = [row.first for row in grid.body]
        if names is None and len(square.values) > len(side) > 3 and counts_up(side):
            notice = "the first column counts like an index, but was read as distances"
            warnings.warn(InputWarning(f"{notice}; a header would show otherwise"), stacklevel=2)
    metric = from_square(square, names, reading.decimals)
    return replace(metric, reading={**metric.reading, "header": grid.column_names is not None})


def _question_names(grid: Grid) -> None:
    """Without its top left 0, a symmetric matrix looks like a smaller one with numbers as names."""
    names, first = grid.row_names, grid.table.rows[0]
    if grid.table.header is None and names and names == grid.column_names:
        doubtful = all(map(is_number, names)) and not counts_up(names)
        if doubtful and not (first.first and names_rows(first.first)):
            where = grid.table.place(first)
            notice = f"{where} and the first column were read as names (--header confirms that)"
            warnings.warn(InputWarning(notice), stacklevel=2)


def _names(grid: Grid) -> list[str] | None:
    """A triangle with no diagonal may lack a row for one end point and a column for the other."""
    rows, columns = grid.row_names, grid.column_names
    if rows is None or columns is None:
        return rows or columns
    if len(rows) > 1 and rows != columns:
        if rows[:-1] == columns[1:] and _count(grid.cells(0)) == 1:
            return [columns[0], *rows]
        if rows[1:] == columns[:-1] and _count(grid.cells(-1)) == 1:
            return [*rows, columns[-1]]
    return columns if len(columns) > len(rows) else rows


def _count(cells: Sequence[str]) -> int:
    return sum(not is_blank(cell) for cell in cells)


def _square(grid: Grid, points: int | None) -> Square:
    rows = [values_of(grid.cells(at), partial(grid.place, at)) for at in range(len(grid.body))]
    order = list(range(len(rows)))
    if grid.row_names and grid.column_names and len(grid.column_names) == len(rows) == points:
        order = column_order(grid.row_names, grid.column_names)
    if order == sorted(order):
        return from_rows(rows, grid.place, points)
    for at, row in enumerate(rows):
        if len(row) != len(order):
            raise InputError(f"{grid.place(at, None)} has {len(row)} distances, not {len(order)}")
    return from_rows(
        [row[order] for row in rows],
        lambda at, column: grid.place(at, None if column is None else order[column]),
        points,
    )
