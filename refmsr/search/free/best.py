"""The cheapest balls so far, and local search on them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np
from scipy.spatial.distance import cdist
from sympy import Rational

from refmsr.model.free_ball import float_position
from refmsr.model.roots import RootSum
from refmsr.model.rows import Index, Space, Tick
from refmsr.oracle.free_optimum import ever_cheaper
from refmsr.search.free.pricing import Priced, priced

_NEAR_PAIRS = 40
_WORK_ON_A_MOVE = 600
_WORK_ON_ALL_MOVES = 8000
"""In ticks of the exact search, each a fraction of a millisecond."""

_DIMENSIONS_A_TICK = 15
"""A tick counts once more for every so many dimensions."""

_CLOSE = Rational(1001, 1000)
"""So near the bound, only the cheap moves on two balls are tried."""


class _OutOfWork(Exception):
    pass


class BestBalls:
    def __init__(self, space: Space, k: int, step: Rational, tick: Tick) -> None:
        self._space, self._k, self._step, self._tick = space, k, step, tick
        self._tried: set[frozenset[tuple[int, int, Rational]]] = set()
        self._work = 0
        self.balls: list[Priced] = []
        self.cost = Rational(0)

    def offer(self, parts: Iterable[Index]) -> list[Priced]:
        """Let a partition compete, and return its balls."""
        return self._keep([priced(self._space, part, self._step) for part in parts])

    def improve(self, balls: list[Priced], bound: Rational) -> None:
        """Cluster the points of two or three balls anew, for as long as that pays."""
        end, improved = self._work + _WORK_ON_ALL_MOVES, True
        while improved and self.cost > bound:
            improved = False
            for move in self._moves(balls):
                chosen = [balls[at] for at in move]
                key = frozenset((int(b.points[0]), len(b.points), b.radius) for b in chosen)
                if self._work > end or (len(move) > 2 and self.cost <= _CLOSE * bound):
                    return
                if key not in self._tried:
                    self._tried.add(key)
                    others = [ball for at, ball in enumerate(balls) if at not in move]
                    found, _ = self._recluster(chosen, others, _WORK_ON_A_MOVE)
                    if improved := _cost(found) < _cost(balls):
                        balls = found
                        break

    def exhaust(self, work: float) -> bool:
        """Cluster all the points anew. True if that ended within ``work``, at the optimum."""
        return self._recluster(self.balls, [], work)[1]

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
        self, chosen: list[Priced], others: list[Priced], work: float
    ) -> tuple[list[Priced], bool]:
        """All the balls, with the best found for ``chosen``, and whether the search ended."""
        points = np.sort(np.concatenate([ball.points for ball in chosen]))
        k = min(self._k - len(others), len(points))
        end, best = self._work + work, chosen + others

        def tick() -> None:
            self._tick()
            self._work += 1 + self._space.floats.shape[1] // _DIMENSIONS_A_TICK
            if self._work > end:
                raise _OutOfWork

        found, ended = None, False
        try:
            with suppress(_OutOfWork):
                rounding = self._step * (len(chosen) if others else 0)  # a move must gain more
                limit = RootSum.of(max(_cost(chosen) - rounding, Rational(0)))
                for cover in ever_cheaper(self._space, points, k, limit, tick):
                    found = cover
                ended = True
        finally:  # what was found is kept even if the time is up
            if found is not None:
                balls = [
                    priced(self._space, part, self._step, ball.center)
                    for part, ball in zip(found.parts, found.balls, strict=True)
                ]
                best = min(best, self._keep(balls + others), key=_cost)
        return best, ended

    def _keep(self, balls: list[Priced]) -> list[Priced]:
        if not self.balls or _cost(balls) <= self.cost:
            self.balls, self.cost = balls, _cost(balls)
        return balls


def _cost(balls: Iterable[Priced]) -> Rational:
    return sum((ball.radius for ball in balls), Rational(0))
