"""The ``components`` method, the default's use of it, and the paper's steps on a found answer."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from search_instances import LENGTHS, random_distances, rings

import refmsr
from refmsr import strategies
from refmsr.audit.instances import cliques
from refmsr.certificate.radii.bound import guess_bounds
from refmsr.certificate.radii.nodes import read_certificate
from refmsr.methods import solve_under
from refmsr.model.control import Control
from refmsr.model.triangle import closure, representatives
from refmsr.oracle.exhaustive import optimum
from refmsr.search import certified, components, steps
from refmsr.search.closure import ClosureRows
from refmsr.search.tree import Tree

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")

RATIO = {"radii": 3, "diameters": 4}
OBJECTIVES = st.sampled_from(list(RATIO))


def without_floats(patch):
    """The tree's clustering stays one cluster, and no guess has a bound to start from."""
    patch.setattr(Tree, "grow", lambda *_, **__: None)
    patch.setattr(components.GuessSearch, "_bound_every_guess", lambda _: None)


def keeps_its_promise(metric, k, objective, method):
    result = refmsr.solve(metric, k, objective, method, trace=True)
    found = refmsr.verify(metric, result)
    assert (found.reasons, found.lower_bound) == ((), result.lower_bound)
    assert result.lower_bound <= optimum(metric, k, objective) <= result.cost
    assert result.cost <= RATIO[objective] * result.lower_bound
    assert result.cost <= result.pipeline_cost
    assert (result.guaranteed_ratio, result.stopped_early) == (RATIO[objective], False)
    return result


@settings(max_examples=30)
@given(strategies.problems(), OBJECTIVES)
def test_the_method_returns_its_own_answer_within_the_ratio(problem, objective):
    result = keeps_its_promise(*problem, objective, "components")
    assert result.pipeline_cost <= RATIO[objective] * result.lower_bound
    assert result.trace["variant"] == "components"


@settings(max_examples=25)
@given(strategies.problems(strategies.metrics(4, 8)), OBJECTIVES)
def test_the_default_keeps_its_promise_with_no_help_from_the_tree(problem, objective):
    with pytest.MonkeyPatch.context() as patch:
        without_floats(patch)
        assert keeps_its_promise(*problem, objective, "certified").trace["variant"] == "certified"


@pytest.mark.parametrize("objective", RATIO)
def test_rejected_guesses_are_ruled_out_at_any_scale(objective, monkeypatch):
    without_floats(monkeypatch)
    positions = [0, 1, 3, 10**40, 10**40 + 7, 10**80, 10**80 + 10**20]
    metric = refmsr.Metric.from_matrix([[abs(x - y) for y in positions] for x in positions])
    for k in range(1, 6):
        keeps_its_promise(metric, k, objective, "components")


@pytest.mark.parametrize("objective", RATIO)
def test_points_that_only_the_closure_joins_stay_apart_when_k_allows(objective):
    assert refmsr.solve([[0, 0, 5], [0, 0, 0], [5, 0, 0]], 3, objective, "components").cost == 0


def test_the_answer_is_not_improved_on():
    """The LP prefers a fraction of the second clique's ball to the whole pair."""
    distances = cliques([12, 6, 2], apart=100) * 4
    distances[18, 19] = distances[19, 18] = 1
    assert refmsr.solve(distances, 8, method="components").cost == 8
    assert refmsr.solve(distances, 8).cost == 5


def test_the_promise_is_checked(monkeypatch):
    honest, metric = components.run_components, rings((3, 3), 6)

    def dearer(*arguments):
        run = honest(*arguments)
        return replace(run, parts=run.parts * 4)

    monkeypatch.setattr(components, "run_components", dearer)
    with pytest.raises(refmsr.Violation, match="ratio3_radii") as caught:
        refmsr.solve(metric, 3, method="components")
    assert caught.value.instance["distances"] == metric.distances.tolist()


def test_the_certificate_keeps_only_the_vectors_that_it_needs(monkeypatch):
    without_floats(monkeypatch)
    most = 0
    for seed in range(2):
        metric = refmsr.Metric(closure(random_distances(seed, 9, LENGTHS["wild"]).distances))
        result = refmsr.solve(metric, 4, method="components")
        (leaf,) = read_certificate(metric, result.certificate)
        most, table = max(most, len(leaf.weights)), metric.distances[:, leaf.demands]
        for at in range(len(leaf.weights)):
            fewer = leaf._replace(weights=leaf.weights[:at] + leaf.weights[at + 1 :])
            assert guess_bounds(table, 4, fewer)[1].min() < result.lower_bound
    assert most > 1


@pytest.mark.parametrize("objective", RATIO)
@pytest.mark.parametrize("family", LENGTHS)
def test_no_metric_gets_a_true_bound_and_no_promise(family, objective):
    metric = random_distances(1, 10, LENGTHS[family])
    result = refmsr.solve(metric, 3, objective, "components")
    assert refmsr.verify(metric, result)
    assert result.lower_bound <= optimum(metric, 3, objective)
    assert (result.guaranteed_ratio, result.pipeline_on_closure) == (None, True)


@pytest.mark.parametrize("is_metric", [True, False])
@pytest.mark.parametrize("method", ["certified", "components"])
def test_a_stop_while_rows_are_read_leaves_a_true_result(method, is_metric):
    metric = rings((3, 3), 6) if is_metric else random_distances(0, 14, LENGTHS["wild"])
    metric, control, stops = replace(metric, known_metric=is_metric), Control(), 0
    while True:
        control.expired = partial(next, iter([False] * stops), True)
        result = solve_under(control, metric, 3, "radii", method)
        assert refmsr.verify(metric, result)
        if not result.stopped_early:
            break
        stops += 1 + stops // 3
    assert stops > 5


@pytest.mark.parametrize("family", LENGTHS)
def test_rows_closed_on_demand_are_those_of_the_closure(family):
    given = random_distances(0, 60, LENGTHS[family]).distances
    closed, rows = closure(given), ClosureRows(given, lambda: None)
    assert rows.first_copies() == list(representatives(closed))
    assert rows.block([7, 3], [3, 9, 50]).tolist() == closed[np.ix_([7, 3], [3, 9, 50])].tolist()
    assert rows.block([1, 2, 4], [3, 7]).tolist() == closed[np.ix_([1, 2, 4], [3, 7])].tolist()
    for points in ([5], range(10, 22), range(60)):
        length, i, j = rows.widest(points)
        assert length == closed[i, j] == closed[np.ix_(points, points)].max()
    assert rows.matrix().tolist() == closed.tolist()


def test_the_work_is_fixed_and_its_end_is_no_early_stop(monkeypatch):
    metric = rings((5, 5, 3), 8)
    monkeypatch.setattr(certified, "default_budget", lambda *_: (1, 0))
    result = refmsr.solve(metric, 15)
    assert (result.optimal, result.stopped_early, result.guaranteed_ratio) == (False, False, 3)
    assert refmsr.verify(metric, result)


def test_the_readmes_example_is_optimal():
    result = refmsr.solve(refmsr.load(Path(__file__).parents[2] / "examples/cities.csv"), 8)
    assert result.optimal_by == "certificate"


@pytest.fixture
def no_matrix(monkeypatch):
    """Thirty points count as too many for a matrix."""
    monkeypatch.setattr(steps, "MATRIX_POINTS", 20)
    monkeypatch.setattr(steps, "_MOST_DISTANCES", 200)


def on_a_line(*positions):
    return refmsr.Metric.from_points([[x] for x in positions])


@pytest.mark.parametrize("objective", RATIO)
def test_without_a_matrix_the_steps_run_on_a_small_residual(objective, no_matrix):
    result = refmsr.solve(on_a_line(*range(25), 100, 101, 103, 200, 202), 4, objective, trace=True)
    assert (result.steps_skipped, result.trace["points"]) == (None, [25, 26, 27, 28, 29])
    assert result.trace["groups"]


def test_a_large_residual_is_skipped_and_the_promise_kept(no_matrix):
    result = refmsr.solve(on_a_line(*range(16), *range(100, 114)), 2, trace=True)
    assert (result.pipeline_cost, result.trace, result.guaranteed_ratio) == (None, None, 3)
    assert "14 points" in result.steps_skipped


def test_components_refuses_many_points_but_not_many_repeats(no_matrix):
    with pytest.raises(refmsr.InputError, match="--method certified"):
        refmsr.solve(on_a_line(*range(30)), 2, method="components")
    assert refmsr.solve(on_a_line(*[0, 1, 9] * 10), 2, method="components").cost == 1
