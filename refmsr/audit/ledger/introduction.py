"""Section 1: the two problems, the reduction between them, and earlier work."""

from collections.abc import Iterator
from itertools import pairwise

from sympy import Rational

from refmsr.audit.checkers import on_runs
from refmsr.audit.entry import Entry
from refmsr.audit.evidence import confirm, proof, trial, witness
from refmsr.audit.instances import line
from refmsr.audit.ledger.choosing import option
from refmsr.audit.samples import Samples
from refmsr.audit.symbolic import (
    Distances,
    Implication,
    equal,
    in_unit_interval,
    nonnegative,
    reals,
)
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact
from refmsr.model.matrix import integer_matrix, radius
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact
from refmsr.oracle.exhaustive import optimum
from refmsr.paper import centers, inequality1, lemma7_choose, theorem3_radii, theorem4_diameters


@proof("A ball's diameter is at most twice its radius, and so the ratio at most doubles.")
def reduction() -> Iterator[Implication]:
    d = Distances("i j l")
    r, alpha, radii, diameters, opt_r, opt_d = reals("r alpha radii diameters OPT_R OPT_D")
    yield Implication([d.is_metric, d("i", "j") <= r, d("i", "l") <= r], [d("j", "l") <= 2 * r])
    yield Implication(
        [alpha >= 1, opt_r <= opt_d, radii <= alpha * opt_r, diameters <= 2 * radii],
        [diameters <= 2 * alpha * opt_d],
    )


@trial("OPT_R ≤ OPT_D ≤ 2·OPT_R by exhaustive search, on metrics where the two differ.")
def optima_compared(samples: Samples) -> Iterator[Fact]:
    pairs = zip(samples.solved_for("radii"), samples.solved_for("diameters"), strict=True)
    for radii, diameters in pairs:
        if radii.optimum != diameters.optimum:
            confirm("OPT_R ≤ OPT_D", radii.optimum, "<=", diameters.optimum)
            yield confirm("OPT_D ≤ 2·OPT_R", diameters.optimum, "<=", 2 * radii.optimum)


@witness("The points 0, 1, 2 on a line with k = 1: the factor 2 is reached.")
def factor_two() -> Iterator[Fact]:
    metric = Metric(line(0, 1, 2))
    radii, diameters = optimum(metric, 1, "radii"), optimum(metric, 1, "diameters")
    yield confirm("OPT_D = 2·OPT_R", diameters, "==", 2 * radii)


def _earlier_candidates(b: Rational, C1: Exact, C2: Exact) -> tuple[Exact, Exact]:
    """B₂ tripled, and the value of z = b in LP-Choose when a merged group costs r + 4·C."""
    stretch = theorem3_radii.STRETCH
    return stretch * C2, lemma7_choose.value([option(2, stretch * C1, C2 + 4 * C1)], [b])


@proof("Centring at i₁ costs at most r + 4·C, and with that the averaging step gives 3.504.")
def earlier_ratio() -> Iterator[Implication]:
    R1, R2, R3, C, b, C1, C2, cost = reals("R1 R2 R3 C b C1 C2 cost")
    (at_i1,) = centers.radius_at_i1(centers.Shape(R1, R2, R3, C))
    yield Implication([R2 <= C], [at_i1 <= R1 + 4 * C])
    candidates = [cost <= candidate for candidate in _earlier_candidates(b, C1, C2)]
    yield Implication(
        [in_unit_interval(b), nonnegative(C1, C2), *candidates],
        [cost <= Rational(3504, 1000) * inequality1.average(1 - b, b, C1, C2)],
    )


@witness("At b = 13/28, C₁ = 71 and C₂ = 97 both candidates exceed 3.503 times the average.")
def earlier_ratio_is_tight() -> Iterator[Fact]:
    b, C1, C2 = Rational(13, 28), 71, 97
    ratio = Rational(min(_earlier_candidates(b, C1, C2)), inequality1.average(1 - b, b, C1, C2))
    yield confirm("3.503 < the cheaper candidate / the average", Rational(3503, 1000), "<", ratio)


@proof("The code's ratios round up to 3.389 and 6.546, and 6.546 is below twice either for radii.")
def headline_constants() -> Iterator[Implication]:
    # Each figure stands behind a symbol, or sympy would decide the comparisons in z3's place.
    figures = {
        "rho": theorem3_radii.RATIO,
        "rho_sharp": theorem3_radii.SHARP_RATIO,
        "rho_diameters": theorem4_diameters.RATIO,
        "radii": Rational(3389, 1000),
        "diameters": Rational(6546, 1000),
    }
    symbols = reals(" ".join(figures))
    rho, rho_sharp, rho_diameters, radii, diameters = symbols
    step = Rational(1, 1000)
    chains = (
        (radii - step, rho, radii, Rational(3504, 1000)),
        (diameters - step, rho_diameters, diameters, Rational(7008, 1000)),
        (diameters, 2 * rho_sharp, 2 * rho),
    )
    yield Implication(
        list(map(equal, symbols, figures.values())),
        [less < more for chain in chains for less, more in pairwise(chain)],
    )


@witness(
    "Paths of 6 and 8 vertices split into 3 and 4 cliques. The usual reduction puts edges at 1 "
    "and all other pairs at one larger distance. A metric allows at most 2, and there both optima "
    "for k = 3 are equal. At 4, which is no metric, they differ."
)
def cliques_are_not_captured() -> Iterator[Fact]:
    def least(n: int, apart: int) -> Rational:
        rows = [[abs(i - j) if abs(i - j) < 2 else apart for j in range(n)] for i in range(n)]
        return optimum(Metric(integer_matrix(rows)), 3, "diameters")

    yield confirm("at 2, OPT_D of the 6-path = that of the 8-path", least(6, 2), "==", least(8, 2))
    yield confirm("at 4, OPT_D of the 6-path < that of the 8-path", least(6, 4), "<", least(8, 4))


@proof(
    "If u and v, in clusters of diameters D and E, are more than D + E apart, then the ball of "
    "radius D around u holds no point of the cluster of v."
)
def one_ball_separates() -> Iterator[Implication]:
    d = Distances("u v w")
    D, E = reals("D E")
    yield Implication([d.is_metric, d("u", "v") > D + E, d("v", "w") <= E], [d("u", "w") > D])


@trial(
    "A cluster is an intersection of k − 1 balls, on clusters of optima that have three or more."
)
def clusters_are_intersections(samples: Samples) -> Iterator[Fact]:
    for instance, _, clusters in samples.solved_for("diameters"):
        for cluster in clusters if len(clusters) >= 3 else ():
            inside = frozenset(instance.points)
            for other in set(clusters) - {cluster}:
                reach = {u: radius(instance.distances, u, other.points) for u in cluster.points}
                farthest = max(reach, key=reach.__getitem__)
                inside &= instance.members(Ball(farthest, int(cluster.cost)))
            yield confirm("points that differ", len(inside ^ set(cluster.points)), "==", 0)


ENTRIES = (
    Entry(
        "solution_feasible",
        "Definitions 1 and 2",
        "The algorithm returns at most k balls that cover X, or at most k sets that partition it.",
        "holds",
        (on_runs("solution_feasible", "runs that merge groups", lambda run: run.combining_stage),),
        remark="Definition 2 says k clusters. A point can be split off at no cost, so for k ≤ n "
        "at most k is the same problem.",
        more_coq=("solution_feasible_diameters", "partition_exists"),
    ),
    Entry(
        "diameters_from_radii",
        "Section 1",
        "OPT_R ≤ OPT_D, and an α-approximation for radii is a 2α-approximation for diameters.",
        "holds",
        (reduction, optima_compared, factor_two),
        needed=False,
        more_coq=("radii_below_diameters",),
    ),
    Entry(
        "earlier_ratio",
        "Sections 1.1 and 2.4",
        "Charikar and Panigrahy cover a group at cost r + 4·C, and reach the ratio 3.504.",
        "holds",
        (earlier_ratio, earlier_ratio_is_tight),
        remark="The figure is derived here from r + 4·C, by this paper's argument. Their paper "
        "was not read.",
        needed=False,
    ),
    Entry(
        "headline_constants",
        "Abstract and Section 1.1",
        "3.389 and 6.546 improve on 3.504 and 7.008, and 6.546 is less than twice 3.389.",
        "holds",
        (headline_constants,),
    ),
    Entry(
        "diameters_three_clusters",
        "Section 1.2",
        "The sum of diameters is NP-hard for k = 3, by partition into three cliques.",
        "false",
        (cliques_are_not_captured, one_ball_separates, clusters_are_intersections),
        correction="This needs distances that may break the triangle inequality. In a metric, as "
        "Definition 2 has it, every fixed k is solved exactly in time n^O(k²), so the statement "
        "would give P = NP.",
        remark="Take an optimum with the fewest clusters. Any two have a pair of points farther "
        "apart than the sum of their diameters, or they could be joined. So each cluster is an "
        "intersection of at most k − 1 balls, and all of those can be tried. The evidence covers "
        "this structure and the usual reduction, which the paper does not spell out; counting the "
        "candidates is left to the reader. The verdict assumes P ≠ NP. No novelty is claimed for "
        "the exact method.",
        needed=False,
    ),
    Entry(
        "related_work",
        "Sections 1.1 and 1.2",
        "The other results on hardness, quasi-polynomial time and special metrics, and that 3.504 "
        "and 7.008 were the best ratios known.",
        "cited",
        needed=False,
    ),
)
