"""Choosing a question that a fractional solution answers with neither yes nor no."""

import numpy as np

from refmsr.certificate.diameters.nodes import Together, Wide
from refmsr.model.matrix import Index
from refmsr.model.rows import MatrixRows
from refmsr.search.diameters.levels import Heights
from refmsr.search.diameters.pool import Mixture, SetPool
from refmsr.search.farthest import far_apart
from refmsr.search.splitting import CLEARLY, merits

_MOST_AREAS = 48
_MOST_LISTED = 16
"""The areas of so many sets are candidates, and a split lists so many points of one."""

_AREA_OVER_POINT = 10
"""A question about one point must have so many times the merit of one about an area."""

_SHARE_OF_THE_GAP = 1 / 5
"""A question about all clusters is preferred if its *yes* closes this much of the gap."""

_TWINS = 7
"""A split asks for less than a set's size, by one part in so many of the way to the next set's."""


def split_by_width(pool: SetPool, mixture: Mixture, gap: float) -> Wide | None:
    """Ask if there is a cluster of some diameter: anywhere, in the area of a set, or at one point.

    After *no* for one point, that point can leave its cluster for little, while a whole area has
    to be cut up. So the gaps of groups that lie apart are closed one by one, not in combination.
    ``gap`` is how far the solution's value is below the best cost, as the pool counts.
    """
    members, sizes, amounts, _ = mixture
    held, apart = members[:, pool.asked :], pool.levels.table[pool.asked :, pool.asked :]
    partial = held[(amounts < 1 - CLEARLY) & (held.sum(axis=1) > 1)][:_MOST_AREAS]
    areas = [_spread_over(apart, np.flatnonzero(area)) for area in partial]
    heights = pool.levels.of(sizes)[:, None]
    near = [~(held & (apart[area].min(axis=0) > heights)).any(axis=1) for area in areas]
    places = [pool.core[:0], *(pool.core[area] for area in areas), *pool.core[:, None]]
    holds = np.column_stack([np.ones(len(sizes), dtype=bool), *near, held])
    added, replaced = merits(holds * amounts[:, None], pool.cost_of(sizes))
    merit = added * replaced
    merit[:, 1 + len(areas) :] /= _AREA_OVER_POINT
    if added[:, 0].max(initial=0) > gap * _SHARE_OF_THE_GAP:
        merit[:, 1:] = 0
    if merit.max(initial=0) <= 0:
        return None
    at, place = np.argwhere(merit >= merit.max() * (1 - 1e-9))[0].tolist()
    size, smaller = int(sizes[at]), int(sizes[at + 1 :][holds[at + 1 :, place]].max(initial=0))
    wanted = size - max(0, size - smaller - 1) // _TWINS  # so "no" rules out its near twins too
    # No set needs a size between two levels, and "yes" is stronger at the upper one.
    level = int(pool.levels.sizes[pool.levels.sizes >= wanted][0])
    split = Wide(level, tuple(sorted(places[place].tolist())))
    return None if split in pool.answers.yes or split in pool.answers.no else split


def split_by_pair(pool: SetPool, mixture: Mixture) -> Together | None:
    """Ask about two points that some set holds, and that are not known to be together.

    For a point that is left out, at least in part, ask whether it is in a cluster at all.
    """
    holds = mixture.members[:, pool.asked :]
    shared = (holds.T * mixture.amounts) @ holds
    group = np.arange(len(pool.core))
    for split in pool.answers.yes:
        if isinstance(split, Together):
            first, second = (group[pool.core == point] for point in split)
            group[group == second] = first
    # The farther apart the two points are, the more "yes" costs.
    apart = 1 + pool.levels.table[pool.asked :, pool.asked :]
    np.fill_diagonal(apart, apart.max())
    merit = np.maximum(np.minimum(shared, 1 - shared), CLEARLY) * apart
    open_pairs = (holds.T @ holds) & (group != group[:, None])
    np.fill_diagonal(open_pairs, holds.any(axis=0) & (mixture.left_out > 0))
    merit *= open_pairs
    if not merit.any():
        return None
    return Together(*pool.core[list(divmod(int(merit.argmax()), len(merit)))].tolist())


def _spread_over(apart: Heights, area: Index) -> Index:
    """A few of the points, far from each other, from the most central one on."""
    within = apart[np.ix_(area, area)].astype(np.int64)
    return area[far_apart(MatrixRows(within), int(within.max(axis=1).argmin()), _MOST_LISTED)]
