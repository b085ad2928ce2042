"""Inputs past the real thresholds, on which a diameter was once wrong."""

from dataclasses import replace

import numpy as np
import pytest
from geometry import naive
from geometry.test_origin import tsplib
from sympy import Rational

from refmsr import Cluster, Metric, solve, verify


def twelve_digits(values):
    return np.array([float(f"{x:.12g}") for x in values.flat]).reshape(values.shape)


def claimed(metric, parts, diameters):
    small = solve(Metric.from_points([0, 1]), len(parts), "diameters")
    clusters = tuple(
        Cluster(tuple(part), diameter=Rational(diameter))
        for part, diameter in zip(parts, diameters, strict=True)
    )
    nothing = {"lower_bound": Rational(0), "certificate": None, "optimal": False, "names": None}
    return replace(small, clusters=clusters, cost=sum(c.diameter for c in clusters), **nothing)


@pytest.mark.parametrize("columns", [1, 2])
@pytest.mark.parametrize("size", [5000, 10**4, 2 * 10**4])
def test_integers_between_the_widths_of_int64_and_uint64(columns, size):
    """One small coordinate makes the unit 10⁻¹⁵, so that a distance of 10⁴ is about 2⁶³."""
    along = np.random.default_rng(0).uniform(1, size, (6500, 1))
    points = twelve_digits(np.c_[along, size - along][:, :columns])
    points[0, 0] = 0.000123456789012
    metric = Metric.from_points(points, "manhattan")
    exact = [[naive.fraction(x) for x in point] for point in points.tolist()]
    lines = [[point[0] + sign * sum(point[1:]) for point in exact] for sign in (1, -1)]
    diameter = max(max(line) - min(line) for line in lines)
    assert verify(metric, claimed(metric, [range(6500)], [diameter]))
    assert not verify(metric, claimed(metric, [range(6500)], [diameter - metric.unit]))


def test_many_points_at_one_place_of_a_geo_file_are_1_apart(tmp_path):
    metric = tsplib(tmp_path, "GEO", [(52.31, 13.24), (48.08, 11.34)] * 800)
    parts = [range(0, 1600, 2), range(1, 1600, 2)]
    assert verify(metric, claimed(metric, parts, [1, 1]))
    assert not verify(metric, claimed(metric, parts, [0, 0]))
