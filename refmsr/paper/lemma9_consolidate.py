"""Algorithm 3 (CONSOLIDATE) and Lemma 9.

For each centre i′ of the precheck, take the rounded balls centred within 2·Rₘ of it. If the one
ball (i′, 3·Rₘ) is no dearer than they are, at r + λ each, it replaces them. For the result Bᶜ:

1. if λ ≥ 4·Rₘ then |Bᶜ| ≤ k′;
2. every radius is at most 3·Rₘ;
3. each ball has a set X(i, r) of its own points with r + λ ≤ y(X(i, r));
4. these sets are disjoint;
5. the tripled balls cover X′.

By 3 and 4, cost(Bᶜ) + λ·|Bᶜ| ≤ OPT_LP(λ). The paper leaves the sets to its full version; here they
are the points of the balls that were replaced, or the ball's own.
"""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require, require_count, require_none
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.paper.lemma5_lower_bound import weight
from refmsr.paper.theorem8_round import lagrangian_cost

Consolidated: TypeAlias = Mapping[Ball, frozenset[int]]
"""The balls of Bᶜ, each with the points X(i, r) that pay for it."""


def consolidated_radius(radius_cap: int) -> int:
    return 3 * radius_cap


def large_multiplier(radius_cap: int) -> int:
    """From this λ on, at most k′ balls remain."""
    return 4 * radius_cap


def consolidate(
    residual: Residual, balls: Sequence[Ball], multiplier: Exact, k_centers: Sequence[int]
) -> Consolidated:
    cap = residual.radius_cap
    merged: dict[Ball, frozenset[int]] = {}
    for center in k_centers:
        near = [ball for ball in balls if residual.distance(center, ball.center) <= 2 * cap]
        if consolidated_radius(cap) + multiplier <= lagrangian_cost(near, multiplier):
            merged[Ball(center, consolidated_radius(cap))] = residual.union(near)
            balls = [ball for ball in balls if ball not in near]
    return merged | {ball: residual.members(ball) for ball in balls}


def check_consolidate(residual: Residual, solution: LpSolution, payers: Consolidated) -> list[Fact]:
    multiplier, cap, balls = solution.multiplier, residual.radius_cap, list(payers)
    largest = max((ball.radius for ball in balls), default=0)
    outside = sum(len(points - residual.members(ball)) for ball, points in payers.items())
    shared = sum(map(len, payers.values())) - len(frozenset[int]().union(*payers.values()))
    missed = residual.uncovered(ball.tripled() for ball in balls)
    total = lagrangian_cost(balls, multiplier)
    facts = []
    if multiplier >= large_multiplier(cap):
        statement = "|Bᶜ| ≤ k′, as λ ≥ 4·Rₘ"
        facts.append(require_count("lemma9_1", statement, len(balls), "<=", residual.budget))
    return [
        *facts,
        require("lemma9_2", "max r ≤ 3·Rₘ", largest, "<=", 3 * cap),
        require_none("lemma9_3", "point of an X(i, r) outside its ball", outside),
        *(
            require(
                "lemma9_3",
                "r + λ ≤ y(X(i, r))",
                ball.radius + multiplier,
                "<=",
                weight(solution.dual, points),
                ball,
            )
            for ball, points in payers.items()
        ),
        require_none("lemma9_4", "point in two sets X(i, r)", shared),
        require_none("lemma9_5", "point of X′ outside the tripled balls", len(missed)),
        require("lemma9_total", "cost(Bᶜ) + λ·|Bᶜ| ≤ OPT_LP", total, "<=", solution.value),
    ]
