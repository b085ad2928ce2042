"""What both methods keep while they run: the best clustering so far, and the way to a result."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial

from refmsr.certificate.radii.nodes import Leaf, Split, write_certificate
from refmsr.lp.exact import exact_lp
from refmsr.model.ball import Ball
from refmsr.model.clustering import clusters_from_balls, clusters_from_sets, total_cost
from refmsr.model.control import Control, Progress
from refmsr.model.matrix import radius
from refmsr.model.metric import Metric
from refmsr.model.result import Method, Objective, Result
from refmsr.model.triangle import closure, representatives
from refmsr.paper.instance import Instance, instance_of
from refmsr.paper.running.attempt import clusters_of
from refmsr.paper.running.pipeline import Run, run_guess
from refmsr.paper.running.trace import trace_of
from refmsr.search.diameters.partition import BestPartition
from refmsr.search.linkage import linkage_parts
from refmsr.search.radii.branch import Branch
from refmsr.search.radii.cover import BestCover


class Answer:
    """For diameters a cover by balls is kept too, since the certificate speaks of radii."""

    def __init__(self, metric: Metric, k: int, objective: Objective, control: Control) -> None:
        self._metric, self._k, self._objective, self._control = metric, k, objective, control
        self.root = Branch.root(metric.distances, k)
        self.cover = BestCover(metric.distances, self.root.k, control)
        self.partition = BestPartition(metric.distances, k) if objective == "diameters" else None
        self.run: Run | None = None
        """The last guess that went through the paper's steps and was not rejected."""

    def seed(self) -> None:
        """Find a good first clustering. May raise ``Stopped``."""
        self.report(0, "first clustering")
        self.cover.seed()
        if self.partition:
            self.share_cover()
            distances, tick = self._metric.distances, self._control.tick
            parts = linkage_parts(distances, self.root.k, "diameters", tick)
            self.partition.offer(part.tolist() for part in parts)

    def share_cover(self) -> None:
        """Let the best cover compete as a partition."""
        if self.partition:
            clusters = clusters_from_balls(self._metric, self.cover.balls)
            self.partition.offer(cluster.points for cluster in clusters)

    def report(self, bound: int, status: str) -> None:
        unit, cost = self._metric.unit, (self.partition or self.cover).cost
        self._control.report(Progress(cost * unit, bound * unit, status))

    def largest_ball(self) -> Ball:
        return max(self.cover.balls, key=lambda ball: ball.radius)

    @cached_property
    def instance(self) -> Instance:
        """What the paper's steps work on: the shortest-path closure, if the input is no metric."""
        distances = self._metric.distances
        closed = distances if self._metric.known_metric else closure(distances, self._control.tick)
        return instance_of(closed, self._k, self._objective)

    @cached_property
    def is_metric(self) -> bool:
        return bool((self.instance.distances == self._metric.distances).all())

    def run_pipeline(self, guess: Ball) -> Run:
        """Take the guess through the paper's steps and checkers, and let its clustering compete."""
        first_copy = Ball(representatives(self.instance.distances)[guess.center], guess.radius)
        solver = partial(exact_lp, tick=self._control.tick)
        run = run_guess(self.instance, [first_copy], "certified", solver)
        if not run.rejected:
            self.run, clusters = run, clusters_of(run, self._metric)
            if self.partition:
                self.partition.offer(cluster.points for cluster in clusters)
            else:
                self.cover.offer(self._balls((c.center, c.points) for c in clusters))
        return run

    def result(
        self, method: Method, nodes: Sequence[Split | Leaf], bound: int, trace: bool
    ) -> Result:
        """The clustering with a certificate that proves ``bound``, and no claim beyond that."""
        metric = self._metric
        if self.partition:
            self.share_cover()
            clusters = clusters_from_sets(metric, self.partition.parts)
        else:
            clusters = clusters_from_balls(metric, self.cover.balls)
        cost = total_cost(clusters)
        result = Result(
            objective=self._objective,
            method=method,
            k=self._k,
            cost=cost,
            clusters=clusters,
            lower_bound=bound * metric.unit,
            certificate=write_certificate(metric, nodes),
            pipeline_cost=self.run.cost * metric.unit if self.run else None,
            pipeline_on_closure=self.run is not None and not self.is_metric,
            trace=trace_of(self.run, metric) if self.run and trace else None,
        )
        if cost == result.lower_bound:
            return replace(result, optimal=True, optimal_by="certificate")
        return result

    def _balls(self, clusters: Iterable[tuple[int | None, Sequence[int]]]) -> list[Ball]:
        distances = self._metric.distances
        return [Ball(c, radius(distances, c, points)) for c, points in clusters if c is not None]
