"""``solve --centers free``, its result file, and ``verify`` on it."""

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
from refmsr import Metric
from refmsr.files.json_text import json_text
from refmsr.files.result import result_to_json
from refmsr.model.free_ball import space_of
from refmsr.oracle.free_optimum import free_optimum

SAMPLE = Path(__file__).parent / "free-result-2.json"
POINTS = Path(__file__).parent / "released" / "points.csv"
SKETCHED = """DIMENSION: 2
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: UPPER_ROW
EDGE_WEIGHT_SECTION
7
DISPLAY_DATA_SECTION
1 0 0
2 1 1"""
TRIANGLE_AND_PAIR = [[0, 0], [6, 0], [3, 4], [100, 0], [101, 1]]


def tsplib(folder, points, kind="EUC_2D"):
    lines = [f"DIMENSION: {len(points)}", f"EDGE_WEIGHT_TYPE: {kind}", "NODE_COORD_SECTION"]
    lines += [f"{at} {x} {y}" for at, (x, y) in enumerate(points, 1)]
    (folder / "points.tsp").write_text("\n".join(lines))
    return folder / "points.tsp"


def test_the_balls_are_the_smallest():
    result = refmsr.solve(Metric.from_points(TRIANGLE_AND_PAIR), 2, centers="free")
    triangle, pair = result.clusters
    assert (triangle.center, triangle.radius) == ((3, Rational(7, 8)), Rational(25, 8))
    assert (pair.center, pair.radius) == ((Rational(201, 2), Rational(1, 2)), Rational("0.707107"))
    assert result.optimal_by == "search" and result.lower_bound < Rational("3.7071068")


def test_on_a_line_nothing_is_rounded():
    result = refmsr.solve(Metric.from_points([0, 1, 3, 10, 11]), 2, centers="free")
    assert (result.cost, result.lower_bound, result.optimal_by) == (2, 2, "certificate")


@settings(max_examples=15)
@given(
    st.lists(st.tuples(*[st.integers(0, 30)] * 3), min_size=1, max_size=9),
    st.integers(1, 4),
    st.sampled_from(["certified", "optimal"]),
    st.sampled_from([None, -1]),
)
def test_the_true_optimum_lies_between_the_bound_and_the_cost(points, k, method, decimals):
    metric = Metric.from_points(points, decimals=decimals)
    result = refmsr.solve(metric, k, method=method, centers="free")
    optimum = free_optimum(space_of(metric), k).cost
    assert optimum >= result.lower_bound and optimum <= result.cost
    assert result.optimal or method == "certified"
    assert not result.optimal or optimum + k * result.rounding > result.cost
    assert refmsr.verify(metric, result)


@pytest.mark.parametrize("kind", ["EUC_2D", "CEIL_2D"])
def test_tsplibs_rounding_plays_no_part(tmp_path, kind):
    """The file's own distance between the first two points is 2, in both kinds."""
    metric = refmsr.load(tsplib(tmp_path, [(0, 0), (0.9, 1.2), (50, 50)], kind))
    result = refmsr.solve(metric, 2, centers="free")
    assert Rational("0.7499") < result.lower_bound <= result.cost == Rational("0.75")


def test_repeated_points_stay_together():
    metric = Metric.from_points(TRIANGLE_AND_PAIR[::-1] * 2000)
    result = refmsr.solve(metric, 2, centers="free")
    assert result.labels == [0, 0, 1, 1, 1] * 2000 and result.cost == Rational("3.832107")
    assert refmsr.verify(metric, result)


def test_a_run_with_no_time_is_still_right():
    metric = Metric.from_points(np.random.default_rng(0).integers(0, 99, (60, 4)))
    result = refmsr.solve(metric, 5, method="optimal", centers="free", time_limit=0)
    assert result.stopped_early and not result.optimal and refmsr.verify(metric, result)


def test_a_ball_with_many_points_on_its_rim():
    metric = Metric.from_points(np.eye(60, dtype=int))
    result = refmsr.solve(metric, 1, centers="free", time_limit=0)
    assert abs(float(result.cost) - (59 / 60) ** 0.5) < 1e-8 and refmsr.verify(metric, result)


def test_the_sample_opens_whole_and_verifies(cli):
    """Never regenerate it: it stands for what users already have."""
    document = json.loads(SAMPLE.read_text())
    assert document == json.loads(json_text(result_to_json(refmsr.load_result(SAMPLE))))
    schema = json.loads((files("refmsr.certificate") / "schemas" / "result-2.json").read_text())
    validator = Draft202012Validator(schema)
    validator.validate(document)
    assert not validator.is_valid(document | {"centers": "points"})
    outcome = cli("verify", POINTS, SAMPLE)
    assert outcome.status == 0 and "free centres" in outcome.out


def test_the_command(cli, tmp_path):
    path, saved = tsplib(tmp_path, TRIANGLE_AND_PAIR), tmp_path / "r.json"
    outcome = cli("solve", path, "-k", 2, "--centers", "free", "-o", saved)
    assert "cluster 0: centre (3, 0.875), radius 3.125, 3 points" in outcome.out
    document = json.loads(saved.read_text())
    assert (document["format"], document["centers"]) == ("refmsr-result/2", "free")
    assert document["clusters"][0]["center"] == ["3", "0.875"]
    assert "not checked  that the cost is optimal" in cli("verify", path, saved).out
    assert cli("verify", path, saved, "--coq", tmp_path / "R.v").status == 2


def moved(result, **changes):
    return replace(result, clusters=(replace(result.clusters[0], **changes), *result.clusters[1:]))


@pytest.mark.parametrize(
    ("tamper", "words"),
    [
        (lambda r: moved(r, center=(Rational(3), Rational(7, 8) - Rational(1, 10**30))), "radius"),
        (lambda r: moved(r, radius=Rational(3)), "radius"),
        (lambda r: moved(r, center=(Rational(3),)), "position"),
        (lambda r: moved(r, center=(3.0, 0.875)), "position"),
        (lambda r: moved(r, center=0), "position"),
        (lambda r: replace(r, centers="points"), "none of the points"),
        (lambda r: replace(r, objective="diameters"), "no centres"),
        (lambda r: replace(r, rounding=Rational(1, 8)), "fine enough"),
        (lambda r: replace(r, rounding=Rational(0)), "fine enough"),
        (lambda r: replace(r, rounding=1e-7), "fine enough"),
        (lambda r: replace(r, optimal_by="certificate"), "called optimal"),
        (lambda r: replace(r, lower_bound=r.lower_bound + Rational(1, 10**30)), "too high"),
        (lambda r: replace(r, certificate=r.certificate | {"unit": "1"}), "unit"),
    ],
)
def test_verify_fires(tamper, words):
    metric = Metric.from_points(TRIANGLE_AND_PAIR)
    found = refmsr.verify(metric, tamper(refmsr.solve(metric, 2, centers="free")))
    assert not found and words in found.reasons[0]


def test_a_step_that_is_fine_only_beside_the_width_confirms_nothing(monkeypatch):
    wide = Metric.from_points([0, 1, 10, 10**12])
    monkeypatch.setattr("refmsr.search.free.solve.step_for", lambda _: Rational(10))
    coarse = refmsr.solve(wide, 3, centers="free")
    assert (coarse.cost, coarse.optimal_by) == (10, "certificate")  # the optimum is 1/2
    assert "fine enough" in refmsr.verify(wide, coarse).reasons[0]


def test_a_result_holds_for_the_same_points_with_more_decimals():
    result = refmsr.solve(Metric.from_points(TRIANGLE_AND_PAIR), 2, centers="free")
    assert refmsr.verify(Metric.from_points(TRIANGLE_AND_PAIR, decimals=12), result)


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        ("0,1,2\n1,0,1\n2,1,0", [], "needs coordinates"),
        (SKETCHED, [], "TSPLIB UPPER_ROW\n"),
        ("lat,lon\n10,20\n30,40", [], "great-circle"),
        ("x,y\n1,2\n3,5", ["--distance", "manhattan"], "--distance euclidean"),
        ("x,y\n1,2\n3,5", ["--method", "paper"], "certified or optimal"),
        ("x,y\n1,2\n3,5", ["--objective", "diameters"], "no centres"),
        ("x,y\n1,2\n3,5", ["--explain"], "no steps"),
    ],
)
def test_what_has_no_meaning_is_refused(cli, tmp_path, text, flags, words):
    (tmp_path / "in.csv").write_text(text)
    outcome = cli("solve", tmp_path / "in.csv", "-k", 1, "--centers", "free", *flags)
    assert outcome.status == 2 and words in outcome.err.partition("error: ")[2]
