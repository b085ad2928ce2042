"""Definitions 1 and 2: at most k clusters that cover every point, each at its stated cost.

Clusters may overlap here. Giving each point to one of them makes a partition and raises no cost.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from refmsr.model.ball import Ball
from refmsr.model.facts import Fact, require_count, require_none
from refmsr.model.matrix import IntMatrix, diameter, radius
from refmsr.model.result import Objective
from refmsr.paper.instance import Instance


class Part(NamedTuple):
    """A cluster: a ball at the cost of its radius or, with no centre, a set at its diameter."""

    points: frozenset[int]
    cost: int
    center: int | None


def set_part(distances: IntMatrix, points: frozenset[int]) -> Part:
    return Part(points, diameter(distances, points), None)


def ball_part(
    distances: IntMatrix, objective: Objective, ball: Ball, points: frozenset[int]
) -> Part:
    """The cluster that a ball with these points becomes."""
    if objective == "diameters":
        return set_part(distances, points)
    return Part(points, ball.radius, ball.center)


def total(parts: Iterable[Part]) -> int:
    return sum(part.cost for part in parts)


def check_feasible(instance: Instance, parts: Sequence[Part]) -> list[Fact]:
    claim, d = "solution_feasible", instance.distances
    missed = set(instance.points).difference(*(part.points for part in parts))
    underpriced = sum(
        cost < (diameter(d, points) if center is None else radius(d, center, points))
        for points, cost, center in parts
    )
    return [
        require_count(claim, "clusters ≤ k", len(parts), "<=", instance.k),
        require_none(claim, "uncovered point", len(missed)),
        require_none(claim, "cluster wider than its cost", underpriced),
    ]
