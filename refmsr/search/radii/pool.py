"""The HiGHS model of the relaxation, over the demands and balls that have mattered lately.

One model serves the whole search. Moving to another branch only changes bounds, so the simplex
method starts from the last basis. Row 0 is the budget and column 0 is the stand-in.
"""

from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Floats, Indices, add_columns, add_covering_rows, quiet_highs
from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix
from refmsr.search.radii.branch import Basis, Branch

REFERENCE_COST = 1e4
"""What the reference length costs in the model, whatever its size in the matrix."""

_INFINITY = highspy.kHighsInf
_PIVOTS_BETWEEN_POLLS = 500
_IDLE_BRANCHES = 20


class Optimum(NamedTuple):
    """An optimal solution over the pool."""

    amounts: Floats
    weights: Floats
    multiplier: float


class Pool:
    """Demands (rows) and balls (columns). Lengths are exact here, and floats inside HiGHS."""

    def __init__(self, root: Branch, reference: int) -> None:
        self.reference = reference
        self.demands: list[Split] = []
        self.table: IntMatrix = root.distances[:0]
        """For each demand and each centre, the radius that meets it."""
        self.costs: Floats = self.cost_of(self.table)
        self.centers: Indices = np.zeros(0, dtype=np.intp)
        self.radii: IntMatrix = root.distances[0, :0]
        self._root = root
        self._known: set[tuple[int, int]] = set()
        self._required = np.zeros(0, dtype=bool)
        self._allowed = np.zeros(0, dtype=bool)
        self._idle_demands = np.zeros(0, dtype=np.intp)
        self._idle_balls = np.zeros(0, dtype=np.intp)
        self._highs = quiet_highs()
        self._highs.setOptionValue("simplex_iteration_limit", _PIVOTS_BETWEEN_POLLS)
        self._highs.addRow(-_INFINITY, root.k, 0, np.zeros(0, dtype=np.int32), np.zeros(0))
        first_row, budget = np.zeros(1, dtype=np.int32), np.full(1, float(root.k))
        self._highs.addCol(2 * REFERENCE_COST, 0, _INFINITY, 1, first_row, budget)

    def cost_of(self, lengths: IntMatrix) -> Floats:
        """Lengths as the model counts them. Those beyond the reference are never allowed."""
        shares = np.minimum(lengths, 2 * self.reference) / self.reference
        return np.asarray(shares, dtype=np.float64) * REFERENCE_COST

    def enter(self, branch: Branch, limit: IntMatrix) -> None:
        """Require the branch's demands, and allow only the balls below ``limit``."""
        self._forget_idle()
        self.add_demands([split for split in branch.yes if split not in self.demands])
        yes = set(branch.yes)
        required = np.array([_is_point(split) or split in yes for split in self.demands], bool)
        for row in np.flatnonzero(required != self._required).tolist():
            self._highs.changeRowBounds(row + 1, 1 if required[row] else -_INFINITY, _INFINITY)
        allowed = self.radii < limit[self.centers]
        changed = np.flatnonzero(allowed != self._allowed).astype(np.int32)
        upper = np.where(allowed[changed], _INFINITY, 0)
        self._highs.changeColsBounds(len(changed), changed + 1, np.zeros(len(changed)), upper)
        self._required, self._allowed = required, allowed

    def add_demands(self, splits: Sequence[Split]) -> None:
        if not (count := len(splits)):
            return
        table = np.array([self._root.demand(split) for split in splits])
        add_covering_rows(self._highs, _after_one(table[:, self.centers] <= self.radii))
        self.demands += splits
        self.table = np.concatenate([self.table, table])
        self.costs = np.concatenate([self.costs, self.cost_of(table)])
        self._required = np.concatenate([self._required, np.ones(count, dtype=bool)])
        self._idle_demands = np.concatenate([self._idle_demands, np.zeros(count, dtype=np.intp)])

    def add_balls(self, centers: Indices, radii: IntMatrix) -> bool:
        """Add balls that the current branch allows. False if none of them is new."""
        balls = list(zip(centers.tolist(), radii.tolist(), strict=True))
        new = [at for at, ball in enumerate(balls) if ball not in self._known]
        if not new:
            return False
        self._known.update(balls)
        centers, radii = centers[new], radii[new]
        count, meets = len(new), self.table.T[centers] <= radii[:, None]
        add_columns(self._highs, self.cost_of(radii), _after_one(meets))
        self.centers = np.concatenate([self.centers, centers])
        self.radii = np.concatenate([self.radii, radii])
        self._allowed = np.concatenate([self._allowed, np.ones(count, dtype=bool)])
        self._idle_balls = np.concatenate([self._idle_balls, np.zeros(count, dtype=np.intp)])
        return True

    def advance(self) -> bool:
        """Make some pivots; True once HiGHS has finished or has given up."""
        self._highs.run()
        return self._highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit

    def optimum(self) -> Optimum | None:
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self._highs.clearSolver()
            return None
        solution = self._highs.getSolution()
        amounts, duals = np.array(solution.col_value)[1:], np.array(solution.row_dual)
        self._idle_balls[amounts > 0] = 0
        self._idle_demands[duals[1:] > 0] = 0
        return Optimum(amounts, duals[1:] * self._required, -duals[0])

    def basis(self) -> Basis:
        """The current basis, for the exact simplex method to start from."""
        balls, slack = self._basic()
        rows: list[Split | None] = [None, *self.demands]
        return Basis(
            tuple(split for split, on in zip(self.demands, self._required, strict=True) if on),
            tuple(self.ball(at) for at in np.flatnonzero(balls[1:] & self._allowed).tolist()),
            frozenset(row for row, basic in zip(rows, slack, strict=True) if not basic),
        )

    def ball(self, at: int) -> Ball:
        return Ball(int(self.centers[at]), int(self.radii[at]))

    def _basic(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Which columns are basic, and which rows' slacks."""
        columns = np.zeros(1 + len(self.centers), dtype=bool)
        rows = np.zeros(1 + len(self.demands), dtype=bool)
        if self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            _, basic = self._highs.getBasicVariables()  # column c as c, row j as -1 - j
            columns[basic[basic >= 0]] = rows[-1 - basic[basic < 0]] = True
        return columns, rows

    def _forget_idle(self) -> None:
        """Drop the balls and splits that many branches had no use for; the basis survives."""
        self._idle_balls += 1
        self._idle_demands += 1
        if self._idle_balls.max(initial=0) < 2 * _IDLE_BRANCHES:
            return
        basic, slack = self._basic()
        self._idle_balls[basic[1:]] = self._idle_demands[~slack[1:]] = 0
        balls = self._idle_balls < _IDLE_BRANCHES
        demands = (self._idle_demands < _IDLE_BRANCHES) | list(map(_is_point, self.demands))
        for kept, delete in ((balls, self._highs.deleteCols), (demands, self._highs.deleteRows)):
            dropped = np.flatnonzero(~kept).astype(np.int32) + 1
            delete(len(dropped), dropped)
        self.centers, self.radii = self.centers[balls], self.radii[balls]
        self._known = set(zip(self.centers.tolist(), self.radii.tolist(), strict=True))
        self._allowed, self._idle_balls = self._allowed[balls], self._idle_balls[balls]
        self.demands = [split for split, kept in zip(self.demands, demands, strict=True) if kept]
        self.table, self.costs = self.table[demands], self.costs[demands]
        self._required, self._idle_demands = self._required[demands], self._idle_demands[demands]


def _is_point(split: Split) -> bool:
    return split.radius == 0 and split.point is not None


def _after_one(meets: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Every ball counts in the budget, and the stand-in meets every demand."""
    return np.hstack([np.ones((len(meets), 1), dtype=bool), meets])
