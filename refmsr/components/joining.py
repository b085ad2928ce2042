"""Add the balls of x₂ to those of x₁, one at a time, until at most k′ components are left.

The support of x₁ covers X′, so a new ball meets an old one and the count never rises. It starts
above k′, and with all of x₂ added it is at most x₂'s own count, which is at most k′. The ball that
brings it to k′ or less is the *bridge* b*. The components with b* are the clusters.

Any order will do. Here the smallest ball goes first, since b* is paid for by its radius. As
the count never rises, bisection finds b*.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from refmsr.components.connected import Component, components_of
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require, require_count, require_none
from refmsr.model.residual import Residual


class Joining(NamedTuple):
    """The balls from just before b*, and b*."""

    support: tuple[Ball, ...]
    bridge: Ball


def join(residual: Residual, first: Collection[Ball], second: Iterable[Ball]) -> Joining:
    balls = [*first, *sorted(set(second).difference(first), key=lambda ball: (ball.radius, ball))]

    def few_enough(last: int) -> bool:
        return len(components_of(residual, balls[: last + 1])) <= residual.budget

    at = bisect_left(range(len(balls)), True, lo=len(first), key=few_enough)
    return Joining(tuple(balls[:at]), balls[at])


def check_joining(
    residual: Residual, joining: Joining, before: Sequence[Component], after: Sequence[Component]
) -> list[Fact]:
    """``before`` and ``after`` are the components without b* and with it."""
    claim, budget = "joining", residual.budget
    return [
        require_none(claim, "point of X′ left out", len(residual.uncovered(joining.support))),
        require_count(claim, "k′ < components before b*", budget, "<", len(before)),
        require_count(claim, "components with b* ≤ k′", len(after), "<=", budget),
        require(claim, "r(b*) ≤ Rₘ", joining.bridge.radius, "<=", residual.radius_cap),
    ]
