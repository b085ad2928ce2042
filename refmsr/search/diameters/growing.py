"""Which points the core lacks."""

import numpy as np

from refmsr.search.diameters.pool import Mixture, SetPool
from refmsr.search.diameters.sample import Sample


def short_points(sample: Sample, pool: SetPool, mixture: Mixture) -> list[int]:
    """Some points that fit too few of the sets, far from each other and from the core."""
    core, missing = sample.place[pool.core], np.ones(len(sample.points))
    for members, price, amount in zip(*mixture, strict=True):
        reach = sample.distances[core[members[pool.asked :]]].max(axis=0, initial=0)
        missing -= amount * (reach <= price)
    missing[core] = 0
    short = np.flatnonzero(missing > 1e-6)
    if not len(short):
        return []
    gap = pool.cost_of(sample.distances[core].min(axis=0)[short])
    chosen = []
    for _ in range(min(4 + len(core) // 8, len(short))):
        chosen.append(int(short[(gap * missing[short]).argmax()]))
        np.minimum(gap, pool.cost_of(sample.distances[chosen[-1], short]), out=gap)
    found: list[int] = sample.points[chosen].tolist()
    return found
