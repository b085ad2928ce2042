"""Which points the core lacks."""

import numpy as np

from refmsr.search.diameters.pool import Mixture, SetPool
from refmsr.search.diameters.sample import Sample
from refmsr.search.splitting import CLEARLY

_FEWEST = 4
_GROWTH = 8
"""The core gains so many points at a time, and one more for every so many that it has."""


def short_points(sample: Sample, pool: SetPool, mixture: Mixture) -> list[int]:
    """Some points that fit too few of the sets, far from each other and from the core."""
    core, missing = sample.place[pool.core], np.ones(len(sample.points))
    cells = (int(mixture.members.sum()) + len(core)) * len(missing)
    pool.meter.scan(cells, calls=5 * len(core), like=sample.distances)
    for members, size, amount in zip(mixture.members, mixture.sizes, mixture.amounts, strict=True):
        reach = sample.distances[core[members[pool.asked :]]].max(axis=0, initial=0)
        missing -= amount * (reach <= size)
    missing[core] = 0
    short = np.flatnonzero(missing > CLEARLY)
    if not len(short):
        return []
    gap, missing = pool.cost_of(sample.distances[core].min(axis=0)[short]), missing[short]
    chosen = []
    for _ in range(min(_FEWEST + len(core) // _GROWTH, len(short))):
        chosen.append(int(short[at := (gap * missing).argmax()]))
        np.minimum(gap, pool.cost_of(sample.distances[chosen[-1], short]), out=gap)
        gap[at] = -1
    found: list[int] = sample.points[chosen].tolist()
    return found
