"""What the tree asks of radii: a leaf and a split for each node. Floats first, then integers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Leaf, Split, write_certificate
from refmsr.model.ball import Ball
from refmsr.model.clustering import clusters_from_balls
from refmsr.model.control import Control, Stopped
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.search.pool import NOISE
from refmsr.search.radii.branch import Relaxed, checked, work_of_checking
from refmsr.search.radii.cells import Cells
from refmsr.search.radii.cover import BestCover
from refmsr.search.radii.detours import Detours
from refmsr.search.radii.exact_relaxation import solve_exactly
from refmsr.search.radii.relaxation import Relaxation
from refmsr.search.radii.splitting import choose_split, next_rung, split_by_center, split_by_opening
from refmsr.search.tree import Node, Report

_MANY_DEMANDS = 2500
"""From here on a split is better than more points."""

_TOO_MANY_DEMANDS, _MOST_DEMANDS = 5000, 6250
"""For memory's sake: past the first the next node starts afresh, and past the second no point is
added."""

_STAGE_A_CLUSTER, _LEAST_STAGE, _MOST_STAGE = 4, 60, 1000
"""A stage adds a few points for each cluster, or half as many as there are, within these limits.
Fewer would not show where the balls lie, and more would delay a split that makes them needless."""

_FAR_ABOVE = 10**9
"""A price is cut off at so many times the best cost, to stay within a float's range."""

_CHECKS_APART = 12
"""A long node proves a bound now and then, in case it is stopped: after so many times that work."""


class RadiiBounder:
    empty = Leaf()

    def __init__(self, metric: Metric, k: int, control: Control, tariff: Tariff = PLAIN) -> None:
        self._metric, self._control = metric, control
        self._cells = Cells(metric, control.tick)
        self._tariff, self._root = (
            tariff,
            Branch(self._cells.rows, min(k, len(metric)), tariff=tariff.in_units(metric.unit)),
        )
        self._best = BestCover(self._cells, self._root)
        self._detours = Detours(self._cells, self._root, self._best)
        self._relaxation: Relaxation | None = None
        self._top: Node[Split, Leaf] | None = None
        self._heard = 0
        """About what the tree proves."""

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
        branch, self._top = replace(self._root, yes=node.yes, no=node.no), self._top or node
        self._heard = max(self._heard, node.inherited)
        pause = partial(self._pause, node, self._top, report)
        if self._relaxation and len(self._relaxation.pool.demands) > _TOO_MANY_DEMANDS:
            self._relaxation = None
        relaxation, relaxed = self._in_stages(branch, node, pause)
        spent = pause(0, "checking the bound")
        self._adopt(branch, node, relaxed)
        if node.bound >= self.cost or relaxed.crowded or spent:
            return
        self._control.tick()
        if relaxed.primal and self._clearly_cheaper(relaxed.primal):
            node.split = self._split(branch, relaxation, relaxed.primal)
        if node.split and node.split not in branch.yes + branch.no:
            return
        self._adopt(branch, node, Relaxed(relaxation.pool.refined_weights()))
        if node.bound < self.cost:
            self._finish_exactly(branch, node, relaxation, pause)

    def _pause(
        self,
        node: Node[Split, Leaf],
        top: Node[Split, Leaf],
        report: Report,
        bound: int,
        status: str,
    ) -> bool:
        """Between two rounds: report, and take the detours that are due. True if it should end."""
        detours = self._detours
        self._heard = min(max(self._heard, bound if node is top else 0), self.cost)
        while not (spent := report(max(self._heard, top.bound), status)):
            if not detours.take_turn(self._heard):
                break
            if detours.bound > top.bound:
                top.leaf, top.bound = detours.leaf, detours.bound
            if self._relaxation and (start := detours.start_for_simplex()):
                self._relaxation.start_from(*start)
        if self._relaxation:
            self._relaxation.proven = top.bound
        return spent or top.bound >= self.cost

    def _in_stages(
        self, branch: Branch, node: Node[Split, Leaf], pause: Report
    ) -> tuple[Relaxation, Relaxed]:
        """Among many points, a stage may bring a better cover, a bound or a rung to split on."""
        relaxation, checked_at = self._relaxation_for(branch), self.work
        while True:
            known = len(relaxation.pool.demands)
            most = self._most_demands(known)
            relaxed = relaxation.solve(branch, self.cost, most, pause)
            if relaxed.unpriced:
                self._best.offer_rounded(relaxed.primal or {})
            if not relaxed.unpriced or not self.cost:
                return relaxation, relaxed
            if self._best.fits:
                node.split = next_rung(branch, self._best.balls, most > _MANY_DEMANDS)
            relaxation = self._relaxation_for(branch)
            due = self.work - checked_at > _CHECKS_APART * work_of_checking(self._cells, known)
            if node.split or not node.bound or due:
                relaxed = relaxation.solve(branch, self.cost, 0, pause)
                if node.split or not relaxed.crowded:
                    return relaxation, relaxed
                self._adopt(branch, node, relaxed._replace(primal=None))
                checked_at = self.work

    def _most_demands(self, known: int) -> int:
        """At the end of a stage that starts with so many; 0 if there is no room for more."""
        if self._cells.few:
            return known + 2 * len(self._cells.points)
        wanted = max(_STAGE_A_CLUSTER * self._root.k, known // 2)
        return known + _LEAST_STAGE + min(wanted, _MOST_STAGE) if known < _MOST_DEMANDS else 0

    def _split(
        self, branch: Branch, relaxation: Relaxation, primal: Mapping[Ball, float]
    ) -> Split | None:
        by_opening = None if self._best.fits else split_by_opening(self._cells, branch, primal)
        return by_opening or choose_split(branch, relaxation.watch.points, primal)

    def _finish_exactly(
        self, branch: Branch, node: Node[Split, Leaf], relaxation: Relaxation, pause: Report
    ) -> None:
        def spend(steps: int) -> None:
            self._control.tick()
            self._cells.rows.count(steps)
            if pause(0, "exact simplex method"):
                raise Stopped

        while True:
            pool = relaxation.pool
            relaxed, exact = solve_exactly(self._cells, branch, self.cost, pool, spend)
            primal = {ball: min(1.0, x.p / x.q) for ball, x in (exact or {}).items()}
            self._adopt(branch, node, relaxed._replace(primal=primal))
            if exact is not None:
                break
            closed = node.bound >= self.cost
            if closed or not relaxation.admit_tight(branch, self.cost, relaxed.weights):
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
        leaf, bound = checked(self._cells, branch, relaxed.weights, self.cost)
        if bound > node.bound:
            node.leaf, node.bound = leaf, bound

    def _clearly_cheaper(self, primal: Mapping[Ball, float]) -> bool:
        """Whether floats can tell that the fractional solution costs less than the best cover."""
        target, price = self.cost, self._root.tariff.price
        return (
            sum(min(price(b.radius), _FAR_ABOVE * target) / target * x for b, x in primal.items())
            < 1 - NOISE
        )
