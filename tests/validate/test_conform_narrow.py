"""conform on programs that work in floats, solve a narrower problem, or solve another one."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from faulty_programs import correct, k_means, optimal, single_precision

from refmsr import InputError, Metric, conform
from refmsr.oracle.enclosing import smallest_ball
from refmsr.oracle.free_optimum import free_optimum
from refmsr.validate.instances.case import by_paths, in_space
from refmsr.validate.instances.limits import limits_of
from refmsr.validate.instances.selection import select_cases

SAMPLES = Path(__file__).parent / "samples"
SMALL = {"max_points": 6, "cases": 16, "shrink": False}


def optimum(request):
    return int(sum(cluster.cost for cluster in correct(request)))


def free_balls(request):
    """An exact solver that answers as an estimator does, in floats."""
    space = Metric.from_points(request["points"]).rows.space()
    parts = free_optimum(space, request["k"]).parts
    centers = [[float(x) for x in smallest_ball(space, part).center] for part in parts]
    labels = {j: at for at, part in enumerate(parts) for j in part}
    radii = [
        max(math.dist(center, request["points"][j]) for j in part)
        for center, part in zip(centers, parts, strict=True)
    ]
    return {"labels": [labels[j] for j in sorted(labels)], "centers": centers, "radii": radii}


def free_labels(request):
    return free_balls(request)["labels"]


def test_a_cost_in_doubles_passes_and_single_precision_does_not():
    def milp(request):
        return {"clusters": correct(request), "cost": optimum(request) * (1 + 2**-52)}

    def in_singles(request):
        return [{**ball, "radius": float(ball["radius"])} for ball in single_precision(request)]

    options = {**SMALL, "families": "line,precision"}
    assert conform(milp, ratio=1, **options)
    assert not conform(milp, tolerance=0, **options)
    assert not conform(in_singles, **options)


def test_a_tolerance_lets_short_numbers_pass_and_is_saved_with_a_failure(tmp_path):
    def nearly(request):
        return {"clusters": correct(request), "cost": optimum(request) * 1.0001}

    options = {"cases": 0, "families": "line"}
    assert conform(nearly, tolerance=1e-3, **options)
    (failure,) = conform(nearly, tolerance=1e-6, save_to=tmp_path, **options).failures
    assert "tolerance 0.000001" in str(conform(nearly, replay=failure.path))
    assert conform(nearly, replay=failure.path, tolerance=1e-3)


def misses_its_rim(request):
    """Exact, but for taking radii from one sum of squares and membership from another."""
    points = np.array(request["points"], dtype=float)
    squares = (points[:, None] - points) ** 2
    radii, reach = (np.sqrt(np.cumsum(s, axis=2)[..., -1]) for s in (squares, squares[..., ::-1]))
    usable = np.array(request["distances"])
    usable[reach > radii] = usable.max()
    return [cluster.points for cluster in optimal(usable, request["k"])]


def test_a_ball_that_misses_its_own_rim_is_caught_only_where_squares_are_inexact():
    options = {"ratio": 1, "max_points": 8, "shrink": False}
    assert conform(misses_its_rim, cases=9, families="line,plane,simplex", **options)
    assert not conform(misses_its_rim, cases=20, families="space", **options)
    assert not conform(misses_its_rim, cases=20, families="rims", **options | {"ratio": None})


def test_the_families_in_space_have_whole_coordinates_in_3_to_10_dimensions():
    cases = select_cases(60, families="space,rims")
    assert {case.dimensions for case in cases} == set(range(3, 11))
    assert all(type(x) is int for case in cases for point in case.points for x in point)
    assert all(max(map(max, case.distances)) ** 2 > 2**53 for case in cases)


def test_ignored_keys_are_named_in_the_report():
    report = conform(lambda request: {"clusters": correct(request), "seconds": 0}, **SMALL)
    assert report and 'the key "seconds" is ignored' in str(report)


@pytest.mark.parametrize("program", [free_balls, free_labels])
def test_an_exact_solver_with_free_centres_passes_with_the_flag_and_is_told_of_it(program):
    report = conform(program, centers="free", ratio=1, **SMALL)
    assert report, str(report)
    assert {family.worst_ratio for family in report.families.values()} == {1}
    report = conform(program, ratio=1.1, cases=12, families="line,plane", shrink=False)
    assert report.notes[0].endswith("add --centers free")


def test_centres_among_the_points_fail_as_free_ones_and_the_failure_replays(tmp_path):
    options = {"centers": "free", "cases": 0, "families": "line"}
    assert conform(correct, ratio=2, **options)
    (failure,) = conform(correct, ratio=1.5, save_to=tmp_path, **options).failures
    assert failure.request["points"] in ([[0], [1]], [[1], [0]])
    assert json.loads(failure.path.read_text()) == json.loads(
        (SAMPLES / "failure-free.json").read_text()
    )
    assert not conform(correct, replay=SAMPLES / "failure-free.json")
    assert conform(free_balls, replay=SAMPLES / "failure-free.json")
    with pytest.raises(InputError, match="has none"):
        conform(free_balls, replay=SAMPLES / "failure.json", centers="free")


@pytest.mark.parametrize("objective", ["radii", "diameters"])
def test_a_program_that_prints_only_a_cost(objective):
    options = {**SMALL, "objective": objective, "ratio": 1, "families": "line,plane,graph"}
    report = conform(optimum, cost_only=True, **options)
    assert report and "no clustering was seen" in str(report) and report.to_json()["cost_only"]
    assert "add --cost-only" in str(conform(optimum, **options).notes)
    for factor, kind in ((0.99, "cost"), (1.01, "ratio")):
        report = conform(lambda r: factor * optimum(r), cost_only=True, **options)  # noqa: B023
        assert {failure.kind for failure in report.failures} == {kind}


@pytest.mark.parametrize(
    ("limits", "kept", "lost"),
    [
        ({"k": 2}, "pairs hub simplex separated outliers extreme-k rims", "anchored"),
        ({"k": "1-4"}, "pairs hub simplex anchored branches", ""),
        ({"k": 10}, "line separated collocated extreme-k rims", "pairs simplex"),
        ({"dimensions": 2}, "plane precision separated scales outliers", "graph simplex"),
        ({"dimensions": (1, 1)}, "line precision", "plane outliers"),
        ({"dimensions": range(3, 9), "k": "2-n"}, "simplex plane space", "ties"),
        ({"k_at_most_n": True}, "extreme-k collocated pairs", ""),
    ],
)
def test_limits_hold_and_keep_the_families_that_fit(limits, kept, lost):
    allowed = limits_of(**limits)
    cases = select_cases(32, limits=allowed)
    assert all(map(allowed.admits, cases)) and not all(map(allowed.admits, select_cases(32)))
    families = {case.family for case in cases}
    assert families >= set(kept.split()) and not families & set(lost.split())


def test_shrinking_stays_within_the_limits():
    asked = set()

    def program(request):
        asked.add((request["k"], len(request["points"][0]), len(request["points"]) >= 3))
        return []

    options = {"k": "3-n", "dimensions": 2, "cases": 0, "families": "line"}
    (failure,) = conform(program, **options).failures
    assert (asked, failure.request["points"]) == ({(3, 2, True)}, [[0, 0]] * 3)


@pytest.mark.parametrize(
    ("takes", "flags", "limits"),
    [
        (lambda k, n, axes: k == 2, ["-k 2"], {"k": 2}),
        (lambda k, n, axes: k <= 3 or k >= n, ["-k 1-3"], {"k": "1-3"}),
        (lambda k, n, axes: k <= n, ["--k-at-most-n"], {"k_at_most_n": True}),
        (lambda k, n, axes: n >= 4, ["--min-points 4"], {"min_points": 4}),
        (lambda k, n, axes: axes == 2, ["--dimensions 2"], {"dimensions": 2}),
        (
            lambda k, n, axes: axes and k <= n,
            ["--coordinates", "--k-at-most-n"],
            {"coordinates": True, "k_at_most_n": True},
        ),
    ],
)
def test_a_narrow_program_is_told_of_its_flags_and_passes_with_them(takes, flags, limits):
    def narrow(request):
        axes = len(request.get("points", [[]])[0])
        assert takes(request["k"], len(request["distances"]), axes)
        return correct(request)

    (note,) = conform(narrow, **SMALL).notes
    assert note.endswith(f"add {' '.join(flags)}")
    assert conform(narrow, **SMALL, **limits)


def test_a_poor_heuristic_is_offered_no_excuse():
    report = conform(k_means, cases=8, families="plane,simplex", shrink=False)
    assert not report and not report.notes
    (note,) = conform(k_means, cases=12, families="plane,graph,ties,simplex", shrink=False).notes
    assert note.endswith("add --coordinates")


@pytest.mark.parametrize(
    "limits",
    [
        *({"k": k} for k in (0, "4-1", "two", 16, 1.5)),
        {"dimensions": "1-n"},
        {"max_distance": 0},
        {"min_points": 0},
        {"min_points": 17},
    ],
)
def test_bad_limits(limits):
    with pytest.raises(InputError):
        conform(correct, **limits)


def test_a_program_that_takes_every_k_for_2_is_told_of_the_flag():
    def halves(request):
        return correct({**request, "k": 2})

    report = conform(halves, cases=48, max_points=9, shrink=False)
    assert [note[note.index("add ") :] for note in report.notes] == ["add -k 2"]


def contest_entry(request):
    """It was written for 3 ≤ n and k ≤ n, and for numbers whose squares fit in 32 bits."""
    rows, k = request["distances"], request["k"]
    if not max(k, 3) <= len(rows):
        return -1
    wrapped = [[math.isqrt(x * x % 2**31) for x in row] for row in rows]
    return optimum({**request, "distances": wrapped})


def test_a_contest_entry_is_told_of_each_flag_and_passes_with_them():
    options = {"cost_only": True, "ratio": 1, "max_points": 7, "cases": 48, "shrink": False}
    report = conform(contest_entry, **options)
    flags = report.notes[-1].partition("add ")[2]
    assert flags == "--min-points 3 --k-at-most-n --max-distance 10000"
    assert conform(contest_entry, min_points=3, k_at_most_n=True, max_distance=10**4, **options)


def test_a_cost_below_the_optimum_has_no_ratio():
    report = conform(lambda _: -1, cost_only=True, cases=0, families="line", shrink=False)
    assert not report and report.families["line"].worst_ratio is None
    assert str(report).splitlines()[1].split() == ["line", "5", "5", "-"]


@pytest.mark.parametrize("most", [1, 9, 1000])
def test_the_families_are_scaled_to_the_largest_distance_and_keep_their_points(most):
    cases = select_cases(32, limits=limits_of(max_distance=most, min_points=7))
    for case in cases:
        assert len(case) >= 7 and np.abs(case.points or 0).max() <= most
        assert np.max(case.distances) <= most
        assert by_paths(case.k, case.distances).distances == case.distances
        assert case.points is None or in_space(case.k, case.points).distances == case.distances
    assert most < 1000 or {"plane", "precision", "rims"} <= {case.family for case in cases}


def test_a_failure_shrinks_to_the_fewest_points_allowed():
    report = conform(lambda _: [], cases=0, families="line", min_points=5)
    assert [len(failure.trial.case) for failure in report.failures] == [5]
