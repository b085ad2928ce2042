"""Whether a table holds distances, points or edges. Where it could be either, it is refused."""

import itertools
import warnings
from collections import Counter
from collections.abc import Sequence

import numpy as np

from refmsr.input.construct.columns import AXES, plain_title
from refmsr.input.construct.ends import titled_ends
from refmsr.input.construct.layout import best_shape, condensed_points
from refmsr.input.construct.values import Values
from refmsr.input.edges import whole_numbers
from refmsr.input.geometry.paths import reachable
from refmsr.input.matrix import Grid, grid_of, is_zero, vector_of
from refmsr.input.notation import is_blank, is_number, is_word
from refmsr.input.reading import Format
from refmsr.input.records import plainly_titled
from refmsr.input.table import Table
from refmsr.model.errors import InputError, InputWarning

_SAMPLE = 40
"""The side of the corner in which a matrix is recognised. Its reader checks the whole."""


class _Ambiguous(InputError):
    def __init__(self, what: str, *formats: Format) -> None:
        super().__init__(f"{what}; say which with {' or '.join(f'--format {f}' for f in formats)}")


def detect_format(table: Table, doubt: Format | None = None) -> Format:
    """The table's format; where it is ambiguous, ``doubt`` if that is given."""
    try:
        return _detect(table)
    except _Ambiguous as error:
        if doubt is None:
            raise InputError(str(error)) from None
        return doubt


def _detect(table: Table) -> Format:
    titles = table.rows[0].filled if plainly_titled(table) else []
    grid = grid_of(table)
    if grid.row_names and len(grid.body) > 1 and _are_among(grid.row_names, grid.column_names):
        return "matrix"
    if titled_ends(titles) or (titles == ["u", "v", "w"] and _is_edge_list(table, True)):
        return "edges"
    if _names_axes(titles) and not _is_distance_table(grid):
        return "points"
    if grid.is_vector:
        return _of_vector(grid)
    if not table.is_long and _is_matrix(grid):
        return "matrix"
    if _is_orlib(table):
        return "orlib"
    return "edges" if _is_edge_list(table, bool(titles)) else "points"


def _are_among(rows: Sequence[str], columns: Sequence[str] | None) -> bool:
    own, others = ({name.casefold() for name in names} for names in (rows, columns or ()))
    return len(own) > 1 and own <= others and not all(map(is_number, own))


def _names_axes(titles: Sequence[str]) -> bool:
    return sum(plain_title(title) in AXES for title in titles) >= min(max(len(titles), 1), 2)


def _is_distance_table(grid: Grid) -> bool:
    """Points may be called x, y and z."""
    corner = _corner(grid)
    square = all(len(row) == len(corner) for row in corner)
    return len(corner) > 2 and square and _is_symmetric(corner) and _zeros(corner) == len(corner)


def _corner(grid: Grid) -> list[Sequence[str]]:
    return [grid.cells(at)[:_SAMPLE] for at in range(min(len(grid.body), _SAMPLE))]


def _zeros(corner: Sequence[Sequence[str]]) -> int:
    """How many cells of the diagonal are zero or blank."""
    diagonal = ["".join(row[at : at + 1]) for at, row in enumerate(corner)]
    return sum(is_zero(cell) or is_blank(cell) for cell in diagonal)


def _is_symmetric(corner: Sequence[Sequence[str]]) -> bool:
    size = len(corner)
    return all(len(row) >= size for row in corner) and all(
        corner[i][j][:6] == corner[j][i][:6] for i in range(size) for j in range(i)
    )


def _is_matrix(grid: Grid) -> bool:
    """A square with a zero diagonal is a matrix, symmetric or not, and is never read as points."""
    n, corner = len(grid.body), _corner(grid)
    widths = sorted(len(row.filled) - (grid.row_names is not None) for row in grid.body)
    width = widths[n // 2]
    if widths[-1] >= n - 2 and _is_triangle(grid):
        return True
    words = Counter(at for row in corner for at, cell in enumerate(row) if is_word(cell))
    if text := {at for at, count in words.items() if 2 * count > len(corner)}:
        rest = [[cell for at, cell in enumerate(row) if at not in text] for row in corner]
        if n > 2 and width - len(text) == n and _zeros(rest) == len(rest) and _is_symmetric(rest):
            raise _Ambiguous(
                "the numbers look like a matrix, but there is text among them", "points", "matrix"
            )
        return False
    if width == n or (widths[-1] == n and widths[0] == n - 1 and n == 2):
        if 2 * _zeros(corner) > len(corner) or _is_symmetric(corner):
            return True
        if grid.row_names and grid.column_names and not _zeros(corner):
            return all(map(is_number, grid.row_names + grid.column_names)) and _refuse_square(n)
        return n > 1 and _refuse_square(n)
    block = [row[: min(n, width)] for row in corner[:width]]
    apart = sum(not is_zero(cell) for row in block for cell in row)
    cut = len(block) > (1 if n < width else 2) and n <= width + 1 + width // 4
    return cut and _zeros(block) == len(block) <= apart and _is_symmetric(block)


def _refuse_square(n: int) -> bool:
    formats: tuple[Format, ...] = ("points", "matrix", "edges")
    raise _Ambiguous(
        f"this {n} × {n} table could be {n} points, or a matrix that is not symmetric and "
        "lacks its zero diagonal",
        *formats[: 3 if n == 3 else 2],
    )


def _is_triangle(grid: Grid) -> bool:
    n = len(grid.body)
    rows = (grid.cells(at) for at in range(n))
    counts = [
        len(row) - row.count("") if n > 200 else sum(not is_blank(c) for c in row) for row in rows
    ]
    shape, sizes = best_shape(counts)
    fitting = sum(map(int.__eq__, counts, sizes))
    if shape == "full" or (fitting < n and (n < 4 or 3 * fitting < 2 * n)):
        falling = all(a - b == 1 for a, b in itertools.pairwise(counts))
        return n > 2 and falling  # an upper triangle that is cut short
    if n == 2 and min(counts) and not (is_zero(grid.cells(0)[0]) and is_zero(grid.cells(1)[-1])):
        if len(grid.column_names or "") == 3:
            return True
        raise _Ambiguous(
            "two rows of unequal length could be a triangular matrix or ragged points",
            "matrix",
            "points",
        )
    return True


def _of_vector(grid: Grid) -> Format:
    if grid.table.is_long:
        return "matrix" if grid.column_names in (None, ["0"]) else "points"
    if grid.column_names and not plain_title(grid.column_names[0]).startswith("dist"):
        return "points"
    return vector_format(vector_of(grid), is_row=len(grid.body) == 1)


def vector_format(vector: Values, is_row: bool = False) -> Format:
    """n(n − 1)/2 numbers could be a condensed matrix. The triangle inequality is the evidence."""
    n = condensed_points(len(vector))
    if len(vector) == 1 or (n is None and not is_row):
        return "points"
    if n is None:
        raise InputError(
            f"one row of {len(vector)} numbers is no matrix; write points on a line one below "
            "the other, or pass --format points for a single point"
        )
    if n > 110:
        return "matrix"
    floats = np.array([float(min(max(value, -1), 10**300)) for value in vector.tolist()])
    floats[~np.isfinite(floats)] = np.nan
    matrix = np.zeros((n, n))
    matrix[np.triu_indices(n, 1)] = floats
    matrix += matrix.T
    broken = any((matrix > (row[:, None] + row) * 1.001).any() for row in matrix)
    what = f"{len(vector)} numbers could be points on a line or the condensed matrix of {n} points"
    if (floats < 0).any() and not is_row:
        return "points"
    if broken and not is_row:
        notice = f"{what}; they are no metric, so were read as points (see --format)"
        warnings.warn(InputWarning(notice), stacklevel=2)
        return "points"
    if not broken and ((is_row and n > 3) or (n > 4 and floats.max() > 3 * floats.min())):
        return "matrix"
    raise _Ambiguous(what, "points", "matrix")


def _is_orlib(table: Table) -> bool:
    counts = whole_numbers(table.rows[0])
    if table.delimiter != " " or counts is None or len(counts) != 3 or len(table.rows) < 2:
        return False
    n, edges, medians = counts
    rows = [whole_numbers(row) for row in table.rows[1:-1] or table.rows[1:]]
    valid = all(row and len(row) == 3 and 1 <= min(row[:2]) <= max(row[:2]) <= n for row in rows)
    if edges == len(table.rows) - 1 and edges >= n - 1:
        return valid or (edges > 9 and 1 <= medians <= n)
    return valid and 1 <= medians <= n <= edges + 1 and all(r and r[0] != r[1] for r in rows)


def _is_edge_list(table: Table, titled: bool) -> bool:
    """Two columns that draw on the same vertices, and at most one more."""
    rows = [row.filled for row in table.rows]
    wordy = not any(is_number(cell) for row in rows[:_SAMPLE] for cell in row)
    rows = rows[titled and not wordy :]
    widths = sorted(map(len, rows))
    width = widths[len(rows) // 2]
    if width != (2 if wordy else 3):
        return False
    rows = [row for row in rows if len(row) == width]
    pairs = [(row[0], row[1]) for row in rows]
    tails, heads = ({pair[side] for pair in pairs} for side in (0, 1))
    connected = len(reachable(pairs, pairs[0][0])) == len(tails | heads)
    if any(map(is_word, tails)) and any(map(is_word, heads)):
        if titled and not wordy and connected and not tails & heads:
            raise _Ambiguous(
                "two columns of text and one of numbers could be edges or points", "edges", "points"
            )
        return not titled or wordy or bool(tails & heads)
    if wordy:
        return False
    numbers = [[_whole(cell) for cell in row] for row in rows]
    if any(u is None or v is None or (u == v and length != 0) for u, v, length in numbers):
        return False
    vertices = {vertex for row in numbers for vertex in row[:2] if vertex is not None}
    counting = min(vertices) <= 1 and max(vertices) - min(vertices) + 1 == len(vertices) > 1
    loops = sum(u == v for u, v in pairs)
    simple = len(set(pairs)) == len(pairs) and not loops
    complete = len(set(pairs)) == len(pairs) >= len(vertices) * (len(vertices) + 1) // 2 > 3
    if any(row[2].startswith("-") for row in rows) and not (counting and simple and connected):
        return False
    if (counting and (not loops or complete)) or (connected and simple):
        if titled and plain_title(table.rows[0].filled[-1]) in (
            "w",
            "weight",
            "length",
            "distance",
        ):
            return True
        raise _Ambiguous(
            "three columns that could be edges (u, v, length) or points (x, y, z)",
            "edges",
            "points",
        )
    return False


def _whole(cell: str) -> int | None:
    try:
        value = float(cell)
    except ValueError:
        return None
    return int(value) if value.is_integer() and value >= 0 else None
