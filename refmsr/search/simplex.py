"""A relaxation in integers, for when floats cannot tell its value from the target.

This is the primal simplex method with the lexicographic rule, so it ends. It keeps the inverse of
the basis times its determinant, which stays integral. From HiGHS's basis it seldom needs a pivot.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from sympy import Rational

from refmsr.lp.highs import Marks
from refmsr.model.matrix import IntMatrix
from refmsr.search.pool import SCALE, Outliers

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
    """Empty if the target is reached."""
    left_out: dict[int, Rational]
    """How much of the demands at these places."""
    reached: bool
    """The value is at least the target."""


@dataclass(frozen=True)
class _Own:
    """A variable that is no cluster, by its entries in the rows."""

    entries: tuple[tuple[int, int], ...]
    price: int = 0


def exact_optimum(
    columns: Columns[_Column],
    k: int,
    target: int,
    basic: Sequence[_Column],
    tight: Marks,
    tick: Callable[[], None],
    outliers: Outliers | None = None,
) -> Exact[_Column]:
    """``tight`` has k's row and then each demand's. With ``basic`` it is only a hint."""
    most, shares, basic_out, full = outliers or Outliers(0, np.zeros(0, np.intp), tight[:0], False)
    limits = [k, *[1] * (len(tight) - 1), most]
    excuses = {
        at: _Own(((1 + at, 1), (len(tight), int(shares[at]))))
        for at in np.flatnonzero(shares).tolist()
    }
    stand_in = _Own(tuple(enumerate(limits)), 2 * target)
    simplex = _Simplex(columns, limits, [*excuses.values(), stand_in], tick)
    start: list[_Column | _Own] = [*basic, *(own for at, own in excuses.items() if basic_out[at])]
    if not simplex.crash(start, np.flatnonzero(np.append(tight, full)).tolist()):
        simplex.crash([stand_in], [1])
    duals, values = simplex.optimize()
    weights = [y * SCALE // simplex.determinant for y in duals[1:-1].tolist()]
    if duals @ np.array(limits, dtype=object) >= target * simplex.determinant:
        return Exact(weights, {}, {}, True)
    amounts = {variable: Rational(x, simplex.determinant) for variable, x in values.items() if x}
    primal = {column: x for column, x in amounts.items() if not isinstance(column, _Own)}
    left_out = {at: amounts[excuse] for at, excuse in excuses.items() if excuse in amounts}
    return Exact(weights, primal, left_out, False)


class _Simplex(Generic[_Column]):
    """The first row and the last are the two budgets, and the demands lie between them."""

    determinant: int
    _basic: list[_Column | _Own]
    _tableau: IntMatrix
    """The inverse of the basis, then the basic values, all times the determinant."""

    def __init__(
        self,
        columns: Columns[_Column],
        limits: list[int],
        own: list[_Own],
        tick: Callable[[], None],
    ) -> None:
        self._columns, self._own, self._tick = columns, own, tick
        self._limits, self._size = np.array(limits, dtype=object), len(limits)
        self._signs = np.array([1, *[-1] * (self._size - 2), 1], dtype=object)
        self._slacks = [_Own(((row, sign),)) for row, sign in enumerate(self._signs)]

    def crash(self, variables: Sequence[_Column | _Own], rows: list[int]) -> bool:
        """From the basis of slacks, bring ``variables`` in on ``rows``. True if feasible."""
        self._tableau = np.column_stack([np.diag(self._signs), self._signs * self._limits])
        self._basic, self.determinant = list(self._slacks), 1
        for variable in variables:
            rates = self._rates(variable)
            if (row := next((row for row in rows if rates[row]), None)) is not None:
                rows.remove(row)
                self._pivot(variable, rates, row)
        return bool((self._tableau[:, self._size] >= 0).all())

    def optimize(self) -> tuple[IntMatrix, dict[_Column | _Own, int]]:
        """The duals and the basic values, both times the determinant."""
        # The last block is how each basic value answers to a perturbation of the starting ones.
        perturbation = np.eye(self._size, dtype=object) * self.determinant
        self._tableau = np.hstack([self._tableau, perturbation])
        while True:
            duals = np.zeros(self._size, dtype=object)
            for row, variable in zip(self._tableau, self._basic, strict=True):
                if price := self._price(variable):
                    duals += price * row[: self._size]
            if (entering := self._entering(duals)) is None:
                return duals, dict(zip(self._basic, self._tableau[:, self._size], strict=True))
            rates = self._rates(entering)
            self._pivot(entering, rates, self._leaving(rates))

    def _price(self, variable: _Column | _Own) -> int:
        return variable.price if isinstance(variable, _Own) else self._columns.price(variable)

    def _rates(self, variable: _Column | _Own) -> IntMatrix:
        """How fast each basic variable falls as this one enters, times the determinant."""
        if isinstance(variable, _Own):
            rows, values = zip(*variable.entries, strict=True)
            return np.asarray(self._tableau[:, rows] @ np.array(values, dtype=object))
        met = np.flatnonzero(np.append(True, self._columns.meets(variable)))
        return np.asarray(self._tableau[:, met].sum(axis=1))

    def _entering(self, duals: IntMatrix) -> _Column | _Own | None:
        """A variable that would lower the cost, if there is one."""
        if (gains := duals * self._signs).max() > 0:
            return self._slacks[int(gains.argmax())]
        for own in self._own:
            if sum(duals[row] * x for row, x in own.entries) > own.price * self.determinant:
                return own
        return self._columns.overpaid(duals[1:-1], -duals[0], self.determinant)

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

    def _pivot(self, entering: _Column | _Own, rates: IntMatrix, row: int) -> None:
        self._tick()
        pivot = abs(rates[row])
        kept = self._tableau[row] * (1 if rates[row] > 0 else -1)
        rows = np.flatnonzero(rates) if pivot == self.determinant else np.arange(self._size)
        updated = self._tableau[rows] * pivot - np.outer(rates[rows], kept)
        self._tableau[rows] = updated // self.determinant
        self._tableau[row], self._basic[row], self.determinant = kept, entering, pivot
