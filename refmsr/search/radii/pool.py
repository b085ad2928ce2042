"""The pool whose columns are balls."""

from collections.abc import Sequence

import numpy as np

from refmsr.certificate.radii.nodes import Split
from refmsr.lp.highs import Floats, Indices, Marks
from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix
from refmsr.search.pool import Pool
from refmsr.search.radii.branch import Basis, Branch


class BallPool(Pool):
    """Lengths are exact here, and floats inside HiGHS."""

    def __init__(self, root: Branch, reference: int) -> None:
        super().__init__(root.k, reference)
        self.demands: list[Split] = []
        self.table: IntMatrix = root.distances[:0]
        """For each demand and each centre, the radius that meets it."""
        self.costs: Floats = self.cost_of(self.table)
        self.centers: Indices = np.zeros(0, dtype=np.intp)
        self.radii: IntMatrix = root.distances[0, :0]
        self._root = root
        self._known: set[tuple[int, int]] = set()

    def enter(self, branch: Branch, limit: IntMatrix) -> None:
        """Require the branch's demands, and allow only the balls below ``limit``."""
        if kept := self.forget_idle(self._points()):
            self._keep(*kept)
        self.add_demands([split for split in branch.yes if split not in self.demands])
        yes = set(branch.yes)
        asked = np.array([split in yes for split in self.demands], dtype=bool)
        self.restrict(self._points() | asked, self.radii < limit[self.centers])

    def add_demands(self, splits: Sequence[Split]) -> None:
        if not splits:
            return
        table = np.array([self._root.demand(split) for split in splits])
        self.add_rows(table[:, self.centers] <= self.radii)
        self.demands += splits
        self.table = np.concatenate([self.table, table])
        self.costs = np.concatenate([self.costs, self.cost_of(table)])

    def add_balls(self, centers: Indices, radii: IntMatrix) -> bool:
        """Add balls that the current branch allows. False if none of them is new."""
        balls = list(zip(centers.tolist(), radii.tolist(), strict=True))
        new = [at for at, ball in enumerate(balls) if ball not in self._known]
        if not new:
            return False
        self._known.update(balls)
        centers, radii = centers[new], radii[new]
        self.add_columns(radii, self.table.T[centers] <= radii[:, None])
        self.centers = np.concatenate([self.centers, centers])
        self.radii = np.concatenate([self.radii, radii])
        return True

    def basis(self) -> Basis:
        """The current basis, for the exact simplex method to start from."""
        balls, tight = self.basic()
        rows: list[Split | None] = [None, *self.demands]
        return Basis(
            tuple(split for split, on in zip(self.demands, self.required, strict=True) if on),
            tuple(self.ball(at) for at in np.flatnonzero(balls & self.allowed).tolist()),
            frozenset(row for row, on in zip(rows, tight, strict=True) if on),
        )

    def ball(self, at: int) -> Ball:
        return Ball(int(self.centers[at]), int(self.radii[at]))

    def _points(self) -> Marks:
        """Which demands only ask that some ball holds a point."""
        return np.array([s.radius == 0 and s.point is not None for s in self.demands], dtype=bool)

    def _keep(self, demands: Marks, balls: Marks) -> None:
        self.centers, self.radii = self.centers[balls], self.radii[balls]
        self._known = set(zip(self.centers.tolist(), self.radii.tolist(), strict=True))
        self.demands = [split for split, kept in zip(self.demands, demands, strict=True) if kept]
        self.table, self.costs = self.table[demands], self.costs[demands]
