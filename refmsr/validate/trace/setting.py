"""What a trace's later steps are measured against: X′, k′, Rₘ and the allowance for floats."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.facts import Fact
from refmsr.model.matrix import IntMatrix
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.paper.guess import check_guess, residual_of
from refmsr.paper.instance import Instance, Variant
from refmsr.validate.trace.steps import Steps


class WideResidual(Residual):
    """Balls meet if they share any point, in X′ or not. The analysis holds for that reading too."""

    @cached_property
    def point_array(self) -> NDArray[np.intp]:
        return np.arange(len(self.rows))

    @cached_property
    def _table(self) -> IntMatrix:
        return self.rows.matrix()


@dataclass(frozen=True)
class Allowance:
    """The error allowed in an LP value, in matrix units: a share of it, and a fixed part."""

    relative: Rational
    absolute: Rational

    def of(self, amount: Exact) -> Rational:
        return self.relative * abs(Rational(amount)) + self.absolute

    def snapped(self, stated: Exact, true: Exact) -> Exact:
        """The true value if the stated one is near enough to stand for it."""
        return true if abs(Rational(stated - true)) <= self.of(true) else stated


@dataclass(frozen=True)
class Setting:
    """Where the trace does not say what X′, k′ or Rₘ is, ``residual`` holds a harmless value."""

    instance: Instance
    variant: Variant
    residual: Residual
    has_points: bool
    has_budget: bool
    has_cap: bool
    allowance: Allowance

    @property
    def complete(self) -> bool:
        return self.has_points and self.has_budget and self.has_cap

    def wide(self, budget: int | None = None) -> WideResidual:
        r = self.residual
        budget = r.budget if budget is None else budget
        return WideResidual(r.rows, r.points, self.instance.points, budget, r.radius_cap)


def setting_of(
    instance: Instance, variant: Variant, steps: Steps, allowance: Allowance
) -> tuple[Setting, list[Fact]]:
    """Derive the residual instance from the guess, and hold what is stated of it to that."""
    points: tuple[int, ...] = ()
    budget, cap = 0, int(instance.distances.max())
    if steps.guess:
        derived = residual_of(instance, steps.guess, variant)
        points, budget, cap = derived.points, derived.budget, derived.radius_cap
    elif steps.guess is not None:
        points, budget = instance.points, instance.k
    points = points if steps.points is None else steps.points
    residual = Residual(
        instance.rows,
        points,
        centers=points if variant == "paper" else instance.points,
        budget=budget if steps.budget is None else steps.budget,
        radius_cap=cap if steps.radius_cap is None else steps.radius_cap,
    )
    known = (
        steps.guess is not None or stated is not None
        for stated in (steps.points, steps.budget, steps.radius_cap)
    )
    has_points, has_budget, has_cap = known
    setting = Setting(instance, variant, residual, has_points, has_budget, has_cap, allowance)
    return setting, check_guess(instance, steps.guess, residual) if steps.guess else []
