"""Each bound on an error, on the near ties that would cross it if it were too small."""

import math
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from geometry import awkward, naive
from geometry.awkward import examples
from geometry.lowered import lowered
from geometry.test_distances import table
from hypothesis import example, given
from hypothesis import strategies as st
from sympy import Rational

from refmsr.geometry.farthest import widest_pair
from refmsr.geometry.norms import Cloud
from refmsr.geometry.sphere import arc_rows
from refmsr.model.free_ball import farthest
from refmsr.model.matrix import integer_matrix
from refmsr.model.rows import MatrixRows

SEEDS = range(40)


def assert_gaps(rows, floats):
    """What ``widest_pair`` needs: floats are at least gap(L) apart if their points exceed L."""
    exact = [list(map(Fraction, point)) for point in floats.tolist()]
    for (i, j), length in np.ndenumerate(rows.matrix()):
        if i < j and length and (gap := rows._gap(int(length) - 1)) > 0:
            assert naive.squared_norm(exact[i], exact[j], "euclidean") >= Fraction(gap) ** 2


@examples(20)
@example([[0, 0], [3, 4], [2**56 + 5, 7], [2**56 // 3, 9]], True, False)
@given(awkward.coordinates(8, columns=(2, 3)), st.booleans(), st.booleans())
def test_the_gap_of_a_length(points, nearest, in_doubles):
    cloud = Cloud(table(points), "euclidean")
    rows = cloud.whole(nearest, in_doubles=in_doubles).distinct().rows
    assert_gaps(rows, cloud.floats[cloud.firsts])


def test_the_gap_of_doubles_that_round_a_distance_up():
    """The points are less than ½ apart, but their doubles are not."""
    cloud = Cloud(table([[2**30 + 0.1, 0], [2**30 + Rational(59_999_999, 10**8), 0]]), "euclidean")
    rows = cloud.whole(nearest=True, in_doubles=True)
    assert rows.row(0)[1] == 1
    assert_gaps(rows, cloud.floats)


def test_the_gap_of_an_arc():
    places = np.random.default_rng(0).uniform(-90, 90, (8, 2))
    rows = arc_rows(places, Rational(2**59))
    assert_gaps(rows, rows._vectors)


def test_groups_keep_a_pair_that_is_exactly_at_the_gap():
    """The rows are squared distances here, so that the gap can be as tight as a float allows."""
    for seed in SEEDS:
        angles = np.random.default_rng(seed).permutation(12) * math.pi / 6 + seed
        floats = np.c_[np.cos(angles), np.sin(angles)]
        whole = [[int(Fraction(x) * 2**120) for x in point] for point in floats.tolist()]
        squares = [[naive.squared_norm(a, b, "euclidean") for b in whole] for a in whole]
        rows = MatrixRows(integer_matrix(squares))

        def gap(square):
            root = math.isqrt(square)
            spare = max(root.bit_length() - 53, 0)
            return math.ldexp(root >> spare, spare - 120)

        with lowered():
            found = widest_pair(rows, np.arange(12), floats, gap, lambda: None)
        assert found.length == max(map(max, squares))


@pytest.mark.parametrize("norm", ["euclidean", "manhattan", "chebyshev"])
def test_the_widest_of_near_ties(norm):
    for seed in SEEDS:
        points = awkward.near_ties(Random(seed), 10, 2)
        square = max(naive.squared_norm(a, b, norm) for a in points for b in points)
        with lowered():
            rows = Cloud(table(points), norm).rows(Rational(1))
            assert rows.widest(range(10)).length == naive.rounded_root(square)


def test_the_farthest_of_near_ties():
    for seed in SEEDS:
        points = awkward.near_ties(Random(seed), 10, 3)
        center = [Rational(max(map(max, points)), 2)] * 3
        square = max(naive.squared_norm(point, center, "euclidean") for point in points)
        assert farthest(Cloud(table(points), "euclidean"), center, range(10))[1] == square


def test_a_half_goes_up():
    rows = Cloud(table([[0, 0], [0.3, 0.4], [1.5, 2]]), "euclidean").whole(nearest=True)
    assert rows.row(0).tolist() == [0, 1, 3]


def test_pruning_allows_for_a_broken_triangle_inequality():
    """Points 2 and 3 are near both pivots, but farther apart than those."""
    rows = MatrixRows(integer_matrix([[0, 2, 1, 1], [2, 0, 1, 1], [1, 1, 0, 3], [1, 1, 3, 0]]))
    rows.slack = 1
    with lowered():
        assert rows.widest(range(4)).length == 3
