"""Sections 2.4 and 3 in order: from a bipoint to at most k′ checked clusters that cover X′."""

from collections.abc import Iterable
from dataclasses import dataclass

from sympy import Rational

from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.model.result import Objective
from refmsr.paper import diameter_bound, group_bound, theorem3_radii, theorem4_diameters
from refmsr.paper.averaging import check_averaging
from refmsr.paper.cases.selection import cases_of, check_cases
from refmsr.paper.centers import candidate_centers, check_centers, shape_of
from refmsr.paper.groups import Group, check_groups, form_groups
from refmsr.paper.inequality1 import check_inequality1, mixture
from refmsr.paper.lemma7_choose import (
    Option,
    check_feasible_point,
    check_lemma7,
    check_optimal,
    check_rounding,
    choose,
)
from refmsr.paper.solution import Part, ball_part, set_part, total
from refmsr.paper.theorem6_bipoint import Bipoint

STRETCH: dict[Objective, int] = {
    "radii": theorem3_radii.STRETCH,
    "diameters": theorem4_diameters.STRETCH,
}
"""A tripled ball costs at most this many times its radius."""

BETAS: dict[Objective, tuple[Exact, ...]] = {
    "radii": (group_bound.BETA, group_bound.SHARP_BETA),
    "diameters": (diameter_bound.BETA,),
}
"""The analysis is checked with the paper's β first, then with the sharper one."""


@dataclass(frozen=True)
class Merge:
    """A group as one cluster. Only radii have cases."""

    group: Group
    part: Part
    case: int | None
    facts: list[Fact]


@dataclass(frozen=True)
class CombiningStage:
    a: Rational
    b: Rational
    group_facts: list[Fact]
    merges: tuple[Merge, ...]
    z: tuple[Rational, ...]
    choose_facts: list[Fact]
    merged: tuple[Part, ...]
    """The candidate from LP-Choose, B⁽¹⁾ in Algorithm 1."""
    tripled: tuple[Part, ...]
    """B₂ tripled, B⁽²⁾ in Algorithm 1."""
    averaging_facts: list[Fact]

    @property
    def merged_wins(self) -> bool:
        return total(self.merged) <= total(self.tripled)

    @property
    def parts(self) -> tuple[Part, ...]:
        return self.merged if self.merged_wins else self.tripled

    def facts(self) -> list[Fact]:
        merging = [fact for merge in self.merges for fact in merge.facts]
        return [*self.group_facts, *merging, *self.choose_facts, *self.averaging_facts]


def combine(residual: Residual, bipoint: Bipoint, objective: Objective) -> CombiningStage:
    budget, stretch = residual.budget, STRETCH[objective]
    a, b = mixture(bipoint, budget)
    group_facts = check_inequality1(bipoint, budget, a, b)
    groups = form_groups(residual, bipoint.first, bipoint.second)
    group_facts += check_groups(residual, bipoint.first, bipoint.second, groups)

    merge = merge_into_ball if objective == "radii" else merge_into_set
    merges = tuple(merge(residual, group) for group in groups)
    options = [Option(len(m.group.members), stretch * m.group.total, m.part.cost) for m in merges]
    z = choose(options, budget)
    choose_facts = check_optimal(options, budget, z)

    merged: list[Part] = []
    for one, share in zip(merges, z, strict=True):
        merged += [one.part] if share > 0 else _tripled(residual, objective, one.group.members)
    tripled = _tripled(residual, objective, bipoint.second)

    averaging_facts = []
    largest = max(ball.radius for ball in bipoint.second)
    for beta in BETAS[objective]:
        choose_facts += check_feasible_point(options, budget, bipoint, b, stretch, beta)
        choose_facts += check_rounding(options, z, beta, largest)
        choose_facts += check_lemma7(len(merged), total(merged), budget, bipoint, b, stretch, beta)
        averaging_facts += check_averaging(
            stretch, beta, b, cost(bipoint.first), cost(bipoint.second)
        )
    return CombiningStage(
        a, b, group_facts, merges, z, choose_facts, tuple(merged), tripled, averaging_facts
    )


def merge_into_ball(residual: Residual, group: Group) -> Merge:
    facts = check_centers(residual, group, candidate_centers(residual, group))
    shape = shape_of(group)
    cases = cases_of(shape)
    facts += check_cases(shape, cases)
    ball = group_bound.cheapest_ball(residual, group)
    facts += group_bound.check_cheapest(residual, group, ball)
    facts += group_bound.check_group_bound(residual, group, ball)
    facts += group_bound.check_sharp_bound(group, ball)
    return Merge(group, Part(residual.members(ball), ball.radius, ball.center), cases[0], facts)


def merge_into_set(residual: Residual, group: Group) -> Merge:
    part = set_part(residual.rows, group.points(residual))
    facts = diameter_bound.check_diameter_bound(residual, group, part.points)
    return Merge(group, part, None, facts)


def _tripled(residual: Residual, objective: Objective, balls: Iterable[Ball]) -> tuple[Part, ...]:
    return tuple(
        ball_part(residual.rows, objective, ball, residual.members(ball))
        for ball in map(Ball.tripled, balls)
    )
