"""The balls around some centres, as ever longer runs of their nearest points."""

import numpy as np

from refmsr.model.matrix import Index
from refmsr.search.gradient import Singles
from refmsr.search.pool import Costs
from refmsr.search.radii.cells import Cells

AT_ONCE = 2**17
"""So many distances at a time stay in the cache."""

_SORTED_A_STEP = 3


class Nearest:
    """A line for each centre: the nearest ``width`` points, and what a ball out to each costs."""

    def __init__(
        self, cells: Cells, costs: Costs, centers: Index, points: Index, width: int
    ) -> None:
        """A ball that is too dear for the reference, or past the cap, costs infinity."""
        width, cutoff = min(width, len(points)), costs.tariff.cutoff(costs.reference)
        self.order = np.empty((len(centers), width), dtype=np.int32)
        bits = np.empty_like(self.order)
        for start in range(0, len(centers), step := 1 + AT_ONCE // len(points)):
            cells.tick()
            lengths = cells.across(centers[start : start + step], points)
            prices = np.where(lengths < cutoff, costs.cost_of(lengths), np.inf).astype(np.float32)
            # The bits of a float that is not negative sort as it does, so one sort orders both.
            keys = np.left_shift(prices.view(np.int32), 32, dtype=np.int64, order="C")
            keys |= np.arange(len(points))
            keys.sort(axis=1)
            bits[start : start + step] = keys[:, :width] >> 32
            self.order[start : start + step] = keys[:, :width].astype(np.int32)
        self.costs: Singles = bits.view(np.float32)
        cells.rows.count(len(centers) * len(points) // _SORTED_A_STEP)

    def held(self, weights: Singles) -> Singles:
        """Each ball's weight. Where costs tie, the last ball has it and the others no more."""
        held: Singles = weights.take(self.order)
        return np.cumsum(held, axis=1, out=held)

    def sizes(self, places: Index, costs: Singles) -> Index:
        """How many points the balls of these costs hold, around the centres at these places."""
        return np.asarray(np.count_nonzero(self.costs[places] <= costs[:, None], axis=1))

    def discounts(self, weights: Singles, multiplier: float) -> Singles:
        """For each point, the least share of its weight that a ball which holds it can pay."""
        held, due = self.held(weights), self.costs + np.float32(multiplier)
        shares = np.divide(due, held, out=np.ones_like(held), where=held > due)
        shares = np.minimum.accumulate(shares[:, ::-1], axis=1)[:, ::-1]
        least, cut = np.ones_like(weights), shares < 1
        np.minimum.at(least, self.order[cut], shares[cut])
        return least
