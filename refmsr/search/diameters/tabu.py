"""Heavy sets at given levels, by a tabu search from many starts at once. It may miss the best."""

import numpy as np

from refmsr.lp.highs import Floats, Marks
from refmsr.model.matrix import Index
from refmsr.search.diameters.levels import Heights, Levels, first_to_fit

_STEPS = 12
_BANNED_FOR = 4
"""So many steps are taken from each start, and a demand that is dropped stays out for so many."""


def heavy_sets(levels: Levels, weights: Floats, starts: Marks, heights: Heights) -> Marks:
    """Each step takes in the demand that gains most, and drops those that clash with it."""
    support = np.flatnonzero(weights > 0)
    support = support[np.argsort(-weights[support], kind="stable")]
    table, y, height = levels.table[support][:, support], weights[support], heights[:, None]
    alive = (table.diagonal() <= height) & (levels.limits[support] > height)
    inside = starts[:, support] & alive
    gains = np.where(alive, y, -np.inf)
    for at in np.flatnonzero(inside.any(axis=1)).tolist():
        held = inside[at].nonzero()[0]
        clashes = table[held] > heights[at]
        inside[at, held] = kept = first_to_fit(clashes[:, held])
        gains[at] -= (y[held] * kept) @ clashes
    every, banned = np.arange(len(heights)), np.zeros(inside.shape, dtype=np.int8)
    best, heaviest = inside.copy(), inside @ y
    for step in range(_STEPS):
        merit = np.where(inside | (banned > step), -np.inf, gains)
        chosen = merit.argmax(axis=1)
        moving = merit[every, chosen] > -np.inf
        clashes = (table[chosen] > height) & moving[:, None]
        start, leaving = np.nonzero(inside & clashes)
        gains -= y[chosen, None] * clashes
        losers, firsts = np.unique(start, return_index=True)
        freed = y[leaving, None] * (table[leaving] > height[start])
        gains[losers] += np.add.reduceat(freed, firsts)
        inside[start, leaving], banned[start, leaving] = False, step + _BANNED_FOR
        inside[every, chosen] |= moving
        better = (weight := inside @ y) > heaviest
        best[better], heaviest[better] = inside[better], weight[better]
    found = np.zeros_like(starts)
    found[:, support] = best
    return found


def best_balls(
    levels: Levels, weights: Floats, costs: Floats, centers: Index
) -> tuple[Marks, Heights]:
    """For each centre, the demands nearest to it that gain most together, and their level."""
    support = np.flatnonzero(weights > 0)
    table, earlier = levels.table[support][:, support], np.tri(len(support), dtype=np.int32)
    found, heights = np.zeros((len(centers), len(weights)), dtype=bool), []
    for at, center in enumerate(centers.tolist()):
        order = np.argsort(levels.table[center, support], kind="stable")
        level = np.maximum.accumulate((table[order][:, order] * earlier).max(axis=1))
        allowed = level < np.minimum.accumulate(levels.limits[support[order]])
        gains = np.where(allowed, weights[support[order]].cumsum() - costs[level], -np.inf)
        last = int(gains.argmax())
        found[at, support[order[: last + 1]]] = True
        heights.append(level[last])
    return found, np.array(heights, dtype=np.int32)
