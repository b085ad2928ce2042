"""Section 2.4: each ball of B₁ joins the group of one ball of B₂ that it meets.

The non-empty groups partition B₁. The paper lets a ball choose any ball that it meets; here it
takes the first, and the checker accepts any.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact, require_none
from refmsr.model.residual import Residual


@dataclass(frozen=True)
class Group:
    """G(i, r): the ball (i, r) of B₂ and its members from B₁."""

    ball: Ball
    members: tuple[Ball, ...]

    @property
    def total(self) -> int:
        """C(i, r), the sum of the members' radii."""
        return cost(self.members)

    def points(self, residual: Residual) -> frozenset[int]:
        """Y(i, r), the points of X′ in the tripled members."""
        return residual.union(member.tripled() for member in self.members)


def form_groups(
    residual: Residual, first: Sequence[Ball], second: Sequence[Ball]
) -> tuple[Group, ...]:
    members: dict[Ball, list[Ball]] = {ball: [] for ball in second}
    holder = {j: at for at in reversed(range(len(second))) for j in residual.members(second[at])}
    for member in first:
        at = min(holder[j] for j in residual.members(member) if j in holder)
        members[second[at]].append(member)
    return tuple(Group(ball, tuple(found)) for ball, found in members.items() if found)


def check_groups(
    residual: Residual, first: Sequence[Ball], second: Sequence[Ball], groups: Sequence[Group]
) -> list[Fact]:
    placed, wanted = Counter(ball for group in groups for ball in group.members), Counter(first)
    misplaced = (placed - wanted).total() + (wanted - placed).total()
    strangers = (Counter(group.ball for group in groups) - Counter(second)).total()
    apart = sum(not residual.meet(g.ball, member) for g in groups for member in g.members)
    return [
        require_none("groups", "ball that keeps the groups from partitioning B₁", misplaced),
        require_none("groups", "group without its own ball of B₂", strangers),
        require_none("groups", "empty group", sum(not group.members for group in groups)),
        require_none("groups", "member that misses its group's ball", apart),
    ]
