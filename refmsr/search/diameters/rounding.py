"""From a fractional solution to a clustering of the core."""

import numpy as np

from refmsr.model.matrix import Index
from refmsr.search.diameters.pool import Mixture, SetPool
from refmsr.search.pool import Pool
from refmsr.search.splitting import CLEARLY


def rounded(pool: SetPool, mixture: Mixture) -> tuple[list[Index], Index]:
    """The sets that the solution takes most of, made disjoint, and the points most left out."""
    most_out = np.argsort(-mixture.left_out, kind="stable")[: pool.tariff.outliers]
    outliers, cores = most_out[mixture.left_out[most_out] > 0], list[Index]()
    left = np.ones(len(pool.core), dtype=bool)
    left[outliers] = False
    for at in np.argsort(-(mixture.amounts / CLEARLY).round(), kind="stable").tolist():
        if len(cores) < pool.k and (own := mixture.members[at, pool.asked :] & left).any():
            cores.append(pool.core[own])
            left &= ~own
    return cores, pool.core[outliers]


def dived(pool: SetPool) -> Mixture | None:
    """Insist on the set that is nearest to whole, solve again with no pricing, and so on."""
    points, mixture = len(pool.core), None
    dive = Pool(pool.k, pool.reference, pool.tariff)
    dive.add_rows(np.zeros((points, 0), dtype=bool), np.ones(points, dtype=np.intp))
    dive.add_columns(pool.sizes, pool.members[:, pool.asked :])
    while (found := dive.optimum(pool.meter.control)) and len(dive.required) <= points + pool.k:
        used = np.flatnonzero(found.amounts > CLEARLY)
        amounts, sizes = found.amounts[used], pool.sizes[used]
        mixture = Mixture(pool.members[used], sizes, amounts, found.left_out[:points])
        if not (partial := (amounts < 1 - CLEARLY) & (sizes > 0)).any():
            break
        dive.add_rows(np.arange(len(pool.sizes))[None] == used[(amounts * partial).argmax()])
    pool.meter.spend(dive.work)
    return mixture
