"""What the paper's steps receive from an LP solver."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from sympy import Rational

from refmsr.model.ball import Ball
from refmsr.model.residual import Residual


@dataclass(frozen=True)
class LpSolution:
    """Optimal solutions of LP(λ) and DUAL(λ). Variables that are zero are left out."""

    multiplier: Rational
    primal: Mapping[Ball, Rational]
    dual: Mapping[int, Rational]
    value: Rational


SolveAt: TypeAlias = Callable[[Rational], LpSolution]
"""Solves one residual instance's LP(λ) for any λ. The primal must be as small as a vertex."""

Solver: TypeAlias = Callable[[Residual], SolveAt]
