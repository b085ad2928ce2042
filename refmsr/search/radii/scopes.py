"""Which of many points and centres a rough relaxation should hold."""

import numpy as np

from refmsr.lp.highs import Floats
from refmsr.model.matrix import Index
from refmsr.search.farthest import far_apart
from refmsr.search.gradient import Singles
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.nearest import AT_ONCE
from refmsr.search.radii.rough import Rough, Scope

_LOOKED_AT = 20_000
"""Of more points than this, only some at random and the outlying ones may join a scope."""

_KEPT = 3 / 4
"""At most this share of a scope is taken over from the last."""

_SHORTEST = 3
"""New points are spread over so many times their number of those that lack most."""

_USED = 1e-3
"""A ball of a smaller amount is not worth its row of distances."""


class Scopes:
    def __init__(self, cells: Cells) -> None:
        self._cells, self.random = cells, np.random.default_rng(0)

    def first(self, points: Index, centers: Index, k: int, size: int) -> Scope:
        """At most ``size`` points that are far apart. They are centres too."""
        chosen = np.sort(self._spread(self._looked_at(points), size))
        return Scope(chosen, self._filled(chosen, centers, size), k, size)

    def after(self, last: Rough, points: Index, centers: Index, size: int, best: Index) -> Scope:
        """The heaviest of its points, with short ones; and its centres, with the ``best``."""
        old, chosen = last.scope, points
        if len(points) > size:
            heavy = _largest(last.weights * np.isin(old.points, points), int(_KEPT * size))
            others = np.setdiff1d(self._looked_at(points), old.points[heavy])
            room = size - len(heavy)
            short = others[np.argsort(self._covered(last, others), kind="stable")]
            chosen = np.union1d(old.points[heavy], self._spread(short[: _SHORTEST * room], room))
        wanted = np.union1d(last.centers[_largest(last.amounts, int(_KEPT * size))], best)
        # A ball may grow with the scope, and as much again.
        width = 2 * (last.widest + 1) * -(-len(chosen) // len(old.points))
        return Scope(chosen, self._filled(wanted, centers, max(size, len(wanted))), last.k, width)

    def _looked_at(self, points: Index) -> Index:
        if len(points) <= _LOOKED_AT:
            return points
        outlying = np.intersect1d(points, self._cells.outlying)[:_LOOKED_AT]
        return np.union1d(outlying, self.random.choice(points, _LOOKED_AT // 2))

    def _spread(self, points: Index, count: int) -> Index:
        if len(points) <= count:
            return points
        cells = self._cells
        return np.array(far_apart(cells.rows, int(points[0]), count, cells.tick, points))

    def _filled(self, wanted: Index, others: Index, size: int) -> Index:
        """With others at random, so that each gets its chance in time."""
        others = self.random.permutation(np.setdiff1d(others, wanted))
        return np.union1d(wanted, others[: size - len(wanted)])

    def _covered(self, rough: Rough, points: Index) -> Floats:
        """How much of a ball each point has."""
        used, covered = np.flatnonzero(rough.amounts > _USED), np.zeros(len(points))
        centers, edges, both = rough.centers, rough.edges(), len(points)
        for some in np.array_split(used, 1 + len(used) * both // AT_ONCE):
            self._cells.tick()
            lengths = self._cells.rows.block(centers[some], np.append(points, edges[some]))
            covered += rough.amounts[some] @ (lengths[:, :both] <= lengths.diagonal(both)[:, None])
        return covered


def _largest(values: Singles, most: int) -> Index:
    """The places of the largest that are positive."""
    return np.argsort(-values, kind="stable")[: min(most, np.count_nonzero(values))]
