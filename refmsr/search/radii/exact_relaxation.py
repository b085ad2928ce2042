"""A branch's relaxation in integers: every ball is a column, and short points become demands."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import lcm

import numpy as np
from sympy import Rational

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Marks
from refmsr.model.ball import Ball
from refmsr.model.matrix import Index, IntMatrix
from refmsr.search.pool import Outliers
from refmsr.search.radii.branch import Basis, Relaxed, point_demand, shares
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.pool import BallPool
from refmsr.search.simplex import exact_optimum

_WORK_OF_AN_ENTRY = 4
"""Of a table of Python's integers, in a pivot or in pricing."""


def solve_exactly(
    cells: Cells, branch: Branch, target: int, pool: BallPool, spend: Callable[[int], None]
) -> tuple[Relaxed, Mapping[Ball, Rational] | None]:
    """The optimum, with its exact primal; that is None if the value is at least ``target``."""
    start, centers = pool.basis(), pool.centers
    demands = tuple(dict.fromkeys((*start.demands, *branch.yes, point_demand(0))))
    while True:
        balls = _Balls(branch, target, demands, centers, spend)
        tight = np.array([row in start.tight for row in (None, *demands)])
        outliers = _outliers(cells, branch, demands, start)
        pivot = partial(spend, _WORK_OF_AN_ENTRY * len(demands) ** 2)
        found = exact_optimum(balls, branch.k, target, start.balls, tight, pivot, outliers)
        relaxed, primal = Relaxed(dict(zip(demands, found.weights, strict=True))), found.primal
        if found.reached:
            return relaxed, None
        whole = lcm(*(x.q for x in primal.values()))
        points = np.setdiff1d(cells.points, [demands[at].point or 0 for at in found.left_out])
        lacking = np.full(len(points), whole, dtype=object)
        for ball, x in sorted(primal.items(), key=lambda item: -item[1]):
            spend(len(points))
            lacking[branch.rows.block([ball.center], points)[0] <= ball.radius] -= int(x * whole)
            points, lacking = points[lacking > 0], lacking[lacking > 0]
        short = points.tolist()
        if not short:
            return relaxed, primal
        demands += tuple(map(point_demand, short[:: 1 + len(short) // len(demands)]))
        centers = np.union1d(centers, [split.point or 0 for split in demands])


def _outliers(cells: Cells, branch: Branch, demands: Sequence[Split], start: Basis) -> Outliers:
    most, yes = branch.tariff.outliers, set(branch.yes)
    free = np.array([most > 0 and split not in yes for split in demands])
    basic = np.array([split in start.left_out for split in demands])
    return Outliers(most, shares(cells, most, demands) * free, basic, None in start.left_out)


class _Balls:
    def __init__(
        self,
        branch: Branch,
        target: int,
        demands: Sequence[Split],
        centers: Index,
        spend: Callable[[int], None],
    ) -> None:
        self._spend = spend
        self._centers, self._tariff = np.sort(centers), branch.tariff
        cutoff = branch.tariff.cutoff(target)
        self._table = branch.demands(demands, self._centers, cutoff).T
        self._order = np.argsort(self._table, axis=1, kind="stable")
        self._radii = np.take_along_axis(self._table, self._order, axis=1).astype(object)
        self._allowed = self._radii < branch.limit(self._centers, cutoff)[:, None]
        self._prices = self._tariff.prices(self._radii * self._allowed).astype(object)

    def price(self, column: Ball) -> int:
        return self._tariff.price(column.radius)

    def meets(self, column: Ball) -> Marks:
        return np.asarray(self._table[self._centers.searchsorted(column.center)] <= column.radius)

    def overpaid(self, weights: IntMatrix, multiplier: int, scale: int) -> Ball | None:
        self._spend(_WORK_OF_AN_ENTRY * self._order.size)
        paid = weights[self._order].cumsum(axis=1) - multiplier
        gains = np.where(self._allowed, paid - scale * self._prices, 0)
        at, edge = divmod(int(gains.argmax()), len(weights))
        return Ball(int(self._centers[at]), self._radii[at, edge]) if gains[at, edge] > 0 else None
