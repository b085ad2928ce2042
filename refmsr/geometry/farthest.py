"""The widest pair among points with coordinates.

Euclidean points need nearest neighbours. About any origin, |p − q|² = 2·|p|² + 2·|q|² − |p + q|².
With R the largest |q|, lift each q by one more coordinate, √(2·R² − 2·|q|²). The farthest point
from p is then the nearest to (−p, 0). Unlike the triangle inequality, this stays sharp on a ring.
"""

from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import NDArray

from refmsr.model.matrix import IntMatrix
from refmsr.model.rows import Index, Pair, Rows, Tick

FEW_POINTS = 150
"""Up to here it is quicker to look at every pair."""

FEW_COLUMNS = 8
"""Up to here the 2ᵈ directions of the Manhattan norm are few enough to try."""


def widest_pair(
    rows: Rows, points: Index, floats: NDArray[np.float64], gap: Callable[[int], float], tick: Tick
) -> Pair:
    """Points that ``rows`` puts more than L apart must have ``floats`` more than gap(L) apart."""
    from scipy.spatial import KDTree

    def wider(best: Pair, at: int, others: Index) -> Pair:
        row = rows.block(points[[at]], points[others])[0]
        found = Pair(int(row.max()), int(points[at]), int(points[others[row.argmax()]]))
        return max(best, found, key=lambda pair: pair.length)

    placed = floats.take(points, axis=0)
    placed -= _middle(placed[:: 1 + len(placed) // 2000])
    squares = np.einsum("ij,ij->i", placed, placed)
    most, end = float(squares.max()), int(squares.argmax())
    best = Pair(0, int(points[0]), int(points[0]))
    for _ in range(3):
        start, end = end, int((squares - placed @ (2 * placed[end])).argmax())
        best = wider(best, start, np.array([end]))
    noise = most * (floats.shape[1] + 16) * 2.0**-48  # of all that is computed here, in squares

    def least() -> float:
        """The squared distance that a wider pair exceeds, by the sums below."""
        return float(max(gap(best.length), 0) ** 2 - noise)

    outer = np.flatnonzero((np.sqrt(squares) + most**0.5) ** 2 >= least())
    outer = outer[np.argsort(-squares[outer])]
    lifted = np.column_stack([placed[outer], np.sqrt(2 * (most - squares[outer]))])
    tree = KDTree(lifted, balanced_tree=False, compact_nodes=False)
    done, size = 0, 16
    while done < len(outer) and 4 * squares[outer[done]] >= least():  # the outer end of a pair
        tick()
        ends = outer[done : done + size]
        done, size = done + size, min(2 * size, 16 + 2**14 // floats.shape[1] ** 2)
        opposite = np.column_stack([-placed[ends], np.zeros(len(ends))])
        sums = 2 * (squares[ends] + most)
        near = tree.query(opposite, distance_upper_bound=max(sums[0] - least(), 0) ** 0.5)[0]
        farthest = sums - np.square(near)
        for at in np.argsort(-farthest).tolist():
            if farthest[at] < least():
                break
            partners = tree.query_ball_point(opposite[at], (sums[at] - least() + noise) ** 0.5)
            best = wider(best, int(ends[at]), outer[partners])
    return best


def _middle(sample: NDArray[np.float64]) -> NDArray[np.float64]:
    """The middle of the points' box, or of the sphere that fits them, whichever is more central."""
    middle: NDArray[np.float64] = (sample.min(axis=0) + sample.max(axis=0)) / 2
    if len(sample) < 1000 or sample.shape[1] > 30:
        return middle
    moved = sample - middle
    squares = np.square(moved).sum(axis=1)
    shift = np.linalg.lstsq(np.c_[2 * moved, np.ones(len(moved))], squares)[0][:-1]
    return middle + shift if np.square(moved - shift).sum(axis=1).max() < squares.max() else middle


def extreme_pair(axes: IntMatrix | NDArray[np.float64], manhattan: bool) -> tuple[float, int, int]:
    """The largest Manhattan or Chebyshev distance and its ends, from a row for each coordinate.

    Either norm is the largest of a few projections: on the axes, or on the diagonals.
    """
    diagonals = product([1], *[(1, -1)] * (len(axes) - 1) if manhattan else ())
    lines = (np.array(signs) @ axes for signs in diagonals) if manhattan else iter(axes)
    return max((np.ptp(line), int(line.argmin()), int(line.argmax())) for line in lines)
