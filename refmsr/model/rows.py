"""Exact integer distances, handed out a block at a time, so that nobody needs all n² of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from refmsr.model.matrix import IntMatrix

Points: TypeAlias = Sequence[int] | NDArray[np.intp]


class Pair(NamedTuple):
    """Two points and the distance between them."""

    length: int
    first: int
    second: int


class Rows(ABC):
    """Symmetric and non-negative distances, with a zero diagonal."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        """A new array of the distances from ``rows`` to ``columns``, or to every point.

        A row may cost a shortest-path run, so the shorter list should come first.
        """

    @abstractmethod
    def matrix(self) -> IntMatrix:
        """All the distances, kept for the next call. Raises ``InputError`` if they are too many."""

    def row(self, point: int) -> IntMatrix:
        found: IntMatrix = self.block([point])[0]
        return found

    def radius(self, center: int, points: Points) -> int:
        """The least radius at which a ball around ``center`` holds ``points``."""
        return int(self.block([center], points).max(initial=0))

    def widest(self, points: Points, tick: Callable[[], None] = lambda: None) -> Pair:
        """Two of the points, of which there is at least one, that are farthest apart."""
        listed = np.asarray(points, dtype=np.intp)
        best, step = Pair(0, int(listed[0]), int(listed[0])), 1 + 2**20 // len(listed)
        for start in range(0, len(listed), step):
            tick()
            block = self.block(listed[start : start + step], listed[start:])
            i, j = divmod(int(block.argmax()), block.shape[1])
            if block[i, j] > best.length:
                best = Pair(int(block[i, j]), int(listed[start + i]), int(listed[start + j]))
        return best


class MatrixRows(Rows):
    """Distances that are all stored."""

    def __init__(self, distances: IntMatrix) -> None:
        self._distances = distances

    def __len__(self) -> int:
        return len(self._distances)

    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        chosen = np.asarray(rows, dtype=np.intp)
        if columns is None:
            return self._distances[chosen]
        if 4 * len(columns) > len(self._distances):  # two plain copies beat one scattered read
            return self._distances[chosen].take(np.asarray(columns, dtype=np.intp), axis=1)
        return self._distances[chosen[:, None], np.asarray(columns, dtype=np.intp)]

    def matrix(self) -> IntMatrix:
        return self._distances
