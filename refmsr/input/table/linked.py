"""Two columns seen as the ends of edges, to judge whether they draw on one set of names or ids."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.graph import Edges


@dataclass(frozen=True)
class Linked:
    vertices: int
    edges: int
    tails: int
    """How many different values the first column has."""
    heads: int
    loops: NDArray[np.bool_]
    distinct: bool
    """No row repeats another."""
    connected: bool

    @classmethod
    def of(cls, cells: NDArray[np.generic]) -> "Linked":
        """``cells`` has a row for each of the two columns."""
        vertices, numbers = np.unique(cells, return_inverse=True)
        tails, heads = ends = numbers.reshape(2, -1)
        graph = Edges(ends.T, range(len(vertices)), None, str)
        sizes = (len(np.unique(each)) for each in (tails, heads))
        distinct = len(np.unique(graph.codes(graph.ends))) == len(tails)
        connected = not graph.components().any()
        return cls(
            len(vertices), len(tails), next(sizes), next(sizes), tails == heads, distinct, connected
        )

    @property
    def shared(self) -> int:
        return self.tails + self.heads - self.vertices

    @property
    def is_simple(self) -> bool:
        return self.distinct and self.connected and not self.loops.any()

    @property
    def is_mixed(self) -> bool:
        """Values recur in the first column and stand in both, unlike an index beside a class."""
        return self.tails < self.edges and self.shared > 0

    @property
    def is_square(self) -> bool:
        """It lists every pair once or twice, and every vertex with itself."""
        n = self.vertices
        full = self.edges in (n * n, n * (n + 1) // 2)
        return self.distinct and full and int(self.loops.sum()) == n > 2

    @property
    def is_triangle(self) -> bool:
        return self.is_simple and self.edges == self.vertices * (self.vertices - 1) // 2 > 3

    @property
    def is_dense(self) -> bool:
        """Random points on so few values would repeat, and a grid would have its diagonal."""
        sparing = self.distinct and int(self.loops.sum()) < 0.7 * self.vertices
        return sparing and self.edges >= 3 * self.vertices and 2 * self.shared > self.tails
