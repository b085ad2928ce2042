"""A first clustering: the cheapest way to cut the single-linkage tree into at most k parts."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.result import Objective

_PIECES_PER_CLUSTER = 4
"""Only the longest links are candidates for a cut: so many for each cluster."""


@dataclass(frozen=True)
class _Subtree:
    """A run of points in Prim's order. ``costs[t]`` is its least cost in at most t + 1 parts."""

    start: int
    stop: int
    costs: IntMatrix
    halves: "tuple[_Subtree, _Subtree] | None" = None


def linkage_parts(
    distances: IntMatrix,
    k: int,
    objective: Objective,
    tick: Callable[[], None],
    to_centers: IntMatrix | None = None,
) -> list[Index]:
    """In Prim's order every single-linkage cluster is a run, so only neighbours ever merge.

    ``to_centers`` has the distances from the points to the centres, if those are not the same.
    """
    to_centers = distances if to_centers is None else to_centers
    order, links = _prim(distances, tick)
    cuts = (1 + np.argsort(-links[1:], kind="stable")[: _PIECES_PER_CLUSTER * k]).tolist()

    def whole(start: int, stop: int) -> IntMatrix:
        far = reach[start]
        size = far.min() if objective == "radii" else far[order[start:stop]].max()
        return np.array([size], dtype=distances.dtype)

    edges = [0, *sorted(cuts), len(order)]
    reach, starting, ending = {}, {}, {}
    for start, stop in pairwise(edges):
        reach[start] = to_centers[order[start:stop]].max(axis=0)
        starting[start] = ending[stop] = _Subtree(start, stop, whole(start, stop))
    for cut in reversed(cuts):
        tick()
        left, right = ending.pop(cut), starting.pop(cut)
        np.maximum(reach[left.start], reach.pop(cut), out=reach[left.start])
        costs = _combined(whole(left.start, right.stop), left.costs, right.costs, k)
        merged = _Subtree(left.start, right.stop, costs, (left, right))
        starting[left.start] = ending[right.stop] = merged
    return [order[tree.start : tree.stop] for tree in _best_cut(starting[0])]


def _prim(distances: IntMatrix, tick: Callable[[], None]) -> tuple[Index, IntMatrix]:
    """The order in which the points join a minimum spanning tree, and their edges' lengths."""
    joined = int(distances.max()) + 1
    nearest, outside = distances[0].copy(), np.ones(len(distances), dtype=bool)
    order, links = [], []
    for _ in distances:
        tick()
        point = nearest.argmin()
        order.append(point)
        links.append(nearest[point])
        nearest[point], outside[point] = joined, False
        np.minimum(nearest, distances[point], out=nearest, where=outside)
    return np.array(order), np.array(links, dtype=distances.dtype)


def _combined(whole: IntMatrix, first: IntMatrix, second: IntMatrix, k: int) -> IntMatrix:
    costs = whole.repeat(len(first) + len(second))
    shorter, longer = sorted((first, second), key=len)
    for extra, cost in enumerate(shorter, start=1):
        window = costs[extra : extra + len(longer)]
        np.minimum(window, longer + cost, out=window)
    return costs[:k]


def _best_cut(root: _Subtree) -> list[_Subtree]:
    parts, waiting = [], [(root, len(root.costs) - 1)]
    while waiting:
        tree, extra = waiting.pop()
        if tree.halves is None or tree.costs[extra] == tree.costs[0]:
            parts.append(tree)
            continue
        left, right = tree.halves
        shares = np.arange(max(0, extra - len(right.costs)), min(extra, len(left.costs)))
        share = int(shares[(left.costs[shares] + right.costs[extra - 1 - shares]).argmin()])
        waiting += [(left, share), (right, extra - 1 - share)]
    return parts
