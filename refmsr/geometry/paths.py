"""Connectivity and exact shortest paths."""

import heapq
from collections.abc import Sequence
from functools import cached_property
from threading import Lock

import numpy as np
from sympy import Rational

from refmsr.geometry.computed import ComputedRows
from refmsr.geometry.scale import WHOLE_FLOATS
from refmsr.model.matrix import IntMatrix, integer_matrix
from refmsr.model.origin import Edges
from refmsr.model.rows import Index

_KEPT_BYTES = 2**30
"""The latest rows of a graph are kept, up to this size in all."""

_WORDS_AN_INTEGER = 6
"""What one of Python's takes, with its pointer."""

_KEEPING = Lock()


class PathRows(ComputedRows):
    """A connected graph on n vertices. ``ends`` has a row for each edge, and no pair twice."""

    whole_rows = True

    def __init__(self, n: int, ends: Index, lengths: IntMatrix) -> None:
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import dijkstra, reverse_cuthill_mckee

        super().__init__(n, 0)
        self.defined_by(Edges(n, ends, lengths, unit=Rational(1), step=Rational(1)))
        self._arcs = np.r_[ends, ends[:, ::-1]].astype(np.int32)
        self._lengths = np.r_[lengths, lengths]
        self._kept: dict[int, IntMatrix] = {}
        floats = np.minimum(self._lengths, min(WHOLE_FLOATS, int(lengths.max(initial=0))))
        graph = csr_matrix((floats.astype(float), tuple(self._arcs.T)), shape=(n, n))
        # With neighbours near in memory, a search takes half as long.
        self._place = np.argsort(reverse_cuthill_mckee(graph, symmetric_mode=True)).astype(np.int32)
        self._graph = csr_matrix((floats.astype(float), tuple(self._place[self._arcs.T])), (n, n))
        self._ceiling = 2 * int(dijkstra(self._graph, indices=[0]).max())
        if self._ceiling >= WHOLE_FLOATS:
            self._ceiling = 2 * max(_dijkstra(self._neighbours, 0))

    def _tile(self, rows: Index, columns: Index) -> IntMatrix:
        with _KEEPING:
            kept = [self._row(source) for source in rows.tolist()]
        return np.stack([row.take(columns) for row in kept])

    def _row(self, source: int) -> IntMatrix:
        row = self._kept.pop(source, None)
        if row is None:
            row = self._searched([source])[0].astype(np.min_scalar_type(self.ceiling))
            size = row.nbytes * (_WORDS_AN_INTEGER if row.dtype == object else 1)
            if len(self._kept) * size > _KEPT_BYTES:
                del self._kept[next(iter(self._kept))]
        self._kept[source] = row
        return row

    @cached_property
    def _matrix(self) -> IntMatrix:
        return integer_matrix(self._searched(list(range(len(self)))))

    def _searched(self, sources: list[int]) -> IntMatrix:
        from scipy.sparse.csgraph import dijkstra

        if self.ceiling < WHOLE_FLOATS:  # then floats add without error along shortest paths
            found = dijkstra(self._graph, indices=self._place[sources]).astype(np.int64)
            return found.take(self._place, axis=1)
        return np.array([_dijkstra(self._neighbours, source) for source in sources], dtype=object)

    @cached_property
    def _neighbours(self) -> list[list[tuple[int, int]]]:
        found: list[list[tuple[int, int]]] = [[] for _ in range(len(self))]
        for (u, v), length in zip(self._arcs.tolist(), self._lengths.tolist(), strict=True):
            found[u].append((v, length))
        return found


def _dijkstra(neighbours: Sequence[Sequence[tuple[int, int]]], source: int) -> list[int]:
    found = [-1] * len(neighbours)
    queue = [(0, source)]
    while queue:
        distance, vertex = heapq.heappop(queue)
        if found[vertex] < 0:
            found[vertex] = distance
            for other, length in neighbours[vertex]:
                if found[other] < 0:
                    heapq.heappush(queue, (distance + length, other))
    return found
