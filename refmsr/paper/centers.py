"""Section 2.4: three centres from which one ball covers a group's tripled members.

R₁ is the radius of the group's ball of B₂, R₂ the largest radius of a member and R₃ the next (0 if
there is one member). i₁ and i₂ are the centres of the first two, and i₃ is a point in both. By the
triangle inequality these radii suffice:

    at i₁:  C⁽¹⁾ = R₁ + 4·R₂
    at i₂:  C⁽²⁾ = max(3·R₂, 2·R₁ + R₂ + 4·R₃)
    at i₃:  C⁽³⁾ = max(4·R₂, 2·R₁ + 4·R₃)

Each formula below returns the terms of its maximum.
"""

from typing import NamedTuple

from refmsr.model.facts import Fact, require
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.paper.groups import Group


class Shape(NamedTuple):
    """All that the case analysis knows of a group: R₁, R₂, R₃ and C ≥ R₂ + R₃."""

    R1: Exact
    R2: Exact
    R3: Exact
    C: Exact


def shape_of(group: Group) -> Shape:
    R2, R3, *_ = [*sorted((member.radius for member in group.members), reverse=True), 0]
    return Shape(group.ball.radius, R2, R3, group.total)


def candidate_centers(residual: Residual, group: Group) -> tuple[int, int, int]:
    largest = max(group.members, key=lambda member: member.radius)
    shared = residual.members(group.ball) & residual.members(largest)
    return group.ball.center, largest.center, min(shared)


def radius_at_i1(s: Shape) -> tuple[Exact, ...]:
    return (s.R1 + 4 * s.R2,)


def radius_at_i2(s: Shape) -> tuple[Exact, ...]:
    return 3 * s.R2, 2 * s.R1 + s.R2 + 4 * s.R3


def radius_at_i3(s: Shape) -> tuple[Exact, ...]:
    return 4 * s.R2, 2 * s.R1 + 4 * s.R3


def check_centers(residual: Residual, group: Group, centers: tuple[int, int, int]) -> list[Fact]:
    shape, points = shape_of(group), group.points(residual)
    at_i1, at_i2, at_i3 = (residual.radius(center, points) for center in centers)
    C1, C2, C3 = (max(terms(shape)) for terms in (radius_at_i1, radius_at_i2, radius_at_i3))
    return [
        require("center_i1", "radius needed at i₁ ≤ C⁽¹⁾", at_i1, "<=", C1, group.ball),
        require("center_i2", "radius needed at i₂ ≤ C⁽²⁾", at_i2, "<=", C2, group.ball),
        require("center_i3", "radius needed at i₃ ≤ C⁽³⁾", at_i3, "<=", C3, group.ball),
    ]
