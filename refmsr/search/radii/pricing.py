"""Finding the balls that a relaxation's weights overpay, in floats."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Floats, Indices
from refmsr.model.matrix import IntMatrix
from refmsr.search.radii.cells import Cells

FORBIDDEN = 1e30
"""The cost of a radius that a branch does not allow."""

_AT_ONCE = 2**16


def gains(costs: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """For each centre, its costs in order and what each of those balls is paid above its cost.

    ``costs`` has a line for each centre, and is overwritten. Each cost is raised a little, so
    that its last bits are its place in the line and one sort orders both.
    """
    last_bits = 2 ** len(weights).bit_length() - 1
    keys = costs.view(np.int64)
    keys |= last_bits
    keys += np.arange(1, len(weights) + 1)
    keys.sort(axis=1)
    paid = weights.take(keys & last_bits)
    np.cumsum(paid, axis=1, out=paid)
    paid -= costs
    return costs, paid


def best_balls(costs: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The cost and the gain of each centre's most overpaid ball. ``costs`` is by demand."""
    found = []
    for at in range(0, costs.shape[1], step := 1 + _AT_ONCE // len(weights)):
        ordered, gain = gains(costs[:, at : at + step].T.copy(), weights)
        best = np.arange(len(gain)), gain.argmax(axis=1)
        found.append((ordered[best], gain[best]))
    cost, gain = np.concatenate(found, axis=1)
    return cost, gain


def overpaid_centers(
    cells: Cells,
    branch: Branch,
    target: int,
    demands: Sequence[Split],
    weights: Floats,
    threshold: float,
    cost_of: Callable[[IntMatrix], Floats],
) -> Iterator[tuple[Indices, Floats, int]]:
    """All the centres with a ball that gains over ``threshold``: some, their gains, and the work.

    A cell is priced first as one centre that is as near to each demand as any of its members. That
    shows how large a member's overpaid ball can be, and so which demands it might meet.
    """
    nearest = _by_cell(cells, demands, 0)
    limit = np.full_like(nearest[0], target)
    if no := [split for split in branch.no if split.center is None]:
        limit = np.minimum(limit, _by_cell(cells, no, 1).min(axis=0))
    costs = np.where(nearest < limit, cost_of(nearest), FORBIDDEN)
    ordered, gain = gains(costs.T.copy(), weights)
    largest = np.where(gain > threshold, ordered + gain - threshold, -1).max(axis=1)
    suspects = np.flatnonzero(largest >= 0)
    yield suspects[:0], largest[:0], costs.size
    step = 1 + 1024 // cells.members.shape[1]
    starts = np.arange(0, len(suspects), step)
    for start in starts[np.argsort(starts * 0.618034 / step % 1)].tolist():  # spread out
        batch = suspects[start : start + step]
        near = np.flatnonzero((costs[:, batch] <= largest[batch]).any(axis=1))
        centers = cells.members[batch].ravel()
        table = branch.demands([demands[at] for at in near.tolist()], centers, target)
        allowed = np.where(table < branch.limit(centers, target), cost_of(table), FORBIDDEN)
        gain = best_balls(allowed, weights[near])[1]
        yield centers[gain > threshold], gain[gain > threshold], table.size


def _by_cell(cells: Cells, splits: Sequence[Split], side: int) -> IntMatrix:
    """A lower (side 0) or upper bound on each demand in each cell, whatever centre it names."""
    table = cells.bounds([split.point or 0 for split in splits])[side]
    table[[split.point is None for split in splits]] = 0
    radii = np.array([split.radius for split in splits], dtype=table.dtype)
    return np.maximum(table, radii[:, None], out=table)
