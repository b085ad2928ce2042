"""Connectivity and exact shortest paths."""

import heapq
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from refmsr.input.construct.values import WHOLE_FLOATS
from refmsr.input.geometry.computed import ComputedRows
from refmsr.model.errors import InputError
from refmsr.model.matrix import IntMatrix, integer_matrix
from refmsr.model.rows import Index

_KEPT_DISTANCES = 2**27
"""The latest rows are kept, up to this many distances in all."""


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


def require_connected(pairs: Iterable[tuple[int, int]], vertices: Sequence[Hashable]) -> None:
    found = reachable(pairs, 0)
    for at, vertex in enumerate(vertices):
        if at not in found:
            ends = f"from {str(vertices[0])[:40]} to {str(vertex)[:40]}"
            raise InputError(f"the graph is disconnected: no path leads {ends}")


def shortest_paths(edges: Mapping[tuple[int, int], int], n: int) -> IntMatrix:
    ends = np.array(list(edges), dtype=np.intp).reshape(-1, 2)
    return integer_matrix(PathRows(n, ends, np.array(list(edges.values()), dtype=object)).matrix())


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
        found = {source: self._kept.pop(source, None) for source in rows.tolist()}
        if missing := [source for source, row in found.items() if row is None]:
            narrow = np.min_scalar_type(self.ceiling)
            found.update(zip(missing, self._searched(missing).astype(narrow), strict=True))
        self._kept.update((source, row) for source, row in found.items() if row is not None)
        block = np.stack([self._kept[source].take(columns) for source in rows.tolist()])
        while len(self._kept) * len(self) > _KEPT_DISTANCES >> 4 * (block.dtype == object):
            del self._kept[next(iter(self._kept))]
        return block

    def _searched(self, sources: list[int]) -> IntMatrix:
        from scipy.sparse.csgraph import dijkstra

        if self.ceiling < WHOLE_FLOATS:  # then floats add without error along shortest paths
            return dijkstra(self._graph, indices=sources).astype(np.int64)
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
