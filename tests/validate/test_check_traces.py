"""Traces: every faithful one passes, and a false step is named."""

import copy
import json
import math
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

import refmsr
from refmsr import InputError, Metric
from refmsr.components.running.branch_examples import EXAMPLES as COMPONENT_EXAMPLES
from refmsr.components.running.pipeline import run_components
from refmsr.components.running.trace import components_trace
from refmsr.files.result import result_to_json
from refmsr.model.ball import Ball
from refmsr.model.matrix import integer_matrix
from refmsr.paper.instance import instance_of
from refmsr.paper.running.attempt import clusters_of
from refmsr.paper.running.branch_examples import EXAMPLES
from refmsr.paper.running.pipeline import run_guess
from refmsr.paper.running.trace import trace_of
from refmsr.validate.check import check
from refmsr.validate.instances.case import on_line

ACCEPTED = [name for name in EXAMPLES if not name.endswith("_rejects")]
OBJECTIVES = ["radii", "diameters"]


@cache
def traced(name, objective="radii", variant="paper"):
    example = EXAMPLES[name]
    metric = Metric(integer_matrix(example.distances), known_metric=True)
    run = run_guess(example.instance(objective), example.guess, variant)
    return metric, example.k, clusters_of(run, metric), trace_of(run, metric)


def judged(name, change=lambda trace: None, objective="radii", variant="paper"):
    metric, k, clusters, trace = traced(name, objective, variant)
    trace = copy.deepcopy({**trace, "steps": []})
    change(trace)
    return check(metric, k, {"clusters": clusters, "trace": trace}, ratio=99, objective=objective)


def setting(**values):
    return lambda trace: trace.update(values)


def in_group(**values):
    return lambda trace: trace["groups"][0].update(values)


def only(*keys, **values):
    def change(trace):
        kept = {key: trace[key] for key in keys}
        trace.clear()
        trace.update(kept, **values)

    return change


def as_floats(value, spelling=float):
    if isinstance(value, dict):
        return {key: as_floats(entry, spelling) for key, entry in value.items()}
    if isinstance(value, list):
        return [as_floats(entry, spelling) for entry in value]
    return spelling(Fraction(value)) if isinstance(value, str) and value[0].isdigit() else value


@pytest.mark.parametrize("name", ACCEPTED)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_every_branch_passes_exactly_and_in_floats(name, objective):
    def to_six_digits(trace):
        trace.update(as_floats(trace, lambda x: f"{float(x):g}"))

    assert judged(name, objective=objective).reasons == ()
    assert judged(name, to_six_digits, objective).reasons == ()


@pytest.mark.parametrize("variant", ["paper", "certified"])
def test_a_trace_need_not_name_its_variant(variant):
    for name in ("case1", "case2", "fill_adds", "fractional_lp"):
        assert judged(name, lambda trace: trace.pop("variant"), variant=variant).reasons == ()


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_any_step_may_be_missing_empty_or_alone(objective):
    trace = traced("fill_adds", objective)[3]
    for key, value in trace.items():
        assert judged("fill_adds", lambda t, key=key: t.pop(key), objective), key
        assert judged("fill_adds", only(key), objective), key
        assert judged("fill_adds", only("guess", key), objective), key
        if isinstance(value, list):
            assert judged("fill_adds", setting(**{key: []}), objective), key


# fractional_z: X′ is 0, 3, 6 on a line, k′ = 2, Rₘ = 3, λ = 3/2, B₁ the points, B₂ = {(1, 3)}.
SINGLES = [[0, 0], [1, 0], [2, 0]]


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        (setting(points=[0, 1]), "guess_residual"),
        (setting(budget=3), "guess_residual"),
        (setting(radius_cap=4), "guess_cap"),
        (setting(k_centers=[0, 1, 2]), "precheck_cover"),
        (setting(**{"lambda": -1}), "lp_duality"),
        (setting(lp_value=5), "lp_duality"),
        (setting(dual=[[0, "9/2"]]), "lp_duality"),
        (setting(dual=[[0, 1]]), "lp_duality"),
        (setting(dual=[[4, "9/2"]]), "lp_duality"),
        (setting(b1=[[1, 3]]), "theorem6_sizes"),
        (setting(b2=SINGLES), "theorem6_sizes"),
        (setting(b2=[[0, 2]]), "theorem6_meets"),
        (setting(b2=[[1, 10]]), "theorem6_radius"),
        (setting(variant="certified", b2=[[1, 4]]), "theorem6_radius"),
        (setting(b1=SINGLES[:2]), "theorem6_cover"),
        (setting(b2=[[1, 4]]), "theorem6_cost"),
        (only("guess", "b1", "b2", **{"lambda": "3/2"}, a=1), "inequality1"),
        (only("guess", "b1", "b2", **{"lambda": 2}), "theorem6_cost"),
        (only("guess", "b1", "b2", **{"lambda": 1.501}), "theorem6_cost"),
        (only("guess", b1=[[1, 3]]), "theorem6_sizes"),
        (only("guess", b2=SINGLES), "theorem6_sizes"),
        (only("guess", b2=[[1, 10]]), "theorem6_radius"),
        (only("guess", b2=[[0, 1]]), "theorem6_cover"),
        (only("guess", "lambda", b2=[[1, 4]]), "theorem6_cost"),
        (only("b1", b2=[[0, 2]]), "theorem6_meets"),
        (setting(a="1/3", b="2/3"), "inequality1"),
        (in_group(members=SINGLES[:2]), "groups"),
        (in_group(case=1), "cases_exhaustive"),
        (in_group(merged=[1, 2]), "group_bound"),
        (in_group(merged=[1, "4.2"]), "group_bound"),
        (in_group(merged={"points": [0, 1, 2]}), "group_bound"),
        (in_group(z=0), "choose_optimal"),
        (in_group(z="3/4"), "choose_optimal"),
        (in_group(z=0, merged=None), "lemma7"),
        (setting(choice="tripled"), "averaging"),
        (setting(bound=5), "lemma5"),
        (setting(cost=100), "theorem3"),
        (setting(cost=1), "solution_feasible"),
        (setting(b2=[[5, 3]]), None),
        (setting(b2=[[1, -3]]), None),
    ],
)
def test_the_first_false_statement_is_named(change, claim):
    judgement = judged("fractional_z", change)
    assert (judgement.verdict, judgement.defect.kind) == ("fail", "trace")
    assert judgement.defect.claim == claim
    assert (claim or '"b2"') in judgement.reasons[0]


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        (in_group(merged={"points": [0, 1]}), "diameter_bound"),
        (in_group(merged={"points": [0, 1, 2, 3]}), "diameter_bound"),
        (in_group(merged={"diameter": 5}), "diameter_bound"),
        (in_group(merged={"diameter": 7}), "diameter_bound"),
        (setting(cost=100), "theorem4"),
    ],
)
def test_false_statements_for_diameters(change, claim):
    assert judged("fractional_z", change, "diameters").defect.claim == claim


@pytest.mark.parametrize(
    "change",
    [
        in_group(merged=[1, "33/8"]),  # 11/8·r + 3·C: above our 5/4, and not the cheapest
        in_group(merged=[1, 4.125]),
        in_group(z=1),  # rounded up already
        setting(cost=12),  # the guess tripled, as Algorithm 1 prints it
        setting(k_centers=[1]),
        setting(b1=SINGLES[::-1]),
        setting(**{"lambda": 1.5000000001}),
        lambda trace: trace["groups"].append({"ball": [1, 3], "members": []}),
    ],
)
def test_other_faithful_choices_pass(change):
    assert judged("fractional_z", change).reasons == ()


def test_ties_may_be_broken_in_any_way():
    """Renumbering the points breaks every tie differently; the trace is then numbered back."""

    def renumbered(value, order, key=None):
        if isinstance(value, dict):
            return {name: renumbered(entry, order, name) for name, entry in value.items()}
        if isinstance(value, list):
            return [renumbered(entry, order, key) for entry in value]
        return order[value] if key in ("center", "point", "points", "k_centers") else value

    case, different = on_line(5, [0, 1, 2, 3, 4, 5, 5, 6, 40, 42]), set()
    for shift in range(10):
        order = [(shift + 3 * j) % 10 for j in range(10)]
        metric = case.restricted(order, 5).metric()
        run = run_guess(instance_of(metric.distances, 5, "radii"), [Ball(order.index(8), 2)])
        trace = renumbered({**trace_of(run, metric), "steps": []}, order)
        different.add(json.dumps(sorted(map(str, trace["b2"]))))
        assert check(case.metric(), 5, {"labels": [0, 1, 2] + [3] * 5 + [4, 4], "trace": trace})
    assert len(different) > 1


def test_any_a_and_b_do_when_the_sets_have_one_size():
    assert judged("fill_reaches_budget", setting(a=0.3, b=0.7))
    assert not judged("fill_reaches_budget", setting(a=0.3, b=0.6))


def test_a_list_holds_the_traces_of_several_guesses():
    metric, k, clusters, trace = traced("fractional_z")
    answer = {"clusters": clusters, "trace": [trace, {**trace, "budget": 9}]}
    assert check(metric, k, answer).reasons[0].startswith("the trace 1 breaks guess_residual")


def test_what_was_not_checked_is_said():
    assert "B1" in judged("fractional_z", setting(B1=[])).notes[0]
    partial = judged("fractional_z", only("b1", "b2"))
    assert partial.claims_checked == ("theorem6_meets",)
    assert 'no "guess"' in partial.notes[0]


@pytest.mark.parametrize(
    "change", [setting(b1=3), setting(b1=[[0]]), setting(choice="best"), setting(groups=[{}])]
)
def test_a_malformed_trace_is_bad_input(change):
    with pytest.raises(InputError, match="trace"):
        judged("fractional_z", change)


@pytest.mark.filterwarnings("ignore:the triangle inequality")
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", ["certified", "optimal", "paper"])
def test_refmsrs_own_traces_pass(method, objective):
    places = [0, 14, 15, 15, 100, 106, 200, 206]
    no_metric = [[(x - y) ** 2 for y in range(7)] for x in range(7)]
    for metric in (
        on_line(4, places).metric(),
        Metric.from_points([(x, x % 7 / 10) for x in places]),
        Metric.from_matrix(no_metric),
    ):
        result = refmsr.solve(metric, 4, objective, method, trace=True)
        judgement = check(metric, 4, result_to_json(result), ratio=99)
        assert judgement.reasons == ()
        assert "guess_residual" in judgement.claims_checked


def test_a_false_step_on_input_that_is_no_metric_is_undecided():
    answer = {"labels": [0, 0, 1], "trace": {"guess": [[0, 1]], "budget": 2}}
    with pytest.warns(UserWarning, match="triangle"):
        assert check([[0, 1, 9], [1, 0, 1], [9, 1, 0]], 2, answer).verdict == "undecided"


def test_a_trace_in_floats_on_the_users_coordinates():
    metric = Metric.from_points([(x, x) for x in (0, 3, 7, 40, 45)])
    root = math.sqrt(2)
    trace = {"guess": [[4, 5 * root]], "lambda": 2 * root, "lp_value": 6 * root}
    trace |= {"b1": SINGLES, "b2": [[1, 4 * root]]}
    answer = {"labels": [0, 0, 1, 2, 2], "trace": trace}
    assert "theorem6_cost" in check(metric, 3, answer).claims_checked
    trace["lp_value"] = 6.1 * root
    assert check(metric, 3, answer).defect.claim == "lp_duality"


def test_a_consolidated_radius_in_floats_is_three_times_the_cap():
    metric = Metric.from_points([(x, x) for x in (0, 4, 20, 22)])
    trace = {"guess": [[3, 2.82843]], "b2": [[0, 8.48529]]}
    assert check(metric, 2, {"labels": [0, 0, 1, 1], "trace": trace})


def test_a_tie_that_floats_split_is_not_held_against_the_trace():
    """In floats 0.3 − 0.2 is below 0.2 − 0.1, so point 0 falls outside the ball."""
    metric = Metric.from_points([("0.1",), ("0.2",), ("0.3",), ("9",)])
    trace = {"guess": [[1, 0.3 - 0.2]], "points": [0, 3]}
    assert check(metric, 3, {"labels": [0, 1, 1, 2], "trace": trace}).verdict == "undecided"


def test_no_time_for_the_lp_is_undecided():
    metric, k, clusters, trace = traced("fractional_z")
    judgement = check(metric, k, {"clusters": clusters, "trace": trace}, time_limit=0)
    assert judgement.verdict == "undecided"


def test_the_sample_answer_still_opens():
    judgement = check(traced("fractional_z")[0], 3, Path(__file__).parent / "samples/answer.json")
    assert judgement and "theorem3" in judgement.claims_checked


def judged_components(name, change=lambda trace: None, objective="radii"):
    example = COMPONENT_EXAMPLES[name]
    metric = Metric(integer_matrix(example.distances), known_metric=True)
    run = run_components(example.instance(objective), *example.guess)
    trace = {**components_trace(run, metric), "steps": []}
    change(trace)
    answer = {"clusters": clusters_of(run, metric), "trace": trace}
    return check(metric, example.k, answer, ratio=99, objective=objective)


@pytest.mark.parametrize("name", [name for name in COMPONENT_EXAMPLES if name != "search_rejects"])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_trace_of_components_passes_exactly_and_in_floats(name, objective):
    for change in (lambda _: None, lambda trace: trace.update(as_floats(trace))):
        found = judged_components(name, change, objective)
        assert (found.reasons, found.notes) == ((), ())


@pytest.mark.parametrize(
    ("claim", "change"),
    [
        ("support_tight", setting(bridge=[0, 5])),
        ("joining", lambda trace: trace["support"].pop()),
        ("joining", lambda trace: trace.update(bridge=trace["support"][0])),
        ("ratio3_radii", setting(cost=37)),
    ],
)
def test_a_false_step_of_components_is_named(claim, change):
    """The points 0 and 4 are left for one ball: guessed is 8, and rest is 4."""
    assert f"breaks {claim}" in judged_components("bridge_comes_first", change).reasons[0]


@pytest.mark.filterwarnings("ignore::refmsr.InputWarning")
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("method", ["certified", "components"])
def test_steps_on_rows_closed_on_demand_pass_on_the_whole_closure(method, objective):
    points = [(x + 40 * (x > 11), x * x % 7) for x in range(17)]
    metric = Metric.from_matrix([[round(math.dist(p, q)) for q in points] for p in points])
    result = refmsr.solve(metric, 3, objective, method, trace=True)
    assert result.pipeline_on_closure
    assert "lambda" in result.trace
    assert check(metric, 3, result, objective=objective, ratio=4).verdict == "pass"
