"""Whether TSPLIB's arithmetic in doubles gave the distances that exact arithmetic gives."""

import numpy as np

from refmsr.geometry.norms import Cloud
from refmsr.geometry.scale import exactly
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.origin import Coordinates
from refmsr.model.rows import Rows, every_pair

_SAFE_SQUARE = 2**46
"""Doubles find a whole squared distance S below this without error. S / divisor is then the square
of a point where the rounding changes, or is off from each such square by 2⁻⁴⁹ of itself. The three
operations that remain move the root by less than half of that."""


def equals_definition(rows: Rows) -> bool | None:
    """Whether doubles moved none of the distances. None: the pairs are too many to tell."""
    origin = rows.origin()
    if not isinstance(origin, Coordinates) or not origin.in_doubles:
        return True
    grid = exactly(origin.values)
    if grid.unit == 1:
        sides = grid.integers.max(axis=0) - grid.integers.min(axis=0)
        if sum(side * side for side in sides.tolist()) < _SAFE_SQUARE:
            return True
    if len(rows) > MATRIX_POINTS:
        return None
    cloud = Cloud(origin.values, origin.norm)
    exact = cloud.whole(origin.nearest, origin.divisor * int(origin.step) ** 2)
    return all(
        (exact.block(some, others) == rows.block(some, others)).all()
        for some, others in every_pair(np.arange(len(rows)))
    )
