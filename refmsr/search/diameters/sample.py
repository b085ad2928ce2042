"""The points among which the search works: all of a small input, and the telling ones of a large.

A bound for some of the points is a bound for all. So only a partition has to face every point, and
those that spoil it join the sample.
"""

from collections.abc import Callable

import numpy as np

from refmsr.certificate.diameters.bound import MAX_NAMED
from refmsr.lp.highs import Indices
from refmsr.model.matrix import IntMatrix
from refmsr.model.rows import MatrixRows, Pair, Points, Rows

_WHOLE = 1200
"""Up to so many points, the sample is the input."""

_TYPICAL = 200


class Sample(Rows):
    """Points keep their numbers in ``block``. ``distances`` goes by their places in ``points``."""

    def __init__(self, rows: Rows) -> None:
        self.points: Indices = np.zeros(0, dtype=np.intp)
        self.distances: IntMatrix = np.zeros((0, 0), dtype=np.int64)
        self.place: Indices = np.full(len(rows), -1)
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def whole(self) -> bool:
        return len(self.points) == len(self._rows)

    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        chosen = self.place if columns is None else self.place[np.asarray(columns, dtype=np.intp)]
        return self.distances[self.place[np.asarray(rows, dtype=np.intp)]].take(chosen, axis=1)

    @property
    def ceiling(self) -> int:
        return self._rows.ceiling

    def start(self, widest: Pair, k: int, tick: Callable[[], None]) -> None:
        """Of a large input take some points that are far apart, and some that are typical."""
        n = len(self._rows)
        if n <= _WHOLE:
            self.add(np.arange(n), tick)
            return
        count = min(2 * k + 16, MAX_NAMED)
        outer = far_apart(self._rows, widest.first, count, tick)
        self.add([*outer, widest.second, *range(0, n, n // _TYPICAL)], tick)

    def far_apart(self, count: int) -> Indices:
        first = int(self.distances[0].argmax())
        return self.points[far_apart(MatrixRows(self.distances), first, count)]

    def add(self, points: Points, tick: Callable[[], None]) -> bool:
        """False if none of the points is new."""
        new = np.unique(np.asarray(points, dtype=np.intp))
        if not len(new := new[self.place[new] < 0]):
            return False
        old, every = len(self.points), np.concatenate([self.points, new])
        blocks = []
        for start in range(0, len(new), 32):
            tick()
            blocks.append(self._rows.block(new[start : start + 32], every))
        below = np.concatenate(blocks)
        self.distances = np.concatenate([np.hstack([self.distances, below[:, :old].T]), below])
        self.points, self.place[new] = every, np.arange(old, len(every))
        return True


def far_apart(
    rows: Rows, first: int, count: int, tick: Callable[[], None] = lambda: None
) -> list[int]:
    """Each next point is the farthest from those before it."""
    chosen, gap = [first], rows.row(first)
    for _ in range(min(count, len(rows)) - 1):
        tick()
        gap[chosen[-1]] = -1
        chosen.append(int(gap.argmax()))
        gap = np.minimum(gap, rows.row(chosen[-1]))
    return chosen
