"""Sections 2.1 and 2.2: the preliminaries, the guess and the precheck."""

from collections.abc import Iterator
from itertools import combinations, permutations

from refmsr.audit.checkers import on_runs
from refmsr.audit.entry import Entry
from refmsr.audit.evidence import confirm, proof, trial, witness
from refmsr.audit.instances import cliques, line, optimum_of
from refmsr.audit.samples import Samples
from refmsr.audit.symbolic import Distances, Implication, reals
from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact
from refmsr.model.metric import Metric
from refmsr.oracle.exhaustive import optimum
from refmsr.paper.algorithm1 import every_guess
from refmsr.paper.guess import residual_of
from refmsr.paper.instance import Instance, instance_of
from refmsr.paper.precheck import precheck
from refmsr.paper.running.pipeline import run_guess


def cheapest_cover(instance: Instance) -> tuple[Ball, ...]:
    """Brute force over all sets of k candidate balls."""
    guesses = sorted(every_guess(instance, instance.k), key=cost)
    return next(guess for guess in guesses if not residual_of(instance, guess, "paper").points)


@trial("The exhaustive optimum is the same with a point doubled, on each metric and objective.")
def doubled_point(samples: Samples) -> Iterator[Fact]:
    for instance, least, _ in samples.solved:
        order = [*instance.points, instance.points[0]]
        doubled = Metric(instance.distances.take(order, axis=0).take(order, axis=1))
        found = optimum(doubled, instance.k, instance.objective)
        yield confirm("OPT with the copy = OPT", found, "==", least)


@trial("The cheapest k candidate balls cost the exhaustive optimum, on metrics with k = 2 or 3.")
def brute_force(samples: Samples) -> Iterator[Fact]:
    for instance, least, _ in samples.solved_for("radii"):
        if instance.k == 2 or (instance.k == 3 and len(instance.points) <= 8):
            yield confirm("cheapest k balls = OPT", cost(cheapest_cover(instance)), "==", least)


@proof("If i′ lies in B(i, r), then B(i′, r′) lies in B(i, r + r′).")
def absorbed_ball() -> Iterator[Implication]:
    d = Distances("i i1 j")
    r, r1 = reals("r r1")
    yield Implication([d.is_metric, d("i", "i1") <= r, d("i1", "j") <= r1], [d("i", "j") <= r + r1])


@trial("On a ball of positive radius and another centre, in exhaustive optima of fewest balls.")
def centres_apart(samples: Samples) -> Iterator[Fact]:
    for solved in samples.solved_for("radii"):
        for (i, r), (other, _) in permutations(solved.balls(), 2):
            if r > 0:
                yield confirm("r < d(i, i′)", r, "<", int(solved.instance.distances[i, other]))


@witness(
    "Six points at distance 1, k = 3 and 1/ε = 2: B* is one ball, and adding a radius-0 ball to "
    "it makes a guess that gives the optimum."
)
def too_few_balls() -> Iterator[Fact]:
    instance = instance_of(cliques([6], apart=1), 3, "radii")
    one_ball, least = optimum(Metric(instance.distances), 1, "radii"), optimum_of(instance)
    yield confirm("the cost of one ball = OPT", one_ball, "==", least)
    padded = run_guess(instance, [Ball(0, 1), Ball(1, 0)])
    yield confirm("the cost from the padded guess = OPT", padded.cost, "==", least)


@proof("With g = 1/ε, g·Rₘ ≤ cost(B′) ≤ OPT gives Rₘ ≤ ε·OPT.")
def cap_is_small() -> Iterator[Implication]:
    g, cap, guessed, least = reals("g Rm guessed OPT")
    yield Implication([g >= 1, g * cap <= guessed, guessed <= least], [cap <= least / g])


@trial("The exhaustive optimum of X′ is OPT − cost(B′), on correct guesses with |X′| > k′.")
def optimum_of_the_rest(samples: Samples) -> Iterator[Fact]:
    for run, _, left in samples.correct:
        points, budget = run.residual.points, run.residual.budget
        if run.instance.objective == "radii" and run.variant == "paper" and len(points) > budget:
            rest = Metric(run.instance.distances.take(points, axis=0).take(points, axis=1))
            yield confirm("OPT′ = OPT − cost(B′)", optimum(rest, budget, "radii"), "==", left)


@witness(
    "The points 0, 1, 2, 5, 8, 9, 10, 23, 100, 106, 112 on a line, k = 3, and the correct guess "
    "of radius 6 at 106. Every optimal pair of medians would reject it."
)
def medians_reject_a_correct_guess() -> Iterator[Fact]:
    instance = instance_of(line(0, 1, 2, 5, 8, 9, 10, 23, 100, 106, 112), 3, "radii")
    guess = Ball(9, 6)
    residual = residual_of(instance, [guess], "paper")
    solution = [guess, Ball(3, 5), Ball(7, 0)]
    yield confirm("points that the solution misses", len(residual.uncovered(solution)), "==", 0)
    yield confirm("its cost = OPT", cost(solution), "==", optimum_of(instance))
    gaps = [
        [min(residual.distance(i, j) for i in medians) for j in residual.points]
        for medians in combinations(residual.points, residual.budget)
    ]
    reach = min(max(gap) for gap in gaps if sum(gap) == min(map(sum, gaps)))
    yield confirm("2·Rₘ < the radius of every optimal 2-median", 2 * guess.radius, "<", reach)
    yield confirm("farthest-first accepts the guess", int(precheck(residual).accepted), "==", 1)


@proof("Two points of one ball of radius at most Rₘ are within 2·Rₘ of each other.")
def witnesses_need_their_own_balls() -> Iterator[Implication]:
    d = Distances("i j l")
    (cap,) = reals("Rm")
    inside = [d("i", "j") <= cap, d("i", "l") <= cap]
    yield Implication([d.is_metric, *inside], [d("j", "l") <= 2 * cap])


@trial("A correct guess is never rejected, on correct guesses that reach the precheck.")
def correct_guesses_pass(samples: Samples) -> Iterator[Fact]:
    for run, _, _ in samples.correct:
        if run.precheck:
            yield confirm("rejections of a correct guess", int(run.rejected), "==", 0)


ENTRIES = (
    Entry(
        "collocated_points",
        "Section 2.1",
        "Points at distance 0 from each other may be taken as one.",
        "holds",
        (doubled_point,),
    ),
    Entry(
        "brute_force",
        "Section 2.1",
        "Only the O(n²) balls whose radius is a distance matter, so k ≤ 1/ε is solved exactly by "
        "trying all sets of k of them.",
        "holds",
        (brute_force,),
        more_coq=("brute_force", "small_k"),
    ),
    Entry(
        "centres_apart",
        "Section 2.2",
        "In an optimum with the fewest balls, no centre lies in another ball.",
        "holds",
        (absorbed_ball, centres_apart),
    ),
    Entry(
        "guess_exists",
        "Section 2.2",
        "For k > 1/ε, some guess consists of the 1/ε largest balls of B*.",
        "gap",
        (too_few_balls,),
        correction="B* has the fewest balls, which may be fewer than 1/ε. Then a guess that holds "
        "all of B*, and radius-0 balls beside it, is optimal by itself.",
        more_coq=("guess_exists",),
    ),
    Entry(
        "guess_cap",
        "Section 2.2",
        "The smallest guessed radius Rₘ is at most ε·OPT.",
        "holds",
        (
            cap_is_small,
            on_runs(
                "guess_cap",
                "guesses of two balls with Rₘ > 0",
                lambda run: len(run.guess) > 1 and run.residual.radius_cap,
            ),
        ),
        remark="For a correct guess, which is the only one that the analysis speaks of.",
    ),
    Entry(
        "guess_residual",
        "Section 2.2",
        "The other balls of B* are centred in X′ and cover it with k′ = k − 1/ε balls of radius "
        "at most Rₘ. If |X′| ≤ k′, radius-0 balls do.",
        "holds",
        (
            on_runs(
                "guess_residual",
                "guesses of positive radius that leave a point",
                lambda run: run.residual.points and run.residual.radius_cap,
            ),
        ),
    ),
    Entry(
        "residual_optimum",
        "Section 2.2",
        "The optimum of X′ is OPT′ = OPT − ⋃ r, over the guessed balls.",
        "misprint",
        (optimum_of_the_rest,),
        correction="Read a sum for the union.",
        as_printed="notation",
    ),
    Entry(
        "precheck_median",
        "Sections 2.2 and 4.2, Algorithm 1",
        "The precheck runs a 2-approximation for k′-MEDIAN (k-MEDIAN in Algorithm 1).",
        "misprint",
        (medians_reject_a_correct_guess,),
        correction="Read k′-CENTER, which is the problem of the work that the paper cites there.",
        as_printed="false",
    ),
    Entry(
        "precheck_reject",
        "Section 2.2",
        "If the k′-CENTER radius found exceeds 2·Rₘ, the guess is wrong.",
        "holds",
        (
            witnesses_need_their_own_balls,
            on_runs(
                "precheck_reject",
                "rejections with k′ ≥ 1 and Rₘ > 0",
                lambda run: run.residual.budget and run.residual.radius_cap,
            ),
            correct_guesses_pass,
        ),
    ),
    Entry(
        "precheck_cover",
        "Section 2.2",
        "Otherwise every point of X′ is within 2·Rₘ of one of the k′ centres A.",
        "holds",
        (on_runs("precheck_cover", "accepted guesses with |X′| > k′", lambda run: run.precheck),),
    ),
)
