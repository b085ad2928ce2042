"""A branch's relaxation in floats, by generating balls and points. Nothing here is trusted.

Of n points and n² balls, few matter. A ball enters the pool when the weights overpay it, and a
point when the fractional solution leaves it short. Most rounds look only at the *working* centres
and the *watched* points. Now and then, and before any conclusion, a pass over the cells adds to
those.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.lp.highs import Floats, Indices
from refmsr.model.ball import Ball
from refmsr.model.control import Control
from refmsr.search.pool import NOISE, REFERENCE_COST, SCALE, WORTH_ADDING, Optimum
from refmsr.search.radii.branch import Basis, Relaxed, point_demand
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.coverage import SHORT, missing, short_points
from refmsr.search.radii.pool import BallPool
from refmsr.search.radii.pricing import overpaid_centers
from refmsr.search.tree import Report

_WORK_OF_A_ROUND = 30_000
_NEW_CENTERS = 100
_NEW_WATCHED = 1500


class Relaxation:
    """Solves one branch after another, each from where the last one ended.

    It tells apart only targets that ``pool.resolves``.
    """

    def __init__(self, cells: Cells, k: int, balls: Sequence[Ball], control: Control) -> None:
        """``balls`` are the best cover so far."""
        self.work = 0
        """Entries of the tables of demands and centres that were priced."""
        self._cells, self._control = cells, control
        self._next_pass = 0
        centers = self._watched = cells.points
        if not cells.few:
            self._watched = cells.pivots[:: 1 + len(cells.pivots) // 200]
            centers = np.union1d(self._watched, [ball.center for ball in balls])
            self._watched = np.union1d(self._watched, cells.far_apart(2 * k + 2))
        target = sum(ball.radius for ball in balls)
        self.pool = BallPool(Branch(cells.rows, k), target, centers)
        self._gap: Floats = np.full(len(self._watched), 4 * REFERENCE_COST)
        """How far each watched point is from the nearest demand; negative if it is one."""
        self._add_points(np.ones(len(self._watched)), 2 * k + 2)

    def solve(
        self, branch: Branch, target: int, most_points: int, report: Report | None
    ) -> Relaxed:
        """Solve until the weights seem to prove ``target``, or the optimum or the time is reached.

        It adds about ``most_points`` demands at most. ``report`` hears an estimate of the bound.
        """
        pool, few = self.pool, self._cells.few
        pool.enter(branch, target)
        enough, most_demands = pool.enough_for(target), len(pool.demands) + most_points
        best, best_weights = 0.0, np.zeros(0)
        while found := pool.optimum(self._control):
            self.work += len(pool.demands) * len(pool.centers) + _WORK_OF_A_ROUND
            excess, grown = pool.price(found)
            estimate = found.weights.sum() - branch.k * excess
            primal = {} if grown else pool.primal(found)
            crowded = len(pool.demands) >= most_demands
            lacking = None if grown or crowded else self._lacking(primal)
            settled = not grown and lacking is None
            if not few and (estimate > enough or settled or (not grown and self._pass_is_due())):
                beyond, widened = self._widen_centers(branch, target, found, excess)
                estimate = found.weights.sum() - branch.k * beyond
                grown |= widened
            elif not few:
                estimate = 0
            if estimate > best:
                best, best_weights = estimate, found.weights
            if report:
                bound = pool.in_units(best * (1 - 1e-6)) // SCALE
                report(min(target, bound), f"{len(pool.demands):,} points in the LP")
            if best > enough:
                break
            if settled and not (grown or few or crowded) and self._widen_watched(primal):
                lacking = self._lacking(primal)
            if lacking is not None:
                self._add_points(lacking, 8 + len(pool.demands) // 8)
            elif not grown:
                return self._relaxed(found.weights)._replace(primal=primal, crowded=crowded)
        return self._relaxed(best_weights)

    def basis(self) -> Basis:
        return self.pool.basis()

    @property
    def watched(self) -> Indices:
        return self._watched

    def _pass_is_due(self) -> bool:
        """Passes over the cells get about as much of the work as the rounds between them."""
        return self.work >= self._next_pass

    def _widen_centers(
        self, branch: Branch, target: int, found: Optimum, excess: float
    ) -> tuple[float, bool]:
        """Add overpaid centres. Returns the excess, infinite if the pass was cut short."""
        pool, start = self.pool, self.work
        support = np.flatnonzero(found.weights > NOISE)
        if not len(support):
            return excess, False
        demands = [pool.demands[at] for at in support.tolist()]
        threshold = max(excess, found.multiplier + WORTH_ADDING) + NOISE
        chosen: list[int] = []
        for centers, gains, work in overpaid_centers(
            self._cells, branch, target, demands, found.weights[support], threshold, pool.cost_of
        ):
            self._control.tick()
            self.work += work
            chosen += centers[np.argsort(-gains)[:3]].tolist()
            excess = gains.max(initial=excess)
            if len(chosen) > _NEW_CENTERS:
                excess = np.inf
                break
        self._next_pass = 2 * self.work - start
        return excess, pool.add_centers(np.array(chosen, dtype=np.intp))

    def _widen_watched(self, primal: Mapping[Ball, float]) -> bool:
        """Watch some of the points that are short, from every region that has any."""
        found = []
        for points, lack in short_points(self._cells, primal):
            self._control.tick()
            found.append(points[np.argsort(-lack, kind="stable")[:: 1 + len(points) // 100]])
        new = np.setdiff1d(np.concatenate([self._watched[:0], *found]), self._watched)
        new = new[:: 1 + len(new) // _NEW_WATCHED]
        demanded = self._cells.rows.block(self._watched[self._gap < 0], new)
        self._gap = np.r_[self._gap, self.pool.cost_of(demanded.min(axis=0))]
        self._watched = np.r_[self._watched, new]
        return bool(len(new))

    def _lacking(self, primal: Mapping[Ball, float]) -> Floats | None:
        """What each watched point lacks, if one that is no demand is short."""
        lacking = missing(self._cells.rows, primal, self._watched)
        lacking[(lacking <= SHORT) | (self._gap < 0)] = 0
        return lacking if lacking.any() else None

    def _add_points(self, lacking: Floats, count: int) -> None:
        """Make demands of some short points, far from each other and from the earlier ones."""
        short, chosen = np.flatnonzero(lacking), list[int]()
        for _ in range(min(count, len(short))):
            merit = self._gap[short] * lacking[short]
            at = short[merit.argmax()]
            if chosen and merit.max() <= 0:
                break
            chosen.append(int(self._watched[at]))
            row = self._cells.rows.block(chosen[-1:], self._watched)[0]
            np.minimum(self._gap, self.pool.cost_of(row), out=self._gap)
            self._gap[at] = -1
        if not self._cells.few:
            self.pool.add_centers(np.array(chosen))
        self.pool.add_demands([point_demand(point) for point in chosen])
        self.pool.add_alone(np.array(chosen))

    def _relaxed(self, weights: Floats) -> Relaxed:
        support = np.flatnonzero(weights > NOISE).tolist()
        return Relaxed({self.pool.demands[at]: self.pool.in_units(weights[at]) for at in support})
