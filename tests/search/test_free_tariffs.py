"""Free centres under any tariff, against every clustering of a few points."""

import random
from functools import cache
from itertools import combinations

import pytest
from sympy import Rational
from sympy.utilities.iterables import multiset_partitions

import refmsr
from refmsr.model.control import Control
from refmsr.model.free_ball import space_of
from refmsr.model.tariff import Tariff
from refmsr.oracle.enclosing import smallest_ball
from refmsr.search.free.solve import solve_free

TRIANGLE = refmsr.Metric.from_points([[0, 0], [10, 0], [5, 9]])
"""Its sides are below 10.3, but its smallest ball has a radius of 5.88…"""


def least_cost(metric, k, tariff):
    """In floats; None if nothing fits."""
    n, costs = len(metric), []
    square = cache(lambda part: smallest_ball(space_of(metric), part).squared_radius)
    for points in combinations(range(n), max(0, n - tariff.outliers)):
        for parts in multiset_partitions(list(points)) if points else [[]]:
            squares = [square(tuple(part)) for part in parts]
            if len(parts) <= k and (tariff.cap is None or max(squares, default=0) <= tariff.cap**2):
                costs.append(sum(float(tariff.price(float(s) ** 0.5)) for s in squares))
    return min(costs, default=None)


def require_the_optimum(seed):
    rng = random.Random(seed)
    dimensions = rng.randint(1, 3)
    points = [[rng.randint(0, 6) for _ in range(dimensions)] for _ in range(rng.randint(1, 6))]
    metric, k = refmsr.Metric.from_points(points), rng.choice([1, 2, 2, 3, 99])
    cap = rng.choice([None, Rational(rng.randint(0, 9), 3)])
    tariff = Tariff(rng.randint(1, 3), Rational(rng.choice([0, 1, 7]), 3), cap, rng.randint(0, 2))
    result = solve_free(metric, k, rng.choice(["optimal", "certified"]), Control(), tariff)
    assert not refmsr.verify(metric, result).reasons, seed
    if (least := least_cost(metric, k, tariff)) is None:
        assert not result.feasible, seed
    else:
        assert result.optimal, seed
        assert float(result.cost) == pytest.approx(least, rel=1e-6), seed
        assert result.lower_bound <= least + 1e-12, seed
    return result


def test_the_optimum_is_found_or_none_fits():
    assert {require_the_optimum(seed).feasible for seed in range(30)} >= {True, False}


@pytest.mark.parametrize(("cap", "feasible"), [(5, False), (5.5, None), (6, True)])
def test_a_cap_between_half_the_diameter_and_the_radius_has_no_certificate(cap, feasible):
    result = refmsr.solve(TRIANGLE, 1, method="optimal", centers="free", max_radius=cap)
    assert result.feasible is feasible
    assert bool(result.notes) == bool(refmsr.verify(TRIANGLE, result).undecided) == (cap == 5.5)


def test_a_run_with_no_time_claims_nothing():
    result = refmsr.solve(TRIANGLE, 2, centers="free", max_radius=5, time_limit=0)
    assert (result.feasible, result.clusters, result.stopped_early) == (None, (), True)
