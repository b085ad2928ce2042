"""The shortcuts of ``model/`` and of the closure, against their definitions."""

from fractions import Fraction

import numpy as np
import pytest
from geometry import awkward, naive
from geometry.awkward import RANDOMS, examples
from geometry.lowered import lowered, thresholds
from hypothesis import example, given
from hypothesis import strategies as st
from sympy import Rational

from refmsr import Metric
from refmsr.model.free_ball import farthest, inside, rounded_radius, space_of
from refmsr.model.matrix import integer_matrix
from refmsr.model.parallel import mapped
from refmsr.model.roots import RootSum
from refmsr.model.rows import MatrixRows
from refmsr.model.triangle import closure, representatives, violating_triple
from refmsr.oracle.enclosing import smallest_ball
from refmsr.search.closure import ClosureRows

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@examples(25)
@example([[0, 2**70, 2**71 + 1], [2**70, 0, 2**70], [2**71 + 1, 2**70, 0]], [])
@given(awkward.matrices(), thresholds())
def test_the_triangle_inequality(matrix, names):
    distances, closed = integer_matrix(matrix), naive.closed(matrix)
    with lowered(names):
        assert closure(distances).tolist() == closed
        assert violating_triple(integer_matrix(closed)) is None
        if closed != matrix:
            i, via, j = violating_triple(distances)
            assert matrix[i][j] > matrix[i][via] + matrix[via][j]
    assert list(representatives(distances)) == [matrix.index(row) for row in matrix]
    assert distances.tolist() == matrix


@examples(25)
@given(awkward.matrices(), thresholds(), RANDOMS)
def test_rows_of_a_matrix_and_of_its_closure(matrix, names, random):
    stored, closed = MatrixRows(integer_matrix(matrix)), naive.closed(matrix)
    stored.slack = random.choice([None, naive.breach(matrix)])
    closing = ClosureRows(stored.matrix(), lambda: None)
    with lowered(names):
        for rows, expected in [(stored, matrix), (closing, closed)] * 3:
            some, others = (random.choices(range(len(matrix)), k=size) for size in (1, 7))
            assert rows.block(some, others).tolist() == [[expected[some[0]][j] for j in others]]
            length, first, second = rows.widest(others)
            assert length == expected[first][second] == naive.diameter(expected, others)
    assert closing.matrix().tolist() == closed
    assert closing.first_copies() == [row.index(0) for row in closed]


@examples(25)
@given(awkward.coordinates(most_points=8), thresholds(), RANDOMS)
def test_balls_with_free_centres(points, names, random):
    exact, everyone = [[naive.fraction(x) for x in point] for point in points], range(len(points))
    with lowered(names):
        space = space_of(Metric.from_points(points))
        ball = smallest_ball(space, everyone)
        far_off = [x + random.choice([1, 9, 2**300]) * space.span * space.unit for x in ball.center]
        for center in (ball.center, far_off, [Rational(x) for x in random.choice(exact)]):
            position = [Fraction(x.p, x.q) for x in center]
            squares = [Rational(naive.squared_norm(p, position, "euclidean")) for p in exact]
            point, square = farthest(space, center, everyone)
            assert square == squares[point] == max(squares) >= ball.squared_radius
            assert center is not ball.center or square == ball.squared_radius
            step = space.unit * random.choice([Rational(1, 2), space.span // 1000 + 1])
            radius = naive.rounded_root(naive.fraction(square / step**2)) * step
            assert rounded_radius(space, center, everyone, step) == radius
            rim = random.choice(squares)
            for limit in (rim, rim * (1 - Rational(1, 10**700))):
                assert inside(space, center, limit).tolist() == [bool(s <= limit) for s in squares]


@examples(25)
@given(*[st.lists(st.fractions(0, 9, max_denominator=4), max_size=3)] * 2, st.integers(0, 3))
def test_sums_of_roots_with_few_first_bits(ours, theirs, nudge):
    """Multiples of √2, whose order is that of their coefficients."""
    theirs = [*theirs, max(sum(ours) - sum(theirs), 0), Fraction(nudge // 2, 10**30)]
    left, right = (RootSum(2 * Rational(x) ** 2 for x in side) for side in (ours, theirs))
    with lowered():
        assert (left < right, left == right) == (sum(ours) < sum(theirs), sum(ours) == sum(theirs))
        assert (right < left) == (sum(theirs) < sum(ours))


@pytest.mark.parametrize("pieces", [0, 1, 9])
def test_threads_keep_the_order(pieces):
    with lowered():
        assert mapped(np.negative, range(pieces)) == [-piece for piece in range(pieces)]
