"""What the tree asks of radii: a leaf and a split for each node. Floats first, then integers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from refmsr.certificate.radii.nodes import Leaf, Split, write_certificate
from refmsr.model.ball import Ball
from refmsr.model.clustering import clusters_from_balls
from refmsr.model.control import Control
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster
from refmsr.search.radii.branch import Branch, Relaxed
from refmsr.search.radii.cover import BestCover
from refmsr.search.radii.exact_relaxation import solve_exactly
from refmsr.search.radii.relaxation import Relaxation
from refmsr.search.radii.splitting import choose_split, split_by_center
from refmsr.search.tree import Node, Report


class RadiiBounder:
    empty = Leaf()

    def __init__(self, metric: Metric, k: int, control: Control) -> None:
        self._metric, self._control = metric, control
        self._root = Branch.root(metric.distances, k)
        self._best = BestCover(metric.distances, self._root.k, control)
        self._relaxation = Relaxation(self._root, control)

    @property
    def cost(self) -> int:
        return self._best.cost

    @property
    def work(self) -> int:
        return self._relaxation.work

    def seed(self) -> None:
        self._best.seed()

    def offer(self, clusters: Sequence[Cluster]) -> None:
        rows = self._metric.rows
        centered = [(c.center, c.points) for c in clusters if c.center is not None]
        self._best.offer(Ball(center, rows.radius(center, points)) for center, points in centered)

    def clusters(self) -> tuple[Cluster, ...]:
        return clusters_from_balls(self._metric, self._best.balls)

    def written(self, nodes: Sequence[Split | Leaf], bound: int) -> JsonObject:
        return write_certificate(self._metric, nodes)

    def evaluate(self, node: Node[Split, Leaf], report: Report | None) -> None:
        branch = replace(self._root, yes=node.yes, no=node.no)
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

    def _adopt(self, branch: Branch, node: Node[Split, Leaf], relaxed: Relaxed) -> None:
        leaf = branch.leaf(relaxed.weights)
        if (bound := branch.bound(leaf)) > node.bound:
            node.leaf, node.bound = leaf, bound
        if relaxed.primal and node.bound < self._best.cost:
            self._best.offer_rounded(relaxed.primal)

    def _clearly_cheaper(self, primal: Mapping[Ball, float]) -> bool:
        """Whether floats can tell that the fractional solution costs less than the best cover."""
        target = self._best.cost
        return sum(min(b.radius, 10**9 * target) / target * x for b, x in primal.items()) < 1 - 1e-9
