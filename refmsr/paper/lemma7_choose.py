"""LP-Choose and Lemma 7: which groups to merge so that at most k′ balls remain.

A group either keeps its |G| tripled members (z = 0) or becomes one cluster (z = 1). This is a
fractional knapsack, so merging in order of cost per ball saved gives an optimal extreme point, with
at most one fractional z. That one is rounded up.

Setting every z to b is feasible and has value at most 3·C₁ + β·b·C₂, where β = 11/8. The paper
prints z = a, which can be infeasible, and exchanges C₁ and C₂ here and in the lemma. Rounding up
adds at most 21·Rₘ by the paper's count. It really adds at most β·r, since the group's 3·C is paid
either way.

For diameters (Section 3) a tripled ball costs 6·r instead of 3·r, and β = 2. ``stretch`` is that
3 or 6.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sympy import Rational

from refmsr.model.ball import cost
from refmsr.model.facts import Fact, require, require_count, require_none
from refmsr.model.numbers import Exact, ceiling
from refmsr.paper.theorem6_bipoint import Bipoint


class Option(NamedTuple):
    """A group in LP-Choose: its number of members, and its cost left apart and merged."""

    size: int
    apart: int
    merged: int


def choose(options: Sequence[Option], budget: int) -> tuple[Rational, ...]:
    z = [Rational(int(option.merged <= option.apart)) for option in options]
    surplus = balls_used(options, z) - budget
    undecided = [at for at, option in enumerate(options) if z[at] == 0 and option.size > 1]
    for at in sorted(undecided, key=lambda at: _price(options[at])):
        if surplus > 0:
            z[at] = min(Rational(1), Rational(surplus, options[at].size - 1))
            surplus -= z[at] * (options[at].size - 1)
    return tuple(z)


def balls_used(options: Sequence[Option], z: Sequence[Exact]) -> Exact:
    return sum((1 - x) * option.size + x for option, x in zip(options, z, strict=True))


def value(options: Sequence[Option], z: Sequence[Exact]) -> Exact:
    return sum((1 - x) * o.apart + x * o.merged for o, x in zip(options, z, strict=True))


def merged_bound(stretch: Exact, beta: Exact, b: Exact, C1: Exact, C2: Exact) -> Exact:
    """The bound on the value of z = b."""
    return stretch * C1 + beta * b * C2


def _price(option: Option) -> Rational:
    """The cost of merging, for each ball that it saves."""
    return Rational(option.merged - option.apart, option.size - 1)


def check_optimal(options: Sequence[Option], budget: int, z: Sequence[Rational]) -> list[Fact]:
    """z is feasible, nearly integral, and meets the dual bound at some price μ per ball."""
    claim = "choose_optimal"
    prices = {Rational(0), *(_price(o) for o in options if o.size > 1 and o.merged > o.apart)}
    dual = max(
        sum(min(o.apart + mu * o.size, o.merged + mu) for o in options) - mu * budget
        for mu in prices
    )
    return [
        require_none(claim, "z outside [0, 1]", sum(not 0 <= x.p <= x.q for x in z)),
        require_count(claim, "balls used by z ≤ k′", balls_used(options, z), "<=", budget),
        require_count(claim, "fractional z ≤ 1", sum(x.q > 1 for x in z), "<=", 1),
        require(claim, "value of z = dual bound", value(options, z), "==", dual),
    ]


def check_feasible_point(
    options: Sequence[Option], budget: int, bipoint: Bipoint, b: Exact, stretch: int, beta: Exact
) -> list[Fact]:
    claim, z = "choose_feasible_point", [b] * len(options)
    bound = merged_bound(stretch, beta, b, cost(bipoint.first), cost(bipoint.second))
    statement = f"value of z = b ≤ {stretch}·C₁ + {beta}·b·C₂"
    return [
        require_count(claim, "balls used by z = b ≤ k′", balls_used(options, z), "<=", budget),
        require(claim, statement, value(options, z), "<=", bound),
    ]


def check_rounding(
    options: Sequence[Option], z: Sequence[Exact], beta: Exact, largest_radius: int
) -> list[Fact]:
    """``largest_radius`` is the largest in B₂."""
    increase = value(options, [ceiling(x) for x in z]) - value(options, z)
    statement = f"cost of rounding z up ≤ {beta}·(max r in B₂)"
    return [require("choose_rounding", statement, increase, "<=", beta * largest_radius)]


def check_lemma7(
    count: int,
    total: int,
    budget: int,
    bipoint: Bipoint,
    b: Exact,
    stretch: int,
    beta: Exact,
) -> list[Fact]:
    """The ``count`` clusters that LP-Choose leads to, of cost ``total``.

    The last term is at most 3·β·Rₘ, so the paper's 21·Rₘ follows.
    """
    bound = merged_bound(stretch, beta, b, cost(bipoint.first), cost(bipoint.second))
    bound += beta * max(ball.radius for ball in bipoint.second)
    statement = f"cost ≤ {stretch}·C₁ + {beta}·b·C₂ + {beta}·(max r in B₂)"
    return [
        require_count("lemma7", "clusters ≤ k′", count, "<=", budget),
        require("lemma7", statement, total, "<=", bound),
    ]
