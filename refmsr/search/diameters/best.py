"""The cheapest partition of all the points that a search has met."""

from collections.abc import Sequence

import numpy as np

from refmsr.lp.highs import Indices
from refmsr.model.control import Control
from refmsr.model.rows import Rows
from refmsr.search.diameters.improving import Parts
from refmsr.search.diameters.sample import Sample
from refmsr.search.diameters.spreading import spoilers, spread
from refmsr.search.linkage import linkage_parts


class BestPartition:
    """Holds a valid partition at all times, so a search may be stopped anywhere."""

    def __init__(self, rows: Rows, k: int, control: Control) -> None:
        self._rows, self._k, self._tick = rows, k, control.tick
        everything = np.arange(len(rows))
        self._widest = rows.widest(everything)
        self.sample, self.cost = Sample(rows), self._widest.length
        self._seen: set[int] = set()
        """The costs of the partitions that exchanges were tried on."""
        self.work = 0
        """Of the whole search, which adds its own."""
        self.parts: list[tuple[Indices, int]] = [(everything, self.cost)]
        """Each cluster's points in order, and its diameter."""

    def seed(self) -> None:
        """Try the gaps that single linkage finds, and one cluster with outliers."""
        sample = self.sample
        if self.cost:
            sample.start(self._widest, self._k, self._tick)
            parts = linkage_parts(sample.distances, self._k, "diameters", self._tick)
            self.offer([sample.points[part] for part in parts])
            if len(parts) > 1:
                self.offer([sample.points])

    def consider(self, parts: Sequence[Indices]) -> None:
        """Keep a partition of all the points, if it is the best."""
        self._keep(parts, [self._rows.widest(part).length for part in parts])

    def offer(self, cores: Sequence[Indices]) -> list[int]:
        """Complete at most k disjoint sets of the sample's points to a partition, and improve it.

        Returns the ends of the diameters that the completion had, before it was improved.
        """
        sample = self.sample
        parts = Parts(sample.distances, self._k, [sample.place[core] for core in cores])
        ends: list[int] = sample.points[parts.ends()].tolist()
        while True:
            self.work += len(sample.points) ** 2 // 8 + 8000 * len(cores)
            parts.improve(self._tick)
            if 50 * parts.cost < 51 * self.cost and parts.cost not in self._seen:
                self._seen.add(parts.cost)
                parts = parts.exchanged(self._tick)
            if parts.cost >= self.cost:
                return ends
            members = [sample.points[part] for part in parts.members()]
            sizes = sorted(parts.sizes.tolist(), reverse=True)[: len(members)]
            if sample.whole:
                self._keep(members, sizes)
                return ends
            self.work += len(self._rows) * (len(members) + 20)
            whole = spread(self._rows, sample, members, self._tick)
            pairs = [self._rows.widest(part, self._tick) for part in whole]
            self._keep(whole, [pair.length for pair in pairs])
            for part, pair, size in zip(whole, pairs, sizes, strict=True):
                if pair.length > size:
                    sample.add(spoilers(self._rows, part, pair), self._tick)
            if self.cost <= parts.cost:
                return ends
            places = [sample.place[part] for part in whole]
            parts = Parts(sample.distances, self._k, [at[at >= 0] for at in places])

    def _keep(self, parts: Sequence[Indices], sizes: Sequence[int]) -> None:
        if sum(sizes) < self.cost:
            self.parts, self.cost = list(zip(map(np.sort, parts), sizes, strict=True)), sum(sizes)
