"""check on answers as programs really write them: floats, estimators' fields, costs, layouts."""

import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sympy import Rational

from refmsr import InputError, Metric, check, solve

LINE = Metric.from_points([0, 1, 2, 50, 52, 54])  # for k = 2: radii 3, diameters 6
LABELS = [0, 0, 0, 1, 1, 1]
ABOVE_3, BELOW_2 = math.nextafter(3, 4), math.nextafter(2, 1)


def balls(*pairs, **more):
    return {"clusters": [{"center": c, "radius": r} for c, r in pairs], **more}


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("line.csv").write_text("x\n0\n1\n2\n50\n52\n54\n")

    def on_line(answer, *options, k=2):
        Path("answer").write_text(answer if isinstance(answer, str) else json.dumps(answer))
        return cli("check", "line.csv", "answer", "-k", k, *options)

    return on_line


@pytest.mark.parametrize(
    "answer",
    [
        balls((1, 1), (4, 2), cost=ABOVE_3),
        balls((1, 1), (4, 2), cost=2.9999999999),
        balls((1, 1.0000000000000002), (4, BELOW_2), cost=1.0000000000000002 + BELOW_2),
        balls((1, 1), (4, BELOW_2), cost=3),
        {"labels": LABELS, "cost": ABOVE_3},
        {"labels": LABELS, "centers": [1, 4], "radii": [1, BELOW_2]},
    ],
)
def test_a_double_gets_its_tolerance_on_integer_input(run, answer):
    judgement = check(LINE, 2, answer, ratio=1)
    assert (judgement.verdict, judgement.cost, judgement.notes) == ("pass", 3, ())
    assert judgement.tolerance == Rational(1, 10**9)
    assert run(answer, "--ratio", 1).status == 0
    assert run(answer, "--ratio", 1, "--tolerance", 0).status == 1


@pytest.mark.parametrize(
    "answer",
    [
        balls((1, 1), (4, 2), cost=repr(ABOVE_3)),
        balls((1, 1.0), (4, repr(BELOW_2)), cost=3.0),
        balls((1, 1), (4, float(np.nextafter(np.float32(2), 0)))),
        balls((1, 1), (4, 2), cost=float(np.nextafter(np.float32(3), 4))),
    ],
)
def test_strings_stay_exact_and_single_precision_is_caught(run, answer):
    assert check(LINE, 2, answer).verdict == "fail"
    assert run(answer).status == 1


def test_a_whole_radius_is_exact_even_as_a_float():
    far = Metric.from_points([0, 2**47 + 1])
    assert check(far, 1, balls((0, 2.0**47 + 1)), ratio=1)
    assert check(far, 1, balls((0, 2.0**47))).defect.kind == "uncovered"
    assert check(far, 1, balls((0, 2**47 + 1), cost=2**47)).defect.kind == "cost"
    assert check(far, 1, balls((0, Fraction(2**48 + 1, 2)))).defect.kind == "uncovered"


def test_a_float_that_was_tripled_does_not_fail_for_its_last_digit():
    answer = balls((1, 3.0), (4, math.nextafter(6, 7)))
    assert check(LINE, 2, answer, ratio=3).verdict != "fail"


@pytest.mark.parametrize(
    "answer",
    [
        {"labels": LABELS, "centers": [1, 4], "radii": [1, 2]},
        {"centres": [4, 1], "radii": [2, 1]},
        {"labels": [1, 1, 1, 4, 4, 4], "centers": [4, 1], "radii": [2, 1]},
        {"labels": [1, 1, 1, 2, 2, 2], "radii": [1, 2]},
        {"labels": list("bbbaaa"), "centers": [4, 1]},
        {"labels": [0, 0, 0, 2, 2, 2], "centers": [1, -1, 4], "radii": [1, None, 2]},
        {"labels": pd.Series(LABELS), "centers": pd.DataFrame({"x": [1, 52]})},
        pd.DataFrame({"cluster": LABELS}),
        {"clusters": [[0, 1, 2], [3, 4, 5]], "radii": [1, 2], "diameters": [2, 4]},
        {"labels_": np.array(LABELS), "cluster_centers_": np.array([[1.0], [52.0]])},
    ],
)
def test_the_fields_of_an_estimator_are_read(answer):
    judgement = check(LINE, 2, answer, ratio=1)
    assert (judgement.verdict, judgement.cost) == ("pass", 3)
    assert "ignored" not in str(judgement.notes)


@pytest.mark.parametrize(
    ("fields", "kind"),
    [
        ({"centers": [1, 4], "radii": [0, 0]}, "size"),
        ({"centers": [[1], [52]], "radii": [1, 1]}, "size"),
        ({"radii": [1, 1]}, "size"),
        ({"diameters": [2, 5]}, "size"),
        ({"centers": [999, -5]}, "index"),
        ({"centers": [4, 1]}, "ratio"),
        ({"radii": [1, 2], "cost": 4}, "cost"),
    ],
)
def test_the_fields_of_an_estimator_are_checked(fields, kind):
    assert check(LINE, 2, {"labels": LABELS, **fields}).defect.kind == kind


def test_balls_far_from_their_points_do_not_pass(run):
    answer = {"labels": LABELS, "centers": [[999], [-5]], "radii": [0, 0]}
    status, _, err = run(answer)
    assert (status, "--centers free" in err) == (2, True)
    status, out, _ = run(answer, "--centers", "free")
    assert (status, "need 999 from its centre" in out) == (1, True)


def test_centroids_beside_labels_are_named_and_the_labels_judged():
    answer = {"labels": LABELS, "centers": [[1.5], [52]]}
    for objective, cost in (("radii", 3), ("diameters", 6)):
        judgement = check(LINE, 2, answer, objective=objective)
        assert (judgement.verdict, judgement.cost) == ("pass", cost)
        assert "ignored" in judgement.notes[0] and "--centers free" in judgement.notes[0]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ({"labels": LABELS, "centers": [1, 4], "radii": [1]}, '"radii" has 1'),
        ({"labels": [5, 5, 6, 7, 7, 7], "centers": [1, 4]}, "3 different labels"),
        ({**balls((1, 1), (4, 2)), "radii": [1, 3]}, "given twice"),
        ({"labels": LABELS, "centers": [0.5, 52]}, "--centers free"),
        ({"labels": [0, [1]], "radii": [1]}, "label 1"),
    ],
)
def test_fields_that_do_not_fit_are_bad_input(answer, words):
    with pytest.raises(InputError, match=words):
        check(LINE, 2, answer)


def test_every_ignored_key_is_named():
    clusters = [{"points": [0, 1, 2], "size": 3}, {"points": [3, 4, 5], "size": 3}]
    judgement = check(LINE, 2, {"id": "a", "clusters": clusters, "inertia": 9, "radii": 3})
    assert judgement.notes == ('the keys "inertia", "radii", "size" are ignored',)


@pytest.mark.parametrize(
    ("cost", "ratio", "kind"),
    [
        (3, 1, None),
        ({"cost": ABOVE_3}, 1, None),
        (np.float64(2.9999999999999996), 1, None),
        ("6", 2, None),
        (Fraction(7, 2), 2, None),
        ("6.000000000001", 2, "ratio"),
        (4, 1, "ratio"),
        ("2.999999999999", 9, "cost"),
        (0, 9, "cost"),
        (-1, 9, "cost"),
    ],
)
def test_a_cost_alone_must_lie_between_the_optimum_and_the_ratio(cost, ratio, kind):
    judgement = check(LINE, 2, cost, ratio=ratio, cost_only=True)
    assert (judgement.verdict, judgement.defect and judgement.defect.kind) == (
        "fail" if kind else "pass",
        kind,
    )
    assert "no clustering was seen" in judgement.notes[0]


@pytest.mark.parametrize("objective", ["radii", "diameters"])
def test_a_cost_alone_on_more_points_needs_both_bounds(objective):
    points = np.random.default_rng(0).normal(size=(30, 2)).round(3)
    metric = Metric.from_points(points)
    best = float(solve(metric, 3, objective, "optimal").cost)

    def verdict(cost, **terms):
        return check(metric, 3, cost, objective=objective, cost_only=True, **terms).verdict

    assert [verdict(best * x, ratio=1) for x in (0.999, 1, 1.001)] == ["fail", "pass", "fail"]
    assert [verdict(best * x) for x in (0.999, 2, 7)] == ["fail", "pass", "fail"]
    assert verdict(best, time_limit=0) == "undecided"


def test_a_cost_that_free_centres_could_give_is_told_of_the_flag():
    pair = Metric.from_points([0, 4])
    assert "--centers free" in check(pair, 1, 2, cost_only=True).reasons[-1]
    assert check(pair, 1, 2, cost_only=True, centers="free", ratio=1)
    assert "--centers" not in check(pair, 1, 1, cost_only=True).reasons[-1]


def test_a_cost_alone_is_undecided_where_our_rounding_could_decide():
    coarse = Metric.from_points([(0, 0), (1, 1)], decimals=0)
    assert check(coarse, 1, 1.2, cost_only=True).verdict == "undecided"


def test_a_cost_alone_on_the_command_line(cli, run):
    for text in ("3", "3.0000000000000004\n", '{"cost": 3}'):
        status, out, _ = run(text, "--cost-only", "--ratio", 1)
        assert (status, "no clustering was seen" in out) == (0, True)
        status, _, err = run(text)
        assert (status, "--cost-only" in err) == (2, True)
    assert cli("check", "line.csv", "5", "-k", 2, "--cost-only", "--ratio", 1).status == 1
    assert '"labels" is ignored' in run({"cost": 3, "labels": [9]}, "--cost-only").out
    for text in ("0 0 0 1 1 1", "[3]", '{"labels": []}'):
        assert run(text, "--cost-only").status == 2
    other = {"cost": 6, "objective": "diameters"}
    assert run(other, "--cost-only").status == 0
    assert run(other, "--cost-only", "--objective", "radii").status == 2


@pytest.mark.parametrize(
    "answer",
    [
        [[0], [0], [0], [1], [1], [1]],
        [[j, label] for j, label in enumerate(LABELS)],
        [[1 - label, label] for label in LABELS],
        [LABELS],
        [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]],
        [[0, 1, 2], [50, 52, 54]],
        [[1], [52]],
        [1, 4],
    ],
)
def test_a_bare_list_in_another_layout_is_not_failed(run, answer):
    status, _, err = run(answer)
    assert (status, "the layout is in doubt" in err) == (2, True)
    key = "clusters" if isinstance(answer[0], list) else "labels"
    assert run({key: answer}).status == 1


def test_single_points_are_plainly_too_many_clusters():
    assert check(LINE, 2, [[j] for j in range(6)]).defect.kind == "clusters"


SCORES = [1, 9, 2, 10, 3, 8, 4, 7, 5, 6]


@pytest.mark.parametrize(
    ("answer", "k", "cost"),
    [
        ("x,cluster\n0,1\n1,1\n2,1\n50,2\n52,2\n54,2\n", 2, "3"),
        ("array([0, 0, 0, 1, 1, 1], dtype=int32)\n", 2, "3"),
        ("0 1\n2\n3 4 5\n", 3, "3"),
        ("[[0]\n [0]\n [0]\n [1]\n [1]\n [1]]\n", 2, "3"),
        ("{0: [0, 1, 2], 1: [3, 4, 5]}", 2, "3"),
    ],
)
def test_a_right_answer_passes_in_the_layouts_that_people_write(run, answer, k, cost):
    judgement = json.loads(run(answer, "--json", k=k).out)
    assert (judgement["verdict"], judgement["cost"]) == ("pass", cost)


def test_data_that_are_a_permutation_are_not_taken_for_point_numbers(run):
    Path("line.csv").write_text("score\n" + "".join(f"{x}\n" for x in SCORES))
    labelled = "score,cluster\n" + "".join(f"{x},{int(x > 5)}\n" for x in SCORES)
    judgement = json.loads(run(labelled, "--json", "--ratio", 1).out)
    assert (judgement["verdict"], judgement["cost"]) == ("pass", "4")


@pytest.mark.parametrize(("zero", "verdict"), [(3e-15, "pass"), (-3e-15, "pass"), (1e-7, "fail")])
def test_a_solver_s_zero_is_zero(zero, verdict):
    line, labels = Metric.from_points([0, 1, 50]), [0, 1, 2]
    for answer in (
        {"labels": labels, "cost": zero},
        {"labels": labels, "diameters": [0, 0, zero]},
        {"centers": labels, "radii": [0, 0, zero]},
    ):
        assert check(line, 3, answer).verdict == verdict
        assert not check(line, 3, answer, tolerance=0)
    assert check(line, 3, zero, cost_only=True).verdict == verdict
    assert not check(line, 3, str(zero), cost_only=True)


def test_a_word_for_centres_that_means_nothing_is_named():
    judgement = check([[0, 1], [1, 0]], 1, {"labels": [0, 0], "centers": "medoids"})
    assert judgement.notes == ('the key "centers" is ignored',)
