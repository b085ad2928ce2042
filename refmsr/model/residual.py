"""What is left to solve once some balls are guessed."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix
from refmsr.model.rows import Points, Rows


@dataclass(frozen=True, eq=False)
class Residual:
    """Cover ``points`` (X′) with ``budget`` (k′) balls of radius at most ``radius_cap`` (Rₘ).

    Points keep their numbers in ``rows``. No two are collocated, and each is an allowed centre.
    A ball stands for the points of X′ that it holds, so only the rows of X′ are needed.
    """

    rows: Rows
    points: tuple[int, ...]
    centers: tuple[int, ...]
    budget: int
    radius_cap: int
    _members: dict[Ball, frozenset[int]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def point_array(self) -> NDArray[np.intp]:
        return np.array(self.points, dtype=np.intp)

    @cached_property
    def center_array(self) -> NDArray[np.intp]:
        return np.array(self.centers, dtype=np.intp)

    @cached_property
    def center_set(self) -> frozenset[int]:
        return frozenset(self.centers)

    @cached_property
    def _table(self) -> IntMatrix:
        return self.rows.block(self.point_array)

    @cached_property
    def _line(self) -> NDArray[np.intp]:
        """Each point's line in the table; out of range if it is not in X′."""
        line = np.full(len(self.rows), len(self.point_array))
        line[self.point_array] = np.arange(len(self.point_array))
        return line

    def between(self, centers: Points, points: Points) -> IntMatrix:
        """The distances from each of ``centers`` to some points of X′."""
        columns = np.asarray(centers, dtype=np.intp)
        lines = self._line[np.asarray(points, dtype=np.intp)]
        if 4 * len(columns) > len(self.rows):  # two plain copies beat one scattered read
            return self._table[lines].T[columns]
        return self._table[lines, columns[:, None]]

    def distance(self, i: int, j: int) -> int:
        """From any point i to the point j of X′."""
        return int(self._table.item(self._line.item(j), i))

    def radius(self, center: int, points: Collection[int]) -> int:
        """The least radius at which a ball around ``center`` holds these points of X′."""
        return int(self.between([center], list(points)).max(initial=0))

    def least_ball(self, points: Collection[int]) -> Ball:
        """The least ball, at any allowed centre, that holds these points of X′."""
        reach = self._table[self._line[list(points)]].max(axis=0)[self.center_array]
        return Ball(self.centers[reach.argmin()], int(reach.min()))

    def members(self, ball: Ball) -> frozenset[int]:
        """B(i, r) ∩ X′."""
        if ball not in self._members:
            inside = self._table[:, ball.center] <= ball.radius
            self._members[ball] = frozenset(self.point_array[inside].tolist())
        return self._members[ball]

    def union(self, balls: Iterable[Ball]) -> frozenset[int]:
        """The points of X′ that some ball holds."""
        return frozenset[int]().union(*map(self.members, balls))

    def uncovered(self, balls: Iterable[Ball]) -> frozenset[int]:
        """The points of X′ that no ball holds."""
        return frozenset(self.points) - self.union(balls)

    def meet(self, first: Ball, second: Ball) -> bool:
        """Whether the two balls share a point of X′."""
        return not self.members(first).isdisjoint(self.members(second))
