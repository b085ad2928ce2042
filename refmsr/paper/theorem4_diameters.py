"""Theorem 4: a 6.546-approximation for the sum of diameters.

The pipeline is that of Theorem 3, with each ball read as the set of its points. A guessed ball has
diameter at most twice its radius, and rounding z up adds at most twice a radius in B₂. The paper
leaves that term as O(ε)·OPT; with g·Rₘ ≤ guessed it gives

    cost ≤ (2 + 6/g)·guessed + 72/11·rest,

so the ratio 72/11 holds, with no ε, from g = 2. Without CONSOLIDATE the 6 becomes 2, and it holds
from g = 1. For a correct guess, guessed + rest is at most the optimal sum of diameters.
"""

from sympy import Rational

from refmsr.model.facts import Fact, require
from refmsr.model.numbers import Exact
from refmsr.paper.averaging import worst_ratio
from refmsr.paper.diameter_bound import BETA
from refmsr.paper.instance import Variant, radius_factor

STRETCH = 6
RATIO = worst_ratio(STRETCH, BETA)


def guess_factor(g: Exact, variant: Variant) -> Rational:
    return 2 + Rational(radius_factor(variant) * BETA) / g


def cost_bound(g: Exact, variant: Variant, guessed: Exact, rest: Exact) -> Exact:
    return guess_factor(g, variant) * guessed + RATIO * rest


def guaranteed_ratio(g: int, variant: Variant) -> Rational:
    return max(guess_factor(g, variant), RATIO)


def check_theorem4(cost: int, guessed: int, rest: Exact, g: int, variant: Variant) -> list[Fact]:
    claim, ratio = "theorem4", guaranteed_ratio(g, variant)
    statement = f"cost ≤ {guess_factor(g, variant)}·guessed + 72/11·rest"
    return [
        require(claim, statement, cost, "<=", cost_bound(g, variant, guessed, rest)),
        require(claim, f"cost ≤ {ratio}·(guessed + rest)", cost, "<=", ratio * (guessed + rest)),
    ]
