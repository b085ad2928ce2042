"""Which of many points and centres a rough relaxation should hold."""

from typing import NamedTuple

import numpy as np

from refmsr.lp.highs import Floats
from refmsr.model.matrix import Index
from refmsr.search.farthest import far_apart
from refmsr.search.gradient import Singles
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.nearest import AT_ONCE
from refmsr.search.radii.rough import Rough, Scope

MOST_BALLS = 20_000_000
"""In a scope, for memory's sake: its centres times its width."""

_LOOKED_AT = 20_000
"""Of more points than this, only the outlying ones and some at random may join a scope."""

_KEPT = 3 / 4
"""At most this share of a scope's points is taken over from the last."""

_SHORTEST = 3
"""New points are spread over so many times their number of those that lack most."""

_UNEVEN, _LEAST_WIDTH = 12, 150
"""At first a ball may hold so many times its even share of the points, or else so many of them."""

_USED = 1e-3
"""A ball of a smaller amount is not worth its row of distances."""


class Region(NamedTuple):
    """All that a scope may be chosen from, and how many of each it takes."""

    points: Index
    centers: Index
    most_points: int
    most_centers: int


class Scopes:
    def __init__(self, cells: Cells) -> None:
        self._cells, self.random = cells, np.random.default_rng(0)

    def first(self, region: Region, k: int) -> Scope:
        """Points that are far apart. They are centres too."""
        points = np.sort(self._spread(self._looked_at(region.points), region.most_points))
        width = max(_LEAST_WIDTH, _UNEVEN * len(points) // k)
        return self._filled(Scope(points, points, k, width), region)

    def after(self, last: Rough, region: Region, centers: Index) -> Scope:
        """Its heaviest points, with short ones; and the centres that it uses, with these."""
        old, points, size = last.scope.points, region.points, region.most_points
        if len(points) > size:
            heavy = old[_largest(last.weights, int(_KEPT * size))]
            others, room = np.setdiff1d(self._looked_at(points), heavy), size - len(heavy)
            short = others[np.argsort(self._covered(last, others), kind="stable")]
            points = np.union1d(heavy, self._spread(short[: _SHORTEST * room], room))
        centers = np.union1d(last.centers[_largest(last.amounts, size)], centers)
        width = _room_to_grow(last) * len(points) // len(old)
        return self._filled(Scope(points, centers, last.k, width), region)

    def _looked_at(self, points: Index) -> Index:
        if len(points) <= _LOOKED_AT:
            return points
        outlying = np.intersect1d(points, self._cells.outlying)[:_LOOKED_AT]
        return np.union1d(outlying, self.random.choice(points, _LOOKED_AT, replace=False))

    def _spread(self, points: Index, count: int) -> Index:
        if len(points) <= count:
            return points
        cells = self._cells
        return np.array(far_apart(cells.rows, int(points[0]), count, cells.tick, points))

    def _filled(self, scope: Scope, region: Region) -> Scope:
        """With more centres at random, so that each gets its chance in time."""
        count = min(region.most_centers, MOST_BALLS // min(scope.width, len(scope.points)))
        others = self.random.permutation(np.setdiff1d(region.centers, scope.centers))
        more = others[: max(0, count - len(scope.centers))]
        return scope._replace(centers=np.union1d(scope.centers, more))

    def _covered(self, rough: Rough, points: Index) -> Floats:
        """How much of a ball each point has."""
        used, covered = np.flatnonzero(rough.amounts > _USED), np.zeros(len(points))
        centers, edges, count = rough.centers, rough.edges(), len(points)
        for some in np.array_split(used, 1 + len(used) * count // AT_ONCE):
            self._cells.tick()
            lengths = self._cells.rows.block(centers[some], np.append(points, edges[some]))
            inside = lengths[:, :count] <= lengths.diagonal(count)[:, None]
            covered += np.einsum("i,ij->j", rough.amounts[some], inside)
        return covered


def what_is_left(last: Rough) -> Scope:
    """The points that it still needs, with as many of its best centres and those that it uses."""
    points = last.scope.points[last.needed]
    centers = np.union1d(last.best_centers(len(points)), last.centers)
    return Scope(points, centers, last.k, _room_to_grow(last))


def _room_to_grow(last: Rough) -> int:
    return max(_LEAST_WIDTH, 2 * last.widest)


def _largest(values: Singles, most: int) -> Index:
    """The places of the largest that are positive."""
    return np.argsort(-values, kind="stable")[: min(most, np.count_nonzero(values))]
