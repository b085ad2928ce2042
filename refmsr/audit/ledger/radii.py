"""The end of Section 2.4: the averaging step, Algorithm 1 and Theorem 3."""

from collections.abc import Iterator
from typing import get_args

from sympy import Rational

from refmsr.audit.checkers import on_choices, on_runs
from refmsr.audit.entry import Entry
from refmsr.audit.envelope import plain_simplex
from refmsr.audit.evidence import confirm, proof, trial, witness
from refmsr.audit.instances import TWO_CLIQUES, line, optimum_of, two_cliques
from refmsr.audit.ledger.choosing import analyses
from refmsr.audit.measures import paper_cost
from refmsr.audit.samples import Samples
from refmsr.audit.symbolic import Implication, equal, in_unit_interval, nonnegative, reals
from refmsr.model.ball import cost
from refmsr.model.facts import Fact
from refmsr.model.numbers import Exact, ceiling
from refmsr.model.result import Objective
from refmsr.paper import averaging, group_bound, inequality1, instance, lemma7_choose
from refmsr.paper import theorem3_radii as theorem3
from refmsr.paper.algorithm1 import every_guess, guaranteed_ratio
from refmsr.paper.instance import Variant, instance_of
from refmsr.paper.running.pipeline import run_guess

ENOUGH_GUESSES: dict[Variant, int] = {"paper": 2, "certified": 1}

COST, GUESSED, REST, CAP, G, OPT = reals("cost guessed rest Rm g OPT")
A_CORRECT_GUESS = [nonnegative(REST, CAP), G >= 1, G * CAP <= GUESSED, GUESSED + REST <= OPT]


def _cheaper_candidate(stretch: int, beta: Exact, least: Exact) -> list[bool]:
    """``least`` is at most both candidates' bounds, and inequality (1) holds."""
    b, C1, C2 = reals("b C1 C2")
    return [
        in_unit_interval(b),
        nonnegative(C1, C2),
        inequality1.average(1 - b, b, C1, C2) <= REST,
        least <= stretch * C2,
        least <= lemma7_choose.merged_bound(stretch, beta, b, C1, C2),
    ]


def theorem(
    stretch: int, beta: Exact, variant: Variant, paid: int, bound: Exact, ratio: Rational
) -> Iterator[Implication]:
    """From the two candidates to the code's ``bound``, and from there to ``ratio``·OPT.

    A guessed ball costs at most ``paid`` times its radius.
    """
    (least,) = reals("least")
    yield Implication(_cheaper_candidate(stretch, beta, least), [least <= ratio * REST])
    rounding = beta * instance.radius_factor(variant) * CAP
    factor = paid + beta * Rational(3 if variant == "paper" else 1) / G
    yield Implication(
        [*A_CORRECT_GUESS, least <= ratio * REST, paid * GUESSED + least + rounding >= COST],
        [bound >= COST, equal(bound, factor * GUESSED + ratio * REST)],
    )
    yield Implication([*A_CORRECT_GUESS, ENOUGH_GUESSES[variant] <= G], [bound <= ratio * OPT])


def _theorem3(beta: Rational, ratio: Rational) -> Iterator[Implication]:
    for variant in get_args(Variant):
        bound = theorem3.cost_bound(beta, G, variant, GUESSED, REST)
        yield from theorem(theorem3.STRETCH, beta, variant, 1, bound, ratio)


def against_the_optimum(samples: Samples, objective: Objective, ratio: Rational) -> Iterator[Fact]:
    for run, least, _ in samples.correct:
        enough = len(run.guess) >= ENOUGH_GUESSES[run.variant]
        if run.instance.objective == objective and run.combining_stage and enough:
            confirm("guessed + rest ≤ OPT", run.bound, "<=", least)
            yield confirm("cost ≤ ratio·OPT", run.cost, "<=", ratio * least)


@proof(
    "For 11/8, 5/4 and diameters: d lies in [0, 1], the mixture by d is ρ(b)·(a·C₁ + b·C₂), and "
    "ρ(b) ≤ ρ(1/2)."
)
def mixture() -> Iterator[Implication]:
    b, C1, C2 = reals("b C1 C2")
    for stretch, beta in analyses():
        d, ratio = averaging.mixing_weight(stretch, beta, b), averaging.ratio_at(stretch, beta, b)
        merged = lemma7_choose.merged_bound(stretch, beta, b, C1, C2)
        mixed = inequality1.average(1 - d, d, stretch * C2, merged)
        yield Implication(
            [in_unit_interval(b)],
            [
                in_unit_interval(d),
                equal(mixed, ratio * inequality1.average(1 - b, b, C1, C2)),
                ratio <= averaging.worst_ratio(stretch, beta),
            ],
        )


@witness("At b = 1/2 and the C₁ that makes the candidates equal, each of the ratios is reached.")
def one_half_is_tight() -> Iterator[Fact]:
    b, C2, ratios = Rational(1, 2), 1, (Rational(288, 85), Rational(144, 43), Rational(72, 11))
    for (stretch, beta), ratio in zip(analyses(), ratios, strict=True):
        C1 = 1 - beta * b / stretch
        least = min(stretch * C2, lemma7_choose.merged_bound(stretch, beta, b, C1, C2))
        reached = Rational(least, inequality1.average(1 - b, b, C1, C2))
        yield confirm(f"the cheaper candidate / the average, at β = {beta}", reached, "==", ratio)


@witness(f"{TWO_CLIQUES} No cover of X′ costs as little as 85/288·OPT′.")
def upside_down() -> Iterator[Fact]:
    left = two_cliques().optimum_left
    yield confirm("85/288·OPT′ < OPT′", Rational(85, 288) * left, "<", left)
    at_one_half = averaging.ratio_at(theorem3.STRETCH, group_bound.BETA, Rational(1, 2))
    yield confirm("the factor at b = 1/2 = 288/85", at_one_half, "==", Rational(288, 85))


@proof("From the two candidates and inequality (1) to cost ≤ 288/85·OPT, for g ≥ 2.")
def ratio_288_85() -> Iterator[Implication]:
    yield Implication([], [equal(theorem3.STRETCH, 3), equal(theorem3.RATIO, Rational(288, 85))])
    yield from _theorem3(group_bound.BETA, theorem3.RATIO)


@proof("The same with 5/4: cost ≤ 144/43·OPT for g ≥ 2, and for g ≥ 1 without CONSOLIDATE.")
def ratio_144_43() -> Iterator[Implication]:
    yield Implication([], [equal(theorem3.SHARP_RATIO, Rational(144, 43))])
    yield from _theorem3(group_bound.SHARP_BETA, theorem3.SHARP_RATIO)


@trial("cost ≤ 144/43·OPT against the exhaustive optimum, on correct guesses that need the LP.")
def radii_against_the_optimum(samples: Samples) -> Iterator[Fact]:
    return against_the_optimum(samples, "radii", theorem3.SHARP_RATIO)


@proof(
    "The paper's bound is at most (288/85 + 21/g)·OPT, which is within 3.389·OPT from "
    "g = 27,462. Since g·Rₘ ≤ cost(B′), the same bound is at most 288/85·OPT from g = 9."
)
def printed_analysis() -> Iterator[Implication]:
    bound, ratio = theorem3.printed_bound(GUESSED, REST, CAP), Rational(288, 85)
    as_printed = equal(bound, GUESSED + ratio * REST + 21 * CAP)
    yield Implication(A_CORRECT_GUESS, [as_printed, bound <= (ratio + 21 / G) * OPT])
    yield Implication([G >= 27_462], [ratio + 21 / G <= Rational(3389, 1000)])
    yield Implication([*A_CORRECT_GUESS, G >= 9], [bound <= ratio * OPT])


@witness("The least g for which 288/85 + 21/g ≤ 3.389, and for which 1 + 3·β/g ≤ 288/85.")
def least_guesses() -> Iterator[Fact]:
    room = Rational(3389, 1000) - theorem3.RATIO
    yield confirm("g as printed", ceiling(group_bound.crude_bound(1) / room), "==", 27_462)
    one, two = (theorem3.guess_factor(group_bound.BETA, g, "paper") for g in (1, 2))
    yield confirm("288/85 < the factor at g = 1", theorem3.RATIO, "<", one)
    yield confirm("the factor at g = 2 ≤ 288/85", two, "<=", theorem3.RATIO)


@proof(
    "With the guess tripled, the cost is still at most (288/85 + 21/g)·OPT, and at most "
    "288/85·OPT from g = 11."
)
def tripling_keeps_the_ratio() -> Iterator[Implication]:
    printed = theorem3.printed_bound(GUESSED, REST, CAP) + 2 * GUESSED
    yield Implication(A_CORRECT_GUESS, [printed <= (theorem3.RATIO + 21 / G) * OPT])
    sharper = theorem3.cost_bound(group_bound.BETA, G, "paper", GUESSED, REST) + 2 * GUESSED
    yield Implication([*A_CORRECT_GUESS, G >= 11], [sharper <= theorem3.RATIO * OPT])


@witness(
    "The points 0, 1, 2, 100 on a line, k = 2 and one ball guessed: the best of all guesses costs "
    "3·OPT with tripling, and OPT without."
)
def tripling_costs() -> Iterator[Fact]:
    small = instance_of(line(0, 1, 2, 100), 2, "radii")
    runs = [run_guess(small, guess, "paper", plain_simplex) for guess in every_guess(small, 1)]
    tripled = min(run.cost + 2 * cost(run.guess) for run in runs if not run.rejected)
    yield confirm("with tripling, cost = 3·OPT", tripled, "==", 3 * optimum_of(small))
    yield confirm("without, cost = OPT", paper_cost(small, 1), "==", optimum_of(small))


@trial("The whole loop with g = 2 against the exhaustive optimum, on small metrics with k > 2.")
def whole_loop(samples: Samples) -> Iterator[Fact]:
    for small, least, _ in samples.solved:
        if small.k > 2 and len(small.points) <= 7:
            found = paper_cost(small, 2)
            confirm("OPT ≤ cost", least, "<=", found)
            yield confirm("cost ≤ ratio·OPT", found, "<=", guaranteed_ratio(small, 2) * least)


ENTRIES = (
    Entry(
        "averaging",
        "Section 2.4, the averaging step",
        "The cheaper candidate costs at most 9 / (11/8·b² − 11/8·b + 3) times a·C₁ + b·C₂, which "
        "is worst at b = 1/2.",
        "holds",
        (
            mixture,
            one_half_is_tight,
            on_choices("averaging", "bipoints with 0 < b < 1", lambda c: c.a * c.b),
        ),
    ),
    Entry(
        "averaging_maximize",
        "Section 2.4, the averaging step",
        "The weight d is chosen to maximise the mixture of the two costs.",
        "misprint",
        (one_half_is_tight,),
        correction="It minimises the worst ratio of the mixture to a·C₁ + b·C₂. The formula for d "
        "is right.",
        as_printed="notation",
    ),
    Entry(
        "averaging_85_288",
        "Section 2.4, the averaging step",
        "At b = 1/2 the bound is 85/288·OPT′.",
        "misprint",
        (upside_down,),
        correction="Read 288/85, as the next sentence does.",
        as_printed="false",
    ),
    Entry(
        "final_display",
        "Section 2.4, the last display",
        "The chain of inequalities that ends in 3.389.",
        "garbled",
        remark="The extraction repeats and invents terms. It is read here as cost ≤ OPT − OPT′ + "
        "288/85·OPT′ + 21·ε·OPT ≤ 3.389·OPT, which is the subject of guesses_needed.",
    ),
    Entry(
        "guesses_needed",
        "Sections 2.1 and 2.4",
        "For small enough ε, the term 21·ε·OPT fits between 288/85 and 3.389.",
        "sharpened",
        (printed_analysis, least_guesses),
        correction="That takes 1/ε = 27,462 guessed balls. But the guessed balls are paid for only "
        "once, and their slack absorbs the term: 9 balls give 288/85 with no ε, and 2 do with "
        "choose_rounding's sharper bound.",
        remark="The figures 9 and 2 need the guessed balls not tripled (algorithm1_tripling).",
    ),
    Entry(
        "algorithm1",
        "Algorithm 1",
        "Try every guess, run the steps above on those not rejected, and return the cheapest "
        "solution.",
        "holds",
        (whole_loop,),
        remark="The listing leaves out the case |X′| ≤ k′, which Section 2.2 settles. Its other "
        "slips are precheck_median and algorithm1_tripling.",
        more_coq=("radii_algorithm", "steps_exist"),
    ),
    Entry(
        "algorithm1_tripling",
        "Algorithm 1",
        "The solution for a guess holds the guessed balls with their radii tripled.",
        "misprint",
        (tripling_keeps_the_ratio, tripling_costs),
        correction="Add them as they are, as the analysis does. Tripling wastes cost, but since "
        "3 < 288/85 the ratio 3.389 holds even so, for the same ε.",
        as_printed="wasteful",
    ),
    Entry(
        "theorem3",
        "Theorem 3",
        "Algorithm 1 is a 3.389-approximation for the sum of radii.",
        "holds",
        (ratio_288_85, on_runs("theorem3", "runs that need the LP", lambda run: run.rest > 0)),
        remark="Coq proves it with no hypothesis but a finite metric and k: for g ≥ 2 the "
        "algorithm has an outcome, and every outcome is feasible and within the ratio. The running "
        "time is the subject of polynomial_time.",
        more_coq=("radii_as_printed", "radii_against_lp"),
    ),
    Entry(
        "theorem3_sharp",
        "Theorem 3",
        "The ratio of Algorithm 1 is 288/85 + O(ε).",
        "sharpened",
        (
            ratio_144_43,
            on_runs("theorem3_sharp", "runs that need the LP", lambda run: run.rest > 0),
            radii_against_the_optimum,
        ),
        correction="With the guessed balls not tripled (algorithm1_tripling), the same algorithm "
        "has ratio 144/43 < 3.349, with no ε, from g = 2.",
    ),
)
