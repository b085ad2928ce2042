"""A bound for the root from a rough relaxation, whose scope grows with each turn."""

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.search.pool import REFERENCE_COST, Costs
from refmsr.search.radii.branch import point_demand
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.nearest import AT_ONCE, Nearest
from refmsr.search.radii.pricing import overpaid_centers, ranked
from refmsr.search.radii.rough import Rough
from refmsr.search.radii.scopes import Scopes

FIRST_SCOPE = 1200
"""A turn with so many points and centres takes about half a second."""

_GROWTH = 1.3
"""So that no turn takes much longer than all before it."""

_MOST_BALLS = 30_000_000
"""In a scope, for memory's sake: its centres times its width."""

_ROUNDS = 12
_SETTLED = 5e-4
"""With all points in the scope, and weights that lose only this share, no more is to be had."""


class RoughRoot:
    def __init__(self, cells: Cells, root: Branch, costs: Costs, scopes: Scopes) -> None:
        self._cells, self._root, self._costs, self._scopes = cells, root, costs, scopes
        self._size, self._overpaid = FIRST_SCOPE, cells.points[:0]
        self.settled = False
        scope = scopes.first(cells.points, cells.points, root.k, self._size)
        self.rough = Rough(cells, costs, scope, REFERENCE_COST)
        self.rough.improve(_ROUNDS)

    def refine(self) -> None:
        points, last = self._cells.points, self.rough
        if len(last.scope.points) < len(points) or last.widest == last.scope.width:
            if self._size * last.scope.width < _MOST_BALLS:
                self._size = int(self._size * _GROWTH)
            best = self._overpaid[: self._size // 4]
            scope = self._scopes.after(last, points, points, self._size, best)
            self.rough = Rough(self._cells, self._costs, scope, last)
        self.rough.improve(_ROUNDS)

    def weights(self) -> tuple[dict[Split, int], float]:
        """Lowered until they overpay no ball around any centre; and what they then prove."""
        cells, costs, rough = self._cells, self._costs, self.rough
        weights, support = rough.weights.copy(), np.flatnonzero(rough.weights)
        if not len(points := rough.scope.points[support]):
            return {}, 0.0
        demands = [point_demand(point) for point in points.tolist()]
        weighted = dict(zip(demands, weights[support].tolist(), strict=True))
        self._overpaid = ranked(
            overpaid_centers(cells, self._root, costs, costs.reference, weighted, rough.multiplier)
        )
        for centers in np.array_split(
            self._overpaid, 1 + len(self._overpaid) * len(points) // AT_ONCE
        ):
            nearest = Nearest(cells, costs, centers, points, len(points))
            weights[support] *= nearest.discounts(weights[support], rough.multiplier)
        value, complete = rough.value(weights), len(rough.scope.points) == len(cells.points)
        self.settled = complete and value >= (1 - _SETTLED) * rough.value(rough.weights)
        whole = map(costs.in_units, weights[support].tolist())
        return dict(zip(demands, whole, strict=True)), value
