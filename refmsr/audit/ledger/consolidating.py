"""Section 4.2: CONSOLIDATE (Algorithm 3) and Lemma 9."""

from collections.abc import Iterator
from typing import cast

from sympy import Rational

from refmsr.audit.checkers import on_probes, on_runs
from refmsr.audit.entry import Entry
from refmsr.audit.envelope import plain_simplex
from refmsr.audit.evidence import Trial, confirm, proof, trial, witness
from refmsr.audit.instances import all_of, line
from refmsr.audit.samples import Samples
from refmsr.audit.symbolic import Distances, Implication, equal, nonnegative, reals
from refmsr.model.facts import Fact
from refmsr.model.residual import Residual
from refmsr.paper import instance, lemma5_lower_bound, lemma9_consolidate
from refmsr.paper.multiplier_search import Probe
from refmsr.paper.precheck import precheck
from refmsr.paper.theorem8_round import round_support

(CAP,) = reals("Rm")


def _consolidated_radius() -> Rational:
    return cast(Rational, lemma9_consolidate.consolidated_radius(cast(int, CAP)))


def _sizes(residual: Residual, multiplier: Rational) -> tuple[int, int]:
    """|B| and |Bᶜ| at this λ."""
    rounded = round_support(residual, plain_simplex(residual)(multiplier).primal)
    k_centers = precheck(residual).centers
    return len(rounded), len(
        lemma9_consolidate.consolidate(residual, rounded, multiplier, k_centers)
    )


@proof(
    "From λ = 3·Rₘ on, any two balls near a centre of A are replaced, so each centre leaves one."
)
def two_balls_are_merged() -> Iterator[Implication]:
    multiplier, count, total = reals("multiplier count total")
    large = lemma9_consolidate.large_multiplier(cast(int, CAP))
    yield Implication(
        [nonnegative(CAP, total), count >= 2, multiplier >= 3 * CAP],
        [
            _consolidated_radius() + multiplier <= total + multiplier * count,
            equal(large, 4 * CAP),
        ],
    )


@trial("|Bᶜ| ≤ k′ at λ = 3·Rₘ, on accepted guesses where ROUND alone leaves more.")
def at_three(samples: Samples) -> Iterator[Fact]:
    for run in samples.runs:
        if run.variant == "paper" and run.bipoint_stage:
            before, after = _sizes(run.residual, Rational(3 * run.residual.radius_cap))
            if before > run.residual.budget:
                yield confirm("|Bᶜ| ≤ k′", after, "<=", run.residual.budget)


@witness("Two points at distance 2, with k′ = 1 and Rₘ = 1: just below λ = 3·Rₘ, two balls remain.")
def three_is_tight() -> Iterator[Fact]:
    residual = all_of(line(0, 2), 1, 1)
    yield confirm("the precheck accepts", int(precheck(residual).accepted), "==", 1)
    yield confirm("k′ < |Bᶜ| at λ = 2.999", 1, "<", _sizes(residual, Rational(2999, 1000))[1])
    yield confirm("|Bᶜ| ≤ k′ at λ = 3", _sizes(residual, Rational(3))[1], "<=", 1)


@proof("The new ball holds each ball that it replaces, and tripled it holds that ball tripled.")
def replaced_balls_are_inside() -> Iterator[Implication]:
    d = Distances("a i j")
    (r,) = reals("r")
    size = _consolidated_radius()
    near = [d.is_metric, r <= CAP, d("a", "i") <= 2 * CAP]
    as_printed = equal(size, instance.radius_factor("paper") * CAP)
    yield Implication([*near, d("i", "j") <= r], [d("a", "j") <= size, as_printed])
    yield Implication([*near, d("i", "j") <= 3 * r], [d("a", "j") <= 3 * size])


@proof("If ROUND leaves more than k′ balls at some λ > k′·Rₘ, then OPT_LP(λ) − λ·k′ > k′·Rₘ.")
def too_many_balls_refute_the_guess() -> Iterator[Implication]:
    lp, multiplier, budget, count, total = reals("LP multiplier k_left count total")
    rounded = [count >= budget + 1, total + multiplier * count <= lp]
    yield Implication(
        [nonnegative(CAP, budget, total), multiplier > budget * CAP, *rounded],
        [lemma5_lower_bound.rest(lp, multiplier, budget) > budget * CAP],
    )


@trial("Without CONSOLIDATE a correct guess is never rejected, on those that need the LP.")
def correct_guesses_get_a_bipoint(samples: Samples) -> Iterator[Fact]:
    for run, _, _ in samples.correct:
        if run.variant == "certified" and run.bipoint_stage:
            yield confirm("rejections of a correct guess", int(run.rejected), "==", 0)


def _merges(_: Residual, probe: Probe) -> bool:
    return probe.consolidated is not None and len(probe.consolidated) < len(probe.rounded)


def _on_merges(claim: str) -> Trial:
    return on_probes(claim, "consolidations that replace some balls", _merges)


ENTRIES = (
    Entry(
        "consolidate_notation",
        "Section 4.2, Algorithm 3, Lemma 9",
        "CONSOLIDATE takes its centres from A′, and Lemma 9.5 its points from a script X′.",
        "misprint",
        correction="Read A and X′. The listing itself is right: N(i′) is drawn from the balls "
        "still in B, so no ball is replaced twice.",
        as_printed="notation",
    ),
    Entry(
        "lemma9_1",
        "Lemma 9.1",
        "If λ ≥ 4·Rₘ, then |Bᶜ| ≤ k′.",
        "sharpened",
        (
            two_balls_are_merged,
            three_is_tight,
            on_probes(
                "lemma9_1",
                "λ ≥ 4·Rₘ where ROUND alone leaves more than k′ balls",
                lambda residual, probe: len(probe.rounded) > residual.budget,
            ),
            at_three,
        ),
        correction="λ ≥ 3·Rₘ is enough, and no less is.",
    ),
    Entry(
        "lemma9_2",
        "Lemma 9.2",
        "No radius in Bᶜ exceeds 3·Rₘ.",
        "holds",
        (_on_merges("lemma9_2"),),
    ),
    Entry(
        "lemma9_3",
        "Lemma 9.3",
        "Each ball of Bᶜ has a set X(i, r) of its own points with r + λ ≤ y(X(i, r)).",
        "holds",
        (replaced_balls_are_inside, _on_merges("lemma9_3")),
        remark="The sets are left to the full version. The points of the replaced balls serve.",
    ),
    Entry(
        "lemma9_4",
        "Lemma 9.4",
        "These sets are pairwise disjoint.",
        "holds",
        (
            on_probes(
                "lemma9_4",
                "consolidations that replace some balls and leave several",
                lambda residual, p: _merges(residual, p) and len(p.consolidated or ()) > 1,
            ),
        ),
    ),
    Entry(
        "lemma9_5",
        "Lemma 9.5",
        "The balls of Bᶜ, tripled, cover X′.",
        "holds",
        (replaced_balls_are_inside, _on_merges("lemma9_5")),
    ),
    Entry(
        "lemma9_total",
        "Section 4.2, after Lemma 9",
        "So cost(Bᶜ) + λ·|Bᶜ| ≤ OPT_LP(λ).",
        "holds",
        (_on_merges("lemma9_total"),),
    ),
    Entry(
        "search_reject",
        "Section 4.2",
        "CONSOLIDATE gives the search a λ with at most k′ balls to start from.",
        "sharpened",
        (
            too_many_balls_refute_the_guess,
            on_runs(
                "search_reject",
                "guesses with Rₘ > 0 that are rejected so",
                lambda run: run.residual.radius_cap,
            ),
            correct_guesses_get_a_bipoint,
        ),
        correction="CONSOLIDATE and the precheck can be left out. At λ > k′·Rₘ, ROUND leaves at "
        "most k′ balls or the guess is wrong. Radii then stay at most Rₘ, and one guessed ball "
        "gives the full ratios.",
        more_coq=("completion_not_rejected",),
    ),
)
