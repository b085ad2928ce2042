"""The balls around some centres, as ever longer runs of their nearest points."""

from collections.abc import Iterator

import numpy as np

from refmsr.model.matrix import Index
from refmsr.search.gradient import Singles
from refmsr.search.pool import Costs
from refmsr.search.radii.cells import Cells

AT_ONCE = 2**17
"""So many distances at a time stay in the cache."""

_NARROW, _NEIGHBOURS = 6, 32
"""If a ball holds at most one in so many of the points, so many centres share a search for them."""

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
        for group, near in _groups(cells, centers, points, width):
            cells.tick()
            lengths = cells.across(centers[group], points[near])
            prices = np.where(lengths < cutoff, costs.cost_of(lengths), np.inf).astype(np.float32)
            # The bits of a float that is not negative sort as it does, so one sort orders both.
            keys = np.left_shift(prices.view(np.int32), 32, dtype=np.int64, order="C")
            keys |= near
            keys.sort(axis=1)
            bits[group] = keys[:, :width] >> 32
            self.order[group] = keys[:, :width].astype(np.int32)
            cells.rows.count(keys.size // _SORTED_A_STEP)
        self.costs: Singles = bits.view(np.float32)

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


def _groups(
    cells: Cells, centers: Index, points: Index, width: int
) -> Iterator[tuple[Index, Index]]:
    """Places of a few centres, and of points that on a metric include the nearest to each."""
    near, size = np.arange(len(points)), 1 + AT_ONCE // len(points)
    narrow = _NARROW * width < len(points) and not (cells.few or cells.rows.whole_rows)
    order = cells.in_order(centers) if narrow else np.arange(len(centers))
    for start in range(0, len(centers), step := _NEIGHBOURS if narrow else size):
        group = order[start : start + step]
        if narrow:
            row = cells.rows.block(centers[group[:1]], np.append(points, centers[group]))[0]
            row, spread = row[: len(points)], row[len(points) :].max()
            near = np.flatnonzero(row <= np.partition(row, width)[width] + 2 * spread)
        yield group, near
