"""The points in small cells of near neighbours, so that a search can pass over most of them."""

from collections.abc import Iterable
from functools import cached_property, lru_cache

import numpy as np

from refmsr.lp.highs import Floats
from refmsr.model.ball import Ball
from refmsr.model.matrix import Index, IntMatrix, Points
from refmsr.model.metric import Metric
from refmsr.model.rows import Tick
from refmsr.search.counting import CountedRows
from refmsr.search.farthest import far_apart

FEW_POINTS = 700
"""Up to here a search looks at every point in every round, and needs no cells."""

_CELLS_EXPONENT = 0.66
"""The number of cells is n to this power, which balances passes over the cells and within them."""

_SAMPLED = 32
"""So many members show a cell's shape."""

_FRINGE = 10_000
"""The most members of wide cells that count as outlying."""

_LANDMARKS = 6
"""The distances from so many points stand in for coordinates."""

_KEPT_ROWS, _KEPT_MEMBERS = 2000, 2**25
"""For memory's sake: of the rows by cell, and of the balls' points."""

_AT_ONCE = 2**20


class Cells:
    """Only the first copy of a repeated point is in a cell."""

    def __init__(self, metric: Metric, tick: Tick) -> None:
        self.rows, self.tick = CountedRows(metric), tick
        _, self.points, places = self.rows.distinct()
        self.copies = np.zeros(len(metric), dtype=np.intp)
        """For how many points each stands: 0 unless it is a first copy."""
        self.copies[self.points] = np.bincount(places)
        self.few = len(self.points) <= FEW_POINTS
        by_pivots = self.rows.slack is not None and not self.rows.whole_rows
        self._coordinates = metric.coordinates if by_pivots else None
        self._of_row = lru_cache(_KEPT_ROWS)(self._row_by_cell)
        self.inside = lru_cache(1 + _KEPT_MEMBERS // len(self.points))(self._inside)
        """The points that a ball holds."""

    @cached_property
    def members(self) -> Index:
        """A line for each cell, with near cells in near lines. A few points stand twice.

        Each cell is halved across its widest coordinate, again and again.
        """
        levels = round(_CELLS_EXPONENT * np.log2(len(self.points)))
        size = -(-len(self.points) >> levels) << levels
        cells: Index = self.points[np.arange(size) * len(self.points) // size][None]
        for _ in range(levels):
            self.tick()
            sample = self._places[cells[:, :: 1 + cells.shape[1] // _SAMPLED]]
            along = self._places[cells, np.ptp(sample, axis=1).argmax(axis=1)[:, None]]
            order = np.argpartition(along, cells.shape[1] // 2, axis=1)
            cells = np.take_along_axis(cells, order, axis=1).reshape(2 * len(cells), -1)
        return cells

    @cached_property
    def pivots(self) -> Index:
        """A point near the middle of each cell."""
        sample = self.members[:, :: 1 + self.members.shape[1] // _SAMPLED]
        places = self._places[sample]
        apart = np.abs(places - places.mean(axis=1, keepdims=True)).sum(axis=2)
        pivots: Index = sample[np.arange(len(sample)), apart.argmin(axis=1)]
        return pivots

    def across(self, centers: Index, points: Index) -> IntMatrix:
        """A line for each centre. A graph is searched from the points, which come up again."""
        rows = self.rows
        return rows.block(points, centers).T if rows.whole_rows else rows.block(centers, points)

    def in_order(self, points: Index) -> Index:
        """An order of these points in which neighbours come together, if there are cells."""
        return (
            np.arange(len(points)) if self.few else np.argsort(self._cell_of[points], kind="stable")
        )

    def bounds(
        self, points: Points, cells: Index | slice = slice(None)
    ) -> tuple[IntMatrix, IntMatrix]:
        """For each of these points and cells, two lengths between which its members lie."""
        if self._coordinates is None and len(points):
            lower, upper = np.stack(
                [self._of_row(int(point))[:, cells] for point in points], axis=1
            )
            return lower, upper
        middle = self.rows.block(points, self.pivots[cells])
        spread = self._spread[cells] if len(points) else 0
        return np.maximum(middle - spread, 0), middle + spread

    @cached_property
    def _cell_of(self) -> Index:
        found = np.zeros(len(self.rows), dtype=np.intp)
        found[self.members] = np.arange(len(self.members))[:, None]
        return found

    def _inside(self, ball: Ball) -> Index:
        if self.few or self._coordinates is None:
            row = self.rows.block([ball.center], self.points)[0]
            return self.points.compress(row <= ball.radius)
        (lower,), (upper,) = self.bounds([ball.center])
        edge = self.members[(lower <= ball.radius) & (upper > ball.radius)].ravel()
        held = edge[self.rows.block([ball.center], edge)[0] <= ball.radius]
        return np.concatenate([self.members[upper <= ball.radius].ravel(), held])

    def outside(self, balls: Iterable[Ball]) -> Index:
        """The points that none of them holds."""
        left = self.copies > 0
        for ball in balls:
            left[self.inside(ball)] = False
        return np.flatnonzero(left)

    def nearest(self, center: int, count: int) -> Index:
        """About so many of the points that are nearest to ``center``."""
        near = np.argsort(self.bounds([center])[0][0], kind="stable")[: 3 * count]
        points: Index = self.members[near].ravel()
        return points[np.argsort(self.rows.block([center], points)[0], kind="stable")[:count]]

    def nearest_of(self, centers: Points, points: Index) -> Index:
        """For each point, the place of the centre that is nearest to it."""
        found = []
        for some in np.array_split(points, 1 + len(points) * len(centers) // _AT_ONCE):
            self.tick()
            found.append(self.rows.block(centers, some).argmin(axis=0))
        return np.concatenate(found)

    def far_apart(self, count: int) -> list[int]:
        """Points in farthest-first order, of a sample that holds the outlying ones."""
        sample = self.outlying
        first = int(sample[self.rows.block([0], sample).argmax()])
        return far_apart(self.rows, first, count, self.tick, sample)

    @cached_property
    def outlying(self) -> Index:
        """The pivots, and the members of the widest cells: the sparse fringe of the points."""
        if self._coordinates is None:
            return self.points
        widest = np.argsort(-self._spread, kind="stable")[: _FRINGE // self.members.shape[1]]
        return np.union1d(self.pivots, self.members[widest])

    @cached_property
    def _places(self) -> Floats:
        """Coordinates, or else the distances from a few landmarks."""
        if self._coordinates is not None:
            return self._coordinates
        table = self.rows.block(self.far_apart(_LANDMARKS))
        return np.asarray(table / max(int(table.max()), 1), dtype=float).T

    @cached_property
    def _spread(self) -> IntMatrix:
        """How much nearer or farther than its pivot a member of each cell can be."""
        radii = []
        for pivot, members in zip(self.pivots.tolist(), self.members, strict=True):
            self.tick()
            radii.append(self.rows.block([pivot], members).max(axis=1))
        return np.asarray(np.concatenate(radii) + (self.rows.slack or 0))

    def _row_by_cell(self, point: int) -> IntMatrix:
        self.tick()
        lengths = self.rows.row(point)[self.members]
        return np.stack([lengths.min(axis=1), lengths.max(axis=1)])
