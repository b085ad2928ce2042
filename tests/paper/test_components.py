"""The components algorithm: every branch, every checker, and every guess against the optimum."""

from dataclasses import replace
from itertools import product
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

from refmsr import Metric, Violation, strategies
from refmsr.audit.envelope import plain_simplex
from refmsr.audit.instances import all_of, line
from refmsr.components import (
    center_lemma,
    cluster_diameter,
    cluster_radius,
    connected,
    joining,
    purses,
    ratios,
    tight,
)
from refmsr.components.center_lemma import Center
from refmsr.components.joining import Joining
from refmsr.components.running.branch_examples import EXAMPLES
from refmsr.components.running.branches import branches_of
from refmsr.components.running.pipeline import run_components
from refmsr.components.running.trace import components_trace
from refmsr.lp.exact import exact_lp
from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball
from refmsr.model.clustering import total_cost
from refmsr.model.matrix import integer_matrix
from refmsr.model.rows import MatrixRows
from refmsr.oracle.exhaustive import optimum
from refmsr.paper.guess import candidate_balls
from refmsr.paper.instance import instance_of
from refmsr.paper.running.attempt import clusters_of

RATIOS = {"radii": 3, "diameters": 4}
OBJECTIVES = pytest.mark.parametrize("objective", RATIOS)


def run_of(name, objective, solver=exact_lp):
    return run_components(EXAMPLES[name].instance(objective), *EXAMPLES[name].guess, solver)


@pytest.mark.parametrize("solver", [exact_lp, plain_simplex])
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_takes_its_branch(name, solver):
    assert name in branches_of(run_of(name, "diameters" if "chain" in name else "radii", solver))


@OBJECTIVES
def test_the_trace_shows_every_fact_and_no_branch_is_always_taken(objective):
    runs = [run_of(name, objective) for name in EXAMPLES]
    for run in runs:
        trace = components_trace(run, Metric(run.instance.distances))
        shown = [check["claim"] for step in trace["steps"] for check in step["checks"]]
        assert shown == [fact.claim for fact in run.facts()]
        assert trace.get("cost") == (None if run.rejected else str(run.cost))
    assert not set.intersection(*map(branches_of, runs))


@OBJECTIVES
@settings(max_examples=settings().max_examples // 8)
@given(metric=strategies.metrics(6, 8), k=st.integers(1, 6))
def test_every_guess(objective, metric, k):
    instance, best = instance_of(metric.distances, k, objective), optimum(metric, k, objective)
    runs = [run_components(instance, ball) for ball in candidate_balls(instance)]
    kept = [run for run in runs if not run.rejected]
    for run in kept:
        clusters = clusters_of(run, metric)
        assert len(clusters) <= k
        assert best <= total_cost(clusters) <= run.cost <= RATIOS[objective] * run.bound
    assert min(run.bound for run in kept) <= optimum(metric, k, "radii") <= best


def weighted(graph, weights):
    balls = {v: Ball(v, weight) for v, weight in zip(graph, weights, strict=True)}
    meeting = {balls[v]: [balls[u] for u in (v, *graph[v])] for v in graph}
    return meeting, {ball: ball.radius for ball in meeting}


def test_the_lemma_on_every_connected_graph_of_up_to_seven_vertices():
    """Its checker sees only a and I. Some graphs make the proof reroute, or leave h out of I."""
    chance, without_h, rerouted = Random(0), 0, 0
    atlas = [graph for graph in nx.graph_atlas_g()[1:] if nx.is_connected(graph)]
    rings = [nx.cycle_graph(n) for n in range(8, 14)] * 10
    assert len(atlas) == 996
    for graph, most in product([*atlas, *rings], (2, 9)):
        meeting, w = weighted(graph, [chance.randint(0, most) for _ in graph])
        a, disjoint = center = center_lemma.find_center(meeting, w)
        assert center_lemma.check_center(meeting, w, center)
        h = max(w, key=w.get)
        without_h += h not in disjoint
        rerouted += a not in meeting[h]
    assert without_h
    assert rerouted


def test_the_lemmas_three_is_reached():
    """Two equal balls that meet: one is independent, and the other's far side is 3 away."""
    meeting, w = weighted(nx.path_graph(2), [1, 1])
    fact = center_lemma.check_center(meeting, w, center_lemma.find_center(meeting, w))[-1]
    assert fact.left == fact.right == 3


# The points 0, 1, ..., 6 on a line. LEFT holds 0 to 2, MIDDLE 2 to 4, and RIGHT 4 to 6.
X = all_of(line(*range(7)), 1, 1)
LEFT, MIDDLE, RIGHT = CHAIN = (Ball(1, 1), Ball(3, 1), Ball(5, 1))
ONE = Rational(1)
LP = LpSolution(ONE, {}, {0: 2 * ONE, 3: ONE}, 3 * ONE)
GRAPH, W = connected.graph_of(X, CHAIN), dict.fromkeys(CHAIN, 1)
APART = ((LEFT,), (RIGHT,))
SUPPORT = (LEFT, Ball(3, 0), RIGHT)
BEFORE = tuple((ball,) for ball in SUPPORT)


def partition(*components):
    return connected.check_components(X, CHAIN, components)


def joined(support=SUPPORT, bridge=MIDDLE, before=BEFORE, after=(CHAIN,)):
    return joining.check_joining(X, Joining(support, bridge), before, after)


def lemma(a, *disjoint, graph=GRAPH):
    return center_lemma.check_center(graph, W, Center(a, disjoint))


def radius(a=MIDDLE, disjoint=(LEFT,), merged=Ball(3, 3), e=1):  # noqa: B008
    return cluster_radius.check_radius(X, CHAIN, MIDDLE, Center(a, disjoint), merged, e)


def diameter(chain=CHAIN, e=1):
    return cluster_diameter.check_diameter(X, CHAIN, MIDDLE, chain, e)


def no_metric():
    far_ends = MatrixRows(integer_matrix([[0, 1, 9], [1, 0, 1], [9, 1, 0]]))
    residual = replace(all_of(line(0, 1, 2), 1, 1), rows=far_ends)
    return cluster_diameter.check_diameter(residual, (LEFT,), MIDDLE, (LEFT,), 9)


FAULTS = [
    ("components_partition", "partition", lambda: partition((LEFT, MIDDLE))),
    ("components_partition", "partition", lambda: partition(CHAIN, (LEFT,))),
    ("components_partition", "two components", lambda: partition((LEFT, MIDDLE), (RIGHT,))),
    ("components_partition", "empty", lambda: partition(CHAIN, ())),
    (
        "components_partition",
        "connected",
        lambda: connected.check_components(X, (LEFT, RIGHT), [(LEFT, RIGHT)]),
    ),
    ("support_tight", "", lambda: tight.check_tight(X, LP, [LEFT, MIDDLE])),
    ("joining", "left out", lambda: joined(support=(LEFT, RIGHT))),
    ("joining", "before", lambda: joined(before=(CHAIN,))),
    ("joining", "with b*", lambda: joined(after=APART)),
    ("joining", "Rₘ", lambda: joined(bridge=Ball(3, 2))),
    ("purse_total", "", lambda: purses.check_total(dict.fromkeys(APART, 1), 1)),
    ("purse_disjoint", "two of", lambda: purses.check_disjoint(X, {CHAIN: 9}, [LEFT, MIDDLE])),
    ("purse_disjoint", "outside", lambda: purses.check_disjoint(X, {(LEFT,): 9}, [RIGHT])),
    ("purse_disjoint", "e(C)", lambda: purses.check_disjoint(X, {CHAIN: 1}, [LEFT, RIGHT])),
    ("purse_disjoint", "e(C)", lambda: purses.check_disjoint(X, {CHAIN: -1}, [])),
    ("center_lemma", "outside", lambda: lemma(MIDDLE, Ball(0, 9))),
    ("center_lemma", "touch", lambda: lemma(MIDDLE, LEFT, MIDDLE)),
    ("center_lemma", "touch", lambda: lemma(LEFT, LEFT, LEFT)),
    ("center_lemma", "no path", lambda: lemma(LEFT, LEFT, graph={b: [b] for b in CHAIN})),
    ("center_lemma", "3·w(I)", lambda: lemma(LEFT, LEFT)),
    ("cluster_radius", "outside", lambda: radius(merged=Ball(3, 2))),
    ("cluster_radius", "3·w(I)", lambda: radius(disjoint=(MIDDLE,))),
    ("cluster_radius", "radius ≤ radius", lambda: radius(merged=Ball(2, 4))),
    ("cluster_radius", "3·e", lambda: radius(e=0)),
    ("cluster_diameter", "gap", lambda: diameter(chain=(LEFT, RIGHT))),
    ("cluster_diameter", "of the chain", lambda: diameter(chain=(LEFT, MIDDLE))),
    ("cluster_diameter", "of the chain", no_metric),
    ("cluster_diameter", "4·e", lambda: diameter(e=Rational(9, 10))),
    ("ratio3_radii", "", lambda: ratios.check_ratio("radii", 10, 2, 1)),
    ("ratio4_diameters", "", lambda: ratios.check_ratio("diameters", 13, 2, 1)),
]


@pytest.mark.parametrize(("claim", "words", "fault"), FAULTS, ids=[fault[0] for fault in FAULTS])
def test_the_checker_fires(claim, words, fault):
    with pytest.raises(Violation) as caught:
        fault()
    assert caught.value.claim == claim
    assert words in caught.value.statement


def test_the_checkers_pass_the_steps_that_the_faults_depart_from():
    assert all((partition(CHAIN), joined(), lemma(MIDDLE, LEFT), radius(), diameter()))
    assert ratios.check_ratio("radii", 9, 2, 1)
    assert ratios.check_ratio("diameters", 12, 2, 1)


def test_every_claim_of_its_own_has_a_fault():
    runs = [run_of(name, objective) for name, objective in product(EXAMPLES, RATIOS)]
    papers = ("guess_", "lp_duality", "small_", "polynomial_", "search_", "solution_feasible")
    claims = {f.claim for run in runs for f in run.facts() if not f.claim.startswith(papers)}
    assert claims == {fault[0] for fault in FAULTS}
