"""A branch's relaxation in integers: every ball is a column, and short points become demands."""

from collections.abc import Callable, Mapping, Sequence
from math import lcm

import numpy as np
from sympy import Rational

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Indices, Marks
from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix
from refmsr.search.radii.branch import Basis, Relaxed, point_demand
from refmsr.search.simplex import exact_optimum


def solve_exactly(
    branch: Branch, target: int, start: Basis, centers: Indices, tick: Callable[[], None]
) -> tuple[Relaxed, Mapping[Ball, Rational]]:
    """The optimum, with its exact primal; that is empty if the value is at least ``target``."""
    demands = tuple(dict.fromkeys((*start.demands, *branch.yes, point_demand(0))))
    while True:
        balls = _Balls(branch, target, demands, centers)
        tight = np.array([row in start.tight for row in (None, *demands)])
        weights, primal, *_ = exact_optimum(balls, branch.k, target, start.balls, tight, tick)
        relaxed = Relaxed(dict(zip(demands, weights, strict=True)))
        if not primal:
            return relaxed, primal
        whole = lcm(*(x.q for x in primal.values()))
        points = branch.rows.distinct().firsts
        lacking = np.full(len(points), whole, dtype=object)
        for ball, x in sorted(primal.items(), key=lambda item: -item[1]):
            tick()
            lacking[branch.rows.block([ball.center], points)[0] <= ball.radius] -= int(x * whole)
            points, lacking = points[lacking > 0], lacking[lacking > 0]
        short = points.tolist()
        if not short:
            return relaxed, primal
        demands += tuple(map(point_demand, short[:: 1 + len(short) // len(demands)]))
        centers = np.union1d(centers, [split.point or 0 for split in demands])


class _Balls:
    def __init__(
        self, branch: Branch, target: int, demands: Sequence[Split], centers: Indices
    ) -> None:
        self._centers = np.sort(centers)
        self._table = branch.demands(demands, self._centers, target).T
        self._order = np.argsort(self._table, axis=1, kind="stable")
        self._radii = np.take_along_axis(self._table, self._order, axis=1).astype(object)
        self._allowed = self._radii < branch.limit(self._centers, target)[:, None]

    def price(self, column: Ball) -> int:
        return column.radius

    def meets(self, column: Ball) -> Marks:
        return np.asarray(self._table[self._centers.searchsorted(column.center)] <= column.radius)

    def overpaid(self, weights: IntMatrix, multiplier: int, scale: int) -> Ball | None:
        paid = weights[self._order].cumsum(axis=1) - multiplier
        gains = np.where(self._allowed, paid - scale * self._radii, 0)
        at, edge = divmod(int(gains.argmax()), len(weights))
        return Ball(int(self._centers[at]), self._radii[at, edge]) if gains[at, edge] > 0 else None
