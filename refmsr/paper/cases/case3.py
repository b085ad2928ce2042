"""Third case, R₃ ≤ R₂/3 and 6/5·R₁ > R₂ ≥ 3/8·R₁: centre the ball at i₃.

The largest member is comparable to the ball of B₂, so a point between their centres is best:
C⁽³⁾ ≤ 11/8·R₁ + 3·R₂.
"""

from sympy import Rational

from refmsr.model.facts import Fact, require
from refmsr.model.numbers import Exact
from refmsr.paper.centers import Shape, radius_at_i3


def applies(s: Shape) -> bool:
    return (3 * s.R3 <= s.R2) & (6 * s.R1 > 5 * s.R2) & (8 * s.R2 >= 3 * s.R1)


def radius(s: Shape) -> tuple[Exact, ...]:
    return radius_at_i3(s)


def bound(s: Shape) -> Exact:
    return Rational(11, 8) * s.R1 + 3 * s.R2


def check(s: Shape) -> list[Fact]:
    return [require("case3", "C⁽³⁾ ≤ 11/8·R₁ + 3·R₂", max(radius(s)), "<=", bound(s))]
