"""Covers of many balls: take what a rough relaxation spends most on, solve the rest, and repeat."""

import numpy as np

from refmsr.model.ball import Ball
from refmsr.model.matrix import integer_matrix
from refmsr.search.pool import REFERENCE_COST, Costs
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.cover import BestCover
from refmsr.search.radii.rough import Rough
from refmsr.search.radii.scopes import Region, Scopes, what_is_left

_SCOPE, _BEST_CENTERS, _NEW_SCOPES = 600, 150, 2
"""Of more points that some neighbouring balls hold, a dive sees so many. It chooses them anew a few
times to find those that matter, and each time keeps some centres that were nearly used."""

_FEWEST_FREED, _MOST_FREED = 4, 24
"""Fewer balls seldom have a better way, and more are as slow and as chancy as a whole dive."""

_FIRST_ROUNDS, _ROUNDS = 5, 2
"""Of a relaxation that starts afresh, and after each fixing."""

_NOISE = 0.2
"""The spread of the logarithm of the random factor that makes each dive another."""

_FIXINGS = 16
"""One fixing takes about one in so many of the balls that are left, and any that is whole."""

_WHOLE = 0.9
_SHRUNK = 0.8
"""Once only this share of a scope's points is left, a new scope pays."""

_OVERSTATED = 1.005
"""A rough value may be so many times the true one."""


class Diver:
    def __init__(self, cells: Cells, k: int, best: BestCover, scopes: Scopes) -> None:
        self._cells, self._k, self._best, self._scopes = cells, k, best, scopes
        self._random = scopes.random

    def dive(self, root: Rough) -> None:
        """From a relaxation of the whole input."""
        limit = self._best.cost / root.costs.reference * REFERENCE_COST
        rough = Rough(self._cells, root.costs, what_is_left(root), root)
        if balls := self._fixed(rough, limit if self._best.fits else np.inf):
            self._best.offer_completed(balls)

    def redo_neighbours(self, costs: Costs) -> None:
        """Cover anew what only some neighbouring balls of the best cover hold."""
        best, cells = self._best, self._cells
        count = round(_FEWEST_FREED * (_MOST_FREED / _FEWEST_FREED) ** self._random.random())
        near = self._by_nearness(best.balls)
        freed, kept = near[:count], near[count:]
        points = cells.outside(kept)
        centers = np.unique(np.concatenate([points, *map(cells.inside, freed)]))
        if not len(points) or not (charge := best.charge(freed)):
            return
        guess = min(charge, costs.reference) / costs.reference * REFERENCE_COST
        region = Region(points, centers, _SCOPE, _SCOPE)
        rough = Rough(cells, costs, self._scopes.first(region, self._k - len(kept)), guess)
        rough.improve(_FIRST_ROUNDS)
        for _ in range(_NEW_SCOPES if len(points) > _SCOPE else 0):
            scope = self._scopes.after(rough, region, rough.best_centers(_BEST_CENTERS))
            rough = Rough(cells, costs, scope, rough)
            rough.improve(_ROUNDS)
        limit = guess if charge < costs.reference or best.fits else np.inf
        if balls := self._fixed(rough, limit):
            best.offer_completed(balls, kept)

    def _by_nearness(self, balls: list[Ball]) -> list[Ball]:
        """To a point at random, which lies in a ball that is past the cap if there is one."""
        cells, random = self._cells, self._random
        worst = max(balls, key=lambda ball: ball.radius)
        point = random.choice(cells.points if self._best.fits else cells.inside(worst))
        lengths = cells.rows.block([point], [ball.center for ball in balls])[0]
        halfway = 2 * lengths - integer_matrix([[ball.radius for ball in balls]])[0]
        return [balls[at] for at in np.argsort(halfway, kind="stable").tolist()]

    def _fixed(self, rough: Rough, limit: float) -> list[Ball]:
        """Balls that hold about all its points, or none if they are to cost over ``limit``."""
        cells, balls = self._cells, list[Ball]()
        while len(rough.amounts) and rough.value(rough.weights) <= limit * _OVERSTATED:
            for at in self._chosen(rough):
                limit -= float(rough.prices[at]) / _OVERSTATED
                balls.append(rough.take(at))
            points = rough.scope.points[rough.needed]
            if not rough.k or cells.copies[points].sum() <= rough.costs.tariff.outliers:
                return balls
            if rough.needed.mean() <= _SHRUNK:
                rough = Rough(cells, rough.costs, what_is_left(rough), rough)
            rough.improve(_ROUNDS)
        return []

    def _chosen(self, rough: Rough) -> list[int]:
        """Balls that share no point that is still needed; always at least one."""
        noise = np.exp(_NOISE * self._random.standard_normal(len(rough.amounts)))
        spent = rough.amounts * (rough.prices + rough.multiplier) * noise
        ranked = np.lexsort((-rough.amounts, -spent))
        wanted = 1 + int(min(float(rough.amounts.sum()), rough.k)) // _FIXINGS
        hopeful = ranked[(np.arange(len(ranked)) < wanted) | (rough.amounts[ranked] > _WHOLE)]
        chosen, shared = list[int](), np.zeros(len(rough.needed), dtype=bool)
        for at in hopeful.tolist():
            held = rough.held_by(at)
            if len(chosen) < rough.k and (rough.amounts[at] > _WHOLE or not shared[held].any()):
                chosen.append(at)
                shared[held] = rough.needed[held]
        return chosen
