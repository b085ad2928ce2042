"""Section 5: the concluding remarks."""

from collections.abc import Iterator

from sympy import Rational

from refmsr.audit.entry import Entry
from refmsr.audit.envelope import plain_simplex
from refmsr.audit.evidence import confirm, proof, trial, witness
from refmsr.audit.instances import all_of, cliques
from refmsr.audit.ledger.merging import five_quarters_is_tight
from refmsr.audit.ledger.radii import one_half_is_tight
from refmsr.audit.samples import Samples
from refmsr.audit.symbolic import Implication, nonnegative, reals
from refmsr.lp.exact import exact_lp
from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact
from refmsr.model.matrix import IntMatrix
from refmsr.model.numbers import Exact, ceiling
from refmsr.model.residual import Residual
from refmsr.paper import instance, lemma5_lower_bound, lemma9_consolidate, theorem3_radii
from refmsr.paper.guess import residual_of
from refmsr.paper.precheck import precheck
from refmsr.paper.theorem8_round import round_support

CLIQUE = 13


def _one_at_a_time(residual: Residual, rounded: tuple[Ball, ...], multiplier: Exact) -> list[Ball]:
    """CONSOLIDATE, stopped as soon as at most k′ balls are left; tripled."""
    k_centers = precheck(residual).centers
    for count in range(len(k_centers) + 1):
        balls = lemma9_consolidate.consolidate(residual, rounded, multiplier, k_centers[:count])
        if len(balls) <= residual.budget:
            break
    return [ball.tripled() for ball in balls]


def _halving(residual: Residual) -> tuple[tuple[Ball, ...], Rational]:
    """B and λ where the binary search from 4·Rₘ first meets |B| ≥ k′."""
    solve_at = plain_simplex(residual)
    multiplier = Rational(lemma9_consolidate.large_multiplier(residual.radius_cap))
    while len(rounded := round_support(residual, solve_at(multiplier).primal)) < residual.budget:
        multiplier /= 2
    return rounded, multiplier


def star_beside_cliques(g: int) -> IntMatrix:
    """g cliques of 13, far apart, then 13 points at distance 2 of which four form a clique."""
    distances = cliques([CLIQUE] * g + [4] + [1] * (CLIQUE - 4), apart=100)
    distances[-CLIQUE:, -CLIQUE:] = cliques([4] + [1] * (CLIQUE - 4), apart=2)
    return distances


def _bound(whole: instance.Instance) -> int:
    """Lemma 5 for all of X with no cap, at λ = 1/12, rounded up as every cost is an integer."""
    everything = all_of(whole.distances, whole.k, int(whole.distances.max()))
    solution = exact_lp(everything)(Rational(1, CLIQUE - 1))
    lemma5_lower_bound.check_duality(everything, solution)
    return ceiling(lemma5_lower_bound.rest(solution.value, solution.multiplier, whole.k))


@witness(
    "Far apart lie g cliques of 13 points at distance 1, which are guessed, and X′: 13 points at "
    "distance 2, four of them at distance 1; k′ = 12. Bisection meets λ = 1/4, and the remark's "
    "solution costs 9·OPT′. X′ is the same for every g; 1, 4 and 16 are replayed."
)
def nine_times() -> Iterator[Fact]:
    for g in (1, 4, 16):
        whole = instance.instance_of(star_beside_cliques(g), g + CLIQUE - 1, "radii")
        guess = [Ball(CLIQUE * at, 1) for at in range(g)]
        residual = residual_of(whole, guess, "paper")
        others = [Ball(residual.points[0], 1), *(Ball(j, 0) for j in residual.points[4:])]
        confirm("points that the other balls miss", len(residual.uncovered(others)), "==", 0)
        confirm("the other balls ≤ k′", len(others), "<=", residual.budget)
        total = cost([*guess, *others])
        yield confirm(f"g = {g}: guessed + 1 = a lower bound on OPT", total, "==", _bound(whole))
        confirm("the precheck accepts", int(precheck(residual).accepted), "==", 1)
        rounded, multiplier = _halving(residual)
        confirm("λ = 1/4", multiplier, "==", Rational(1, 4))
        balls = _one_at_a_time(residual, rounded, multiplier)
        confirm("the remark's balls ≤ k′", len(balls), "<=", residual.budget)
        yield confirm(f"g = {g}: the remark's cost = 9·OPT′", cost(balls), "==", 9 * cost(others))


@proof("The last consolidation starts from k′ balls or more, so the cost is at most 3·OPT′ + 9·Rₘ.")
def corrected_remark() -> Iterator[Implication]:
    lp, multiplier, budget, count, before, after, cap, left = reals(
        "LP multiplier k_left count before after Rm OPT_left"
    )
    yield Implication(
        [
            nonnegative(multiplier, count - budget),
            before + multiplier * count <= lp,
            lemma5_lower_bound.rest(lp, multiplier, budget) <= left,
            after <= before + instance.radius_factor("paper") * cap,
        ],
        [theorem3_radii.STRETCH * after <= 3 * left + 9 * cap],
    )


@trial("cost ≤ 3·(OPT_LP − λ·k′) + 9·Rₘ and X′ is covered, on each λ with |B| > k′ ≥ |Bᶜ|.")
def corrected_remark_on_samples(samples: Samples) -> Iterator[Fact]:
    for run in samples.runs:
        residual = run.residual
        for probe, _ in run.bipoint_stage.probes if run.bipoint_stage else ():
            if probe.consolidated and len(probe.rounded) > residual.budget >= len(
                probe.consolidated
            ):
                value, multiplier = probe.solution.value, probe.solution.multiplier
                balls = _one_at_a_time(residual, probe.rounded, multiplier)
                confirm("uncovered points", len(residual.uncovered(balls)), "==", 0)
                rest = lemma5_lower_bound.rest(value, multiplier, residual.budget)
                yield confirm("the cost", cost(balls), "<=", 3 * rest + 9 * residual.radius_cap)


ENTRIES = (
    Entry(
        "better_covering",
        "Section 5",
        "A finer analysis of covering a group by one ball may improve the ratio, but probably "
        "not to 3.",
        "holds",
        (five_quarters_is_tight, one_half_is_tight),
        remark="Both halves are borne out for bounds of the form β·r + 3·C: 5/4 improves on 11/8, "
        "no smaller β holds, and at 5/4 the averaging step gives exactly 144/43.",
        needed=False,
    ),
    Entry(
        "check_1",
        "Section 5",
        "Check 1, which is never defined, ends the search.",
        "misprint",
        correction="It is Section 4.2's test |B| ≥ k′ ≥ |Bᶜ|.",
        as_printed="notation",
        needed=False,
    ),
    Entry(
        "three_plus_epsilon",
        "Section 5",
        "If some λ has |B| ≥ k′ ≥ |Bᶜ|, then consolidating until k′ balls are left, and tripling, "
        "costs at most (3 + O(ε))·OPT′.",
        "false",
        (nine_times, corrected_remark, corrected_remark_on_samples),
        correction="The cost is at most 3·OPT′ + 9·ε·OPT, as Rₘ is small beside OPT but not "
        "beside OPT′. The remark's point stands: the whole solution is within (3 + O(ε))·OPT.",
        needed=False,
    ),
)
