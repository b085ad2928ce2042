"""Each checker is given a wrong step, and must name its claim."""

import subprocess
import sys
from dataclasses import replace

import pytest
from sympy import Rational

from refmsr import Violation
from refmsr.components.running.pipeline import run_components
from refmsr.lp.exact import exact_lp
from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball
from refmsr.model.matrix import integer_matrix
from refmsr.model.residual import Residual
from refmsr.model.rows import MatrixRows
from refmsr.paper import (
    averaging,
    centers,
    diameter_bound,
    fill,
    group_bound,
    groups,
    guess,
    inequality1,
    lemma5_lower_bound,
    lemma7_choose,
    lemma9_consolidate,
    multiplier_search,
    polynomial_time,
    precheck,
    small_optimum,
    solution,
    theorem3_radii,
    theorem4_diameters,
    theorem6_bipoint,
    theorem8_round,
)
from refmsr.paper.cases import case1, case2, case3, case4, selection
from refmsr.paper.centers import Shape
from refmsr.paper.groups import Group
from refmsr.paper.instance import instance_of
from refmsr.paper.lemma7_choose import Option
from refmsr.paper.running.branch_examples import EXAMPLES
from refmsr.paper.running.pipeline import run_guess
from refmsr.paper.solution import Part

# Points 0, 3, 6 | 20, 23 on a line, k = 3; the guess covers the last two, so k′ = 2 and Rₘ = 3.
# At λ = 3/2 the three singletons (B₁) tie with the ball of radius 3 in the middle (B₂).
EXAMPLE = EXAMPLES["fractional_z"]
INSTANCE, GUESS = EXAMPLE.instance(), EXAMPLE.guess
RUN = run_guess(INSTANCE, GUESS)
X = RUN.residual
BRACKET, BIPOINT = RUN.bipoint_stage.bracket, RUN.bipoint_stage.bipoint
LEFT, MIDDLE, RIGHT = SINGLES = (Ball(0, 0), Ball(1, 0), Ball(2, 0))
WIDE = Ball(1, 3)
HALF, ONE, ZERO = Rational(1, 2), Rational(1), Rational(0)
LP = LpSolution(3 * HALF, {WIDE: ONE}, dict.fromkeys(range(3), 3 * HALF), 9 * HALF)
GROUP = Group(WIDE, SINGLES)
OPTIONS = [Option(2, 0, 1), Option(2, 0, 5)]
BETA = group_bound.BETA


def duality(**changes):
    return lemma5_lower_bound.check_duality(X, replace(LP, **changes))


def rounding(*balls, **changes):
    return theorem8_round.check_round(X, replace(LP, **changes), balls)


def consolidation(payers, **changes):
    payers = {ball: frozenset(points) for ball, points in payers.items()}
    return lemma9_consolidate.check_consolidate(X, replace(LP, **changes), payers)


def bracket(**changes):
    return multiplier_search.check_bracket(X, replace(BRACKET, **changes))


def small(*values):
    return small_optimum.check_small(X, dict(zip((*SINGLES, WIDE), values, strict=False)))


def bipoint(variant="paper", **changes):
    return theorem6_bipoint.check_bipoint(X, replace(BIPOINT, **changes), variant)


def grouping(*found):
    return groups.check_groups(X, SINGLES, [WIDE, LEFT], found)


def far_ends():
    """No metric: two members of one small ball are far apart."""
    distances = integer_matrix([[0, 1, 9], [1, 0, 1], [9, 1, 0]])
    residual = Residual(MatrixRows(distances), (0, 1, 2), (0, 1, 2), 2, 1)
    return diameter_bound.check_diameter_bound(
        residual, Group(Ball(1, 1), SINGLES), frozenset({0, 1, 2})
    )


def feasible(*parts):
    parts = [Part(frozenset(points), cost, center) for points, cost, center in parts]
    return solution.check_feasible(INSTANCE, parts)


PAID = {LEFT: {0}, MIDDLE: {1}, RIGHT: {2}}

FAULTS = [
    ("guess_residual", "X′", lambda: guess.check_guess(INSTANCE, GUESS, replace(X, points=(0, 1)))),
    ("guess_residual", "g ≤ k", lambda: guess.check_guess(INSTANCE, GUESS * 4, X)),
    ("guess_residual", "k′", lambda: guess.check_guess(INSTANCE, GUESS, replace(X, budget=3))),
    ("guess_residual", "Rₘ", lambda: guess.check_guess(INSTANCE, GUESS, replace(X, radius_cap=2))),
    ("guess_cap", "", lambda: guess.check_guess(INSTANCE, GUESS, replace(X, radius_cap=4))),
    ("precheck_cover", "|A|", lambda: precheck.check_accepted(X, [0, 1, 2])),
    ("precheck_cover", "outside", lambda: precheck.check_accepted(X, [0, 3])),
    ("precheck_cover", "farther", lambda: precheck.check_accepted(replace(X, radius_cap=2), [0])),
    ("precheck_reject", "number", lambda: precheck.check_rejected(X, [0, 0, 4])),
    ("precheck_reject", "within", lambda: precheck.check_rejected(X, [0, 1, 2])),
    ("lp_duality", "outside", lambda: duality(primal={Ball(0, 6): ONE})),
    ("lp_duality", "outside", lambda: duality(primal={WIDE: ONE, Ball(3, 0): ONE})),
    ("lp_duality", "outside", lambda: duality(dual={4: ONE})),
    ("lp_duality", "support", lambda: duality(primal={WIDE: ONE, LEFT: ZERO})),
    ("lp_duality", "negative", lambda: duality(dual={0: -ONE})),
    ("lp_duality", "coverage", lambda: duality(primal={WIDE: HALF, LEFT: ONE})),
    ("lp_duality", "max y", lambda: duality(dual={0: 2 * ONE, 1: ONE, 2: 3 * HALF})),
    (
        "lp_duality",
        "max y",
        lambda: duality(multiplier=2 * ONE, dual=dict.fromkeys(range(3), 2 * ONE)),
    ),
    ("lp_duality", "·x", lambda: duality(primal={WIDE: ONE, LEFT: ONE})),
    ("lp_duality", "Σ y", lambda: duality(dual={0: ONE})),
    ("lemma5", "", lambda: lemma5_lower_bound.check_lower_bound(X, 7, 3 * HALF, [WIDE])),
    ("theorem8_disjoint", "", lambda: rounding(WIDE, LEFT)),
    ("theorem8_radius", "", lambda: rounding(Ball(0, 6))),
    ("theorem8_cover", "", lambda: rounding(LEFT, MIDDLE)),
    ("theorem8_lmp", "", lambda: rounding(WIDE, value=4 * ONE)),
    ("theorem8_tight", "y(B", lambda: rounding(WIDE, dual={0: ONE})),
    ("theorem8_tight", "support", lambda: theorem8_round.check_support([WIDE], [LEFT])),
    ("lemma9_1", "", lambda: consolidation(PAID, multiplier=12 * ONE)),
    ("lemma9_2", "", lambda: consolidation({Ball(1, 10): {0, 1, 2}})),
    ("lemma9_3", "outside", lambda: consolidation({LEFT: {1}})),
    ("lemma9_3", "y(X", lambda: consolidation({WIDE: {0, 1}})),
    ("lemma9_4", "", lambda: consolidation({WIDE: {0, 1, 2}, LEFT: {0}})),
    ("lemma9_5", "", lambda: consolidation({LEFT: {0}})),
    ("lemma9_total", "", lambda: consolidation(PAID, value=4 * ONE)),
    ("search_one_multiplier", "of x₁", lambda: bracket(first_primal={Ball(0, 6): ONE})),
    ("search_one_multiplier", "of x₂", lambda: bracket(second_primal={Ball(0, 6): ONE})),
    ("search_one_multiplier", "from x₁", lambda: bracket(many=(WIDE,))),
    ("search_one_multiplier", "from x₂", lambda: bracket(few=SINGLES)),
    ("search_reject", "", lambda: multiplier_search.check_hopeless(X, LP)),
    ("small_optimum", "support", lambda: small(HALF, HALF, HALF, HALF)),
    ("small_optimum", "x > 1", lambda: small(ONE, 3 * HALF)),
    ("small_optimum", "denominator", lambda: small(ONE / 8, ONE / 9)),
    ("polynomial_time", "LPs", lambda: polynomial_time.check_progress(X, 85, ONE)),
    ("polynomial_time", "digits", lambda: polynomial_time.check_progress(X, 1, ONE * 2**7056)),
    ("polynomial_time", "digits", lambda: polynomial_time.check_progress(X, 1, HALF**7056)),
    ("fill", "dropped", lambda: fill.check_fill(X, SINGLES, [WIDE], SINGLES, [LEFT])),
    ("fill", "outside", lambda: fill.check_fill(X, [LEFT], [], [LEFT], [RIGHT])),
    ("fill", "meets", lambda: fill.check_fill(X, SINGLES, [WIDE], SINGLES, [WIDE, LEFT])),
    ("fill", "k′", lambda: fill.check_fill(X, SINGLES, [LEFT], SINGLES, SINGLES)),
    ("fill", "change", lambda: fill.check_fill(X, SINGLES, [LEFT], SINGLES, [LEFT, RIGHT])),
    ("theorem6_sizes", "k₁", lambda: bipoint(first=(WIDE,))),
    ("theorem6_sizes", "k₂", lambda: bipoint(second=SINGLES)),
    ("theorem6_meets", "", lambda: bipoint(second=(Ball(0, 3),))),
    ("theorem6_radius", "allowed", lambda: bipoint(second=(Ball(3, 20),))),
    ("theorem6_radius", "3·Rₘ", lambda: bipoint(second=(Ball(1, 10),))),
    ("theorem6_radius", "≤ Rₘ", lambda: bipoint("certified", second=(Ball(1, 4),))),
    ("theorem6_cover", "", lambda: bipoint(first=(LEFT, RIGHT))),
    ("theorem6_cost", "", lambda: bipoint(second=(Ball(1, 4),))),
    ("inequality1", "min", lambda: inequality1.check_inequality1(BIPOINT, 2, -ONE, 2 * ONE)),
    ("inequality1", "= 1", lambda: inequality1.check_inequality1(BIPOINT, 2, HALF, ONE)),
    ("inequality1", "k₁", lambda: inequality1.check_inequality1(BIPOINT, 2, ONE, ZERO)),
    (
        "inequality1",
        "C₁",
        lambda: inequality1.check_inequality1(replace(BIPOINT, lp_value=4), 2, HALF, HALF),
    ),
    ("groups", "partition", lambda: grouping(Group(WIDE, (LEFT, RIGHT)))),
    ("groups", "partition", lambda: grouping(GROUP, Group(LEFT, (LEFT,)))),
    ("groups", "own", lambda: grouping(Group(WIDE, (LEFT,)), Group(WIDE, (MIDDLE, RIGHT)))),
    ("groups", "empty", lambda: grouping(GROUP, Group(LEFT, ()))),
    ("groups", "misses", lambda: grouping(Group(LEFT, SINGLES))),
    ("center_i1", "", lambda: centers.check_centers(X, GROUP, (0, 0, 0))),
    ("center_i2", "", lambda: centers.check_centers(X, GROUP, (1, 3, 0))),
    ("center_i3", "", lambda: centers.check_centers(X, GROUP, (1, 0, 3))),
    ("case1", "", lambda: case1.check(Shape(1, 9, 2, 11))),
    ("case2", "", lambda: case2.check(Shape(10, 9, 3, 12))),
    ("case3", "", lambda: case3.check(Shape(10, 3, 1, 4))),
    ("case4", "", lambda: case4.check(Shape(8, 4, 0, 4))),
    ("cases_exhaustive", "", lambda: selection.check_cases(Shape(1, 1, 1, 2), [])),
    ("cases_exhaustive", "", lambda: selection.check_cases(Shape(1, 1, 1, 2), [1, 3])),
    ("group_cheapest", "allowed", lambda: group_bound.check_cheapest(X, GROUP, Ball(3, 1))),
    ("group_cheapest", "least", lambda: group_bound.check_cheapest(X, GROUP, Ball(0, 6))),
    ("group_bound", "outside", lambda: group_bound.check_group_bound(X, GROUP, Ball(0, 3))),
    ("group_bound", "11/8", lambda: group_bound.check_group_bound(X, GROUP, Ball(1, 5))),
    ("group_bound_sharp", "", lambda: group_bound.check_sharp_bound(GROUP, Ball(1, 4))),
    (
        "group_bound_21",
        "",
        lambda: group_bound.check_group_bound(replace(X, radius_cap=0), GROUP, WIDE),
    ),
    (
        "diameter_bound",
        "outside",
        lambda: diameter_bound.check_diameter_bound(X, GROUP, frozenset({0})),
    ),
    ("diameter_bound", "diam", far_ends),
    ("choose_optimal", "[0, 1]", lambda: lemma7_choose.check_optimal(OPTIONS, 3, [2 * ONE, -ONE])),
    ("choose_optimal", "k′", lambda: lemma7_choose.check_optimal(OPTIONS, 3, [HALF, ZERO])),
    ("choose_optimal", "fractional", lambda: lemma7_choose.check_optimal(OPTIONS, 3, [HALF, HALF])),
    ("choose_optimal", "dual", lambda: lemma7_choose.check_optimal(OPTIONS, 3, [ZERO, ONE])),
    (
        "choose_feasible_point",
        "k′",
        lambda: lemma7_choose.check_feasible_point(OPTIONS, 2, BIPOINT, HALF, 3, BETA),
    ),
    (
        "choose_feasible_point",
        "value",
        lambda: lemma7_choose.check_feasible_point(OPTIONS, 3, BIPOINT, HALF, 3, BETA),
    ),
    ("choose_rounding", "", lambda: lemma7_choose.check_rounding(OPTIONS, [ONE, HALF], BETA, 1)),
    ("lemma7", "k′", lambda: lemma7_choose.check_lemma7(3, 0, 2, BIPOINT, HALF, 3, BETA)),
    ("lemma7", "cost", lambda: lemma7_choose.check_lemma7(1, 7, 2, BIPOINT, HALF, 3, BETA)),
    ("averaging", "", lambda: averaging.check_averaging(3, BETA, 2 * ONE, 9, 1)),
    ("solution_feasible", "≤ k", lambda: feasible(*[({j}, 0, j) for j in range(5)])),
    ("solution_feasible", "uncovered", lambda: feasible(({0, 1, 2}, 3, 1))),
    ("solution_feasible", "wider", lambda: feasible(({0, 1, 2}, 3, 1), ({3, 4}, 2, 3))),
    ("solution_feasible", "wider", lambda: feasible(({0, 1, 2}, 3, None), ({3, 4}, 3, None))),
    ("theorem3", "21·Rₘ", lambda: theorem3_radii.check_theorem3(312, 2, 85, 1, 2, "paper")),
    ("theorem3", "49/16", lambda: theorem3_radii.check_theorem3(338, 16, 85, 8, 2, "paper")),
    ("theorem3_sharp", "", lambda: theorem3_radii.check_theorem3_sharp(168, 8, 43, 2, "paper")),
    ("theorem4", "", lambda: theorem4_diameters.check_theorem4(78, 1, 11, 2, "paper")),
]


@pytest.mark.parametrize(("claim", "words", "fault"), FAULTS, ids=[fault[0] for fault in FAULTS])
def test_the_checker_fires(claim, words, fault):
    with pytest.raises(Violation) as caught:
        fault()
    assert caught.value.claim == claim
    assert words in caught.value.statement


def test_every_claim_has_a_fault():
    runs = [
        run_guess(example.instance(objective), example.guess, example.variant)
        for example in EXAMPLES.values()
        for objective in ("radii", "diameters")
    ]
    assert {fact.claim for run in runs for fact in run.facts()} == {fault[0] for fault in FAULTS}


def test_the_theorems_allow_their_exact_bounds():
    assert theorem3_radii.check_theorem3(337, 16, 85, 8, 2, "paper")[1].right == 337
    assert theorem3_radii.check_theorem3_sharp(167, 8, 43, 2, "paper")[0].right == 167
    assert theorem4_diameters.check_theorem4(77, 1, 11, 2, "paper")[0].right == 77


def test_the_running_time_allows_its_exact_bounds():
    facts = polynomial_time.check_progress(X, 84, Rational(2**7056 - 1, 2**7055))
    assert [(fact.left, fact.right) for fact in facts] == [(84, 84), (7056, 7056)]
    assert [(fact.left, fact.right) for fact in small(ONE, ONE / 7, ONE / 9)[::2]] == [
        (3, 3),
        (6, 6),
    ]


@pytest.mark.parametrize(
    "run", [lambda: run_guess(INSTANCE, GUESS), lambda: run_components(INSTANCE, *GUESS)]
)
def test_a_search_that_would_never_end_is_stopped(run, monkeypatch):
    monkeypatch.setattr(multiplier_search, "_next_multiplier", lambda low, *_: low.multiplier)
    with pytest.raises(Violation) as caught:
        run()
    assert (caught.value.claim, caught.value.left, caught.value.right) == (
        "polynomial_time",
        85,
        84,
    )


def test_a_violation_carries_both_sides_and_an_instance_that_reproduces_it():
    def overstating(residual):
        solve_at = exact_lp(residual)
        return lambda multiplier: replace(solve_at(multiplier), value=ONE)

    with pytest.raises(Violation) as first:
        run_guess(INSTANCE, GUESS, "paper", overstating)
    assert (first.value.claim, first.value.left, first.value.right) == ("lp_duality", 0, 1)
    saved = first.value.instance
    instance = instance_of(integer_matrix(saved["distances"]), saved["k"], saved["objective"])
    with pytest.raises(Violation) as again:
        run_guess(instance, [Ball(**b) for b in saved["guess"]], saved["variant"], overstating)
    assert str(again.value) == str(first.value)


def test_checkers_survive_python_o():
    code = "from refmsr.paper import theorem4_diameters as t; t.check_theorem4(9, 1, 0, 2, 'paper')"
    done = subprocess.run([sys.executable, "-O", "-c", code], capture_output=True, text=True)
    assert "Violation: theorem4" in done.stderr
