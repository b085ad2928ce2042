"""Two columns seen as the ends of edges, to judge whether they draw on one set of names or ids."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.graph import Edges
from refmsr.model.rows import Index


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
    counting: bool
    """The values are 0 to n − 1, or 1 to n."""
    patterned: bool
    """Whatever its flaws, it has a trait of edge lists that points seldom have."""

    @classmethod
    def of(cls, cells: NDArray[np.generic]) -> "Linked":
        """``cells`` has a row for each of the two columns."""
        vertices, numbers = np.unique(cells, return_inverse=True)
        tails, heads = ends = numbers.reshape(2, -1)
        graph = Edges(ends.T, range(len(vertices)), None, str)
        pairs = np.unique(graph.codes(graph.ends))
        first, last = vertices[[0, -1]].tolist()
        counting = first in (0, 1) and last == first + len(vertices) - 1
        return cls(
            vertices=len(vertices),
            edges=len(tails),
            tails=_count(tails),
            heads=_count(heads),
            loops=tails == heads,
            distinct=len(pairs) == len(tails),
            connected=not graph.components().any(),
            counting=counting,
            patterned=_is_patterned(graph, pairs, counting),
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

    @property
    def is_untidy(self) -> bool:
        """A graph with repeated rows, loops or loose parts, as logs and crawls have them."""
        few_loops = bool(self.loops.mean() < 0.2) and self.edges >= self.vertices > 9
        drawn = self.is_mixed and 4 * self.shared >= min(self.tails, self.heads)
        return self.patterned and few_loops and drawn


def _count(numbers: Index) -> int:
    """How many different ones there are."""
    return int(np.count_nonzero(np.bincount(numbers)))


def _is_patterned(graph: Edges, pairs: Index, counting: bool) -> bool:
    """Pairs are listed one way round, both ways, or vertex by vertex; or some ids are hubs.

    Among coordinates, a value is about as frequent as the next one; ids are not so related.
    """
    tails, heads = graph.ends.T
    back = graph.codes(graph.ends[:100, ::-1])
    degrees = np.bincount(graph.ends.ravel())
    shares = [(tails < heads).mean(), (tails > heads).mean(), np.isin(back, pairs).mean()]
    grouped = np.count_nonzero(np.diff(tails)) < min(1.2 * _count(tails), len(tails) / 2)
    hubs = (np.diff(degrees) ** 2).sum() > 8 * degrees.sum()
    sparse = 4 * len(pairs) < len(degrees) ** 2
    one_range = graph.ends.max(axis=0).min() - graph.ends.min(axis=0).max() > 0.7 * len(degrees)
    return bool(sparse and one_range and (max(shares) > 0.9 or hubs or (grouped and counting)))
