"""What the tree asks of radii: a leaf and a split for each node. Floats first, then integers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from refmsr.certificate.radii.bound import Branch, leaf_bound
from refmsr.certificate.radii.nodes import Leaf, Split, write_certificate
from refmsr.model.ball import Ball
from refmsr.model.clustering import clusters_from_balls
from refmsr.model.control import Control
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.search.radii.branch import Relaxed, leaf_of
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.cover import BestCover
from refmsr.search.radii.exact_relaxation import solve_exactly
from refmsr.search.radii.relaxation import Relaxation
from refmsr.search.radii.splitting import choose_split, next_rung, split_by_center
from refmsr.search.tree import Node, Report

_CHECKED_IN_TIME = 5 * 10**7
"""A run that has been told to stop still checks a leaf with so many distances."""

_WORK_OF_A_LEAF = 50_000

_MANY_DEMANDS = 2500
"""From here on a split is better than more points. For memory's sake the next node starts afresh
at twice as many, and soon after that no point is added."""


class RadiiBounder:
    empty = Leaf()

    def __init__(self, metric: Metric, k: int, control: Control, tariff: Tariff = PLAIN) -> None:
        self._metric, self._control, self._k = metric, control, min(k, len(metric))
        self._cells = Cells(metric, control.tick)
        self._tariff, self._root = (
            tariff,
            Branch(self._cells.rows, self._k, tariff=tariff.in_units(metric.unit)),
        )
        self._best = BestCover(self._cells, self._root, control)
        self._relaxation: Relaxation | None = None

    @property
    def cost(self) -> int:
        return self._best.cost

    @property
    def work(self) -> int:
        return self._cells.rows.work

    def seed(self) -> None:
        self._best.seed()

    def offer(self, clusters: Sequence[Cluster]) -> None:
        rows = self._metric.rows
        centered = [(c.center_point, c.points) for c in clusters if c.center_point is not None]
        self._best.offer(Ball(center, rows.radius(center, points)) for center, points in centered)

    def clusters(self) -> tuple[Cluster, ...]:
        if not self._best.fits:
            return ()
        return clusters_from_balls(self._metric, self._best.balls, tariff=self._tariff)

    def written(self, nodes: Sequence[Split | Leaf], bound: int) -> JsonObject:
        return write_certificate(self._metric, nodes)

    def evaluate(self, node: Node[Split, Leaf], report: Report) -> None:
        branch, heard = replace(self._root, yes=node.yes, no=node.no), 0

        def rising(bound: int, status: str) -> bool | None:
            nonlocal heard
            heard = min(max(heard, bound), self.cost)
            return report(heard, status)

        if self._relaxation and len(self._relaxation.pool.demands) > 2 * _MANY_DEMANDS:
            self._relaxation = None
        relaxation, relaxed = self._in_stages(branch, node, rising)
        rising(0, "checking the bound")
        self._adopt(branch, node, relaxed)
        if node.bound >= self.cost or relaxed.crowded:
            return
        self._control.tick()
        if relaxed.primal and self._clearly_cheaper(relaxed.primal):
            node.split = choose_split(branch, relaxation.watch.points, relaxed.primal)
        if node.split is None or node.split in branch.yes or node.split in branch.no:
            self._finish_exactly(branch, node, relaxation)

    def _in_stages(
        self, branch: Branch, node: Node[Split, Leaf], report: Report
    ) -> tuple[Relaxation, Relaxed]:
        """Among many points, a stage may bring a better cover, a bound or a rung to split on."""
        relaxation, checked = self._relaxation_for(branch), self.work
        points = len(self._cells.points)
        while True:
            known = len(relaxation.pool.demands)
            new = 2 * points if self._cells.few else 60 + min(max(4 * self._k, known // 2), 1000)
            most = known + new if known < 2.5 * _MANY_DEMANDS else 0
            relaxed = relaxation.solve(branch, self.cost, most, report)
            if relaxed.rough:
                self._best.offer_rounded(relaxed.primal or {})
            if not relaxed.rough or not self.cost:
                return relaxation, relaxed
            if self._best.fits:
                node.split = next_rung(branch, self._best.balls, most > _MANY_DEMANDS)
            relaxation = self._relaxation_for(branch)
            if node.split or not node.bound or self.work - checked > 3 * known * points:
                relaxed = relaxation.solve(branch, self.cost, 0, report)
                if node.split or not relaxed.crowded:
                    return relaxation, relaxed
                self._adopt(branch, node, relaxed._replace(primal=None))
                checked = self.work

    def _finish_exactly(
        self, branch: Branch, node: Node[Split, Leaf], relaxation: Relaxation
    ) -> None:
        pool, tick = relaxation.pool, self._control.tick
        while True:
            relaxed, exact = solve_exactly(
                self._cells, branch, self.cost, pool.basis(), pool.centers, tick
            )
            primal = {ball: min(1.0, x.p / x.q) for ball, x in (exact or {}).items()}
            self._adopt(branch, node, relaxed._replace(primal=primal))
            if exact is not None:
                break
            if node.bound >= self.cost or not relaxation.admit_tight(
                branch, self.cost, relaxed.weights
            ):
                return
        whole = [ball for ball, x in exact.items() if x >= 1]
        by_center = split_by_center([ball for ball, x in exact.items() if x < 1], whole)
        if by_center is None:
            self._best.offer(whole)
        node.split = choose_split(branch, relaxation.watch.points, primal) or by_center

    def _relaxation_for(self, branch: Branch) -> Relaxation:
        """Made afresh if the best cost has left the range that its floats resolve."""
        if self._relaxation and not self._relaxation.pool.resolves(self.cost):
            self._relaxation = None
        balls = self._best.balls
        found = self._relaxation or Relaxation(self._cells, self._root, self.cost, self._control)
        self._relaxation = found
        found.admit_around(balls)
        if named := [split.center for split in branch.yes + branch.no if split.center is not None]:
            # A split on a centre does not bind its copies, so the next of them may stand in.
            copies = branch.rows.distinct().copies
            free = np.setdiff1d(np.flatnonzero(np.isin(copies, copies[named])), named)
            spares = free[np.unique(copies[free], return_index=True)[1]]
            found.pool.add_centers(np.r_[named, spares])
        return found

    def _adopt(self, branch: Branch, node: Node[Split, Leaf], relaxed: Relaxed) -> None:
        if relaxed.primal:
            self._best.offer_rounded(relaxed.primal)
        leaf = leaf_of(branch, relaxed.weights)
        size = len(leaf.demands) * len(self._cells.points)
        self._cells.rows.count(size // 4 + _WORK_OF_A_LEAF)
        tick = self._control.tick if size > _CHECKED_IN_TIME else lambda: None
        if (bound := leaf_bound(branch, leaf, self.cost, tick)) > node.bound:
            node.leaf, node.bound = leaf, bound

    def _clearly_cheaper(self, primal: Mapping[Ball, float]) -> bool:
        """Whether floats can tell that the fractional solution costs less than the best cover."""
        target, price = self.cost, self._root.tariff.price
        return (
            sum(min(price(b.radius), 10**9 * target) / target * x for b, x in primal.items())
            < 1 - 1e-9
        )
