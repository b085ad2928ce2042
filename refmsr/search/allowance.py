"""A limit on the work of the paper's steps and of the components algorithm.

They are written as the paper has them, and count nothing. Nearly all their time goes into the exact
LP, so its work is counted here, from what it reads.
"""

from dataclasses import dataclass

from refmsr.lp.exact import exact_lp
from refmsr.lp.solution import SolveAt
from refmsr.model.ball import Ball
from refmsr.model.control import Control
from refmsr.model.matrix import IntMatrix, Points
from refmsr.model.residual import Residual
from refmsr.search.counting import SLOWER_IF_LONG

_WORK_OF_A_TICK = 10_000
_PRICED_A_STEP = 2
_WORK_OF_A_PAIR = 4
"""Of points that have weight, each time that balls are priced: for solving with the basis."""


class OutOfWork(Exception):
    """Raised by ``Allowance.spend``."""


class Allowance:
    def __init__(self, control: Control, steps: int | None = None) -> None:
        """With no ``steps`` there is no limit."""
        self.control, self.left = control, steps

    def spend(self, steps: int) -> None:
        """May raise ``Stopped`` too."""
        self.control.tick()
        if self.left is not None:
            self.left -= steps
            if self.left < 0:
                raise OutOfWork

    def tick(self) -> None:
        self.spend(_WORK_OF_A_TICK)

    def exact_lp(self, residual: Residual) -> SolveAt:
        terms = residual.points, residual.centers, residual.budget, residual.radius_cap
        return exact_lp(_Counted(residual.rows, *terms, residual, self), self.tick)


@dataclass(frozen=True, eq=False)
class _Counted(Residual):
    given: Residual
    allowance: Allowance

    def between(self, centers: Points, points: Points) -> IntMatrix:
        table = self.given.between(centers, points)
        steps = table.size * (SLOWER_IF_LONG if table.dtype == object else 1) // _PRICED_A_STEP
        pricing = centers is self.center_array
        self.allowance.spend(steps + pricing * _WORK_OF_A_PAIR * len(points) ** 2)
        return table

    def members(self, ball: Ball) -> frozenset[int]:
        members = self.given.members(ball)
        self.allowance.spend(len(members))
        return members
