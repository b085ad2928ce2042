"""Every branch of the paper is taken on a real instance, whichever solver finds the LP optimum."""

from functools import partial

import pytest
from sympy import Rational

from refmsr import Metric
from refmsr.audit.instances import all_of
from refmsr.lp.exact import exact_lp
from refmsr.lp.simplex import simplex
from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball
from refmsr.model.matrix import integer_matrix
from refmsr.paper.multiplier_search import Probe, search
from refmsr.paper.running.branch_examples import EXAMPLES
from refmsr.paper.running.branches import branches_of
from refmsr.paper.running.pipeline import run_guess
from refmsr.paper.running.trace import trace_of


def run_of(name, objective="radii", solver=exact_lp):
    example = EXAMPLES[name]
    return run_guess(example.instance(objective), example.guess, example.variant, solver)


@pytest.mark.parametrize("solver", [exact_lp, lambda residual: partial(simplex, residual)])
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_takes_its_branch(name, solver):
    assert name in branches_of(run_of(name, solver=solver))


def test_no_example_takes_every_branch():
    assert not set.intersection(*(branches_of(run_of(name)) for name in EXAMPLES))


@pytest.mark.parametrize("objective", ["radii", "diameters"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_trace_shows_every_fact_that_was_checked(name, objective):
    run = run_of(name, objective)
    trace = trace_of(run, Metric.from_matrix(EXAMPLES[name].distances))
    shown = [check["claim"] for step in trace["steps"] for check in step["checks"]]
    assert shown == [fact.claim for fact in run.facts()]
    assert trace.get("cost") == (None if name.endswith("rejects") else str(run.cost))


def test_a_small_bipoint_in_half_units():
    """Points 0, 3, 6 and k′ = 2: three singletons cost 3λ, the ball (3, 3) costs 3 + λ."""
    halved = Metric(integer_matrix(EXAMPLES["fractional_z"].distances), Rational(1, 2))
    trace = trace_of(run_of("fractional_z"), halved)
    assert (trace["lambda"], trace["lp_value"]) == ("0.75", "2.25")
    assert trace["b2"] == [{"center": 1, "radius": "1.5"}]
    assert len(trace["b1"]) == 3
    assert trace["a"] == trace["b"] == trace["groups"][0]["z"] == "0.5"
    assert (trace["choice"], trace["cost"], trace["bound"]) == ("merged", "3", "2.25")


def test_the_certified_variant_has_no_precheck_or_consolidate_in_its_trace():
    example = EXAMPLES["case1"]
    run = run_guess(example.instance(), example.guess, "certified")
    trace = trace_of(run, Metric.from_matrix(example.distances))
    claims = {check["claim"] for step in trace["steps"] for check in step["checks"]}
    assert "theorem6_cost" in claims
    assert not any(claim.startswith(("precheck", "lemma9")) for claim in claims)


def test_the_search_stops_when_both_ends_are_on_one_line():
    """Two covers of equal cost and size may round differently, so their lines never cross."""
    line = integer_matrix([[abs(i - j) for j in range(4)] for i in range(4)])
    apart, overlapping = (Ball(0, 1), Ball(3, 1)), (Ball(1, 1), Ball(2, 1))

    def probe(multiplier):
        support, rounded = (overlapping, overlapping[:1]) if multiplier else (apart, apart)
        primal = dict.fromkeys(support, Rational(1))
        return Probe(LpSolution(multiplier, primal, {}, 2 + 2 * multiplier), rounded, None)

    bracket = search(all_of(line, 1, 1), "paper", probe)
    assert (bracket.solution.multiplier, bracket.many, bracket.few) == (0, apart, overlapping[:1])
