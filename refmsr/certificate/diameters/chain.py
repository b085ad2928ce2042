"""The chain: a leaf whose points are set out along a line, no two farther apart than they are.

A cluster is then at least as wide as the stretch of the line that it spans, and it weighs no more
than all the points of that stretch. So runs of neighbours are the only sets to look at.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from refmsr.certificate.diameters.nodes import Leaf
from refmsr.model.matrix import integer_matrix
from refmsr.model.rows import Rows
from refmsr.model.tariff import WholeTariff

_CELLS = 2**17
"""So many distances are read at a time, which stay in the processor's cache."""


def stretched_pair(
    rows: Rows, points: Sequence[int], positions: Sequence[int]
) -> tuple[int, int] | None:
    """Two points whose positions differ by more than their distance, if there are any."""
    listed, line = np.array(points, dtype=np.intp), integer_matrix([positions])[0]
    step = 1 + _CELLS // max(len(points), 1)
    for start in range(0, len(points), step):
        some = slice(start, start + step)
        stretched = line[start:] - line[some, None] > rows.block(listed[some], listed[start:])
        if stretched.any():
            first, second = np.argwhere(stretched)[0].tolist()
            return points[start + first], points[start + second]
    return None


def most_overpaid(chain: Leaf, cutoff: int, tariff: WholeTariff) -> int:
    """The most by which a run that spans less than ``cutoff`` weighs over its price, or 0."""
    positions = chain.positions or ()
    line = integer_matrix([positions])[0]
    weight_before = integer_matrix([[0, *accumulate(chain.weights)]])[0]
    most = 0
    for first, position in enumerate(positions):
        if (end := bisect_left(positions, position + cutoff)) > first:
            weights = weight_before[first + 1 : end + 1] - weight_before[first]
            prices = tariff.prices(line[first:end] - position, room=chain.scale)
            most = max(most, int((weights - chain.scale * prices).max()))
    return most
