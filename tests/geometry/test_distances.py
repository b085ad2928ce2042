"""Every way to a distance or a diameter, against its definition, with the thresholds lowered."""

import math
import pickle
from random import Random

import mpmath
import numpy as np
import pytest
from geometry import awkward, naive
from geometry.awkward import RANDOMS, examples
from geometry.lowered import LOW, lowered, thresholds
from hypothesis import example, given
from hypothesis import strategies as st
from sympy import Rational

from refmsr import InputError, Metric
from refmsr.geometry.computed import finished
from refmsr.geometry.norms import Cloud
from refmsr.geometry.scale import default_decimals
from refmsr.geometry.sphere import arc_rows
from refmsr.input.construct.values import values_of

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning", "error::RuntimeWarning")


def table(points):
    return values_of([x for point in points for x in point], str).reshape(len(points), -1)


def assert_rows(rows, expected, random):
    """All that ``Rows`` promises."""
    n, rows = len(expected), pickle.loads(pickle.dumps(rows))
    for points in (range(n), *(random.choices(range(n), k=random.randint(1, n)) for _ in "ab")):
        length, first, second = rows.widest(points)
        assert length == expected[first][second] == naive.diameter(expected, points)
        assert type(length) is int and first in points and second in points
        some = random.choices(range(n), k=3)
        assert rows.block(some, points).tolist() == [[expected[i][j] for j in points] for i in some]
    assert rows.matrix().tolist() == expected and naive.diameter(expected, range(n)) <= rows.ceiling
    assert naive.breach(expected) <= rows.slack
    once, firsts, copies = rows.distinct()
    assert once.block(copies, copies).tolist() == expected
    assert firsts.tolist() == [copies.tolist().index(j) for j in range(len(once))]


@examples(90)
@example([[1.23456789012e-4], [1], [12_000]], "euclidean", None, LOW, Random(0))
@example([[1.23456789012e-4, 5000], [40, 4990], [5000, 0]], "manhattan", None, LOW, Random(0))
@given(awkward.coordinates(), awkward.NORMS, awkward.DECIMALS, thresholds(), RANDOMS)
def test_norms(points, norm, decimals, names, random):
    with lowered(names):
        metric = Metric.from_points(points, norm, decimals=decimals)
        expected = naive.from_origin(origin := metric.origin())
        assert_rows(metric.rows, expected, random)
    exact = [[naive.fraction(x) for x in point] for point in points]
    assert [[naive.fraction(x) for x in point] for point in origin.values.tolist()] == exact
    assert origin.norm == norm or len(points[0]) == 1
    assert (origin.nearest, origin.divisor, origin.in_doubles) == (False, 1, False)
    unit, rounding = naive.fraction(metric.unit), naive.fraction(metric.rounding)
    for a, row in zip(exact, expected, strict=True):
        for b, length in zip(exact, row, strict=True):
            assert max(length * unit - rounding, 0) ** 2 <= naive.squared_norm(a, b, norm)


@examples(25)
@example([[0], [2**25]], "euclidean", 9)
@example([[0, 0], [3, 4], [-6, -8]], "euclidean", 0)
@example([[0, 0], [3, 4], [4, 3]], "euclidean", 0)
@example([[0, 0], [3, 0], [0, 4]], "euclidean", 0)
@given(awkward.coordinates(), awkward.NORMS, awkward.DECIMALS.filter(lambda d: d is not None))
def test_rounding_is_reported_only_if_it_moves_a_distance(points, norm, decimals):
    step, exact = Rational(10) ** -decimals, [[naive.fraction(x) for x in p] for p in points]
    moved = any(
        (length * naive.fraction(step)) ** 2 != naive.squared_norm(a, b, norm)
        for a, row in zip(exact, naive.between_points(points, norm, step), strict=True)
        for b, length in zip(exact, row, strict=True)
    )
    assert Cloud(table(points), norm).is_moved(step) == moved


@examples(25)
@given(awkward.coordinates(), awkward.NORMS, thresholds())
def test_the_floats_and_the_integers_are_the_points(points, norm, names):
    with lowered(names):
        cloud = Cloud(table(points), norm)
    integers = cloud.exact(range(len(points))).astype(object)
    assert (integers * cloud.unit).tolist() == [[naive.fraction(x) for x in p] for p in points]
    shifted = integers - integers.min(axis=0)
    for integer, near in zip(shifted.flat, cloud.floats.ravel().tolist(), strict=True):
        assert 0 <= near <= 1 and integer <= cloud.span
        assert abs(Rational(*near.as_integer_ratio()) - Rational(integer, cloud.span)) * 2**52 <= 1


@examples(25)
@given(awkward.coordinates(), awkward.NORMS, thresholds())
def test_the_default_precision_goes_by_the_largest_and_the_nearest(points, norm, names):
    exact = {tuple(naive.fraction(x) for x in point) for point in points}
    squares = [[naive.squared_norm(a, b, norm) for b in exact - {a}] for a in exact]
    logs = [[(math.log10(s.numerator) - math.log10(s.denominator)) / 2 for s in r] for r in squares]
    expected = default_decimals(max(map(max, logs)), list(map(min, logs))) if logs[0] else 0
    with lowered(set(names) - {"geometry.norms.MATRIX_POINTS"}):
        assert Cloud(table(points), norm).default_decimals() == expected


@examples(40)
@given(
    awkward.coordinates(columns=(2, 3)),
    awkward.NORMS,
    st.sampled_from([(True, 1), (False, 1), (False, 10)]),
    st.booleans(),
    thresholds(),
    RANDOMS,
)
def test_whole_numbers(points, norm, rule, in_doubles, names, random):
    nearest, divisor = rule[0], rule[1] if norm == "euclidean" else 1
    with lowered(names):
        rows = finished(
            Cloud(table(points), norm).whole(nearest, divisor, in_doubles), Rational(1)
        )[0]
        if rows.origin().in_doubles:
            expected = naive.in_doubles(points, norm, nearest, divisor)
        else:
            expected = naive.between_points(points, norm, 1, nearest, divisor)
        assert_rows(rows, expected, random)
    assert (rows.space() is None) == (divisor > 1 or norm != "euclidean")


@examples(40)
@given(awkward.graphs(), awkward.DECIMALS, thresholds(), RANDOMS)
def test_shortest_paths(graph, decimals, names, random):
    n, edges = graph
    with lowered(names):
        metric = Metric.from_edges(edges, vertices=range(n), decimals=decimals)
        expected = naive.along_edges(n, edges, metric.unit)
        assert naive.from_origin(metric.origin()) == expected
        assert_rows(metric.rows, expected, random)


def arc(a, b, radius, pi):
    """By the haversine, with digits to spare. Less than the last of them counts as nothing."""
    with mpmath.workdps(120):
        degree = (mpmath.mpf(pi.p) / pi.q if pi else mpmath.pi) / 180
        (lat_a, lon_a), (lat_b, lon_b) = ([mpmath.mpf(str(x)) * degree for x in p] for p in (a, b))
        north, east = mpmath.sin((lat_a - lat_b) / 2), mpmath.sin((lon_a - lon_b) / 2)
        square = min(abs(north**2 + mpmath.cos(lat_a) * mpmath.cos(lat_b) * east**2), 1)
        length = 2 * mpmath.asin(mpmath.sqrt(square)) * radius.p / radius.q
        return int(mpmath.ceil(length - mpmath.mpf(10) ** -32))


@examples(25)
@example([[52, 13]] * 3, 0, Rational(3141592, 10**6), LOW, Random(0))
@example([[0, 0], [0, 30]], 6, Rational(3), LOW, Random(0))
@given(
    awkward.places(),
    st.sampled_from([-4, 0, 6, 9, 12, 20]),
    st.sampled_from([None, Rational(3141592, 10**6)]),
    thresholds(),
    RANDOMS,
)
def test_great_circles(places, decimals, pi, names, random):
    radius, n = 6371 * Rational(10) ** decimals, len(places)
    expected = [[0] * n for _ in places]
    for i in range(n):
        for j in range(i):
            expected[i][j] = expected[j][i] = max(
                arc(places[i], places[j], radius, pi), int(bool(pi))
            )
    with lowered(names):
        assert_rows(finished(arc_rows(table(places), radius, pi), Rational(1))[0], expected, random)


def test_past_the_limit_there_is_no_matrix_and_repeats_cost_nothing():
    metric = Metric.from_points(np.tile([[0, 0], [3, 4], [6, 8]], (6000, 1)))
    assert len(metric.rows.distinct().rows) == 3 and metric.distance(0, 17_999) == 10
    with pytest.raises(InputError, match="at most 6000 points, not 18000"):
        _ = metric.distances


@pytest.mark.parametrize("turns", [1, 0.7])
def test_a_ring_is_measured_without_most_of_its_pairs(turns):
    angles = np.linspace(0, 2 * math.pi * turns, 20_000, endpoint=False)
    rows = Metric.from_points(np.c_[np.cos(angles), np.sin(angles)], decimals=7).rows
    ticks = []
    assert rows.widest(range(len(rows)), lambda: ticks.append(1)).length - 2 * 10**7 in (0, 1)
    assert len(ticks) < 300  # all the pairs are 1,500 blocks
