"""A relaxation in integers, for when floats cannot tell its value from the target.

This is the primal simplex method with the lexicographic rule, so it ends. It keeps the inverse of
the basis times its determinant, which stays integral. From HiGHS's basis it seldom needs a pivot.
"""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from sympy import Rational

from refmsr.lp.highs import Marks
from refmsr.model.matrix import IntMatrix
from refmsr.search.pool import SCALE

_Column = TypeVar("_Column")


class Columns(Protocol[_Column]):
    """All the columns that a branch allows, against a fixed list of demands."""

    def price(self, column: _Column) -> int: ...

    def meets(self, column: _Column) -> Marks: ...

    def overpaid(self, weights: IntMatrix, multiplier: int, scale: int) -> _Column | None:
        """A column whose weight is above ``scale`` times its price plus ``multiplier``."""


class Exact(NamedTuple, Generic[_Column]):
    weights: list[int]
    """Rounded down to multiples of 1/SCALE."""
    primal: dict[_Column, Rational]
    """Empty if the value is at least the target."""


def exact_optimum(
    columns: Columns[_Column],
    k: int,
    target: int,
    basic: Sequence[_Column],
    tight: Marks,
    tick: Callable[[], None],
) -> Exact[_Column]:
    """``tight`` has the budget's row and then each demand's. With ``basic`` it is only a hint."""
    simplex = _Simplex(columns, k, target, basic, tight, tick)
    duals, amounts = simplex.optimize()
    weights = [y * SCALE // simplex.determinant for y in duals[1:].tolist()]
    if duals[1:].sum() + k * duals[0] >= target * simplex.determinant:
        return Exact(weights, {})
    return Exact(weights, {c: Rational(x, simplex.determinant) for c, x in amounts.items()})


class _Simplex(Generic[_Column]):
    determinant: int
    _basic: list[_Column | int | None]
    """An integer is the slack of that row, where row 0 is the budget. None is the stand-in."""
    _tableau: IntMatrix
    """The inverse of the basis, then the basic values, all times the determinant."""

    def __init__(
        self,
        columns: Columns[_Column],
        k: int,
        target: int,
        basic: Sequence[_Column],
        tight: Marks,
        tick: Callable[[], None],
    ) -> None:
        self._columns, self._k, self._target, self._tick = columns, k, target, tick
        self._size = len(tight)
        if not self._crash(basic, tight.nonzero()[0].tolist()):
            self._crash([None], [1])
        # The last block is how each basic value answers to a perturbation of the starting ones.
        perturbation = np.eye(self._size, dtype=object) * self.determinant
        self._tableau = np.hstack([self._tableau, perturbation])

    def optimize(self) -> tuple[IntMatrix, dict[_Column, int]]:
        """The duals and the columns' amounts, both times the determinant."""
        while True:
            duals, amounts = np.zeros(self._size, dtype=object), {}
            for row, variable in zip(self._tableau, self._basic, strict=True):
                if variable is None:
                    duals += 2 * self._target * row[: self._size]
                elif not isinstance(variable, int):
                    duals += self._columns.price(variable) * row[: self._size]
                    amounts[variable] = row[self._size]
            if not (entering := self._entering(duals)):
                return duals, {column: x for column, x in amounts.items() if x}
            rates = self._rates(entering[0])
            self._pivot(entering[0], rates, self._leaving(rates))

    def _crash(self, variables: Sequence[_Column | None], rows: list[int]) -> bool:
        """From the basis of slacks, bring ``variables`` in on ``rows``. True if feasible."""
        signs = np.array([1] + [-1] * (self._size - 1), dtype=object)
        values = signs * self._column(None)
        self._tableau = np.hstack([np.diag(signs), values[:, None]])
        self._basic = list(range(self._size))
        self.determinant = 1
        for variable in variables:
            rates = self._rates(variable)
            if (row := next((row for row in rows if rates[row]), None)) is not None:
                rows.remove(row)
                self._pivot(variable, rates, row)
        return bool((self._tableau[:, self._size] >= 0).all())

    def _column(self, variable: _Column | int | None) -> IntMatrix:
        column = np.zeros(self._size, dtype=object)
        if isinstance(variable, int):
            column[variable] = -1 if variable else 1
        elif variable is None:
            column[0], column[1:] = self._k, 1
        else:
            column[0] = column[1:][self._columns.meets(variable)] = 1
        return column

    def _rates(self, variable: _Column | int | None) -> IntMatrix:
        """How fast each basic variable falls as this one enters, times the determinant."""
        column = self._column(variable)
        rows = np.flatnonzero(column)
        return np.asarray(self._tableau[:, rows] @ column[rows])

    def _entering(self, duals: IntMatrix) -> list[_Column | int | None]:
        """A variable that would lower the cost, if there is one."""
        if duals[0] > 0:
            return [0]
        if duals[1:].min() < 0:
            return [1 + int(duals[1:].argmin())]
        if (column := self._columns.overpaid(duals[1:], -duals[0], self.determinant)) is not None:
            return [column]
        value = duals[1:].sum() + self._k * duals[0]
        return [None] if value > 2 * self._target * self.determinant else []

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

    def _pivot(self, entering: _Column | int | None, rates: IntMatrix, row: int) -> None:
        self._tick()
        pivot = abs(rates[row])
        kept = self._tableau[row] * (1 if rates[row] > 0 else -1)
        rows = np.flatnonzero(rates) if pivot == self.determinant else np.arange(self._size)
        updated = self._tableau[rows] * pivot - np.outer(rates[rows], kept)
        self._tableau[rows] = updated // self.determinant
        self._tableau[row], self._basic[row], self.determinant = kept, entering, pivot
