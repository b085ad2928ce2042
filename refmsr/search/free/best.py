"""The cheapest balls so far, and local search on them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np
from scipy.spatial.distance import cdist
from sympy import Rational

from refmsr.model.free_ball import float_position
from refmsr.model.roots import RootSum
from refmsr.model.rows import Index, Space, Tick
from refmsr.model.tariff import Tariff
from refmsr.oracle.free_optimum import ever_cheaper
from refmsr.search.diameters.charges import Charges
from refmsr.search.free.pricing import Priced, priced

_NEAR_PAIRS = 40
"""Moves are made of so many pairs of balls, those that are cheapest to merge."""

_WORK_ON_A_MOVE = 600
_WORK_ON_ALL_MOVES = 8000
"""In ticks of the exact search, each a fraction of a millisecond."""

_DIMENSIONS_A_TICK = 15
_MANY_POINTS = 500
"""A tick counts once more for every so many dimensions, and double from so many points on."""

_CLOSE = Rational(1001, 1000)
"""So near the bound, only the cheap moves on two balls are tried."""


class _OutOfWork(Exception):
    pass


class BestBalls:
    """They may be past the cap, but then cost more than any that are not."""

    def __init__(
        self, space: Space, points: Index, k: int, step: Rational, tariff: Tariff, tick: Tick
    ) -> None:
        self._space, self._points, self._k, self._step, self._tick = space, points, k, step, tick
        self._whole = tariff.in_units(step)
        cap = None if self._whole.cap is None else self._whole.cap * step
        self._tariff = replace(tariff, cap=cap)
        self._charges = Charges(self._whole, k, space.rows(step).ceiling)
        self._tried: set[frozenset[tuple[int, int, Rational]]] = set()
        self._work = 0
        self.balls: list[Priced] = []
        self.cost: Rational | None = None

    @property
    def fits(self) -> bool:
        """Whether there are balls, and the cap allows them."""
        return self.cost is not None and self._allowed(self.balls)

    def offer(self, parts: Iterable[Index]) -> list[Priced]:
        """Let a clustering compete, and return its balls."""
        return self._keep([priced(self._space, part, self._step) for part in parts])

    def improve(self, balls: list[Priced], bound: Rational) -> None:
        """Cluster the points of two or three balls anew, for as long as that pays."""
        end, improved = self._work + _WORK_ON_ALL_MOVES, True
        while improved and balls and (cost := self.cost or 0) > bound:
            improved = False
            for move in self._moves(balls):
                chosen = [balls[at] for at in move]
                key = frozenset((int(b.points[0]), len(b.points), b.radius) for b in chosen)
                if self._work > end or (len(move) > 2 and cost <= _CLOSE * bound):
                    return
                if key not in self._tried:
                    self._tried.add(key)
                    others = [ball for at, ball in enumerate(balls) if at not in move]
                    points = np.sort(np.concatenate([ball.points for ball in chosen]))
                    found, _ = self._recluster(points, chosen, others, _WORK_ON_A_MOVE)
                    if improved := self._cost(found) < self._cost(balls):
                        balls = found
                        break

    def exhaust(self, work: float) -> bool:
        """Cluster all the points anew. True if that ended within ``work``, at the optimum."""
        return self._recluster(self._points, self.balls, [], work)[1]

    def _moves(self, balls: Sequence[Priced]) -> Iterator[tuple[int, ...]]:
        """Pairs that are cheap to merge; those with a ball to split; two pairs that share one."""
        width = self._space.span * self._space.unit
        centers = np.array([float_position(self._space, ball.center) for ball in balls])
        radii = np.array([float(ball.radius / width) for ball in balls])
        large = np.argsort(-radii)[: min(_NEAR_PAIRS, np.count_nonzero(radii))].tolist()
        loss = cdist(centers[large], centers) - radii[large, None] - radii
        pairs: dict[tuple[int, ...], None] = {}
        for at in np.argsort(loss, axis=None)[: 3 * _NEAR_PAIRS].tolist():
            first, second = large[at // len(balls)], at % len(balls)
            pairs[tuple(sorted({first, second}))] = None
        near = [pair for pair in pairs if len(pair) == 2][:_NEAR_PAIRS]
        yield from near
        yield from ((*pair, third) for pair in near for third in large if third not in pair)
        yield from ((*{*a, *b},) for a, b in combinations(near, 2) if {*a} & {*b})

    def _recluster(
        self, points: Index, chosen: list[Priced], others: list[Priced], work: float
    ) -> tuple[list[Priced], bool]:
        """All the balls, with the best found for ``chosen``, and whether the search ended."""
        left_out = len(self._points) - len(points) - sum(len(ball.points) for ball in others)
        tariff = replace(self._tariff, outliers=self._tariff.outliers - left_out)
        k = min(self._k - len(others), len(points))
        each = 1 + self._space.floats.shape[1] // _DIMENSIONS_A_TICK
        each *= 2 if len(points) >= _MANY_POINTS else 1
        end, best = self._work + work, chosen + others

        def tick() -> None:
            self._tick()
            self._work += each
            if self._work > end:
                raise _OutOfWork

        found, ended = None, False
        try:
            with suppress(_OutOfWork):
                limit = RootSum.of(self._to_beat(chosen, k, self._step if others else Rational(0)))
                for cover in ever_cheaper(self._space, points, k, limit, tick, tariff):
                    found = cover
                ended = True
        finally:  # what was found is kept even if the time is up
            if found is not None:
                balls = [
                    priced(self._space, part, self._step, ball.center)
                    for part, ball in zip(found.parts, found.balls, strict=True)
                ]
                best = min(best, self._keep(balls + others), key=self._cost)
        return best, ended

    def _to_beat(self, balls: list[Priced], k: int, rounding: Rational) -> Rational:
        """A move must gain more than ``rounding`` on each radius. Any that fits beats none."""
        if (cap := self._tariff.cap) is not None and not (balls and self._allowed(balls)):
            return k * self._tariff.price(cap) + 1
        return self._tariff.total(max(ball.radius - rounding, Rational(0)) for ball in balls)

    def _keep(self, balls: list[Priced]) -> list[Priced]:
        if self.cost is None or self._cost(balls) <= self.cost:
            self.balls, self.cost = balls, self._cost(balls)
        return balls

    def _cost(self, balls: Iterable[Priced]) -> Rational:
        prices = (self._charges.exact(int(ball.radius / self._step)) for ball in balls)
        return sum(prices) * self._whole.unit

    def _allowed(self, balls: Iterable[Priced]) -> bool:
        return all(self._tariff.allows(ball.radius) for ball in balls)
