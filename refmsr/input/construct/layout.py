"""The ways to write a symmetric matrix: in full, as one triangle, or as a condensed vector."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from refmsr.input.construct.values import Value, Values, is_missing, require_few_enough
from refmsr.input.edition import since
from refmsr.model.errors import InputError

Place = Callable[[int, int | None], str]
"""Names a cell by its row and its position in the row, or a whole row."""


@dataclass(frozen=True)
class Square:
    """A full matrix, what it was written as, and where its entry (i, j) was written."""

    values: Values
    kind: str
    place: Callable[[int, int], str]


def condensed_points(count: int) -> int | None:
    """The n with n(n − 1)/2 = ``count``, if there is one."""
    n = (1 + math.isqrt(1 + 8 * count)) // 2
    return n if n * (n - 1) // 2 == count else None


def from_condensed(vector: Values, place: Callable[[int], str]) -> Square:
    """scipy's order: the upper triangle by rows, with no diagonal."""
    n = condensed_points(len(vector))
    if n is None:
        raise InputError(f"{len(vector)} numbers are no condensed matrix, which has n(n-1)/2")
    require_few_enough(n, "points in a matrix")
    starts = [i * (2 * n - i - 1) // 2 for i in range(n)]
    rows = np.split(vector, starts[1:])
    return Square(
        _mirrored(rows, n, [(i, i + 1) for i in range(n)]),
        "condensed matrix",
        lambda i, j: place(starts[min(i, j)] + abs(i - j) - 1),
    )


def from_rows(rows: Sequence[Values], place: Place, points: int | None = None) -> Square:
    """A full matrix or a triangle; ``points`` is their number, if names have told it."""
    require_few_enough(len(rows), "points in a matrix")
    counts = [len(row) - int(is_missing(row).sum()) for row in rows]
    shape, sizes = best_shape(counts)
    padded = len({len(row) for row in rows}) == 1 and len(rows) > 1
    if shape == "full" or (padded and (counts != sizes or len(rows) == len(rows[0]) == 2)):
        return _full(rows, place)
    skips = [_padding(row) if shape == "upper" else 0 for row in rows]
    for at, size in enumerate(sizes):
        if counts[at] != size:
            raise InputError(
                f"{place(at, None)} has {counts[at]} distances, but the {shape} triangle has {size}"
            )
    parts = [row[skip : skip + size] for row, skip, size in zip(rows, skips, sizes, strict=True)]
    if points is None and _ends_in_single_noise(parts, shape) and since(2):
        points = len(rows)
    return _triangle(parts, shape, points, lambda row, at: place(row, skips[row] + at))


def _ends_in_single_noise(rows: Sequence[Values], shape: str) -> bool:
    """Whether a triangle's diagonal is there, as what float32 leaves of 0."""
    if not all(len(row) and row.dtype != object for row in rows):
        return False
    ends = np.array([row[-1 if shape == "lower" else 0] for row in rows])
    largest = max(abs(row).max() for row in rows)
    noisy = np.abs(ends).max() < 1e-5 * min(largest, 1) and largest > 0.01
    return noisy and max(len(str(end)) for end in ends) > 9


def best_shape(counts: list[int]) -> tuple[str, list[int]]:
    """The shape that most rows fit, given how many numbers each has, and its own counts."""
    n = len(counts)
    shapes = [("full", [n] * n), ("full", [n - 1] * n)]
    for least in (1, 0):
        rising = list(range(least, n + least))
        shapes += [("lower", rising), ("upper", rising[::-1])]
    if len(set(counts)) == 1:
        return shapes[0]
    return max(shapes, key=lambda shape: sum(map(int.__eq__, counts, shape[1])))


def _padding(row: Values) -> int:
    return int(is_missing(row).argmin()) if len(row) else 0


def _full(rows: Sequence[Values], place: Place) -> Square:
    n, rows = len(rows), list(rows)
    if len(rows[-1]) == n - 1 and len(rows[0]) == n and is_missing(rows[0])[0]:
        rows[-1] = np.append(rows[-1], np.nan)  # the last cell of an empty diagonal
    if len({len(row) for row in rows}) == 1 and len(rows[0]) != n:
        raise InputError(f"the matrix is not square: it has {n} rows of {len(rows[0])} distances")
    usual = sorted(map(len, rows))[n // 2]
    for at, row in enumerate(rows):
        if len(row) != usual:
            raise InputError(f"{place(at, None)} has {len(row)} distances; others have {usual}")
    values = np.stack(rows)
    if n > 1 and is_missing(values.diagonal()).all():
        np.fill_diagonal(values, 0)
    if n > 2:  # as numpy.tril and numpy.triu leave it
        for kind, side in (("lower", values), ("upper", values.T)):
            if not any(side[i, i:].any() for i in range(n)) and side.any():
                square = _triangle([side[i, :i] for i in range(n)], "lower", n, place)
                named = square.place if kind == "lower" else lambda i, j: place(*sorted((i, j)))
                return Square(square.values, f"{kind} triangle (the other is all zeros)", named)
    return Square(values, "full matrix", place)


def _triangle(
    rows: list[Values], shape: str, points: int | None, place: Callable[[int, int], str]
) -> Square:
    """With n rows that all hold numbers, it has a diagonal and n points, or none and n + 1."""
    lower, count = shape == "lower", len(rows)
    diagonal, n = False, count
    if all(len(row) for row in rows):
        ends = [row.item(-lower) for row in rows]
        largest = max(map(abs, rows[-lower].tolist()))
        zeros = sum(end == 0 or _is_noise(end, largest) for end in ends)
        diagonal = points == count if points in (count, count + 1) else 2 * zeros > count
        n += not diagonal
    require_few_enough(n, "points in a matrix")
    starts = [(at + n - count, 0) if lower else (at, at + (not diagonal)) for at in range(count)]

    def written(i: int, j: int) -> str:
        row, column = (max(i, j) - n + count, min(i, j)) if lower else (min(i, j), max(i, j))
        return place(row, column - starts[row][1])

    kind = f"{shape} triangle {'with' if diagonal else 'without'} its diagonal"
    return Square(_mirrored(rows, n, starts), kind, written)


def _is_noise(value: Value, largest: Value) -> bool:
    """Whether a float is what is left of a computed 0, such as 2.220446049250313e-16."""
    if not isinstance(value, float) or not isinstance(largest, float):
        return False
    return abs(value) * 1e12 < largest and len(repr(value)) > 15


def _mirrored(rows: Sequence[Values], n: int, starts: Sequence[tuple[int, int]]) -> Values:
    plain = all(row.dtype != object for row in rows)
    values: Values = np.zeros((n, n), dtype=np.float64 if plain else object)
    for row, (i, j) in zip(rows, starts, strict=True):
        values[i, j : j + len(row)] = values[j : j + len(row), i] = row
    return values
