"""The HiGHS model of a relaxation, over the demands and the columns that have mattered lately.

A relaxation takes a fraction of each allowed column, at most k in all, and leaves out a fraction of
each point, at most M in all. It meets what is left of every required demand, at the least total
price. Its dual is a leaf's weights. A *stand-in* column, which meets every demand and uses both
budgets whole at twice the best known cost, keeps it feasible: where that column is used, the branch
holds nothing better.

One model serves a whole search. Moving to another branch only changes bounds, so the simplex
method starts from the last basis. The two budgets' rows, the stand-in and the columns that leave a
point out are the pool's own: a subclass numbers demands and columns without them.
"""

from typing import NamedTuple

import highspy
import numpy as np

from refmsr.lp.highs import Floats, Marks, Places, add_columns, add_covering_rows, quiet_highs
from refmsr.model.control import Control
from refmsr.model.matrix import IntMatrix
from refmsr.model.rows import Index
from refmsr.model.tariff import WholeTariff

REFERENCE_COST = 1e4
"""What the reference price costs in the model, whatever its size as an integer."""

NOISE = 1e-9
WORTH_ADDING = 2e-7
"""A column that is overpaid by less would not move HiGHS."""

SCALE = 2**20
"""Weights are rounded to 1/SCALE of a unit, so even 7,000 of them lose less than 1/144."""

_RANGE = 64
"""A target so many times below the reference is lost in HiGHS's tolerances."""

_FLOATS = 2**1000
"""Shorter lengths become floats before they are divided, which is several times as quick."""

_INFINITY = highspy.kHighsInf
_PIVOTS_BETWEEN_POLLS = 500
_MOST_POLLS = 1000
"""If HiGHS needs more for one solve, it is taken to be cycling."""

_WORK_OF_A_RUN, _WORK_OF_A_PIVOT, _ENTRIES_A_STEP, _COLUMNS_A_STEP = 5000, 100, 32, 4
"""Fitted to HiGHS's times. A run also takes a step for each entry, and a pivot for so many."""

_IDLE_BRANCHES = 20
"""A demand or a column that so many branches in a row did not use is dropped."""

_BUDGETS = 2
"""The rows for k and for M, which come first."""


class Optimum(NamedTuple):
    """An optimal solution over the pool."""

    amounts: Floats
    weights: Floats
    multiplier: float
    """What one more cluster would save."""
    left_out: Floats
    """How much of each demand."""


class Outliers(NamedTuple):
    """The outliers' side of a relaxation and of its basis, for the exact simplex method."""

    most: int
    shares: Index
    """How much of that budget each demand takes if it is left out; 0 if it cannot be."""
    basic: Marks
    tight: bool


class Costs:
    """Prices as floats, in which the ``reference`` price, at least 1, costs ``REFERENCE_COST``."""

    def __init__(self, reference: int, tariff: WholeTariff) -> None:
        self.reference, self.tariff = reference, tariff
        self._too_long = max(1, tariff.reaching(2 * reference))

    def resolves(self, target: int) -> bool:
        """Whether the target is still in the range that these floats tell apart."""
        return target <= self.reference <= _RANGE * target

    def cost_of(self, lengths: IntMatrix) -> Floats:
        """The prices of these lengths as the model counts them, up to twice the reference's.

        No price is computed as an integer, so their size costs no time. The cap is not looked at.
        """
        tariff, longest = self.tariff, min(self._too_long, int(lengths.max(initial=1)))
        cut = np.minimum(lengths, longest)
        if longest < _FLOATS:
            costs: Floats = cut.astype(np.float64)
            costs /= float(longest)
        else:
            costs = np.asarray(cut / longest, dtype=np.float64)
        if tariff.power > 1:
            costs **= tariff.power
        ceiling = 2 * self.reference
        costs *= self._counted(min(tariff.factor, ceiling) * longest**tariff.power)
        if tariff.opening_cost:
            costs += self._counted(min(tariff.opening_cost, ceiling))
        return np.minimum(costs, 2 * REFERENCE_COST, out=costs)

    def in_units(self, cost: float) -> int:
        """A cost of the model as the nearest multiple of 1/SCALE of the unit of prices."""
        return (int(cost / REFERENCE_COST * 2**64) * self.reference * SCALE + 2**63) >> 64

    def enough_for(self, target: int) -> float:
        """A value above this rounds up to ``target``, with room for the weights' own rounding."""
        return REFERENCE_COST * ((100 * target - 98) / (100 * self.reference)) + 1e-6

    def _counted(self, price: int) -> float:
        return price / self.reference * REFERENCE_COST


def total_weight(weights: Floats, shares: Index, outliers: int) -> float:
    """A leaf's Y: the sum of the demands' weights, less what the outliers can take away."""
    if not outliers:
        return float(weights.sum())
    each = np.repeat(weights / np.maximum(shares, 1), shares)
    return float(weights.sum() - np.sort(each)[-outliers:].sum())


class Pool(Costs):
    """Demands (rows) and columns by position. What they stand for is a subclass's business."""

    def __init__(self, k: int, reference: int, tariff: WholeTariff) -> None:
        super().__init__(reference, tariff)
        self.required: Marks = np.zeros(0, dtype=bool)
        self.allowed: Marks = np.zeros(0, dtype=bool)
        self.work = 0
        """The steps that HiGHS has taken."""
        self._copies = np.zeros(0, dtype=np.intp)
        self._insisted: Marks = np.zeros(0, dtype=bool)
        self._idle_demands = np.zeros(0, dtype=np.intp)
        self._idle_columns = np.zeros(0, dtype=np.intp)
        self._columns = np.zeros(0, dtype=np.int32)
        """Where HiGHS has each column."""
        self._excuses = np.zeros(0, dtype=np.int32)
        """Where it has the column that leaves each demand out, for those that have copies."""
        self._highs = quiet_highs()
        self._highs.setOptionValue("simplex_iteration_limit", _PIVOTS_BETWEEN_POLLS)
        budgets = np.array([k, tariff.outliers], dtype=float)
        for budget in budgets.tolist():
            self._highs.addRow(-_INFINITY, budget, 0, np.zeros(0, dtype=np.int32), np.zeros(0))
        rows = np.arange(_BUDGETS, dtype=np.int32)
        self._highs.addCol(2 * REFERENCE_COST, 0, _INFINITY, _BUDGETS, rows, budgets)

    def total(self, weights: Floats) -> float:
        """``total_weight`` for the first so many demands."""
        return total_weight(weights, self._shares()[: len(weights)], self.tariff.outliers)

    def add_rows(self, meets: Marks, copies: Index | None = None) -> None:
        """Required demands; each line marks the columns that meet one.

        ``copies`` has the number of points that each stands for, and 0 (the default) for one that
        cannot be left out.
        """
        count, first = len(meets), self._highs.getNumCol()
        ones = np.zeros((count, first), dtype=bool)
        ones[:, 0], ones[:, self._columns] = True, meets
        add_covering_rows(self._highs, ones)
        if copies is None or not self.tariff.outliers:
            copies = np.zeros(count, dtype=np.intp)
        for at in np.flatnonzero(copies).tolist():
            rows = np.array([1, _BUDGETS + len(self.required) + at], dtype=np.int32)
            self._highs.addCol(0, 0, _INFINITY, 2, rows, np.array([copies[at], 1.0]))
        self._excuses = np.append(self._excuses, self._columns_from(first))
        self._copies = np.append(self._copies, copies)
        self._insisted = np.append(self._insisted, np.zeros(count, dtype=bool))
        self.required = np.append(self.required, np.ones(count, dtype=bool))
        self._idle_demands = np.append(self._idle_demands, np.zeros(count, np.intp))

    def add_columns(self, lengths: IntMatrix, meets: Marks) -> None:
        """Allowed columns of these sizes; each line marks the demands that one meets."""
        ones = np.zeros((len(meets), _BUDGETS + meets.shape[1]), dtype=bool)
        ones[:, 0], ones[:, _BUDGETS:] = True, meets
        add_columns(self._highs, self.cost_of(lengths), ones)
        self._count_columns(np.ones(len(meets), dtype=bool))

    def add_walls(self, demands: Index) -> None:
        """Two columns for each demand, which meet it once and minus once, outside the budget.

        Their prices hold the demand's weight between two values. They start out as not allowed.
        """
        rows = np.repeat(demands + _BUDGETS, 2).astype(np.int32)
        count, zeros, signs = len(rows), np.zeros(len(rows)), np.tile([1.0, -1.0], len(demands))
        starts = np.arange(count, dtype=np.int32)
        self._highs.addCols(count, zeros, zeros, zeros, count, starts, rows, signs)
        self._count_columns(np.zeros(count, dtype=bool))

    def move_walls(self, walls: Index, lowest: Floats, highest: Floats) -> None:
        costs = np.column_stack([highest, -lowest]).ravel()
        self._highs.changeColsCost(len(walls), self._columns[walls], costs)

    def restrict(self, required: Marks, allowed: Marks) -> None:
        for at in np.flatnonzero(required != self.required).tolist():
            lowest = 1 if required[at] else -_INFINITY
            self._highs.changeRowBounds(at + _BUDGETS, lowest, _INFINITY)
        self._switch(self._columns, self.allowed, allowed)
        self.required, self.allowed = required, allowed

    def insist(self, demands: Marks) -> None:
        """From now on these demands cannot be left out, though they have copies."""
        points = self._copies > 0
        self._switch(self._excuses, ~self._insisted[points], ~demands[points])
        self._insisted = demands

    def optimum(self, control: Control) -> Optimum | None:
        """None if HiGHS gives up, or if the time is."""
        for _ in range(_MOST_POLLS):
            if control.expired():
                return None
            self._highs.run()
            self._count_run()
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self._highs.clearSolver()
            return None
        solution = self._highs.getSolution()
        values, duals = np.array(solution.col_value), np.array(solution.row_dual)
        amounts, weights = values[self._columns], duals[_BUDGETS:] * self.required
        left_out = np.zeros(len(weights))
        left_out[self._copies > 0] = values[self._excuses]
        self._idle_columns[amounts > 0] = 0
        self._idle_demands[weights > 0] = 0
        return Optimum(amounts, weights, -duals[0], left_out)

    def basic(self) -> tuple[Marks, Marks]:
        """Which columns are basic, and which rows are tight: k's, then the demands'."""
        columns, tight = self._basis()
        return columns[self._columns], np.delete(tight, 1)

    def outliers(self) -> Outliers:
        """What ``basic`` leaves unsaid."""
        columns, tight = self._basis()
        basic = np.zeros(len(self.required), dtype=bool)
        basic[self._copies > 0] = columns[self._excuses]
        return Outliers(self.tariff.outliers, self._shares(), basic, bool(tight[1]))

    def forget_idle(self, permanent: Marks) -> tuple[Marks, Marks] | None:
        """Now and then, drop what has long been of no use: the demands and the columns kept.

        The basis survives, and so do the ``permanent`` demands and those with copies.
        """
        self._idle_columns += 1
        self._idle_demands += 1
        if self._idle_columns.max(initial=0) < 2 * _IDLE_BRANCHES:
            return None
        basic, tight = self.basic()
        self._idle_columns[basic] = self._idle_demands[tight[1:]] = 0
        columns = self._idle_columns < _IDLE_BRANCHES
        demands = (self._idle_demands < _IDLE_BRANCHES) | permanent | (self._copies > 0)
        gone, rows = self._columns[~columns], np.flatnonzero(~demands) + _BUDGETS
        self._highs.deleteCols(len(gone), gone)
        self._highs.deleteRows(len(rows), rows.astype(np.int32))
        self._columns, self._excuses = (
            (places - gone.searchsorted(places)).astype(np.int32)
            for places in (self._columns[columns], self._excuses)
        )
        self.allowed, self._idle_columns = self.allowed[columns], self._idle_columns[columns]
        self.required, self._idle_demands = self.required[demands], self._idle_demands[demands]
        self._copies, self._insisted = self._copies[demands], self._insisted[demands]
        return demands, columns

    def _count_run(self) -> None:
        entries, pivots = self._highs.getNumNz(), self._highs.getInfo().simplex_iteration_count
        each = _WORK_OF_A_PIVOT + entries // _ENTRIES_A_STEP + len(self.allowed) // _COLUMNS_A_STEP
        self.work += _WORK_OF_A_RUN + entries + max(0, pivots) * each

    def _shares(self) -> Index:
        return np.where(self._insisted, 0, self._copies)

    def _basis(self) -> tuple[Marks, Marks]:
        """The basic columns and the tight rows, as HiGHS numbers them."""
        columns = np.zeros(self._highs.getNumCol(), dtype=bool)
        tight = np.ones(_BUDGETS + len(self.required), dtype=bool)
        if self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            _, basic = self._highs.getBasicVariables()  # column c as c, row j as -1 - j
            columns[basic[basic >= 0]], tight[-1 - basic[basic < 0]] = True, False
        return columns, tight

    def _switch(self, places: Places, before: Marks, allowed: Marks) -> None:
        changed = before != allowed
        upper = np.where(allowed[changed], _INFINITY, 0)
        self._highs.changeColsBounds(len(upper), places[changed], np.zeros(len(upper)), upper)

    def _columns_from(self, first: int) -> Places:
        return np.arange(first, self._highs.getNumCol(), dtype=np.int32)

    def _count_columns(self, allowed: Marks) -> None:
        new = self._columns_from(self._highs.getNumCol() - len(allowed))
        self._columns = np.append(self._columns, new)
        self.allowed = np.append(self.allowed, allowed)
        self._idle_columns = np.append(self._idle_columns, np.zeros(len(allowed), np.intp))
