"""A branch's relaxation in floats, by generating balls and points. Nothing here is trusted.

Of n points and n² balls, few matter. A ball enters the pool when the weights overpay it, and a
point when the fractional solution leaves it short. Most rounds look only at the *working* centres
and the *watched* points. Now and then, and before any conclusion, a pass over the cells adds to
those.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Floats
from refmsr.model.ball import Ball
from refmsr.model.control import Control, Stopped
from refmsr.search.pool import NOISE, REFERENCE_COST, SCALE, WORTH_ADDING, Optimum
from refmsr.search.radii.branch import Relaxed, point_demand
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.coverage import Watch
from refmsr.search.radii.pool import BallPool
from refmsr.search.radii.pricing import overpaid_centers
from refmsr.search.tree import Report

_WORK_OF_A_ROUND = 30_000
_FIRST_POINTS = 700
_NEW_CENTERS = 150
_NEIGHBOURS = 40
_ROUNDS_TO_A_PASS = 2
"""The rounds get so many times the work of a pass over the cells, before the next is due."""


class Relaxation:
    """Solves one branch after another, each from where the last one ended."""

    def __init__(self, cells: Cells, root: Branch, reference: int, control: Control) -> None:
        """It serves the targets that ``pool.resolves``, from ``reference`` down."""
        self._next_pass, self._rows = 0, cells.rows
        self._cells, self._control = cells, control
        first = min(2 * root.k + 2, _FIRST_POINTS)
        self._surrounded: set[int] = set()
        centers = watched = cells.points
        if not cells.few:
            sample = cells.pivots[:: 1 + len(cells.pivots) // 200]
            centers = sample
            watched = np.union1d(sample, cells.far_apart(first))
        self.pool = BallPool(cells, root, reference, centers)
        self.watch = Watch(cells, watched, control.tick)
        self._demand(np.ones(len(watched)), first)

    def solve(self, branch: Branch, target: int, most_demands: int, report: Report) -> Relaxed:
        """Solve until the weights seem to prove ``target``, or the optimum or the time is reached.

        No point is added once the work is spent, or the pool has ``most_demands``. In the second
        case the answer is rough, and a call with 0 for ``most_demands`` finishes it.
        """
        pool = self.pool
        pool.enter(branch, target)
        enough, best, best_weights = pool.enough_for(target), 0.0, np.zeros(0)
        with suppress(Stopped):
            while best <= enough and (found := pool.optimum(self._control)):
                bound = min(target, pool.in_units(best * (1 - 1e-6)) // SCALE)
                spent = report(bound, f"{len(pool.demands):,} points in the LP")
                most_demands = 0 if spent else most_demands
                crowded = len(pool.demands) >= most_demands
                excess, grown, work = pool.price(found)
                self._rows.count(work + _WORK_OF_A_ROUND)
                promising = pool.total(found.weights) - branch.k * excess > enough
                primal = {} if grown else pool.primal(found)
                lacking = None if grown or crowded or promising else self._lacking(primal)
                if not self._cells.few:
                    last = lacking is None and not (crowded and most_demands)
                    due = not grown and (last or self._rows.work >= self._next_pass)
                    known = len(pool.centers)
                    excess = (
                        self._excess(branch, target, found, excess) if promising or due else np.inf
                    )
                    grown |= len(pool.centers) > known
                if (estimate := pool.total(found.weights) - branch.k * excess) > best:
                    best, best_weights = estimate, found.weights
                if lacking is not None:
                    self._demand(lacking, 8 + len(pool.demands) // 8)
                elif not grown and best <= enough:
                    rough = crowded and most_demands > 0
                    return Relaxed(self._by_demand(found.weights), primal, crowded, rough)
        return Relaxed(self._by_demand(best_weights))

    def admit_around(self, balls: Sequence[Ball]) -> None:
        """Add the centres of good balls and their neighbours, which spares some passes."""
        for center, radius in balls:
            if radius and center not in self._surrounded and not self._cells.few:
                self._surrounded.add(center)
                self.pool.add_centers(self._cells.nearest(center, _NEIGHBOURS))

    def admit_tight(self, branch: Branch, target: int, weights: Mapping[Split, int]) -> bool:
        """Add centres that may keep exact weights from proving ``target``, if there are any."""
        share = REFERENCE_COST / SCALE
        floats = {split: y / self.pool.reference * share for split, y in weights.items() if y}
        total = sum(floats.values()) - branch.tariff.outliers * max(floats.values(), default=0)
        allowed = max(0, total - self.pool.enough_for(target)) / branch.k
        known = len(self.pool.centers)
        if not self._cells.few:
            self._widen(branch, target, floats, allowed - WORTH_ADDING)
        return len(self.pool.centers) > known

    def _lacking(self, primal: Mapping[Ball, float]) -> Floats | None:
        """What each watched point lacks, if any point is short."""
        lacking = self.watch.lacking(primal)
        if not self._cells.few and np.count_nonzero(lacking) < 8 + len(self.pool.demands) // 4:
            self.watch.widen(primal)
            lacking = self.watch.lacking(primal)
        return lacking if lacking.any() else None

    def _demand(self, lacking: Floats, count: int) -> None:
        points = self.watch.chosen(lacking, count)
        if not self._cells.few:
            self.pool.add_centers(points)
        self.pool.add_demands([point_demand(point) for point in points.tolist()])
        self.pool.add_alone(points)

    def _excess(self, branch: Branch, target: int, found: Optimum, so_far: float) -> float:
        """The most that any ball gains, where those of the working centres gain ``so_far``."""
        support = np.flatnonzero(found.weights > NOISE).tolist()
        weights = {self.pool.demands[at]: float(found.weights[at]) for at in support}
        threshold = max(so_far, found.multiplier + WORTH_ADDING)
        return max(so_far, self._widen(branch, target, weights, threshold)) if weights else so_far

    def _widen(
        self, branch: Branch, target: int, weights: Mapping[Split, float], threshold: float
    ) -> float:
        """Add centres that gain over ``threshold``. The most that one does, if all were seen."""
        pool, start, most, chosen = self.pool, self._rows.work, 0.0, list[int]()
        for centers, gains, work in overpaid_centers(
            self._cells, branch, pool.tariff.cutoff(target), weights, threshold, pool.cost_of
        ):
            self._control.tick()
            self._rows.count(work)
            if len(centers):
                ranked = centers[np.argsort(-gains, kind="stable")]
                chosen += ranked[~np.isin(ranked, pool.centers)][:3].tolist()
                most = max(most, gains.max())
            if len(chosen) > _NEW_CENTERS:
                most = np.inf
                break
        self._next_pass = self._rows.work + _ROUNDS_TO_A_PASS * (self._rows.work - start)
        pool.add_centers(np.array(chosen, dtype=np.intp))
        return most

    def _by_demand(self, weights: Floats) -> dict[Split, int]:
        support = np.flatnonzero(weights > NOISE).tolist()
        return {self.pool.demands[at]: self.pool.in_units(weights[at]) for at in support}
