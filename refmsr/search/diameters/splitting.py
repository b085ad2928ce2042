"""Choosing a question that a fractional solution answers with neither yes nor no."""

import numpy as np

from refmsr.certificate.diameters.nodes import Together, Wide
from refmsr.lp.highs import Indices
from refmsr.search.diameters.pool import Mixture, SetPool
from refmsr.search.splitting import CLEARLY, merits


def split_by_width(pool: SetPool, mixture: Mixture, gap: float) -> Wide | None:
    """Ask if there is a cluster of some diameter, anywhere or holding some point.

    ``gap`` is how far the solution's value is below the best cost, as the pool counts.
    """
    members, prices, amounts = mixture
    holds = np.hstack([np.ones((len(prices), 1), dtype=bool), members[:, pool.asked :]])
    added, replaced = merits(holds * amounts[:, None], pool.cost_of(prices))
    merit = added * replaced
    # A point can often move to a wide cluster for little; a whole new cluster has to be paid for.
    merit[:, 0] *= 1.5
    if added[:, 0].max(initial=0) > gap / 5:
        merit[:, 1:] = 0
    if merit.max(initial=0) <= 0:
        return None
    at, place = divmod(int(merit.argmax()), merit.shape[1])
    if place:
        tied = pool.asked + np.flatnonzero(merit[at, 1:] >= merit[at, place] * (1 - 1e-9))
        place = 1 - pool.asked + _most_central(pool, tied)
    price, smaller = int(prices[at]), int(prices[at + 1 :][holds[at + 1 :, place]].max(initial=0))
    # Ask for a little less than this set's price, so that "no" rules out its near twins too.
    wanted = price - (price - smaller - 1) // 7
    # No set needs a price between two levels, and "yes" is stronger at the upper one.
    level = int(pool.levels.prices[pool.levels.prices >= wanted][0])
    split = Wide(level, int(pool.core[place - 1]) if place else None)
    return None if split in pool.answers.yes or split in pool.answers.no else split


def split_by_pair(pool: SetPool, mixture: Mixture) -> Together | None:
    """Ask about two points that some set holds, if any such pair is not known to be together."""
    holds = mixture.members[:, pool.asked :]
    shared = (holds.T * mixture.amounts) @ holds
    group = np.arange(len(pool.core))
    for split in pool.answers.yes:
        if isinstance(split, Together):
            first, second = (group[pool.core == point] for point in split)
            group[group == second] = first
    # The farther apart the two points are, the more "yes" costs.
    apart = 1 + pool.levels.table[pool.asked :, pool.asked :]
    merit = np.maximum(np.minimum(shared, 1 - shared), CLEARLY) * apart
    merit *= (holds.T @ holds) & (group != group[:, None])
    if not merit.any():
        return None
    return Together(*pool.core[list(divmod(int(merit.argmax()), len(merit)))].tolist())


def _most_central(pool: SetPool, demands: Indices) -> int:
    return int(demands[pool.levels.table[np.ix_(demands, demands)].max(axis=1).argmin()])
