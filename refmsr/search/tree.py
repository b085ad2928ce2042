"""Branch and bound for the sum of radii. The tree that it grows is the certificate."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import TypeAlias

from refmsr.certificate.document import MAX_DEPTH
from refmsr.certificate.radii.nodes import Leaf, Split
from refmsr.model.ball import Ball
from refmsr.model.control import Control, Stopped
from refmsr.search.radii.branch import Branch, Relaxed
from refmsr.search.radii.cover import BestCover
from refmsr.search.radii.exact_relaxation import solve_exactly
from refmsr.search.radii.relaxation import Relaxation, Report
from refmsr.search.radii.splitting import choose_split, split_by_center


@dataclass
class Node:
    """A leaf with the bound that it proves, and the split to make if that is too little."""

    leaf: Leaf = field(default_factory=Leaf)
    bound: int = 0
    split: Split | None = None
    children: tuple[Node, Node] | None = None


_Waiting: TypeAlias = tuple[int, int, Node, tuple[Split, ...], tuple[Split, ...]]
"""A leaf's bound, its age (the newest goes first), the leaf, and its answers yes and no."""


class Tree:
    """Always splits the leaf of least bound. Between any two steps it is a valid certificate."""

    def __init__(self, root: Branch, best: BestCover, control: Control, report: Report) -> None:
        self.root = Node()
        self._relaxation = Relaxation(root, control)
        self._whole, self._best, self._control, self._report = root, best, control, report

    def grow(self, most_splits: int | None = None) -> None:
        """Go on until the bound reaches the best cover's cost. May raise ``Stopped``."""
        self._evaluate(self._whole, self.root, self._report)
        newest = count(0, -1)
        waiting: list[_Waiting] = [(self.root.bound, next(newest), self.root, (), ())]
        splits = 0
        while waiting[0][0] < self._best.cost and splits != most_splits:
            bound, _, node, yes, no = heapq.heappop(waiting)
            self._report(bound, f"{splits:,} splits")
            branch = Branch(self._whole.distances, self._whole.far, self._whole.k, yes, no)
            if node.split is None or len(yes) + len(no) >= MAX_DEPTH:
                raise Stopped
            children = Node(), Node()
            for answer in (False, True):
                side, child = branch.child(node.split, answer), children[not answer]
                self._evaluate(side, child)
                heapq.heappush(
                    waiting, (max(bound, child.bound), next(newest), child, side.yes, side.no)
                )
            node.children = children
            splits += 1

    def certificate(self) -> tuple[list[Split | Leaf], int]:
        """The nodes in preorder, less the subtrees that the bound does not need; and the bound."""
        proven: dict[int, int] = {}
        for node in reversed(list(self._preorder(lambda _: True))):
            below = min(proven[id(child)] for child in node.children) if node.children else 0
            proven[id(node)] = max(node.bound, below)
        bound = proven[id(self.root)]
        return [
            node.split if node.split and node.bound < bound else node.leaf
            for node in self._preorder(lambda node: node.bound < bound)
        ], bound

    def _preorder(self, descend: Callable[[Node], bool]) -> Iterator[Node]:
        waiting = [self.root]
        while waiting:
            yield (node := waiting.pop())
            if node.children and descend(node):
                waiting += reversed(node.children)

    def _evaluate(self, branch: Branch, node: Node, report: Report | None = None) -> None:
        """Give the node a leaf and, unless that closes it, a split. Floats first, then integers."""
        if not self._best.cost:
            return
        relaxed = self._relaxation.solve(branch, self._best.cost, report)
        self._adopt(branch, node, relaxed)
        if node.bound >= self._best.cost:
            return
        self._control.tick()
        if relaxed.primal and self._clearly_cheaper(relaxed.primal):
            node.split = choose_split(branch.distances, relaxed.primal)
        if node.split is None or node.split in branch.yes or node.split in branch.no:
            start = self._relaxation.basis()
            relaxed, exact = solve_exactly(branch, self._best.cost, start, self._control.tick)
            primal = {ball: min(1.0, x.p / x.q) for ball, x in exact.items()}
            self._adopt(branch, node, relaxed._replace(primal=primal))
            whole = [ball for ball, x in exact.items() if x >= 1]
            by_center = split_by_center([ball for ball, x in exact.items() if x < 1], whole)
            if exact and by_center is None:
                self._best.offer(whole)
            node.split = choose_split(branch.distances, primal) or by_center

    def _adopt(self, branch: Branch, node: Node, relaxed: Relaxed) -> None:
        leaf = branch.leaf(relaxed.weights)
        if (bound := branch.bound(leaf)) > node.bound:
            node.leaf, node.bound = leaf, bound
        if relaxed.primal and node.bound < self._best.cost:
            self._best.offer_rounded(relaxed.primal)

    def _clearly_cheaper(self, primal: Mapping[Ball, float]) -> bool:
        """Whether floats can tell that the fractional solution costs less than the best cover."""
        target = self._best.cost
        return sum(min(b.radius, 10**9 * target) / target * x for b, x in primal.items()) < 1 - 1e-9
