"""A clustering of the points of a matrix, with what it takes to price a move."""

from collections.abc import Iterable, Sequence
from copy import copy

import numpy as np

from refmsr.lp.highs import Floats
from refmsr.model.matrix import Index, IntMatrix
from refmsr.search.diameters.charges import EMPTY, Charges
from refmsr.search.diameters.meter import Meter


class Parts:
    """At most k clusters, of which the empty ones are *spare*. An outlier has the label k."""

    def __init__(
        self,
        distances: IntMatrix,
        k: int,
        charges: Charges,
        meter: Meter,
        cores: Sequence[Index],
        outliers: Index,
    ) -> None:
        """The ``cores`` and the ``outliers`` are disjoint. All other points are placed."""
        self.distances, self.k, self.charges, self.meter = distances, k, charges, meter
        self.labels = np.full(len(distances), k)
        self.reach = np.zeros((k, len(distances)), dtype=distances.dtype)
        """For each cluster, every point's distance to its farthest member."""
        self.sizes = np.full(k, EMPTY, dtype=distances.dtype)
        for cluster, core in enumerate(cores):
            self.move(core, cluster)
        self.place(np.setdiff1d(self.outliers(), outliers))

    @property
    def cost(self) -> int:
        return sum(map(self.charges.exact, self.sizes.tolist()))

    @property
    def room(self) -> int:
        """For further outliers."""
        return self.charges.tariff.outliers - len(self.outliers())

    def scan(self, cells: int, calls: int) -> None:
        self.meter.scan(cells, calls, like=self.distances)

    def outliers(self) -> Index:
        return self.part(self.k)

    def part(self, cluster: int) -> Index:
        return np.flatnonzero(self.labels == cluster)

    def used(self) -> Index:
        return np.flatnonzero(self.sizes != EMPTY)

    def widest_first(self) -> list[int]:
        """The clusters that are not empty."""
        order: list[int] = np.argsort(-self.sizes, kind="stable")[: len(self.used())].tolist()
        return order

    def ends(self, cluster: int) -> tuple[int, int]:
        """Two of its points that are farthest apart."""
        part = self.part(cluster)
        first = int(part[self.reach[cluster, part].argmax()])
        return first, int(part[self.distances[first, part].argmax()])

    def copy(self) -> "Parts":
        self.scan(self.reach.size, calls=3)
        twin = copy(self)
        twin.labels, twin.reach, twin.sizes = map(np.copy, (self.labels, self.reach, self.sizes))
        return twin

    def growth(self, points: Index) -> Floats:
        """For each cluster in use, about what each of the points would add to its price."""
        used = self.used()
        self.scan(10 * len(used) * len(points), calls=20)
        sizes = self.sizes[used, None]
        grown = np.maximum(self.reach[used[:, None], points], sizes)
        return self.charges.rough(grown) - self.charges.rough(sizes)

    def place(self, points: Index) -> None:
        """Let each of some outliers join the cluster to which it alone adds least."""
        if len(points) and len(used := self.used()):
            self.relabel(points, used[self.growth(points).argmin(axis=0)])
        elif len(points):
            self.move(points, 0)

    def move(self, points: Index, cluster: int) -> None:
        self.relabel(points, np.full(len(points), cluster))

    def relabel(self, points: Index, labels: Index) -> None:
        losing = set(self.labels[points].tolist())
        self.labels[points] = labels
        for cluster in self._real(losing):
            self.reach[cluster] = 0
            self._take_in(cluster, self.part(cluster))
        for cluster in self._real(set(labels.tolist()) - losing):
            self._take_in(cluster, points[labels == cluster])

    def _real(self, labels: Iterable[int]) -> list[int]:
        return [label for label in labels if label != self.k]

    def _take_in(self, cluster: int, points: Index) -> None:
        self.scan((len(points) + 2) * len(self.labels), calls=8)
        reach = self.reach[cluster]
        np.maximum(reach, self.distances[points].max(axis=0, initial=0), out=reach)
        self.sizes[cluster] = reach[self.labels == cluster].max(initial=EMPTY)
