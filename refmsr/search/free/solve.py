"""Both methods with free centres: the bound comes from diameters, the balls from local search."""

from contextlib import suppress

import numpy as np
from sympy import Rational

from refmsr.certificate.free import halved, step_for, true_bound
from refmsr.model.control import Control, Progress, Stopped
from refmsr.model.free_ball import space_of
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Method, Proof, Result
from refmsr.search.certified import most_work
from refmsr.search.free.best import BestBalls
from refmsr.search.searching import search_for

_WORK_ON_THE_OPTIMUM = 2500
"""In ticks of the exhaustive search. It lets the default settle a small input, or a small k."""


def solve_free(metric: Metric, k: int, method: Method, control: Control) -> Result:
    """``method`` is "certified" or "optimal". Costs and bounds hold for the true distances.

    Either the certificate or the exhaustive search may be the first to prove an optimum, so
    "optimal" gives them turns, with ever more work.
    """
    run = _Run(metric, k, control)
    best, effort, searched, finished = run.best, 1, False, False
    with suppress(Stopped):
        while not finished:
            run.raise_bound(effort * most_work(len(metric)))
            if effort == 1 and not run.settled():
                run.start_from_radii()
            searched = run.settled() or best.exhaust(effort * _WORK_ON_THE_OPTIMUM)
            effort, finished = 8 * effort, searched or method == "certified"
    optimal_by: Proof | None = "certificate" if run.settled() else "search" if searched else None
    return Result(
        objective="radii",
        method=method,
        centers="free",
        rounding=run.step,
        k=k,
        cost=best.cost,
        clusters=run.clusters(),
        lower_bound=run.true_bound(run.bound),
        certificate=run.certificate,
        optimal=optimal_by is not None,
        optimal_by=optimal_by,
        stopped_early=not finished and optimal_by is None,
    )


class _Silent(Control):
    """Stops when another control does, and tells it nothing."""

    def __init__(self, outer: Control) -> None:
        super().__init__()
        self._outer, self.deadline = outer, outer.deadline

    def expired(self) -> bool:
        return self._outer.expired()


class _Run(_Silent):
    """The search for diameters runs under this, so that its progress is told in our terms."""

    def __init__(self, metric: Metric, k: int, control: Control) -> None:
        super().__init__(control)
        self._space, self._k, self.step = space_of(metric), k, step_for(metric)
        self._halves = halved(self._space, self.step)
        _, firsts, copies = self._halves.rows.distinct()
        self._first_copy = firsts[copies]
        """For each point. The balls are priced and searched on first copies alone."""
        self.best = BestBalls(self._space, k, self.step, self._tick_with_news)
        self.bound = Rational(0)
        """On the sum of the rounded radii."""
        self.certificate: JsonObject | None = None
        self._highest = False

    def raise_bound(self, work: int) -> None:
        """Search the halved diameters, and improve the balls around the best clusters found."""
        if self._highest:
            return
        search = search_for(self._halves, self._k, "diameters", self)
        with suppress(Stopped):
            search.grow(work)
        certificate, bound = search.certificate()
        if bound * self.step >= self.bound:
            self.certificate, self.bound = certificate, bound * self.step
        self._highest = bound >= search.bounder.cost
        self._improve(search.bounder.clusters())

    def start_from_radii(self) -> None:
        """Balls around points are another start. Their bound is none for free centres."""
        bounder = search_for(self._halves, self._k, "radii", _Silent(self)).bounder
        bounder.seed()
        self._improve(bounder.clusters())

    def settled(self) -> bool:
        return self.best.cost == self.bound

    def clusters(self) -> tuple[Cluster, ...]:
        balls = sorted(self.best.balls, key=lambda ball: ball.points[0])
        labels = np.zeros(len(self._space), dtype=np.intp)
        for at, ball in enumerate(balls):
            labels[ball.points] = at
        labels = labels[self._first_copy]
        return tuple(
            Cluster(tuple(np.flatnonzero(labels == at).tolist()), ball.center, ball.radius)
            for at, ball in enumerate(balls)
        )

    def true_bound(self, rounded: Rational) -> Rational:
        return true_bound(self._space, self.step, self._k, rounded)

    def report(self, progress: Progress) -> None:
        bound = max(self.bound, progress.lower_bound or self.bound)
        cost = self.best.cost if self.best.balls else None
        self._outer.report(Progress(cost, self.true_bound(bound), progress.status))

    def _improve(self, clusters: tuple[Cluster, ...]) -> None:
        parts = (np.array(cluster.points, dtype=np.intp) for cluster in clusters)
        once = (part[self._first_copy[part] == part] for part in parts)
        balls = self.best.offer(part for part in once if len(part))
        self._tick_with_news()
        self.best.improve(balls, self.bound)

    def _tick_with_news(self) -> None:
        self.report(Progress(None, None, "enclosing balls"))
        self.tick()
