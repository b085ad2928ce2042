"""A matrix as one row or column of n(n − 1)/2 numbers: scipy's ``pdist``, and R's ``dist``."""

from collections.abc import Callable, Collection

import numpy as np

from refmsr.input.construct.columns import counts_up, plain_title
from refmsr.input.construct.layout import Square, condensed_points, from_condensed
from refmsr.input.construct.values import Values, values_of
from refmsr.input.formats.document import SURE, Document, Evidence
from refmsr.input.table.grid import Grid
from refmsr.input.table.records import columns_of
from refmsr.model.errors import InputError

_TESTED = 110
"""The triangle inequality is tested among so many points."""


def evidence(document: Document) -> Evidence | None:
    """The count of the numbers, and the triangle inequality."""
    grid = document.grid
    title = plain_title((grid.column_names or [""])[-1])
    if not is_shaped(grid) or not (title in ("", "0", "x") or title.startswith("dist")):
        return None
    (cells, place), is_row = _cells(grid), len(grid.body) == 1
    n = condensed_points(len(cells))
    if n is None and is_row:
        raise InputError(
            f"one row of {len(cells)} numbers is no matrix; write points on a line one below "
            "the other, or pass --format points for a single point"
        )
    if n is None or n == 2:
        return None
    vector = values_of(cells, place)
    if not is_row and (vector < 0).any():
        return None
    matrix = _corner(vector, n)
    broken = any((matrix > (row[:, None] + row) * 1.001).any() for row in matrix)
    what = f"the {len(vector)} numbers could be the condensed matrix of {n} points"
    slight = Evidence("slight", f"{what}; if so, pass --format matrix")
    if not grid.is_vector:  # R numbers the entries of a dist as it does any rows
        return slight if n > 3 and grid.column_names else None
    if title == "x" or (title == "0" and n <= _TESTED):
        return slight if n > 3 and not broken else None
    if n > _TESTED:
        doubt = f"{what}, and were read so; for points on a line, pass --format points"
        return Evidence("sure", doubt * broken)
    if broken and not is_row:
        return Evidence("slight", f"{what}, though no metric; if so, pass --format matrix")
    spread = np.nanmax(matrix) > 3 * matrix[np.triu_indices(n, 1)].min()
    if not broken and ((is_row and n > 3) or (n > 4 and spread)):
        return SURE
    return Evidence("even", f"{what}, or points; say which with --format points or --format matrix")


def _corner(vector: Values, n: int) -> Values:
    """The distances among the first points, as floats."""
    i, j = np.triu_indices(min(n, _TESTED), 1)
    entries = vector[i * (2 * n - i - 1) // 2 + j - i - 1].tolist()
    matrix = np.zeros((min(n, _TESTED),) * 2)
    matrix[i, j] = matrix[j, i] = [float(min(max(value, -1), 10**300)) for value in entries]
    return matrix


def is_shaped(grid: Grid) -> bool:
    """Whether it is one row of numbers or one column, perhaps beside the rows' own numbers."""
    if grid.is_vector:
        return len(grid.body) > 1 or grid.cells(0) != ["0"]
    pairs = len(grid.body) > 2 and all(len(row.filled) == 2 for row in grid.body)
    return pairs and counts_up([row.first for row in grid.body])


def _cells(grid: Grid) -> tuple[Collection[object], Callable[[int], str]]:
    if len(grid.body) == 1:
        row = grid.cells(0) if grid.table.array is None else grid.table.array[0]
        return row, lambda at: grid.place(0, at)
    column = columns_of(grid.table, grid.column_names is not None)[-1]
    return column.numbers(), column.place


def square_of(grid: Grid) -> Square:
    return from_condensed(values_of(*_cells(grid)), lambda at: f"number {at + 1}")
