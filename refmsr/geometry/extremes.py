"""The widest pair under the Manhattan or the Chebyshev norm.

Either norm is the largest of a few projections: on the diagonals, or on the axes. So the widest
pair is the two extremes of one projection.
"""

from collections.abc import Iterator
from itertools import product
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from refmsr.geometry.frame import Frame
from refmsr.model.matrix import Index

_FEW_COLUMNS = 8
"""Up to here the 2ᵈ diagonals of the Manhattan norm are few enough to try."""

_Number = TypeVar("_Number", np.int64, np.float64)


def has_few_projections(frame: Frame) -> bool:
    return frame.norm == "chebyshev" or (
        frame.norm == "manhattan" and frame.columns <= _FEW_COLUMNS
    )


def extreme_pair(frame: Frame, points: Index) -> Index:
    """The positions in ``points`` of two that are farthest apart before any rounding."""
    floats = frame.floats.take(points, axis=0)
    least = max(np.ptp(line) for line in _projections(frame, floats)) - 2 * frame.error
    may_be_end = np.zeros(len(points), dtype=bool)
    for line in _projections(frame, floats):
        may_be_end |= (line - line.min() >= least) | (line.max() - line >= least)
    rim = np.flatnonzero(may_be_end)
    lines = _projections(frame, frame.exact(points[rim]))
    widest = max(lines, key=lambda line: int(line.max()) - int(line.min()))
    return rim[[widest.argmin(), widest.argmax()]]


def _projections(frame: Frame, points: NDArray[_Number]) -> Iterator[NDArray[_Number]]:
    if frame.norm == "chebyshev":
        yield from points.T
    else:
        for diagonal in np.array(list(product([1], *[(1, -1)] * (frame.columns - 1)))):
            yield points @ diagonal
