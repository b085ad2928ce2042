"""What the tree asks of diameters."""

from collections.abc import Sequence
from typing import NamedTuple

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


class _ChainTry(NamedTuple):
    after: int
    """It is due after so much work."""
    steps: int
    """For further walks than the first."""


_CHAIN_TRIES = (_ChainTry(15_000_000, 0), _ChainTry(100_000_000, 25_000_000))
"""One walk settles a line. Most input is settled sooner, in a format that any release can read."""

_CLOSE = 100
"""Within one part in so many of the cost, the bound is left to the LP."""

_FIRST_SHAKE = 30_000_000
_SHARE_FOR_SHAKING = 6
"""Local search then gets one part in so many of the work so far. It has another turn when that
has doubled, or doubled twice if it found nothing."""


class DiametersBounder:
    empty = Leaf()

    def __init__(self, metric: Metric, k: int, control: Control, tariff: Tariff = PLAIN) -> None:
        self._metric, self._meter = metric, Meter(control)
        whole = tariff.in_units(metric.unit)
        self._best = BestPartition(metric, min(k, len(metric)), whole, self._meter)
        self._starts: dict[Answers, Start] = {}
        """For each node that is yet to come."""
        self._root: Node[Split, Leaf] = Node(self.empty)
        self._chains, self._next_shake = list(_CHAIN_TRIES), _FIRST_SHAKE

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
            self._detour(max(self._root.bound, node.inherited), spent)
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

    def _detour(self, bound: int, spent: bool | None) -> None:
        """Where the LP is slow, look for a chain, and now and then for a cheaper clustering."""
        root, best = self._root, self._best
        wide = _CLOSE * (best.cost - bound) > best.cost
        while self._chains and (self.work >= self._chains[0].after or (spent and wide)):
            if (steps := self._chains.pop(0).steps) and not wide:
                continue
            if (chain := best_chain(best, root.bound, steps)).bound > root.bound:
                root.bound, root.leaf = chain
        # Until the bound is half the cost, the LP has more use for the work.
        if (
            wide
            and not spent
            and root.bound < best.cost < 2 * bound
            and self.work >= self._next_shake
        ):
            before = best.cost
            best.shake(self.work // _SHARE_FOR_SHAKING)
            self._next_shake = self.work * (2 if best.cost < before else 4)

    def _first_start(self) -> Start:
        """Too many far-apart points to each have a cluster; the best sets, and their ends."""
        best = self._best
        points = np.r_[best.sample.far_apart(best.loose + 2), best.ends()]
        points = np.array(list(dict.fromkeys(points.tolist()))[:MAX_NAMED])
        sets = np.array([np.isin(points, part) for part, _ in self._best.parts], dtype=bool)
        return Start(points, sets.reshape(-1, len(points)))
