import math
import pickle

import numpy as np
import pytest
from sympy import Rational

from refmsr import InputError, Metric
from refmsr.geometry import computed, norms
from refmsr.geometry.computed import finished
from refmsr.geometry.norms import Cloud
from refmsr.geometry.paths import PathRows
from refmsr.model.rows import MatrixRows

RANDOM = np.random.default_rng(0)
TURN = np.linspace(0, 2 * np.pi, 500, endpoint=False)
SHAPES = {
    "blob": RANDOM.normal(size=(500, 3)),
    "ring": np.c_[np.cos(TURN), np.sin(TURN)],
    "grid": np.indices((25, 20)).reshape(2, -1).T * 1.0,
    "repeats": RANDOM.integers(0, 20, (600, 2)) / 2,
    "wide": RANDOM.normal(size=(450, 12)),
}


@pytest.fixture
def on_demand(monkeypatch):
    """Treat every input as too large to store."""

    def switch():
        monkeypatch.setattr(computed, "MATRIX_POINTS", 0)
        monkeypatch.setattr(norms, "MATRIX_POINTS", 1)

    return switch


def assert_widest(rows, distances):
    for points in (np.arange(len(rows)), RANDOM.permutation(len(rows))[:-30], [7]):
        length, first, second = rows.widest(points)
        assert length == distances[first, second] == distances[np.ix_(points, points)].max()
        assert first in points and second in points


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("distance", ["euclidean", "manhattan", "chebyshev", "great-circle"])
def test_rows_on_demand_are_those_of_the_matrix(shape, distance, on_demand):
    points = SHAPES[shape][:, : 2 if distance == "great-circle" else None]
    stored = [Metric.from_points(points, distance, decimals=places) for places in (0, 5)]
    on_demand()
    for places, expected in zip((0, 5), stored, strict=True):
        metric = pickle.loads(pickle.dumps(Metric.from_points(points, distance, decimals=places)))
        distances = expected.distances * int(expected.unit / metric.unit)
        assert not isinstance(metric.rows, MatrixRows)
        assert (metric.rows.block([5, 3, 5], [9, 3]) == distances[[5, 3, 5]][:, [9, 3]]).all()
        assert (metric.distances == distances).all() and distances.max() <= metric.rows.ceiling
        assert_widest(metric.rows, distances)
        assert_widest(expected.rows, expected.distances)


@pytest.mark.parametrize("nearest", [False, True])
@pytest.mark.parametrize("divisor", [1, 10])
def test_whole_numbers_in_doubles_are_those_of_a_c_program(nearest, divisor):
    points = RANDOM.integers(0, 90, (450, 2)) / 10
    rows = Cloud(points, "euclidean").whole(nearest, divisor, in_doubles=True)
    roots = [math.sqrt((x * x + y * y) / divisor) for x, y in (points - points[0]).tolist()]
    assert rows.row(0).tolist() == [int(r + 0.5) if nearest else math.ceil(r) for r in roots]
    assert (rows.space() is None) == (divisor > 1)
    assert_widest(rows, rows.matrix())
    assert_widest(finished(rows, Rational(1)).rows, rows.matrix())


@pytest.mark.parametrize("chords", [0, 5, 200])
@pytest.mark.parametrize("scale", [1, 10**20])
def test_the_widest_pair_of_a_graph(chords, scale):
    n = 101
    pairs = {(i, (i + 1) % n) for i in range(n)} | {(i % 50, 50 + i // 4) for i in range(chords)}
    lengths = RANDOM.integers(0, 9, len(pairs)).astype(object) * scale
    rows = PathRows(n, np.array(sorted(pairs)), lengths)
    assert_widest(rows, rows.matrix())


def test_past_the_limit_there_is_no_matrix_and_repeats_cost_nothing():
    metric = Metric.from_points(np.tile([[0, 0], [3, 4], [6, 8]], (6000, 1)))
    assert len(metric.rows.distinct().rows) == 3 and metric.distance(0, 17_999) == 10
    with pytest.raises(InputError, match="at most 6000 points, not 18000"):
        _ = metric.distances


def test_long_floats_are_their_shortest_decimals_at_any_size():
    points = RANDOM.normal(size=(7000, 2)) * [1, 1e-3]
    space = Metric.from_points(points).rows.space()
    assert (space.exact([9])[0] * space.unit).tolist() == [Rational(str(x)) for x in points[9]]
    few = Metric.from_points(points[:50], decimals=14)
    assert (space.rows(few.unit).block(range(50), range(50)) == few.distances).all()
    assert Metric.from_points(points, "manhattan").rows.space() is None
