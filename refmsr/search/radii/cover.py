"""The cheapest cover by k balls that a search has met, and the local search that improves it."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from refmsr.lp.highs import Indices
from refmsr.model.ball import Ball, cost
from refmsr.model.control import Control
from refmsr.model.matrix import IntMatrix
from refmsr.search.linkage import linkage_parts

_ROWS_AT_ONCE = 512


class BestCover:
    """Holds a valid cover at all times, so a search may be stopped anywhere."""

    def __init__(self, distances: IntMatrix, k: int, control: Control) -> None:
        self._distances, self._k, self._control = distances, k, control
        reach = distances.max(axis=1)
        self.balls = [Ball(int(reach.argmin()), int(reach.min()))]
        self.cost = cost(self.balls)

    def seed(self) -> None:
        """Try one ball with outliers, and the gaps that single linkage finds."""
        self.offer(self.balls)
        if self.cost and self._k > 1:
            parts = linkage_parts(self._distances, self._k, "radii", self._control.tick)
            self.offer(self._enclose(part, 0, part[0])[0] for part in parts)

    def offer(self, balls: Iterable[Ball]) -> None:
        """Improve at most k balls that cover the points, and keep them if they are the best."""
        improved = self._improve(list(balls))
        if cost(improved) < self.cost:
            self.balls, self.cost = improved, cost(improved)

    def offer_rounded(self, primal: Mapping[Ball, float]) -> None:
        """Offer the balls that a fractional solution takes most of, grown to cover the rest."""
        balls: list[Ball] = []
        left = np.ones(len(self._distances), dtype=bool)
        for ball in sorted(primal, key=lambda ball: (-round(primal[ball], 6), -ball.radius, ball)):
            if len(balls) < self._k and (left & (inside := self._inside(ball))).any():
                balls.append(ball)
                left &= ~inside
        while balls and left.any():
            lacking = [self._distances[ball.center][left] - ball.radius for ball in balls]
            growth = np.array(lacking)
            worst = growth[:, growth.min(axis=0).argmax()]
            at = int(worst.argmin())
            balls[at] = Ball(balls[at].center, balls[at].radius + int(worst[at]))
            left &= ~self._inside(balls[at])
        if balls and cost(balls) < self.cost:
            self.offer(balls)

    def _inside(self, ball: Ball) -> NDArray[np.bool_]:
        return np.asarray(self._distances[ball.center] <= ball.radius)

    def _improve(self, balls: list[Ball]) -> list[Ball]:
        """Refit each ball to the points that it alone holds, leaving outliers if k allows."""
        holders = np.sum([self._inside(ball) for ball in balls], axis=0)
        unchanged = 0
        while unchanged < len(balls) and not self._control.expired():
            ball = balls.pop(0)
            holders -= self._inside(ball)
            own, fitted = np.flatnonzero(holders == 0), [ball]
            if not len(own):
                fitted = []
            elif ball.radius:
                refitted = self._enclose(own, self._k - len(balls) - 1, ball.center)
                fitted = refitted if cost(refitted) < ball.radius else fitted
            unchanged = unchanged + 1 if fitted == [ball] else 0
            balls += fitted
            for new in fitted:
                holders += self._inside(new)
        return balls

    def _enclose(self, points: Indices, outliers: int, near: int) -> list[Ball]:
        """The least ball that holds all but so many of the points, then those others alone.

        Among many points, those farthest from the centre ``near`` rule out most other centres.
        """
        centers = np.arange(len(self._distances))
        if len(points) > 4 * (sample := 2 * outliers + 32):
            rim = points[np.argsort(self._distances[near][points], kind="stable")[-sample:]]
            at_least = self._reach(centers, rim, outliers)
            at_most = self._reach(np.array([near, at_least.argmin()]), points, outliers).min()
            centers = centers[at_least <= at_most]
        reach = self._reach(centers, points, outliers)
        ball = Ball(int(centers[reach.argmin()]), int(reach.min()))
        return [ball, *(Ball(j, 0) for j in points[~self._inside(ball)[points]].tolist())]

    def _reach(self, centers: Indices, points: Indices, outliers: int) -> IntMatrix:
        """The radius with which each centre holds all but so many of the points."""
        rank, reach = max(0, len(points) - 1 - outliers), []
        for at in range(0, len(centers), _ROWS_AT_ONCE):
            rows = self._distances[np.ix_(centers[at : at + _ROWS_AT_ONCE], points)]
            reach.append(
                (np.partition(rows, rank)[:, : rank + 1] if outliers else rows).max(axis=1)
            )
        return np.concatenate(reach)
