"""check agrees with exhaustive search, and works no harder than it must."""

from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

from refmsr.model.control import Control, Progress
from refmsr.model.errors import InternalError
from refmsr.model.matrix import integer_matrix
from refmsr.model.metric import Metric
from refmsr.oracle.exhaustive import optimum
from refmsr.search.certified import solve_certified
from refmsr.validate import bounds, stopping
from refmsr.validate.check import check
from refmsr.validate.instances.case import on_line
from refmsr.validate.terms import checked_terms

SITES = on_line(4, [1000 * site + x for site in range(4) for x in range(10)]).metric()
BY_SITE = [j // 10 for j in range(40)]


@st.composite
def labelled_tables(draw):
    """Any symmetric table, metric or not, with k and some labels."""
    n = draw(st.integers(2, 8))
    entries = {(i, j): draw(st.integers(0, 12)) for i in range(n) for j in range(i)}
    rows = [[entries.get((max(i, j), min(i, j)), 0) for j in range(n)] for i in range(n)]
    k = draw(st.integers(1, n))
    labels = draw(st.lists(st.integers(0, k - 1), min_size=n, max_size=n))
    return Metric(integer_matrix(rows)), k, labels


@pytest.mark.filterwarnings("ignore:the triangle inequality")
@settings(max_examples=40)
@given(labelled_tables(), st.sampled_from(["radii", "diameters"]), st.integers(4, 12))
def test_the_search_gives_the_verdict_of_exhaustive_search(table, objective, quarters):
    metric, k, labels = table
    ratio, best = Rational(quarters, 4), optimum(metric, k, objective)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounds, "_EXHAUSTIVE_POINTS", 0)
        judgement = check(metric, k, labels, ratio=ratio, objective=objective)
    assert judgement.verdict == ("pass" if judgement.cost <= ratio * best else "fail")
    assert judgement.lower_bound <= best <= judgement.upper_bound


def forbid(monkeypatch, *methods):
    for method in methods:
        monkeypatch.setattr(
            bounds, method, lambda *_, **__: pytest.fail("more work than was needed")
        )


def test_a_defect_and_an_easy_pass_need_no_solver(monkeypatch):
    forbid(monkeypatch, "solve_certified", "solve_optimal")
    assert check(SITES, 3, BY_SITE).lower_bound is None
    assert check(SITES, 1, [0] * 40).basis.startswith("two of k + 1")


def test_the_papers_ratio_needs_no_exact_search_here(monkeypatch):
    forbid(monkeypatch, "solve_optimal")
    assert check(SITES, 4, BY_SITE).basis == "a certificate"
    poor = check(SITES, 4, [j % 4 for j in range(40)])
    assert poor.verdict == "fail"
    assert check(SITES, 4, poor.better).cost == poor.upper_bound


def test_optimal_diameters_are_proved_by_a_certificate():
    cuts = pairwise([0, 6, 12, 18])
    metric = on_line(3, [100 * site + x for site in range(3) for x in range(6)]).metric()
    judgement = check(metric, 3, [range(*cut) for cut in cuts], ratio=1, objective="diameters")
    assert (judgement.verdict, judgement.basis) == ("pass", "a certificate")


def test_out_of_time_is_undecided_and_says_what_is_known():
    judgement = check(SITES, 4, BY_SITE, ratio=1, time_limit=0)
    assert judgement.verdict == "undecided"
    assert judgement.lower_bound < judgement.upper_bound == 20
    assert "time limit" in judgement.reasons[0]


def test_an_estimate_that_stops_a_method_too_soon_does_not_leave_it_undecided(monkeypatch):
    def boasting(solve):
        def method(metric, k, objective, control, trace, **options):
            control.report(Progress(None, Rational(20)))
            return solve(metric, k, objective, control, trace, **options)

        return method

    for name in ("solve_certified", "solve_optimal"):
        monkeypatch.setattr(bounds, name, boasting(getattr(bounds, name)))
    assert check(SITES, 4, BY_SITE, ratio=1)


def test_the_time_limit_holds_while_a_certificate_is_verified(monkeypatch):
    def late(metric, k, objective, control, **options):
        result = solve_certified(metric, k, objective, Control(), **options)
        outer.interrupted = True
        monkeypatch.setattr(stopping, "_GRACE_SECONDS", 0)
        return result

    outer = Control()
    monkeypatch.setattr(bounds, "solve_certified", late)
    found = bounds.bounds_on_optimum(
        SITES, 4, checked_terms("radii"), None, lambda *_: False, outer
    )
    assert found.source.startswith("two of k + 1") and found.upper is not None


@pytest.mark.parametrize("forged", [{"cost": Rational(1)}, {"lower_bound": Rational(10**6)}])
def test_a_solvers_cost_and_bound_are_verified(monkeypatch, forged):
    def forging(*given, **options):
        return replace(solve_certified(*given, **options), **forged)

    monkeypatch.setattr(bounds, "solve_certified", forging)
    with pytest.raises(InternalError, match="the search's own"):
        check(SITES, 4, BY_SITE)
