"""Every ball in the supports of x₁ and x₂ is tight against the one dual y: r + λ = y(B(i, r)).

The search for λ ends where x₁ and x₂ are both optimal, so this is complementary slackness. Theorem
8 of the paper says the same of the balls that ROUND keeps.
"""

from collections.abc import Iterable

from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require
from refmsr.model.residual import Residual
from refmsr.paper.lemma5_lower_bound import weight


def check_tight(residual: Residual, solution: LpSolution, balls: Iterable[Ball]) -> list[Fact]:
    claim, statement, multiplier = "support_tight", "r + λ = y(B(i, r))", solution.multiplier
    loads = {ball: weight(solution.dual, residual.members(ball)) for ball in balls}
    return [require(claim, statement, b.radius + multiplier, "==", y, b) for b, y in loads.items()]
