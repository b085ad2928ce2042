"""A trace's steps from the groups to the cost, held to Sections 2.4 and 3.

Only the paper's own constants are used. A merged ball need not be the cheapest, and any optimal z
will do, before or after it is rounded up.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sympy import Rational

from refmsr.components.ratios import check_ratio
from refmsr.model.ball import Ball, cost
from refmsr.model.errors import Violation
from refmsr.model.facts import Fact, require, require_count, require_none
from refmsr.model.numbers import Exact, ceiling
from refmsr.paper import theorem3_radii, theorem4_diameters
from refmsr.paper.cases.selection import cases_of
from refmsr.paper.centers import shape_of
from refmsr.paper.diameter_bound import check_diameter_bound, diameter_bound
from refmsr.paper.group_bound import check_group_bound, crude_bound
from refmsr.paper.groups import check_groups
from refmsr.paper.lemma7_choose import Option, balls_used, check_optimal, value
from refmsr.paper.running.combining_stage import STRETCH
from refmsr.paper.solution import diameter
from refmsr.validate.trace.bipoint import nearest
from refmsr.validate.trace.setting import Setting
from refmsr.validate.trace.steps import MergedSet, StatedGroup, Steps


class _Range(NamedTuple):
    """A cost that a faithful program may count in more than one way."""

    least: Exact
    most: Exact


def combining_facts(setting: Setting, steps: Steps) -> Iterator[Fact]:
    if not steps.groups:
        return
    groups = [stated.group for stated in steps.groups]
    first = steps.first or [ball for group in groups for ball in group.members]
    second = steps.second or [group.ball for group in groups]
    yield from check_groups(setting.wide(), first, second, groups)
    objective, options = setting.instance.objective, []
    for stated in steps.groups:
        size, facts = (_ball if objective == "radii" else _set)(setting, stated)
        yield from facts
        if size is not None:
            members = stated.group.members
            options.append(Option(len(members), STRETCH[objective] * cost(members), size))
    z = [_share(setting, stated) for stated in steps.groups if stated.z is not None]
    if len(z) < len(groups) or not setting.has_budget:
        return
    if len(options) == len(groups):
        yield from _optimal(options, setting.residual.budget, z)
    count = sum(1 if x > 0 else len(group.members) for group, x in zip(groups, z, strict=True))
    yield require_count("lemma7", "clusters ≤ k′", count, "<=", setting.residual.budget)
    if steps.choice and steps.second and len(options) == len(groups):
        yield _cheaper(setting, steps, options, z)


def _ball(setting: Setting, stated: StatedGroup) -> tuple[int | None, list[Fact]]:
    group, facts = stated.group, []
    if stated.case is not None:
        statement, (case,) = "stated case = the case that applies", cases_of(shape_of(group))
        facts = [require_count("cases_exhaustive", statement, stated.case, "==", case, group.ball)]
    if isinstance(stated.merged, MergedSet):
        require_none("group_bound", "merged cluster without a centre", 1, group.ball)
    if not isinstance(stated.merged, Ball):
        return None, facts
    return stated.merged.radius, facts + check_group_bound(setting.residual, group, stated.merged)


def _set(setting: Setting, stated: StatedGroup) -> tuple[int | None, list[Fact]]:
    """The stated diameter may be the true one, or any bound on it up to the paper's."""
    group, merged = stated.group, stated.merged
    if not isinstance(merged, MergedSet):
        return None, []
    points = merged.points or group.points(setting.residual)
    facts = check_diameter_bound(setting.residual, group, points)
    true = diameter(setting.residual.rows, points)
    if merged.diameter is None:
        return true, facts
    claim, size = "diameter_bound", merged.diameter
    if 0 < true - size <= setting.allowance.of(size):
        size = true
    bound = diameter_bound(group.ball.radius, group.total)
    return size, [
        *facts,
        require(claim, "diam(B′) ≤ its stated diameter", true, "<=", size, group.ball),
        require(claim, "stated diameter ≤ 2·r + 6·C", size, "<=", bound, group.ball),
    ]


def _share(setting: Setting, stated: StatedGroup) -> Rational:
    """At an extreme point z is a multiple of 1 / (|G| − 1); a float stands for the nearest."""
    z, saved = stated.z or Rational(0), max(1, len(stated.group.members) - 1)
    return nearest(setting, z, Rational(int(z * saved + Rational(1, 2)), saved))


def _optimal(options: Sequence[Option], budget: int, z: Sequence[Rational]) -> list[Fact]:
    """z is an optimal extreme point, or is one with its fraction already rounded up."""
    spare = budget - balls_used(options, z)
    if all(x.q == 1 for x in z):
        for at, option in enumerate(options):
            if z[at] == 1 and 0 < spare < option.size - 1:
                lowered = [*z[:at], 1 - Rational(spare, option.size - 1), *z[at + 1 :]]
                try:
                    return check_optimal(options, budget, lowered)
                except Violation:
                    continue
    return check_optimal(options, budget, z)


def _cheaper(
    setting: Setting, steps: Steps, options: Sequence[Option], z: Sequence[Rational]
) -> Fact:
    merged_least: Exact = 0
    for stated, option, x in zip(steps.groups, options, z, strict=True):
        if x == 0:
            merged_least += _tripled(setting, stated.group.members).least
        elif setting.instance.objective == "radii":
            merged_least += option.merged
        else:
            points = stated.group.points(setting.residual)
            merged_least += diameter(setting.residual.rows, points)
    merged = _Range(merged_least, value(options, [ceiling(x) for x in z]))
    tripled = _tripled(setting, steps.second)
    taken, other = (merged, tripled) if steps.choice == "merged" else (tripled, merged)
    statement = f"cost of the candidate taken ({steps.choice}) ≤ cost of the other"
    return require("averaging", statement, taken.least, "<=", other.most)


def _tripled(setting: Setting, balls: Sequence[Ball]) -> _Range:
    """For diameters a tripled ball may be counted as 6·r or at its true diameter."""
    residual, most = setting.residual, STRETCH[setting.instance.objective] * cost(balls)
    if setting.instance.objective == "radii":
        return _Range(most, most)
    sets = (residual.members(ball.tripled()) for ball in balls)
    return _Range(sum(diameter(residual.rows, points) for points in sets), most)


def theorem_facts(
    setting: Setting, steps: Steps, rest: Exact | None, answer_cost: Rational | None
) -> Iterator[Fact]:
    """The ratio for this guess. Algorithm 1 triples the guessed balls, so the paper's steps may."""
    objective, allowance = setting.instance.objective, setting.allowance
    claim, ratio = "theorem3", theorem3_radii.RATIO
    if objective == "diameters":
        claim, ratio = "theorem4", theorem4_diameters.RATIO
    if rest is not None and steps.guess is not None:
        guessed, stretch = cost(steps.guess), STRETCH[objective]
        fees = (steps.multiplier or 0) * setting.residual.budget
        error = 2 * allowance.of(guessed + abs(Rational(rest)) + fees)
        if steps.bound is not None:
            near = abs(steps.bound - guessed - rest) <= error
            stated = guessed + rest if near else steps.bound
            yield require("lemma5", "stated bound = guessed + rest", stated, "==", guessed + rest)
        bound = stretch * guessed + ratio * rest + crude_bound(setting.residual.radius_cap)
        statement = f"cost ≤ {stretch}·guessed + {ratio}·rest + 21·Rₘ"
        total = answer_cost if steps.cost is None else steps.cost
        if total is not None and steps.by_components:
            yield from check_ratio(objective, total, guessed, rest + error)
        elif total is not None:
            yield require(claim, statement, total, "<=", bound)
    if steps.cost is not None and answer_cost is not None:
        least = min(answer_cost, allowance.snapped(answer_cost, steps.cost))
        statement = "cost of the answer ≤ cost of this guess"
        yield require("solution_feasible", statement, least, "<=", steps.cost)
