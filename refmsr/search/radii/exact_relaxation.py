"""A branch's relaxation in integers, for when floats cannot tell its value from the target.

This is the primal simplex method with the lexicographic rule, so it ends. It keeps the inverse of
the basis times its determinant, which stays integral. From HiGHS's basis it seldom needs a pivot.
"""

from collections.abc import Callable, Mapping
from typing import Literal, TypeAlias

import numpy as np
from sympy import Rational

from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix
from refmsr.search.radii.branch import SCALE, Basis, Branch, Relaxed, point_demand

_Variable: TypeAlias = Ball | int | Literal["stand-in"]
"""An integer is the slack of that row. Row 0 is the budget."""


def solve_exactly(
    branch: Branch, target: int, start: Basis, tick: Callable[[], None]
) -> tuple[Relaxed, Mapping[Ball, Rational]]:
    """The optimum, with its exact primal; that is empty if the value is at least ``target``."""
    demands = tuple(dict.fromkeys((*start.demands, *branch.yes, point_demand(0))))
    while True:
        simplex = _Simplex(branch, target, start._replace(demands=demands), tick)
        duals, primal = simplex.optimize()
        scaled = (y * SCALE // simplex.determinant for y in duals[1:].tolist())
        relaxed = Relaxed(dict(zip(demands, scaled, strict=True)))
        if duals[1:].sum() + branch.k * duals[0] >= target * simplex.determinant:
            return relaxed, {}
        covered = sum(
            (branch.distances[ball.center] <= ball.radius).astype(object) * amount
            for ball, amount in primal.items()
        )
        short = np.flatnonzero(covered < simplex.determinant).tolist()
        if not short:
            return relaxed, {ball: Rational(x, simplex.determinant) for ball, x in primal.items()}
        demands += tuple(map(point_demand, short[:: 1 + len(short) // len(demands)]))


class _Simplex:
    determinant: int
    _basic: list[_Variable]
    _tableau: IntMatrix
    """The inverse of the basis, then the basic values, all times the determinant."""

    def __init__(self, branch: Branch, target: int, start: Basis, tick: Callable[[], None]) -> None:
        self._k, self._target, self._tick = branch.k, target, tick
        self._table = np.stack([branch.demand(split) for split in start.demands], axis=1)
        self._order = np.argsort(self._table, axis=1, kind="stable")
        self._radii = np.take_along_axis(self._table, self._order, axis=1).astype(object)
        self._allowed = self._radii < np.minimum(branch.limit, target)[:, None]
        self._size = 1 + len(start.demands)
        tight = np.array([row in start.tight for row in (None, *start.demands)])
        if not self._crash(list(start.balls), tight.nonzero()[0].tolist()):
            self._crash(["stand-in"], [1])
        # The last block is how each basic value answers to a perturbation of the starting ones.
        perturbation = np.eye(self._size, dtype=object) * self.determinant
        self._tableau = np.hstack([self._tableau, perturbation])

    def optimize(self) -> tuple[IntMatrix, dict[Ball, int]]:
        """The duals and the balls' amounts, both times the determinant."""
        while True:
            duals = np.zeros(self._size, dtype=object)
            for row, variable in zip(self._tableau, self._basic, strict=True):
                if not isinstance(variable, int):
                    cost = variable.radius if isinstance(variable, Ball) else 2 * self._target
                    duals += cost * row[: self._size]
            if (entering := self._entering(duals)) is None:
                amounts = zip(self._basic, self._tableau[:, self._size], strict=True)
                return duals, {b: x for b, x in amounts if isinstance(b, Ball) and x}
            rates = self._rates(entering)
            self._pivot(entering, rates, self._leaving(rates))

    def _crash(self, variables: list[_Variable], rows: list[int]) -> bool:
        """From the basis of slacks, bring ``variables`` in on ``rows``. True if feasible."""
        signs = np.array([1] + [-1] * (self._size - 1), dtype=object)
        values = signs * self._column("stand-in")
        self._tableau = np.hstack([np.diag(signs), values[:, None]])
        self._basic = list(range(self._size))
        self.determinant = 1
        for variable in variables:
            rates = self._rates(variable)
            if (row := next((row for row in rows if rates[row]), None)) is not None:
                rows.remove(row)
                self._pivot(variable, rates, row)
        return bool((self._tableau[:, self._size] >= 0).all())

    def _column(self, variable: _Variable) -> IntMatrix:
        column = np.zeros(self._size, dtype=object)
        if isinstance(variable, Ball):
            column[0] = column[1:][self._table[variable.center] <= variable.radius] = 1
        elif isinstance(variable, int):
            column[variable] = -1 if variable else 1
        else:
            column[0], column[1:] = self._k, 1
        return column

    def _rates(self, variable: _Variable) -> IntMatrix:
        """How fast each basic variable falls as this one enters, times the determinant."""
        column = self._column(variable)
        rows = np.flatnonzero(column)
        return np.asarray(self._tableau[:, rows] @ column[rows])

    def _entering(self, duals: IntMatrix) -> _Variable | None:
        if duals[0] > 0:
            return 0
        if duals[1:].min() < 0:
            return 1 + int(duals[1:].argmin())
        paid = duals[1:][self._order].cumsum(axis=1) + duals[0]
        gains = np.where(self._allowed, paid - self.determinant * self._radii, 0)
        center, edge = divmod(int(gains.argmax()), self._size - 1)
        if gains[center, edge] > 0:
            return Ball(center, self._radii[center, edge])
        value = duals[1:].sum() + self._k * duals[0]
        return "stand-in" if value > 2 * self._target * self.determinant else None

    def _leaving(self, rates: IntMatrix) -> int:
        """The ratio test, with ties settled by the perturbation."""
        rows: list[int] = np.flatnonzero(rates > 0).tolist()
        for values in self._tableau.T[self._size :]:
            least = rows[0]
            for row in rows:
                if values[row] * rates[least] < values[least] * rates[row]:
                    least = row
            rows = [r for r in rows if values[r] * rates[least] == values[least] * rates[r]]
            if len(rows) == 1:
                break
        return rows[0]

    def _pivot(self, entering: _Variable, rates: IntMatrix, row: int) -> None:
        self._tick()
        pivot = abs(rates[row])
        kept = self._tableau[row] * (1 if rates[row] > 0 else -1)
        rows = np.flatnonzero(rates) if pivot == self.determinant else np.arange(self._size)
        updated = self._tableau[rows] * pivot - np.outer(rates[rows], kept)
        self._tableau[rows] = updated // self.determinant
        self._tableau[row], self._basic[row], self.determinant = kept, entering, pivot
