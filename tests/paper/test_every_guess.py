"""Both algorithms against the exhaustive optima, with every guess through every checker."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

from refmsr import solve, strategies
from refmsr.model.ball import Ball
from refmsr.model.clustering import total_cost
from refmsr.oracle.exhaustive import optimal_clusters, optimum
from refmsr.paper.algorithm1 import every_guess, guaranteed_ratio, number_of_guesses
from refmsr.paper.instance import instance_of
from refmsr.paper.running.attempt import clusters_of
from refmsr.paper.running.pipeline import run_guess

RATIOS = {"radii": Rational(144, 43), "diameters": Rational(72, 11)}
OBJECTIVES = pytest.mark.parametrize("objective", RATIOS)
SHARE = settings().max_examples // 8


def assert_valid(metric, k, clusters):
    assert len(clusters) <= k
    assert sorted(j for cluster in clusters for j in cluster.points) == list(range(len(metric)))
    for cluster in clusters:
        ends = cluster.points if cluster.center is None else [cluster.center]
        assert cluster.cost == max(metric.distance(i, j) for i in ends for j in cluster.points)


@OBJECTIVES
@pytest.mark.parametrize(
    ("variant", "g", "n"), [("paper", 2, 6), ("paper", 1, 8), ("certified", 1, 8)]
)
@settings(max_examples=SHARE)
@given(data=st.data())
def test_every_guess(objective, variant, g, n, data):
    metric = data.draw(strategies.metrics(n - 2, n))
    k = data.draw(st.integers(g + 1, n - 2))
    instance = instance_of(metric.distances, k, objective)
    runs = [run_guess(instance, guess, variant) for guess in every_guess(instance, g)]
    assert len(runs) == number_of_guesses(instance, g)
    kept = [run for run in runs if not run.rejected]
    best = optimum(metric, k, objective)
    for run in kept:
        clusters = clusters_of(run, metric)
        assert_valid(metric, k, clusters)
        assert best <= total_cost(clusters) <= run.cost
    assert min(run.bound for run in kept) <= best
    cheapest = min(run.cost for run in kept)
    if variant == "paper":
        assert cheapest <= guaranteed_ratio(instance, g) * best
        assert solve(metric, k, objective, "paper", guesses=g).pipeline_cost == cheapest
    else:
        assert cheapest <= RATIOS[objective] * best


@OBJECTIVES
@pytest.mark.parametrize("variant", ["paper", "certified"])
@settings(max_examples=3 * SHARE)
@given(metric=strategies.metrics(6, 11), k=st.integers(2, 6))
def test_lemma5_a_correct_guess_is_kept_and_bounds_the_optimum(objective, variant, metric, k):
    instance = instance_of(metric.distances, k, objective)
    best = optimum(metric, k, objective)
    fewest = next(t for t in range(1, k + 1) if optimum(metric, t, objective) == best)
    largest = max(optimal_clusters(metric, fewest, objective), key=lambda cluster: cluster.cost)
    center = largest.points[0] if largest.center is None else largest.center
    run = run_guess(instance, [Ball(center, int(largest.cost))], variant)
    assert not run.rejected
    assert run.bound <= best


@OBJECTIVES
@settings(max_examples=3 * SHARE)
@given(problem=strategies.problems(strategies.metrics(1, 8)))
def test_the_paper_method_keeps_its_promise(objective, problem):
    metric, k = problem
    result, best = solve(metric, k, objective, "paper"), optimum(metric, k, objective)
    assert_valid(metric, k, result.clusters)
    assert result.cost == total_cost(result.clusters) <= result.pipeline_cost
    assert best <= result.cost <= result.guaranteed_ratio * best
    assert result.guaranteed_ratio <= RATIOS[objective]
    assert result.cost == best or not result.optimal


@pytest.mark.parametrize(
    ("objective", "k", "g", "ratio"),
    [
        ("radii", 4, 1, "19/4"),
        ("radii", 4, 2, "144/43"),
        ("radii", 4, 3, "144/43"),
        ("radii", 2, 2, "1"),
        ("diameters", 4, 1, "8"),
        ("diameters", 4, 2, "72/11"),
        ("diameters", 2, 2, "2"),
        ("diameters", 1, 2, "1"),
        ("diameters", 5, 2, "1"),
    ],
)
def test_the_ratio_that_g_guarantees(objective, k, g, ratio):
    rows = [[abs(x - y) for y in (0, 1, 3, 7, 12)] for x in (0, 1, 3, 7, 12)]
    assert solve(rows, k, objective, "paper", guesses=g).guaranteed_ratio == Rational(ratio)
