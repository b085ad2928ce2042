"""Two columns seen as the ends of edges, to judge whether they draw on one set of names or ids."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from refmsr.input.construct.graph import Edges
from refmsr.model.origin import Values
from refmsr.model.rows import Index

_FEW, _MOST = 0.2, 0.7
"""The shares that the rules mean by these words. Both were set on public tables and graphs."""
_HANDFUL = 10
_SPREAD = 20
"""Of random values so far apart, about one in 80 stands in both columns."""


@dataclass(frozen=True)
class Linked:
    vertices: int
    edges: int
    tails: int
    """How many different values the first column has."""
    heads: int
    loops: NDArray[np.bool_]
    pairs: int
    """How many different rows there are."""
    connected: bool
    counting: bool
    """The values are 0 to n − 1, or 1 to n."""
    spread: float
    """How many whole numbers lie in their range for each value, in steps of their divisor."""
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
        gaps = np.diff(vertices.astype(np.int64)) if vertices.dtype.kind == "f" else np.ones(1, int)
        return cls(
            vertices=len(vertices),
            edges=len(tails),
            tails=_count(tails),
            heads=_count(heads),
            loops=tails == heads,
            pairs=len(pairs),
            connected=not graph.components().any(),
            counting=counting,
            spread=gaps.mean() / np.gcd.reduce(gaps) if gaps.any() else 1,
            patterned=_is_patterned(graph, pairs, counting),
        )

    @property
    def distinct(self) -> bool:
        return self.pairs == self.edges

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
    def has_all_pairs(self) -> bool:
        """It lists every pair once, or once each way."""
        ordered = self.vertices * (self.vertices - 1)
        return self.is_simple and self.edges in (ordered, ordered // 2)

    def has_distances(self, lengths: Values) -> bool:
        """Whether the loops have length 0, and most other rows do not."""
        return not lengths[self.loops].any() and (lengths[~self.loops] > 0).mean() > _MOST

    @property
    def has_few_loops(self) -> bool:
        return bool(self.loops.mean() < _FEW)

    @property
    def is_of_classes(self) -> bool:
        """A handful of values whose pairs keep recurring, as with two answers in a survey."""
        return self.vertices < _HANDFUL and 2 * self.pairs <= self.edges

    @property
    def is_two_sided(self) -> bool:
        """No value stands in both columns, or a few by chance, as with cities and states."""
        by_chance = not self.connected and self.shared < _FEW * min(self.tails, self.heads)
        return self.shared == 0 or by_chance

    @property
    def is_crossed(self) -> bool:
        """Most values of one column meet most of the other, as years meet months."""
        large = min(self.tails, self.heads) > 1 and self.edges >= _HANDFUL
        full = self.pairs > _MOST * self.tails * self.heads
        return large and full and self.shared < _MOST * self.vertices

    @property
    def is_of_one_set(self) -> bool:
        """More than a few values stand in both columns, and not by a crossed design."""
        least = _FEW if self.is_mixed else _MOST  # an index meets any small number by chance
        return self.shared > least * self.vertices and not self.is_crossed

    @property
    def is_split(self) -> bool:
        """The ids count on from one column to the other, as in a star or a two-sided graph."""
        return self.counting and self.shared == 0 and self.connected and self.vertices > 4

    @property
    def is_scattered(self) -> bool:
        """The values lie so far apart that the columns would share none by chance."""
        rare = self.spread > _SPREAD and self.vertices > 4
        return rare and self.connected and self.is_of_one_set and not self.loops.any()

    @property
    def is_tidy(self) -> bool:
        return self.is_simple or (self.counting and not self.loops.any())

    @property
    def is_nearly_tidy(self) -> bool:
        """It has loops, but no grid's diagonal, and no repeats, as random points would have."""
        numbered = self.counting and self.connected
        sparing = self.distinct and int(self.loops.sum()) < _MOST * self.vertices
        dense = self.edges >= 3 * self.vertices and 2 * self.shared > self.tails
        return self.vertices > 7 and sparing and (numbered or dense)

    @property
    def is_tree_by_chance(self) -> bool:
        """A few points, or points on one line, are linked without a cycle."""
        n, m = self.vertices, self.edges
        sparse = m < (n - 1 if self.counting else max(4, n))
        return sparse and (m < max(8, n - 1) or 1 in (self.tails, self.heads))

    @property
    def is_untidy(self) -> bool:
        """A graph with repeated rows, loops or loose parts, as logs and crawls have them."""
        large = self.edges >= self.vertices >= _HANDFUL
        drawn = self.is_mixed and self.shared > _FEW * min(self.tails, self.heads)
        return self.patterned and self.has_few_loops and large and drawn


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
    one_range = graph.ends.max(axis=0).min() - graph.ends.min(axis=0).max() > _MOST * len(degrees)
    return bool(sparse and one_range and (max(shares) > 0.9 or hubs or (grouped and counting)))
