"""Section 2.4: the groups, the three centres, the four cases and the bounds on a merged ball."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import Protocol

from sympy import And, Implies, Not, Or, Rational

from refmsr.audit.checkers import on_choices, on_groups
from refmsr.audit.entry import Entry
from refmsr.audit.evidence import Proof, Trial, confirm, proof, witness
from refmsr.audit.instances import TWO_CLIQUES, all_of, line, two_cliques
from refmsr.audit.symbolic import (
    Distances,
    Implication,
    below_max,
    equal,
    max_below,
    nonnegative,
    reals,
    same_terms,
)
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact
from refmsr.model.numbers import Exact
from refmsr.paper import centers, group_bound, instance
from refmsr.paper.cases import case1, case2, case3, case4
from refmsr.paper.centers import Shape
from refmsr.paper.groups import Group, form_groups
from refmsr.paper.running.combining_stage import Merge


class Case(Protocol):
    """A module of ``refmsr.paper.cases``."""

    def applies(self, s: Shape) -> bool: ...
    def radius(self, s: Shape) -> tuple[Exact, ...]: ...
    def bound(self, s: Shape) -> Exact: ...


CASES: tuple[Case, ...] = (case1, case2, case3, case4)

R1, R2, R3, C = reals("R1 R2 R3 C")
SHAPE = Shape(R1, R2, R3, C)
IS_SHAPE = And(nonnegative(R1, R3), R3 <= R2, R2 + R3 <= C)

# The paper's formulas, to hold the code's against.
AT_I1 = (R1 + 4 * R2,)
AT_I2 = (3 * R2, 2 * R1 + R2 + 4 * R3)
AT_I3 = (4 * R2, 2 * R1 + 4 * R3)
SMALL_R3 = R3 <= R2 / 3


def _chains(
    center: str, formula: Callable[[Shape], Sequence[Exact]], printed: Sequence[Exact]
) -> Iterator[Implication]:
    """j lies in the largest member tripled, or in (o, r) tripled, which meets B₂'s ball at m."""
    d = Distances("i1 i2 i3 o m j")
    (r,) = reals("r")
    group = [IS_SHAPE, d.is_metric, d("i1", "i3") <= R1, d("i2", "i3") <= R2]
    other = [r <= R3, d("o", "m") <= r, d("i1", "m") <= R1, d("o", "j") <= 3 * r]
    claims = [below_max(d(center, "j"), formula(SHAPE)), same_terms(formula(SHAPE), printed)]
    yield Implication([*group, d("i2", "j") <= 3 * R2], claims)
    yield Implication([*group, *other], claims)


def _case(
    case: Case, condition: bool, terms: Sequence[Exact], bound: Exact
) -> Iterator[Implication]:
    applies, radius = case.applies(SHAPE), case.radius(SHAPE)
    yield Implication([IS_SHAPE, applies], [max_below(radius, case.bound(SHAPE))])
    same_condition = [Implies(applies, condition), Implies(condition, applies)]
    yield Implication(
        [], [*same_condition, same_terms(radius, terms), equal(case.bound(SHAPE), bound)]
    )


def _three_radii(shape: Shape) -> list[tuple[Exact, ...]]:
    return [centers.radius_at_i1(shape), centers.radius_at_i2(shape), centers.radius_at_i3(shape)]


@proof("Some case applies to every R₁, R₂, R₃, and no two do.")
def exhaustive() -> Iterator[Implication]:
    applies = [case.applies(SHAPE) for case in CASES]
    yield Implication(
        [IS_SHAPE], [Or(*applies), *(Not(And(*two)) for two in combinations(applies, 2))]
    )


@proof("In each case, the radius at the chosen centre is at most 11/8·r + 3·C.")
def eleven_eighths() -> Iterator[Implication]:
    bound = group_bound.group_bound(group_bound.BETA, R1, C)
    as_printed = equal(bound, Rational(11, 8) * R1 + 3 * C)
    for case in CASES:
        claims = [max_below(case.radius(SHAPE), bound), as_printed]
        yield Implication([IS_SHAPE, case.applies(SHAPE)], claims)


@witness("R₁ = 8, R₂ = 3, R₃ = 1: no centre does better than 11/8·R₁ + 3·R₂.")
def eleven_eighths_is_needed() -> Iterator[Fact]:
    shape = Shape(8, 3, 1, 4)
    best = min(map(max, _three_radii(shape)))
    yield confirm("the best of the three = the bound of case 3", best, "==", case3.bound(shape))


@proof("The least of C⁽¹⁾, C⁽²⁾ and C⁽³⁾ is at most 5/4·r + 3·C.")
def five_quarters() -> Iterator[Implication]:
    bound = group_bound.group_bound(group_bound.SHARP_BETA, R1, C)
    yield Implication(
        [IS_SHAPE],
        [
            Or(*(max_below(terms, bound) for terms in _three_radii(SHAPE))),
            equal(bound, Rational(5, 4) * R1 + 3 * C),
        ],
    )


def _merged(positions: Sequence[int], ball: Ball, members: Sequence[Ball]) -> tuple[Group, int]:
    """The group of these balls on a line, and the radius of the cheapest ball that covers it."""
    residual = all_of(line(*positions), 1, ball.radius)
    (group,) = form_groups(residual, members, [ball])
    return group, group_bound.cheapest_ball(residual, group).radius


@witness(
    "The points 0, 4, 8, 9, 12 on a line, the ball of radius 4 at 4, and members of radius 0 at "
    "0 and 1 at 9: the cheapest ball, at any centre, meets the bound."
)
def five_quarters_is_tight() -> Iterator[Fact]:
    group, cheapest = _merged([0, 4, 8, 9, 12], Ball(1, 4), [Ball(0, 0), Ball(3, 1)])
    bound = group_bound.group_bound(group_bound.SHARP_BETA, group.ball.radius, group.total)
    yield confirm("the cheapest radius = 5/4·r + 3·C", cheapest, "==", bound)


@proof("With radii up to 3·Rₘ, all three bounds are at most 21·Rₘ, and C⁽¹⁾ is at most 15·Rₘ.")
def twenty_one() -> Iterator[Implication]:
    (cap,) = reals("Rm")
    crude = group_bound.crude_bound(cap)
    yield Implication(
        [IS_SHAPE, max_below([R1, R2], instance.radius_factor("paper") * cap)],
        [
            *(max_below(terms, crude) for terms in _three_radii(SHAPE)),
            max_below(centers.radius_at_i1(SHAPE), 15 * cap),
            equal(crude, 21 * cap),
        ],
    )


@witness(
    "The points 0, ±3, ±6, ±15 on a line, and balls of radius 3·Rₘ = 3 at 0 and ±6: Theorem 6's "
    "bound on the radii allows nothing below 15·Rₘ."
)
def fifteen_is_tight() -> Iterator[Fact]:
    _, cheapest = _merged([-15, -6, -3, 0, 3, 6, 15], Ball(3, 3), [Ball(1, 3), Ball(5, 3)])
    yield confirm("the cheapest radius = 15·Rₘ", cheapest, "==", 15)


@witness(f"{TWO_CLIQUES} Adding r once for each member does not give C₁.")
def printed_group_total() -> Iterator[Fact]:
    example = two_cliques()
    groups = [merge.group for merge in example.combined.merges]
    printed = sum(group.ball.radius * len(group.members) for group in groups)
    yield confirm("C₁ < the sum as printed", example.C1, "<", printed)
    yield confirm("C₁ = the sum of r′", example.C1, "==", sum(group.total for group in groups))


def has_radius(merge: Merge) -> bool:
    """A real merge, whose members are not all single points."""
    return len(merge.group.members) > 1 and merge.group.total > 0


def on_merges(claim: str) -> Trial:
    return on_groups(claim, "groups of two or more members with C > 0", has_radius)


def _center(number: int, formula: str, chains: Callable[[], Iterator[Implication]]) -> Entry:
    name = "i" + "₁₂₃"[number - 1]
    return Entry(
        f"center_i{number}",
        f"Section 2.4, centring at {name}",
        f"A ball of radius {formula} at {name} covers the group's tripled members.",
        "holds",
        (
            Proof("From the triangle inequality, for the largest member and any other.", chains),
            on_merges(f"center_i{number}"),
        ),
    )


def _case_entry(
    number: int, statement: str, when: bool, terms: Sequence[Exact], bound: Exact
) -> Entry:
    claim = f"case{number}"
    return Entry(
        claim,
        f"Section 2.4, case {number}",
        statement,
        "holds",
        (
            Proof(
                "The bound, and that the code's condition and formulas are the paper's.",
                partial(_case, CASES[number - 1], when, terms, bound),
            ),
            on_groups(claim, "groups of this case with C > 0", lambda merge: merge.group.total),
        ),
    )


ENTRIES = (
    Entry(
        "groups",
        "Section 2.4",
        "Giving each ball of B₁ to a ball of B₂ that it meets partitions B₁ into groups.",
        "holds",
        (
            on_choices(
                "groups",
                "bipoints with several groups, one of them of several members",
                lambda c: 1 < len(c.merges) < sum(len(m.group.members) for m in c.merges),
            ),
        ),
        remark="Balls are read as subsets of X′ from Section 2.2 on, so that i₃ lies in X′.",
    ),
    Entry(
        "group_cheapest",
        "Section 2.4, Algorithm 1",
        "The merged ball B′ is the cheapest at any centre of X′, so no candidate beats it.",
        "holds",
        (on_merges("group_cheapest"),),
    ),
    Entry(
        "group_points",
        "Section 2.4",
        "The distances are bounded for every j in Y(i, r), a set that is never defined.",
        "misprint",
        correction="Y(i, r) is the union of the group's tripled members.",
        as_printed="notation",
    ),
    _center(1, "C⁽¹⁾ = R₁ + 4·R₂", lambda: _chains("i1", centers.radius_at_i1, AT_I1)),
    _center(
        2,
        "C⁽²⁾ = max(3·R₂, 2·R₁ + R₂ + 4·R₃)",
        lambda: _chains("i2", centers.radius_at_i2, AT_I2),
    ),
    _center(3, "C⁽³⁾ = max(4·R₂, 2·R₁ + 4·R₃)", lambda: _chains("i3", centers.radius_at_i3, AT_I3)),
    Entry(
        "group_total",
        "Section 2.4",
        "C(i, r) is the sum of r over the members (i′, r′), and these sums add up to C₁.",
        "misprint",
        (printed_group_total,),
        correction="Sum r′, as the words beside the formula say.",
        as_printed="false",
    ),
    _case_entry(1, "If R₃ > R₂/3, then C⁽¹⁾ ≤ r + 3·C.", R3 > R2 / 3, AT_I1, R1 + 3 * C),
    _case_entry(
        2,
        "If R₃ ≤ R₂/3 and R₂ ≥ 6/5·R₁, then C⁽²⁾ ≤ 6/5·R₁ + 3·R₂.",
        And(SMALL_R3, R2 >= 6 * R1 / 5),
        AT_I2,
        6 * R1 / 5 + 3 * R2,
    ),
    _case_entry(
        3,
        "If R₃ ≤ R₂/3 and 6/5·R₁ > R₂ ≥ 3/8·R₁, then C⁽³⁾ ≤ 11/8·R₁ + 3·R₂.",
        And(SMALL_R3, R2 < 6 * R1 / 5, R2 >= 3 * R1 / 8),
        AT_I3,
        11 * R1 / 8 + 3 * R2,
    ),
    _case_entry(
        4,
        "If R₃ ≤ R₂/3 and 3/8·R₁ > R₂, then C⁽¹⁾ ≤ 11/8·R₁ + 3·R₂.",
        And(SMALL_R3, R2 < 3 * R1 / 8),
        AT_I1,
        11 * R1 / 8 + 3 * R2,
    ),
    Entry(
        "cases_exhaustive",
        "Section 2.4",
        "Every group falls in exactly one of the four cases.",
        "holds",
        (exhaustive, on_merges("cases_exhaustive")),
    ),
    Entry(
        "group_bound",
        "Section 2.4",
        "The radius of B′ is at most 11/8·r + 3·C, with constants that are optimised.",
        "holds",
        (eleven_eighths, eleven_eighths_is_needed, on_merges("group_bound")),
        remark="11/8 is the best constant for the paper's argument, which uses only C ≥ R₂ in "
        "the last three cases.",
    ),
    Entry(
        "group_bound_sharp",
        "Section 2.4",
        "One of the three centres covers a group at cost 11/8·r + 3·C.",
        "sharpened",
        (five_quarters, five_quarters_is_tight, on_merges("group_bound_sharp")),
        correction="With C ≥ R₂ + R₃ in every case they give 5/4·r + 3·C, and no choice of centre "
        "gives less than 5/4.",
    ),
    Entry(
        "group_bound_21",
        "Section 2.4",
        "The radius of B′ is at most 21·Rₘ.",
        "sharpened",
        (twenty_one, fifteen_is_tight, on_merges("group_bound_21")),
        correction="15·Rₘ, from the centre i₁ alone.",
        remark="The paper offers 21 as a convenient figure, not as the best.",
    ),
)
