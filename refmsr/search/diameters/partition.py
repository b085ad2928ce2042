"""The exact search for the sum of diameters: branch and bound on the cluster of one point.

A cluster's diameter only grows as points join, so the diameters so far bound every completion.
Points that can afford only one cluster join it at once. The search branches only on a point that
must raise some diameter or that clashes with another, so the many points that fit anywhere cost
nothing. No triangle inequality is used.
"""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

import numpy as np

from refmsr.lp.highs import Indices
from refmsr.model.matrix import IntMatrix, diameter

_WORK_OF_A_STEP = 10_000
"""Work is counted in matrix entries read; the fixed cost of a step is worth about so many."""


class _Partial(NamedTuple):
    """Some points in clusters. States share their unchanged rows, so a deep stack stays O(n²)."""

    labels: Indices
    """Each point's cluster, or -1."""
    sizes: tuple[int, ...] = ()
    reach: tuple[IntMatrix, ...] = ()
    """For each cluster, every point's distance to its farthest member."""


class BestPartition:
    """Holds a valid partition at all times, so the search may be stopped anywhere."""

    def __init__(self, distances: IntMatrix, k: int) -> None:
        self._distances, self._k, self._work = distances, k, 0
        self.parts: list[Collection[int]] = [range(len(distances))]
        self.cost = int(distances.max())

    def offer(self, parts: Iterable[Collection[int]]) -> None:
        """Keep a partition into at most k parts, if it is the best."""
        parts = list(parts)
        if (cost := sum(diameter(self._distances, part) for part in parts)) < self.cost:
            self.parts, self.cost = parts, cost

    def search(self, floor: int, tick: Callable[[], None], most_work: int | None = None) -> bool:
        """Improve the partition; True if it is then optimal. None costs less than ``floor``."""
        outermost = int(self._distances.max(axis=1).argmax())
        waiting = [(_Partial(np.full(len(self._distances), -1)), outermost, 0)]
        self._work = 0
        while waiting and self.cost > floor:
            if most_work is not None and self._work > most_work:
                return False
            tick()
            state, point, cluster = waiting.pop()
            waiting += reversed(self._choices(self._join(state, np.array([point]), cluster)))
        return True

    def _join(self, state: _Partial, points: Indices, cluster: int) -> _Partial:
        """The state with ``points`` in the cluster, which may be the next new one."""
        self._work += len(points) * len(self._distances)
        reach, size = self._distances[points].max(axis=0), 0
        if cluster < len(state.sizes):
            reach, size = np.maximum(reach, state.reach[cluster]), state.sizes[cluster]
        labels = state.labels.copy()
        labels[points] = cluster
        return _Partial(
            labels,
            (
                *state.sizes[:cluster],
                max(size, int(reach[points].max())),
                *state.sizes[cluster + 1 :],
            ),
            (*state.reach[:cluster], reach, *state.reach[cluster + 1 :]),
        )

    def _choices(self, state: _Partial) -> list[tuple[_Partial, int, int]]:
        """Make the forced moves; then the clusters to try for one point, the cheapest first."""
        while (slack := self.cost - sum(state.sizes)) > 0:
            free = np.flatnonzero(state.labels < 0)
            sizes = np.array(state.sizes, dtype=self._distances.dtype)
            growth = np.maximum(np.array(state.reach)[:, free] - sizes[:, None], 0)
            self._work += _WORK_OF_A_STEP + len(sizes) * len(self._distances)
            affordable, spare = growth < slack, len(sizes) < self._k
            options = affordable.sum(axis=0)
            if not spare and not options.all():
                break
            if not spare and (forced := options == 1).any():
                for cluster in np.flatnonzero(affordable[:, forced].any(axis=1)).tolist():
                    state = self._join(state, free[forced & affordable[cluster]], cluster)
                continue
            least = growth.min(axis=0)
            at = int(least.argmax()) if least.any() else self._clash(state, free, growth)
            if at is None:
                break
            clusters = sorted(
                np.flatnonzero(affordable[:, at]).tolist(), key=lambda c: growth[c, at]
            )
            return [(state, int(free[at]), c) for c in [len(sizes)] * spare + clusters]
        return []

    def _clash(self, state: _Partial, free: Indices, growth: IntMatrix) -> int | None:
        """Put each free point in the widest cluster that it fits: which of them then does worst?

        If no diameter grows, that is the best completion, and it is kept.
        """
        widest_first = np.array(sorted(range(len(growth)), key=lambda c: -state.sizes[c]))
        chosen = widest_first[growth[widest_first].argmin(axis=0)]
        worst, culprit = 0, None
        for cluster in np.unique(chosen).tolist():
            places = np.flatnonzero(chosen == cluster)
            reach = self._distances[np.ix_(free[places], free[places])].max(axis=1)
            self._work += len(places) ** 2
            if (excess := int(reach.max()) - state.sizes[cluster]) > worst:
                worst, culprit = excess, int(places[reach.argmax()])
        if culprit is None:
            labels = state.labels.copy()
            labels[free] = chosen
            self.parts = [np.flatnonzero(labels == c).tolist() for c in range(len(state.sizes))]
            self.cost = sum(state.sizes)
        return culprit
