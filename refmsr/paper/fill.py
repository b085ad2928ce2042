"""Fill: the post-processing that Section 4.2 mentions and does not describe.

Theorem 6 needs every ball of B₁ to meet a ball of B₂. While B₂ has fewer than k′ balls, add to it a
ball of B₁ that meets none of it; the dual that pays for that ball is not yet spent. If B₂ reaches
k′ balls it serves as both sets. Otherwise no such ball is left.
"""

from collections.abc import Sequence

from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require_count, require_none
from refmsr.model.residual import Residual


def fill(
    residual: Residual, many: Sequence[Ball], few: Sequence[Ball]
) -> tuple[tuple[Ball, ...], tuple[Ball, ...]]:
    """B₁ and B₂."""
    second = list(few)
    for ball in many:
        if len(second) < residual.budget and not any(residual.meet(ball, b) for b in second):
            second.append(ball)
    return tuple(second if len(second) == residual.budget else many), tuple(second)


def check_fill(
    residual: Residual,
    many: Sequence[Ball],
    few: Sequence[Ball],
    first: Sequence[Ball],
    second: Sequence[Ball],
) -> list[Fact]:
    added = set(second) - set(few)
    overlaps = sum(residual.meet(ball, other) for ball in added for other in set(second) - {ball})
    expected = second if len(second) == residual.budget else many
    return [
        require_none("fill", "ball of B₂ dropped", len(set(few) - set(second))),
        require_none("fill", "added ball from outside B₁", len(added - set(many))),
        require_none("fill", "added ball that meets another of B₂", overlaps),
        require_count("fill", "|B₂| ≤ k′", len(second), "<=", residual.budget),
        require_none("fill", "change to B₁, but to B₂ if full", len(set(first) ^ set(expected))),
    ]
