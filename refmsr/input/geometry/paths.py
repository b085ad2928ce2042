"""Connectivity and exact shortest paths."""

import heapq
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np

from refmsr.input.construct.scale import require_room
from refmsr.input.construct.values import WHOLE_FLOATS
from refmsr.model.errors import InputError
from refmsr.model.matrix import IntMatrix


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
    longest = max(edges.values(), default=0) * n
    if edges and longest < WHOLE_FLOATS:  # then floats add without error
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import shortest_path

        tails, heads = np.array(list(edges), dtype=np.int32).T
        graph = csr_matrix((np.array(list(edges.values()), float), (tails, heads)), shape=(n, n))
        return shortest_path(graph, method="D", directed=False).astype(np.int64)
    require_room(n * n, math.log10(longest + 1))
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(n)]
    for (u, v), length in edges.items():
        neighbours[u].append((v, length))
        neighbours[v].append((u, length))
    return np.array([_dijkstra(neighbours, source) for source in range(n)], dtype=object)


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
