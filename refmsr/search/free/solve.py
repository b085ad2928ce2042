"""Both methods with free centres: the bound comes from diameters, the balls from local search."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from sympy import Rational

from refmsr.certificate.free import bounding_tariff, halved, step_for, true_bound
from refmsr.model.clustering import left_out, total_cost
from refmsr.model.control import Control, Progress, Silent, Stopped
from refmsr.model.free_ball import space_of
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Method, Proof, Result
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.search.budget import default_budget
from refmsr.search.by_radii import better_certificate
from refmsr.search.free.best import BestBalls
from refmsr.search.searching import search_for

_WORK_ON_THE_OPTIMUM = 2500
"""In ticks of the exhaustive search. It lets the default settle a small input, or a small k."""

_NEXT_TURN = 8
"""Each turn of "optimal" has so many times the work of the last."""

_SHARE_FOR_BALLS = 4
"""The bound leaves one part in so many of the usual work to the search on balls."""

_SHARE_FOR_RADII = 5
"""Under a tariff, the search for balls around points gets one part in so many of a turn's work."""

_NONE_BY_SEARCH = (
    "an exhaustive search found that no balls fit the cap, but no certificate shows it"
)


def solve_free(
    metric: Metric, k: int, method: Method, control: Control, tariff: Tariff = PLAIN
) -> Result:
    """``method`` is "certified" or "optimal". Costs and bounds hold for the true distances.

    Either the certificate or the exhaustive search may be the first to prove an optimum, so
    "optimal" gives them turns, with ever more work.
    """
    run = _Run(metric, min(k, len(metric)), control, tariff)
    usual, further = default_budget(len(metric), "radii")
    work = usual - usual // _SHARE_FOR_BALLS + further
    best, effort, searched, finished = run.best, 1, False, False
    with suppress(Stopped):
        while not finished:
            run.raise_bound(effort * work)
            if effort == 1 and not run.settled():
                run.start_from_radii(0 if tariff == PLAIN else work // _SHARE_FOR_RADII)
            searched = run.settled() or best.exhaust(effort * _WORK_ON_THE_OPTIMUM)
            effort, finished = _NEXT_TURN * effort, searched or method == "certified"
    proof: Proof | None = "certificate" if run.settled() else "search" if searched else None
    clusters = run.clusters() if best.fits else ()
    return Result(
        objective="radii",
        method=method,
        centers="free",
        rounding=run.step,
        k=k,
        cost=total_cost(clusters, tariff),
        clusters=clusters,
        tariff=tariff,
        outliers=left_out(len(metric), clusters) if best.fits else (),
        feasible=True if best.fits else False if run.refuted else None,
        lower_bound=run.true_bound(run.bound),
        certificate=run.certificate,
        optimal=best.fits and proof is not None,
        optimal_by=proof if best.fits else None,
        notes=(_NONE_BY_SEARCH,) if proof == "search" and not best.fits else (),
        stopped_early=not finished and proof is None,
    )


class _Run(Silent):
    """The search for diameters runs under this, so that its progress is told in our terms."""

    def __init__(self, metric: Metric, k: int, control: Control, tariff: Tariff) -> None:
        super().__init__(control)
        self._tariff = replace(tariff, outliers=min(tariff.outliers, len(metric)))
        self._space, self._k, self.step = space_of(metric), k, step_for(metric)
        self._halves = halved(self._space, self.step)
        _, firsts, copies = self._halves.rows.distinct()
        self._first_copy = np.arange(len(metric)) if tariff.outliers else firsts[copies]
        """For each point. Balls hold first copies alone, unless outliers make each copy count."""
        points = np.unique(self._first_copy)
        self.best = BestBalls(self._space, points, k, self.step, self._tariff, self._tick_with_news)
        self.bound = Rational(0)
        """On the cost of the rounded radii."""
        self.refuted = False
        """The certificate proves that no balls fit the cap."""
        self.certificate: JsonObject | None = None
        self._highest = False

    def raise_bound(self, work: int) -> None:
        """Search the halved diameters, and improve the balls around the best clusters found."""
        if self._highest:
            return
        tariff = bounding_tariff(self._tariff, self.step)
        whole = tariff.in_units(self.step)
        search = search_for(self._halves, self._k, "diameters", self, tariff)
        with suppress(Stopped):
            search.grow(work)
        certificate, bound = better_certificate(search, self._halves, self._k, self, tariff)
        if bound * whole.unit >= self.bound:
            self.certificate, self.bound = certificate, bound * whole.unit
        self.refuted = bound == whole.impossible(self._k)
        self._highest = bound >= search.bounder.cost
        self._improve(search.bounder.clusters())

    def start_from_radii(self, work: int) -> None:
        """Balls around points are another start. Their bound is none for free centres."""
        metric = Metric(rows=self._space.rows(self.step), unit=self.step, known_metric=True)
        search = search_for(metric, self._k, "radii", Silent(self), self._tariff)
        with suppress(Stopped):
            if work:
                search.grow(work)
            else:
                search.bounder.seed()
        self._improve(search.bounder.clusters())

    def settled(self) -> bool:
        return self.refuted or (self.best.fits and self.best.cost == self.bound)

    def clusters(self) -> tuple[Cluster, ...]:
        balls = sorted(self.best.balls, key=lambda ball: ball.points[0])
        labels = np.full(len(self._space), -1)
        for at, ball in enumerate(balls):
            labels[ball.points] = at
        labels = labels[self._first_copy]
        return tuple(
            Cluster(tuple(np.flatnonzero(labels == at).tolist()), ball.center, ball.radius)
            for at, ball in enumerate(balls)
        )

    def true_bound(self, rounded: Rational) -> Rational:
        return true_bound(self._space, self.step, self._k, rounded, self._tariff)

    def report(self, progress: Progress) -> None:
        bound = max(self.bound, progress.lower_bound or self.bound)
        cost = self.best.cost if self.best.fits else None
        self._outer.report(Progress(cost, self.true_bound(bound), progress.status))

    def _improve(self, clusters: tuple[Cluster, ...]) -> None:
        if not clusters and len(self._space) > self._tariff.outliers:
            return  # the search found none that fit
        parts = (np.array(cluster.points, dtype=np.intp) for cluster in clusters)
        once = (part[self._first_copy[part] == part] for part in parts)
        balls = self.best.offer(part for part in once if len(part))
        self._tick_with_news()
        self.best.improve(balls, self.bound)

    def _tick_with_news(self) -> None:
        self.report(Progress(None, None, "enclosing balls"))
        self.tick()
