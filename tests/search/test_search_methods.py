"""``certified`` and ``optimal`` against exhaustive search, and when they are stopped."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from search_instances import LENGTHS, random_distances, rings
from sympy import Rational

import refmsr
from refmsr import strategies
from refmsr.methods import solve_under
from refmsr.model.control import Control
from refmsr.oracle.exhaustive import optimum
from refmsr.search import pool
from refmsr.search.radii.cover import BestCover

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")

RATIO = {"radii": 3, "diameters": 4}
PAPER_RATIO = {"radii": Rational(144, 43), "diameters": Rational(72, 11)}


def verified(metric, result):
    found = refmsr.verify(metric, result)
    assert found.reasons == ()
    assert found.lower_bound == result.lower_bound
    assert found.optimal == (result.optimal_by == "certificate")
    return result


def hold_to_the_optimum(metric, k, objective):
    best = optimum(metric, k, objective)
    exact = verified(metric, refmsr.solve(metric, k, objective, "optimal"))
    assert (exact.cost, exact.optimal, exact.stopped_early) == (best, True, False)
    assert exact.lower_bound == best
    close = verified(metric, refmsr.solve(metric, k, objective))
    assert close.lower_bound == best == close.cost
    assert not close.stopped_early
    if close.guaranteed_ratio is not None:
        assert close.guaranteed_ratio == RATIO[objective]
        assert close.cost <= close.pipeline_cost <= PAPER_RATIO[objective] * best
    return close


@given(strategies.problems(), st.sampled_from(list(RATIO)))
def test_on_every_metric(problem, objective):
    assert hold_to_the_optimum(*problem, objective).guaranteed_ratio is not None


@pytest.mark.parametrize("family", LENGTHS)
def test_without_the_triangle_inequality(family):
    results = [
        hold_to_the_optimum(random_distances(k, 11, LENGTHS[family]), k, objective)
        for k in range(1, 6)
        for objective in RATIO
    ]
    assert all(result.guaranteed_ratio is None for result in results)


@settings(max_examples=40)
@given(strategies.problems(strategies.metrics(4, 8)), st.sampled_from(list(RATIO)))
def test_floats_and_heuristics_only_save_time(problem, objective):
    """With no answer from HiGHS and no first clustering, integers alone do everything."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pool.Pool, "optimum", lambda *_: None)
        patch.setattr(BestCover, "seed", lambda _: None)
        patch.setattr(BestCover, "_improve", lambda *_: None)
        assert hold_to_the_optimum(*problem, objective).guaranteed_ratio is not None


def test_wrong_floats_change_no_answer(monkeypatch):
    honest, rng = pool.Pool.optimum, np.random.default_rng(0)

    def noisy(self, control):
        found = honest(self, control)
        return found._replace(weights=found.weights * rng.uniform(0.5, 2, len(found.weights)))

    monkeypatch.setattr(pool.Pool, "optimum", noisy)
    for k in range(2, 6):
        hold_to_the_optimum(random_distances(k, 12, LENGTHS["wild"]), k, "radii")


def test_a_long_search_outlives_its_pool(monkeypatch):
    metric = rings((5, 5, 3), 8)
    expected = refmsr.solve(metric, 15, method="optimal")
    assert len(expected.certificate["nodes"]) > 8
    monkeypatch.setattr(pool, "_IDLE_BRANCHES", 2)
    monkeypatch.setattr(pool, "_PIVOTS_BETWEEN_POLLS", 20)
    found = verified(metric, refmsr.solve(metric, 15, method="optimal"))
    assert found.cost == found.lower_bound == expected.cost


def test_scaling_past_floats_scales_the_optimum():
    metric = rings((4, 4, 2), 6)
    wide = refmsr.Metric(metric.distances.astype(object) * 3**60)
    found = verified(wide, refmsr.solve(wide, 9, method="optimal"))
    assert found.lower_bound == found.cost == refmsr.solve(metric, 9, method="optimal").cost * 3**60


@pytest.mark.parametrize("method", ["certified", "optimal"])
def test_a_hundred_clusters(method):
    pairs = refmsr.Metric.from_points([[1000 * (j // 2) + j % 2] for j in range(160)])
    result = verified(pairs, refmsr.solve(pairs, 100, method=method))
    assert result.cost == result.lower_bound == 60


@pytest.mark.parametrize("objective", RATIO)
@pytest.mark.parametrize("method", ["certified", "optimal"])
def test_the_same_input_gives_the_same_output(method, objective):
    metric = rings((4, 4), 5)
    first, second = (refmsr.solve(metric, 6, objective, method, trace=True) for _ in range(2))
    assert first == second
    assert first.trace["variant"] == "certified"
    assert replace(first, trace=None, pipeline_cost=None) == replace(
        refmsr.solve(metric, 6, objective, method), pipeline_cost=None
    )


class StopsAfter(Control):
    """Is interrupted at a given poll, wherever in the work that is."""

    def __init__(self, polls):
        self.heard, self.polls = [], polls
        super().__init__(listener=self.heard.append)

    def expired(self):
        self.polls -= 1
        return self.polls < 0


@pytest.mark.parametrize("objective", RATIO)
@pytest.mark.parametrize("method", ["certified", "optimal", "components"])
def test_a_stop_at_any_moment_leaves_a_true_result(method, objective):
    metric, k = rings((4, 4), 5), 6
    best, whole = refmsr.solve(metric, k, objective, "optimal").cost, StopsAfter(10**9)
    solve_under(whole, metric, k, objective, method)
    assert any(step.cost for step in whole.heard)
    assert all((step.lower_bound or 0) <= best <= (step.cost or best) for step in whole.heard)
    polls, bounds = 10**9 - whole.polls, set()
    for stop in range(0, polls, 1 + polls // 20):
        result = verified(metric, solve_under(StopsAfter(stop), metric, k, objective, method))
        assert result.lower_bound <= best <= result.cost
        assert result.cost == best or not result.optimal
        assert result.stopped_early or result.guaranteed_ratio is not None
        bounds.add(result.lower_bound)
    assert len(bounds) > 1


def test_no_time_at_all_gives_one_cluster_and_no_claim():
    metric = rings((4, 4), 5)
    result = verified(metric, refmsr.solve(metric, 6, time_limit=0))
    assert (len(result.clusters), result.lower_bound, result.stopped_early) == (1, 0, True)
    assert result.guaranteed_ratio is None


def test_splits_do_not_creep_through_the_gaps_between_distances():
    metric = random_distances(8, 25, LENGTHS["hidden differences"])
    result = verified(metric, solve_under(StopsAfter(20_000), metric, 4, "radii", "optimal"))
    assert result.optimal
    radii = {node["radius"] for node in result.certificate["nodes"] if "radius" in node}
    assert radii
    assert radii <= set(metric.distances.ravel())


def far_groups(sizes, seed):
    group = np.repeat(np.arange(len(sizes)), sizes)
    within = random_distances(seed, len(group), LENGTHS["wild"]).distances
    return refmsr.Metric(within + 10**6 * (group[:, None] != group))


def test_far_groups_share_the_clusters_in_the_best_way():
    for k in range(2, 11):
        metric = far_groups((4, 1, 3, 4), k)
        result = verified(metric, refmsr.solve(metric, k, "diameters", "optimal"))
        assert result.cost == optimum(metric, k, "diameters")


def test_far_groups_add_to_the_work_and_do_not_multiply_it():
    metric = far_groups([5] * 15, 0)
    result = solve_under(StopsAfter(20_000), metric, 40, "diameters", "optimal")
    assert verified(metric, result).optimal
