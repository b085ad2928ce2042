"""Metric.from_matrix, from_points and from_edges, against slow and obvious arithmetic."""

import itertools
import warnings
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from saved_files import D, exact
from sklearn.metrics import pairwise_distances
from sympy import Rational

from refmsr import InputError, Metric
from refmsr.geometry import sphere
from refmsr.input.metric import as_metric
from refmsr.model.errors import InputWarning
from refmsr.model.triangle import closure, violating_triple

pytestmark = pytest.mark.filterwarnings("error")


def pair(distance):
    return [[0, distance], [distance, 0]]


def fraction(value):
    return Fraction(str(value))


@pytest.mark.parametrize(
    "rows",
    [D, np.array(D), np.array(D, dtype=np.uint8), np.array(D, dtype=float), iter(map(tuple, D))],
)
def test_integers_keep_unit_one(rows):
    metric = Metric.from_matrix(rows)
    assert (metric.distances.tolist(), metric.unit, metric.rounding) == (D, 1, 0)
    assert metric.distances.dtype == np.int64 and not metric.known_metric


def test_the_matrix_is_a_copy():
    rows = np.array(D)
    metric = Metric.from_matrix(rows)
    rows[0, 1] = 99
    assert metric.distances.tolist() == D


@pytest.mark.parametrize(
    "value",
    [
        *(2**48, 2**53 + 1, 2**63 + 1, 2**64 + 1, 10**400, np.uint64(2**64 - 1)),
        *(0.1, 1e-300, 2.5e300, np.float32(5.1), np.float16(0.5)),
        *("3/7", " 1e-3 ", "0.1234567890123456789012", Decimal("0.12345678901234567")),
        *(Fraction(1, 3), Rational(22, 7)),
    ],
    ids=lambda value: str(value)[:20],
)
def test_numbers_are_kept_exactly(value):
    for rows in (pair(value), np.array(pair(value), dtype=object)):
        metric = Metric.from_matrix(rows)
        assert (fraction(metric.distance(0, 1)), metric.rounding) == (fraction(value), 0)


def test_a_long_integer_beside_a_float_is_not_made_a_float():
    metric = Metric.from_matrix([[0], [0.5, 0], [2**63 + 1, Fraction(1, 3), 0]])
    assert exact(metric)[2] == [2**63 + 1, Rational(1, 3), 0]


@pytest.mark.parametrize("decimals, d", [(1, "1.3"), (0, "2"), (-1, "10"), (5, "1.21")])
def test_decimals_round_up(decimals, d):
    metric = Metric.from_matrix(pair(1.21), decimals=decimals)
    assert fraction(metric.distance(0, 1)) == Fraction(d)
    assert metric.rounding == (0 if decimals == 5 else Rational(10) ** -decimals)


def test_float_noise_does_not_break_the_triangle_inequality():
    with pytest.warns(InputWarning, match="rounded up"):
        metric = Metric.from_matrix([[0], [0.1, 0], [0.1 + 0.2, 0.2, 0]])
    assert metric.distances[2].tolist() == [3, 2, 0]
    kept = Metric.from_matrix(pair(0.1 + 0.2), decimals="exact")
    assert fraction(kept.distance(0, 1)) == Fraction("0.30000000000000004")


@pytest.mark.parametrize("scale", [1e-150, 1e-9, 1, 1e9, 1e150])
@pytest.mark.parametrize("kind", ["euclidean", "cosine"])
def test_scikit_learn_matrices_at_every_scale(scale, kind):
    points = np.random.default_rng(0).normal(5, size=(40, 3))
    given = pairwise_distances(np.vstack([points, points[:3]]), metric=kind) * scale
    given[0, 1] = np.nextafter(given[1, 0], 0)
    with pytest.warns(InputWarning, match="noise.*rounded up"):
        metric = Metric.from_matrix(given)
    error = np.abs(metric.distances * float(metric.unit) - given).max()
    assert error <= float(metric.rounding) * 1.1 <= 1e-6 * given.max()
    assert metric.distances.dtype == np.int64


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("offset, spread", [(48.85, 0.01), (5e6, 1000)])
def test_scikit_learn_matrices_far_from_the_origin(offset, spread, dtype):
    points = np.random.default_rng(0).normal(offset, spread, (120, 2)).astype(dtype)
    given = pairwise_distances(points)
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        metric = Metric.from_matrix(given)
    assert np.abs(metric.distances * float(metric.unit) - given).max() < 1e-5 * spread


def test_tight_clusters_far_apart_keep_their_digits():
    far = Fraction(10**12)
    gap = Fraction(1, 10**9)
    metric = Metric.from_points([[0, 0], [gap, gap], [far, 0], [far + gap, gap]])
    assert fraction(metric.distance(2, 3)) == Fraction("1.41422e-9")


def test_one_near_duplicate_does_not_leave_int64():
    points = np.random.default_rng(0).random((30, 2))
    points[1] = np.nextafter(points[0], 1)
    metric = Metric.from_points(points)
    assert metric.distances.dtype == np.int64 and metric.distances[0, 1] == 1


COORDINATES = st.one_of(
    st.integers(-6, 6),
    st.integers(-60, 60).map(lambda tenths: tenths / 10),
    st.integers(-(2**70), 2**70),
    st.floats(-1e9, 1e9),
    st.fractions(-9, 9, max_denominator=12),
)
POINTS = st.integers(1, 3).flatmap(
    lambda d: st.lists(st.lists(COORDINATES, min_size=d, max_size=d), min_size=2, max_size=5)
)
SQUARED = {
    "euclidean": lambda gaps: sum(gap * gap for gap in gaps),
    "manhattan": lambda gaps: sum(gaps) ** 2,
    "chebyshev": lambda gaps: max(gaps) ** 2,
}


@given(POINTS, st.sampled_from(sorted(SQUARED)), st.none() | st.integers(-3, 25))
def test_each_distance_is_the_true_one_rounded_up(points, distance, decimals):
    metric = Metric.from_points(points, distance, decimals=decimals)
    places = metric.reading["decimals"]
    step = 0 if places == "exact" else Fraction(10) ** -places
    for (i, a), (j, b) in itertools.combinations(enumerate(points), 2):
        true = SQUARED[distance](
            [abs(fraction(x) - fraction(y)) for x, y in zip(a, b, strict=True)]
        )
        found = fraction(metric.distance(i, j))
        if found**2 != true:
            assert (found - step) ** 2 < true < found**2 and found % step == 0
            assert fraction(metric.rounding) == step
    assert metric.known_metric and violating_triple(metric.distances) is None


def test_a_distance_on_a_step_is_not_lifted_by_float_error():
    metric = Metric.from_points([[5.1, 3.5], [4.8, 3.1], [5.1, 3.6]], decimals=3)
    assert exact(metric)[0] == [0, Rational(1, 2), Rational(1, 10)]


PLACES = st.tuples(
    st.integers(-900, 900).map(lambda tenths: tenths / 10) | st.sampled_from([0, 90, -90, 1e-9]),
    st.floats(-180, 180) | st.sampled_from([0, 180, -180]),
)


@settings(max_examples=40)
@given(st.lists(PLACES, min_size=2, max_size=4), st.sampled_from([0, 6, 11, 25]))
def test_great_circles_are_the_true_ones_rounded_up(places, decimals):
    metric = Metric.from_points(places, "great-circle", decimals=decimals)
    with mpmath.workdps(400):
        for (i, a), (j, b) in itertools.combinations(enumerate(places), 2):
            (p, x), (q, y) = ([mpmath.mpf(str(value)) / 180 for value in at] for at in (a, b))
            haversine = mpmath.sinpi((p - q) / 2) ** 2
            haversine += mpmath.cospi(p) * mpmath.cospi(q) * mpmath.sinpi((x - y) / 2) ** 2
            arc = 2 * 6371 * mpmath.asin(mpmath.sqrt(min(haversine, 1)))
            assert metric.distance(i, j) * 10**decimals == int(mpmath.ceil(arc * 10**decimals))


def test_great_circles_do_not_depend_on_the_last_bits_of_a_sine(monkeypatch):
    places = np.random.default_rng(0).uniform(-90, 90, (30, 2))
    expected = Metric.from_points(places, "great-circle", decimals=9).distances
    sine = np.sin
    monkeypatch.setattr(sphere.np, "sin", lambda a: sine(a) * (1 + 8 * np.finfo(a.dtype).eps))
    assert (Metric.from_points(places, "great-circle", decimals=9).distances == expected).all()
    monkeypatch.setattr(sphere, "_ANGLE_ERROR", 0)
    assert (Metric.from_points(places, "great-circle", decimals=9).distances != expected).any()


@given(
    st.lists(st.integers(0, 9), min_size=10, max_size=10).filter(any), st.sampled_from([1, 2**70])
)
def test_graphs_give_shortest_paths(lengths, scale):
    lengths = [length * scale for length in lengths]
    edges = [
        (*ends, w) for ends, w in zip(itertools.combinations(range(5), 2), lengths, strict=True)
    ]
    expected = closure(Metric.from_matrix(lengths).distances)
    assert Metric.from_edges(edges[::-1]).distances.tolist() == expected.tolist()


@pytest.mark.parametrize("length", [0.4, 0.1 * 3 + 0.1 + 1e-14])
def test_paths_are_rounded_rather_than_edges(length):
    metric = Metric.from_edges([(0, 1, length), (1, 2, length)], decimals=0)
    assert (metric.distance(0, 2), metric.rounding >= 1) == (1, True)


@pytest.mark.parametrize(
    "build, message",
    [
        (lambda: Metric.from_matrix([]), "empty"),
        (lambda: Metric.from_matrix([[]]), "not square"),
        (lambda: Metric.from_matrix("0 1"), "must be a list or an array"),
        (lambda: Metric.from_matrix(None), "must be a list or an array"),
        (lambda: Metric.from_matrix([[0, 1], 5]), "row 1 must be a list"),
        (lambda: Metric.from_matrix([[0, 1], [2, 0]]), "row 0, column 1 is 1, but row 1, column 0"),
        (lambda: Metric.from_matrix(pair(-1)), "negative"),
        (lambda: Metric.from_matrix(pair(None)), "missing"),
        (lambda: Metric.from_matrix(pair(1j)), "complex is not a number"),
        (lambda: Metric.from_matrix(pair(10**5000)), "900 digits"),
        (lambda: Metric.from_matrix(np.ma.masked_equal(pair(9), 9)), "missing"),
        (lambda: Metric.from_matrix(np.zeros((2, 2, 2))), "not a number"),
        (lambda: Metric.from_matrix([1, 2]), "no condensed matrix"),
        (lambda: Metric.from_matrix(D, names="abcd"), "names must be a list"),
        (lambda: Metric.from_matrix(D, names=["a"]), "1 names for 4 points"),
        (lambda: Metric.from_matrix(D, decimals=1.5), "decimals"),
        (lambda: Metric.from_matrix(D, decimals=10**9), "decimals"),
        (lambda: Metric.from_matrix(np.broadcast_to(0, (10**5, 10**5))), "the limit is 6000"),
        (lambda: Metric.from_points(np.broadcast_to(0, (10**9, 2))), "the limit is 2000000"),
        (lambda: Metric.from_points([]), "no points"),
        (lambda: Metric.from_points([[], []]), "no coordinates"),
        (lambda: Metric.from_points([[0, 0], [1]]), "point 1 has 1 coordinate"),
        (lambda: Metric.from_points([[0, 0], [1, np.inf]]), "row 1, column 1"),
        (lambda: Metric.from_points([[0, "a"], [1, "b"]]), "'a' is not a number"),
        (lambda: Metric.from_points([[i, 0.5] for i in range(3000)], decimals=800), "memory"),
        (lambda: Metric.from_edges([]), "empty"),
        (lambda: Metric.from_edges([(0, 1, 1), (1, 2)]), "edge 1"),
        (lambda: Metric.from_edges([(0, 1, 1)], vertices=[0, 1, 2]), "disconnected"),
        (lambda: Metric.from_edges([(0, 1, 1)], vertices=[0]), "not among the vertices"),
        (lambda: as_metric("file.csv"), "refmsr.load"),
        (lambda: as_metric(np.zeros((5, 2))), "Metric.from_points"),
        (lambda: as_metric([[1, 2], [3, 4]]), "Metric.from_points"),
        (lambda: as_metric([3, 4, 5]), "Metric.from_matrix"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(InputError) as caught:
        build()
    assert message in str(caught.value)
