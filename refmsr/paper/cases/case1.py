"""First case, R₃ > R₂/3: centre the ball at i₁.

The second member is large, so 4·R₂ < 3·(R₂ + R₃) ≤ 3·C and C⁽¹⁾ ≤ R₁ + 3·C.
"""

from refmsr.model.facts import Fact, require
from refmsr.model.numbers import Exact
from refmsr.paper.centers import Shape, radius_at_i1


def applies(s: Shape) -> bool:
    return 3 * s.R3 > s.R2


def radius(s: Shape) -> tuple[Exact, ...]:
    return radius_at_i1(s)


def bound(s: Shape) -> Exact:
    return s.R1 + 3 * s.C


def check(s: Shape) -> list[Fact]:
    return [require("case1", "C⁽¹⁾ ≤ R₁ + 3·C", max(radius(s)), "<=", bound(s))]
