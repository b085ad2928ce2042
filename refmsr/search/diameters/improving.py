"""Local search on a partition of the points of a matrix."""

import heapq
from collections.abc import Callable, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from refmsr.lp.highs import Indices
from refmsr.model.matrix import IntMatrix

_RIM = 96
"""Only so many of a cluster's outermost points are tried elsewhere."""

_PATIENCE = 6


class _Joining(NamedTuple):
    growth: int
    first: int
    second: int


class Parts:
    """At most k clusters. Empty ones are spare."""

    def __init__(self, distances: IntMatrix, k: int, cores: Sequence[Indices]) -> None:
        """Every point outside the ``cores`` joins one that it widens least."""
        self._distances = distances
        self.labels = np.full(len(distances), -1)
        for cluster, core in reversed(list(enumerate(cores))):
            self.labels[core] = cluster
        self._reach = np.zeros((k, len(distances)), dtype=distances.dtype)
        """For each cluster, every point's distance to its farthest member."""
        self.sizes = np.zeros(k, dtype=distances.dtype)
        for cluster in range(len(cores)):
            self._measure(cluster)
        if (free := self.labels < 0).any():
            used = np.unique(self.labels[~free])
            growth = self._reach[used][:, free] - self.sizes[used, None]
            self.labels[free] = used[growth.argmin(axis=0)]
            for cluster in np.unique(self.labels[free]).tolist():
                self._measure(cluster)

    @property
    def cost(self) -> int:
        return sum(self.sizes.tolist())

    def members(self) -> list[Indices]:
        """The clusters that are not empty, the widest first."""
        order = np.argsort(-self.sizes, kind="stable")
        return [part for c in order if len(part := np.flatnonzero(self.labels == c))]

    def ends(self) -> list[int]:
        """Two points of each cluster that are farthest apart."""
        found = []
        for part in self.members():
            first = part[self._reach[self.labels[part[0]], part].argmax()]
            found += [int(first), int(part[self._distances[first, part].argmax()])]
        return found

    def improve(self, tick: Callable[[], None]) -> None:
        """Join clusters where that costs nothing, and spend the spare ones where they gain most."""
        while (joining := self._cheapest_joining()) and joining.growth <= 0:
            self._join(joining)
        waiting = [(-np.inf, cluster) for cluster in np.flatnonzero(self.sizes).tolist()]
        while waiting:
            tick()
            _, cluster = heapq.heappop(waiting)
            rate, moves = self._peeling(cluster)
            if moves and (not waiting or rate == np.inf or -rate <= waiting[0][0]):
                for point, other in moves:
                    self.labels[point] = other
                for changed in {cluster, *(other for _, other in moves)}:
                    self._measure(changed)
            if moves:
                heapq.heappush(waiting, (-rate, cluster))

    def exchanged(self, tick: Callable[[], None]) -> "Parts":
        """Give up the clusters that are worth least, for as long as they do better elsewhere."""
        best = self
        for count in (1, 3):
            while True:
                trial = copy(best)
                trial.labels, trial.sizes = best.labels.copy(), best.sizes.copy()
                trial._reach = best._reach.copy()
                for _ in range(count):
                    if joining := trial._cheapest_joining():
                        trial._join(joining)
                trial.improve(tick)
                if trial.cost >= best.cost:
                    break
                best = trial
        return best

    def _measure(self, cluster: int) -> None:
        inside = self.labels == cluster
        self._reach[cluster] = self._distances[inside].max(axis=0, initial=0)
        self.sizes[cluster] = self._reach[cluster, inside].max(initial=0)

    def _cheapest_joining(self) -> _Joining | None:
        order = np.argsort(self.labels, kind="stable")
        used, starts = np.unique(self.labels[order], return_index=True)
        if len(used) < 2:
            return None
        sizes = self.sizes[used]
        joined = np.maximum.reduceat(self._reach[used][:, order], starts, axis=1)
        growth = np.maximum(joined, np.maximum(sizes, sizes[:, None])) - sizes - sizes[:, None]
        np.fill_diagonal(growth, growth.max() + 1)
        first, second = divmod(int(growth.argmin()), len(used))
        return _Joining(growth[first, second], used[first], used[second])

    def _join(self, joining: _Joining) -> None:
        _, first, second = joining
        self.labels[self.labels == second] = first
        np.maximum(self._reach[first], self._reach[second], out=self._reach[first])
        self.sizes[first] = self._reach[first, self.labels == first].max()
        self._reach[second] = self.sizes[second] = 0

    def _peeling(self, cluster: int) -> tuple[float, list[tuple[int, int]]]:
        """Move an end of the widest pair elsewhere, again and again.

        Returns the best share of the cost that some first moves gain for each spare cluster that
        they use, and those moves: each a point and its new cluster.
        """
        part = np.flatnonzero(self.labels == cluster)
        order = np.argsort(-self._reach[cluster, part], kind="stable")
        rim = part[order[:_RIM]]
        floor = self._reach[cluster, part[order[_RIM]]] if len(part) > _RIM else 0
        apart = self._distances[np.ix_(rim, rim)]
        within, reach, sizes = apart.copy(), self._reach[:, rim], self.sizes.copy()
        spare = np.bincount(self.labels, minlength=len(sizes)) == 0
        barred = 4 * sizes[cluster]
        moves: list[tuple[int, int]] = []
        cost, spent, best, kept = self.cost, 0, 0.0, 0
        while sizes[cluster] > floor and len(moves) < kept + _PATIENCE:
            pair = list(divmod(int(within.argmax()), len(rim)))
            growth = np.maximum(reach[:, pair] - sizes[:, None], 0)
            growth[spare] = sizes[cluster] // (8 * len(sizes)) + 1
            growth[cluster] = barred
            # Of the two ends, the one that is far from more points does more by leaving.
            crowding = np.sort(within[pair])[:, -4:].sum(axis=1) // 4
            other, end = divmod(int((growth - crowding).argmin()), 2)
            if other == cluster or growth[other, end] >= sizes[cluster] - floor:
                break
            at = pair[end]
            moves.append((int(rim[at]), other))
            spent += int(spare[other])
            sizes[other], spare[other] = max(sizes[other], reach[other, at]), False
            np.maximum(reach[other], apart[at], out=reach[other])
            within[at] = within[:, at] = 0
            sizes[cluster] = max(floor, within.max())
            if (gain := cost - sum(sizes.tolist())) > 0:
                if not spent:
                    return np.inf, moves
                if (rate := gain / (cost * spent)) > best:
                    best, kept = rate, len(moves)
        return best, moves[:kept]
