"""What the tree asks of diameters."""

from collections.abc import Sequence

import numpy as np

from refmsr.certificate.diameters.bound import MAX_NAMED, Answers
from refmsr.certificate.diameters.nodes import Leaf, Split, write_certificate
from refmsr.model.control import Control
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.search.diameters.best import BestPartition
from refmsr.search.diameters.chaining import best_chain
from refmsr.search.diameters.evaluation import Evaluation
from refmsr.search.diameters.meter import Meter
from refmsr.search.diameters.pool import Start
from refmsr.search.tree import Node, Report

_WORK_BEFORE_A_DETOUR = 15_000_000
"""Most input is settled sooner, and then has a certificate that any release can read."""

_SHARE_FOR_SHAKING = 6
"""Each time that the work has doubled, one part in so many of it goes to local search."""


class DiametersBounder:
    empty = Leaf()

    def __init__(self, metric: Metric, k: int, control: Control, tariff: Tariff = PLAIN) -> None:
        self._metric, self._meter = metric, Meter(control, metric.rows)
        whole = tariff.in_units(metric.unit)
        self._best = BestPartition(metric.rows, min(k, len(metric)), whole, self._meter)
        self._starts: dict[Answers, Start] = {}
        """For each node that is yet to come."""
        self._root: Node[Split, Leaf] = Node(self.empty)
        self._next_detour = _WORK_BEFORE_A_DETOUR

    @property
    def cost(self) -> int:
        return self._best.cost

    @property
    def work(self) -> int:
        return self._meter.work

    def seed(self) -> None:
        self._best.seed()

    def offer(self, clusters: Sequence[Cluster]) -> None:
        self._best.consider([np.array(cluster.points) for cluster in clusters])

    def clusters(self) -> tuple[Cluster, ...]:
        unit, parts = self._metric.unit, self._best.parts
        clusters = (Cluster(tuple(part.tolist()), diameter=size * unit) for part, size in parts)
        return tuple(sorted(clusters, key=lambda cluster: cluster.points[0]))

    def written(self, nodes: Sequence[Split | Leaf], bound: int) -> JsonObject:
        return write_certificate(self._metric, nodes, bound)

    def evaluate(self, node: Node[Split, Leaf], report: Report) -> None:
        if not (node.yes or node.no):
            self._root = node

        def watched(_: int, status: str) -> bool | None:
            spent = report(node.bound, status)
            self._detour(spent)
            if self._root.bound >= self.cost:
                node.leaf, node.bound = self._root.leaf, self._root.bound
            return spent

        if watched(0, "first bound") or node.bound >= self.cost:
            return
        start = self._starts.pop(Answers(node.yes, node.no), None) or self._first_start()
        evaluation = Evaluation(self._best, node, start)
        evaluation.run(watched)
        if node.split is not None:
            self._starts[Answers((*node.yes, node.split), node.no)] = evaluation.start
            self._starts[Answers(node.yes, (*node.no, node.split))] = evaluation.start

    def _detour(self, spent: bool | None) -> None:
        """Where the LP is slow, look for a chain, and now and then for a cheaper clustering."""
        if self.work < self._next_detour:
            return
        root, best = self._root, self._best
        first = self._next_detour == _WORK_BEFORE_A_DETOUR
        if first and (chain := best_chain(best, root.bound)).bound > root.bound:
            root.bound, root.leaf = chain
        if root.bound < best.cost and not spent:
            best.shake(self.work // _SHARE_FOR_SHAKING)
        self._next_detour = 2 * self.work + 1

    def _first_start(self) -> Start:
        """Points that are far apart, and too many to each have a cluster; and the best sets."""
        points = self._best.sample.far_apart(min(self._best.loose + 2, MAX_NAMED))
        sets = np.array([np.isin(points, part) for part, _ in self._best.parts], dtype=bool)
        return Start(points, sets.reshape(-1, len(points)))
