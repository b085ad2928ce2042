"""Local search on a partition of the points of a matrix."""

from collections.abc import Callable, Sequence

import numpy as np

from refmsr.lp.highs import Indices
from refmsr.model.matrix import IntMatrix

_RIM = 96
_PATIENCE = 6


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
        while True:
            before = self.cost
            self._merge()
            for cluster in np.argsort(-self.sizes, kind="stable").tolist():
                while self.sizes[cluster] and self._peel(cluster):
                    tick()
            if self.cost == before:
                return

    def _measure(self, cluster: int) -> None:
        inside = self.labels == cluster
        self._reach[cluster] = self._distances[inside].max(axis=0, initial=0)
        self.sizes[cluster] = self._reach[cluster, inside].max(initial=0)

    def _merge(self) -> None:
        """Join two clusters wherever that costs nothing, which leaves one spare."""
        for cluster in np.unique(self.labels).tolist():
            inside = self.labels == cluster
            joined = np.maximum(self._reach[:, inside].max(axis=1), self.sizes)
            growth = np.maximum(joined, self.sizes[cluster]) - self.sizes - self.sizes[cluster]
            others = np.flatnonzero(np.bincount(self.labels[~inside], minlength=1))
            if len(others) and growth[other := others[growth[others].argmin()]] <= 0:
                self.labels[inside] = other
                self._measure(cluster)
                self._measure(other)

    def _peel(self, cluster: int) -> bool:
        """Move an end of the widest pair elsewhere, again and again; keep the moves that pay."""
        part = np.flatnonzero(self.labels == cluster)
        order = np.argsort(-self._reach[cluster, part], kind="stable")
        rim = part[order[:_RIM]]
        floor = self._reach[cluster, part[order[_RIM]]] if len(part) > _RIM else 0
        apart = self._distances[np.ix_(rim, rim)]
        within, reach, sizes = apart.copy(), self._reach[:, rim], self.sizes.copy()
        spare = np.bincount(self.labels, minlength=len(sizes)) == 0
        barred = 4 * sizes[cluster]
        moves: list[tuple[int, int]] = []
        least, kept = self.cost, 0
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
            sizes[other], spare[other] = max(sizes[other], reach[other, at]), False
            np.maximum(reach[other], apart[at], out=reach[other])
            within[at] = within[:, at] = 0
            sizes[cluster] = max(floor, within.max())
            if (cost := sum(sizes.tolist())) < least:
                least, kept = cost, len(moves)
        for point, other in moves[:kept]:
            self.labels[point] = other
        for changed in {cluster, *(other for _, other in moves[:kept])} if kept else ():
            self._measure(changed)
        return kept > 0
