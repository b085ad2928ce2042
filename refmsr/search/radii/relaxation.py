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
from refmsr.model.matrix import Index
from refmsr.search.pool import NOISE, REFERENCE_COST, SCALE, WORTH_ADDING, Optimum
from refmsr.search.radii.branch import Relaxed, point_demand
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.coverage import Watch
from refmsr.search.radii.pool import BallPool
from refmsr.search.radii.pricing import overpaid_centers, ranked
from refmsr.search.tree import Report

_WORK_OF_A_ROUND = 15_000
_OVERTIME = 1.4
"""An LP that is under way when the work is spent may go on until so many times that work."""

_NEARLY = 8
"""Points are added as soon as new balls could gain no more than so many times the gap."""

_ROUNDING = 1e-6
"""A bound that is only reported stays this share below what floats say, so that it is true."""

_EXTRA_POINTS, _FIRST_POINTS = 20, 700
"""The LP starts with two points for each cluster and a few more, up to so many."""

_FIRST_PIVOTS = 200
"""Among many points, about so many pivots are the first working centres."""

_LEAST_BATCH, _BATCHES_TO_DOUBLE = 20, 7
_NEW_CENTERS, _NEW_FROM_A_BATCH = 150, 3
"""A pass ends early with so many new centres. Neighbours are alike, so few come from one batch."""

_NEIGHBOURS = 40
"""Of a good ball's centre. A better ball mostly has one of them for its own."""

_ROUNDS_TO_A_PASS = 2
"""The rounds get so many times the work of a pass over the cells, before the next is due."""


class Relaxation:
    """Solves one branch after another, each from where the last one ended."""

    def __init__(self, cells: Cells, root: Branch, reference: int, control: Control) -> None:
        """It serves the targets that ``pool.resolves``, from ``reference`` down."""
        self._next_pass, self._rows = 0, cells.rows
        self._cells, self._control = cells, control
        self._deadline, self.proven = 0.0, 0
        """A bound that is known for every branch."""
        first = min(2 * root.k + _EXTRA_POINTS, _FIRST_POINTS)
        self._surrounded: set[int] = set()
        centers = watched = cells.points
        if not cells.few:
            sample = cells.pivots[:: 1 + len(cells.pivots) // _FIRST_PIVOTS]
            centers = sample
            watched = np.union1d(sample, cells.far_apart(first))
        self.pool = BallPool(cells, root, reference, centers)
        self.watch = Watch(cells, watched, control.tick)
        self._demand(self.watch.chosen(np.ones(len(watched)), first))

    def solve(self, branch: Branch, target: int, most_demands: int, report: Report) -> Relaxed:
        """Solve until the weights seem to prove ``target``, or the optimum or the time is reached.

        No point is added once the work is spent, or the pool has ``most_demands``. In the second
        case the answer is unpriced, and a call with 0 for ``most_demands`` finishes it.
        """
        pool = self.pool
        pool.enter(branch, target)
        enough, best, best_weights = pool.enough_for(target), 0.0, np.zeros(0)
        with suppress(Stopped):
            while best <= enough and (found := pool.optimum(self._control)):
                known, total = (len(pool.demands), len(pool.allowed)), pool.total(found.weights)
                bound = min(target, pool.in_units(best * (1 - _ROUNDING)) // SCALE)
                value = total - branch.k * found.multiplier
                if report(bound, f"{len(pool.demands):,} points in the LP"):
                    if self._hopeless(value):
                        break
                    most_demands = 0
                if known != (len(pool.demands), len(pool.allowed)):
                    continue  # the listener had a start to offer
                self._rows.count(_WORK_OF_A_ROUND)
                crowded = len(pool.demands) >= most_demands
                excess, grown = pool.price(found)
                estimate = total - branch.k * excess
                promising = estimate > enough
                solved = not grown or value - estimate < _NEARLY * (enough - value)
                primal, lacking = pool.primal(found) if solved else {}, None
                if solved and not (crowded or promising):
                    lacking = self._lacking(primal, early=grown)
                if not self._cells.few:
                    last = lacking is None and not (crowded and most_demands)
                    due = not grown and (last or self._rows.work >= self._next_pass)
                    centers = len(pool.centers)
                    estimate = -np.inf  # unless a pass shows what the other centres gain
                    if promising or due:
                        estimate = total - branch.k * self._excess(branch, target, found, excess)
                    grown |= len(pool.centers) > centers
                if estimate > best:
                    best, best_weights = estimate, found.weights
                if lacking is not None:
                    self._demand(self.watch.chosen(lacking, self._batch))
                elif not grown and best <= enough:
                    unpriced = crowded and most_demands > 0
                    return Relaxed(self._by_demand(found.weights), primal, crowded, unpriced)
        return Relaxed(self._by_demand(best_weights))

    def start_from(self, points: Index, balls: Sequence[Ball]) -> None:
        """The points and balls of a rough solution spare the rounds that would find them."""
        self.watch.adopt(points)
        self._demand(points)
        self.pool.add_centers(np.array([ball.center for ball in balls], dtype=np.intp))
        self.pool.add_balls(balls)

    def admit_around(self, balls: Sequence[Ball]) -> None:
        """Add the centres of good balls and their neighbours, which spares some passes."""
        for center, radius in balls:
            if radius and center not in self._surrounded and not self._cells.few:
                self._surrounded.add(center)
                self.pool.add_centers(self._cells.nearest(center, _NEIGHBOURS))

    def admit_tight(self, branch: Branch, target: int, weights: Mapping[Split, int]) -> bool:
        """Add centres that may keep exact weights from proving ``target``, if there are any.

        Floats cannot rank them, so as many come at once as there are working centres.
        """
        pool, share = self.pool, REFERENCE_COST / SCALE
        floats = {split: y / pool.reference * share for split, y in weights.items() if y}
        if self._cells.few or not floats:
            return False
        total = sum(floats.values()) - pool.tariff.outliers * max(floats.values())
        allowed = max(0, total - pool.enough_for(target)) / branch.k - WORTH_ADDING
        tight = ranked(overpaid_centers(self._cells, branch, pool, target, floats, allowed))
        new = tight[~np.isin(tight, pool.centers)][: len(pool.centers)]
        pool.add_centers(new)
        return len(new) > 0

    @property
    def _batch(self) -> int:
        """How many points to add at once. With more, too many of them would never have weight."""
        return _LEAST_BATCH + len(self.pool.demands) // _BATCHES_TO_DOUBLE

    def _hopeless(self, value: float) -> bool:
        """Once the work is spent: whether finishing takes too long, or cannot beat ``proven``."""
        self._deadline = self._deadline or self._rows.work * _OVERTIME
        return self._rows.work > self._deadline or self.pool.in_units(value) <= self.proven * SCALE

    def _lacking(self, primal: Mapping[Ball, float], early: bool) -> Floats | None:
        """What each watched point lacks, if any is short. An ``early`` look is worth no pass."""
        lacking = self.watch.lacking(primal)
        if not (self._cells.few or early) and np.count_nonzero(lacking) < 2 * self._batch:
            self.watch.widen(primal)
            lacking = self.watch.lacking(primal)
        return lacking if lacking.any() else None

    def _demand(self, points: Index) -> None:
        self.pool.add_centers(points)
        self.pool.add_demands([point_demand(point) for point in points.tolist()])
        self.pool.add_balls([Ball(point, 0) for point in points.tolist()])

    def _excess(self, branch: Branch, target: int, found: Optimum, so_far: float) -> float:
        """The most that any ball gains, where those of the working centres gain ``so_far``.

        Centres that gain more are added. If they are many, the pass ends early with infinity.
        """
        pool, start, most, chosen = self.pool, self._rows.work, so_far, list[int]()
        support = np.flatnonzero(found.weights > NOISE).tolist()
        if not (weights := {pool.demands[at]: float(found.weights[at]) for at in support}):
            return so_far
        threshold = max(so_far, found.multiplier + WORTH_ADDING)
        for batch in overpaid_centers(self._cells, branch, pool, target, weights, threshold):
            if len(centers := ranked([batch])):
                chosen += centers[~np.isin(centers, pool.centers)][:_NEW_FROM_A_BATCH].tolist()
                most = max(most, batch.gains.max())
            if len(chosen) > _NEW_CENTERS:
                most = np.inf
                break
        self._next_pass = self._rows.work + _ROUNDS_TO_A_PASS * (self._rows.work - start)
        pool.add_centers(np.array(chosen, dtype=np.intp))
        return most

    def _by_demand(self, weights: Floats) -> dict[Split, int]:
        support = np.flatnonzero(weights > NOISE).tolist()
        return {self.pool.demands[at]: self.pool.in_units(weights[at]) for at in support}
