"""Local search on a cover. Each move yields the balls that it leads to, which still cover."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.model.ball import Ball
from refmsr.model.matrix import Index
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.enclosing import least_ball

_GIVEN_UP = 32
"""Among many points, a ball gives up at most so many at a time."""

_LOOKED_AT = 20_000
"""A ball grows for the worst of so many points that none holds."""

_MOST_WORK, _MOST_ROWS = 20_000_000, 200
"""One local search ends after about a second, and a step for each point of so many rows."""


class Refitter:
    """``settled`` balls belong to the cover, but are left as they are."""

    def __init__(self, cells: Cells, root: Branch) -> None:
        self._cells, self._rows, self._k, self._tariff = cells, cells.rows, root.k, root.tariff
        self._fine = root.tariff.impossible(root.k) or 0
        self._enclosed: dict[tuple[int, int, int], Ball] = {}

    def charge(self, balls: Iterable[Ball]) -> int:
        """Their price, and for each unit past the cap a fine above any cover within it."""
        radii, cap = [ball.radius for ball in balls], self._tariff.cap
        past = 0 if cap is None else sum(max(0, radius - cap) for radius in radii)
        return sum(map(self._tariff.price, radii)) + past * self._fine

    def grown(self, balls: Sequence[Ball], settled: Sequence[Ball], limit: int) -> list[Ball]:
        """Grown until they leave only the outliers; none if that makes their charge ``limit``."""
        balls, outliers = list(balls), self._tariff.outliers
        points = self._with_copies(self._cells.outside([*settled, *balls]))
        while balls and len(points) > outliers and self.charge(balls) < limit:
            centers = [ball.center for ball in balls]
            growth = self._rows.block(centers, points[: outliers + _LOOKED_AT])
            growth -= np.array([[ball.radius] for ball in balls], dtype=growth.dtype)
            worst = growth[:, np.argsort(-growth.min(axis=0), kind="stable")[outliers]]
            at = int(worst.argmin())
            balls[at] = Ball(centers[at], balls[at].radius + int(worst[at]))
            points = points[self._rows.block([centers[at]], points)[0] > balls[at].radius]
        return balls if self.charge(balls) < limit else []

    def shrinking(self, balls: Sequence[Ball], settled: Sequence[Ball]) -> Iterator[list[Ball]]:
        """Refit each ball in turn to the points that it alone holds."""
        inside, copies = self._cells.inside, self._cells.copies
        holders = (copies == 0).astype(np.int32)  # so that no later copy is a ball's own
        for ball in (*settled, *balls):
            holders[inside(ball)] += 1
        balls, unchanged, until = list(balls), 0, self._patience()
        while unchanged < len(balls) and self._rows.work < until:
            self._cells.tick()
            ball, left_out = balls.pop(0), holders == 0
            holders[inside(ball)] -= 1
            own = self._with_copies(np.flatnonzero((holders == 0) & ~left_out))
            outliers = self._tariff.outliers - int(copies[left_out].sum())
            fitted = self._refitted(ball, own, outliers, self._k - len(settled) - len(balls) - 1)
            unchanged = unchanged + 1 if fitted == [ball] else 0
            balls += fitted
            for new in fitted:
                holders[inside(new)] += 1
            if not unchanged:
                yield list(balls)

    def evening(self, balls: Sequence[Ball], settled: Sequence[Ball]) -> Iterator[list[Ball]]:
        """Give each point to its nearest centre and refit, which brings large balls to the cap."""
        cells, until = self._cells, self._patience()
        points = np.setdiff1d(cells.outside(settled), cells.outside(balls))
        while len(points) and self._rows.work < until:
            charge, centers = self.charge(balls), [ball.center for ball in balls]
            nearest = cells.nearest_of(centers, points)
            used = np.unique(nearest).tolist()
            balls = [self.enclosing(points[nearest == at], 0, centers[at]) for at in used]
            if self.charge(balls) >= charge:
                return
            yield balls

    def enclosing(self, points: Index, outliers: int, near: int) -> Ball:
        """The least ball that holds all but so many of the points."""
        key = hash(points.tobytes()), len(points), outliers
        if key not in self._enclosed:
            self._enclosed[key] = least_ball(self._cells, points, outliers, near, self._cells.tick)
        return self._enclosed[key]

    def _refitted(self, ball: Ball, own: Index, outliers: int, spare: int) -> list[Ball]:
        """Its farthest points may be left out, and the next may get spare balls of radius 0."""
        if len(own) <= outliers:
            return []
        choices, most = [[ball]], len(own) if self._cells.few else _GIVEN_UP
        alone = {spare, 0} if self._tariff.opening_cost else {spare}
        for count in sorted(alone) if ball.radius else ():
            least = self.enclosing(own, min(outliers + count, most), ball.center)
            beyond = own[self._rows.block([least.center], own)[0] > least.radius]
            choices.append([least, *(Ball(j, 0) for j in np.unique(beyond[outliers:]).tolist())])
        return min(choices, key=self.charge)

    def _with_copies(self, points: Index) -> Index:
        """Each as often as it counts against the outliers."""
        if not self._tariff.outliers:
            return points
        return points.repeat(np.minimum(self._cells.copies[points], self._tariff.outliers + 1))

    def _patience(self) -> int:
        """The work at which a local search that starts now should end."""
        return self._rows.work + _MOST_WORK + _MOST_ROWS * len(self._rows)
