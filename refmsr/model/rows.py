"""Exact integer distances, handed out a block at a time, so that nobody needs all n² of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.matrix import INT64_LIMIT, MATRIX_POINTS, IntMatrix
from refmsr.model.matrix import Index as Index
from refmsr.model.matrix import Points as Points
from refmsr.model.origin import Origin
from refmsr.model.triangle import representatives

Tick: TypeAlias = Callable[[], None]


class Pair(NamedTuple):
    """Two points and the distance between them."""

    length: int
    first: int
    second: int


class Distinct(NamedTuple):
    """Distances without repeats: point i is point ``copies[i]`` of ``rows``, and the first that is
    its point j is ``firsts[j]``. Two points that were not known to be one may still be 0 apart."""

    rows: Rows
    firsts: Index
    copies: Index


class Rows(ABC):
    """Symmetric and non-negative distances, with a zero diagonal."""

    slack: int | None = None
    """If it is known: no d(i, j) exceeds d(i, via) + d(via, j) by more than this."""
    whole_rows = False
    """A part of a row costs as much as all of it: a run of shortest paths."""
    _space: Space | None = None
    _origin: Origin | None = None

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        """A new array of the distances from ``rows`` to ``columns``, or to every point.

        A row may cost a shortest-path run, so the shorter list should come first.
        """

    @property
    @abstractmethod
    def ceiling(self) -> int:
        """No distance exceeds this, and the largest is not far below it."""

    def matrix(self) -> IntMatrix:
        """All the distances, kept for the next call. Raises ``InputError`` if they are too many."""
        if len(self) > MATRIX_POINTS:
            raise InputError(
                f"this needs the whole distance matrix, which is built for at most "
                f"{MATRIX_POINTS} points, not {len(self)}"
            )
        return self._matrix

    @cached_property
    def _matrix(self) -> IntMatrix:
        n = len(self)
        found = np.empty((n, n), dtype=np.int64 if self.ceiling < INT64_LIMIT else object)
        for some, others, block in self.pairs(np.arange(n)):
            found[some, others[0] :] = block
            found[others[0] :, some[0] : some[-1] + 1] = block.T
        return found

    def distinct(self) -> Distinct:
        return self._distinct

    @cached_property
    def _distinct(self) -> Distinct:
        return Distinct(self, np.arange(len(self)), np.arange(len(self)))

    def space(self) -> Space | None:
        """The points, if these distances are their Euclidean ones, rounded."""
        return self._space

    def lying_in(self, space: Space | None) -> Rows:
        """For whoever builds the rows, to say what ``space`` returns."""
        self._space = space
        return self

    def origin(self) -> Origin | None:
        """What defines these distances, which count its steps, if they are not simply given."""
        return self._origin

    def defined_by(self, origin: Origin | None) -> Rows:
        """For whoever builds the rows, to say what ``origin`` returns."""
        self._origin = origin
        return self

    def row(self, point: int) -> IntMatrix:
        found: IntMatrix = self.block([point])[0]
        return found

    def radius(self, center: int, points: Points) -> int:
        """The least radius at which a ball around ``center`` holds ``points``."""
        return int(self.block([center], points).max(initial=0))

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        """Two of the points, of which there is at least one, that are farthest apart."""
        listed = np.asarray(points, dtype=np.intp)
        best = Pair(0, int(listed[0]), int(listed[0]))
        if self.slack is not None and (self.whole_rows or len(listed) > 400):
            best, listed = self._pruned(listed, best, self.slack, tick)
        for some, others, block in self.pairs(listed):
            tick()
            i, j = divmod(int(block.argmax()), block.shape[1])
            if block[i, j] > best.length:
                best = Pair(int(block[i, j]), int(some[i]), int(others[j]))
        return best

    def pairs(self, points: Index) -> Iterator[tuple[Index, Index, IntMatrix]]:
        """Every pair: a few points, all from the first of those on, and the block between them."""
        step = 1 + 2**17 // max(len(points), 1)
        for start in range(0, len(points), step):
            some, others = points[start : start + step], points[start:]
            yield some, others, self.block(some, others)

    def _pruned(self, alive: Index, best: Pair, slack: int, tick: Tick) -> tuple[Pair, Index]:
        """A wide pair, and points that include both ends of any wider one.

        A wider pair is wider by way of any pivot too. The pivots are in turn an outlying point,
        the farthest from that, and a central one; testing two at once is what thins out a ring.
        """
        inner = alive[:: 1 + len(alive) // 20_000]
        reach = np.zeros(len(inner), dtype=np.int64)  # of each inner point, to the outlying pivots
        pivot, last, sizes = int(alive[0]), None, [len(alive)]
        while len(alive) > (1 if self.whole_rows else 100):
            tick()
            turn = len(sizes) % 3
            row, inward = np.split(self.block([pivot], np.r_[alive, inner])[0], [len(alive)])
            if row.max() > best.length:
                best = Pair(int(row.max()), pivot, int(alive[row.argmax()]))
            keep = (row + row.max() > best.length - slack) & (alive != pivot)
            if last is not None:
                keep[keep] = _has_partner(row[keep], last[keep], best.length - slack)
            alive, last = alive[keep], row[keep]
            sizes.append(len(alive))
            stalled = len(sizes) > 9 and sizes[-1] > 0.95 * sizes[-7]
            if not len(alive) or (stalled and not self.whole_rows):
                break
            reach = np.maximum(reach, inward) if turn else reach
            pivot = int(inner[reach.argmin()] if turn == 2 else alive[last.argmax()])
        return best, alive


class Space(ABC):
    """Points of Euclidean space, held exactly: point i lies at ``exact([i])[0] * unit``."""

    unit: Rational
    span: int
    """At least 1, and at least the difference of any two integers in one column of ``exact``."""
    floats: NDArray[np.float64]
    """(``exact`` − one fixed origin) / ``span``: within [0, 1], and each off by at most 2⁻⁵¹."""

    def __len__(self) -> int:
        return len(self.floats)

    @abstractmethod
    def exact(self, points: Points) -> IntMatrix:
        """The integer coordinates of these points, a row each."""

    @abstractmethod
    def rows(self, step: Rational) -> Rows:
        """The Euclidean distances in multiples of ``step``, rounded up."""


def _has_partner(first: IntMatrix, second: IntMatrix, length: int) -> NDArray[np.bool_]:
    """For each i, whether some j has both first[i] + first[j] and second[i] + second[j] longer."""
    order = np.argsort(first)
    rising = first[order]
    most_from = np.r_[np.maximum.accumulate(second[order][::-1])[::-1], 0]
    start = np.searchsorted(rising, length - rising, side="right")
    found = np.empty(len(first), dtype=bool)
    found[order] = (start < len(first)) & (second[order] + most_from[start] > length)
    return found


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

    @cached_property
    def ceiling(self) -> int:
        return int(self._distances.max(initial=0))

    def matrix(self) -> IntMatrix:
        return self._distances

    @cached_property
    def _distinct(self) -> Distinct:
        firsts, copies = np.unique(representatives(self._distances), return_inverse=True)
        if len(firsts) == len(self):
            return Distinct(self, firsts, copies)
        once = MatrixRows(self.block(firsts, firsts))
        once.slack = self.slack
        return Distinct(once, firsts, copies)


class RepeatedRows(Rows):
    """Point i is point ``copies[i]`` of ``once``, so that a repeat costs one index."""

    def __init__(self, once: Rows, copies: Index) -> None:
        self.once, self.copies = once, copies
        self.slack, self.whole_rows = once.slack, once.whole_rows

    def __len__(self) -> int:
        return len(self.copies)

    def block(self, rows: Points, columns: Points | None = None) -> IntMatrix:
        chosen = self.copies[np.asarray(rows, dtype=np.intp)]
        others = self.copies if columns is None else self.copies[np.asarray(columns, dtype=np.intp)]
        if len(others) < len(self.once):
            return self.once.block(chosen, others)
        return self.once.block(chosen).take(others, axis=1)

    @property
    def ceiling(self) -> int:
        return self.once.ceiling

    @cached_property
    def _distinct(self) -> Distinct:
        inner = self.once.distinct()
        copies = inner.copies[self.copies]
        return Distinct(inner.rows, np.unique(copies, return_index=True)[1], copies)

    def widest(self, points: Points, tick: Tick = lambda: None) -> Pair:
        listed = np.asarray(points, dtype=np.intp)
        places, at = np.unique(self.copies[listed], return_index=True)
        length, *ends = self.once.widest(places, tick)
        return Pair(length, *listed[at[np.searchsorted(places, ends)]].tolist())
