"""The pool whose columns are balls, around the centres that have mattered."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Floats, Marks, first_distinct
from refmsr.model.ball import Ball
from refmsr.model.control import Control
from refmsr.model.matrix import Index, IntMatrix
from refmsr.search.pool import NOISE, WORTH_ADDING, Optimum, Pool
from refmsr.search.radii.branch import Basis, shares
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.pricing import FORBIDDEN, best_balls_above
from refmsr.search.refining import refined

_LEAST_NEW, _WEIGHTS_A_NEW_BALL = 36, 4
"""A round adds so many balls, and one more for every few demands that have weight."""

_PRICED_A_STEP = 2
_WORK_OF_REFINING = 10
"""For each entry of the basis."""


class BallPool(Pool):
    """Lengths are exact here, and floats inside HiGHS."""

    def __init__(self, cells: Cells, root: Branch, reference: int, centers: Index) -> None:
        super().__init__(root.k, reference, root.tariff)
        self._cells, self._farthest = cells, root.tariff.cutoff(reference)
        self.demands: list[Split] = []
        self.centers = centers
        """The working centres. Balls name theirs by its place here."""
        self._place = {center: at for at, center in enumerate(centers.tolist())}
        self._branch, self._cutoff = root, self._farthest
        self._table: IntMatrix = root.demands([], centers, self._farthest)
        """For each demand and each working centre, the radius that meets it."""
        self._limit = root.limit(centers, self._farthest)
        self._costs: Floats = self.cost_of(self._table).T
        """The same as costs, or ``FORBIDDEN``, with a line for each centre."""
        self._places: Index = centers[:0]
        self._radii: IntMatrix = self._limit[:0]
        self._known: set[tuple[int, int]] = set()

    def enter(self, branch: Branch, target: int) -> None:
        """Require the branch's demands, and allow only its balls that are below ``target``."""
        if kept := self.forget_idle(self._points()):
            self._keep(*kept)
        self._branch, self._cutoff = branch, self.tariff.cutoff(target)
        self._limit = branch.limit(self.centers, self._cutoff)
        self._costs = self._allowed_costs(self._table, self._limit)
        self.add_demands(branch.yes)
        yes = set(branch.yes)
        asked = np.array([split in yes for split in self.demands], dtype=bool)
        self.restrict(self._points() | asked, self._radii < self._limit[self._places])
        self.insist(asked)

    def optimum(self, control: Control) -> Optimum | None:
        before, found = self.work, super().optimum(control)
        self._cells.rows.count(self.work - before)
        return found

    def add_demands(self, splits: Sequence[Split]) -> None:
        known = set(self.demands)
        if not (splits := [split for split in splits if split not in known]):
            return
        table = self._branch.demands(splits, self.centers, self._farthest)
        self.add_rows(
            table[:, self._places] <= self._radii, shares(self._cells, self.tariff.outliers, splits)
        )
        self.demands += splits
        self._table = np.concatenate([self._table, table])
        self._costs = np.hstack([self._costs, self._allowed_costs(table, self._limit)])

    def add_centers(self, centers: Index) -> None:
        if not (new := sorted({*centers.tolist()} - self._place.keys())):
            return
        self._place |= {center: len(self.centers) + at for at, center in enumerate(new)}
        centers = np.array(new)
        table = self._branch.demands(self.demands, centers, self._farthest)
        limit = self._branch.limit(centers, self._cutoff)
        self.centers, self._limit = np.r_[self.centers, centers], np.r_[self._limit, limit]
        self._table = np.hstack([self._table, table])
        self._costs = np.vstack([self._costs, self._allowed_costs(table, limit)])

    def add_balls(self, balls: Sequence[Ball]) -> None:
        """Around working centres, where they are allowed."""
        places = np.array([self._place[ball.center] for ball in balls], dtype=np.intp)
        radii = np.array([ball.radius for ball in balls], dtype=self._limit.dtype)
        allowed = radii < self._limit[places]
        self._add_balls(places[allowed], radii[allowed])

    def price(self, found: Optimum) -> tuple[float, bool]:
        """The most that a ball gains, and whether overpaid ones were added."""
        weights = np.where(found.weights > NOISE, found.weights, 0)
        if not len(support := np.flatnonzero(weights)):
            return 0.0, False
        order = self._cells.in_order(self.centers)
        cost, gain, work = best_balls_above(self._costs, order, weights, found.multiplier)
        self._cells.rows.count(work // _PRICED_A_STEP)
        places = np.flatnonzero(gain > found.multiplier + WORTH_ADDING)
        places = places[np.argsort(-gain[places], kind="stable")]
        held = self._costs[places].take(support, axis=1) <= cost[places, None]
        best = first_distinct(held, _LEAST_NEW + len(support) // _WEIGHTS_A_NEW_BALL)
        table = self._table[:, places[best]][support].T
        radii = np.where(held[best], table, 0).max(axis=1)
        return max(0.0, gain.max()), self._add_balls(places[best], radii)

    def primal(self, found: Optimum) -> dict[Ball, float]:
        used = np.flatnonzero(found.amounts > NOISE).tolist()
        return {self._ball(at): float(found.amounts[at]) for at in used}

    def refined_weights(self) -> dict[Split, int]:
        """Those of the last optimum, with all their digits; none if that fails."""
        basic, tight = self.basic()
        meets = self._table.T[self._places[basic]] <= self._radii[basic, None]
        prices = [self.tariff.price(radius) for radius in self._radii[basic].tolist()]
        self._cells.rows.count(_WORK_OF_REFINING * int(meets.sum()))
        weights = refined(prices, meets, tight, self.outliers()) or ()
        return dict(compress(zip(self.demands, weights, strict=False), self.required))

    def basis(self) -> Basis:
        """The current basis, for the exact simplex method to start from."""
        (balls, tight), outliers = self.basic(), self.outliers()
        rows: list[Split | None] = [None, *self.demands]
        return Basis(
            tuple(compress(self.demands, self.required)),
            tuple(self._ball(at) for at in np.flatnonzero(balls & self.allowed).tolist()),
            frozenset(compress(rows, tight)),
            frozenset(compress(rows, [outliers.tight, *outliers.basic])),
        )

    def _add_balls(self, places: Index, radii: IntMatrix) -> bool:
        """Add balls that the current branch allows. False if none of them is new."""
        balls = list(zip(places.tolist(), radii.tolist(), strict=True))
        new = [at for at, ball in enumerate(balls) if ball not in self._known]
        if not new:
            return False
        self._known.update(balls)
        places, radii = places[new], radii[new]
        self.add_columns(radii, self._table.T[places] <= radii[:, None])
        self._places = np.concatenate([self._places, places])
        self._radii = np.concatenate([self._radii, radii])
        return True

    def _allowed_costs(self, table: IntMatrix, limit: IntMatrix) -> Floats:
        return np.where(table < limit, self.cost_of(table), FORBIDDEN).T.copy()

    def _ball(self, at: int) -> Ball:
        return Ball(int(self.centers[self._places[at]]), int(self._radii[at]))

    def _points(self) -> Marks:
        """Which demands only ask that some ball holds a point."""
        return np.array([s.radius == 0 and s.point is not None for s in self.demands], dtype=bool)

    def _keep(self, demands: Marks, balls: Marks) -> None:
        self._places, self._radii = self._places[balls], self._radii[balls]
        self._known = set(zip(self._places.tolist(), self._radii.tolist(), strict=True))
        self.demands = list(compress(self.demands, demands))
        self._table, self._costs = self._table[demands], self._costs.compress(demands, axis=1)
