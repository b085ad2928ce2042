"""Rough relaxations, dives and chains: what each achieves, and that none changes an optimum."""

import numpy as np
import pytest
from scipy.optimize import linprog
from sympy import Rational
from test_radii_tariff import hold_to_the_optimum, problem

import refmsr
from refmsr import Metric
from refmsr.certificate.radii.bound import Branch
from refmsr.model.control import Control
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.search import certified, gradient
from refmsr.search.optimal import solve_optimal
from refmsr.search.pool import Costs
from refmsr.search.radii import bounder, cells, detours, diving, nearest, rough_root, scopes
from refmsr.search.radii.branch import checked
from refmsr.search.radii.chain import Chain
from refmsr.search.radii.cover import BestCover
from refmsr.search.tree import Tree

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")

TARIFFS = [
    Tariff(2),
    Tariff(3, outliers=4),
    Tariff(2, Rational(500)),
    Tariff(1, cap=Rational(32)),
]


def square(points, decimals=0):
    places = np.random.default_rng(0).uniform(0, 100, (points, 2))
    return Metric.from_points(places, decimals=decimals)


def parts_of(metric, k, tariff):
    grouped = cells.Cells(metric, lambda: None)
    root = Branch(grouped.rows, k, tariff=tariff.in_units(metric.unit))
    best = BestCover(grouped, root)
    return grouped, root, best, Costs(best.cost, root.tariff)


def lp_value(metric, k, tariff):
    """The covering LP with every ball written out."""
    whole, n = tariff.in_units(metric.unit), len(metric)
    balls = [
        (row, r) for row in metric.distances for r in set(row) if tariff.allows(r * metric.unit)
    ]
    holds = np.hstack([np.array([row <= r for row, r in balls]).T, np.eye(n)])
    budgets = np.repeat(np.eye(2), [len(balls), n], axis=1)
    costs = [whole.price(r) for _, r in balls] + [0] * n
    return linprog(costs, np.vstack([-holds, budgets]), [-1] * n + [k, tariff.outliers]).fun


@pytest.mark.slow
@pytest.mark.parametrize("tariff", TARIFFS)
def test_rough_weights_prove_nearly_the_lp_and_dives_come_near_the_optimum(tariff):
    metric, k = square(50), 7
    grouped, root, best, costs = parts_of(metric, k, tariff)
    chooser = scopes.Scopes(grouped)
    rough = rough_root.RoughRoot(grouped, root, costs, chooser)
    weights, estimate = rough.weights()
    bound, value = checked(grouped, root, weights, best.cost)[1], lp_value(metric, k, tariff)
    assert 0.97 * value < estimate <= bound + 1 <= value + 2
    diver = diving.Diver(grouped, k, best, chooser)
    diver.dive(rough.rough)
    for _ in range(3):
        diver.redo_neighbours(costs)
    assert best.cost <= 1.03 * solve_optimal(metric, k, "radii", Control(), False, tariff).cost


def test_a_scope_of_few_points_grows_to_a_better_bound(monkeypatch):
    monkeypatch.setattr(rough_root, "FIRST_SCOPE", 20)
    monkeypatch.setattr(rough_root, "_POINTS_A_BALL", 1)
    monkeypatch.setattr(scopes, "_LOOKED_AT", 100)
    grouped, root, best, costs = parts_of(square(300), 5, Tariff(2))
    rough, bounds = rough_root.RoughRoot(grouped, root, costs, scopes.Scopes(grouped)), []
    for _ in range(4):
        bounds.append(checked(grouped, root, rough.weights()[0], best.cost)[1])
        rough.refine()
    assert bounds[-1] > 1.1 * bounds[0] > 0


def test_neighbours_that_share_a_search_find_their_nearest_points(monkeypatch):
    monkeypatch.setattr(cells, "FEW_POINTS", 10)
    monkeypatch.setattr(nearest, "_NEIGHBOURS", 4)
    metric = square(200)
    grouped, _, _, costs = parts_of(metric, 5, Tariff(2))
    points = grouped.points[::2]
    found = nearest.Nearest(grouped, costs, grouped.points, points, 6)
    lengths = metric.distances[grouped.points][:, points]
    assert (np.take_along_axis(lengths, found.order, 1) == np.sort(lengths)[:, :6]).all()


@pytest.mark.parametrize("few", [1, pytest.param(700, marks=pytest.mark.slow)])
def test_detours_at_every_chance_change_no_optimum(monkeypatch, few):
    for module, name, value in (
        (cells, "FEW_POINTS", few),
        (detours, "_SHARE", 10),
        (detours, "_TRIAL", 1),
        (detours, "_PATIENCE", 1),
        (detours, "_LEAST_TURN", 1),
        (rough_root, "FIRST_SCOPE", 4),
        (rough_root, "_POINTS_A_BALL", 1),
        (rough_root, "_ROUNDS", 2),
        (diving, "_SCOPE", 3),
        (gradient, "STEPS", 5),
    ):
        monkeypatch.setattr(module, name, value)
    dives, dive = [], diving.Diver.dive
    monkeypatch.setattr(diving.Diver, "dive", lambda *arguments: dives.append(dive(*arguments)))
    for seed in range(200 + few, 225 + few):
        hold_to_the_optimum(*problem(seed))
    assert dives


@pytest.mark.parametrize(
    "tariff", [PLAIN, Tariff(opening_cost=Rational(700, 3)), Tariff(outliers=3)]
)
def test_a_line_is_cut_and_bounded_closely(tariff):
    metric = Metric.from_points(np.random.default_rng(0).integers(0, 10**5, 1000).tolist())
    grouped, root, best, costs = parts_of(metric, 10, tariff)
    chain = Chain(grouped, root)
    best.offer_parts(chain.parts(costs))
    bound = checked(grouped, root, chain.weights(), best.cost)[1]
    assert chain.bound - 1 <= bound <= best.cost < (1.02 if tariff.outliers else 1.01) * bound


@pytest.mark.slow
def test_an_even_line_is_certified():
    metric = Metric.from_points(list(range(1000)))
    result = refmsr.solve(metric, 10)
    assert result.cost == 495
    assert refmsr.verify(metric, result).optimal


def test_long_prices_need_no_exact_pivot(monkeypatch):
    monkeypatch.delattr(bounder, "solve_exactly")
    metric = square(60, decimals=9)
    for tariff in (Tariff(3), Tariff(2, outliers=3)):
        result = solve_optimal(metric, 6, "radii", Control(), False, tariff)
        assert refmsr.verify(metric, result).optimal


@pytest.mark.slow
def test_centres_that_floats_cannot_tell_apart_join_at_once(monkeypatch):
    monkeypatch.setattr(cells, "FEW_POINTS", 10)
    random, solved, solve = np.random.default_rng(0), [], bounder.solve_exactly
    monkeypatch.setattr(bounder, "solve_exactly", lambda *given: solved.append(1) or solve(*given))
    metric = Metric.from_points(
        np.r_[random.normal(0, 1e-18, (300, 2)), 50 + random.random((30, 2))]
    )
    assert solve_optimal(metric, 2, "radii", Control(), False).optimal
    assert 0 < len(solved) < 6


def test_a_cap_is_met_before_any_relaxation_is_solved():
    _, _, best, _ = parts_of(square(900), 16, Tariff(cap=Rational(21)))
    assert not best.fits
    best.seed()
    assert max(ball.radius for ball in best.balls) <= 21


def test_the_steps_end_with_their_work_unless_they_are_traced(monkeypatch):
    monkeypatch.setattr(certified, "FOR_THE_STEPS", 0)
    metric = Metric.from_points([100 * (j // 3) + j % 3 for j in range(12)])
    result = refmsr.solve(metric, 4)
    assert (result.pipeline_cost, result.optimal, result.stopped_early) == (None, True, False)
    assert "--trace" in result.steps_skipped
    assert refmsr.solve(metric, 4, trace=True).pipeline_cost >= result.cost


def test_a_fallback_that_runs_out_of_work_promises_nothing(monkeypatch):
    monkeypatch.setattr(Tree, "grow", lambda *_: None)
    monkeypatch.setattr(certified, "FOR_THE_FALLBACK", 0)
    metric = square(20)
    result = refmsr.solve(metric, 4)
    assert result.cost > 3 * result.lower_bound
    assert (result.guaranteed_ratio, result.stopped_early) == (None, False)
    assert "--method components" in result.notes[0]
    assert refmsr.verify(metric, result)
