"""The search for diameters under any tariff, against exhaustive optima."""

import random

import pytest
from search_instances import LENGTHS, random_distances
from sympy import Rational

import refmsr
from refmsr.model.control import Control
from refmsr.model.tariff import Tariff
from refmsr.oracle.exhaustive import optimum
from refmsr.search import pool
from refmsr.search.diameters import best, bounder, improving, sample
from refmsr.search.optimal import solve_optimal

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning", "error::RuntimeWarning")


def any_case(seed):
    """Points of a line or a plane, with repeats, or distances that are no metric."""
    rng = random.Random(seed)
    n, family = rng.randint(1, 9), rng.choice([1, 2, 2, *LENGTHS])
    if family in LENGTHS:
        metric = random_distances(seed, n, LENGTHS[family])
    else:
        points = [[rng.randint(0, 12) / 2 for _ in range(family)] for _ in range(n)]
        metric = refmsr.Metric.from_points(points, decimals=2)
    lengths = [metric.distance(rng.randrange(n), rng.randrange(n)) for _ in range(2)]
    power = rng.choice([1, 1, 2, 2 if family == "many scales" else 3])
    opening = rng.choice([0, 0, lengths[0] ** power / 3, 1])
    tariff = Tariff(
        power, Rational(opening), rng.choice([None, lengths[1]]), rng.randint(0, 5) // 2
    )
    return metric, rng.choice([1, 2, 3, 3, 4, 99]), tariff


def require_the_optimum(seed):
    metric, k, tariff = any_case(seed)
    result = solve_optimal(metric, k, "diameters", Control(), False, tariff)
    least = optimum(metric, k, "diameters", tariff)
    assert refmsr.verify(metric, result), seed
    assert result.feasible is (least is not None), seed
    assert least is None or result.lower_bound == result.cost == least, seed
    return result


def test_the_optimum_or_that_none_fits_is_certified():
    results = [require_the_optimum(seed) for seed in range(70)]
    assert {result.feasible for result in results} == {True, False}


@pytest.mark.parametrize("lacking", ["floats", "local search", "a whole sample", "patience"])
def test_it_can_do_without(monkeypatch, lacking):
    if lacking == "floats":
        monkeypatch.setattr(pool.Pool, "optimum", lambda *_: None)
    if lacking in ("floats", "local search"):
        monkeypatch.setattr(improving, "best_narrowing", lambda *_: None)
    if lacking == "a whole sample":
        monkeypatch.setattr(sample, "_WHOLE", 2)
        monkeypatch.setattr(sample, "_TYPICAL", 1)
        monkeypatch.setattr(best, "_MOST_SPOILERS", 1)
        monkeypatch.setattr(best, "_WORK_ON_SPREADING", -(10**9))
    if lacking == "patience":
        monkeypatch.setattr(bounder, "_CHAIN_TRIES", [bounder._ChainTry(0, 10**6)])
        monkeypatch.setattr(bounder, "_FIRST_SHAKE", 0)
    for seed in range(100, 130):
        require_the_optimum(seed)


def test_a_run_with_no_time_has_no_clustering_past_the_cap():
    line = refmsr.Metric.from_points([0, 1, 5])
    result = refmsr.solve(line, 2, "diameters", max_diameter=1, time_limit=0)
    assert (result.feasible, result.clusters, result.stopped_early) == (None, (), True)
