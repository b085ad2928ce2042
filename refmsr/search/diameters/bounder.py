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
from refmsr.search.diameters.evaluation import Evaluation
from refmsr.search.diameters.pool import Start
from refmsr.search.tree import Node, Report


class DiametersBounder:
    empty = Leaf()

    def __init__(self, metric: Metric, k: int, control: Control, tariff: Tariff = PLAIN) -> None:
        if tariff != PLAIN:
            raise NotImplementedError
        self._metric, self._k, self._control = metric, min(k, len(metric)), control
        self._best = BestPartition(metric.rows, self._k, control)
        self._starts: dict[Answers, Start] = {}
        """For each node that is yet to come."""

    @property
    def cost(self) -> int:
        return self._best.cost

    @property
    def work(self) -> int:
        return self._best.work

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
        start = self._starts.pop(Answers(node.yes, node.no), None) or self._first_start()
        evaluation = Evaluation(self._best, self._k, node, start, self._control)
        evaluation.run(report)
        if node.split is not None:
            self._starts[Answers((*node.yes, node.split), node.no)] = evaluation.start
            self._starts[Answers(node.yes, (*node.no, node.split))] = evaluation.start

    def _first_start(self) -> Start:
        """Points that are far apart, and too many to each have a cluster; and the best sets."""
        points = self._best.sample.far_apart(min(self._k + 2, MAX_NAMED))
        return Start(points, np.array([np.isin(points, part) for part, _ in self._best.parts]))
