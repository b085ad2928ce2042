"""The points among which the search works: all of a small input, and the telling ones of a large.

A bound for some of the points is a bound for all. So only a clustering has to face every point, and
those that spoil it join the sample.
"""

import numpy as np

from refmsr.model.matrix import INT64_LIMIT, Index, IntMatrix
from refmsr.model.rows import Pair, Points, Rows
from refmsr.search.diameters.meter import Meter
from refmsr.search.farthest import far_apart

_WHOLE = 1200
"""Up to so many points, the sample is the input."""

_TYPICAL = 200
_FURTHER = 16
"""Of a large input it takes so many at even steps, and so many far apart beyond two a cluster."""

_ROWS_AT_ONCE = 32
"""Between two looks at the clock."""


class Sample(Rows):
    """Points keep their numbers in ``block``. ``distances`` goes by their places in ``points``."""

    def __init__(self, rows: Rows, meter: Meter) -> None:
        exact = np.int64 if rows.ceiling < INT64_LIMIT else object
        self.points: Index = np.zeros(0, dtype=np.intp)
        self.distances: IntMatrix = np.zeros((0, 0), dtype=exact)
        self.place: Index = np.full(len(rows), -1)
        self._rows, self._meter, self.longest = rows, meter, rows.ceiling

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

    def start(self, widest: Pair, clusters: int) -> None:
        n = len(self._rows)
        if n <= _WHOLE:
            self.add(np.arange(n))
            return
        outer = far_apart(self._rows, widest.first, min(2 * clusters + _FURTHER, _WHOLE))
        self.add([*outer, widest.second, *range(0, n, n // _TYPICAL)])

    def far_apart(self, count: int) -> Index:
        first = int(self.points[self.distances[0].argmax()])
        return np.array(far_apart(self, first, count, among=self.points))

    def clip(self, length: int) -> None:
        """No longer distance matters from now on. On mixed scales the rest may fit in 64 bits."""
        if length < INT64_LIMIT <= self.longest:
            self.distances = np.minimum(self.distances, length).astype(np.int64)
            self.longest = length

    def add(self, points: Points) -> Index:
        """Returns those that are new."""
        new = np.unique(np.asarray(points, dtype=np.intp))
        if len(new := new[self.place[new] < 0]):
            old, every = len(self.points), np.concatenate([self.points, new])
            self._meter.scan(3 * len(every) ** 2, calls=10, like=self.distances)
            grown = np.empty((len(every), len(every)), dtype=self.distances.dtype)
            grown[:old, :old] = self.distances
            for at in range(old, len(every), _ROWS_AT_ONCE):
                some = slice(at, at + _ROWS_AT_ONCE)
                block = self._rows.block(every[some], every)
                grown[some] = np.minimum(block.astype(np.result_type(block, grown)), self.longest)
            grown[:old, old:] = grown[old:, :old].T
            self.distances, self.points, self.place[new] = grown, every, np.arange(old, len(every))
        return new
