"""Branch and bound for either objective. The tree that it grows is the certificate."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Generic, Protocol, TypeAlias, TypeVar

from refmsr.certificate.document import MAX_DEPTH
from refmsr.model.control import Stopped
from refmsr.model.json_value import JsonObject
from refmsr.model.result import Cluster

Report: TypeAlias = Callable[[int, str], bool | None]
"""Hears the lower bound so far and a few words of status. True means that the work is spent: the
node should keep what it can prove, and needs no split."""

_WIDE_PER_MILLE = 3
"""Few users would wait longer to close a smaller gap between cost and bound."""

_Split = TypeVar("_Split")
_Leaf = TypeVar("_Leaf")


@dataclass
class Node(Generic[_Split, _Leaf]):
    """A leaf with the bound that it proves, and the split to make if that is too little."""

    leaf: _Leaf
    bound: int = 0
    split: _Split | None = None
    yes: tuple[_Split, ...] = ()
    no: tuple[_Split, ...] = ()
    """The splits above this node, by their answers."""
    inherited: int = 0
    """The bound that the splits so far had proven when this node was made."""
    children: tuple[Node[_Split, _Leaf], Node[_Split, _Leaf]] | None = None


class Incumbent(Protocol):
    """The best clustering so far. Only a cap can keep a search from having one at all times."""

    @property
    def cost(self) -> int:
        """A price. While there is no clustering, the tariff's ``impossible``."""

    def seed(self) -> None:
        """Find a good first clustering. May raise ``Stopped``."""

    def offer(self, clusters: Sequence[Cluster]) -> None:
        """Let a clustering from elsewhere compete."""

    def clusters(self) -> tuple[Cluster, ...]:
        """They cost at most ``cost``, and a point in none is an outlier. Empty if none is known."""


class Bounder(Incumbent, Protocol[_Split, _Leaf]):
    """An objective's side of the search."""

    @property
    def empty(self) -> _Leaf:
        """The leaf that proves 0."""

    @property
    def work(self) -> int:
        """Counts steps, not time, so that a limit on it gives the same answer on every run."""

    def evaluate(self, node: Node[_Split, _Leaf], report: Report) -> None:
        """Give the node a leaf and, unless that closes it, a split. May raise ``Stopped``."""

    def written(self, nodes: Sequence[_Split | _Leaf], bound: int) -> JsonObject:
        """The certificate with these nodes, which prove ``bound``."""


class Tree(Generic[_Split, _Leaf]):
    """Always splits the leaf of least bound. Between any two steps it is a valid certificate."""

    def __init__(
        self, bounder: Bounder[_Split, _Leaf], listener: Callable[[int, int, str], None]
    ) -> None:
        """``listener`` hears the cost, the bound and a few words of status."""
        self._root: Node[_Split, _Leaf] = Node(bounder.empty)
        self.bounder, self._listener = bounder, listener

    def grow(self, most_work: int | None = None, if_wide: int = 0) -> None:
        """Go on until the bound reaches the best cost, or the work is spent. May be stopped.

        ``if_wide`` is more work, for as long as the bound is far below the cost.
        """
        bounder, newest = self.bounder, count(0, -1)

        def report(bound: int, status: str) -> bool:
            self._listener(bounder.cost, bound, status)
            wide = 1000 * (bounder.cost - bound) > _WIDE_PER_MILLE * bounder.cost
            return most_work is not None and bounder.work >= most_work + if_wide * wide

        def report_below(*_: object) -> bool:
            """A child's own bound says nothing of the other branches. The root's may yet rise."""
            return report(max(bound, self._root.bound), f"{splits:,} splits")

        report(0, "first clustering")
        bounder.seed()
        if bounder.cost:
            bounder.evaluate(self._root, report)
        waiting = [(self._root.bound, next(newest), self._root)]
        splits = 0
        while True:
            bound, _, node = heapq.heappop(waiting)
            if max(bound, self._root.bound) >= bounder.cost or report_below():
                return
            if node.split is None or len(node.yes) + len(node.no) >= MAX_DEPTH:
                raise Stopped
            splits += 1
            node.children = (
                Node(bounder.empty, yes=(*node.yes, node.split), no=node.no, inherited=bound),
                Node(bounder.empty, yes=node.yes, no=(*node.no, node.split), inherited=bound),
            )
            for child in reversed(node.children):
                if bounder.cost:
                    bounder.evaluate(child, report_below)
                heapq.heappush(waiting, (max(bound, child.bound), next(newest), child))

    def certificate(self) -> tuple[JsonObject, int]:
        """The tree, less the subtrees that its bound does not need; and that bound."""
        proven: dict[int, int] = {}
        for node in reversed(list(self._preorder(lambda _: True))):
            below = min(proven[id(child)] for child in node.children) if node.children else 0
            proven[id(node)] = max(node.bound, below)
        bound = proven[id(self._root)]
        nodes = [
            node.split if node.split and node.bound < bound else node.leaf
            for node in self._preorder(lambda node: node.bound < bound)
        ]
        return self.bounder.written(nodes, bound), bound

    def _preorder(
        self, descend: Callable[[Node[_Split, _Leaf]], bool]
    ) -> Iterator[Node[_Split, _Leaf]]:
        waiting = [self._root]
        while waiting:
            yield (node := waiting.pop())
            if node.children and descend(node):
                waiting += reversed(node.children)
