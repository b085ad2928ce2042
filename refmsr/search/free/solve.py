"""Both methods with free centres: the bound comes from diameters, the balls from local search."""

import math
from collections.abc import Callable
from contextlib import suppress

from sympy import Rational

from refmsr.certificate.free import halved, step_for, true_bound
from refmsr.model.control import Control, Progress, Stopped
from refmsr.model.free_ball import space_of
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Method, Objective, Proof, Result
from refmsr.search.certified import solve_certified
from refmsr.search.free.best import BestBalls
from refmsr.search.optimal import solve_optimal

_WORK_ON_THE_OPTIMUM = 1000
"""Enough for the default method to settle a small input, or a small k."""

_POINTS_FOR_RADII = 20_000
"""With more, a second start for the local search costs more time than it is worth."""

_Method = Callable[[Metric, int, Objective, Control, bool], Result]


def solve_free(metric: Metric, k: int, method: Method, control: Control) -> Result:
    """``method`` is "certified" or "optimal". Costs and bounds hold for the true distances."""
    run = _Run(metric, k, control)
    best, searched, finished = run.best, False, False
    with suppress(Stopped):
        run.start_from(solve_certified, "diameters")
        searched = run.settled() or best.exhaust(_WORK_ON_THE_OPTIMUM)
        if not searched and len(metric) <= _POINTS_FOR_RADII:
            run.start_from(solve_certified, "radii")
        if method == "optimal" and not searched:
            if not run.proof.optimal:
                run.start_from(solve_optimal, "diameters")
            searched = run.settled() or best.exhaust(math.inf)
        finished = True
    optimal_by: Proof | None = "certificate" if run.settled() else "search" if searched else None
    clusters = (Cluster(tuple(b.points.tolist()), b.center, b.radius) for b in best.balls)
    return Result(
        objective="radii",
        method=method,
        centers="free",
        rounding=run.step,
        k=k,
        cost=best.cost,
        clusters=tuple(sorted(clusters, key=lambda cluster: cluster.points[0])),
        lower_bound=run.true_bound(run.bound),
        certificate=run.proof.certificate,
        optimal=optimal_by is not None,
        optimal_by=optimal_by,
        stopped_early=not finished and optimal_by is None,
    )


class _Run(Control):
    """The searches on the halved metric run under this, so that progress is told in our terms."""

    proof: Result
    """The result for diameters with the highest bound."""

    def __init__(self, metric: Metric, k: int, control: Control) -> None:
        super().__init__()
        self._space, self._k, self._outer = space_of(metric), k, control
        self.step = step_for(metric)
        self._halves = halved(self._space, self.step)
        self.deadline = control.deadline
        self._objective: Objective | None = None
        self.bound = Rational(0)
        self.best = BestBalls(self._space, k, self.step, self._polish_tick)

    def start_from(self, method: _Method, objective: Objective) -> None:
        """Solve the halved metric, and improve the balls around its clusters."""
        self._objective = objective
        result = method(self._halves, self._k, objective, self, False)
        self._objective = None
        if objective == "diameters" and (bound := result.lower_bound or Rational(0)) >= self.bound:
            self.proof, self.bound = result, bound
        balls = self.best.offer(cluster.points for cluster in result.clusters)
        self._polish_tick()
        self.best.improve(balls, self.bound)

    def settled(self) -> bool:
        return self.best.cost == self.bound

    def true_bound(self, rounded: Rational) -> Rational:
        return true_bound(self._space, self.step, self._k, rounded)

    def expired(self) -> bool:
        return self._outer.expired()

    def report(self, progress: Progress) -> None:
        bound = self.bound
        if self._objective == "diameters":
            bound = max(bound, progress.lower_bound or bound)
        cost = self.best.cost if self.best.balls else None
        self._outer.report(Progress(cost, self.true_bound(bound), progress.status))

    def _polish_tick(self) -> None:
        self.report(Progress(None, None, "enclosing balls"))
        self.tick()
