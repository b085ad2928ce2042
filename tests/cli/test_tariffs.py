"""``solve`` and ``verify`` under a tariff: from the keywords to the file, and back."""

import json
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from sympy import Rational

import refmsr
from refmsr import InputError, Metric
from refmsr.certificate import verify as verifier
from refmsr.certificate.document import Undecided
from refmsr.files.json_text import json_text
from refmsr.files.result import result_from_json, result_to_json
from refmsr.model.errors import InternalError
from refmsr.model.free_ball import space_of
from refmsr.model.tariff_keywords import checked_tariff
from refmsr.oracle.exhaustive import optimum
from refmsr.oracle.free_optimum import free_optimum

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")

HERE = Path(__file__).parent
POINTS = HERE / "released" / "points.csv"
PLACES = [0, 2, 4, 20, 23, 26, 90]
LINE = Metric.from_points(PLACES)
TERMS = {"power": 2, "opening_cost": "1/2", "max_radius": 3, "outliers": 1}
SCHEMA = Draft202012Validator(
    json.loads((files("refmsr.certificate") / "schemas" / "result-3.json").read_text())
)

thirds = st.integers(0, 30).map(lambda times: Rational(times, 3))
methods = st.sampled_from(["certified", "optimal"])


def terms(cap):
    options = {
        "power": st.sampled_from([2, 3, 25]),
        "opening_cost": thirds,
        cap: thirds,
        "outliers": st.sampled_from([1, 1, 2, 3, 10**30]),
    }
    return st.fixed_dictionaries({}, optional=options)


@st.composite
def matrices(draw):
    """Most are no metric."""
    n = draw(st.integers(1, 7))
    cells = draw(st.lists(st.integers(0, 20), min_size=n * n, max_size=n * n))
    upper = np.triu(np.reshape(cells, (n, n)), 1)
    return Metric.from_matrix((upper + upper.T) / 2)


def planes(most):
    points = st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=1, max_size=most)
    return points.map(Metric.from_points)


def through_a_file(result):
    document = json.loads(json_text(result_to_json(result)))
    if document["format"] == "refmsr-result/3":
        SCHEMA.validate(document)
    return result_from_json(document, "result.json")


@settings(max_examples=25)
@pytest.mark.parametrize(
    ("objective", "cap"), [("radii", "max_radius"), ("diameters", "max_diameter")]
)
@given(data=st.data(), metric=matrices() | planes(8), k=st.integers(1, 4), method=methods)
def test_every_combination_meets_the_exhaustive_optimum(objective, cap, data, metric, k, method):
    asked = data.draw(terms(cap))
    least = optimum(metric, k, objective, checked_tariff(objective, **asked))
    result = through_a_file(refmsr.solve(metric, k, objective, method, **asked))
    found = refmsr.verify(metric, result)
    assert found and result.feasible == (least is not None)
    if least is not None:
        assert found.lower_bound <= least <= result.cost
        assert found.optimal or method == "certified"
        assert result.labels.count(-1) == len(result.outliers)

    # Under any other terms the result passes only if it is still right.
    other = checked_tariff(objective, **data.draw(terms(cap)))
    cost = other.total(cluster.cost for cluster in result.clusters)
    moved = replace(result, tariff=other, cost=cost, lower_bound=None, guaranteed_ratio=None)
    least = optimum(metric, k, objective, other)
    if found := refmsr.verify(metric, moved):
        assert moved.feasible == (least is not None)
        assert not found.optimal or cost == least
    assert least is None or (found.lower_bound or 0) <= least


@settings(max_examples=15)
@given(planes(6), st.integers(1, 3), methods, terms("max_radius"))
def test_with_free_centres_the_true_optimum_is_between_bound_and_cost(metric, k, method, asked):
    tariff = checked_tariff("radii", **asked)
    best = free_optimum(space_of(metric), k, tariff=tariff)
    result = through_a_file(refmsr.solve(metric, k, "radii", method, centers="free", **asked))
    found = refmsr.verify(metric, result)
    assert not found.reasons and bool(found) == (result.feasible is not None)
    assert result.feasible in (None, best is not None)
    if result.feasible:
        assert found.lower_bound <= best.cost <= result.cost
    if method == "optimal" and best is not None:
        assert result.feasible and result.cost <= best.cost * Rational(10001, 10000)


@pytest.fixture(scope="module")
def priced():
    return refmsr.solve(LINE, 2, method="optimal", **TERMS)


@pytest.fixture(scope="module")
def refuted():
    return refmsr.solve(LINE, 2, method="optimal", **TERMS | {"max_radius": 2.99})


def test_a_radius_stays_a_length_and_the_cap_is_compared_exactly(priced, refuted):
    assert (priced.cost, priced.optimal) == (4 + 9 + 1, True)
    assert [cluster.radius for cluster in priced.clusters] == [2, 3]
    assert priced.labels == [0, 0, 0, 1, 1, 1, -1]
    assert refuted.feasible is False and refuted.proven_ratio is None
    assert refmsr.verify(LINE, priced) and refmsr.verify(LINE, refuted)
    with pytest.raises(ValueError, match="no clustering"):
        _ = refuted.labels


def under(result, **changes):
    return replace(result, tariff=replace(result.tariff, **changes))


@pytest.mark.parametrize(
    ("tamper", "words"),
    [
        (lambda r: under(r, cap=Rational(299, 100)), "above the cap"),
        (lambda r: under(r, outliers=0), "the most is 0"),
        (lambda r: under(r, power=1), "the cost is 6"),
        (lambda r: under(r, opening_cost=Rational(0)), "the cost is 13"),
        (lambda r: under(r, outliers=2), "too high"),
        (lambda r: replace(r, outliers=()), "exactly once"),
        (lambda r: replace(r, outliers=(0,)), "exactly once"),
        (lambda r: replace(r, outliers=(-1,)), "exactly once"),
        (lambda r: replace(r, feasible=False), "not called feasible"),
        (lambda r: replace(r, feasible=None), "not called feasible"),
        (lambda r: replace(r, method="paper", certificate=None, lower_bound=None), "optimal"),
    ],
)
def test_verify_fires_on_a_clustering(priced, tamper, words):
    found = refmsr.verify(LINE, tamper(priced))
    assert not found and words in found.reasons[0]


@pytest.mark.parametrize(
    ("tamper", "words"),
    [
        (lambda r: under(r, cap=Rational(3)), "no certificate proves"),
        (lambda r: under(r, cap=None), "no certificate proves"),
        (lambda r: under(r, outliers=3), "no certificate proves"),
        (lambda r: replace(r, k=3), "no certificate proves"),
        (lambda r: replace(r, certificate=None), "no certificate proves"),
        (lambda r: replace(r, optimal=True, optimal_by="search"), "none is optimal"),
        (lambda r: replace(r, feasible=True), "exactly once"),
    ],
)
def test_verify_fires_on_a_claim_that_none_fits(refuted, tamper, words):
    found = refmsr.verify(LINE, tamper(refuted))
    assert not found and words in found.reasons[0]


def test_a_result_that_settles_nothing_is_undecided(refuted):
    found = refmsr.verify(LINE, replace(refuted, feasible=None))
    assert not found and not found.reasons and "neither" in found.undecided


def test_a_leaf_past_the_limit_on_work_is_undecided_unless_the_rest_fails(priced, monkeypatch):
    def give_up(*_):
        raise Undecided("too much work")

    monkeypatch.setattr(verifier, "certified_bound", give_up)
    found = refmsr.verify(LINE, priced)
    assert not found and (found.reasons, found.undecided) == ((), "too much work")
    found = refmsr.verify(LINE, replace(priced, cost=Rational(1)))
    assert found.reasons and found.undecided is None


def test_a_bound_above_a_valid_cost_is_an_internal_error(priced, monkeypatch):
    above = priced.cost + Rational(1, 2)
    monkeypatch.setattr(verifier, "certified_bound", lambda *_: above)
    with pytest.raises(InternalError, match=r"costs 14, but the lower bound is 14\.5"):
        refmsr.verify(LINE, priced)
    wrong = replace(priced, lower_bound=above)
    monkeypatch.setattr("refmsr.search.optimal.solve_optimal", lambda *_: wrong)
    with pytest.raises(InternalError):
        refmsr.solve(LINE, 2, method="optimal", **TERMS)


def test_a_coarse_step_is_judged_by_what_it_adds_to_the_prices():
    """An opening cost dwarfs the rounding, and a power magnifies it."""
    metric = Metric.from_points([(0, 0), (2000, 0)])

    def passes(**asked):
        result = refmsr.solve(metric, 1, centers="free", **asked)
        bare = {"certificate": None, "lower_bound": None, "optimal": False, "optimal_by": None}
        return bool(refmsr.verify(metric, replace(result, rounding=Rational(1, 100), **bare)))

    assert passes() and not passes(power=2) and passes(power=2, opening_cost=10**7)


@pytest.fixture
def line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("line.csv").write_text("x\n" + "\n".join(map(str, PLACES)))
    return "line.csv"


def test_the_command_and_its_table(cli, line):
    flags = "--power 2 --opening-cost 0.5 --max-radius 3 --outliers 1 -o labels.csv"
    outcome = cli("solve", line, "-k", 2, *flags.split())
    assert outcome.status == 0
    assert outcome.out.splitlines()[:2] == [
        "cost: 14 (2 clusters, 1 outlier, k = 2)",
        "terms: sum of radii, power 2, opening cost 0.5, radius at most 3, at most 1 outlier",
    ]
    assert outcome.out.endswith("outliers: 1 point\n  6\n")
    assert Path("labels.csv").read_text().splitlines()[-2:] == ["5,1,4,3", "6,-1,,"]


def test_k_may_be_left_out_with_an_opening_cost(cli, line):
    document = json.loads(cli("solve", line, "--opening-cost", 20, "--json").out)
    assert (document["k"], document["cost"]) == (7, "60")


def test_every_point_may_be_left_out(cli, line):
    outcome = cli("solve", line, "--opening-cost", 1, "--outliers", 99, "-o", "labels.csv")
    assert outcome.out.startswith("cost: 0 (0 clusters, 7 outliers, k = 7)")
    assert Path("labels.csv").read_text().splitlines()[:2] == ["point,cluster", "0,-1"]


def test_none_fits(cli, line):
    outcome = cli("solve", line, "-k", 2, "--max-radius", 3, "-o", "r.json", "--plot", "p.svg")
    assert outcome.status == 1 and outcome.out.startswith("no clustering fits the cap")
    assert "p.svg is not written" in outcome.err and not Path("p.svg").exists()
    document = json.loads(Path("r.json").read_text())
    assert (document["feasible"], document["cost"], document["clusters"]) == (False, None, [])
    assert cli("verify", line, "r.json").status == 0


def test_neither_is_found(cli, line):
    outcome = cli("solve", line, "-k", 2, "--max-radius", 3, "--time-limit", 0, "--json")
    assert outcome.status == 3 and json.loads(outcome.out)["feasible"] is None


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "-k is required"),
        ("--power 2", "-k is required"),
        ("-k 2 --power 0", "--power must be a whole number, at least 1, not 0"),
        ("-k 2 --power 1.5", "--power must be a whole number"),
        ("-k 2 --power 65", "too large to compute"),
        ("-k 2 --power 1e1900", "too large to compute"),
        ("-k 2 --opening-cost 1e1500", "lower --opening-cost"),
        ("-k 2 --opening-cost -1", "--opening-cost must not be negative"),
        ("-k 2 --opening-cost nan", "'nan' is not a number"),
        ("-k 2 --max-radius -0.5", "--max-radius must not be negative"),
        ("-k 2 --max-radius 1e2000", "more than 2000 characters"),
        ("-k 2 --max-diameter 5", "--max-diameter belongs to --objective diameters"),
        ("-k 2 --max-radius 5 --objective diameters", "--max-radius belongs to --objective radii"),
        ("-k 2 --outliers -1", "--outliers must not be negative"),
        ("-k 2 --outliers 0.1", "--outliers must be a whole number"),
        ("-k 2 --outliers 1 --method paper", "--outliers goes with --method certified"),
        ("-k 2 --power 2 --method components", "--power goes with --method certified"),
        ("-k 2 --max-radius 5 --explain", "with --max-radius no steps"),
        ("-k 2 --power 2 --trace", "with --power no steps"),
    ],
)
def test_nonsense_gets_one_line(cli, line, flags, words):
    outcome = cli("solve", line, *flags.split())
    (said,) = (text for text in outcome.err.splitlines() if not text.startswith("refmsr: read "))
    assert (outcome.status, outcome.out) == (2, "") and words in said and len(said) < 160


@pytest.mark.parametrize(
    "value", [True, None, [1], float("inf"), pytest.param(10**5000, id="long")]
)
def test_a_keyword_must_be_a_number(value):
    with pytest.raises(InputError, match="--opening-cost"):
        refmsr.solve(LINE, 2, opening_cost=value)


@pytest.mark.parametrize("centers", ["points", "free"])
def test_a_power_is_refused_where_its_costs_could_not_be_read_back(centers):
    metric = Metric.from_points([0, 1, 10**20])
    with pytest.raises(InputError, match="lower --power"):
        refmsr.solve(metric, 1, centers=centers, power=64)
    assert refmsr.verify(metric, through_a_file(refmsr.solve(metric, 1, centers=centers, power=40)))


def test_a_float_stands_for_its_decimal():
    tariff = checked_tariff("radii", np.int64(2), np.float32(0.1), 0.3)
    assert (tariff.opening_cost, tariff.cap) == (Rational(1, 10), Rational(3, 10))


def test_terms_at_their_defaults_change_nothing():
    plain = result_to_json(refmsr.solve(LINE, 2))
    assert plain == result_to_json(refmsr.solve(LINE, 2, power=1, opening_cost=0, outliers=0))
    assert plain["format"] == "refmsr-result/1" and not {"tariff", "outliers"} & set(plain)


def test_one_cluster_and_crumbs_points_to_the_flags(cli, line):
    assert "crumbs" not in cli("solve", line, "-k", 3).err
    Path(line).write_text("x\n" + "\n".join(map(str, [*range(21), 40, 70])))
    assert "--power 2 or --max-radius" in cli("solve", line, "-k", 3).err
    assert "crumbs" not in cli("solve", line, "-k", 3, "--outliers", 1).err


@pytest.mark.parametrize("path", sorted(HERE.glob("*-result-3.json")), ids=lambda path: path.name)
def test_the_samples_open_whole_and_verify(cli, path):
    """Never regenerate them: each stands for what users already have."""
    document = json.loads(path.read_text())
    SCHEMA.validate(document)
    assert not SCHEMA.is_valid(document | {"feasible": not document["feasible"]})
    assert document == json.loads(json_text(result_to_json(refmsr.load_result(path))))
    assert cli("verify", POINTS, path).status == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda d: d | {"format": "refmsr-result/2"}, "has the format refmsr-result/3"),
        (lambda d: d | {"tariff": None}, "tariff: must be an object"),
        (lambda d: d | {"tariff": d["tariff"] | {"discount": 1}}, "with the fields power,"),
        (lambda d: d | {"tariff": d["tariff"] | {"power": 0}}, "a power from 1 to 64"),
        (lambda d: d | {"tariff": d["tariff"] | {"cap": "-1"}}, "nothing negative"),
        (lambda d: d | {"tariff": d["tariff"] | {"outliers": -1}}, "nothing negative"),
        (lambda d: d | {"feasible": "no"}, "true, false or null"),
        (lambda d: d | {"feasible": False}, '"cost" must be null'),
        (lambda d: d | {"outliers": 1}, '"outliers" must be a list'),
    ],
)
def test_a_damaged_field_is_named(priced, change, words):
    with pytest.raises(InputError, match=words):
        result_from_json(change(result_to_json(priced)), "result.json")
