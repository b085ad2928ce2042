"""Hypothesis strategies that generate metrics, for refmsr's tests and for yours.

Every strategy gives a ``Metric`` with integer distances (unit 1) that obey the triangle inequality
exactly, and takes ``min_points`` and ``max_points``. ``metrics`` mixes all of them, and
``problems`` adds a k.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import isqrt

from hypothesis import strategies as st

from refmsr.input.metric import Metric
from refmsr.model.matrix import integer_matrix
from refmsr.model.triangle import closure

__all__ = [
    "collocated",
    "euclidean_points",
    "graph_closures",
    "huge",
    "lines",
    "manhattan_points",
    "metrics",
    "near_uniform",
    "nested_clusters",
    "problems",
    "ties",
    "ultrametrics",
]


def metrics(min_points: int = 1, max_points: int = 8) -> st.SearchStrategy[Metric]:
    """Any of the families in this module."""
    return st.one_of(
        _plain(min_points, max_points),
        collocated(min_points, max_points),
        huge(min_points, max_points),
    )


@st.composite
def problems(
    draw: st.DrawFn, source: st.SearchStrategy[Metric] | None = None
) -> tuple[Metric, int]:
    """A metric from ``source`` (by default ``metrics()``) and a k from 1 to n + 1."""
    metric = draw(metrics() if source is None else source)
    return metric, draw(st.integers(1, len(metric) + 1))


@st.composite
def graph_closures(draw: st.DrawFn, min_points: int = 1, max_points: int = 8) -> Metric:
    """Shortest paths in a weighted tree with a few more edges."""
    n, lengths = draw(st.integers(min_points, max_points)), st.integers(1, 40)
    edges = {(draw(st.integers(0, j - 1)), j): draw(lengths) for j in range(1, n)}
    if n > 2:
        pairs = st.sampled_from(list(combinations(range(n), 2)))
        edges |= draw(st.dictionaries(pairs, lengths, max_size=n))
    unlinked = sum(edges.values())
    return _closed(_symmetric(n, lambda i, j: edges.get((i, j), unlinked)))


def lines(min_points: int = 1, max_points: int = 8) -> st.SearchStrategy[Metric]:
    """Distinct points on a line."""
    return _grid_points(1, 100, min_points, max_points).map(_manhattan)


def manhattan_points(min_points: int = 1, max_points: int = 8) -> st.SearchStrategy[Metric]:
    """Distinct points in the plane, under the L1 distance."""
    return _grid_points(2, 30, min_points, max_points).map(_manhattan)


def euclidean_points(min_points: int = 1, max_points: int = 8) -> st.SearchStrategy[Metric]:
    """Distinct points in the plane, with distances rounded up to integers."""

    def rounded_up(p: Sequence[int], q: Sequence[int]) -> int:
        return isqrt(sum((a - b) ** 2 for a, b in zip(p, q, strict=True)) - 1) + 1

    return _grid_points(2, 100, min_points, max_points).map(
        lambda points: _metric(
            _symmetric(len(points), lambda i, j: rounded_up(points[i], points[j]))
        )
    )


@st.composite
def ultrametrics(draw: st.DrawFn, min_points: int = 1, max_points: int = 8) -> Metric:
    """Leaves of a tree, in order: two are as far apart as the highest fork between them."""
    n = draw(st.integers(min_points, max_points))
    forks = draw(st.lists(st.integers(1, 50), min_size=n - 1, max_size=n - 1))
    return _metric(_symmetric(n, lambda i, j: max(forks[i:j])))


def near_uniform(min_points: int = 1, max_points: int = 8) -> st.SearchStrategy[Metric]:
    """Distances from 10 to 20, so that any choice is a metric. Their LPs are often fractional."""
    return _within_factor_two(10, min_points, max_points)


def ties(min_points: int = 1, max_points: int = 8) -> st.SearchStrategy[Metric]:
    """Every distance is 1 or 2."""
    return _within_factor_two(1, min_points, max_points)


@st.composite
def nested_clusters(draw: st.DrawFn, min_points: int = 1, max_points: int = 8) -> Metric:
    """Clusters within clusters in the L1 plane: each point is near an earlier one, at any scale."""
    points = [(0, 0)]
    for _ in range(draw(st.integers(min_points, max_points)) - 1):
        (x, y), scale = draw(st.sampled_from(points)), 4 ** draw(st.integers(0, 3))
        points.append((x + scale * draw(st.integers(1, 3)), y + scale * draw(st.integers(-2, 2))))
    return _manhattan(points)


@st.composite
def collocated(draw: st.DrawFn, min_points: int = 1, max_points: int = 8) -> Metric:
    """At least one point repeated, if there are two."""
    n = draw(st.integers(min_points, max_points))
    base = draw(_plain(max(1, n // 2), max(1, n - 1)))
    copies = [draw(st.integers(0, len(base) - 1)) for _ in range(n - len(base))]
    origin = draw(st.permutations([*range(len(base)), *copies]))
    return _metric(_symmetric(n, lambda i, j: int(base.distances[origin[i], origin[j]])))


@st.composite
def huge(draw: st.DrawFn, min_points: int = 1, max_points: int = 8) -> Metric:
    """Distances past 2⁶³ whose ties are broken by amounts that no float can see."""
    base, scale = draw(_plain(min_points, max_points)), 2 ** draw(st.integers(64, 100))
    noise = st.integers(3, 6)  # within a factor of two, so itself a metric
    return _metric(
        _symmetric(len(base), lambda i, j: scale * int(base.distances[i, j]) + draw(noise))
    )


def _plain(min_points: int, max_points: int) -> st.SearchStrategy[Metric]:
    families = (
        lines,
        graph_closures,
        manhattan_points,
        euclidean_points,
        ultrametrics,
        near_uniform,
        nested_clusters,
        ties,
    )
    return st.one_of([family(min_points, max_points) for family in families])


@st.composite
def _within_factor_two(draw: st.DrawFn, least: int, min_points: int, max_points: int) -> Metric:
    n = draw(st.integers(min_points, max_points))
    return _metric(_symmetric(n, lambda i, j: draw(st.integers(least, 2 * least))))


def _grid_points(
    dimension: int, side: int, min_points: int, max_points: int
) -> st.SearchStrategy[list[tuple[int, ...]]]:
    point = st.tuples(*[st.integers(0, max(side, 2 * max_points))] * dimension)
    return st.lists(point, min_size=min_points, max_size=max_points, unique=True)


def _manhattan(points: Sequence[Sequence[int]]) -> Metric:
    def distance(i: int, j: int) -> int:
        return sum(abs(a - b) for a, b in zip(points[i], points[j], strict=True))

    return _metric(_symmetric(len(points), distance))


def _symmetric(n: int, distance: Callable[[int, int], int]) -> list[list[int]]:
    rows = [[0] * n for _ in range(n)]
    for i, j in combinations(range(n), 2):
        rows[i][j] = rows[j][i] = distance(i, j)
    return rows


def _closed(rows: list[list[int]]) -> Metric:
    return _metric(closure(integer_matrix(rows)).tolist())


def _metric(rows: list[list[int]]) -> Metric:
    """The description is what hypothesis prints of a failing example."""
    return Metric(integer_matrix(rows), known_metric=True, description=str(rows))
