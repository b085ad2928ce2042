"""The relaxation of covering some points, solved roughly by gradient steps. Nothing is trusted.

Of many points it holds a *scope*: those that have weight or were lately short, and the centres of
the best paid balls. Within the scope, a ball joins when the weights overpay it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from refmsr.lp.highs import Floats
from refmsr.model.ball import Ball
from refmsr.model.matrix import Index
from refmsr.search.gradient import STEPS, Iterate, Singles, stepped
from refmsr.search.pool import Costs, total_weight
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.nearest import Nearest

_NEARLY_PAID = 0.02
"""A ball that is not used stays while the weights pay all but this share of it."""

_WORK_OF_A_ROUND = 50_000
_PRICED_A_STEP = 10
_PRODUCTS_A_STEP = 16
"""Of the balls in the scope, and of the matrix's entries in each gradient step."""


class Scope(NamedTuple):
    """What is to be covered, and with what. Points and centres are in rising order."""

    points: Index
    centers: Index
    k: int
    width: int
    """No ball holds more of the points."""


class Rough:
    """Each ball in use is a centre's place in the scope, a number of points and a cost."""

    def __init__(self, cells: Cells, costs: Costs, scope: Scope, start: Rough | float) -> None:
        """It starts where another one is, or else evenly from a guess of the value."""
        self.cells, self.costs, self.scope = cells, costs, scope
        points, centers, self.k, width = scope
        self._nearest = nearest = Nearest(cells, costs, centers, points, width)
        outliers = costs.tariff.outliers
        self._shares = np.minimum(cells.copies[points], outliers + 1)
        self._left_out: Singles = np.zeros(len(points) if outliers else 0, dtype=np.float32)
        self.needed = np.ones(len(points), dtype=bool)
        """No ball that was taken holds these points."""
        self.gains: Singles = np.zeros(len(centers), dtype=np.float32)
        """Of each centre's best ball, before the last steps."""
        if isinstance(start, Rough):
            old = start.centers
            kept = np.isin(old, centers)
            places, prices = centers.searchsorted(old[kept]), start.prices[kept]
            amounts = start.amounts[kept]
            weights = np.zeros(len(cells.rows), dtype=np.float32)
            weights[start.scope.points] = start.weights
            self.weights: Singles = weights[points]
            self.multiplier: float = start.multiplier
            self._excuse: float = start._excuse
            self._balance: float = start._balance
        else:
            even = nearest.costs[:, : 1 + len(points) // self.k]
            places = np.arange(0, len(centers), -(-len(centers) // len(points)))
            prices = even.max(axis=1, where=even < np.inf, initial=0)[places]
            amounts = np.full(len(places), self.k / len(places), dtype=np.float32)
            self.weights = np.full(len(points), start / len(points), dtype=np.float32)
            self.multiplier = self._excuse = self._balance = 0.0
        self._set_balls(places, nearest.sizes(places, prices), amounts)

    @property
    def centers(self) -> Index:
        return self.scope.centers[self._places]

    @property
    def widest(self) -> int:
        return int(self._sizes.max(initial=0))

    def value(self, weights: Singles | Floats) -> float:
        """What weights on the scope's points would prove, if they overpaid no ball."""
        total = total_weight(weights.astype(float), self._shares, self.costs.tariff.outliers)
        return total - self.k * self.multiplier

    def improve(self, rounds: int) -> None:
        for _ in range(rounds):
            self.cells.tick()
            self._price()
            if len(self._places):
                self._step()

    def held_by(self, at: int) -> Index:
        """The places of a ball's points, the nearest first."""
        return self._nearest.order[self._places[at], : self._sizes[at]].astype(np.intp)

    def edges(self) -> Index:
        """Each ball's farthest point."""
        places: Index = self._nearest.order[self._places, self._sizes - 1].astype(np.intp)
        return self.scope.points[places]

    def best_centers(self, count: int) -> Index:
        return self.scope.centers[np.argsort(-self.gains, kind="stable")[:count]]

    def balls(self) -> list[Ball]:
        pairs = zip(self.centers.tolist(), self.edges().tolist(), strict=True)
        return [Ball(center, self.cells.rows.radius(edge, [center])) for center, edge in pairs]

    def take(self, at: int) -> Ball:
        """Fix a ball: its points need no other, and one ball fewer is left."""
        held, center = self.held_by(at), int(self.scope.centers[self._places[at]])
        self.needed[held], self.weights[held], self.amounts[at] = False, 0, 0
        self.k -= 1
        return Ball(center, self.cells.rows.radius(center, self.scope.points[held]))

    def _set_balls(self, places: Index, sizes: Index, amounts: Singles) -> None:
        """Each once, and none that is empty."""
        width, some = self._nearest.order.shape[1] + 1, sizes > 0
        keys, same = np.unique((places * width + sizes)[some], return_inverse=True)
        self._places, self._sizes = np.divmod(keys, width)
        self.prices: Singles = self._nearest.costs[self._places, self._sizes - 1]
        self.amounts: Singles = np.bincount(same, amounts[some], len(keys)).astype(np.float32)

    def _price(self) -> None:
        """Each centre's best ball joins if it is overpaid, and balls of no use go."""
        nearest, held = self._nearest, self._nearest.held(self.weights)
        paid = held[self._places, self._sizes - 1]
        kept = (self.amounts > 0) | (paid > (1 - _NEARLY_PAID) * (self.prices + self.multiplier))
        held -= nearest.costs
        edges = held.argmax(axis=1)
        self.gains = held[np.arange(len(edges)), edges]
        new = np.flatnonzero(self.gains > self.multiplier)
        new = new[:: 1 + len(new) // len(self.weights)]  # a basis has no more
        self._set_balls(
            np.r_[self._places[kept], new],
            np.r_[self._sizes[kept], nearest.sizes(new, nearest.costs[new, edges[new]])],
            np.r_[self.amounts[kept], np.zeros(len(new), dtype=np.float32)],
        )
        self.cells.rows.count(_WORK_OF_A_ROUND + held.size // _PRICED_A_STEP)

    def _step(self) -> None:
        """The rows are the points, then k and M. That of k is scaled to match the points'."""
        heavy = float(self._sizes.mean()) / 2
        columns = self._columns(heavy)
        budgets = np.array([self.multiplier / heavy, self._excuse], dtype=np.float32)
        start = Iterate(
            np.append(self.amounts, self._left_out), np.append(self.weights, budgets), self._balance
        )
        costs = np.append(self.prices, np.zeros_like(self._left_out))
        needs = np.append(self.needed, [-heavy * self.k, -self.costs.tariff.outliers])
        amounts, weights, self._balance = stepped(columns, costs, needs.astype(np.float32), start)
        self.amounts, self._left_out = np.split(amounts, [len(self.prices)])
        self.weights = weights[:-2]
        self.multiplier, self._excuse = float(weights[-2]) * heavy, float(weights[-1])
        self.cells.rows.count(STEPS * columns.nnz // _PRODUCTS_A_STEP)

    def _columns(self, heavy: float) -> csr_array[np.float32]:
        """A line for each ball, and then one for leaving each point out."""
        count = len(self.weights)
        lines = np.insert(self._nearest.order[self._places, : self.widest], 0, count, axis=1)
        rows = lines[np.arange(lines.shape[1]) <= self._sizes[:, None]]
        entries, sizes = np.where(rows == count, -heavy, 1), self._sizes + 1
        if len(self._left_out):
            rows = np.append(rows, np.column_stack([np.arange(count), np.full(count, count + 1)]))
            entries = np.append(entries, np.column_stack([np.ones(count), -self._shares]))
            sizes = np.append(sizes, np.full(count, 2))
        starts = np.append(0, sizes.cumsum()).astype(np.int32)
        packed = entries.astype(np.float32), rows.astype(np.int32, copy=False), starts
        return csr_array(packed, shape=(len(sizes), count + 2), dtype=np.float32)
