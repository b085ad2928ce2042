"""Both optima by dynamic programming over all subsets of the points.

Neither needs the triangle inequality. A subset is a bit mask; each is priced as one cluster, and
the best split into at most k subsets, of the full set or of one that lacks only as many points as
may be left out, is the optimum. The work is about k·3ⁿ.
"""

from functools import cache, reduce
from typing import overload

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Objective
from refmsr.model.tariff import PLAIN, Tariff, WholeTariff

MAX_POINTS = 16

_Table = NDArray[np.int64]


@overload
def optimal_clusters(metric: Metric, k: int, objective: Objective) -> tuple[Cluster, ...]: ...
@overload
def optimal_clusters(
    metric: Metric, k: int, objective: Objective, tariff: Tariff
) -> tuple[Cluster, ...] | None: ...
def optimal_clusters(
    metric: Metric, k: int, objective: Objective, tariff: Tariff = PLAIN
) -> tuple[Cluster, ...] | None:
    """At most k clusters of least cost, with the fewest outliers; None if none fit the cap."""
    n = len(metric)
    if n > MAX_POINTS:
        raise InputError(f"exhaustive search takes at most {MAX_POINTS} points, not {n}")
    if k < 1:
        raise InputError(f"k must be at least 1, not {k}")
    k, reach = min(k, n), _reach(metric)
    length: _Table = reach.min(axis=0) if objective == "radii" else _diameters(reach)
    price = _prices(length, k, tariff.in_units(metric.unit))
    clusters = []
    for subset in _cheapest_partition(price, n, k, tariff.outliers):
        points = tuple(j for j in range(n) if subset >> j & 1)
        size = int(length[subset]) * metric.unit
        if objective == "radii":
            # Of equally good centres, one inside the cluster is the natural choice.
            center = min(range(n), key=lambda i: (reach[i, subset], i not in points))
            clusters.append(Cluster(points, center, radius=size))
        else:
            clusters.append(Cluster(points, diameter=size))
    return tuple(clusters) if all(tariff.allows(cluster.cost) for cluster in clusters) else None


@overload
def optimum(metric: Metric, k: int, objective: Objective) -> Rational: ...
@overload
def optimum(metric: Metric, k: int, objective: Objective, tariff: Tariff) -> Rational | None: ...
def optimum(
    metric: Metric, k: int, objective: Objective, tariff: Tariff = PLAIN
) -> Rational | None:
    """The least cost for radii (centres among the points) or diameters; None if none fits."""
    clusters = optimal_clusters(metric, k, objective, tariff)
    return None if clusters is None else tariff.total(cluster.cost for cluster in clusters)


def _prices(length: _Table, k: int, tariff: WholeTariff) -> _Table:
    """The empty set is free, and a set past the cap is dearer than any k others."""
    price = np.array(tariff.prices(length, room=k if tariff.cap is None else k * (k + 1)))
    if tariff.cap is not None and tariff.cap < int(length.max()):
        price[length > tariff.cap] = k * tariff.price(tariff.cap) + 1
    price[0] = 0
    return price


def _reach(metric: Metric) -> _Table:
    """reach[i, S]: the distance from point i to the farthest point of S."""
    reach = np.zeros((len(metric), 1), dtype=metric.distances.dtype)
    for column in metric.distances.T:
        reach = np.hstack([reach, np.maximum(reach, column[:, None])])
    return reach


def _diameters(reach: _Table) -> _Table:
    diameters = np.zeros(1, dtype=reach.dtype)
    for row in reach:
        diameters = np.hstack([diameters, np.maximum(diameters, row[: len(diameters)])])
    return diameters


def _cheapest_partition(price: _Table, n: int, k: int, outliers: int) -> list[int]:
    """Split all points but at most ``outliers`` into at most k subsets of least total price.

    The part that holds the highest point is taken first. So without outliers the tables are needed
    only for the subsets of the other points, and of one point fewer with each further part.
    """
    best = [price]  # best[t][S]: the least price of S in at most t + 1 parts
    left, partition = (1 << n) - 1, []
    if outliers:
        for _ in range(1, k):
            best.append(_one_more_part(price, best[-1], n))
        enough = (held for held in range(1 << n) if held.bit_count() >= n - outliers)
        left = min(enough, key=lambda held: (best[-1][held], -held.bit_count()))
    else:
        for parts in range(2, k):
            best.append(_one_more_part(price, best[-1], n - (k - parts)))
    for table in reversed(best[: k - 1]):
        if left:
            rests = _subsets(left ^ (1 << left.bit_length() - 1))
            rest = int(rests[np.argmin(price[left ^ rests] + table[rests])])
            partition.append(left ^ rest)
            left = rest
    return [*partition, left] if left else partition


def _one_more_part(price: _Table, fewer: _Table, n: int) -> _Table:
    """For each subset of the first n points: one part with its highest point, plus the rest."""
    best = np.zeros(1 << n, dtype=price.dtype)
    for top in range(n):
        low_bits = min(top, 9)  # the low points' splits are priced at once, the others in a loop
        parts, rests, starts = _splits(low_bits)
        for high in range(1 << top, 2 << top, 1 << low_bits):
            totals = (
                price[(high ^ rest) + parts] + fewer[rest + rests]
                for rest in _subsets(high ^ (1 << top)).tolist()
            )
            cheapest = reduce(np.minimum, totals)
            best[high : high + (1 << low_bits)] = np.minimum.reduceat(cheapest, starts)
    return best


@cache
def _splits(n: int) -> tuple[_Table, _Table, _Table]:
    """Every split of every subset of n points in two, and where each subset's splits start."""
    rests = [_subsets(subset) for subset in range(1 << n)]
    parts = [subset ^ rest for subset, rest in enumerate(rests)]
    starts = np.cumsum([0] + [len(rest) for rest in rests[:-1]])
    return np.concatenate(parts), np.concatenate(rests), starts


def _subsets(mask: int) -> _Table:
    subsets = np.zeros(1, dtype=np.int64)
    for j in range(mask.bit_length()):
        if mask >> j & 1:
            subsets = np.concatenate([subsets, subsets | (1 << j)])
    return subsets
