"""check with centres anywhere in space. Verdicts hold for the true distances."""

import json
import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

from refmsr import InputError, Metric, check, solve
from refmsr.validate import bounds

# Two right triangles. Their smallest balls have the radii √2 and 5/2.
POINTS = [(0, 0), (2, 0), (0, 2), (50, 0), (54, 0), (50, 3)]
PLANE = Metric.from_points(POINTS)
LABELS = [0, 0, 0, 1, 1, 1]
ROOT_2 = math.sqrt(2)


def free(answer, metric=PLANE, k=2, **terms):
    return check(metric, k, answer, centers="free", **terms)


def balls(*pairs, **more):
    return {"clusters": [{"center": c, "radius": r} for c, r in pairs], **more}


@pytest.mark.parametrize("decimals", [None, 0])
@pytest.mark.parametrize(
    "answer",
    [
        LABELS,
        {"labels": LABELS, "cost": ROOT_2 + 2.5},
        balls(([1, 1], ROOT_2), (["52", "3/2"], "5/2")),
        balls(([1, 1], math.nextafter(ROOT_2, 0)), ([52.00000000000001, 1.5], 2.5)),
        balls(([1.00001, 0.999999], 1.41421), ([52.0001, 1.5], 2.5), cost=3.91421),
        {"labels": LABELS, "centers": np.array([[1, 1], [52, 1.5]]), "radii": [ROOT_2, 2.5]},
        {"labels": LABELS, "centers": [[1, 1], [52, 1.5]]},
    ],
)
def test_the_optimum_passes_at_ratio_1_however_the_metric_is_rounded(answer, decimals):
    judgement = free(answer, Metric.from_points(POINTS, decimals=decimals), ratio=1)
    assert (judgement.verdict, judgement.notes) == ("pass", ())
    assert (
        (judgement.lower_bound - Rational(5, 2)) ** 2 < 2 < (judgement.cost - Rational(5, 2)) ** 2
    )
    assert judgement.cost - judgement.lower_bound < Rational(1, 10**10)


@pytest.mark.parametrize("decimals", [None, 0])
@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        (balls(([1, 1], 1.414), ([52, 1.5], 2.5)), "uncovered"),
        (balls(([1, 1], ROOT_2), ([52, 1.5], 2.4999)), "size"),
        (balls(([1, 1.01], ROOT_2), ([52, 1.5], 2.5), labels=LABELS), "size"),
        ({"labels": LABELS, "radii": [1.41, 2.5]}, "size"),
        ({"labels": LABELS, "cost": 3.91}, "cost"),
        ({"labels": LABELS, "cost": 4.4}, "ratio"),
        (balls(([1, 1], ROOT_2), ([52, 1.5], 2.5), cost=4), "cost"),
        (balls((0, 2), (3, 4)), "ratio"),
        ({"labels": LABELS, "centers": [[2 / 3, 2 / 3], [154 / 3, 1]]}, "ratio"),
        (balls(([1, 1], 2), ([52, 1.5], 3), ([9, 9], 0)), "clusters"),
    ],
)
def test_a_defect_is_found_however_the_metric_is_rounded(answer, kind, decimals):
    judgement = free(answer, Metric.from_points(POINTS, decimals=decimals), ratio=1.1)
    assert judgement.defect.kind == kind


def test_without_a_tolerance_the_root_itself_decides():
    digits = "1.41421356237309504880168872420969807856967187537"
    short, long = (balls(([1, 1], digits + last), ([52, "1.5"], "2.5")) for last in "67")
    assert free(short, tolerance=0).defect.kind == "uncovered"
    assert free(long, tolerance=0)
    assert free(long, tolerance=0, ratio=1).defect.kind == "ratio"


def test_a_small_ball_among_wide_data_must_still_be_in_its_place():
    wide = Metric.from_points([(0, 0), (2, 2), (10**6, 0), (10**6 + 2, 2)])
    assert free(balls(([1, 1], ROOT_2), ([1000001.06, 1], ROOT_2)), wide)
    assert not free(balls(([1, 1], ROOT_2), ([1000001.5, 1], ROOT_2)), wide)
    assert not free(balls(([1.01, 1], ROOT_2), ([1000001, 1], ROOT_2)), wide)


def test_far_from_the_origin_a_centre_gets_the_error_of_a_double_and_no_more():
    line = Metric.from_points([2**44, 2**44 + 7])
    assert free(balls(([math.nextafter(2**44 + 3.5, 0)], 3.5)), line, 1, ratio=1)
    assert not free(balls(([2**44 + 3.0], 3.5)), line, 1)
    assert not free(balls(([2**44 + 3.5], 3.4)), line, 1)


def test_the_error_of_a_centre_excuses_no_cost_below_the_best():
    wide = Metric.from_points([(0, 0), (2, 0), (10**6, 0), (10**6 + 2, 0), (0, 1)])
    answer = {"labels": [0, 0, 1, 1, 2], "centers": [[1, 0], [1000001.06, 0], [0, 1]]}
    assert free(answer | {"cost": 2.06}, wide, 3)
    assert free(answer | {"cost": 1.94}, wide, 3).defect.kind == "cost"


def test_a_ball_of_radius_0_does_not_take_in_the_next_double():
    places = [0.3, 0.1 + 0.2, 7.5]
    assert free(balls(*(([x], 0.0) for x in places)), Metric.from_points(places), 3)


def test_a_computed_0_is_0():
    line = Metric.from_points([0, 2, 54])
    assert free(balls(([1.0], 1.0), ([54.000000000001], -1e-12)), line, ratio=1)
    assert not free(balls(([1.0], 1.0), ([54.00001], 0.0)), line)


@pytest.mark.parametrize("more", [{"radii": [ROOT_2, 2.5]}, {"cost": 2 * ROOT_2 + 5}])
def test_true_diameters_do_not_fail_on_rounded_distances(more):
    answer = {"labels": LABELS, "diameters": [2 * ROOT_2, 5], **more}
    judgement = free(answer, Metric.from_points(POINTS, decimals=0), ratio=1)
    assert judgement and '"diameter"' in judgement.notes[-1]


def test_labels_that_are_right_for_free_centres_are_told_of_the_flag():
    line, labels = Metric.from_points([0, 10, 20, 100, 109]), [0, 0, 1, 2, 2]
    assert free(labels, line, 3, ratio=1)
    for answer in (
        labels,
        {"labels": labels, "cost": 9.5},
        {"labels": labels, "radii": [5, 0, 4.5]},
    ):
        judgement = check(line, 3, answer, ratio=1.1)
        assert (judgement.verdict, "--centers free" in judgement.reasons[-1]) == ("fail", True)
    assert "--centers" not in str(check(line, 3, [0] * 5).reasons)


@pytest.mark.parametrize(
    ("metric", "answer", "terms", "words"),
    [
        (PLANE, balls(([1, 1], 2), ([52, 1], 3)), {}, "add --centers free"),
        (PLANE, balls(([1, 1], 2), ([52, 1], 3)), {"objective": "diameters"}, "--centers free"),
        (PLANE, balls(([1], 2), ([52], 3)), {"centers": "free"}, "1 coordinate, but"),
        (PLANE, LABELS, {"centers": "free", "objective": "diameters"}, "no centres"),
        (PLANE, LABELS, {"centers": "anywhere"}, "points or free"),
        (Metric.from_points(POINTS, "manhattan"), LABELS, {"centers": "free"}, "Euclidean"),
        ([[0, 1], [1, 0]], [0, 0], {"centers": "free"}, "coordinates"),
    ],
)
def test_what_has_no_meaning_is_bad_input(metric, answer, terms, words):
    with pytest.raises(InputError, match=words):
        check(metric, 2, answer, **terms)


def test_on_a_line_a_number_that_fails_as_a_point_may_be_a_coordinate():
    line = Metric.from_points([0, 1, 2, 50, 52, 54])
    assert free(balls((1, 1), (4, 2)), line, ratio=1)
    with pytest.raises(InputError, match=r"coordinate as \[52\]"):
        free({"labels": LABELS, "centers": [1.0, 52.0], "radii": [1, 2]}, line)


def smallest_circle(points):
    """In floats, and by another method: the widest circle of any three of the points."""

    def of_three(p, q, r):
        a, b, c = sorted((math.dist(p, q), math.dist(q, r), math.dist(p, r)))
        area = abs((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])) / 2
        return a * b * c / (4 * area) if area and a * a + b * b > c * c else c / 2

    return max((of_three(*three) for three in product(points, repeat=3)), default=0)


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(st.integers(0, 9), st.integers(0, 9), st.booleans()), min_size=2, max_size=6
    ),
    st.sampled_from([1.01, 1.3, 2.1]),
    st.booleans(),
)
def test_the_verdict_is_that_of_trying_every_partition(rows, ratio, as_if_large):
    points, labels = [row[:2] for row in rows], [row[2] for row in rows]

    def cost(sides):
        parts = ([p for p, s in zip(points, sides, strict=True) if s == side] for side in (0, 1))
        return sum(map(smallest_circle, parts))

    best = min(map(cost, product((0, 1), repeat=len(points))))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounds, "_EXHAUSTIVE_POINTS", 0 if as_if_large else 16)
        judgement = free(labels, Metric.from_points(points, decimals=0), ratio=ratio)
    assert judgement.verdict == ("pass" if cost(labels) <= ratio * best else "fail")
    assert float(judgement.cost) == pytest.approx(cost(labels))
    assert float(judgement.lower_bound) - 1e-12 <= best <= float(judgement.upper_bound) + 1e-12


def test_many_points_get_half_the_bound_for_diameters():
    rng = np.random.default_rng(1)
    sites = np.repeat([(0, 0), (30, 0), (0, 30)], 40, axis=0)
    metric = Metric.from_points((sites + rng.normal(size=sites.shape)).round(2))
    labels = np.repeat([0, 1, 2], 40)
    assert free(labels, metric, 3, ratio=1.1).basis == "a certificate"
    assert free(labels, metric, 3, ratio=1)
    poor = free(np.arange(120) % 3, metric, 3)
    assert (poor.verdict, free(poor.better, metric, 3).verdict) == ("fail", "pass")
    assert free(float(poor.cost) / 100, metric, 3, cost_only=True).defect.kind == "cost"


def test_a_result_with_free_centres_is_checked_with_the_flag(cli, tmp_path):
    assert free(solve(PLANE, 2, centers="free"), ratio=1)
    (data := tmp_path / "points.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in POINTS))
    result = tmp_path / "result.json"
    assert cli("solve", data, "-k", 2, "--centers", "free", "-o", result).status == 0
    status, _, err = cli("check", data, result, "-k", 2)
    assert (status, "add --centers free" in err) == (2, True)
    assert cli("check", data, result, "-k", 2, "--objective", "diameters").status == 0
    document = json.loads(cli("check", data, result, "-k", 2, "--centers", "free", "--json").out)
    assert (document["verdict"], document["centers"]) == ("pass", "free")
    (answer := tmp_path / "labels.txt").write_text("0 0 0 0 0 1")
    out = cli("check", data, answer, "-k", 2, "--centers", "free").out
    assert "centre (52, 1.5), radius 2.5: points 3, 4, 5" in out
