"""A table of distances: in full or as one triangle, with or without names."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from refmsr.input.construct.columns import counts_up, names_rows
from refmsr.input.construct.ends import titled_ends
from refmsr.input.construct.frames import column_order
from refmsr.input.construct.layout import Square, best_shape, from_rows
from refmsr.input.construct.matrix import from_matrix
from refmsr.input.construct.values import rows_of_values, values_of
from refmsr.input.formats import condensed
from refmsr.input.formats.document import SURE, Document, Evidence, recording
from refmsr.input.table.grid import Grid, is_zero
from refmsr.input.table.notation import is_blank, is_number, is_word
from refmsr.input.table.records import names_axes, titles_of
from refmsr.model.errors import InputError
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.metric import Metric
from refmsr.model.wording import warn

_CORNER = 40
"""The side of the corner in which a matrix is recognised. Its reader checks the whole."""

_OR_EDGES = " (or --format edges for three edges)"

_Corner = Sequence[Sequence[str]]


def evidence(document: Document) -> Evidence | None:
    """The same names on both sides, a triangle's shape, a zero diagonal, or symmetry."""
    grid, titles = document.grid, titles_of(document.table)
    corner = [grid.cells(at)[:_CORNER] for at in range(min(len(grid.body), _CORNER))]
    side, top = (
        {n.casefold() for n in names or ()} for names in (grid.row_names, grid.column_names)
    )
    if 2 * len(side) > max(len(grid.body), 2) and side <= top and not all(map(is_number, side)):
        return SURE
    if vector := condensed.evidence(document):
        return vector
    square = len(corner) > 2 and all(len(row) == len(corner) for row in corner)
    if (
        grid.is_vector
        or titled_ends(titles)
        or (names_axes(titles) and not (square and _is_distances(corner)))
    ):
        return None
    return _of_triangle(grid) or _of_rectangle(grid, corner)


def _of_triangle(grid: Grid) -> Evidence | None:
    n = len(grid.body)
    if max(len(row.filled) for row in grid.body) - (grid.row_names is not None) < n - 2:
        return None
    rows = (grid.cells(at) for at in range(n))
    counts = [len(row) - row.count("") if n > 200 else _count(row) for row in rows]
    shape, sizes = best_shape(counts)
    fitting = sum(map(int.__eq__, counts, sizes))
    if shape == "full" or (fitting < n and (n < 4 or 3 * fitting < 2 * n)):
        cut_short = n > 2 and all(a - b == 1 for a, b in itertools.pairwise(counts))
        return SURE if cut_short else None
    if n > 2 and all(counts) and _are_similarities(grid, shape):
        return Evidence(
            "even",
            "the triangle's diagonal holds its largest value, so these look like similarities; "
            "write distances, or pass --format matrix if they are such and have no diagonal",
        )
    zeros = all(counts) and is_zero(grid.cells(0)[0]) and is_zero(grid.cells(n - 1)[-1])
    if n == 2 and all(counts) and not zeros and len(grid.column_names or "") != 3:
        doubt = "two rows of unequal length could be a triangular matrix or ragged points"
        return Evidence("even", f"{doubt}; if they are a matrix, pass --format matrix")
    return SURE


def _are_similarities(grid: Grid, shape: str) -> bool:
    """Whether every row of a triangle has 1 or 100 where the diagonal is, and nothing larger."""
    rows = (
        [c for c in grid.cells(at) if is_number(c)] for at in range(min(len(grid.body), _CORNER))
    )
    values = [values_of(row, str).tolist() for row in rows if row]
    ends = {row[-1 if shape == "lower" else 0] for row in values}
    every = [value for row in values for value in row]
    return ends in ({1}, {100}) and min(every) < max(every) in ends


def _of_rectangle(grid: Grid, corner: _Corner) -> Evidence | None:
    """A square with a zero diagonal is a matrix, symmetric or not, and is never read as points."""
    widths = sorted(len(row.filled) - (grid.row_names is not None) for row in grid.body)
    n, width = len(grid.body), widths[len(widths) // 2]
    if grid.table.array is not None:
        n, width = grid.table.array.shape
    words = Counter(at for row in corner for at, cell in enumerate(row) if is_word(cell))
    if text := {at for at, count in words.items() if 2 * count > len(corner)}:
        rest = [[cell for at, cell in enumerate(row) if at not in text] for row in corner]
        if n > 2 and width - len(text) == n and _is_distances(rest):
            doubt = "the numbers look like a matrix, but there is text among them"
            return Evidence("even", f"{doubt}; move the names to the first column")
        return None
    if width == n or (widths == [1, 2] and n == 2):
        if 2 * _zeros(corner) > len(corner) or _is_symmetric(corner):
            return SURE
        names = [*(grid.row_names or ()), *(grid.column_names or ())]
        titled = grid.row_names and grid.column_names and not all(map(is_number, names))
        if n == 1 or (titled and not _zeros(corner)):
            return None
        return Evidence(
            "even",
            f"this {n} × {n} table could be {n} points, or a matrix that is not symmetric and "
            f"lacks its zero diagonal; for points, pass --format points{_OR_EDGES * (n == 3)}",
        )
    block = [row[: min(n, width)] for row in corner[:width]]
    apart = sum(not is_zero(cell) for row in block for cell in row)
    if len(block) <= (1 if n < width else 2) or apart < len(block) or not _is_distances(block):
        return None
    if n <= width + 1 or width > 4:  # a matrix with rows missing or to spare
        return SURE
    return Evidence("slight", f"the first {width} rows look like a matrix of distances")


def _is_distances(corner: _Corner) -> bool:
    return _zeros(corner) == len(corner) and _is_symmetric(corner)


def _zeros(corner: _Corner) -> int:
    """How many cells of the diagonal are zero or blank."""
    diagonal = ["".join(row[at : at + 1]) for at, row in enumerate(corner)]
    return sum(is_zero(cell) or is_blank(cell) for cell in diagonal)


def _is_symmetric(corner: _Corner) -> bool:
    """In the first few digits, and nearly everywhere: noise can change any digit."""
    size = len(corner)
    if any(len(row) < size for row in corner):
        return False
    pairs = [corner[i][j][:6] != corner[j][i][:6] for i in range(size) for j in range(i)]
    return 10 * sum(pairs) <= len(pairs)


def read(document: Document) -> Metric:
    table, reading = document.table, document.reading
    if table.array is not None:
        is_vector = 1 in table.array.shape and table.array.size > 1
        numbers = table.array.ravel() if is_vector else table.array
        return from_matrix(numbers, None, reading.decimals, reading.symmetrize)
    grid, names = document.grid, table.names
    _question_names(grid)
    if condensed.is_shaped(grid):
        square = condensed.square_of(grid)
    elif table.is_long:
        raise InputError(f"more than {MATRIX_POINTS} points, which is the limit for a matrix")
    else:
        names = _names(grid) if names is None else names
        square = _square(grid, None if names is None else len(names))
        side = [row.first for row in grid.body]
        if names is None and len(square.values) > len(side) > 3 and counts_up(side):
            notice = "the first column counts like an index, but was read as distances"
            warn(f"{notice}; a header would show otherwise")
    metric = document.matrix(square, names)
    if names is not None and metric.names is None:
        metric = replace(metric, keys=(("id", names),))
    return recording(metric, header=grid.column_names is not None)


def _question_names(grid: Grid) -> None:
    """Without its top left 0, a symmetric matrix looks like a smaller one with numbers as names."""
    names, first = grid.row_names, grid.table.rows[0]
    if grid.table.header is None and names and names == grid.column_names:
        doubtful = all(map(is_number, names)) and not counts_up(names)
        if doubtful and not (first.first and names_rows(first.first)):
            where = grid.table.place(first)
            warn(f"{where} and the first column were read as names (--header confirms that)")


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
    rows = rows_of_values(len(grid.body), grid.cells, grid.place)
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
