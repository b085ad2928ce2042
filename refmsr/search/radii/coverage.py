"""Finding the points that a fractional solution leaves short."""

from collections.abc import Mapping

import numpy as np

from refmsr.lp.highs import Floats
from refmsr.model.ball import Ball
from refmsr.model.matrix import Index, IntMatrix, integer_matrix
from refmsr.model.parallel import mapped
from refmsr.model.rows import Rows, Tick
from refmsr.search.radii.cells import Cells

_SHORT = 1e-6
"""A point that lacks less than this counts as covered."""

_MOST_NEW = 1000
"""Every round checks all the watched points, so a pass adds no more."""

_AT_ONCE = 4096
"""Points that are near enough to each other to leave most balls out of question."""


class Watch:
    """The points that a relaxation checks in every round, and from which it takes its demands."""

    def __init__(self, cells: Cells, points: Index, tick: Tick) -> None:
        self.points = points
        self._cells, self._rows, self._tick = cells, cells.rows, tick
        self._gap: Floats = np.full(len(points), 1e30)
        """How far each is from the nearest demand; negative if it is one."""

    def lacking(self, primal: Mapping[Ball, float]) -> Floats:
        """How much of a ball each lacks; 0 if it is not short, or is a demand."""
        lacking, free = np.zeros(len(self.points)), self._gap >= 0
        lacking[free] = _missing(self._rows, primal, self.points[free])
        return np.where(lacking > _SHORT, lacking, 0)

    def chosen(self, lacking: Floats, count: int) -> Index:
        """New demands: some short points, far from each other and from the earlier ones."""
        short, chosen = np.flatnonzero(lacking), list[int]()
        for _ in range(min(count, len(short))):
            merit = self._gap[short] * lacking[short]
            at = int(short[merit.argmax()])
            if chosen and merit.max() <= 0:
                break
            if self._rows.whole_rows:
                self._tick()
            row = self._rows.block(self.points[at : at + 1], self.points)[0]
            np.minimum(self._gap, self._share(row), out=self._gap)
            self._gap[at] = -1
            chosen.append(at)
        return self.points[chosen]

    def adopt(self, points: Index) -> None:
        """Points that become demands without being chosen here."""
        new = np.setdiff1d(points, self.points)
        self.points, self._gap = np.r_[self.points, new], np.r_[self._gap, np.ones(len(new))]
        nearest = self._rows.block(points, self.points).min(axis=0)
        self._gap = np.where(
            np.isin(self.points, points), -1, np.minimum(self._gap, self._share(nearest))
        )

    def widen(self, primal: Mapping[Ball, float]) -> None:
        """Look at every point, and watch short ones from each region that has any."""
        cells, balls = self._cells, [ball for ball in primal if ball.radius]
        amounts = np.array([primal[ball] for ball in balls])
        radii = integer_matrix([[ball.radius] for ball in balls]).reshape(-1, 1)
        lower, upper = cells.bounds([ball.center for ball in balls])
        suspects = np.flatnonzero(np.einsum("i,ij->j", amounts, upper <= radii) < 1 - _SHORT)

        def short_in(batch: Index) -> Index:
            self._tick()
            near = np.flatnonzero((lower[:, batch] <= radii).any(axis=1)).tolist()
            points = cells.members[batch].ravel()
            lack = _missing(self._rows, {balls[at]: amounts[at] for at in near}, points)
            return points[lack > _SHORT]

        batches = np.array_split(suspects, 1 + len(suspects) * cells.members.shape[1] // _AT_ONCE)
        found = np.concatenate(mapped(short_in, batches))
        new = found[~np.isin(found, self.points)]
        new = np.unique(new[:: 1 + len(new) // _MOST_NEW])
        demanded = self._rows.block(self.points[self._gap < 0], new)
        self._gap = np.r_[self._gap, self._share(demanded.min(axis=0))]
        self.points = np.r_[self.points, new]

    def _share(self, lengths: IntMatrix) -> Floats:
        return np.asarray(lengths / max(self._rows.ceiling, 1), dtype=np.float64)


def _missing(rows: Rows, primal: Mapping[Ball, float], points: Index) -> Floats:
    radii = integer_matrix([[ball.radius] for ball in primal]).reshape(-1, 1)
    inside = rows.block([ball.center for ball in primal], points) <= radii
    return np.asarray(1 - np.einsum("i,ij->j", np.fromiter(primal.values(), float), inside))
