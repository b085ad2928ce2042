"""check: what passes, what fails and for which reason, and what is bad input."""

import math
from fractions import Fraction

import numpy as np
import pytest
from sympy import Rational

from refmsr import InputError, Metric
from refmsr.model.errors import InputWarning
from refmsr.validate.check import check
from refmsr.validate.instances.case import on_line

LINE = on_line(2, [0, 1, 2, 50, 52, 54]).metric()  # for k = 2: radii 3, diameters 6
LABELS = [0, 0, 0, 1, 1, 1]


def balls(*pairs, **more):
    return {"clusters": [{"center": c, "radius": r} for c, r in pairs], **more}


@pytest.mark.parametrize(
    "answer",
    [
        balls((1, 1), (4, 2)),
        balls((1.0, "1"), ("4", Fraction(2)), cost="3.0"),
        balls((np.int32(1), np.float32(1)), (4, Rational(2))),
        {"labels": LABELS, "cost": 3},
        np.array(LABELS) + 7,
        np.array(LABELS, dtype=float),
        np.array(LABELS) > 0,
        np.array(LABELS)[:, None],
        ["a", "a", "a", "b", "b", "b"],
        [0, 0.0, "0", 1, "1.0", 1],
        [[0, 1, 2], {3, 4, 5}],
        [[0, 1, 2], [], [3, 4, 5]],
        [{"points": [0, 1, 2], "center": 1}, {"points": [3, 4, 5], "radius": 2}],
        {**balls((1, 1), (4, 2)), "labels": LABELS},
        {"labels": LABELS, "cost": None, "trace": {}, "seconds": 0.5},
    ],
)
def test_every_form_of_the_optimal_answer_passes(answer):
    judgement = check(LINE, 2, answer, ratio=1)
    assert (judgement.verdict, judgement.cost, judgement.lower_bound) == ("pass", 3, 3)
    assert judgement and not judgement.reasons


@pytest.mark.parametrize(
    ("answer", "kind", "words"),
    [
        (balls((1, 1), (3, 0), (4, 2)), "clusters", "3 clusters, but k is 2"),
        (balls((1, 1), (4, 2), (4, 2)), "clusters", "3 clusters"),
        (balls((1, 1), (4, 1)), "uncovered", "points 3, 5"),
        (balls((1, 1), (4, 1.9999999)), "uncovered", "radius 1.9999999"),
        (balls(), "uncovered", "and 1 more"),
        (balls((1, 1), (6, 2)), "index", "numbered 0 to 5"),
        (balls((1, 1), (-2, 2)), "index", "is -2"),
        (balls((1, 60), (4, -57)), "size", "negative"),
        (balls((1, 1), (4, 2), cost=4), "cost", "add up to 3"),
        (balls((1, 1), (4, 2), cost=2.9999999), "cost", "add up to 3"),
        (balls((1, 1), (4, 10)), "ratio", "the optimum, 3"),
        (balls((1, 10**400)), "ratio", "the optimum, 3"),
        ([[0, 1, 2], [3, 4, 5, 9]], "index", "point 9"),
        ([{"points": [0, 1, 2], "center": 0, "radius": 1}, [3, 4, 5]], "size", "need 2"),
        ([{"points": [0, 1], "center": 1, "radius": 1}, [3, 4, 5]], "uncovered", "point 2"),
        ([{"points": [0, 1, 2], "diameter": 3}, [3, 4, 5]], "size", "but it is 2"),
        ([0, 0, 0, -1, -1, -1], "uncovered", "noise"),
        ([0, 0, 0, 1, None, math.nan], "uncovered", "points 4, 5"),
        (LABELS[:-1], "uncovered", "5 labels for 6 points"),
        ([*LABELS, 1], "uncovered", "7 labels"),
        ({"labels": LABELS, "cost": 2}, "cost", "3 at the best centres"),
        ({"labels": LABELS, "cost": 7}, "cost", "no other centres"),
        ({**balls((1, 1), (4, 2)), "labels": LABELS[::-1]}, "size", "cluster 0"),
        ({**balls((1, 1), (4, 2)), "labels": [0, 0, 0, 2, 2, 2]}, "index", "label 2"),
        ({"clusters": [[0, 1, 2], [3, 4, 5]], "labels": LABELS[::-1]}, "index", "its label"),
    ],
)
def test_a_defect_is_named(answer, kind, words):
    judgement = check(LINE, 2, answer)
    assert not judgement
    assert (judgement.verdict, judgement.defect.kind) == ("fail", kind)
    assert words in judgement.reasons[0]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (None, "not null"),
        ({"centers": [1, 4]}, "neither"),
        ({"clusters": 2}, "must be a list"),
        (balls((True, 1)), "not true"),
        (balls((1.5, 1)), "whole number"),
        (balls((1, math.inf)), "not a number"),
        (balls(([0.5, 2], 1)), "not coordinates"),
        ([{"center": 1}], "needs"),
        ([0.5] * 6, "label 0"),
        ({"labels": LABELS, "objective": "radius"}, "objective"),
        ({"labels": LABELS, "format": "refmsr-result/9"}, "this version reads"),
    ],
)
def test_what_is_no_answer_is_bad_input(answer, words):
    with pytest.raises(InputError, match=words):
        check(LINE, 2, answer)


@pytest.mark.parametrize(
    "options",
    [{"ratio": 0.9}, {"ratio": "x"}, {"tolerance": -1}, {"objective": "x"}, {"time_limit": -1}],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        check(LINE, 2, LABELS, **options)


def test_the_ratio_is_exact_at_its_edge():
    assert check(LINE, 2, balls((1, 1), (4, "9.167")))
    assert not check(LINE, 2, balls((1, 1), (4, "9.167000000000000000001")))


def test_a_stated_radius_is_judged_even_if_less_would_do():
    judgement = check(LINE, 2, balls((1, 3), (4, 6)), ratio=2)
    assert (judgement.verdict, judgement.cost) == ("fail", 9)
    assert "6 more in all" in judgement.notes[0]


def test_failing_the_ratio_shows_a_better_clustering():
    better = check(LINE, 2, [0] * 6).better
    assert check(LINE, 2, better, ratio=1).cost == 3


def test_labels_are_priced_at_a_centre_outside_the_cluster():
    assert check(on_line(2, [0, 5, 10]).metric(), 2, [0, 1, 0]).cost == 5


def test_labels_may_state_the_cost_at_their_own_centres():
    judgement = check(LINE, 2, {"labels": LABELS, "cost": 6}, ratio=2)
    assert (judgement.verdict, judgement.cost) == ("pass", 6)
    assert not check(LINE, 2, {"labels": LABELS, "cost": 6}, ratio=1.9)


def test_a_cost_with_too_many_centres_to_try_is_undecided(monkeypatch):
    monkeypatch.setattr("refmsr.validate.unnamed_centers._MAX_SUMS", 1)
    assert check(LINE, 2, {"labels": LABELS, "cost": 6}).verdict == "undecided"


def test_overlap_is_allowed_and_paid_for():
    judgement = check(LINE, 2, [[0, 1, 2, 3], [3, 4, 5]], ratio=100, objective="diameters")
    assert (judgement.verdict, judgement.cost) == ("pass", 54)
    assert "point 3" in judgement.notes[0]


def test_an_optimum_of_0_allows_no_cost():
    twins = on_line(2, [0, 0, 7]).metric()
    assert check(twins, 2, [0, 0, 1])
    assert check(twins, 2, [0, 1, 1], ratio=10**9).verdict == "fail"


@pytest.mark.parametrize("answer", [balls((2, 1), (5, 2)), [[1, 2, 3], [4, 5, 6]]])
def test_one_based_indices_are_recognised(answer):
    assert "1-based" in check(LINE, 2, answer).reasons[-1]


def test_other_defects_are_not_blamed_on_numbering():
    assert "1-based" not in str(check(LINE, 2, balls((1, 1), (4, 1))).reasons)


def test_balls_are_judged_for_diameters_by_their_points():
    for cost in (None, 6, 3):
        judgement = check(LINE, 2, balls((1, 1), (4, 2), cost=cost), objective="diameters")
        assert (judgement.verdict, judgement.cost) == ("pass", 6)
        assert judgement.ratio == Rational(6546, 1000)
    assert check(LINE, 2, balls((1, 1), (4, 2), cost=5), objective="diameters").verdict == "fail"


def test_the_diameters_of_overlapping_balls_are_not_guessed():
    metric, answer = on_line(2, [0, 2, 3, 6]).metric(), balls((1, 2), (3, 3), cost=2)
    assert check(metric, 2, answer, objective="diameters").verdict == "undecided"


def test_the_answers_own_objective_is_the_default_and_the_callers_wins():
    answer = {"labels": LABELS, "objective": "diameters", "k": 3, "cost": 6}
    assert check(LINE, 2, answer).cost == 6
    judgement = check(LINE, 2, answer, objective="radii")
    assert (judgement.verdict, judgement.cost, len(judgement.notes)) == ("pass", 3, 2)
    assert check(LINE, 1, answer).defect.kind == "clusters"


def test_input_that_is_no_metric_is_judged_as_given():
    with pytest.warns(InputWarning, match="triangle") as caught:
        judgement = check([[0, 1, 9], [1, 0, 1], [9, 1, 0]], 1, [0] * 3, objective="diameters")
    assert (judgement.verdict, judgement.cost, len(caught)) == ("pass", 9, 1)


POINTS = [(0, 0), (1, 1), (2, 2), (40, 40), (41, 42)]


@pytest.mark.parametrize("written", [float, np.float32, "{:g}".format])
@pytest.mark.parametrize("decimals", [None, 1])
def test_floats_on_coordinates_do_not_fail_for_rounding(written, decimals):
    r, s = math.sqrt(2), math.sqrt(5)
    answer = balls((1, written(r)), (3, written(s)), cost=written(r + s))
    assert check(Metric.from_points(POINTS, decimals=decimals), 2, answer)


def test_the_tolerance_is_adjustable():
    metric, answer = Metric.from_points(POINTS), balls((1, 1.414), (3, 2.236))
    assert check(metric, 2, answer).defect.kind == "uncovered"
    assert check(metric, 2, answer, tolerance="1e-3")


def test_decimal_input_allows_a_floats_error_and_stays_exact():
    metric = Metric.from_matrix([["0", "0.3"], ["0.3", "0"]])
    for radius in (0.1 + 0.2, 0.7 - 0.4):
        assert check(metric, 1, balls((0, radius)), ratio=1).cost == Rational(3, 10)
    assert not check(metric, 1, balls((0, 0.7 - 0.4)), tolerance=0)


def test_a_verdict_that_rounding_could_change_is_undecided():
    """Rounded up, both clusterings cost 2; in truth they cost 1.1 and 1.9."""
    points = [("0",), ("1.1",), ("3",)]
    coarse, fine = Metric.from_points(points, decimals=0), Metric.from_points(points)
    assert check(fine, 2, [0, 1, 1], ratio=1.5).verdict == "fail"
    assert check(coarse, 2, [0, 1, 1], ratio=1.5).verdict == "undecided"
    # And the other way: rounded, the ratio is 2; in truth it is 1.1.
    points = [("0",), ("1",), ("2.1",)]
    assert check(Metric.from_points(points), 2, [0, 1, 1], ratio=1.5)
    coarse = Metric.from_points(points, decimals=0)
    assert check(coarse, 2, [0, 1, 1], ratio=1.5).verdict == "undecided"
