import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import Matrix, Rational
from sympy.solvers.simplex import linprog

from refmsr import Metric, strategies
from refmsr.lp import systems
from refmsr.lp.basis import Basis
from refmsr.lp.exact import exact_lp
from refmsr.lp.proposal import Proposer
from refmsr.lp.simplex import simplex
from refmsr.model.ball import Ball
from refmsr.model.control import Control, Stopped
from refmsr.model.residual import Residual
from refmsr.model.rows import MatrixRows
from refmsr.paper.instance import instance_of
from refmsr.paper.lemma5_lower_bound import check_duality


@st.composite
def programs(draw, max_points=7):
    """A residual instance, with centres among its points or anywhere, and a λ on its scale."""
    metric = draw(strategies.metrics(2, max_points))
    everyone = instance_of(metric.distances, 1, "radii").points
    points = tuple(sorted(set(everyone) - draw(st.sets(st.sampled_from(everyone), max_size=2))))
    assume(points)
    lengths = st.sampled_from(sorted(set(metric.distances.ravel().tolist()), reverse=True))
    centers = draw(st.sampled_from([points, everyone]))
    multiplier = draw(lengths) * Rational(draw(st.integers(1, 9)), 7)
    return Residual(metric.rows, points, centers, 1, draw(lengths)), multiplier


def balls_of(residual):
    balls = {Ball(i, residual.distance(i, j)) for i in residual.centers for j in residual.points}
    return sorted(ball for ball in balls if ball.radius <= residual.radius_cap)


def sympy_optimum(residual, multiplier):
    """sympy's simplex on the dual, whose origin is feasible: its first phase has a known bug."""
    balls = balls_of(residual)
    rows = Matrix([[int(j in residual.members(b)) for j in residual.points] for b in balls])
    prices = Matrix([ball.radius + multiplier for ball in balls])
    value, y = linprog([-1] * len(residual.points), rows, prices)
    assert min(y) >= 0
    assert min(prices - rows * Matrix(y)) >= 0
    return -value


@given(programs())
def test_the_value_is_sympys_with_and_without_a_proposal(program):
    residual, multiplier = program
    expected = sympy_optimum(residual, multiplier)
    for solution in (exact_lp(residual)(multiplier), simplex(residual, multiplier)):
        assert solution.value == expected
        assert check_duality(residual, solution)


@given(programs(), st.data())
def test_a_wrong_proposal_changes_nothing(program, data):
    residual, multiplier = program
    size = data.draw(st.integers(0, len(residual.points)))
    stray = st.builds(Ball, st.integers(0, len(residual.rows)), st.integers(-1, 50))
    ball = st.sampled_from(balls_of(residual))
    balls = data.draw(st.lists(ball | ball | stray, min_size=size, max_size=size + 1))
    tight = data.draw(st.permutations(residual.points))[:size]
    solution = simplex(residual, multiplier, Basis(tuple(balls), tuple(tight)))
    assert check_duality(residual, solution)
    assert solution.value == simplex(residual, multiplier).value


@settings(max_examples=40)
@given(programs(max_points=10), st.integers(2, 9))
def test_the_optimal_basis_of_another_multiplier_is_repaired(program, factor):
    residual, multiplier = program
    start = Proposer(residual, lambda: None).propose(multiplier * factor + 1)
    assert check_duality(residual, simplex(residual, multiplier, start))


def grid(side, scale=1):
    metric = Metric.from_points([[x, y] for x in range(side) for y in range(side)], "manhattan")
    distances = metric.distances if scale == 1 else metric.distances.astype(object) * scale
    points = tuple(range(side * side))
    return Residual(MatrixRows(distances), points, points, 3, 2 * scale)


@pytest.mark.parametrize("scale", [1, 10**400])
def test_column_generation_on_a_degenerate_grid(scale):
    residual = grid(6, scale)
    solve_at = exact_lp(residual)
    for multiplier in (Rational(0), Rational(1, 3), Rational(5), Rational(1)):
        solution = solve_at(multiplier * scale)
        assert check_duality(residual, solution)
    assert solution.value == scale * simplex(grid(6), Rational(1)).value


def test_both_halves_can_be_stopped():
    tick = Control(time_limit=0).tick
    with pytest.raises(Stopped):
        exact_lp(grid(3), tick)(Rational(1))
    with pytest.raises(Stopped):
        simplex(grid(3), Rational(1), tick=tick)


@pytest.mark.parametrize("size", [1, 9, 40])
def test_a_system_is_solved_by_either_way_whatever_its_determinant(size):
    """An odd ring has determinant 2. A random matrix of 40 rows has one beyond floats."""
    chance = np.random.default_rng(size)
    ring = np.eye(size) + np.roll(np.eye(size), 1, axis=1)
    matrix = ring if size < 40 else chance.random((size, size)) < 0.5
    rows, right = [np.flatnonzero(line).tolist() for line in matrix], [10**30, *range(1, size)]
    assert (systems._by_inverse(rows, right) is None) == (size == 40)
    numerators, denominator = systems.solve_system(rows, right)
    assert denominator > 0
    assert [sum(numerators[j] for j in row) for row in rows] == [denominator * b for b in right]


def test_a_wrong_inverse_is_not_believed(monkeypatch):
    monkeypatch.setattr(np.linalg, "inv", lambda matrix: np.eye(len(matrix)))
    assert systems.solve_system([[0, 1], [1]], [5, 2]) == ([3, 2], 1)
    with pytest.raises(systems.Singular):
        systems.solve_system([[0, 1], [0, 1]], [1, 1])


def test_blocks_are_put_over_one_denominator(monkeypatch):
    monkeypatch.setattr(systems, "_LEAST_BLOCK", 1)
    assert systems.solve_system([[1, 2], [3], [0, 2], [0, 1]], [1, 7, 1, 1]) == ([1, 1, 1, 14], 2)
    for rows in ([[0], []], [[0], [0], [1, 2]]):
        with pytest.raises(systems.Singular):
            systems.solve_system(rows, [1] * len(rows))
