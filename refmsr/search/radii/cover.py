"""The cheapest cover by k balls that a search has met, and the local search that improves it."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.model.ball import Ball
from refmsr.model.control import Control
from refmsr.model.matrix import Index, IntMatrix
from refmsr.search.linkage import linkage_parts
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.enclosing import least_ball

_OUTLIERS = 32
"""Among many points, a ball gives up at most so many at a time."""

_MOST_WORK, _MOST_ROWS = 20_000_000, 200
"""One local search ends after about a second, and the steps of so many rows of distances."""


class BestCover:
    """Holds a cover at all times, so a search may be stopped anywhere. It may not fit the cap."""

    def __init__(self, cells: Cells, root: Branch, control: Control) -> None:
        self._cells, self._rows, self._control = cells, cells.rows, control
        self._k, self._tariff = root.k, root.tariff
        self._impossible = root.tariff.impossible(root.k)
        self._enclosed: dict[tuple[int, int, int], Ball] = {}
        self.balls = [Ball(0, self._rows.radius(0, cells.points))]
        if root.tariff.outliers >= len(self._rows):
            self.balls = []
        elif cells.few:
            self.balls = [least_ball(cells, cells.points, 0, 0, lambda: None)]
        self.charged = self.charge(self.balls)

    @property
    def cost(self) -> int:
        return min(self.charged, self._impossible or self.charged)

    @property
    def fits(self) -> bool:
        return self.cost != self._impossible

    @property
    def has_dominant_ball(self) -> bool:
        """Whether one ball is at least half of the cost."""
        largest = max((ball.radius for ball in self.balls), default=0)
        return 2 * self._tariff.price(largest) >= self.charged

    def charge(self, balls: Iterable[Ball]) -> int:
        """Their price, and for each unit past the cap a fine above any cover within it."""
        radii, cap = [ball.radius for ball in balls], self._tariff.cap
        past = 0 if cap is None else sum(max(0, radius - cap) for radius in radii)
        return sum(map(self._tariff.price, radii)) + past * (self._impossible or 0)

    def seed(self) -> None:
        """Try one ball with outliers, single linkage's gaps, and for a cap far-apart centres."""
        cells, tick = self._cells, self._control.tick
        if len(cells.points) <= self._k:
            self._keep([Ball(point, 0) for point in cells.points.tolist()])
        if self.cost:
            self.offer(self.balls)
        if not self.cost or self._k == 1:
            return
        if cells.few:
            table = self._rows.block(cells.points, cells.points)
            parts = [cells.points[part] for part in linkage_parts(table, self._k, "radii", tick)]
        else:
            parts = self._parts_by_sample()
        self.offer_parts(parts)
        if not self.fits:
            centers = cells.far_apart(self._k)
            nearest = cells.nearest_of(centers, cells.points)
            self.offer_parts(cells.points[nearest == at] for at in range(len(centers)))

    def _parts_by_sample(self) -> list[Index]:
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
        label[mixed] = part_of[cells.nearest_of(sample, mixed)]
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

    def offer(self, balls: Iterable[Ball], settled: Sequence[Ball] = ()) -> None:
        """Improve some of at most k balls that cover the points; keep all if they are the best."""
        balls = list(balls)
        self._keep([*settled, *balls])
        self._improve(balls, settled)
        if not self.fits:
            self._even_out(balls, settled)

    def offer_parts(self, parts: Iterable[Index]) -> None:
        self.offer([self._enclose(part, 0, int(part[0])) for part in parts if len(part)])

    def offer_rounded(self, primal: Mapping[Ball, float]) -> None:
        """Offer the balls that a fractional solution takes most of, grown to cover the rest."""
        balls: list[Ball] = []
        left = self._cells.copies > 0
        for ball in sorted(primal, key=lambda ball: (-round(primal[ball], 6), -ball.radius, ball)):
            wanted = (
                self._cells.copies[left].sum() > self._tariff.outliers
                if self._tariff.outliers
                else True
            )
            if wanted and len(balls) < self._k and left[inside := self._cells.inside(ball)].any():
                balls.append(ball)
                left[inside] = False
        self.offer_completed(balls)

    def offer_completed(self, balls: list[Ball], settled: Sequence[Ball] = ()) -> None:
        """Offer balls that are grown until, with the settled ones, they cover the points."""
        left = self._cells.copies > 0
        for ball in (*settled, *balls):
            left[self._cells.inside(ball)] = False
        points = self._with_copies(np.flatnonzero(left))
        # Among many points a bound is dear, so a cover that is nearly as good is worth improving.
        hopeful = self.charged + self.charged // 20 - self.charge(settled)
        outliers = self._tariff.outliers
        while balls and len(points) > outliers and self.charge(balls) < hopeful:
            growth = self._rows.block([ball.center for ball in balls], points[: outliers + 20_000])
            growth -= np.array([[ball.radius] for ball in balls], dtype=growth.dtype)
            worst = growth[:, np.argsort(-growth.min(axis=0), kind="stable")[outliers]]
            at = int(worst.argmin())
            balls[at] = center, radius = Ball(balls[at].center, balls[at].radius + int(worst[at]))
            points = points[self._rows.block([center], points)[0] > radius]
        if balls and self.charge(balls) < hopeful:
            self.offer(balls, settled)

    def _keep(self, balls: list[Ball]) -> None:
        if (charge := self.charge(balls)) < self.charged:
            self.balls, self.charged = list(balls), charge

    def _improve(self, balls: list[Ball], settled: Sequence[Ball]) -> None:
        """Refit each ball to the points that it alone holds."""
        inside, copies, unchanged = self._cells.inside, self._cells.copies, 0
        holders = (copies == 0).astype(np.int32)  # so that no later copy is a ball's own
        for ball in (*settled, *balls):
            holders[inside(ball)] += 1
        until = self._patience()
        while unchanged < len(balls) and self._rows.work < until and not self._control.expired():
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
                self._keep([*settled, *balls])

    def _even_out(self, balls: list[Ball], settled: Sequence[Ball]) -> None:
        """Give each point to its nearest centre and refit, while that brings them nearer the cap."""
        own, charge = np.zeros(len(self._rows), dtype=bool), None
        for ball in balls:
            own[self._cells.inside(ball)] = True
        for ball in settled:
            own[self._cells.inside(ball)] = False
        points, until = np.flatnonzero(own), self._patience()
        while (
            len(points)
            and self._rows.work < until
            and (charge is None or self.charge(balls) < charge)
        ):
            charge, centers = self.charge(balls), [ball.center for ball in balls]
            nearest = self._cells.nearest_of(centers, points)
            balls = [
                self._enclose(points[nearest == at], 0, centers[at]) for at in np.unique(nearest)
            ]
            self._keep([*settled, *balls])
        if self.fits:
            self._improve(list(self.balls), ())

    def _patience(self) -> int:
        """The work at which a local search that starts now should end."""
        return self._rows.work + _MOST_WORK + _MOST_ROWS * len(self._rows)

    def _refitted(self, ball: Ball, own: Index, outliers: int, spare: int) -> list[Ball]:
        """Its farthest points may be left out, and the next may get spare balls of radius 0."""
        if len(own) <= outliers:
            return []
        choices, most = [[ball]], len(own) if self._cells.few else _OUTLIERS
        alone = {spare, 0} if self._tariff.opening_cost else {spare}
        for count in sorted(alone) if ball.radius else ():
            least = self._enclose(own, min(outliers + count, most), ball.center)
            beyond = own[self._rows.block([least.center], own)[0] > least.radius]
            choices.append([least, *(Ball(j, 0) for j in np.unique(beyond[outliers:]).tolist())])
        return min(choices, key=self.charge)

    def _with_copies(self, points: Index) -> Index:
        """Each as often as it counts against the outliers."""
        if not self._tariff.outliers:
            return points
        return points.repeat(np.minimum(self._cells.copies[points], self._tariff.outliers + 1))

    def _enclose(self, points: Index, outliers: int, near: int) -> Ball:
        """The least ball that holds all but so many of the points."""
        key = hash(points.tobytes()), len(points), outliers
        if key not in self._enclosed:
            self._enclosed[key] = least_ball(
                self._cells, points, outliers, near, self._control.tick
            )
        return self._enclosed[key]
