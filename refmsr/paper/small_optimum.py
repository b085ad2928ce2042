"""Section 4.2: LP(λ) has an optimum of polynomial size, and the solver must return such a one.

The paper works with extreme points. With n = |X′| rows, a vertex has at most n balls and no value
above 1. By Cramer's rule its values have a common denominator of at most n!, which has at most
n·digits(n) binary digits. The running time needs only these three properties, so they are what is
checked; x need not be a vertex.
"""

from collections.abc import Mapping
from math import lcm

from sympy import Rational

from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require_count, require_none
from refmsr.model.residual import Residual


def check_small(residual: Residual, primal: Mapping[Ball, Rational]) -> list[Fact]:
    claim, n = "small_optimum", len(residual.points)
    digits = lcm(*(x.q for x in primal.values())).bit_length()
    return [
        require_count(claim, "balls in the support ≤ |X′|", len(primal), "<=", n),
        require_none(claim, "x > 1", sum(x.p > x.q for x in primal.values())),
        require_count(
            claim, "digits of x's denominator ≤ |X′|·digits(|X′|)", digits, "<=", n * n.bit_length()
        ),
    ]
