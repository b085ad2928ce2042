"""Seeded instances whose optimum has many balls of positive radius."""

import math
import random
from collections.abc import Iterator

import numpy as np

from refmsr import Metric


def nested_clusters(branching: tuple[int, ...], shrink: float, seed: int) -> Metric:
    """Clusters of clusters in the plane; each level is about ``shrink`` times as small."""
    draw = random.Random(seed).random
    level = [(0.0, 0.0, 1e6)]
    for children in branching:
        level = [
            (x + size * (draw() - 0.5), y + size * (draw() - 0.5), size * (0.5 + draw()) / shrink)
            for x, y, size in level
            for _ in range(children)
        ]
    rows = [[math.ceil(math.dist(p[:2], q[:2])) for q in level] for p in level]
    return Metric(np.array(rows))


def weighted_tree(branching: tuple[int, ...], shrink: float, seed: int) -> Metric:
    """Paths between a tree's vertices; each level's edges are about ``shrink`` times as short."""
    draw = random.Random(seed).random
    edges: list[tuple[int, int]] = []  # the parent of each vertex but the root, and how far it is
    level = [(0, 1e6)]
    for children in branching:
        parents, level = level, []
        for parent, size in parents:
            for _ in range(children):
                edges.append((parent, math.ceil(size * (0.5 + draw()))))
                level.append((len(edges), size * (0.5 + draw()) / shrink))
    distances = np.zeros((len(edges) + 1, len(edges) + 1), dtype=np.int64)
    for point, (parent, length) in enumerate(edges, start=1):
        distances[point, :point] = distances[:point, point] = distances[parent, :point] + length
    return Metric(distances, known_metric=True)


def blobs(points: int, count: int, dimensions: int, seed: int) -> Metric:
    """Normal clouds of deviation 1, with their middles in a cube of side 100."""
    rng = np.random.default_rng(seed)
    middles = rng.uniform(0, 100, (count, dimensions))[rng.integers(0, count, points)]
    return Metric.from_points(middles + rng.normal(size=(points, dimensions)), decimals=4)


def blob_instances() -> Iterator[tuple[str, Metric, int]]:
    """With more clusters than blobs, so that the spare ones have to be shared out."""
    for points, count, dimensions, k in (
        (125, 5, 2, 10),
        (200, 8, 5, 15),
        (300, 10, 2, 30),
        (400, 12, 2, 20),
        (400, 12, 10, 25),
    ):
        yield f"{count} blobs in {dimensions}-D", blobs(points, count, dimensions, points + k), k


def many_ball_instances() -> Iterator[tuple[str, Metric, int]]:
    """The name, the metric and k of each benchmark instance."""
    yield "nested 5x5x5", nested_clusters((5, 5, 5), 12, 1), 10
    yield "nested 5x5x5", nested_clusters((5, 5, 5), 12, 2), 18
    yield "nested 6x6x6", nested_clusters((6, 6, 6), 20, 3), 20
    yield "nested 4x4x4x4", nested_clusters((4, 4, 4, 4), 8, 4), 30
    yield "nested 8x5x10", nested_clusters((8, 5, 10), 25, 5), 25
    yield "tree 5x5x4", weighted_tree((5, 5, 4), 10, 6), 18
    yield "tree 6x6x5", weighted_tree((6, 6, 5), 12, 7), 24
    yield "tree 4x4x4x3", weighted_tree((4, 4, 4, 3), 8, 8), 30
    yield "tree 7x7x7", weighted_tree((7, 7, 7), 16, 9), 25
