"""From overlapping balls or sets to a partition that is priced on the given distances."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np
from sympy import Rational

from refmsr.model.ball import Ball
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster
from refmsr.model.rows import Rows
from refmsr.model.tariff import PLAIN, Tariff


def clusters_from_balls(
    metric: Metric, balls: Iterable[Ball], measured_on: Rows | None = None, tariff: Tariff = PLAIN
) -> tuple[Cluster, ...]:
    """Give each point to the largest ball that holds it, and shrink the radii to fit.

    ``measured_on`` has the distances in which the balls cover the points, if not the metric's own.
    A ball that gets no point is dropped; every other keeps its own centre. As many points as the
    tariff allows may be in no ball.
    """
    rows = metric.rows if measured_on is None else measured_on
    owner, left = np.full(len(metric), -1), np.arange(len(metric))
    for ball in sorted(balls, key=lambda ball: (-ball.radius, ball.center)):
        inside = rows.block([ball.center], left)[0] <= ball.radius
        owner[left[inside]], left = ball.center, left[~inside]
    if len(left) > tariff.outliers:
        raise ValueError(f"no ball holds point {left[0]}")
    centers = np.unique(owner[owner >= 0])
    owner[centers] = centers
    clusters = []
    order = np.argsort(owner, kind="stable")
    parts = np.split(order, np.searchsorted(owner[order], centers))[1:]
    for center, points in zip(centers.tolist(), parts, strict=True):
        size = metric.rows.radius(center, points) * metric.unit
        clusters.append(Cluster(tuple(points.tolist()), center, radius=size))
    return _in_order(clusters)


def clusters_from_sets(
    metric: Metric, sets: Iterable[Collection[int]], tariff: Tariff = PLAIN
) -> tuple[Cluster, ...]:
    """Give each point to the first set that holds it, and price the parts by diameter."""
    left = np.ones(len(metric), dtype=bool)
    clusters = []
    for points in sets:
        listed = points if isinstance(points, np.ndarray) else np.fromiter(points, dtype=np.intp)
        if len(part := np.unique(listed[left[listed]])):
            left[part] = False
            size = metric.rows.widest(part).length * metric.unit
            clusters.append(Cluster(tuple(part.tolist()), diameter=size))
    if left.sum() > tariff.outliers:
        raise ValueError(f"no set holds point {left.argmax()}")
    return _in_order(clusters)


def with_duplicates(points: Collection[int], representative: Sequence[int]) -> list[int]:
    """``points`` together with the collocated points that they stood for."""
    chosen = set(points)
    return [j for j, stand_in in enumerate(representative) if stand_in in chosen]


def total_cost(clusters: Iterable[Cluster], tariff: Tariff = PLAIN) -> Rational:
    return tariff.total(cluster.cost for cluster in clusters)


def left_out(n: int, clusters: Iterable[Cluster]) -> tuple[int, ...]:
    """Those of the points 0 to n − 1 that are in no cluster."""
    left = np.ones(n, dtype=bool)
    for cluster in clusters:
        left[np.fromiter(cluster.points, np.intp, len(cluster.points))] = False
    return tuple(np.flatnonzero(left).tolist())


def _in_order(clusters: Iterable[Cluster]) -> tuple[Cluster, ...]:
    return tuple(sorted(clusters, key=lambda cluster: cluster.points[0]))
