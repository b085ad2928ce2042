"""The HiGHS model of a relaxation, over the demands and the columns that have mattered lately.

A relaxation takes a fraction of each allowed column, at most k in all, meets every required demand
at least once, and minimises the total price. Its dual is a leaf's weights. A *stand-in* column,
which meets every demand and uses the whole budget at twice the best known cost, keeps it feasible:
where that column is used, the branch holds nothing better.

One model serves a whole search. Moving to another branch only changes bounds, so the simplex
method starts from the last basis. Row 0 is the budget and column 0 is the stand-in.
"""

from typing import NamedTuple

import highspy
import numpy as np

from refmsr.lp.highs import Floats, Indices, Marks, add_columns, add_covering_rows, quiet_highs
from refmsr.model.control import Control
from refmsr.model.matrix import IntMatrix

REFERENCE_COST = 1e4
"""What the reference length costs in the model, whatever its size in the matrix."""

NOISE = 1e-9
WORTH_ADDING = 2e-7
"""A column that is overpaid by less would not move HiGHS."""

SCALE = 2**20
"""Weights are rounded to 1/SCALE of a unit, so even 7,000 of them lose less than 1/144."""

_INFINITY = highspy.kHighsInf
_PIVOTS_BETWEEN_POLLS = 500
_MOST_POLLS = 1000
"""If HiGHS needs more for one solve, it is taken to be cycling."""

_IDLE_BRANCHES = 20


class Optimum(NamedTuple):
    """An optimal solution over the pool."""

    amounts: Floats
    weights: Floats
    multiplier: float


class Pool:
    """Demands (rows) and columns by position. What they stand for is a subclass's business."""

    def __init__(self, k: int, reference: int) -> None:
        self.reference = reference
        self.required: Marks = np.zeros(0, dtype=bool)
        self.allowed: Marks = np.zeros(0, dtype=bool)
        self._idle_demands = np.zeros(0, dtype=np.intp)
        self._idle_columns = np.zeros(0, dtype=np.intp)
        self._highs = quiet_highs()
        self._highs.setOptionValue("simplex_iteration_limit", _PIVOTS_BETWEEN_POLLS)
        self._highs.addRow(-_INFINITY, k, 0, np.zeros(0, dtype=np.int32), np.zeros(0))
        first_row, budget = np.zeros(1, dtype=np.int32), np.full(1, float(k))
        self._highs.addCol(2 * REFERENCE_COST, 0, _INFINITY, 1, first_row, budget)

    def resolves(self, target: int) -> bool:
        """Whether the target is still in the range that this pool's floats tell apart."""
        return target <= self.reference <= 64 * target

    def cost_of(self, lengths: IntMatrix) -> Floats:
        """Lengths as the model counts them. Those beyond the reference are never allowed."""
        shares = np.minimum(lengths, 2 * self.reference) / self.reference
        return np.asarray(shares, dtype=np.float64) * REFERENCE_COST

    def in_units(self, cost: float) -> int:
        """A cost of the model as the nearest multiple of 1/SCALE of the matrix's unit."""
        return (int(cost / REFERENCE_COST * 2**64) * self.reference * SCALE + 2**63) >> 64

    def enough_for(self, target: int) -> float:
        """A value above this rounds up to ``target``, with room for the weights' own rounding."""
        return REFERENCE_COST * ((100 * target - 98) / (100 * self.reference)) + 1e-6

    def add_rows(self, meets: Marks) -> None:
        """Required demands; each line marks the columns that meet one."""
        add_covering_rows(self._highs, _after_one(meets))
        self.required = np.concatenate([self.required, np.ones(len(meets), dtype=bool)])
        self._idle_demands = np.concatenate([self._idle_demands, np.zeros(len(meets), np.intp)])

    def add_columns(self, prices: IntMatrix, meets: Marks) -> None:
        """Allowed columns; each line marks the demands that one meets."""
        add_columns(self._highs, self.cost_of(prices), _after_one(meets))
        self._count_columns(np.ones(len(meets), dtype=bool))

    def add_walls(self, demands: Indices) -> None:
        """Two columns for each demand, which meet it once and minus once, outside the budget.

        Their prices hold the demand's weight between two values. They start out as not allowed.
        """
        rows = np.repeat(demands + 1, 2).astype(np.int32)
        count, zeros, signs = len(rows), np.zeros(len(rows)), np.tile([1.0, -1.0], len(demands))
        starts = np.arange(count, dtype=np.int32)
        self._highs.addCols(count, zeros, zeros, zeros, count, starts, rows, signs)
        self._count_columns(np.zeros(count, dtype=bool))

    def move_walls(self, walls: Indices, lowest: Floats, highest: Floats) -> None:
        costs = np.column_stack([highest, -lowest]).ravel()
        self._highs.changeColsCost(len(walls), walls.astype(np.int32) + 1, costs)

    def restrict(self, required: Marks, allowed: Marks) -> None:
        for row in np.flatnonzero(required != self.required).tolist():
            self._highs.changeRowBounds(row + 1, 1 if required[row] else -_INFINITY, _INFINITY)
        changed = np.flatnonzero(allowed != self.allowed).astype(np.int32)
        upper = np.where(allowed[changed], _INFINITY, 0)
        self._highs.changeColsBounds(len(changed), changed + 1, np.zeros(len(changed)), upper)
        self.required, self.allowed = required, allowed

    def optimum(self, control: Control) -> Optimum | None:
        """None if HiGHS gives up, or if the time is."""
        for _ in range(_MOST_POLLS):
            if control.expired():
                return None
            self._highs.run()
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self._highs.clearSolver()
            return None
        solution = self._highs.getSolution()
        amounts, duals = np.array(solution.col_value)[1:], np.array(solution.row_dual)
        self._idle_columns[amounts > 0] = 0
        self._idle_demands[duals[1:] > 0] = 0
        return Optimum(amounts, duals[1:] * self.required, -duals[0])

    def basic(self) -> tuple[Marks, Marks]:
        """Which columns are basic, and which rows are tight: the budget's, then the demands'."""
        columns = np.zeros(1 + len(self.allowed), dtype=bool)
        tight = np.ones(1 + len(self.required), dtype=bool)
        if self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            _, basic = self._highs.getBasicVariables()  # column c as c, row j as -1 - j
            columns[basic[basic >= 0]], tight[-1 - basic[basic < 0]] = True, False
        return columns[1:], tight

    def forget_idle(self, permanent: Marks) -> tuple[Marks, Marks] | None:
        """Now and then, drop what has long been of no use: the demands and the columns kept.

        The basis survives, and so do the ``permanent`` demands.
        """
        self._idle_columns += 1
        self._idle_demands += 1
        if self._idle_columns.max(initial=0) < 2 * _IDLE_BRANCHES:
            return None
        basic, tight = self.basic()
        self._idle_columns[basic] = self._idle_demands[tight[1:]] = 0
        columns = self._idle_columns < _IDLE_BRANCHES
        demands = (self._idle_demands < _IDLE_BRANCHES) | permanent
        for kept, delete in ((columns, self._highs.deleteCols), (demands, self._highs.deleteRows)):
            dropped = np.flatnonzero(~kept).astype(np.int32) + 1
            delete(len(dropped), dropped)
        self.allowed, self._idle_columns = self.allowed[columns], self._idle_columns[columns]
        self.required, self._idle_demands = self.required[demands], self._idle_demands[demands]
        return demands, columns

    def _count_columns(self, allowed: Marks) -> None:
        self.allowed = np.concatenate([self.allowed, allowed])
        self._idle_columns = np.concatenate([self._idle_columns, np.zeros(len(allowed), np.intp)])


def _after_one(meets: Marks) -> Marks:
    """Every column counts in the budget, and the stand-in meets every demand."""
    return np.hstack([np.ones((len(meets), 1), dtype=bool), meets])
