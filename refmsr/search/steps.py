"""The paper's steps on the largest ball of a clustering that a search has found.

That guess is never rejected, since the other clusters cover what it leaves. The steps prove nothing
that the search's certificate does not; they are run so that they can be seen and checked.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from refmsr.model.ball import Ball
from refmsr.model.control import Control, Stopped
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.metric import Metric
from refmsr.model.result import Objective, Result
from refmsr.model.rows import Index, Tick
from refmsr.paper.instance import Instance
from refmsr.paper.running.attempt import clusters_of
from refmsr.paper.running.pipeline import Run, run_guess
from refmsr.paper.running.trace import trace_of
from refmsr.search.allowance import Allowance, OutOfWork
from refmsr.search.closure import ClosureRows
from refmsr.search.radii.bounder import RadiiBounder
from refmsr.search.tree import Incumbent, Tree

_MOST_DISTANCES = 2_000_000
"""From X′ to every point, on input that has no matrix. The exact LP reads them again and again."""

_WORK_FOR_A_COVER = 10_000_000
"""About half a second. Any cover gives a guess, and a good one leaves the steps less to do."""

_AT_ONCE = 256


def has_room_for_any_guess(metric: Metric) -> bool:
    """Whether the steps can hold the rows of X′, however many points a guess leaves."""
    left = len(metric.rows.distinct().firsts) if metric.known_metric else len(metric)
    return len(metric) * left <= MATRIX_POINTS**2


def instance_for(
    metric: Metric, k: int, objective: Objective, tick: Tick, guess: Ball | None = None
) -> Instance:
    """What the steps work on: the shortest-path closure, unless the input is a metric.

    With ``guess``, only the points that it leaves are searched for unknown duplicates.
    """
    if not metric.known_metric:
        closed = ClosureRows(metric.distances, tick)
        return Instance(closed, closed.first_copies(), k, objective)
    _, firsts, copies = metric.rows.distinct()
    left, stand_ins = _left_by(metric, guess), np.arange(len(metric))
    for start in range(0, len(left), _AT_ONCE):
        tick()
        some = left[start : start + _AT_ONCE]
        stand_ins[some] = left[metric.rows.block(some, left).argmin(axis=1)]
    return Instance(metric.rows, stand_ins[firsts[copies]].tolist(), k, objective)


@dataclass(frozen=True)
class Steps:
    """The run, or why there is none."""

    run: Run | None = None
    skipped: str | None = None

    def added_to(self, result: Result, metric: Metric, trace: bool) -> Result:
        if self.run is None:
            return replace(result, steps_skipped=self.skipped)
        return replace(
            result,
            pipeline_cost=self.run.cost * metric.unit,
            pipeline_on_closure=not metric.known_metric,
            trace=trace_of(self.run, metric) if trace else None,
        )


def take_steps(
    metric: Metric,
    k: int,
    objective: Objective,
    best: Incumbent,
    control: Control,
    most_work: int | None = None,
) -> Steps:
    """On a metric, the steps' own clustering is offered to ``best``. May raise ``Stopped``."""
    control.tick()
    if len(metric) > MATRIX_POINTS and not metric.known_metric:
        return Steps(skipped=f"past {MATRIX_POINTS:,} points they need input known to be a metric")
    ball = _largest_ball(metric, k, objective, best, control)
    if not has_room_for_any_guess(metric):
        left = len(_left_by(metric, ball))
        if left > max(_MOST_DISTANCES // len(metric), min(k - 1, MATRIX_POINTS)):
            return Steps(skipped=f"the largest ball leaves {left:,} points, too many at this size")
    allowance = Allowance(control, most_work)
    try:
        instance = instance_for(metric, k, objective, allowance.tick, ball)
        guess = Ball(instance.stand_ins[ball.center], ball.radius)
        run = run_guess(instance, [guess], "certified", allowance.exact_lp)
    except OutOfWork:
        return Steps(skipped="they would take long; --explain or --trace runs them all the same")
    if metric.known_metric and run.cost < best.cost:
        best.offer(clusters_of(run, metric))
    return Steps(run)


def _largest_ball(
    metric: Metric, k: int, objective: Objective, best: Incumbent, control: Control
) -> Ball:
    """Diameters take theirs from a short search for radii, which leaves the steps more to show.

    On large input it is the ball around one end of the widest cluster, as in Section 3.
    """
    if objective == "diameters" and len(metric) <= MATRIX_POINTS:
        best = bounder = RadiiBounder(metric, k, control)
        with suppress(Stopped):
            Tree(bounder, lambda *_: None).grow(_WORK_FOR_A_COVER)
        control.tick()
    cluster = max(best.clusters(), key=lambda one: one.cost)
    if (center := cluster.center_point) is None:
        center = metric.rows.widest(cluster.points, control.tick).first
    return Ball(center, int(cluster.cost / metric.unit))


def _left_by(metric: Metric, guess: Ball | None) -> Index:
    """The points outside the ball, less their known repeats."""
    firsts = np.sort(metric.rows.distinct().firsts)
    return firsts[metric.rows.row(guess.center)[firsts] > guess.radius] if guess else firsts
