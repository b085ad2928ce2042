"""The shortest-path distances of input that is no metric, a row when it is asked for.

The whole closure takes n³ steps. The paper's steps read only the rows of X′ and of a few centres.
"""

import numpy as np
from sympy import Rational

from refmsr.model.clustering import total_cost
from refmsr.model.matrix import IntMatrix
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster
from refmsr.model.rows import Index, Pair, Points, Rows, Tick
from refmsr.model.triangle import closure
from refmsr.paper.running.attempt import Attempt, clusters_of

_ROWS_AT_ONCE = 64
"""So many searches in step share the interpreter's work, and still fit the cache."""

_FIRST_ROWS = 8
"""The widest pair is mostly in so many rows."""

_MOST_SEARCHED = 1 / 3
"""Past this share of the rows, it is quicker to close the whole matrix."""


class ClosureRows(Rows):
    def __init__(self, distances: IntMatrix, tick: Tick) -> None:
        self._given, self._tick = distances, tick
        self._closed = np.empty_like(distances)
        self._known = np.zeros(len(distances), dtype=bool)

    def __len__(self) -> int:
        return len(self._given)

    @property
    def ceiling(self) -> int:
        return int(self._given.max())

    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        lines = np.asarray(rows, dtype=np.intp)
        others = np.arange(len(self)) if columns is None else np.asarray(columns, dtype=np.intp)
        if len(lines) == len(others) == 1 and lines == others:
            return self._given[lines[:, None], others]
        if self._known[others].all():
            return self._closed[others[:, None], lines].T
        self._close(lines)
        return self._closed[lines].take(others, axis=1)

    def matrix(self) -> IntMatrix:
        self._close(np.arange(len(self)))
        return self._closed

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        """No path is longer than the given distance, which rules out most rows."""
        listed = np.asarray(points, dtype=np.intp)
        at_most = self._given[listed].take(listed, axis=1).max(axis=1)
        order, count = np.argsort(-at_most, kind="stable"), _FIRST_ROWS
        while True:
            block = self.block(listed[order[:count]], listed)
            i, j = divmod(int(block.argmax()), len(listed))
            if count >= len(listed) or block[i, j] >= at_most[order[count]]:
                return Pair(int(block[i, j]), int(listed[order[i]]), int(listed[j]))
            count *= 2

    def first_copies(self) -> list[int]:
        """For each point, the first that a path of length 0 joins to it."""
        first, zero = np.arange(len(self)), self._given == 0
        for point in np.flatnonzero(zero.sum(axis=1) > 1).tolist():
            joined = first[zero[point]]
            first[np.isin(first, joined)] = joined.min()
        found: list[int] = first.tolist()
        return found

    def _close(self, points: Index) -> None:
        if not len(missing := np.unique(points[~self._known[points]])):
            return
        share = (self._known.sum() + len(missing)) / len(self)
        if self._given.dtype == object or share > _MOST_SEARCHED:
            self._closed, self._known[:] = closure(self._given, self._tick), True
            return
        narrow = self._given.astype(np.min_scalar_type(2 * self.ceiling))
        for start in range(0, len(missing), _ROWS_AT_ONCE):
            sources = missing[start : start + _ROWS_AT_ONCE]
            self._closed[sources] = _dijkstra(narrow, sources, self._tick)
            self._known[sources] = True


def clusters_from_closure(attempt: Attempt, metric: Metric) -> tuple[Cluster, ...]:
    """Its clusters; but points that only the closure joins stay apart if k allows one each."""
    clusters, zero = clusters_of(attempt, metric), Rational(0)
    if attempt.instance.k < len(metric) or total_cost(clusters) == 0:
        return clusters
    if attempt.instance.objective == "radii":
        return tuple(Cluster((j,), j, radius=zero) for j in range(len(metric)))
    return tuple(Cluster((j,), diameter=zero) for j in range(len(metric)))


def _dijkstra(lengths: IntMatrix, sources: Index, tick: Tick) -> IntMatrix:
    """From all the sources in step. The type of ``lengths`` is unsigned, and holds a sum of two."""
    found, lines = lengths[sources], np.arange(len(sources))
    settled = np.zeros_like(found)  # all ones at a settled point, so that it is not the nearest
    ones = np.iinfo(found.dtype).max
    for _ in range(len(lengths)):
        tick()
        nearest = (found | settled).argmin(axis=1)
        settled[lines, nearest] = ones
        detours = lengths[nearest]
        detours += found[lines, nearest, None]
        np.minimum(found, detours, out=found)
    return found
