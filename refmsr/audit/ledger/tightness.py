"""How bad the methods can be: families of metrics, and the records of a search."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import NamedTuple, cast

import numpy as np
from sympy import Rational

from refmsr.audit.entry import Entry
from refmsr.audit.evidence import Witness, confirm, trial, witness
from refmsr.audit.instances import cliques, lower_triangle, optimum_of
from refmsr.audit.measures import components_cost, one_guess_bound, one_guess_cost, paper_cost
from refmsr.audit.samples import Samples
from refmsr.certificate.verify import verify
from refmsr.components.ratios import RATIO
from refmsr.components.running.pipeline import run_components
from refmsr.input.metric import Metric
from refmsr.methods import solve
from refmsr.model.ball import Ball
from refmsr.model.clustering import total_cost
from refmsr.model.facts import Fact
from refmsr.model.matrix import integer_matrix
from refmsr.model.result import Objective
from refmsr.model.triangle import violating_triple
from refmsr.paper.instance import Instance, instance_of
from refmsr.paper.running.attempt import clusters_of


def triangles_with_outliers(objective: Objective, t: int, g: int) -> Instance:
    """t triangles of side 1, each with points at distance 3 that its tripled ball takes in.

    An optimum gives each outlier its own cluster. A guessed ball that takes outliers in saves
    clusters, which would go to split the triangles; some pairs are there to be split instead.
    """
    outliers = 1 if objective == "radii" else 2
    parts = [3 + outliers] * t + [2] * (g * outliers)
    points = [(part, at) for part, size in enumerate(parts) for at in range(size)]

    def distance(p: tuple[int, int], q: tuple[int, int]) -> int:
        return (1, 3, 6)[(p[1] > 2) + (q[1] > 2)] if p[0] == q[0] else 1000

    rows = [[0 if p == q else distance(p, q) for q in points] for p in points]
    return instance_of(integer_matrix(rows), len(parts) + t * outliers, objective)


def _certified_optimum(instance: Instance) -> Rational:
    metric = Metric(instance.distances)
    result = solve(metric, instance.k, instance.objective, "optimal")
    confirm("reasons against the certificate", len(verify(metric, result).reasons), "==", 0)
    confirm("its bound = the cost", result.lower_bound or 0, "==", result.cost)
    return result.cost


def _paper_ratio(objective: Objective, t: int, g: int) -> Rational:
    instance = triangles_with_outliers(objective, t, g)
    result = solve(Metric(instance.distances), instance.k, objective, "paper", guesses=g)
    return result.cost / _certified_optimum(instance)


@witness("Radii, with one outlier to a triangle and g pairs: t = 12 at g = 1, and t = 6 at g = 2.")
def towards_three() -> Iterator[Fact]:
    for t, g in ((12, 1), (6, 2)):
        ratio, formula = _paper_ratio("radii", t, g), Rational(3 * t - g, t + g)
        yield confirm(f"t = {t}, g = {g}: cost / OPT = (3·t − g) / (t + g)", ratio, "==", formula)


@witness("Diameters, with two outliers 6 apart and 2·g pairs: t = 9 at g = 1, and t = 4 at g = 2.")
def towards_six() -> Iterator[Fact]:
    for t, g in ((9, 1), (4, 2)):
        ratio, formula = _paper_ratio("diameters", t, g), Rational(6 * t - 3 * g, t + 2 * g)
        statement = f"t = {t}, g = {g}: cost / OPT = (6·t − 3·g) / (t + 2·g)"
        yield confirm(statement, ratio, "==", formula)


def _from_the_least_bound(instance: Instance) -> Rational:
    return one_guess_cost(instance, one_guess_bound(instance)[1])


@witness("Four of worst_paper's triangles with their outliers, and no pairs.")
def one_guess_on_triangles() -> Iterator[Fact]:
    ratios: dict[Objective, Rational] = {"radii": Rational(5, 2), "diameters": Rational(19, 4)}
    for objective, expected in ratios.items():
        instance = triangles_with_outliers(objective, 4, 0)
        ratio = _from_the_least_bound(instance) / _certified_optimum(instance)
        yield confirm(f"{objective}: cost / OPT", ratio, "==", expected)


def cliques_with_pendants(objective: Objective, R: int) -> Instance:
    """Two far cliques of R + 1 points and side R, each point with a pendant at R; and two pairs.

    Once a ball on one clique is guessed, one more cluster must be saved. A pair does that for 1,
    but the LP prefers a fraction of a ball on the other clique, and the algorithm buys it whole.
    """
    size = R + 1
    pendant = np.repeat([0, 1], size)
    part = np.tile(1 - np.eye(size, dtype=int), (2, 2)) + pendant + pendant[:, None]
    distances = cliques([2 * size, 2 * size, 2, 2], apart=100 * R)
    for start in (0, 2 * size):
        distances[start : start + 2 * size, start : start + 2 * size] = R * part
    np.fill_diagonal(distances, 0)
    return instance_of(distances, len(distances) - size - 1, objective)


@witness("The method components, at R = 8 and 48.")
def towards_two_and_four() -> Iterator[Fact]:
    for R in (8, 48):
        formulas: dict[Objective, tuple[str, Rational]] = {
            "radii": ("2·R / (R + 1)", Rational(2 * R, R + 1)),
            "diameters": ("4·R / (R + 2)", Rational(4 * R, R + 2)),
        }
        for objective, (formula, expected) in formulas.items():
            instance = cliques_with_pendants(objective, R)
            cost = solve(Metric(instance.distances), instance.k, objective, "components").cost
            ratio = cost / _certified_optimum(instance)
            yield confirm(f"{objective}, R = {R}: cost / OPT = {formula}", ratio, "==", expected)


def star_with_tail(w: int) -> Instance:
    """A clique of side R = 4·w to be guessed, a star of radius R with a tail, and five pairs.

    At λ = 1 the LP is indifferent to the star's ball, and between two balls of radius about w that
    share most of their points. Both join one cluster, so a purse of w pays for a tail of 4·w.
    """
    R, shared = 4 * w, [f"s{at}" for at in range(w + 3)]
    stars = {
        "v": (w, [*shared, "z"]),
        "u": (w + 1, [*shared, "a", "b", "p"]),
        "t": (2, ["p", "q", "t1", "t2", "t3"]),
        "c": (R, ["q", *(f"c{at}" for at in range(R))]),
        **{f"pair{at}": (2, [f"other{at}"]) for at in range(5)},
        "far": (100 * R, ["c", "k0", *(f"pair{at}" for at in range(5))]),
    }
    edges = [(f"k{i}", f"k{j}", R) for i, j in combinations(range(R + 20), 2)]
    edges += [(center, leaf, r) for center, (r, leaves) in stars.items() for leaf in leaves]
    return instance_of(Metric.from_edges(edges).distances, R + 13, "radii")


@witness("Radii, from the correct guess on a star with a tail, at w = 10 and 31.")
def beyond_two() -> Iterator[Fact]:
    for w in (10, 31):
        instance = star_with_tail(w)
        run = run_components(instance, Ball(0, 4 * w))
        least, found = _certified_optimum(instance), clusters_of(run, Metric(instance.distances))
        confirm("guessed + rest ≤ OPT", run.bound, "<=", least)
        ratio, expected = total_cost(found) / least, Rational(12 * w, 5 * w + 11)
        yield confirm(f"w = {w}: cost / OPT = 12·w / (5·w + 11)", ratio, "==", expected)


class Record(NamedTuple):
    """A line from benchmarks/tightness.py. The distances are the rows below the diagonal."""

    target: str
    ratio: Rational
    k: int
    distances: str


RECORDS = (
    Record(
        "paper-radii-1",
        Rational(33, 17),
        4,
        "34; 42 59; 15 40 45; 41 8 52 43; 40 24 82 55 32; 6 40 36 9 36 46",
    ),
    Record(
        "paper-diameters-1",
        Rational(17, 7),
        4,
        "14; 5 18; 17 26 18; 2 13 5 15; 24 10 25 16 23; 16 2 20 28 15 12",
    ),
    Record(
        "paper-diameters-2",
        Rational(21, 13),
        4,
        "25; 13 22; 22 14 11; 13 12 10 20; 13 24 13 12 13; 12 21 1 10 10 12; 12 13 20 23 21 11 20",
    ),
    Record("pipeline-radii", Rational(2), 3, "3; 3 3; 4 4 1; 1 3 3 3; 1 4 4 4 2; 4 4 1 2 4 5"),
    Record(
        "pipeline-diameters",
        Rational(37, 18),
        3,
        "9; 11 13; 18 18 18; 22 20 16 9; 19 22 20 10 19; 7 7 18 11 19 18",
    ),
    Record(
        "components-radii",
        Rational(3, 2),
        5,
        "24; 24 45; 31 14 39; 5 29 29 35; 42 27 54 15 42; 25 36 48 30 21 41; "
        "18 10 35 15 22 25 27; 10 28 33 36 14 39 15 27",
    ),
    Record(
        "components-diameters",
        Rational(12, 7),
        5,
        "13; 6 11; 6 19 12; 12 16 13 8; 15 3 14 17 16; 4 9 2 10 11 12; 14 5 12 19 11 5 10",
    ),
)


def _replay(record: Record) -> Iterator[Fact]:
    method, objective, *g = record.target.split("-")
    instance = instance_of(lower_triangle(record.distances), record.k, cast(Objective, objective))
    confirm("broken triangles", int(violating_triple(instance.distances) is not None), "==", 0)
    if method == "paper":
        cost = paper_cost(instance, int(g[0]))
    else:
        cost_from = components_cost if method == "components" else one_guess_cost
        cost = cost_from(instance, one_guess_bound(instance)[1])
    yield confirm("cost / OPT", cost / optimum_of(instance), "==", record.ratio)


@witness("Two far cliques of s points and k = s, for s = 3 and 7.")
def two_cliques_gap() -> Iterator[Fact]:
    for size in (3, 7):
        instance = instance_of(cliques([size, size], apart=10), size, "radii")
        gap = optimum_of(instance) / one_guess_bound(instance)[0]
        yield confirm(f"s = {size}: OPT / bound = 2 − 2/s", gap, "==", 2 - Rational(2, size))


@trial(
    "bound ≤ OPT ≤ cost ≤ ratio·bound for certified and components, and cost = OPT for optimal, "
    "on samples with k > 2."
)
def methods_keep_their_promises(samples: Samples) -> Iterator[Fact]:
    for instance, least, _ in [one for one in samples.solved if one.instance.k > 2][:24]:
        metric, k, objective = Metric(instance.distances), instance.k, instance.objective
        for result in (solve(metric, k, objective), solve(metric, k, objective, "components")):
            bound = result.lower_bound or 0
            confirm("bound ≤ OPT", bound, "<=", least)
            confirm("OPT ≤ cost", least, "<=", result.cost)
            confirm("cost ≤ ratio·bound", result.cost, "<=", RATIO[objective] * bound)
        yield confirm("cost = OPT", solve(metric, k, objective, "optimal").cost, "==", least)


ENTRIES = (
    Entry(
        "worst_paper",
        "A family of metrics",
        "Algorithm 1 can return 35/13 times the optimum for radii and 51/11 times for diameters "
        "with one guessed ball, and 2 and 9/4 times with two.",
        "holds",
        (towards_three, towards_six),
        remark="The metrics are t far triangles of side 1, with outliers at distance 3 that "
        "tripling takes in for nothing. The ratios follow (3·t − g) / (t + g) and "
        "(6·t − 3·g) / (t + 2·g), which tend to 3 and 6. That is replayed at these sizes, and "
        "not proved for all t.",
        needed=False,
    ),
    Entry(
        "worst_one_guess",
        "A family of metrics",
        "The paper's steps, without CONSOLIDATE and on the one-ball guess of least bound, "
        "can cost 5/2 times the optimum for radii and 19/4 times for diameters.",
        "holds",
        (one_guess_on_triangles,),
        needed=False,
    ),
    Entry(
        "worst_components",
        "A family of metrics",
        "The method components can return 96/49 times the optimum for radii, and 96/25 times for "
        "diameters. For radii, its run on the correct guess can cost 186/83 times the optimum.",
        "holds",
        (towards_two_and_four, beyond_two),
        remark="The first metrics are two far cliques of side R, with a pendant at each point, "
        "and two close pairs. The ratios follow 2·R / (R + 1) and 4·R / (R + 2), so 4 appears to "
        "be tight. The last follows 12·w / (5·w + 11), which tends to 12/5; we found nothing "
        "nearer to 3. The formulas are replayed at these sizes, and not proved for all.",
        needed=False,
    ),
    Entry(
        "worst_small",
        "Records of a search",
        "On seven to nine points, benchmarks/tightness.py found these ratios to the optimum: "
        + ", ".join(f"{record.ratio} ({record.target})" for record in RECORDS)
        + ".",
        "holds",
        tuple(
            Witness(
                f"{one.target}, k = {one.k}, and below the diagonal the rows {one.distances}.",
                partial(_replay, one),
            )
            for one in RECORDS
        ),
        remark="A name gives the method, the objective and g; pipeline is the run of "
        "worst_one_guess, and components is that algorithm on the same guess. The exact simplex "
        "breaks the LPs' ties.",
        needed=False,
    ),
    Entry(
        "worst_bound",
        "A family of metrics",
        "For radii, the optimum can be 12/7 times the one-guess bound: the least over balls of "
        "r + max over λ of OPT_LP(λ) − λ·k′.",
        "holds",
        (two_cliques_gap,),
        remark="On two far cliques of s points the gap follows 2 − 2/s, which tends to 2. The "
        "search found none above 3/2.",
        needed=False,
    ),
    Entry(
        "methods",
        "This package",
        "The methods certified and components are within 3 (radii) or 4 (diameters) times their "
        "own bounds, and optimal is exact.",
        "holds",
        (methods_keep_their_promises,),
        remark="On samples as small as these, certified finishes its search and is optimal.",
        needed=False,
        more_coq=("certificate_sound",),
    ),
)
