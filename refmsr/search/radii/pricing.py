"""Finding the balls that a relaxation's weights overpay, in floats.

A ball's *gain* is the weight that it holds less its cost. A group of centres is priced first as one
centre that is as near to each demand as any of them. That shows how large an overpaid ball of
theirs can be, and so which demands it might meet: mostly none, or a few.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Floats, Marks
from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.parallel import mapped
from refmsr.search.pool import Costs
from refmsr.search.radii.cells import Cells

FORBIDDEN = 1e30
"""The cost of a radius that a branch does not allow."""

_GROUP = 64
"""Working centres that are first priced as one."""

_AT_ONCE = 2**16
"""So many costs at a time stay in the cache."""

_BATCHES_A_TURN = 64
_DEMANDS_A_CELL = 8
"""A cell's own overhead, as so many demands in reach."""

_PRICED_A_STEP = 2


class Overpaid(NamedTuple):
    centers: Index
    gains: Floats
    near: Index
    """The places of the demands that an overpaid ball of these centres may meet."""


def best_balls(costs: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The cost and the gain of each centre's best ball. ``costs`` has a line for each centre."""
    ordered, gain = _gains(costs, weights)
    best = np.arange(len(gain)), gain.argmax(axis=1)
    return ordered[best], gain[best]


def best_balls_above(
    costs: Floats, order: Index, weights: Floats, threshold: float
) -> tuple[Floats, Floats, int]:
    """``best_balls`` where they gain over ``threshold``, and the work. ``order`` groups centres."""
    support = np.flatnonzero(weights)
    if len(costs) * len(support) <= _AT_ONCE:
        return *best_balls(costs[:, support], weights[support]), len(costs) * len(support)
    cost, gain, work = np.zeros(len(costs)), np.full(len(costs), threshold), costs.size // 16
    groups = np.array_split(order, 1 + len(order) // _GROUP)
    nearest = np.array([costs[group].min(axis=0) for group in groups])[:, support]
    for group, near in zip(
        groups, _within_reach(nearest, weights[support], threshold), strict=True
    ):
        if len(met := support[near]):
            cost[group], gain[group] = best_balls(costs[group].take(met, axis=1), weights[met])
            work += len(group) * len(met) // 2
    return cost, gain, work


def overpaid_centers(
    cells: Cells,
    branch: Branch,
    prices: Costs,
    target: int,
    weighted: Mapping[Split, float],
    threshold: float,
) -> Iterator[Overpaid]:
    """The centres that gain over ``threshold``, a few at a time."""
    cutoff, cost_of = prices.tariff.cutoff(target), prices.cost_of
    demands, weights = list(weighted), np.fromiter(weighted.values(), float)
    no = [split for split in branch.no if split.center is None]

    def in_reach(some: Index) -> Marks:
        nearest = _by_cell(cells, demands, some, 0)
        limit = _by_cell(cells, no, some, 1).min(axis=0, initial=cutoff) if no else cutoff
        return _within_reach(
            np.where(nearest < limit, cost_of(nearest), FORBIDDEN).T, weights, threshold
        )

    def priced(batch: Index) -> Overpaid:
        cells.tick()
        near, centers = np.flatnonzero(reach[batch].any(axis=0)), cells.members[batch].ravel()
        table = branch.demands([demands[at] for at in near.tolist()], centers, cutoff)
        costs = np.where(table < branch.limit(centers, cutoff), cost_of(table), FORBIDDEN)
        gain = best_balls(costs.T, weights[near])[1]
        cells.rows.count(cells.rows.slowness * table.size // _PRICED_A_STEP)
        return Overpaid(centers[gain > threshold], gain[gain > threshold], near)

    everywhere = np.arange(len(cells.members))
    pieces = 1 if cells.rows.whole_rows else 1 + len(everywhere) * len(demands) // _AT_ONCE
    reach = np.concatenate(
        mapped(in_reach, np.array_split(everywhere, min(pieces, len(everywhere))))
    )
    cells.rows.count(reach.size // _PRICED_A_STEP)
    yield Overpaid(everywhere[:0], weights[:0], everywhere[:0])
    batches = _batches(reach, cells.members.shape[1])
    for start in range(
        turns := 1 + len(batches) // _BATCHES_A_TURN
    ):  # each turn visits every region
        yield from mapped(priced, batches[start::turns])


def ranked(batches: Iterable[Overpaid]) -> Index:
    """Their centres, those that gain most first."""
    centers, gains, _ = (np.concatenate(part) for part in zip(*batches, strict=True))
    return np.asarray(centers[np.argsort(-gains, kind="stable")])


def _batches(reach: Marks, size: int) -> list[Index]:
    """The cells with a demand in reach, in runs that have a worthwhile number of distances."""
    suspects = np.flatnonzero(counts := reach.sum(axis=1))
    filled = (counts[suspects] + _DEMANDS_A_CELL).cumsum() * size // (_AT_ONCE // 2)
    return np.split(suspects, 1 + np.flatnonzero(np.diff(filled))) if len(suspects) else []


def _within_reach(nearest: Floats, weights: Floats, threshold: float) -> Marks:
    """For each group, the demands that a ball which gains over ``threshold`` might meet."""
    ordered, gain = _gains(nearest, weights)
    largest = np.where(gain > threshold, ordered + (gain - threshold), -1).max(axis=1)
    return np.asarray(nearest <= largest[:, None])


def _gains(costs: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Each line's costs in order, and those balls' gains.

    Each cost is raised a little, so that its last bits are its place and one sort orders both.
    """
    last_bits = 2 ** len(weights).bit_length() - 1
    keys = np.bitwise_or(costs.view(np.int64), last_bits, order="C")
    keys += np.arange(1, len(weights) + 1)
    keys.sort(axis=1)
    paid, ordered = weights.take(keys & last_bits), keys.view(np.float64)
    np.cumsum(paid, axis=1, out=paid)
    paid -= ordered
    return ordered, paid


def _by_cell(cells: Cells, splits: Sequence[Split], some: Index, side: int) -> IntMatrix:
    """A lower (side 0) or upper bound on each demand in some cells, whatever centre it names."""
    table = cells.bounds([split.point or 0 for split in splits], some)[side]
    for at, (radius, point, _) in enumerate(splits):
        if radius or point is None:
            table[at] = radius if point is None else np.maximum(table[at], radius)
    return table
