"""Second case, R₃ ≤ R₂/3 and R₂ ≥ 6/5·R₁: centre the ball at i₂.

One member dominates the group and its ball of B₂, and C⁽²⁾ ≤ 6/5·R₁ + 3·R₂.
"""

from sympy import Rational

from refmsr.model.facts import Fact, require
from refmsr.model.numbers import Exact
from refmsr.paper.centers import Shape, radius_at_i2


def applies(s: Shape) -> bool:
    return (3 * s.R3 <= s.R2) & (5 * s.R2 >= 6 * s.R1)


def radius(s: Shape) -> tuple[Exact, ...]:
    return radius_at_i2(s)


def bound(s: Shape) -> Exact:
    return Rational(6, 5) * s.R1 + 3 * s.R2


def check(s: Shape) -> list[Fact]:
    return [require("case2", "C⁽²⁾ ≤ 6/5·R₁ + 3·R₂", max(radius(s)), "<=", bound(s))]
