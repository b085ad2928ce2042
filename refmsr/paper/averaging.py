"""The end of Section 2.4: the cheaper of the two candidates is within ρ of a·C₁ + b·C₂.

Tripling B₂ costs 3·C₂, and LP-Choose at most 3·C₁ + β·b·C₂. The smaller is at most their mixture
with weights 1 − d and d, and for d = 3·(1 − b) / (β·b² − β·b + 3) that mixture is exactly
9 / (β·b² − β·b + 3) times a·C₁ + b·C₂. The factor is largest at b = 1/2.

That gives ρ = 288/85 for β = 11/8 (the paper prints 85/288 once) and 144/43 for β = 5/4. For
diameters, with 6 in place of 3 and β = 2, it gives 72/11.
"""

from sympy import Rational

from refmsr.model.facts import Fact, require, require_count
from refmsr.model.numbers import Exact
from refmsr.paper.inequality1 import average
from refmsr.paper.lemma7_choose import merged_bound


def mixing_weight(stretch: Exact, beta: Exact, b: Rational) -> Rational:
    """The paper's d."""
    return stretch * (1 - b) / (beta * b**2 - beta * b + stretch)


def ratio_at(stretch: Exact, beta: Exact, b: Rational) -> Rational:
    return stretch * stretch / (beta * b**2 - beta * b + stretch)


def worst_ratio(stretch: Exact, beta: Exact) -> Rational:
    return ratio_at(stretch, beta, Rational(1, 2))


def check_averaging(stretch: int, beta: Exact, b: Rational, C1: int, C2: int) -> list[Fact]:
    claim, d, factor = "averaging", mixing_weight(stretch, beta, b), ratio_at(stretch, beta, b)
    tripled, merged = stretch * C2, merged_bound(stretch, beta, b, C1, C2)
    mixed, mean_cost = average(1 - d, d, tripled, merged), average(1 - b, b, C1, C2)
    cheaper = f"min({stretch}·C₂, {stretch}·C₁ + {beta}·b·C₂)"
    return [
        require(claim, f"{cheaper} ≤ their mixture by d", min(tripled, merged), "<=", mixed),
        require(claim, "mixture = ρ(b)·(a·C₁ + b·C₂)", mixed, "==", factor * mean_cost),
        require_count(claim, "ρ(b) ≤ ρ(1/2)", factor, "<=", worst_ratio(stretch, beta)),
    ]
