"""Section 4.2: one λ with two roundings, of at least and of at most k′ balls.

The paper sketches a binary search and defers the details; this is a search that meets its claim.
It keeps x₁, optimal at λ₁, that rounds to more than k′ balls, and x₂, optimal at λ₂, that rounds to
at most k′. The value of a fixed x is a line in λ, and OPT_LP(λ) is the lower envelope of all such
lines. Solve the LP where the two lines cross. If the optimum lies on them, x₁ and x₂ are both
optimal there and one dual pays for both roundings. If not, the new x is a new piece of the envelope
and replaces one of them. Every second step bisects instead, so the interval also halves, as in the
paper.

With CONSOLIDATE the search starts from λ₂ = 4·Rₘ and ends early at any λ where |B| ≥ k′ ≥ |Bᶜ|.
Without it, λ₂ = k′·Rₘ + 1. If more than k′ balls survive ROUND even there, then OPT_LP − λ·k′ ≥ λ
exceeds the cost of any k′ balls of the LP, and by Lemma 5 the guess is wrong.

Of ROUND the search needs only that its balls are disjoint and come from the support of x.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from sympy import Rational

from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require, require_count
from refmsr.model.residual import Residual
from refmsr.paper.instance import Variant
from refmsr.paper.lemma5_lower_bound import objective, rest
from refmsr.paper.lemma9_consolidate import large_multiplier


@dataclass(frozen=True)
class Probe:
    """LP(λ) solved at one λ, with B = ROUND(x) and, in Algorithm 1, Bᶜ = CONSOLIDATE(B)."""

    solution: LpSolution
    rounded: tuple[Ball, ...]
    consolidated: tuple[Ball, ...] | None


@dataclass(frozen=True)
class Bracket:
    """Two ball sets, from x₁ and x₂, that the dual in ``solution`` pays for."""

    solution: LpSolution
    many: tuple[Ball, ...]
    few: tuple[Ball, ...]
    first_primal: Mapping[Ball, Rational]
    second_primal: Mapping[Ball, Rational]
    by_consolidation: bool
    """The early return: ``few`` is ``many`` consolidated."""


def search(
    residual: Residual, variant: Variant, probe: Callable[[Rational], Probe]
) -> Bracket | None:
    """None means that the guess is wrong. Needs |X′| > k′, so that λ = 0 gives too many balls."""
    budget, cap = residual.budget, residual.radius_cap
    low = probe(Rational(0))
    high = latest = probe(
        Rational(large_multiplier(cap) if variant == "paper" else budget * cap + 1)
    )
    bisect = False
    while not (early := _early_return(latest, budget)):
        if len(high.rounded) > budget:
            return None
        latest = probe(_next_multiplier(low.solution, high.solution, bisect, variant))
        x1, x2, here = low.solution.primal, high.solution.primal, latest.solution
        if objective(x1, here.multiplier) == here.value == objective(x2, here.multiplier):
            found = Bracket(here, low.rounded, high.rounded, x1, x2, by_consolidation=False)
            return _early_return(latest, budget) or found
        low, high = (latest, high) if len(latest.rounded) > budget else (low, latest)
        bisect = not bisect
    return early


def _early_return(probe: Probe, budget: int) -> Bracket | None:
    if probe.consolidated is None or not len(probe.rounded) >= budget >= len(probe.consolidated):
        return None
    x = probe.solution.primal
    return Bracket(probe.solution, probe.rounded, probe.consolidated, x, x, by_consolidation=True)


def _next_multiplier(low: LpSolution, high: LpSolution, bisect: bool, variant: Variant) -> Rational:
    """Any λ in the interval is valid; the crossing is the one that can end the search."""
    if bisect:
        return (low.multiplier + high.multiplier) / 2
    if variant == "certified" and low.multiplier == 0:
        # Come down gradually: on thousands of points, a tiny λ has a basis too large to solve.
        return max(_crossing(low, high), high.multiplier / 4)
    return _crossing(low, high)


def _crossing(low: LpSolution, high: LpSolution) -> Rational:
    """The λ at which x₁ and x₂ have the same value; λ₁ if their lines coincide."""
    slope = sum(low.primal.values(), Rational(0)) - sum(high.primal.values())
    if slope == 0:
        return low.multiplier
    return (objective(high.primal, 0) - objective(low.primal, 0)) / slope


def check_bracket(residual: Residual, bracket: Bracket) -> list[Fact]:
    claim, multiplier = "search_one_multiplier", bracket.solution.multiplier
    first, second = (
        objective(x, multiplier) for x in (bracket.first_primal, bracket.second_primal)
    )
    return [
        require(claim, "value of x₁ at λ = OPT_LP", first, "==", bracket.solution.value),
        require(claim, "value of x₂ at λ = OPT_LP", second, "==", bracket.solution.value),
        require_count(claim, "k′ ≤ balls from x₁", residual.budget, "<=", len(bracket.many)),
        require_count(claim, "balls from x₂ ≤ k′", len(bracket.few), "<=", residual.budget),
    ]


def check_hopeless(residual: Residual, solution: LpSolution) -> list[Fact]:
    dearest = residual.budget * residual.radius_cap
    bound = rest(solution.value, solution.multiplier, residual.budget)
    return [require("search_reject", "k′·Rₘ < OPT_LP − λ·k′", dearest, "<", bound)]
