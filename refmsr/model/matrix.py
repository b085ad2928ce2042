"""Square matrices of exact integer distances."""

from collections.abc import Collection, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

IntMatrix: TypeAlias = NDArray[np.int64]
"""int64 while every entry is below ``INT64_LIMIT``; beyond it, Python integers (dtype object)."""

Index: TypeAlias = NDArray[np.intp]
Points: TypeAlias = Sequence[int] | Index

MATRIX_POINTS = 6000
"""The most points whose distances are ever stored all at once."""

INT64_LIMIT = 2**48
"""Up to 2¹⁵ entries below this can be added in int64 without overflow."""


def integer_matrix(rows: Sequence[Sequence[int]] | IntMatrix) -> IntMatrix:
    """Store non-negative integers in the narrowest of the two forms that is safe."""
    matrix = rows if isinstance(rows, np.ndarray) else np.array(rows, dtype=object)
    fits = matrix.size == 0 or int(matrix.max()) < INT64_LIMIT
    stored: IntMatrix = matrix.astype(np.int64 if fits else object, copy=False)
    return stored


def radius(distances: IntMatrix, center: int, points: Collection[int]) -> int:
    """The least radius at which a ball around ``center`` holds ``points``."""
    return int(distances[center].take(list(points)).max(initial=0))
