"""Theorem 3: a 3.389-approximation for the sum of radii.

With ``guessed`` = cost(B′) and ``rest`` = OPT_LP(λ) − λ·k′, the paper shows

    cost ≤ guessed + 288/85·rest + 21·Rₘ.

For a correct guess, guessed + rest ≤ OPT by Lemma 5, so checking each guess against its own LP
bound checks the theorem without knowing the optimum. Algorithm 1 as printed also triples the
guessed balls; its analysis does not, and neither does this code.

Sharper than the paper: rounding z up adds at most β times a radius in B₂, so at most 3·β·Rₘ, and
g·Rₘ ≤ guessed. Hence

    cost ≤ (1 + 3·β/g)·guessed + ρ·rest,

with ρ = 288/85 at β = 11/8 and 144/43 at β = 5/4. The ratio ρ holds, with no ε, from g = 2. Without
CONSOLIDATE the 3 becomes 1, and it holds from g = 1.
"""

from sympy import Rational

from refmsr.model.facts import Fact, require
from refmsr.model.numbers import Exact
from refmsr.paper.averaging import worst_ratio
from refmsr.paper.group_bound import BETA, SHARP_BETA, crude_bound
from refmsr.paper.instance import Variant, radius_factor

STRETCH = 3
RATIO = worst_ratio(STRETCH, BETA)
SHARP_RATIO = worst_ratio(STRETCH, SHARP_BETA)


def printed_bound(guessed: Exact, rest: Exact, radius_cap: Exact) -> Exact:
    return guessed + RATIO * rest + crude_bound(radius_cap)


def guess_factor(beta: Rational, g: Exact, variant: Variant) -> Rational:
    return 1 + radius_factor(variant) * beta / g


def cost_bound(beta: Rational, g: Exact, variant: Variant, guessed: Exact, rest: Exact) -> Exact:
    return guess_factor(beta, g, variant) * guessed + worst_ratio(STRETCH, beta) * rest


def guaranteed_ratio(g: int, variant: Variant) -> Rational:
    return max(guess_factor(SHARP_BETA, g, variant), SHARP_RATIO)


def check_theorem3(
    cost: int, guessed: int, rest: Exact, radius_cap: int, g: int, variant: Variant
) -> list[Fact]:
    """The paper's constants."""
    printed = printed_bound(guessed, rest, radius_cap)
    statement = f"cost ≤ {guess_factor(BETA, g, variant)}·guessed + 288/85·rest"
    return [
        require("theorem3", "cost ≤ guessed + 288/85·rest + 21·Rₘ", cost, "<=", printed),
        require("theorem3", statement, cost, "<=", cost_bound(BETA, g, variant, guessed, rest)),
    ]


def check_theorem3_sharp(
    cost: int, guessed: int, rest: Exact, g: int, variant: Variant
) -> list[Fact]:
    claim, ratio = "theorem3_sharp", guaranteed_ratio(g, variant)
    statement = f"cost ≤ {guess_factor(SHARP_BETA, g, variant)}·guessed + 144/43·rest"
    return [
        require(claim, statement, cost, "<=", cost_bound(SHARP_BETA, g, variant, guessed, rest)),
        require(claim, f"cost ≤ {ratio}·(guessed + rest)", cost, "<=", ratio * (guessed + rest)),
    ]
