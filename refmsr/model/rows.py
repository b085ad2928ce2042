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
from refmsr.model.pruning import pruned
from refmsr.model.triangle import representatives

Tick: TypeAlias = Callable[[], None]

_PAIRS_AT_ONCE = 2**17
"""About a millisecond's work, and a megabyte."""

_UNPRUNED_POINTS = 200
"""Up to here it is quicker to measure every pair than to rule any out."""

_DENSE_SHARE = 0.25
"""With more of a matrix's columns than this, two plain copies beat one scattered read."""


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
        for some, others in every_pair(np.arange(n)):
            block = self.block(some, others)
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
        best, alive = self._pruned(np.asarray(points, dtype=np.intp), tick)
        for some, others in every_pair(alive) if len(alive) > 1 else ():
            tick()
            if (found := self.widest_between(some, others)).length > best.length:
                best = found
        return best

    def widest_between(self, some: Index, others: Index) -> Pair:
        """By measuring every pair."""
        block = self.block(some, others)
        i, j = divmod(int(block.argmax()), len(others))
        return Pair(int(block[i, j]), int(some[i]), int(others[j]))

    def _pruned(self, points: Index, tick: Tick) -> tuple[Pair, Index]:
        """A pair, and points that include both ends of any wider one."""
        enough = 1 if self.whole_rows else _UNPRUNED_POINTS
        if self.slack is None or len(points) <= enough:
            return Pair(0, int(points[0]), int(points[0])), points

        def row_of(position: int) -> IntMatrix:
            tick()
            found: IntMatrix = self.block(points[[position]], points)[0]
            return found

        ends = pruned(row_of, len(points), self.slack, enough, may_give_up=not self.whole_rows)
        length, first, second = ends.best
        return Pair(length, int(points[first]), int(points[second])), points[ends.alive]


def every_pair(points: Index) -> Iterator[tuple[Index, Index]]:
    """A few points at a time, with all the points from the first of those on."""
    step = 1 + _PAIRS_AT_ONCE // max(len(points), 1)
    for start in range(0, len(points), step):
        yield points[start : start + step], points[start:]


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
        if len(columns) > _DENSE_SHARE * len(self._distances):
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
