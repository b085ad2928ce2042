"""The cheapest clustering of all the points that a search has met."""

from collections.abc import Sequence

import numpy as np

from refmsr.model.matrix import MATRIX_POINTS, Index
from refmsr.model.metric import Metric
from refmsr.model.tariff import WholeTariff
from refmsr.search.counting import CountedRows
from refmsr.search.diameters.charges import EMPTY, Charges
from refmsr.search.diameters.improving import exchanged, improve, recut, shaken
from refmsr.search.diameters.meter import Allowance, Meter
from refmsr.search.diameters.parts import Parts
from refmsr.search.diameters.sample import Sample
from refmsr.search.diameters.sketching import around, cut_to_fit
from refmsr.search.diameters.spreading import spoilers, spread
from refmsr.search.linkage import linkage_parts

_WORK_ON_EXCHANGES, _SHARE_FOR_EXCHANGES = 4_000_000, 12
_WORK_ON_SPREADING, _SHARE_FOR_SPREADING = 30_000_000, 4
_SPREADING_A_POINT = 500
"""The allowances. Spreading has most, since what it does not finish is of no use."""

_PROMISING = 50
"""Exchanges are tried on a clustering that is within one part in so many of the best."""

_FEWEST_SPOILERS, _MOST_SPOILERS, _SPOILERS_IN_ALL = 2, 8, 100
"""From each end of a diameter. The clusters share the last by their numbers of points."""

_LOOSE_FOR_A_SPOILER = 4
"""They share one more for every so many clusters or outliers, since those thin out a rim."""

_LINKAGE_CALLS = 12
"""To NumPy, for each point."""

_NONE = np.zeros(0, dtype=np.intp)


class BestPartition:
    """Holds a valid clustering, if the cap has let it find one, so a search may stop anywhere."""

    def __init__(self, metric: Metric, k: int, tariff: WholeTariff, meter: Meter) -> None:
        self.k, self.tariff, self.meter, rows = k, tariff, meter, metric.rows
        self.rows = CountedRows(metric, meter.spend)
        everything = np.arange(len(rows))
        self.widest = rows.widest(everything)
        self.sample = Sample(self.rows, meter)
        self.charges = Charges(tariff, k, self.widest.length)
        self._on_exchanges = Allowance(meter, _WORK_ON_EXCHANGES, _SHARE_FOR_EXCHANGES)
        spreading = _WORK_ON_SPREADING + _SPREADING_A_POINT * len(rows)
        self._on_spreading = Allowance(meter, spreading, _SHARE_FOR_SPREADING)
        self._seen: set[int] = set()
        """The costs of the clusterings that exchanges were tried on."""
        self.parts: list[tuple[Index, int]] = []
        """Each cluster's points in order, and its diameter. The other points are outliers."""
        self.cost = tariff.impossible(k) or tariff.price(self.widest.length) + 1
        self._keep([everything], [self.widest.length])
        if len(rows) <= tariff.outliers:
            self._keep([], [])

    @property
    def most_clusters(self) -> int:
        """In a clustering that is cheaper than this one."""
        opening = self.tariff.opening_cost
        return max(1, min(self.k, self.cost // opening)) if opening else self.k

    @property
    def loose(self) -> int:
        """So many points can each have a cluster, or be left out, at little cost."""
        return (len(self.parts) if self.tariff.opening_cost else self.k) + self.tariff.outliers

    def seed(self) -> None:
        """Try the gaps that single linkage finds, one cluster that is narrowed, and small cells."""
        if not self.cost:
            return
        sample, tariff, cells = self.sample, self.tariff, self.k
        cap = self.widest.length if tariff.cap is None else tariff.cap
        if cap < self.widest.length and (halves := cut_to_fit(self.rows, self.k, cap)):
            self.consider(halves)
            cells = len(halves)
        sample.start(self.widest, self.most_clusters + tariff.outliers)
        if not sample.whole:
            middle = int(sample.points[sample.distances.sum(axis=1).argmin()])
            self.consider(around(self.rows, middle, self.most_clusters, tariff.outliers))
        if cap < self.widest.length:
            self.offer(list(sample.far_apart(cells)[:, None]))
        if 2 * cap >= self.widest.length:  # or else they would start too far past the cap
            self.offer(self._linked())
            # Under a power, narrowing one cluster is slow, and on large input it seldom wins.
            if tariff.power == 1 or sample.whole:
                self.offer([sample.points])

    def _linked(self) -> list[Index]:
        sample, tick = self.sample, self.meter.control.tick
        calls = _LINKAGE_CALLS * len(sample.points)
        self.meter.scan(4 * sample.distances.size, calls, like=sample.distances)
        parts = linkage_parts(sample.distances, self.most_clusters, "diameters", tick)
        return [sample.points[part] for part in parts]

    def consider(self, parts: Sequence[Index]) -> None:
        """Keep a clustering of all the points, if it is the best."""
        self._keep(parts, [self.rows.widest(part).length for part in parts])

    def offer(self, cores: Sequence[Index], outliers: Index = _NONE) -> list[int]:
        """Complete a clustering of some of the sample's points, and improve it.

        Returns the ends of the diameters that the completion had before it was improved, or what
        joined the sample if the work ran out.
        """
        sample, parts = self.sample, self._on_sample(cores, outliers)
        ends: list[int] = self._ends(parts).tolist()
        improve(parts)
        while (parts := self._exchanged(parts)).cost < self.cost:
            with self._on_spreading.drawn() as until:
                whole, added = self._face_every_point(parts)
                if self.cost <= parts.cost:
                    continue
                if self.meter.work > until or not len(added):
                    return [*ends, *added.tolist()]
                sampled = [part[sample.place[part] >= 0] for part in whole]
                parts = self._on_sample(sampled, sample.points[parts.outliers()])
                improve(parts)
        return ends

    def shake(self, steps: int) -> None:
        """Spend about so much on local search from the best clustering."""
        if self.parts:
            points, parts = self.sample.points, self._best_on_sample()
            before, until = parts.cost, self.meter.work + steps
            parts = shaken(min(parts, recut(parts), key=lambda each: each.cost), until)
            if parts.cost < before:
                self.offer([points[parts.part(c)] for c in parts.used()], points[parts.outliers()])

    def ends(self) -> Index:
        """Of the diameters that the best clustering has on the sample."""
        return self._ends(self._best_on_sample())

    def _ends(self, parts: Parts) -> Index:
        return self.sample.points[[end for c in parts.widest_first() for end in parts.ends(c)]]

    def _best_on_sample(self) -> Parts:
        points = self.sample.points
        cores = [core for part, _ in self.parts if len(core := part[self.sample.place[part] >= 0])]
        return self._on_sample(cores, np.setdiff1d(points, np.concatenate([_NONE, *cores])))

    def _on_sample(self, cores: Sequence[Index], outliers: Index) -> Parts:
        self.sample.clip(self.tariff.reaching(self.cost))
        distances, place = self.sample.distances, self.sample.place
        k = max(len(cores), min(self.most_clusters, len(distances)))
        places = [place[core] for core in cores]
        charges = Charges(self.tariff, self.k, self.sample.longest)
        return Parts(distances, k, charges, self.meter, places, place[outliers])

    def _exchanged(self, parts: Parts) -> Parts:
        """What seems better than the best waits until it has faced every point."""
        if 0 <= _PROMISING * (parts.cost - self.cost) < self.cost and parts.cost not in self._seen:
            self._seen.add(parts.cost)
            with self._on_exchanges.drawn() as until:
                return exchanged(parts, until)
        return parts

    def _face_every_point(self, parts: Parts) -> tuple[list[Index], Index]:
        """Let the sample's clustering compete. Returns its parts, and the spoilers that are new."""
        sample, rows, order = self.sample, self.rows, parts.widest_first()
        members, sizes = [sample.points[parts.part(c)] for c in order], parts.sizes[order].tolist()
        if sample.whole:
            self._keep(members, sizes)
            return members, _NONE
        whole = spread(rows, sample, members) if members else [np.flatnonzero(sample.place < 0)]
        pairs = [rows.widest(part) for part in whole]
        self._keep(whole, [pair.length for pair in pairs])
        further, found = (len(members) + self.tariff.outliers) // _LOOSE_FOR_A_SPOILER, [_NONE]
        for part, pair, size in zip(whole, pairs, sizes or [EMPTY], strict=True):
            if pair.length > size:
                share = len(part) / len(rows)
                count = min(_FEWEST_SPOILERS + share * _SPOILERS_IN_ALL, _MOST_SPOILERS)
                found.append(spoilers(rows, part, pair, int(count + share * further)))
        return whole, sample.add(np.concatenate(found)[: MATRIX_POINTS - len(sample.points)])

    def _keep(self, parts: Sequence[Index], sizes: Sequence[int]) -> None:
        if (cost := sum(map(self.charges.exact, sizes))) < self.cost:
            self.parts, self.cost = list(zip(map(np.sort, parts), sizes, strict=True)), cost
