"""check: a right answer does not fail for its floats, or for what it leaves unsaid."""

import math

import numpy as np
import pytest

from refmsr import Metric, load
from refmsr.validate.check import check


def balls(*pairs, **more):
    return {"clusters": [{"center": c, "radius": r} for c, r in pairs], **more}


@pytest.mark.parametrize("distance", ["euclidean", "manhattan"])
def test_decimal_coordinates_get_the_tolerance_though_their_distances_are_whole(distance):
    answer = balls((0, np.nextafter(np.float32(2), 0)))
    assert answer["clusters"][0]["radius"] < 2
    assert check(Metric.from_points([3.1, 5.1], distance), 1, answer, ratio=1)
    assert check(Metric.from_points([3, 5], distance), 1, answer).defect.kind == "uncovered"


def test_a_ball_keeps_the_point_on_its_edge_though_another_ball_holds_it_too():
    points = [(0, 0), (1, 1), (10, 10), (20, 20)]
    metric = Metric.from_points(points)
    answer = balls((0, math.sqrt(2)), (2, math.sqrt(200)))
    assert not check(metric, 2, answer).notes
    answer["cost"] = math.sqrt(2) + math.sqrt(200)
    judgement = check(metric, 2, answer, objective="diameters")
    assert judgement.cost == metric.distance(0, 1) + metric.distance(2, 3)


def test_a_radius_stands_for_the_nearest_distance_and_not_for_all_within_the_tolerance():
    metric = Metric.from_points([-1, 0, 1, 1.000001])
    assert check(metric, 2, balls((1, 1.0000000000000002), (3, 0))).cost == 1


def test_overlapping_balls_do_not_fail_for_a_sharing_that_the_program_did_not_choose():
    metric = Metric.from_points([0, 1, 2, 3, 4, 20])
    terms = {"objective": "diameters", "ratio": 1}
    overlapping = (0, 4), (4, 16)  # the nearest centres give {0, 1, 2} and {3, 4, 20}
    assert check(metric, 2, balls(*overlapping), **terms).verdict == "fail"
    judgement = check(metric, 2, balls(*overlapping, cost=4), **terms)
    assert (judgement.verdict, len(judgement.reasons)) == ("undecided", 1)
    assert check(metric, 2, balls(*overlapping, cost=5), **terms).defect.kind == "ratio"
    sized = balls(*overlapping)
    sized["clusters"][0]["diameter"], sized["clusters"][1]["diameter"] = 4, 0
    assert check(metric, 2, sized, **terms).verdict == "undecided"


def test_labels_and_centres_that_both_count_from_one_are_named_as_the_cause():
    metric = Metric.from_points([0, 1, 50, 52])
    judgement = check(metric, 2, balls((1, 1), (3, 2), labels=[1, 1, 2, 2]))
    assert judgement.verdict == "fail"
    assert "1-based" in judgement.reasons[-1]


def test_unrounded_lengths_on_a_tsplib_file_are_named_as_the_cause(tmp_path):
    path = tmp_path / "two.tsp"
    path.write_text(
        "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        "1 0.5 0\n2 2.5 2\nEOF\n"
    )
    answer = balls((0, math.sqrt(8)))
    judgement = check(load(path), 1, answer)
    assert judgement.verdict == "fail"
    assert "--distance euclidean" in judgement.reasons[-1]
    assert "TSPLIB" not in check(load(path), 1, balls((0, 2))).reasons[-1]
    assert check(load(path, distance="euclidean"), 1, answer)


def test_a_near_miss_is_told_of_the_tolerance():
    metric = Metric.from_points([(0, 0), (1, 1), (40, 40), (41, 42)])
    answer = balls((0, 1.414), (2, 2.236))
    assert "add --tolerance 0.001" in check(metric, 2, answer).reasons[-1]
    assert check(metric, 2, answer, tolerance=0.001)
    assert "add --tolerance 0.0001" in check(metric, 2, 3.65, cost_only=True).reasons[1]
    for wrong in (balls((0, 1.3), (2, 2.236)), balls((0, 1), (2, 3))):
        assert "--tolerance" not in str(check(metric, 2, wrong).reasons)


@pytest.mark.parametrize("written", ["{:g}", "{:.6f}"])
@pytest.mark.parametrize("lone", [(1.23456789, 0.0123456789), (123456.789, -98765.4321)])
def test_a_lone_point_may_be_printed_with_six_digits(lone, written):
    metric = Metric.from_points([(5, 5), (7, 6), lone])
    center = [float(written.format(x)) for x in lone]
    assert check(metric, 2, balls(([6, 5.5], 1.11803), (center, 0)), centers="free", ratio=1)
    center[0] *= 1.0001
    assert not check(metric, 2, balls(([6, 5.5], 1.11803), (center, 0)), centers="free")
