"""Algorithm 2 (ROUND) and Theorem 8.

Go through the balls in the support of an optimal x, largest first, and keep each that is disjoint
from those kept. The kept balls are disjoint, have radius at most Rₘ, and are tight against every
optimal dual: r + λ = y(B(i, r)). So cost(B) + λ·|B| ≤ OPT_LP(λ).

Tripled, they cover X′: a ball that was passed over meets a kept ball at least as large. The paper
relies on this without stating it in the theorem.
"""

from collections.abc import Iterable, Sequence

from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact, require, require_none
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.paper.lemma5_lower_bound import weight


def round_support(residual: Residual, support: Iterable[Ball]) -> tuple[Ball, ...]:
    kept: list[Ball] = []
    taken: set[int] = set()
    for ball in sorted(support, key=lambda ball: (-ball.radius, ball.center)):
        if taken.isdisjoint(residual.members(ball)):
            kept.append(ball)
            taken |= residual.members(ball)
    return tuple(kept)


def lagrangian_cost(balls: Sequence[Ball], multiplier: Exact) -> Exact:
    """cost(B) + λ·|B|."""
    return cost(balls) + multiplier * len(balls)


def check_support(support: Iterable[Ball], balls: Sequence[Ball]) -> list[Fact]:
    strays = set(balls).difference(support)
    return [require_none("theorem8_tight", "ball from outside the support of x", len(strays))]


def check_round(residual: Residual, solution: LpSolution, balls: Sequence[Ball]) -> list[Fact]:
    """Only the multiplier, the dual and the value of ``solution`` are used."""
    multiplier = solution.multiplier
    sets = [residual.members(ball) for ball in balls]
    shared = sum(map(len, sets)) - len(residual.union(balls))
    largest = max((ball.radius for ball in balls), default=0)
    missed = residual.uncovered(ball.tripled() for ball in balls)
    return [
        require_none("theorem8_disjoint", "point in two balls", shared),
        require("theorem8_radius", "max r ≤ Rₘ", largest, "<=", residual.radius_cap),
        require_none("theorem8_cover", "point of X′ outside the tripled balls", len(missed)),
        require(
            "theorem8_lmp",
            "cost(B) + λ·|B| ≤ OPT_LP",
            lagrangian_cost(balls, multiplier),
            "<=",
            solution.value,
        ),
        *(
            require(
                "theorem8_tight",
                "r + λ = y(B(i, r))",
                ball.radius + multiplier,
                "==",
                weight(solution.dual, points),
                ball,
            )
            for ball, points in zip(balls, sets, strict=True)
        ),
    ]
