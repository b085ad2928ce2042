"""The cheapest cover by k balls that a search has met, and the local search that improves it."""

from collections.abc import Iterable, Mapping

import numpy as np

from refmsr.lp.highs import Indices
from refmsr.model.ball import Ball, cost
from refmsr.model.control import Control
from refmsr.model.matrix import IntMatrix
from refmsr.search.linkage import linkage_parts
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.enclosing import least_ball

_OUTLIERS = 32
"""Among many points, a ball gives up at most so many at a time."""


class BestCover:
    """Holds a valid cover at all times, so a search may be stopped anywhere."""

    def __init__(self, cells: Cells, k: int, control: Control) -> None:
        self._cells, self._rows, self._k, self._control = cells, cells.rows, k, control
        self._enclosed: dict[tuple[int, int, int], list[Ball]] = {}
        self.balls = [Ball(0, self._rows.radius(0, cells.points))]
        if cells.few:
            self.balls = [least_ball(cells, cells.points, 0, 0, lambda: None)]
        self.cost = cost(self.balls)

    def seed(self) -> None:
        """Try one ball with outliers, and the gaps that single linkage finds in a sample."""
        cells, tick = self._cells, self._control.tick
        if len(cells.points) <= self._k:
            self.balls, self.cost = [Ball(point, 0) for point in cells.points.tolist()], 0
            return
        self.offer(self.balls)
        if not self.cost or self._k == 1:
            return
        if cells.few:
            table = self._rows.block(cells.points, cells.points)
            parts = [cells.points[part] for part in linkage_parts(table, self._k, "radii", tick)]
        else:
            parts = self._parts_by_sample()
        self.offer([self._enclose(part, 0, int(part[0]))[0] for part in parts if len(part)])

    def _parts_by_sample(self) -> list[Indices]:
        """Far-apart points are linked, and every other point follows the nearest of them."""
        cells, rows, tick = self._cells, self._rows, self._control.tick
        sample = cells.far_apart(min(4 * self._k + 20, 400))
        to_pivots = rows.block(sample, cells.pivots)
        parts = linkage_parts(
            rows.block(sample, sample), self._k, "radii", tick, self._reach(sample)
        )
        part_of = np.empty(len(sample), dtype=np.intp)
        for at, part in enumerate(parts):
            part_of[part] = at
        lower, upper = cells.bounds(sample)
        may_be_nearest = lower <= upper.min(axis=0)
        label = np.full(len(rows), -1)
        label[cells.members] = (by_pivot := part_of[to_pivots.argmin(axis=0)])[:, None]
        mixed = cells.members[(may_be_nearest & (part_of[:, None] != by_pivot)).any(axis=0)].ravel()
        for points in np.array_split(mixed, 1 + len(mixed) * len(sample) // 2**20):
            tick()
            label[points] = part_of[rows.block(sample, points).argmin(axis=0)]
        return [np.flatnonzero(label == at) for at in range(len(parts))]

    def _reach(self, sample: list[int]) -> IntMatrix:
        """From each of some centres, about how far the followers of each sampled point reach."""
        cells, rows = self._cells, self._rows
        centers = np.r_[sample, cells.pivots[:: 1 + len(cells.pivots) // 600]]
        reach = rows.block(sample, centers)
        if not rows.whole_rows:
            points = cells.outlying[:: 1 + len(cells.outlying) // 20_000]
            followed = rows.block(sample, points).argmin(axis=0)
            for at, line in enumerate(reach):
                self._control.tick()
                farthest = rows.block(points[followed == at], centers).max(axis=0, initial=0)
                np.maximum(line, farthest, out=line)
        return reach

    def offer(self, balls: Iterable[Ball]) -> None:
        """Improve at most k balls that cover the points, and keep them if they are the best."""
        balls = list(balls)
        self._keep(balls)
        self._improve(balls)

    def offer_rounded(self, primal: Mapping[Ball, float]) -> None:
        """Offer the balls that a fractional solution takes most of, grown to cover the rest."""
        balls: list[Ball] = []
        left = np.zeros(len(self._rows), dtype=bool)
        left[self._cells.points] = True
        for ball in sorted(primal, key=lambda ball: (-round(primal[ball], 6), -ball.radius, ball)):
            if len(balls) < self._k and left[inside := self._cells.inside(ball)].any():
                balls.append(ball)
                left[inside] = False
        points = np.flatnonzero(left)
        # Among many points a bound is dear, so a cover that is nearly as good is worth improving.
        hopeful = self.cost + (0 if self._cells.few else self.cost // 20)
        while balls and len(points) and cost(balls) < hopeful:
            growth = self._rows.block([ball.center for ball in balls], points[:20_000])
            growth -= np.array([[ball.radius] for ball in balls], dtype=growth.dtype)
            worst = growth[:, growth.min(axis=0).argmax()]
            at = int(worst.argmin())
            balls[at] = center, radius = Ball(balls[at].center, balls[at].radius + int(worst[at]))
            points = points[self._rows.block([center], points)[0] > radius]
        if balls and cost(balls) < hopeful:
            self.offer(balls)

    def _keep(self, balls: list[Ball]) -> None:
        if cost(balls) < self.cost:
            self.balls, self.cost = list(balls), cost(balls)

    def _improve(self, balls: list[Ball]) -> None:
        """Refit each ball to the points that it alone holds, leaving outliers if k allows."""
        inside, unchanged = self._cells.inside, 0
        holders = np.ones(len(self._rows), dtype=np.int32)  # so that no copy is a ball's own
        holders[self._cells.points] = 0
        for ball in balls:
            holders[inside(ball)] += 1
        while unchanged < len(balls) and not self._control.expired():
            ball = balls.pop(0)
            holders[held := inside(ball)] -= 1
            fitted = [ball]
            if holders[held].all():
                fitted = []
            elif ball.radius:
                own = np.flatnonzero(holders == 0)
                spare = min(self._k - len(balls) - 1, self._k if self._cells.few else _OUTLIERS)
                refitted = self._enclose(own, spare, ball.center)
                fitted = refitted if cost(refitted) < ball.radius else fitted
            unchanged = unchanged + 1 if fitted == [ball] else 0
            balls += fitted
            for new in fitted:
                holders[inside(new)] += 1
            if not unchanged:
                self._keep(balls)

    def _enclose(self, points: Indices, outliers: int, near: int) -> list[Ball]:
        """The least ball that holds all but so many of the points, then those others alone."""
        key = hash(points.tobytes()), len(points), outliers
        if key not in self._enclosed:
            ball = least_ball(self._cells, points, outliers, near, self._control.tick)
            beyond = points[self._rows.block([ball.center], points)[0] > ball.radius]
            self._enclosed[key] = [ball, *(Ball(j, 0) for j in beyond.tolist())]
        return self._enclosed[key]
