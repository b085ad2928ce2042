"""A bound for the root from a rough relaxation, whose scope grows with each turn."""

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Split
from refmsr.search.pool import REFERENCE_COST, SCALE, Costs
from refmsr.search.radii.branch import point_demand
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.nearest import Nearest
from refmsr.search.radii.pricing import overpaid_centers, ranked
from refmsr.search.radii.rough import Rough
from refmsr.search.radii.scopes import MOST_BALLS, Region, Scopes

FIRST_SCOPE = 1200
"""A turn with so many points and centres takes about half a second."""

_POINTS_A_BALL, _MOST_SCOPE = 12, 20_000
"""With fewer points for each, the balls could slip between them."""

_CENTERS_A_POINT = 8
"""Weights that dodge a few centres overpay the balls of those between, and are then worth less."""

_GROWTH = 1.3
"""So that no turn takes much longer than all before it."""

_ROUNDS = 12
"""Of pricing and steps in a turn, which bring the value within about a thousandth."""

_SETTLED = 5e-4
"""With all points in the scope, and weights that lose only this share, no more is to be had."""


class RoughRoot:
    def __init__(self, cells: Cells, root: Branch, costs: Costs, scopes: Scopes) -> None:
        self._cells, self._root, self._costs, self._scopes = cells, root, costs, scopes
        self._overpaid, self.settled = cells.points[:0], False
        size = _rounded(cells, max(FIRST_SCOPE, _POINTS_A_BALL * root.k))
        scope = scopes.first(self._region(size), root.k)
        self.rough = Rough(cells, costs, scope, REFERENCE_COST)
        self.rough.improve(_ROUNDS)

    def refine(self) -> None:
        last, size = self.rough, len(self.rough.scope.points)
        if size < len(self._cells.points) or size > last.widest == last.scope.width:
            if size * last.widest < MOST_BALLS:
                size = _rounded(self._cells, int(size * _GROWTH))
            scope = self._scopes.after(last, self._region(size), self._overpaid[:size])
            self.rough = Rough(self._cells, self._costs, scope, last)
        self.rough.improve(_ROUNDS)

    def weights(self) -> tuple[dict[Split, int], int]:
        """Lowered until they overpay no ball around any centre; and about what they prove."""
        cells, costs, rough = self._cells, self._costs, self.rough
        weights, support = rough.weights.copy(), np.flatnonzero(rough.weights)
        if not len(points := rough.scope.points[support]):
            return {}, 0
        demands = [point_demand(point) for point in points.tolist()]
        weighted = dict(zip(demands, weights[support].tolist(), strict=True))
        found = list(
            overpaid_centers(cells, self._root, costs, costs.reference, weighted, rough.multiplier)
        )
        for centers, _, near in found:
            if len(centers):
                nearest, met = (
                    Nearest(cells, costs, centers, points[near], len(near)),
                    support[near],
                )
                weights[met] *= nearest.discounts(weights[met], rough.multiplier)
        self._overpaid = ranked(found)
        value, complete = rough.value(weights), len(rough.scope.points) == len(cells.points)
        self.settled = complete and value >= (1 - _SETTLED) * rough.value(rough.weights)
        whole = map(costs.in_units, weights[support].tolist())
        return dict(zip(demands, whole, strict=True)), costs.in_units(value) // SCALE

    def _region(self, size: int) -> Region:
        return Region(self._cells.points, self._cells.points, size, _CENTERS_A_POINT * size)


def _rounded(cells: Cells, size: int) -> int:
    """Choosing most of the points takes longer than having them all."""
    return min(_MOST_SCOPE, len(cells.points) if 2 * size > len(cells.points) else size)
