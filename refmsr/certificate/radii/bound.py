"""The lower bound that a certificate proves, in integers and with no triangle inequality.

A *demand* is a vector t of radii, one for each centre; the ball (c, s) *meets* it if s ≥ t[c].
Point j is the demand d(·, j). A split either adds a demand or forbids the balls that meet it.
A radius that is forbidden reads as ``far``, the largest distance, which no optimum exceeds.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from refmsr.certificate.radii.nodes import Leaf, Split
from refmsr.model.matrix import IntMatrix


def proven_bound(distances: IntMatrix, k: int, nodes: Iterable[Split | Leaf]) -> int:
    """No k balls of smaller total radius cover the points. ``nodes`` must be a whole tree."""
    n, far = len(distances), int(distances.max())
    demands, bounds = list(distances), []
    waiting = [(n, np.full_like(distances[0], far))]
    for node in nodes:
        count, limit = waiting.pop()
        del demands[count:]
        if isinstance(node, Split):
            demands.append(split_demand(distances, far, node))
            waiting += [(count, np.minimum(limit, demands[-1])), (count + 1, limit)]
        else:
            bounds.append(leaf_bound(demands, limit, far, k, node))
    return min(bounds)


def split_demand(distances: IntMatrix, far: int, split: Split) -> IntMatrix:
    """For each centre, the least radius that answers yes; ``far`` if none."""
    demand: IntMatrix = np.full_like(distances[0], split.radius)
    if split.point is not None:
        demand = np.maximum(demand, distances[split.point])
    if split.center is not None:
        demand[np.arange(len(demand)) != split.center] = far
    return demand


def leaf_bound(demands: Sequence[IntMatrix], limit: IntMatrix, far: int, k: int, leaf: Leaf) -> int:
    """The least bound of a guess, where a ball at centre c must stay below ``limit[c]``."""
    if not leaf.demands:
        return 0
    table = np.stack([demands[j] for j in leaf.demands], axis=1)
    table[table >= limit[:, None]] = far
    return int(guess_bounds(table, k, leaf)[1].min())


def guess_bounds(table: IntMatrix, k: int, leaf: Leaf) -> tuple[IntMatrix, IntMatrix]:
    """Each centre's radii in order, and what a solution costs at least if that ball is largest.

    Where a centre's radii tie, the last of them has the ball's bound and the others have no less.
    """
    order = np.argsort(table, axis=1)
    radii = np.take_along_axis(table, order, axis=1)
    levels, level = np.unique(radii.ravel(), return_inverse=True)
    k = min(k, len(table))  # n balls cost nothing, so from there on the bound is 0 either way
    # No value below exceeds this in size.
    largest = (k + 1) * max(map(sum, leaf.weights), default=0) + leaf.scale * int(levels[-1])
    exact = np.int64 if largest < 2**62 else object
    scaled = radii.astype(exact) * leaf.scale
    rest = np.zeros_like(scaled)
    for vector in leaf.weights:
        held = np.array(vector, dtype=exact)[order].cumsum(axis=1)
        overpaid = np.zeros(len(levels), dtype=exact)
        np.maximum.at(overpaid, level, (held - scaled).ravel())
        excess = np.maximum.accumulate(overpaid)[level].reshape(radii.shape)
        rest = np.maximum(rest, sum(vector) - held - (k - 1) * excess)
    return radii, radii - (-rest // leaf.scale)
