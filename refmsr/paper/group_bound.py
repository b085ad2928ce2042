"""Section 2.4: one ball of radius at most 11/8·r + 3·C covers a group's tripled members.

The algorithm takes the cheapest such ball B′; the three centres and four cases only bound it. As
R₁, R₂ and R₃ are at most 3·Rₘ, its radius is also at most 21·Rₘ.

Sharper than the paper: with C ≥ R₂ + R₃ used in every case, the best of the same three centres
gives 5/4·r + 3·C. No smaller constant holds: take the points 0, 4, 8, 9, 12 on a line, the ball of
radius 4 at 4, and the members of radius 0 at 0 and radius 1 at 9.
"""

from sympy import Rational

from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require, require_none
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.paper.groups import Group

BETA = Rational(11, 8)
SHARP_BETA = Rational(5, 4)


def cheapest_ball(residual: Residual, group: Group) -> Ball:
    return residual.least_ball(group.points(residual))


def group_bound(beta: Exact, r: Exact, total: Exact) -> Exact:
    return beta * r + 3 * total


def crude_bound(radius_cap: Exact) -> Exact:
    return 21 * radius_cap


def check_group_bound(residual: Residual, group: Group, merged: Ball) -> list[Fact]:
    """The ball covers the group within the bounds. It need not be the cheapest for that."""
    r, size = group.ball.radius, merged.radius
    missed = group.points(residual) - residual.members(merged)
    printed, crude = group_bound(BETA, r, group.total), crude_bound(residual.radius_cap)
    return [
        require_none("group_bound", "point of the group outside B′", len(missed), group.ball),
        require("group_bound", "radius of B′ ≤ 11/8·r + 3·C", size, "<=", printed, group.ball),
        require("group_bound_21", "radius of B′ ≤ 21·Rₘ", size, "<=", crude, group.ball),
    ]


def check_sharp_bound(group: Group, merged: Ball) -> list[Fact]:
    sharp = group_bound(SHARP_BETA, group.ball.radius, group.total)
    statement = "radius of B′ ≤ 5/4·r + 3·C"
    return [require("group_bound_sharp", statement, merged.radius, "<=", sharp, group.ball)]


def check_cheapest(residual: Residual, group: Group, merged: Ball) -> list[Fact]:
    reach = residual.rows.block(sorted(group.points(residual))).max(axis=0)
    least = int(reach[residual.center_array].min())
    statement = "radius of B′ ≤ least at any centre"
    foreign = int(merged.center not in residual.center_set)
    return [
        require_none("group_cheapest", "centre of B′ that is not allowed", foreign, group.ball),
        require("group_cheapest", statement, merged.radius, "<=", least, group.ball),
    ]
