"""Connectivity and exact shortest paths."""

import heapq
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from threading import Lock

import numpy as np

from refmsr.input.construct.values import WHOLE_FLOATS
from refmsr.input.geometry.computed import ComputedRows
from refmsr.model.matrix import IntMatrix
from refmsr.model.rows import Index

_KEPT_BYTES = 2**30
"""The latest rows of a graph are kept, up to this size in all."""

_KEEPING = Lock()


def reachable(pairs: Iterable[tuple[Hashable, Hashable]], start: Hashable) -> set[Hashable]:
    neighbours: dict[Hashable, list[Hashable]] = {start: []}
    for u, v in pairs:
        neighbours.setdefault(u, []).append(v)
        neighbours.setdefault(v, []).append(u)
    found, pending = {start}, [start]
    while pending:
        fresh = set(neighbours[pending.pop()]) - found
        found |= fresh
        pending += fresh
    return found


class PathRows(ComputedRows):
    """A connected graph on n vertices. ``ends`` has a row for each edge, and no pair twice."""

    whole_rows = True

    def __init__(self, n: int, ends: Index, lengths: IntMatrix) -> None:
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import dijkstra

        super().__init__(n, 0)
        self._arcs = np.r_[ends, ends[:, ::-1]].astype(np.int32)
        self._lengths = np.r_[lengths, lengths]
        self._kept: dict[int, IntMatrix] = {}
        floats = np.minimum(self._lengths, min(WHOLE_FLOATS, int(lengths.max(initial=0))))
        self._graph = csr_matrix((floats.astype(float), tuple(self._arcs.T)), shape=(n, n))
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
            row = self._searched(source).astype(np.min_scalar_type(self.ceiling))
            size = row.nbytes * (6 if row.dtype == object else 1)
            if len(self._kept) * size > _KEPT_BYTES:
                del self._kept[next(iter(self._kept))]
        self._kept[source] = row
        return row

    def _searched(self, source: int) -> IntMatrix:
        from scipy.sparse.csgraph import dijkstra

        if self.ceiling < WHOLE_FLOATS:  # then floats add without error along shortest paths
            return np.asarray(dijkstra(self._graph, indices=[source])[0], dtype=np.int64)
        return np.array(_dijkstra(self._neighbours, source), dtype=object)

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
