"""Radii under every tariff, against exhaustive search."""

import random

from search_instances import LENGTHS, random_distances
from sympy import Rational

import refmsr
from refmsr import Metric
from refmsr.model.control import Control
from refmsr.model.tariff import Tariff
from refmsr.oracle.exhaustive import optimum
from refmsr.search import pool
from refmsr.search.optimal import solve_optimal
from refmsr.search.radii import cells, enclosing, relaxation

FAMILIES = [name for name in LENGTHS if name != "many scales"]  # whose cubes no result can hold


def problem(seed):
    """A matrix of any family, often with repeats, and terms of which any may bind."""
    rng = random.Random(seed)
    lengths = random_distances(seed, rng.randint(1, 8), LENGTHS[rng.choice(FAMILIES)]).distances
    if rng.random() < 0.5:
        points = [[rng.randint(0, 30), rng.randint(0, 30)] for _ in range(rng.randint(2, 9))]
        lengths = Metric.from_points(points, decimals=rng.choice([0, 9])).distances
    listed = [*range(len(lengths))]
    listed += rng.choices(listed, k=rng.choice([0, 0, 1, 10 - len(listed)]))
    metric = Metric(lengths[listed][:, listed], Rational(1, rng.choice([1, 3])))
    power, sizes = rng.choice([1, 2, 2, 3]), [int(d) * metric.unit for d in lengths.ravel()]
    opening = rng.choice([0, 0, 1, rng.choice(sizes) ** power / 4])
    cap = rng.choice([None, rng.choice(sizes), min(rng.choices(sizes, k=2))])
    tariff = Tariff(power, Rational(opening), cap, rng.choice([0, 0, 1, 2, 3]))
    return metric, rng.choice([1, 2, 3, 4, len(metric) + 1]), tariff


def hold_to_the_optimum(metric, k, tariff):
    best = optimum(metric, k, "radii", tariff)
    result = solve_optimal(metric, k, "radii", Control(), False, tariff)
    assert refmsr.verify(metric, result).reasons == ()
    assert not result.stopped_early
    assert result.feasible == (best is not None)
    if best is not None:
        assert result.cost == result.lower_bound == best
    return result


def test_the_optimum_or_that_none_fits_is_certified():
    results = [hold_to_the_optimum(*problem(seed)) for seed in range(70)]
    assert {result.feasible for result in results} == {True, False}
    assert any(result.outliers and result.cost for result in results)


def test_cells_change_no_optimum(monkeypatch):
    monkeypatch.setattr(cells, "FEW_POINTS", 1)
    monkeypatch.setattr(enclosing, "_ALL_AT_ONCE", 0)
    monkeypatch.setattr(relaxation, "_EXTRA_POINTS", 0)
    monkeypatch.setattr(relaxation, "_LEAST_BATCH", 1)
    for seed in range(100, 120):
        hold_to_the_optimum(*problem(seed))


def test_integers_alone_reach_the_optimum(monkeypatch):
    monkeypatch.setattr(pool.Pool, "optimum", lambda *_: None)
    monkeypatch.setattr(relaxation, "_EXTRA_POINTS", 0)
    for seed in range(140, 165):
        hold_to_the_optimum(*problem(seed))
