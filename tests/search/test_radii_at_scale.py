"""The search through cells and working sets finds what the search over all points finds."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import refmsr
from refmsr import Metric, strategies
from refmsr.model.control import Control
from refmsr.oracle.exhaustive import optimum
from refmsr.search.optimal import solve_optimal
from refmsr.search.radii import bounder, cells, enclosing
from refmsr.search.radii.enclosing import least_ball
from refmsr.search.searching import search_for


def blobs(points, count, spread, seed=0):
    random = np.random.default_rng(seed)
    middles = random.uniform(-60, 60, (count, 2))[random.integers(0, count, points)]
    return middles + random.normal(0, spread, (points, 2))


def tree(points):
    random = np.random.default_rng(0)
    return [
        (i, int(random.integers(i // 2, i)), int(random.integers(99))) for i in range(1, points)
    ]


INPUTS = {
    "blobs": lambda: Metric.from_points(blobs(300, 3, 2)),
    "one cloud": lambda: Metric.from_points(blobs(300, 1, 9).round(), "manhattan"),
    "sphere": lambda: Metric.from_points(blobs(200, 3, 1), "great-circle"),
    "graph": lambda: Metric.from_edges(tree(200)),
    "too fine for floats": lambda: Metric.from_points(blobs(60, 3, 2), decimals=20),
}


def certified_optimum(metric, k):
    result = solve_optimal(metric, k, "radii", Control(), False)
    assert refmsr.verify(metric, result).optimal
    return result


@pytest.mark.parametrize("name", INPUTS)
def test_cells_change_no_optimum(name, monkeypatch):
    metric = INPUTS[name]()
    expected = certified_optimum(metric, 4).cost
    monkeypatch.setattr(cells, "FEW_POINTS", 10)
    assert certified_optimum(metric, 4).cost == expected


@settings(max_examples=40)
@given(strategies.problems(st.one_of(strategies.near_uniform(5, 10), strategies.metrics(4, 9))))
def test_cells_reach_the_exhaustive_optimum(problem):
    metric, k = problem
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cells, "FEW_POINTS", 1)
        assert certified_optimum(metric, k).cost == optimum(metric, k, "radii")


@pytest.mark.parametrize("name", ["blobs", "graph"])
@pytest.mark.parametrize("outliers", [0, 3])
@pytest.mark.parametrize(("few", "at_once"), [(10, 0), (700, 0), (700, 10**6)])
def test_the_least_ball_is_the_least_at_any_centre(name, outliers, few, at_once, monkeypatch):
    monkeypatch.setattr(cells, "FEW_POINTS", few)
    monkeypatch.setattr(enclosing, "_ALL_AT_ONCE", at_once)
    metric = INPUTS[name]()
    grouped = cells.Cells(metric, lambda: None)
    points = np.r_[grouped.points[::2], grouped.points[::6]]
    reach = np.sort(metric.distances[:, points])[:, -1 - outliers]
    center, radius = least_ball(grouped, points, outliers, 5, lambda: None)
    assert radius == reach[center] == reach.min()


def test_dense_rims_are_closed_by_a_ladder_for_each_ball(monkeypatch):
    turn = np.linspace(0, 2 * np.pi, 150, endpoint=False)
    disc = np.r_[np.c_[np.cos(turn), np.sin(turn)], [[0, 0]]]
    metric = Metric.from_points(np.concatenate([disc + 9 * at for at in range(3)]), decimals=3)
    monkeypatch.setattr(cells, "FEW_POINTS", 10)
    monkeypatch.setattr(bounder, "_MANY_DEMANDS", 60)
    result = certified_optimum(metric, 4)
    assert abs(result.cost - 3) < 0.004
    assert {node.get("point") for node in result.certificate["nodes"]} >= {150, 301, 452}


def test_a_split_on_a_centre_is_made_for_its_copy_too():
    near = {0: (1, 2), 1: (8, 12), 2: (8, 11, 13, 14), 3: (4, 9, 11, 13, 14), 4: (11, 13), 5: (8,)}
    near |= {6: (14,), 7: (10, 11), 8: (14,), 9: (11, 12, 13), 10: (13,), 12: (14,)}
    lengths = 9 - 9 * np.eye(15, dtype=np.int64)
    for point, others in near.items():
        lengths[point, others] = lengths[others, point] = 1
    twice = [*range(15), *range(15)]
    result = certified_optimum(Metric(lengths[np.ix_(twice, twice)]), 5)
    assert result.cost == optimum(Metric(lengths), 5, "radii")
    assert any(node.get("center", 0) >= 15 for node in result.certificate["nodes"])


def test_past_the_matrix_the_default_has_a_certificate():
    metric = Metric.from_points(blobs(6500, 2, 1))
    result = refmsr.solve(metric, 3)
    assert refmsr.verify(metric, result).lower_bound == result.lower_bound > 0.99 * result.cost


def test_spent_work_ends_a_long_root_with_a_true_bound():
    metric = Metric.from_points(blobs(2000, 6, 1))
    search = search_for(metric, 9, "radii", Control())
    search.grow(0)
    assert 0 < search.certificate()[1] < search.bounder.cost
