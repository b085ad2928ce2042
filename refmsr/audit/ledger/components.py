"""Beyond the paper: the ratios 3 and 4 of ``refmsr.components``."""

from collections.abc import Iterator

from sympy import Or

from refmsr.audit.checkers import on_component_runs, on_covered, on_joinings
from refmsr.audit.entry import Entry
from refmsr.audit.evidence import confirm, proof, trial
from refmsr.audit.samples import Samples
from refmsr.audit.symbolic import Implication, equal, nonnegative, reals
from refmsr.components import center_lemma, cluster_diameter, cluster_radius, purses, ratios
from refmsr.components.running.pipeline import Covered
from refmsr.model.facts import Fact
from refmsr.model.result import Objective
from refmsr.paper import lemma5_lower_bound


@proof("More than k′ components that share no weight have purses of at most rest in all.")
def purses_sum() -> Iterator[Implication]:
    load, lp, multiplier, count, budget = reals("load LP multiplier count k_left")
    total = purses.purse(load, count * multiplier)
    yield Implication(
        [nonnegative(multiplier), load <= lp, count > budget],
        [total <= lemma5_lower_bound.rest(lp, multiplier, budget)],
    )


@proof("One or more tight balls that share no weight have radii of at most the purse in all.")
def purse_pays() -> Iterator[Implication]:
    load, radii, multiplier, count = reals("load radii multiplier count")
    yield Implication(
        [nonnegative(multiplier), count >= 1, radii + count * multiplier <= load],
        [radii <= purses.purse(load, multiplier)],
    )


@proof("The proof's last step: if the two walks use what it says, one is at most 3·w(I).")
def one_walk_will_do() -> Iterator[Implication]:
    first, second, M, F, X, beta = reals("first second M F X beta")
    bound = center_lemma.lemma_bound(beta)
    yield Implication(
        [first + second <= 2 * M + 2 * (F + X), 2 * (beta - M) >= F, beta + M >= X],
        [Or(first <= bound, second <= bound), equal(bound, 3 * beta)],
    )


@proof("A chain's odd and even balls cost at most e each, so it spans at most 4·e + 2·r(b*).")
def odd_and_even() -> Iterator[Implication]:
    odd, even, e, bridge, size = reals("odd even e bridge size")
    bound = cluster_diameter.diameter_bound(e, bridge)
    yield Implication(
        [odd <= e, even <= e, size <= 2 * (odd + even + bridge)],
        [size <= bound, equal(bound, 4 * e + 2 * bridge)],
    )


def _adding_up(objective: Objective, guess_factor: int, ratio: int) -> Implication:
    """``e`` is the purses of the cluster that holds b*, and ``others`` those of all the others."""
    R, bridge, e, others, rest = reals("R bridge e others rest")
    bound = cluster_radius.radius_bound if objective == "radii" else cluster_diameter.diameter_bound
    total = guess_factor * R + bound(e, bridge) + bound(others, 0)
    return Implication(
        [bridge <= R, e + others <= rest],
        [
            total <= ratios.RATIO[objective] * (R + rest),
            equal(total, guess_factor * R + ratio * (e + others) + 2 * bridge),
            equal(ratios.RATIO[objective] * R, ratio * R),
        ],
    )


@proof("The guessed ball and the clusters' radii add up to at most 3·(R + rest).")
def three() -> Iterator[Implication]:
    yield _adding_up("radii", 1, 3)


@proof("The guessed ball and the clusters' diameters add up to at most 4·(R + rest).")
def four() -> Iterator[Implication]:
    yield _adding_up("diameters", 2, 4)


@trial("R + rest ≤ OPT and cost ≤ ratio·OPT, on correct guesses that need the LP.")
def against_the_optimum(samples: Samples) -> Iterator[Fact]:
    for run, least in samples.correct_components:
        confirm("the guess is kept", int(run.rejected), "==", 0)
        if run.search_stage:
            confirm("R + rest ≤ OPT", run.bound, "<=", least)
            ratio = ratios.RATIO[run.instance.objective]
            yield confirm("cost ≤ ratio·OPT", run.cost, "<=", ratio * least)


def _positive_balls(one: Covered) -> int:
    return sum(ball.radius > 0 for ball in one.balls)


_PLACE = "refmsr/components"

ENTRIES = (
    Entry(
        "ratios_3_and_4",
        _PLACE,
        "One guessed ball, the paper's LP and its search for λ give the ratios 3 for radii and 4 "
        "for diameters, with no ε, if each component of the LP's tight balls becomes one cluster.",
        "holds",
        (against_the_optimum,),
        remark="The idea is that of Buchem, Ettmayr, Rosado and Wiese, who reach 3 + ε for radii "
        "(SODA 2024, arXiv:2311.06111). Eube and Röglin reach 4 + ε for diameters "
        "(arXiv:2511.19085). We read only their abstracts; this is a transcription of neither, "
        "and claims no record. Its running time is the subject of polynomial_time.",
        needed=False,
        more_coq=("components_radii", "components_diameters"),
    ),
    Entry(
        "components_partition",
        _PLACE,
        "The components partition the balls, each is connected, and no point of X′ is in two.",
        "holds",
        (
            on_joinings(
                "components_partition",
                "joinings that leave several clusters",
                lambda joined: len(joined.clusters) > 1,
            ),
        ),
        needed=False,
    ),
    Entry(
        "support_tight",
        _PLACE,
        "Every ball in the supports of x₁ and x₂ has r + λ = y(B(i, r)).",
        "holds",
        (on_joinings("support_tight", "joinings", lambda _: True),),
        needed=False,
    ),
    Entry(
        "joining",
        _PLACE,
        "As the balls of x₂ join those of x₁, one ball b* takes the components from more than k′ "
        "to at most k′.",
        "holds",
        (on_joinings("joining", "joinings", lambda _: True),),
        needed=False,
    ),
    Entry(
        "purse_total",
        _PLACE,
        "The purses e(C) = y(C) − λ of the components before b* sum to at most rest.",
        "holds",
        (
            purses_sum,
            on_joinings(
                "purse_total", "joinings with a purse above 0", lambda j: any(j.purses.values())
            ),
        ),
        needed=False,
    ),
    Entry(
        "purse_disjoint",
        _PLACE,
        "The radii of disjoint balls of a component sum to at most its purse.",
        "holds",
        (
            purse_pays,
            on_covered(
                "purse_disjoint",
                "clusters with two or more balls of positive radius",
                lambda one: _positive_balls(one) > 1,
            ),
        ),
        needed=False,
    ),
    Entry(
        "center_lemma",
        _PLACE,
        "A connected graph with weights w ≥ 0 has a vertex a and an independent set I such that "
        "a reaches every vertex within 3·w(I). A path costs w(a) and twice its other weights.",
        "holds",
        (
            one_walk_will_do,
            on_covered(
                "center_lemma",
                "clusters with two or more balls of positive radius",
                lambda one: _positive_balls(one) > 1,
            ),
        ),
        needed=False,
    ),
    Entry(
        "cluster_radius",
        _PLACE,
        "A cluster's radius is at most 3 times its purses, plus 2·r(b*) if it holds b*.",
        "holds",
        (on_covered("cluster_radius", "clusters of several balls", lambda one: one.balls[1:]),),
        needed=False,
    ),
    Entry(
        "cluster_diameter",
        _PLACE,
        "A cluster's diameter is at most 4 times its purses, plus 2·r(b*) if it holds b*.",
        "holds",
        (
            odd_and_even,
            on_covered("cluster_diameter", "chains of several balls", lambda one: one.chain[1:]),
        ),
        needed=False,
    ),
    Entry(
        "ratio3_radii",
        _PLACE,
        "For any guess of radius R that is not rejected, the radii sum to at most 3·(R + rest).",
        "holds",
        (
            three,
            on_component_runs("ratio3_radii", "runs that join balls", lambda r: r.joining_stage),
        ),
        needed=False,
    ),
    Entry(
        "ratio4_diameters",
        _PLACE,
        "For any such guess, the diameters sum to at most 4·(R + rest).",
        "holds",
        (
            four,
            on_component_runs(
                "ratio4_diameters", "runs that join balls", lambda r: r.joining_stage
            ),
        ),
        needed=False,
    ),
)
