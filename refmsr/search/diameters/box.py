"""Keeping the weights near the best ones so far.

A solution of few large sets leaves the weights almost free, and the simplex method then proposes
one extreme after another, each refuted by a single new set. Walls around the best weights end that.
"""

import numpy as np

from refmsr.lp.highs import Floats
from refmsr.model.matrix import Index
from refmsr.search.diameters.pool import SetPool
from refmsr.search.pool import Optimum

_PATIENCE = 2
"""The box is halved after so many proposals in a row that were no better than its centre."""

_NARROWEST = 1e-6
_PRESSURE = 1e-7
"""A width and an amount below these are lost in HiGHS's tolerances."""


class Box:
    def __init__(self, pool: SetPool) -> None:
        self._pool = pool
        self._walls: Index = np.zeros(0, dtype=np.intp)
        self.center: Floats = np.zeros(len(pool.required))
        self.promised = 0.0
        """What the weights at the centre were worth before pricing."""
        self._width, self._misses = np.inf, 0

    def presses(self, found: Optimum) -> bool:
        """Whether the walls bear on the solution, which then is none of the relaxation."""
        return bool(found.amounts[self._walls].sum() > _PRESSURE)

    def move(self, found: Optimum, value: float, estimate: float) -> None:
        """The weights promised ``value``, and after pricing seem to be worth ``estimate``."""
        pressed, best = self.presses(found), self._pool.worth(self.center)
        if estimate > best or estimate >= value:
            if pressed and value - estimate <= max(0, value - best) / 2:
                self._width *= 4 if estimate >= value else 2
            self.center, self.promised, self._misses = found.weights, value, 0
        elif not pressed:
            self._misses += 1
            if self._misses >= _PATIENCE:
                moved = np.abs(found.weights - self.center).max()
                self._width = max(min(self._width, moved) / 2, _NARROWEST)
        if self._width < np.inf:
            self._close()

    def open(self) -> None:
        """Take the walls away. New demands start with no weight."""
        pool = self._pool
        self.center = np.pad(self.center, (0, len(pool.required) - len(self.center)))
        self._width, self._misses = np.inf, 0
        self._allow(False)

    def _close(self) -> None:
        pool, first = self._pool, len(self._pool.allowed)
        if len(self._walls) < 2 * len(pool.required):
            pool.add_walls(np.arange(len(self._walls) // 2, len(pool.required)))
            self._walls = np.concatenate([self._walls, np.arange(first, len(pool.allowed))])
        lowest = np.maximum(self.center - self._width, 0)
        pool.move_walls(self._walls, lowest, self.center + self._width)
        self._allow(True)

    def _allow(self, walls: bool) -> None:
        allowed = self._pool.allowed.copy()
        allowed[self._walls] = walls
        self._pool.restrict(self._pool.required, allowed)
