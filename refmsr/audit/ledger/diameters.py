"""Section 3: the sum of diameters."""

from collections.abc import Iterator
from typing import get_args

from sympy import Rational

from refmsr.audit.checkers import on_runs
from refmsr.audit.entry import Entry
from refmsr.audit.evidence import confirm, proof, trial, witness
from refmsr.audit.instances import TWO_CLIQUES, all_of, line, optimum_of, two_cliques
from refmsr.audit.ledger import radii
from refmsr.audit.ledger.bipoint import lemma5_on_correct_guesses
from refmsr.audit.ledger.choosing import exchanged_costs, z_is_a
from refmsr.audit.ledger.merging import on_merges
from refmsr.audit.ledger.radii import A_CORRECT_GUESS, CAP, GUESSED, OPT, REST, G
from refmsr.audit.samples import Samples
from refmsr.audit.symbolic import Distances, Implication, equal, max_below, nonnegative, reals
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact
from refmsr.model.numbers import ceiling
from refmsr.paper import diameter_bound
from refmsr.paper import theorem4_diameters as theorem4
from refmsr.paper.algorithm1 import every_guess
from refmsr.paper.groups import form_groups
from refmsr.paper.guess import residual_of
from refmsr.paper.instance import Variant, instance_of
from refmsr.paper.running.pipeline import run_guess
from refmsr.paper.solution import diameter


@trial(
    "A cluster lies in its ball, of at most twice its diameter, on optimal clusters of 2 or more."
)
def clusters_lie_in_balls(samples: Samples) -> Iterator[Fact]:
    for instance, _, clusters in samples.solved_for("diameters"):
        for cluster in clusters:
            if size := int(cluster.cost):
                balls = [instance.members(Ball(i, size)) for i in cluster.points]
                missed = sum(len(set(cluster.points) - ball) for ball in balls)
                confirm("points of Y outside the ball", missed, "==", 0)
                widest = max(diameter(instance.rows, ball) for ball in balls)
                yield confirm("diam(B(i, diam Y)) ≤ 2·diam(Y)", widest, "<=", 2 * size)


@trial("With the minus sign, on each LP of a correct guess whose bound is positive.")
def lemma5_for_diameters(samples: Samples) -> Iterator[Fact]:
    return lemma5_on_correct_guesses(samples, "diameters")


@witness(f"{TWO_CLIQUES} With the plus sign, the left side exceeds OPT′.")
def plus_sign() -> Iterator[Fact]:
    example = two_cliques("diameters")
    bipoint, budget = example.bipoint, example.run.residual.budget
    printed = bipoint.lp_value + bipoint.multiplier * budget
    yield confirm("OPT′ < OPT_LP + λ·k′", example.optimum_left, "<", printed)


@trial("The best k balls are within twice the optimum, on metrics with k = 2.")
def few_clusters(samples: Samples) -> Iterator[Fact]:
    for instance, least, _ in samples.solved_for("diameters"):
        if instance.k == 2:
            guesses = every_guess(instance, instance.k)
            covers = [g for g in guesses if not residual_of(instance, g, "paper").points]
            found = min(run_guess(instance, cover).cost for cover in covers)
            yield confirm("cost ≤ 2·OPT", found, "<=", 2 * least)


@proof(
    "From the triangle inequality: points of one tripled member are within 6·r′, points of two "
    "are within 2·r + 4·C, and so all are within 2·r + 6·C."
)
def chain() -> Iterator[Implication]:
    d = Distances("i i1 m1 j1 i2 m2 j2")
    r, r1, r2, C = reals("r r1 r2 C")
    bound, apart = diameter_bound.diameter_bound(r, C), d("j1", "j2")
    first = [d.is_metric, d("i", "m1") <= r, d("m1", "i1") <= r1, d("i1", "j1") <= 3 * r1]
    second = [d("i", "m2") <= r, d("m2", "i2") <= r2, d("i2", "j2") <= 3 * r2]
    yield Implication(
        [*first, r1 <= C, d("i1", "j2") <= 3 * r1],
        [apart <= theorem4.STRETCH * r1, apart <= bound, equal(bound, 2 * r + 6 * C)],
    )
    yield Implication(
        [*first, *second, r1 + r2 <= C],
        [apart <= 4 * r1 + 2 * r + 4 * r2, apart <= 2 * r + 4 * C, apart <= bound],
    )


@witness("On the points 0, 2, 3, 4, 6 of a line, one group needs the 2·r and another the 6·C.")
def both_terms_are_needed() -> Iterator[Fact]:
    residual = all_of(line(0, 2, 3, 4, 6), 1, 3)
    for ball, members in ((Ball(2, 3), [Ball(0, 0), Ball(4, 0)]), (Ball(2, 0), [Ball(2, 1)])):
        (group,) = form_groups(residual, members, [ball])
        size = diameter(residual.rows, group.points(residual))
        bound = diameter_bound.diameter_bound(ball.radius, group.total)
        yield confirm(
            f"diam = 2·r + 6·C at r = {ball.radius}, C = {group.total}", size, "==", bound
        )


@witness(f"{TWO_CLIQUES} z = a opens too many clusters, and the two sides differ.")
def printed_feasible_point() -> Iterator[Fact]:
    yield from z_is_a("diameters")
    yield from exchanged_costs("diameters")


@proof(
    "With radii up to 3·Rₘ a merged group has diameter at most 30·Rₘ. Charged as in Section 2.4, "
    "that is within 6.546·OPT from g = 55,000; charged to the guess, within 72/11·OPT from g = 7."
)
def small_enough_epsilon() -> Iterator[Implication]:
    r, r1, r2 = reals("r r1 r2")
    yield Implication(
        [nonnegative(r, r1, r2), max_below([r, r1, r2], 3 * CAP)],
        [max_below([theorem4.STRETCH * r1, 4 * r1 + 2 * r + 4 * r2], 30 * CAP)],
    )
    bound = 2 * GUESSED + theorem4.RATIO * REST + 30 * CAP
    yield Implication(A_CORRECT_GUESS, [bound <= (theorem4.RATIO + 30 / G) * OPT])
    yield Implication([G >= 55_000], [Rational(6546, 1000) >= theorem4.RATIO + 30 / G])
    yield Implication([*A_CORRECT_GUESS, G >= 7], [bound <= theorem4.RATIO * OPT])


@witness("The least g for which 72/11 + 30/g ≤ 6.546, and for which 2 + 6/g ≤ 72/11.")
def least_guesses() -> Iterator[Fact]:
    room = Rational(6546, 1000) - theorem4.RATIO
    yield confirm("g as in Section 2.4", ceiling(30 / room), "==", 55_000)
    one, two = (theorem4.guess_factor(g, "paper") for g in (1, 2))
    yield confirm("72/11 < the factor at g = 1", theorem4.RATIO, "<", one)
    yield confirm("the factor at g = 2 ≤ 72/11", two, "<=", theorem4.RATIO)


@proof(
    "From the two candidates and inequality (1) to cost ≤ 72/11·OPT, for g ≥ 2, and for g ≥ 1 "
    "without CONSOLIDATE."
)
def ratio_72_11() -> Iterator[Implication]:
    yield Implication([], [equal(theorem4.STRETCH, 6), equal(theorem4.RATIO, Rational(72, 11))])
    for variant in get_args(Variant):
        bound = theorem4.cost_bound(G, variant, GUESSED, REST)
        stretch, beta = theorem4.STRETCH, diameter_bound.BETA
        yield from radii.theorem(stretch, beta, variant, 2, bound, theorem4.RATIO)


@trial("cost ≤ 72/11·OPT against the exhaustive optimum, on correct guesses that need the LP.")
def diameters_against_the_optimum(samples: Samples) -> Iterator[Fact]:
    return radii.against_the_optimum(samples, "diameters", theorem4.RATIO)


@witness(
    "The points 0, 2, 4, 7, 10 on a line and k = 2. The ball around the end 4 of the cluster "
    "{0, 2, 4} takes a point of the other cluster, whose rest is still within OPT′."
)
def balls_reach_other_clusters() -> Iterator[Fact]:
    instance = instance_of(line(0, 2, 4, 7, 10), 2, "diameters")
    sizes = [diameter(instance.rows, cluster) for cluster in ((0, 1, 2), (3, 4))]
    yield confirm("the two diameters add up to OPT", sum(sizes), "==", optimum_of(instance))
    left = residual_of(instance, [Ball(2, sizes[0])], "paper").points
    yield confirm("|X′| < the points of the other cluster", len(left), "<", 2)
    yield confirm("diam(X′) ≤ OPT′", diameter(instance.rows, left), "<=", sizes[1])


ENTRIES = (
    Entry(
        "diameters_guess",
        "Section 3",
        "A cluster Y lies in B(i, diam Y) for any i in Y, a ball of at most twice its diameter. "
        "So balls can stand for the 1/ε widest clusters.",
        "holds",
        (clusters_lie_in_balls, balls_reach_other_clusters),
        remark="Unlike in Section 2.2, a guessed ball may take points of other clusters. The "
        "paper does not claim otherwise: it picks the other centres from what is left in X′. The "
        "precheck, which Theorem 6 needs and Section 3 does not mention, passes for that reason.",
    ),
    Entry(
        "diameters_few_clusters",
        "Sections 2.1 and 3",
        "One may assume k > 1/ε.",
        "gap",
        (few_clusters,),
        correction="Section 3 does not treat k ≤ 1/ε, and Section 2.1's brute force lists balls, "
        "not clusters. The best k balls are within a factor of 2, which is enough.",
        remark="An exact method for fixed k is in diameters_three_clusters.",
        more_coq=("small_k",),
    ),
    Entry(
        "diameters_lemma5",
        "Section 3",
        "OPT_LP(λ) + λ·k′ ≤ OPT′ for every λ ≥ 0.",
        "misprint",
        (plus_sign, lemma5_for_diameters),
        correction="Read a minus sign, as in Lemma 5.",
        as_printed="false",
    ),
    Entry(
        "diameter_bound",
        "Section 3",
        "A tripled ball has diameter at most 6·r, and a group's tripled members together at most "
        "2·r + 6·C.",
        "holds",
        (chain, both_terms_are_needed, on_merges("diameter_bound")),
        remark="The displayed chain ends in 2·r + 4·C. That is right too: it is the case of two "
        "different members, and the 6·C comes from the case of one.",
    ),
    Entry(
        "diameters_choose",
        "Section 3, LP-Choose",
        "Setting every z to a shows that the optimum is at most a sum equal to 6·C₂ + 2·b·C₁.",
        "misprint",
        (printed_feasible_point,),
        correction="Set z = b, for at most 6·C₁ + 2·b·C₂, as the next paragraph has it.",
        as_printed="false",
    ),
    Entry(
        "diameters_averaging",
        "Section 3",
        "min(6·C₂, 6·C₁ + 2·b·C₂ + O(ε)·OPT) ≤ (1 − d)·6·C₂ + d·(6·C₁ + 2·b·C₂), which for "
        "d = 6·(1 − b) / (2·b² − 2·b + 6) is at worst 72/11·OPT′.",
        "misprint",
        (radii.mixture,),
        correction="The right side needs the O(ε)·OPT as well. The next sentence restores it.",
        as_printed="notation",
    ),
    Entry(
        "diameters_guesses_needed",
        "Section 3",
        "For small enough ε, the term O(ε)·OPT fits between 72/11 and 6.546.",
        "sharpened",
        (small_enough_epsilon, least_guesses),
        correction="The paper gives no constant. Its chain gives 30, which takes 55,000 guessed "
        "balls. With the guess's slack 7 give 72/11 with no ε, and 2 do with choose_rounding's "
        "sharper bound.",
    ),
    Entry(
        "theorem4",
        "Theorem 4",
        "The modified algorithm is a 6.546-approximation for the sum of diameters.",
        "holds",
        (
            ratio_72_11,
            on_runs("theorem4", "runs that need the LP", lambda run: run.rest > 0),
            diameters_against_the_optimum,
        ),
        remark="Coq proves it with no hypothesis but a finite metric and k: for g ≥ 2 the "
        "algorithm has an outcome, and every outcome is feasible and within the ratio. The running "
        "time is the subject of polynomial_time.",
        more_coq=("diameters_against_lp", "diameters_algorithm"),
    ),
)
