"""Inputs past the real thresholds, whose diameters floats and int64 would get wrong."""

from dataclasses import replace

import numpy as np
import pytest
from geometry import naive
from geometry.test_origin import tsplib

from refmsr import Metric, solve, verify

pytestmark = pytest.mark.slow


def assert_cost(metric, k, cost):
    """``solve`` finds it, and ``verify`` refuses one unit less."""
    result = solve(metric, k, "diameters")
    assert result.cost == cost and verify(metric, result)
    first, *others = result.clusters
    shrunk = (replace(first, diameter=first.diameter - metric.unit), *others)
    reasons = verify(metric, replace(result, clusters=shrunk, cost=cost - metric.unit)).reasons
    assert any("the diameter of cluster 0" in reason for reason in reasons)


@pytest.mark.parametrize(("columns", "size"), [(1, 12_000), (2, 5000)])
def test_distances_between_the_limits_of_int64_and_uint64(columns, size):
    """One small coordinate makes the unit 10⁻¹⁵, so that a distance of 10⁴ is just over 2⁶³."""
    along = np.random.default_rng(0).uniform(1, size, 6001).round(7)
    points = np.c_[along, (size - along).round(7)][:, :columns]
    points[0, 0] = 0.000123456789012
    exact = [[naive.fraction(x) for x in point] for point in points.tolist()]
    lines = [[point[0] + sign * sum(point[1:]) for point in exact] for sign in (1, -1)]
    metric, diameter = Metric.from_points(points, "manhattan"), max(max(x) - min(x) for x in lines)
    assert 2**63 < diameter / metric.unit < 2**64
    assert_cost(metric, 1, diameter)


def test_many_points_at_one_place_of_a_geo_file_are_1_apart(tmp_path):
    assert_cost(tsplib(tmp_path, "GEO", [(52.31, 13.24), (48.08, 11.34)] * 800), 2, 2)
