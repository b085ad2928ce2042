"""Section 4.2: the search for λ, its break points, and the post-processing."""

from collections.abc import Iterator
from math import factorial

from sympy import Rational

from refmsr.audit.checkers import on_brackets, on_probes
from refmsr.audit.entry import Entry
from refmsr.audit.envelope import break_points, corners, plain_simplex
from refmsr.audit.evidence import confirm, trial, witness
from refmsr.audit.instances import TWO_CLIQUES, two_cliques
from refmsr.audit.samples import Samples
from refmsr.audit.smt import satisfiability
from refmsr.audit.symbolic import equal, nonnegative, reals
from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact
from refmsr.model.residual import Residual
from refmsr.paper.lemma5_lower_bound import weight

(MULTIPLIER,) = reals("multiplier")


def _residuals(samples: Samples, count: int) -> list[Residual]:
    runs = (run for run in samples.runs if run.bipoint_stage and len(run.guess) == 1)
    return [run.residual for run in runs if run.variant == "paper"][:count]


def _stays_optimal(residual: Residual, solution: LpSolution) -> list[bool]:
    """Linear conditions on λ and y: y is feasible for DUAL(λ) and complementary to this x."""
    y = {j: reals(f"y{j}")[0] for j in residual.points}
    balls = {Ball(i, residual.distance(i, j)) for i in residual.centers for j in y}
    conditions = [nonnegative(*y.values())]
    for ball in sorted(ball for ball in balls if ball.radius <= residual.radius_cap):
        load, price = weight(y, residual.members(ball)), ball.radius + MULTIPLIER
        conditions.append(equal(load, price) if ball in solution.primal else load <= price)
    for j in y:
        if sum(x for ball, x in solution.primal.items() if j in residual.members(ball)) > 1:
            conditions.append(equal(y[j], 0))
    return conditions


@trial("ROUND returns |X′| balls, on each LP at λ = 0 with Rₘ > 0.")
def at_zero(samples: Samples) -> Iterator[Fact]:
    for run in samples.runs:
        for probe, _ in run.bipoint_stage.probes if run.bipoint_stage else ():
            if probe.solution.multiplier == 0 and run.residual.radius_cap:
                yield confirm("|B| = |X′|", len(probe.rounded), "==", len(run.residual.points))


@trial("The LP is solved at most twice for each corner of OPT_LP(λ), on searches that bisect.")
def crossings_find_new_pieces(samples: Samples) -> Iterator[Fact]:
    searches = [(run, run.bipoint_stage) for run in samples.runs if run.variant == "paper"]
    long = [(run, len(found.probes)) for run, found in searches if found and len(found.probes) > 3]
    for run, count in long[:10]:
        yield confirm("values of λ tried", count, "<=", 2 * len(corners(run.residual)))


@trial("A break point is a fraction over at most n·(n!)², on each that is no integer.")
def break_points_are_coarse(samples: Samples) -> Iterator[Fact]:
    for residual in _residuals(samples, 20):
        n = len(residual.points)
        for found in break_points(residual):
            if found.multiplier.q > 1:
                yield confirm("its denominator", found.multiplier.q, "<=", n * factorial(n) ** 2)


@witness(f"{TWO_CLIQUES} At λ = 0, ROUND returns more than k′ balls.")
def not_exactly_k() -> Iterator[Fact]:
    run = two_cliques().run
    for probe, _ in run.bipoint_stage.probes if run.bipoint_stage else ():
        if probe.solution.multiplier == 0:
            yield confirm("k′ < |B|", run.residual.budget, "<", len(probe.rounded))


@trial(
    "Complementary slackness allows the next break point and no larger λ, on each piece of "
    "OPT_LP(λ) that ends in one."
)
def largest_multiplier(samples: Samples) -> Iterator[Fact]:
    for residual in _residuals(samples, 10):
        ends = [found.multiplier for found in break_points(residual)]
        for start, end in zip([Rational(0), *ends], ends, strict=False):
            conditions = _stays_optimal(residual, plain_simplex(residual)((start + end) / 2))
            at, beyond = (
                satisfiability([*conditions, where])
                for where in (equal(MULTIPLIER, end), end < MULTIPLIER)
            )
            confirm("feasible at the break point", int(at == "sat"), "==", 1)
            yield confirm("infeasible beyond it", int(beyond == "unsat"), "==", 1)


ENTRIES = (
    Entry(
        "search_start",
        "Section 4.2",
        "At λ = 0, ROUND returns exactly k′ balls.",
        "misprint",
        (not_exactly_k, at_zero),
        correction="It returns |X′| > k′ balls, as the section's first sentence says.",
        as_printed="false",
        more_coq=("search_start",),
    ),
    Entry(
        "search_one_multiplier",
        "Section 4.2",
        "The search ends at one λ with |B| ≥ k′ ≥ |Bᶜ|, or where two LP solutions that round to "
        "either side of k′ are both optimal. Either gives a bipoint.",
        "holds",
        (
            on_brackets(
                "search_one_multiplier",
                "searches that end with two different LP solutions",
                lambda bracket, _: bracket.first_primal != bracket.second_primal,
            ),
        ),
        remark="The paper only sketches its search. The one tested here solves the LP where the "
        "values of the two solutions cross.",
    ),
    Entry(
        "search_stops",
        "Section 4.2",
        "The search for λ stops.",
        "holds",
        (crossings_find_new_pieces,),
        remark="The paper defers this to its full version. A crossing step that does not stop "
        "finds a new piece of OPT_LP(λ), and the pieces are finitely many. Coq proves it for any "
        "optima that a solver returns, whether ROUND's balls or components are counted.",
        more_coq=("search_stops", "searches_stop"),
    ),
    Entry(
        "break_point_lp",
        "Section 4.2",
        "The largest λ at which a given x stays optimal is the value of a linear program, by "
        "complementary slackness.",
        "holds",
        (largest_multiplier,),
        remark="The program is left to the full version. The one tested maximises λ over the y "
        "that are feasible for DUAL(λ) and complementary to x.",
    ),
    Entry(
        "small_optimum",
        "Section 4.2",
        "LP(λ) has an optimum of polynomial size: at most n balls, with values of at most 1 and a "
        "common denominator of at most n·digits(n) binary digits.",
        "holds",
        (
            on_probes(
                "small_optimum",
                "LPs with a fractional optimum",
                lambda _, probe: any(x.q > 1 for x in probe.solution.primal.values()),
            ),
        ),
        remark="The paper speaks of extreme points, which are that small by Cramer's rule; that is "
        "not in Coq, but each run checks its own. Coq proves that such an optimum exists, and "
        "that with such optima every search finishes.",
        more_coq=("small_optima_suffice",),
    ),
    Entry(
        "polynomial_time",
        "Section 4.2, Theorems 3, 4 and 6",
        "Break points are far enough apart for the search to take polynomially many steps, and "
        "so the whole algorithm solves polynomially many LPs, each of polynomial size.",
        "holds",
        (
            on_probes(
                "polynomial_time",
                "LPs at a λ that is no integer",
                lambda _, probe: probe.solution.multiplier.q > 1,
            ),
            break_points_are_coarse,
        ),
        remark="The paper defers this to its full version; the proof here is of our search. With n "
        "points and integer distances of b binary digits, a search solves at most "
        "T = 2·b + 8·(n + 2)·digits(n) LPs, each λ has at most T² digits, and all guesses of g "
        "balls take at most n^(2g)·T LPs. Coq proves that for ROUND's balls, with or without "
        "CONSOLIDATE, and for components, whichever small optima a solver returns "
        "(small_optimum). It does not count machine steps: that one LP takes polynomial time "
        "stays cited (lp_time).",
        more_coq=("searches_are_short", "few_lps_in_all"),
    ),
    Entry(
        "lp_time",
        "Theorems 3, 4 and 6, Lemma 7",
        "An optimal vertex of one LP, with its dual, is found in polynomial time, and so the whole "
        "algorithm runs in polynomial time.",
        "cited",
        remark="This is a standard result, by the ellipsoid or an interior-point method. Our "
        "solver is the simplex method, which has no such bound. The steps between the LPs are "
        "plain loops over points and balls, and their time is not proved either. The ratios do "
        "not depend on it.",
    ),
    Entry(
        "fill",
        "Section 4.2",
        "A post-processing step makes every ball of B₁ meet a ball of B₂.",
        "gap",
        (
            on_brackets(
                "fill",
                "bipoints where a ball is added",
                lambda bracket, bipoint: len(bipoint.second) > len(bracket.few),
            ),
        ),
        correction="The step is not described. This one works: while |B₂| < k′, add to B₂ a ball "
        "of B₁ that meets none of it; if B₂ reaches k′ balls, use it as both sets.",
        remark="The paper defers the details of its search to the full version, which we did not "
        "have.",
    ),
)
