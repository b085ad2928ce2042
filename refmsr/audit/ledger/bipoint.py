"""Section 2.3 and the start of Section 2.4: Lemma 5, Theorem 6 and inequality (1)."""

from collections.abc import Iterator

from sympy import Not

from refmsr.audit.checkers import on_bipoints, on_brackets, on_choices, on_runs
from refmsr.audit.entry import Entry
from refmsr.audit.evidence import confirm, proof, trial, witness
from refmsr.audit.instances import TWO_CLIQUES, two_cliques
from refmsr.audit.samples import Samples
from refmsr.audit.symbolic import Implication, equal, in_unit_interval, nonnegative, reals
from refmsr.model.ball import cost
from refmsr.model.facts import Fact
from refmsr.model.result import Objective
from refmsr.paper import inequality1, lemma5_lower_bound, theorem3_radii


def lemma5_on_correct_guesses(samples: Samples, objective: Objective) -> Iterator[Fact]:
    """One fact for each LP solved whose bound is positive."""
    for run, _, left in samples.correct:
        if run.bipoint_stage and run.instance.objective == objective:
            for probe, _ in run.bipoint_stage.probes:
                value, multiplier = probe.solution.value, probe.solution.multiplier
                bound = lemma5_lower_bound.rest(value, multiplier, run.residual.budget)
                if bound > 0:
                    yield confirm("OPT_LP − λ·k′ ≤ OPT′", bound, "<=", left)


@proof(
    "Given that a cover by at most k′ balls is a solution of LP(λ), its cost bounds "
    "OPT_LP(λ) − λ·k′."
)
def lemma5() -> Iterator[Implication]:
    lp, multiplier, count, budget, left = reals("LP multiplier count k_left OPT_left")
    bound = lemma5_lower_bound.rest(lp, multiplier, budget)
    yield Implication(
        [multiplier >= 0, count <= budget, lp <= left + multiplier * count],
        [bound <= left, equal(bound, lp - multiplier * budget)],
    )


@trial("Against the exhaustive OPT′, on each LP of a correct guess whose bound is positive.")
def lemma5_against_the_optimum(samples: Samples) -> Iterator[Fact]:
    return lemma5_on_correct_guesses(samples, "radii")


@proof("A set of exactly k′ balls, tripled and joined to the guess, costs at most 3·OPT.")
def warm_up() -> Iterator[Implication]:
    lp, multiplier, budget, C, guessed, left = reals("LP multiplier k_left C guessed OPT_left")
    bound = lemma5_lower_bound.rest(lp, multiplier, budget)
    yield Implication(
        [guessed >= 0, C + multiplier * budget <= lp, bound <= left],
        [left >= C, guessed + theorem3_radii.STRETCH * C <= 3 * (guessed + left)],
    )


@proof("k₂ ≤ k′ = k − 1/ε rules out k₂ = k.")
def k2_is_never_k() -> Iterator[Implication]:
    k, k2, g = reals("k k2 g")
    yield Implication([g >= 1, k2 <= k - g], [Not(equal(k2, k))])


@proof(
    "b = (k₁ − k′) / (k₁ − k₂) lies in [0, 1] and mixes the sizes to k′. Then Theorem 6 gives "
    "a·C₁ + b·C₂ ≤ OPT_LP(λ) − λ·k′."
)
def inequality_1() -> Iterator[Implication]:
    lp, multiplier, budget, k1, k2, b, slack1, slack2 = reals(
        "LP multiplier k_left k1 k2 b slack1 slack2"
    )
    size = inequality1.average(1 - b, b, k1, k2)
    yield Implication(
        [k2 <= budget, budget <= k1, k2 < k1, equal(b * (k1 - k2), k1 - budget)],
        [in_unit_interval(b), equal(size, budget)],
    )
    # Theorem 6 as equations, which solvers without a complete method for polynomials can follow.
    C1, C2 = lp - multiplier * k1 - slack1, lp - multiplier * k2 - slack2
    yield Implication(
        [in_unit_interval(b), nonnegative(slack1, slack2)],
        [inequality1.average(1 - b, b, C1, C2) <= lemma5_lower_bound.rest(lp, multiplier, size)],
    )


@witness(f"{TWO_CLIQUES} The average is above OPT_LP(λ) − λ·k.")
def k_in_inequality_1() -> Iterator[Fact]:
    run, bipoint, combined, C1, C2, _ = two_cliques()
    printed = lemma5_lower_bound.rest(bipoint.lp_value, bipoint.multiplier, run.instance.k)
    mean = inequality1.average(combined.a, combined.b, C1, C2)
    yield confirm("OPT_LP − λ·k < a·C₁ + b·C₂", printed, "<", mean)


@proof("The smaller of 3·C₁ and 3·C₂ is at most three times their average.")
def cheaper_tripled_set() -> Iterator[Implication]:
    b, C1, C2, least = reals("b C1 C2 least")
    stretch = theorem3_radii.STRETCH
    yield Implication(
        [in_unit_interval(b), least <= stretch * C1, least <= stretch * C2],
        [least <= 3 * inequality1.average(1 - b, b, C1, C2)],
    )


ENTRIES = (
    Entry(
        "lemma5",
        "Lemma 5",
        "OPT_LP(λ) − λ·k′ ≤ OPT′ for every λ ≥ 0.",
        "holds",
        (
            lemma5,
            lemma5_against_the_optimum,
            on_runs(
                "lemma5",
                "runs with a positive bound whose rounded balls are themselves a cover",
                lambda run: run.rest > 0,
            ),
        ),
    ),
    Entry(
        "theorem6_sizes",
        "Theorem 6",
        "There are one λ and ball sets B₁ and B₂ with k₁ ≥ k′ ≥ k₂.",
        "holds",
        (
            on_bipoints(
                "theorem6_sizes", "bipoints with k₁ > k₂", lambda _, p: len(p.first) > len(p.second)
            ),
        ),
        remark="The paper defers much of the proof to its full version. Section 4's entries "
        "rebuild it, and Coq proves that the bipoint exists with no LP solution or λ assumed.",
        more_coq=("theorem6",),
    ),
    Entry(
        "theorem6_meets",
        "Theorem 6",
        "Every ball of B₁ meets a ball of B₂.",
        "holds",
        (on_bipoints("theorem6_meets", "bipoints with B₁ ≠ B₂", lambda _, p: p.first != p.second),),
    ),
    Entry(
        "theorem6_radius",
        "Theorem 6",
        "No radius in B₁ or B₂ exceeds 3·Rₘ.",
        "holds",
        (
            on_bipoints(
                "theorem6_radius",
                "bipoints with a radius of Rₘ or more",
                lambda residual, p: max(r for _, r in p.second) >= residual.radius_cap > 0,
            ),
        ),
    ),
    Entry(
        "theorem6_cover",
        "Theorem 6",
        "Either set, tripled, covers X′.",
        "holds",
        (
            on_bipoints(
                "theorem6_cover",
                "bipoints with a set that misses a point until it is tripled",
                lambda residual, p: residual.uncovered(p.first) or residual.uncovered(p.second),
            ),
        ),
    ),
    Entry(
        "theorem6_cost",
        "Theorem 6",
        "cost(B) + λ·|B| ≤ OPT_LP(λ) for either set.",
        "holds",
        (
            on_brackets(
                "theorem6_cost",
                "bipoints with λ > 0 and C₂ > 0",
                lambda _, p: p.multiplier > 0 and cost(p.second),
            ),
        ),
        remark="We take the sign = before it in our copy for the list's bullet, misread.",
    ),
    Entry(
        "warm_up",
        "Section 2.3",
        "If k₁ = k′, tripling B₁ gives a solution of cost at most 3·OPT.",
        "holds",
        (warm_up,),
        needed=False,
    ),
    Entry(
        "warm_up_k2",
        "Section 2.3",
        "The same follows if k₂ = k.",
        "misprint",
        (k2_is_never_k, warm_up),
        correction="Read k₂ = k′. As printed, the case never occurs.",
        as_printed="useless",
        needed=False,
    ),
    Entry(
        "inequality1",
        "Inequality (1)",
        "With a + b = 1 and a·k₁ + b·k₂ = k′, the average a·C₁ + b·C₂ is at most OPT′.",
        "holds",
        (inequality_1, on_choices("inequality1", "bipoints with 0 < b < 1", lambda c: c.a * c.b)),
    ),
    Entry(
        "inequality1_k",
        "Inequality (1)",
        "On the way, the average is at most OPT_LP(λ) − λ·k.",
        "misprint",
        (k_in_inequality_1,),
        correction="Read λ·k′.",
        as_printed="false",
    ),
    Entry(
        "cheaper_tripled_set",
        "Section 2.4",
        "The cheaper of B₁ and B₂, tripled, costs at most 3·OPT′, but B₁ may have too many balls.",
        "holds",
        (cheaper_tripled_set,),
        needed=False,
    ),
)
