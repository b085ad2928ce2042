"""Fourth case, R₃ ≤ R₂/3 and 3/8·R₁ > R₂: centre the ball at i₁.

Every member is small beside the ball of B₂, and C⁽¹⁾ ≤ 11/8·R₁ + 3·R₂.
"""

from sympy import Rational

from refmsr.model.facts import Fact, require
from refmsr.model.numbers import Exact
from refmsr.paper.centers import Shape, radius_at_i1


def applies(s: Shape) -> bool:
    return (3 * s.R3 <= s.R2) & (3 * s.R1 > 8 * s.R2)


def radius(s: Shape) -> tuple[Exact, ...]:
    return radius_at_i1(s)


def bound(s: Shape) -> Exact:
    return Rational(11, 8) * s.R1 + 3 * s.R2


def check(s: Shape) -> list[Fact]:
    return [require("case4", "C⁽¹⁾ ≤ 11/8·R₁ + 3·R₂", max(radius(s)), "<=", bound(s))]
