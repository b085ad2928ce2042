"""Each component C from just before b* has the purse e(C) = y(C) − λ.

There are more than k′ of them and they share no point, so the purses sum to at most
rest = Σ y − λ·k′. Disjoint balls of C are tight, so their radii sum to at most e(C): they spend
different weights, and the first of them already pays the λ. With no balls, that says e(C) ≥ 0.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import TypeAlias

from refmsr.components.connected import Component
from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact, require, require_none
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.paper.lemma5_lower_bound import weight

Purses: TypeAlias = Mapping[Component, Exact]


def purse(load: Exact, multiplier: Exact) -> Exact:
    """``load`` is y(C)."""
    return load - multiplier


def purses_of(residual: Residual, solution: LpSolution, components: Iterable[Component]) -> Purses:
    y, multiplier = solution.dual, solution.multiplier
    return {C: purse(weight(y, residual.union(C)), multiplier) for C in components}


def check_total(purses: Purses, rest: Exact) -> list[Fact]:
    return [require("purse_total", "Σ e(C) ≤ rest", sum(purses.values()), "<=", rest)]


def check_disjoint(residual: Residual, purses: Purses, balls: Collection[Ball]) -> list[Fact]:
    """The balls are disjoint, lie in these components, and in each stay within its purse."""
    claim, statement = "purse_disjoint", "radii of the disjoint balls in C ≤ e(C)"
    shared = sum(len(residual.members(ball)) for ball in balls) - len(residual.union(balls))
    return [
        require_none(claim, "point in two of the balls", shared),
        require_none(claim, "ball outside the components", len(set(balls).difference(*purses))),
        *(
            require(claim, statement, cost(b for b in C if b in balls), "<=", amount, C[0])
            for C, amount in purses.items()
        ),
    ]
