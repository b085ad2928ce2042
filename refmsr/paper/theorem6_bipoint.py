"""Theorem 6: the bipoint solution.

There are one λ ≥ 0 and ball sets B₁, B₂ of sizes k₁ ≥ k′ ≥ k₂ such that every ball of B₁ meets a
ball of B₂, and for each set: no radius exceeds 3·Rₘ, the tripled balls cover X′, and
cost(B) + λ·|B| ≤ OPT_LP(λ). Without CONSOLIDATE no radius exceeds Rₘ.

The step is the search for λ followed by Fill.
"""

from dataclasses import dataclass

from sympy import Rational

from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require, require_count, require_none
from refmsr.model.residual import Residual
from refmsr.paper.fill import fill
from refmsr.paper.instance import Variant, radius_factor
from refmsr.paper.multiplier_search import Bracket
from refmsr.paper.theorem8_round import lagrangian_cost


@dataclass(frozen=True)
class Bipoint:
    """λ, OPT_LP(λ), B₁ and B₂."""

    multiplier: Rational
    lp_value: Rational
    first: tuple[Ball, ...]
    second: tuple[Ball, ...]


def bipoint_from(residual: Residual, bracket: Bracket) -> Bipoint:
    first, second = fill(residual, bracket.many, bracket.few)
    return Bipoint(bracket.solution.multiplier, bracket.solution.value, first, second)


def check_bipoint(residual: Residual, bipoint: Bipoint, variant: Variant) -> list[Fact]:
    reached = residual.union(bipoint.second)
    alone = sum(reached.isdisjoint(residual.members(ball)) for ball in bipoint.first)
    foreign = sum(i not in residual.center_set or r < 0 for i, r in bipoint.first + bipoint.second)
    facts = [
        require_none("theorem6_radius", "ball with r < 0 or a centre not allowed", foreign),
        require_count("theorem6_sizes", "k′ ≤ k₁", residual.budget, "<=", len(bipoint.first)),
        require_count("theorem6_sizes", "k₂ ≤ k′", len(bipoint.second), "<=", residual.budget),
        require_none("theorem6_meets", "ball of B₁ that misses B₂", alone),
    ]
    limit = radius_factor(variant) * residual.radius_cap
    limit_name = "3·Rₘ" if variant == "paper" else "Rₘ"
    for name, balls in (("B₁", bipoint.first), ("B₂", bipoint.second)):
        largest = max((ball.radius for ball in balls), default=0)
        missed = residual.uncovered(ball.tripled() for ball in balls)
        total = lagrangian_cost(balls, bipoint.multiplier)
        facts += [
            require("theorem6_radius", f"max r in {name} ≤ {limit_name}", largest, "<=", limit),
            require_none("theorem6_cover", f"point of X′ outside {name} tripled", len(missed)),
            require(
                "theorem6_cost",
                f"cost({name}) + λ·|{name}| ≤ OPT_LP",
                total,
                "<=",
                bipoint.lp_value,
            ),
        ]
    return facts
