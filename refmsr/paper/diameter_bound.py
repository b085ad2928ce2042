"""Section 3: the points in a group's tripled members have diameter at most 2·r + 6·C.

Two points of one member (i′, r′) are within 6·r′. Points of different members are joined through
the group's ball, by a path of length at most 4·r′ + 2·r + 4·r″.
"""

from refmsr.model.facts import Fact, require, require_none
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.paper.groups import Group
from refmsr.paper.solution import diameter

BETA = 2


def diameter_bound(r: Exact, total: Exact) -> Exact:
    return BETA * r + 6 * total


def check_diameter_bound(residual: Residual, group: Group, merged: frozenset[int]) -> list[Fact]:
    claim, missed = "diameter_bound", group.points(residual) - merged
    size = diameter(residual.rows, merged)
    bound = diameter_bound(group.ball.radius, group.total)
    return [
        require_none(claim, "point of the group outside B′", len(missed), group.ball),
        require(claim, "diam(B′) ≤ 2·r + 6·C", size, "<=", bound, group.ball),
    ]
