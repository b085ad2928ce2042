"""The exhaustive optima under a tariff, against every labelling of a few points."""

from functools import cache
from itertools import product
from unittest import mock

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

from refmsr import Metric
from refmsr.model.clustering import left_out, total_cost
from refmsr.model.free_ball import space_of
from refmsr.model.metric import Metric as AnyMatrix
from refmsr.model.roots import RootSum
from refmsr.model.tariff import Tariff
from refmsr.oracle import free_optimum as free
from refmsr.oracle.enclosing import smallest_ball
from refmsr.oracle.exhaustive import optimal_clusters

halves = st.integers(0, 14).map(lambda twice: Rational(twice, 2))
tariffs = st.builds(
    Tariff, st.sampled_from([1, 2, 3, 40]), halves, st.none() | halves, st.integers(0, 3)
)


def partitions(n, k, outliers):
    labellings = (ls for ls in product(range(-1, k), repeat=n) if ls.count(-1) <= outliers)
    return {
        frozenset(tuple(j for j in range(n) if labels[j] == c) for c in set(labels) - {-1})
        for labels in labellings
    }


@settings(max_examples=80)
@given(st.data(), st.integers(1, 5), st.integers(1, 3), st.booleans(), tariffs)
def test_the_optimum_is_the_least_over_all_labellings(data, n, k, radii, tariff):
    cells = data.draw(st.lists(st.integers(0, 12), min_size=n * n, max_size=n * n))
    upper = np.triu(np.reshape(cells, (n, n)), 1)
    metric = AnyMatrix(upper + upper.T, unit=Rational(2, 3))

    @cache
    def size(part):
        reach = metric.distances[:, part].max(axis=1)
        return int(reach.min() if radii else reach[list(part)].max()) * metric.unit

    costs = [
        tariff.total(map(size, parts))
        for parts in partitions(n, k, tariff.outliers)
        if all(tariff.allows(size(part)) for part in parts)
    ]
    clusters = optimal_clusters(metric, k, "radii" if radii else "diameters", tariff)
    assert (clusters is None) == (not costs)
    if costs:
        assert total_cost(clusters, tariff) == min(costs)
        assert len(clusters) <= k and len(left_out(n, clusters)) <= tariff.outliers
        assert all(cluster.cost == size(cluster.points) for cluster in clusters)


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.integers(0, 8), st.integers(0, 8)), min_size=1, max_size=5),
    st.integers(1, 3),
    tariffs.filter(lambda tariff: tariff.power < 40),
    st.sampled_from([5, 1000]),
)
def test_so_is_the_optimum_with_free_centres(points, k, tariff, core):
    space = space_of(Metric.from_points(points))
    square = cache(lambda part: smallest_ball(space, part).squared_radius)

    def cost(parts):
        return RootSum(square(p) ** tariff.power for p in parts) + len(parts) * tariff.opening_cost

    fitting = [
        parts
        for parts in partitions(len(points), k, tariff.outliers)
        if tariff.cap is None or all(square(part) <= tariff.cap**2 for part in parts)
    ]
    with mock.patch.object(free, "_CORE", core):
        found = free.free_optimum(space, k, tariff=tariff)
    assert (found is None) == (not fitting)
    if fitting:
        assert frozenset(found.parts) in fitting
        assert found.cost == cost(found.parts) == min(map(cost, fitting))
