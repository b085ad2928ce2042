"""Points along a line, under a power of 1. There all sizes of ball are about as good.

So every point needs its own weight, more than an LP can find. But let h be the distance from one
end. A ball of radius r spans at most 2r in h, and k balls span all of h but k − 1 gaps.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Floats
from refmsr.model.matrix import Index
from refmsr.search.pool import REFERENCE_COST, SCALE, Costs
from refmsr.search.radii.branch import point_demand
from refmsr.search.radii.cells import Cells

_CUTS_A_CLUSTER = 6
"""A cut may miss the widest gaps, to put a point near the middle of its cluster."""

_MOST_CHOICES = 100_000_000
"""Of a cluster's number, start and end together. Past that, a cluster spans only a few cuts."""

_CHOICES_A_STEP = 30


class Chain:
    def __init__(self, cells: Cells, root: Branch) -> None:
        self._cells, self._k, self._tariff = cells, root.k, root.tariff
        row = cells.rows.block(cells.far_apart(1), cells.points)[0]
        order = np.argsort(row, kind="stable")
        self._points, self._heights = cells.points[order], row[order]
        gaps, tariff = np.diff(self._heights), root.tariff
        self._widest = np.argsort(-gaps, kind="stable")
        cut = self._widest[root.k + tariff.outliers - 1 :][:1]
        self._gap = max(int(gaps[cut].sum()), 2 * tariff.opening_cost // tariff.factor)
        """One that is wider is worth a cluster."""
        self._gaps = [self._gap, *(min(gap, self._gap) for gap in gaps.tolist()), self._gap]

    @property
    def bound(self) -> int:
        """About what ``weights`` prove on a metric."""
        tariff, length = self._tariff, sum(self._gaps[1:]) - self._tariff.outliers * self._gap
        excess = max(0, tariff.factor * self._gap // 2 - tariff.opening_cost)
        return tariff.factor * length // 2 - self._k * excess

    def weights(self) -> dict[Split, int]:
        """Each point has a quarter of the gap on either side."""
        quarter, gaps = self._tariff.factor * SCALE // 4, self._gaps
        points = enumerate(self._points.tolist())
        return {point_demand(point): quarter * (gaps[at] + gaps[at + 1]) for at, point in points}

    def parts(self, costs: Costs) -> list[Index]:
        """The cheapest runs between wide gaps, as if h were a coordinate."""
        cuts = np.r_[0, 1 + np.sort(self._widest[: _CUTS_A_CLUSTER * self._k]), len(self._points)]
        rounds = min(self._k, len(cuts))
        span = min(len(cuts), max(2 * _CUTS_A_CLUSTER, _MOST_CHOICES // (rounds * len(cuts))))
        starts = np.maximum(np.arange(len(cuts))[:, None] - np.arange(span, -1, -1), 0)
        runs = self._costs(cuts[starts], cuts[:, None], costs)
        least, before = np.r_[0, np.full(len(cuts) - 1, np.inf)], []
        for _ in range(rounds):
            self._cells.tick()
            totals = sliding_window_view(np.pad(least, (span, 0), "edge"), span + 1) + runs
            before.append(totals.argmin(axis=1).astype(np.min_scalar_type(span)))
            least = totals[np.arange(len(cuts)), before[-1]]
        self._cells.rows.count(rounds * runs.size // _CHOICES_A_STEP)
        ends = [len(cuts) - 1]
        for choice in reversed(before):
            ends.append(int(starts[ends[-1], choice[ends[-1]]]))
        return np.split(self._points, cuts[np.unique(ends)[1:-1]])

    def _costs(self, starts: Index, stops: Index, costs: Costs) -> Floats:
        """Of the runs between these places, around the point nearest to each middle; 0 if empty."""
        heights = self._heights
        low, high = heights[np.minimum(starts, len(heights) - 1)], heights[stops - 1]
        above = np.minimum(heights.searchsorted((low + high + 1) // 2), len(heights) - 1)
        radii = np.minimum(heights[above] - low, high - heights[np.maximum(above - 1, 0)])
        radii = np.where(low < high, radii, 0)
        allowed = radii < self._tariff.cutoff(costs.reference)
        prices = np.where(allowed, costs.cost_of(radii), 2 * REFERENCE_COST)
        return np.where(starts < stops, prices, 0)
