"""Section 2.4: LP-Choose and Lemma 7."""

from collections.abc import Iterator
from typing import cast

from sympy import Rational

from refmsr.audit.checkers import on_choices
from refmsr.audit.entry import Entry
from refmsr.audit.evidence import confirm, proof, witness
from refmsr.audit.instances import TWO_CLIQUES, two_cliques
from refmsr.audit.symbolic import Implication, equal, in_unit_interval, nonnegative, reals
from refmsr.model.facts import Fact
from refmsr.model.numbers import Exact
from refmsr.model.result import Objective
from refmsr.paper import group_bound, inequality1, lemma7_choose, theorem3_radii
from refmsr.paper.lemma7_choose import Option
from refmsr.paper.running import combining_stage
from refmsr.paper.running.combining_stage import CombiningStage


def option(size: Exact, apart: Exact, merged: Exact) -> Option:
    """A group of LP-Choose whose figures may be symbols."""
    return Option(cast(int, size), cast(int, apart), cast(int, merged))


def options_of(combined: CombiningStage, objective: Objective) -> list[Option]:
    stretch = combining_stage.STRETCH[objective]
    return [
        Option(len(merge.group.members), stretch * merge.group.total, merge.part.cost)
        for merge in combined.merges
    ]


def analyses() -> list[tuple[int, Exact]]:
    """The stretch and β of each analysis that the pipeline checks."""
    return [
        (combining_stage.STRETCH[objective], beta)
        for objective, betas in combining_stage.BETAS.items()
        for beta in betas
    ]


@proof(
    "At z = b a group uses a·|G| + b balls and costs at most 3·C + β·b·r (6·C for diameters); "
    "summed over at most k₂ groups, that is at most k′ balls."
)
def z_is_b() -> Iterator[Implication]:
    b, size, r, C, merged, k1, k2, groups = reals("b size r C merged k1 k2 groups")
    for stretch, beta in analyses():
        one = [option(size, stretch * C, merged)]
        bound = lemma7_choose.merged_bound(stretch, beta, b, C, r)
        yield Implication(
            [in_unit_interval(b), merged <= beta * r + stretch * C],
            [
                equal(lemma7_choose.balls_used(one, [b]), (1 - b) * size + b),
                lemma7_choose.value(one, [b]) <= bound,
                equal(bound, stretch * C + beta * b * r),
            ],
        )
    used, budget = (inequality1.average(1 - b, b, k1, count) for count in (groups, k2))
    yield Implication([in_unit_interval(b), groups <= k2], [used <= budget])


def z_is_a(objective: Objective) -> Iterator[Fact]:
    run, _, combined, *_ = two_cliques(objective)
    options, budget = options_of(combined, objective), run.residual.budget
    at_a, at_b = (
        lemma7_choose.balls_used(options, [z] * len(options)) for z in (combined.a, combined.b)
    )
    yield confirm("k′ < the balls used by z = a", budget, "<", at_a)
    yield confirm("the balls used by z = b ≤ k′", at_b, "<=", budget)


def exchanged_costs(objective: Objective) -> Iterator[Fact]:
    _, _, combined, C1, C2, _ = two_cliques(objective)
    stretch, beta = combining_stage.STRETCH[objective], combining_stage.BETAS[objective][0]
    total = sum(
        lemma7_choose.merged_bound(stretch, beta, combined.b, m.group.total, m.group.ball.radius)
        for m in combined.merges
    )
    corrected = lemma7_choose.merged_bound(stretch, beta, combined.b, C1, C2)
    printed = lemma7_choose.merged_bound(stretch, beta, combined.b, C2, C1)
    yield confirm("the sum on the left < the printed right side", total, "<", printed)
    yield confirm("the sum on the left = the corrected right side", total, "==", corrected)


@witness(f"{TWO_CLIQUES} z = a opens too many balls.")
def z_is_a_for_radii() -> Iterator[Fact]:
    return z_is_a("radii")


@witness(f"{TWO_CLIQUES} The two sides of the printed equation differ.")
def exchanged_costs_for_radii() -> Iterator[Fact]:
    return exchanged_costs("radii")


@proof("Raising one z to 1 opens no more balls, and adds at most β·r and at most the merged cost.")
def rounding_up() -> Iterator[Implication]:
    z, size, r, C, merged = reals("z size r C merged")
    for stretch, beta in analyses():
        one = [option(size, stretch * C, merged)]
        added = lemma7_choose.value(one, [1]) - lemma7_choose.value(one, [z])
        bounded = merged <= beta * r + stretch * C
        yield Implication(
            [in_unit_interval(z), nonnegative(r, C, merged, size - 1), bounded],
            [
                lemma7_choose.balls_used(one, [1]) <= lemma7_choose.balls_used(one, [z]),
                added <= beta * r,
                added <= merged,
            ],
        )


@proof("Tripling B₂ already meets the printed bound.")
def printed_lemma7() -> Iterator[Implication]:
    b, C1, C2, error = reals("b C1 C2 error")
    stretch = theorem3_radii.STRETCH
    printed = lemma7_choose.merged_bound(stretch, group_bound.BETA, b, C2, C1) + error
    yield Implication([nonnegative(b, C1, C2, error)], [stretch * C2 <= printed])


@witness("At b = 1/100, C₁ = 0 and C₂ = 1 the printed bound is 300 times the average.")
def printed_lemma7_gives_no_ratio() -> Iterator[Fact]:
    b, C1, C2 = Rational(1, 100), 0, 1
    printed = lemma7_choose.merged_bound(theorem3_radii.STRETCH, group_bound.BETA, b, C2, C1)
    mean = inequality1.average(1 - b, b, C1, C2)
    yield confirm("the printed bound / the average", Rational(printed, mean), "==", 300)


@witness(f"{TWO_CLIQUES} B₁ is no solution, and with a for b LP-Choose exceeds the bound.")
def printed_recap() -> Iterator[Fact]:
    run, bipoint, combined, C1, C2, _ = two_cliques()
    yield confirm("k′ < k₁", run.residual.budget, "<", len(bipoint.first))
    stretch, beta = theorem3_radii.STRETCH, group_bound.BETA
    printed = lemma7_choose.merged_bound(stretch, beta, combined.a, C1, C2)
    least = lemma7_choose.value(options_of(combined, "radii"), combined.z)
    yield confirm("3·C₁ + 11/8·a·C₂ < the optimum of LP-Choose", printed, "<", least)


def _is_fractional(combined: CombiningStage) -> bool:
    return any(z.q > 1 for z in combined.z)


ENTRIES = (
    Entry(
        "choose_optimal",
        "Section 2.4, LP-Choose",
        "An optimal extreme point of LP-Choose has at most one fractional z.",
        "holds",
        (
            on_choices(
                "choose_optimal",
                "choices among two or more groups of several members",
                lambda c: sum(len(merge.group.members) > 1 for merge in c.merges) > 1,
            ),
        ),
        more_coq=("choice_exists",),
    ),
    Entry(
        "choose_rounding",
        "Section 2.4, LP-Choose",
        "Rounding that z up keeps at most k′ balls and adds at most 21·Rₘ ≤ 21·ε·OPT.",
        "sharpened",
        (rounding_up, on_choices("choose_rounding", "choices with a fractional z", _is_fractional)),
        correction="It adds at most β·r ≤ 3·β·Rₘ, where β is 11/8 or 5/4, since the group's 3·C "
        "is paid either way.",
    ),
    Entry(
        "choose_z_is_a",
        "Section 2.4, LP-Choose",
        "Setting every z to a is feasible, as the groups have k₂ members and number at most k₁′.",
        "misprint",
        (z_is_a_for_radii,),
        correction="Set z = b. The groups have k₁ members and number at most k₂.",
        as_printed="false",
        remark="From here to the averaging step the text often exchanges the roles of B₁ and B₂. "
        "The averaging step itself has them right.",
    ),
    Entry(
        "choose_value",
        "Section 2.4, LP-Choose",
        "Summed over the groups, 3·C + 11/8·b·r equals 3·C₂ + 11/8·b·C₁.",
        "misprint",
        (exchanged_costs_for_radii,),
        correction="It is at most 3·C₁ + 11/8·b·C₂, with equality if no group is empty.",
        as_printed="false",
    ),
    Entry(
        "choose_feasible_point",
        "Section 2.4, LP-Choose, corrected",
        "Setting every z to b is feasible, and has value at most 3·C₁ + 11/8·b·C₂.",
        "holds",
        (
            z_is_b,
            on_choices("choose_feasible_point", "choices with 0 < b < 1", lambda c: c.a * c.b),
        ),
    ),
    Entry(
        "lemma7_printed",
        "Lemma 7",
        "At most k′ balls cover X′ at cost 11/8·b·C₁′ + 3·C₂ + 21·ε·OPT.",
        "misprint",
        (printed_lemma7, printed_lemma7_gives_no_ratio),
        correction="Exchange C₁ and C₂, and drop the prime. As printed, the bound is never below "
        "the cost of tripling B₂.",
        as_printed="useless",
    ),
    Entry(
        "lemma7",
        "Lemma 7, corrected",
        "At most k′ balls cover X′ at cost 3·C₁ + 11/8·b·C₂ + 21·ε·OPT.",
        "holds",
        (on_choices("lemma7", "choices with 0 < b < 1", lambda c: c.a * c.b),),
    ),
    Entry(
        "two_candidates",
        "Section 2.4, after Lemma 7",
        "One solution triples B₁′ at cost 3·C₁′; the other costs 3·C₁ + 11/8·a·C₂ + 21·ε·OPT.",
        "misprint",
        (printed_recap,),
        correction="Read B₂ and 3·C₂, and b for a, as the next display does.",
        as_printed="notation",
        remark="The witness leaves out the term 21·ε·OPT, which hides the difference on any "
        "small instance.",
    ),
)
