"""conform catches each seeded fault that breaks a promise, and passes the programs without one."""

from functools import cache

import faulty_programs as slips
import pytest
from faulty_paper import Paper

from refmsr import conform
from refmsr.validate.campaign.trial import FunctionSubject, run_trial
from refmsr.validate.instances.selection import select_cases
from refmsr.validate.terms import checked_terms


@cache
def vectors():
    return {case.id: case for case in select_cases(0, max_points=32)}


def symptom(function, vector, objective="radii"):
    """How the function fails on a vector: the kind, or a trace's claim; None if it passes."""
    trial = run_trial(FunctionSubject(function), checked_terms(objective), vectors()[vector])
    assert trial.verdict != "undecided"
    return trial.defect and (trial.defect.claim or trial.defect.kind)


@pytest.mark.parametrize(
    ("slip", "vector", "kind"),
    [
        (slips.one_based, "one-point", "index"),
        (slips.single_precision, "past-float32", "uncovered"),
        (slips.int32_cost, "huge-gaps", "cost"),
        (slips.makeshift_infinity, "huge-gaps", "uncovered"),
        (slips.six_digit_output, "past-float32", "uncovered"),
        (slips.skips_last_point, "last-point-far", "uncovered"),
        (slips.one_cluster_too_many, "two-points", "clusters"),
        (slips.one_cluster_too_few, "k-is-n", "ratio"),
        (slips.pads_to_k, "k-above-n", "crash"),
        (slips.drops_radius_0, "k-is-n", "uncovered"),
        (slips.zero_means_no_edge, "all-collocated", "ratio"),
        (slips.forgets_duplicates, "twins", "uncovered"),
        (slips.strict_membership, "even-steps", "uncovered"),
        (slips.reports_largest_radius, "two-clusters", "cost"),
        (slips.sorts_the_points, "unsorted", "uncovered"),
        (slips.diameter_is_twice_radius, "two-points", "size"),
    ],
)
def test_slips_around_an_exact_solver(slip, vector, kind):
    assert symptom(slips.correct, vector) is None
    assert symptom(slip, vector) == kind


def test_a_stale_cache():
    assert not conform(slips.stale_cache(), cases=0, families="line", shrink=False)


@pytest.mark.parametrize("objective", ["radii", "diameters"])
@pytest.mark.parametrize(
    ("heuristic", "vector"),
    [
        (slips.example("farthest_first").answer, "seven-pairs"),
        (slips.by_linkage("single"), "seven-pairs"),
        (slips.by_linkage("complete"), "seven-pairs"),
        (slips.by_linkage("average"), "seven-pairs"),
        (slips.k_means, "seven-pairs-in-space"),
        (slips.one_ball_and_outliers, "equal-clusters"),
    ],
)
def test_heuristics_are_pushed_past_the_ratio(heuristic, vector, objective):
    assert symptom(heuristic, vector, objective) == "ratio"


@pytest.mark.parametrize(
    ("fault", "vector", "kind"),
    [
        pytest.param("k-median", "heavy-clusters", "ratio", marks=pytest.mark.slow),
        ("exchanges-b1-and-b2", "branch-bisection-g2", "clusters"),
        ("lambda-0-gives-k-balls", "winner-merges", "clusters"),
        ("keeps-budget-k", "two-points", "clusters"),
        ("rounds-smallest-first", "two-stars", "uncovered"),
        ("skips-fill", "branch-fill-reaches-budget-g2", "crash"),
        ("rounds-z-down", "branch-case2", "clusters"),
        ("merges-untripled", "three-stars", "uncovered"),
        ("does-not-triple", "three-stars", "uncovered"),
        ("doubles", "three-stars", "uncovered"),
    ],
)
def test_faults_in_the_papers_steps_that_show_in_the_answer(fault, vector, kind):
    assert symptom(Paper(traces=True), vector) is None
    assert symptom(Paper(fault), vector) == kind


@pytest.mark.parametrize(
    ("fault", "vector", "claim"),
    [
        ("z-is-a", "branch-bisection-g2", "choose_optimal"),
        ("sums-r-not-r-prime", "branch-bisection-g2", "choose_optimal"),
        ("lambda-k", "winner-merges", "lemma5"),
        ("plus-lambda-k", "winner-merges", "lemma5"),
        ("cap-is-largest-guess", "branch-empty-residual", "guess_cap"),
        ("takes-the-dearer", "winner-merges", "averaging"),
        ("merges-as-the-baseline", "winner-merges", "group_bound"),
    ],
)
def test_faults_that_show_only_in_the_trace(fault, vector, claim):
    assert symptom(Paper(traces=True), vector) is None
    assert symptom(Paper(fault), vector) is None
    assert symptom(Paper(fault, traces=True), vector) == claim


@pytest.mark.parametrize("fault", [None, "triples-the-guess", "asserts-85/288"])
def test_misprints_that_break_nothing_pass(fault):
    report = conform(Paper(fault, traces=True), cases=0, max_points=7, families="branches,anchored")
    assert report, str(report)
    assert "group_bound" in report.claims_checked
