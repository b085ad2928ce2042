"""The proved checker and the Python verifier give the same verdict."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest
from certificate.diameters_cases import any_distances, any_split, any_tariff
from geometry import awkward
from geometry.lowered import lowered, thresholds
from hypothesis import assume, given
from sympy import Rational

from refmsr import InputError, Metric, load, load_result, solve, verify
from refmsr.certificate.diameters import nodes as diameters
from refmsr.certificate.document import InvalidCertificate
from refmsr.certificate.lower_bound import certified_bound
from refmsr.certificate.radii import nodes as radii
from refmsr.model.result import Result

pytestmark = [
    pytest.mark.coq,
    pytest.mark.usefixtures("checker"),
    pytest.mark.filterwarnings("ignore::refmsr.InputWarning"),
]

TESTS = Path(__file__).parents[1]


def verdicts(metric, result):
    found = [verify(metric, result, proved=proved) for proved in (False, True)]
    return [(bool(one), one.undecided is not None) for one in found], found


def assert_agree(metric, result):
    (plain, proved), found = verdicts(metric, result)
    assert plain == proved, (found, result)
    return found


def tampered(rng, result, unit):
    """Versions of a result with one thing changed. Some are still true."""
    tiny = unit * rng.choice([1, Rational(1, 1000)])
    quiet = replace(result, optimal=False, optimal_by=None, guaranteed_ratio=None)
    yield replace(result, k=result.k + 1)
    yield replace(result, tariff=replace(result.tariff, outliers=result.tariff.outliers + 1))
    yield replace(result, tariff=replace(result.tariff, cap=None))
    yield replace(result, certificate=None)
    if not result.clusters:
        return
    yield replace(quiet, lower_bound=(result.lower_bound or 0) + tiny**result.tariff.power)
    bare = replace(quiet, lower_bound=None, certificate=None)
    yield replace(bare, cost=result.cost + tiny)
    yield replace(bare, k=max(1, len(result.clusters) - 1))
    first, *others = rng.sample(result.clusters, len(result.clusters))
    size, n = "diameter" if first.radius is None else "radius", len(result.labels)
    changed = [
        replace(first, **{size: first.cost + tiny}),
        replace(first, **{size: max(first.cost - tiny, Rational(0))}),
        replace(first, points=first.points[1:]),
        replace(first, points=(*first.points[1:], rng.randrange(-1, n + 1))),
    ]
    if type(first.center) is int:
        changed.append(replace(first, center=rng.randrange(n + 1)))
    for cluster in changed:
        cost = result.tariff.total(one.cost for one in (cluster, *others))
        yield replace(bare, clusters=(cluster, *others), cost=cost)
    yield replace(bare, tariff=replace(result.tariff, cap=max(first.cost - tiny, Rational(0))))


def hold_together(metric, rng, centers="points"):
    objective = "radii" if centers == "free" else rng.choice(["radii", "diameters"])
    some_distance = metric.distance(rng.randrange(len(metric)), 0)
    terms = {
        "power": rng.choice([1, 1, 2]),
        "opening_cost": rng.choice([0, 0, some_distance / 3]),
        "max_radius" if objective == "radii" else "max_diameter": some_distance / 2,
        "outliers": rng.randint(1, 2),
    }
    terms = dict(rng.sample(sorted(terms.items()), rng.choice([0, 0, 1, 2, 4])))
    try:
        result = solve(metric, rng.randint(1, 4), objective, centers=centers, **terms)
    except InputError:  # the power of such long numbers
        assume(False)
    plain, proved = assert_agree(metric, result)
    assert bool(proved) == (result.feasible is not None)
    assert (plain.optimal, plain.unconfirmed) == (proved.optimal, proved.unconfirmed)
    if result.feasible:
        assert plain.lower_bound == proved.lower_bound
    for version in tampered(rng, result, result.rounding or metric.unit):
        assert_agree(metric, version)


@awkward.examples(100)
@given(awkward.coordinates(), awkward.NORMS, awkward.DECIMALS, thresholds(), awkward.RANDOMS)
def test_on_awkward_points(points, norm, decimals, names, rng):
    with lowered(names):
        hold_together(Metric.from_points(points, norm, decimals=decimals), rng)


@awkward.examples(30)
@given(awkward.coordinates(most_points=7), thresholds(), awkward.RANDOMS)
def test_with_free_centres(points, names, rng):
    with lowered(names):
        hold_together(Metric.from_points(points), rng, "free")


@pytest.mark.usefixtures("no_work_on_diameters")
def test_with_a_certificate_for_radii_on_diameters_and_free_centres():
    for seed in range(20):
        rng = random.Random(seed)
        metric = Metric.from_points([[rng.randint(0, 20), rng.randint(0, 20)] for _ in range(9)])
        hold_together(metric, rng, rng.choice(["points", "free"]))
    for power in (2, 3, 9):  # the loss from rounding then depends on the bound
        result = solve(metric, 3, centers="free", power=power)
        assert result.certificate["format"] == "refmsr-certificate/1"
        assert all(assert_agree(metric, result))


@awkward.examples(40)
@given(awkward.graphs(), awkward.DECIMALS, thresholds(), awkward.RANDOMS)
def test_on_awkward_graphs(graph, decimals, names, rng):
    n, edges = graph
    with lowered(names):
        hold_together(Metric.from_edges(edges, vertices=range(n), decimals=decimals), rng)


@awkward.examples(40)
@given(awkward.matrices(), awkward.RANDOMS)
def test_on_matrices_that_are_no_metrics(rows, rng):
    hold_together(Metric.from_matrix(rows), rng)


def any_tree(rng, leaf, split, demands, depth):
    if not depth or rng.random() < 0.3:
        return [leaf(rng.sample(range(demands), rng.randint(demands - 2, demands)))]
    below = (any_tree(rng, leaf, split, demands + yes, depth - 1) for yes in (1, 0))
    return [split(), *(node for nodes in below for node in nodes)]


def any_metric(rng, n):
    """Points too, so that boxes of centres meet every kind of split."""
    if rng.random() < 0.5:
        return any_distances(rng, n)
    points = [[rng.randint(0, 90) / 10 for _ in range(2)] for _ in range(n)]
    return Metric.from_points(points, rng.choice(["euclidean", "manhattan"]), decimals=0)


def is_confirmed(metric, k, objective, tariff, certificate, bound):
    """A result with no clustering claims only its bound."""
    terms = {"objective": objective, "method": "optimal", "k": k, "tariff": tariff}
    nothing = {"cost": Rational(0), "clusters": (), "feasible": None}
    claim = Result(**terms, **nothing, certificate=certificate, lower_bound=bound)
    return not verify(metric, claim, proved=True).reasons


def test_any_tree_for_radii_proves_the_same_bound():
    rng, bounds = random.Random(0), set()
    for _ in range(600):
        n, k = rng.randint(3, 7), rng.randint(1, 3)
        metric, tariff = any_metric(rng, n), any_tariff(rng)
        whole, far = tariff.in_units(metric.unit), int(metric.distances.max())
        if not far:  # the format then allows no weight
            continue

        def leaf(demands, whole=whole):
            scale, count = rng.choice([1, 1, 3]), rng.choice([0, 1, 1, 1, 2, 3])
            top = whole.price(rng.randint(1, 6)) * scale
            weights = (tuple(rng.randint(top // 2, top) for _ in demands) for _ in range(count))
            return radii.Leaf(tuple(demands), tuple(weights), scale)

        def split(n=n, far=far):
            point, center = (rng.choice([None, rng.randrange(n)]) for _ in range(2))
            return radii.Split(rng.randint(0, far), point, center)

        certificate = radii.write_certificate(metric, any_tree(rng, leaf, split, n, 2))
        bound = certified_bound(metric, k, "radii", certificate, tariff)
        assert is_confirmed(metric, k, "radii", tariff, certificate, bound)
        if bound / whole.unit != whole.impossible(k):
            assert not is_confirmed(metric, k, "radii", tariff, certificate, bound + whole.unit)
        bounds.add(bound)
    assert len(bounds) > 50


def test_any_tree_for_diameters_proves_the_same_bound():
    rng, bounds = random.Random(0), set()
    for _ in range(600):
        n, k = rng.randint(3, 8), rng.randint(1, 3)
        metric, tariff = any_metric(rng, n), any_tariff(rng)
        whole = tariff.in_units(metric.unit)

        def leaf(demands, whole=whole, n=n):
            scale, positions = rng.choice([1, 1, 3]), None
            if rng.random() < 0.15:
                demands = rng.sample(range(n), 3)
                positions = tuple(sorted(rng.randint(0, 6) for _ in demands))
            top = whole.price(rng.randint(1, 8)) * scale
            weights = tuple(rng.randint(top // 2, top) for _ in demands)
            return diameters.Leaf(tuple(demands), weights, scale, positions)

        nodes = any_tree(rng, leaf, lambda n=n: any_split(rng, n), n, 2)

        def holds(bound, metric=metric, nodes=nodes, k=k, tariff=tariff):
            certificate = diameters.write_certificate(metric, nodes, bound)
            try:
                certified_bound(metric, k, "diameters", certificate, tariff)
            except InvalidCertificate:
                return False
            return True

        low, high = 0, 2**16
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if holds(middle) else (low, middle)
        for bound in (low, high):
            certificate = diameters.write_certificate(metric, nodes, bound)
            found = is_confirmed(metric, k, "diameters", tariff, certificate, bound * whole.unit)
            assert found == holds(bound), (metric.distances, k, tariff, certificate)
        bounds.add(low)
    assert len(bounds) > 50


@pytest.mark.parametrize("objective", ["radii", "diameters"])
@pytest.mark.parametrize("method", ["certified", "components", "paper"])
def test_every_method_on_real_cities(objective, method):
    metric = load(TESTS.parent / "examples" / ("cities" + "-small" * (method == "paper") + ".csv"))
    plain, proved = assert_agree(
        metric, solve(metric, 2 if method == "paper" else 6, objective, method)
    )
    assert proved and replace(proved, checked_by="", trusted="") == replace(
        plain, checked_by="", trusted=""
    )


def stored_results():
    for path in sorted((TESTS / "cli" / "released").glob("*.json")):
        yield path.with_name("points.csv"), path
    for path in sorted((TESTS / "files" / "released").glob("*.result.json")):
        name = path.name.removesuffix(".result.json")
        yield (
            next(p for p in (path.with_name(name), TESTS / "files" / "cases" / name) if p.exists()),
            path,
        )
    yield TESTS / "certificate" / "matrix.csv", TESTS / "certificate" / "split-result-1.json"
    yield (
        TESTS / "certificate" / "diameters-matrix.csv",
        TESTS / "certificate" / "diameters-result-2.json",
    )


@pytest.mark.parametrize(("file", "stored"), list(stored_results()), ids=lambda path: path.name)
def test_stored_results_are_confirmed(cli, file, stored):
    status, out, _ = cli("verify", file, stored, "--proved", "--json")
    plain_status, plain, _ = cli("verify", file, stored, "--json")
    assert status == plain_status
    if status == 0:
        assert json.loads(out)["lower_bound"] == json.loads(plain)["lower_bound"]
        assert Rational(json.loads(out)["cost"]) == load_result(stored).cost
