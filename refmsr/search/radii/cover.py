"""The cheapest cover by k balls that a search has met."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from refmsr.certificate.radii.bound import Branch
from refmsr.model.ball import Ball
from refmsr.model.control import Stopped
from refmsr.model.matrix import Index
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.enclosing import least_ball
from refmsr.search.radii.refitting import Refitter
from refmsr.search.radii.seeding import even_parts, linked_parts

_NEARLY = 20
"""Among many points a bound is dear, so a cover within one part in so many is worth improving."""


class BestCover:
    """Holds a cover at all times, so a search may be stopped anywhere. It may not fit the cap."""

    def __init__(self, cells: Cells, root: Branch) -> None:
        self._cells, self._k, self._tariff = cells, root.k, root.tariff
        self._impossible = root.tariff.impossible(root.k)
        self._refitter = Refitter(cells, root)
        self.charge = self._refitter.charge
        if root.tariff.outliers >= len(cells.rows):
            self.balls = []
        elif cells.few:
            self.balls = [least_ball(cells, cells.points, 0, 0, lambda: None)]
        else:
            self.balls = [Ball(0, cells.rows.radius(0, cells.points))]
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

    def seed(self) -> None:
        """Try one ball with outliers, single linkage's gaps, and for a cap far-apart centres."""
        if len(self._cells.points) <= self._k:
            self._keep([Ball(point, 0) for point in self._cells.points.tolist()])
        if self.cost:
            self.offer(self.balls)
        if self.cost and self._k > 1:
            self.offer_parts(linked_parts(self._cells, self._k))
        if not self.fits:
            self.offer_parts(even_parts(self._cells, self._k))

    def offer(self, balls: Iterable[Ball], settled: Sequence[Ball] = ()) -> None:
        """Improve some of at most k balls that cover the points; keep all if they are the best."""
        balls = list(balls)
        self._keep([*settled, *balls])
        with suppress(Stopped):
            self._improve(balls, settled)

    def offer_parts(self, parts: Iterable[Index]) -> None:
        self.offer([self._refitter.enclosing(part, 0, int(part[0])) for part in parts if len(part)])

    def offer_rounded(self, primal: Mapping[Ball, float]) -> None:
        """Offer the balls that a fractional solution takes most of, grown to cover the rest."""
        copies, outliers, balls = self._cells.copies, self._tariff.outliers, list[Ball]()
        left = copies > 0
        for ball in sorted(primal, key=lambda ball: (-round(primal[ball], 6), -ball.radius, ball)):
            if len(balls) == self._k or (outliers and copies[left].sum() <= outliers):
                break
            if left[inside := self._cells.inside(ball)].any():
                balls.append(ball)
                left[inside] = False
        self.offer_completed(balls)

    def offer_completed(self, balls: Sequence[Ball], settled: Sequence[Ball] = ()) -> None:
        """Offer balls that are grown until, with the settled ones, they cover the points."""
        hopeful = self.charged + (0 if self._cells.few else self.charged // _NEARLY)
        if grown := self._refitter.grown(balls, settled, hopeful - self.charge(settled)):
            self.offer(grown, settled)

    def _improve(self, balls: list[Ball], settled: Sequence[Ball]) -> None:
        shrinking, evening = self._refitter.shrinking, self._refitter.evening
        for move in [shrinking] if self.fits else [shrinking, evening, shrinking]:
            for moved in move(balls, settled):
                self._keep([*settled, *moved])
                balls = moved

    def _keep(self, balls: list[Ball]) -> None:
        if (charge := self.charge(balls)) < self.charged:
            self.balls, self.charged = balls, charge
