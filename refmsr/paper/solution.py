"""Definitions 1 and 2: at most k clusters that cover every point, each at its stated cost.

Clusters may overlap here. Giving each point to one of them makes a partition and raises no cost.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require_count, require_none
from refmsr.model.result import Objective
from refmsr.model.rows import Rows
from refmsr.paper.instance import Instance


class Part(NamedTuple):
    """A cluster: a ball at the cost of its radius or, with no centre, a set at its diameter."""

    points: frozenset[int]
    cost: int
    center: int | None


def diameter(rows: Rows, points: Collection[int]) -> int:
    return rows.widest(sorted(points)).length if points else 0


def set_part(rows: Rows, points: frozenset[int]) -> Part:
    return Part(points, diameter(rows, points), None)


def ball_part(rows: Rows, objective: Objective, ball: Ball, points: frozenset[int]) -> Part:
    """The cluster that a ball with these points becomes."""
    if objective == "diameters":
        return set_part(rows, points)
    return Part(points, ball.radius, ball.center)


def total(parts: Iterable[Part]) -> int:
    return sum(part.cost for part in parts)


def check_feasible(instance: Instance, parts: Sequence[Part]) -> list[Fact]:
    claim, rows = "solution_feasible", instance.rows
    missed = set(instance.points).difference(*(part.points for part in parts))
    underpriced = sum(
        cost < (diameter(rows, points) if center is None else rows.radius(center, list(points)))
        for points, cost, center in parts
    )
    return [
        require_count(claim, "clusters ≤ k", len(parts), "<=", instance.k),
        require_none(claim, "uncovered point", len(missed)),
        require_none(claim, "cluster wider than its cost", underpriced),
    ]
