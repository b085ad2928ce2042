"""Inequality (1): the average of the two ball sets costs no more than the LP bound.

With a, b ≥ 0, a + b = 1 and a·k₁ + b·k₂ = k′, Theorem 6 gives a·C₁ + b·C₂ ≤ OPT_LP(λ) − λ·k′,
which Lemma 5 puts below OPT′. The paper prints λ·k for λ·k′.
"""

from sympy import Rational

from refmsr.model.ball import cost
from refmsr.model.facts import Fact, require, require_count
from refmsr.model.numbers import Exact
from refmsr.paper.lemma5_lower_bound import rest
from refmsr.paper.theorem6_bipoint import Bipoint


def mixture(bipoint: Bipoint, budget: int) -> tuple[Rational, Rational]:
    """a and b. When k₁ = k₂ any pair will do, and this one is (1, 0)."""
    k1, k2 = len(bipoint.first), len(bipoint.second)
    b = Rational(k1 - budget, k1 - k2) if k1 > k2 else Rational(0)
    return 1 - b, b


def average(a: Exact, b: Exact, first: Exact, second: Exact) -> Exact:
    return a * first + b * second


def check_inequality1(bipoint: Bipoint, budget: int, a: Rational, b: Rational) -> list[Fact]:
    claim = "inequality1"
    size = average(a, b, len(bipoint.first), len(bipoint.second))
    mean_cost = average(a, b, cost(bipoint.first), cost(bipoint.second))
    bound = rest(bipoint.lp_value, bipoint.multiplier, budget)
    return [
        require_count(claim, "0 ≤ min(a, b)", 0, "<=", min(a, b)),
        require_count(claim, "a + b = 1", a + b, "==", 1),
        require_count(claim, "a·k₁ + b·k₂ = k′", size, "==", budget),
        require(claim, "a·C₁ + b·C₂ ≤ OPT_LP − λ·k′", mean_cost, "<=", bound),
    ]
