"""What the tree asks of radii: a leaf and a split for each node. Floats first, then integers."""

from collections.abc import Mapping, Sequence

import numpy as np

from refmsr.certificate.radii.bound import Branch, leaf_bound
from refmsr.certificate.radii.nodes import Leaf, Split, write_certificate
from refmsr.model.ball import Ball
from refmsr.model.clustering import clusters_from_balls
from refmsr.model.control import Control
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster
from refmsr.search.radii.branch import Relaxed, leaf_of
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.cover import BestCover
from refmsr.search.radii.exact_relaxation import solve_exactly
from refmsr.search.radii.relaxation import Relaxation
from refmsr.search.radii.splitting import choose_split, next_rung, split_by_center
from refmsr.search.tree import Node, Report

_CHECKED_IN_TIME = 5 * 10**7
"""A run that has been told to stop still checks a leaf with so many distances."""


class RadiiBounder:
    empty = Leaf()

    def __init__(self, metric: Metric, k: int, control: Control) -> None:
        self._metric, self._control, self._k = metric, control, min(k, len(metric))
        self._cells = Cells(metric, control.tick)
        self._best = BestCover(self._cells, self._k, control)
        self._relaxations: list[Relaxation] = []

    @property
    def cost(self) -> int:
        return self._best.cost

    @property
    def work(self) -> int:
        return sum(relaxation.work for relaxation in self._relaxations)

    def seed(self) -> None:
        self._best.seed()

    def offer(self, clusters: Sequence[Cluster]) -> None:
        rows = self._metric.rows
        centered = [(c.center_point, c.points) for c in clusters if c.center_point is not None]
        self._best.offer(Ball(center, rows.radius(center, points)) for center, points in centered)

    def clusters(self) -> tuple[Cluster, ...]:
        return clusters_from_balls(self._metric, self._best.balls)

    def written(self, nodes: Sequence[Split | Leaf], bound: int) -> JsonObject:
        return write_certificate(self._metric, nodes)

    def evaluate(self, node: Node[Split, Leaf], report: Report | None) -> None:
        rows, best = self._metric.rows, self._best
        branch, relaxation = Branch(rows, self._k, node.yes, node.no), self._relaxation(node)
        rung = None if self._cells.few else next_rung(branch, best.balls)
        relaxed = relaxation.solve(branch, best.cost, self._patience(rung), report)
        self._adopt(branch, node, relaxed)
        if node.bound >= best.cost:
            return
        self._control.tick()
        if relaxed.crowded and rung:
            node.split = rung
        elif relaxed.primal and self._clearly_cheaper(relaxed.primal):
            node.split = choose_split(rows, relaxation.watched, relaxed.primal)
        if node.split is None or node.split in branch.yes or node.split in branch.no:
            relaxed, exact = solve_exactly(
                branch, best.cost, relaxation.basis(), relaxation.pool.centers, self._control.tick
            )
            primal = {ball: min(1.0, x.p / x.q) for ball, x in exact.items()}
            self._adopt(branch, node, relaxed._replace(primal=primal))
            whole = [ball for ball, x in exact.items() if x >= 1]
            by_center = split_by_center([ball for ball, x in exact.items() if x < 1], whole)
            if exact and by_center is None:
                best.offer(whole)
            node.split = choose_split(rows, relaxation.watched, primal) or by_center

    def _patience(self, rung: Split | None) -> int:
        return 60 + 4 * self._k if rung else 10**9

    def _relaxation(self, node: Node[Split, Leaf]) -> Relaxation:
        """Made afresh if the best cost has left the range that its floats resolve."""
        if not self._relaxations or not self._relaxations[-1].pool.resolves(self.cost):
            balls = self._best.balls
            self._relaxations.append(Relaxation(self._cells, self._k, balls, self._control))
        copies = self._metric.rows.distinct().copies
        if named := [split.center for split in node.yes + node.no if split.center is not None]:
            # A split on a centre does not bind its copies, so the next of them may stand in.
            free = np.setdiff1d(np.flatnonzero(np.isin(copies, copies[named])), named)
            spares = free[np.unique(copies[free], return_index=True)[1]]
            self._relaxations[-1].pool.add_centers(np.r_[named, spares])
        return self._relaxations[-1]

    def _adopt(self, branch: Branch, node: Node[Split, Leaf], relaxed: Relaxed) -> None:
        leaf = leaf_of(branch, relaxed.weights)
        quick = len(leaf.demands) * len(self._cells.points) <= _CHECKED_IN_TIME
        bound = leaf_bound(branch, leaf, self.cost, (lambda: None) if quick else self._control.tick)
        if bound > node.bound:
            node.leaf, node.bound = leaf, bound
        if relaxed.primal and node.bound < self.cost:
            self._best.offer_rounded(relaxed.primal)

    def _clearly_cheaper(self, primal: Mapping[Ball, float]) -> bool:
        """Whether floats can tell that the fractional solution costs less than the best cover."""
        target = self.cost
        return sum(min(b.radius, 10**9 * target) / target * x for b, x in primal.items()) < 1 - 1e-9
