"""The ``paper`` method: Algorithm 1, leaving out the guesses that cannot be the cheapest.

Guesses run in order of what their own balls cost. One is left out if that alone is as much as the
best solution so far, or if a guess no dearer left the same X′ and Rₘ. The cost returned is
therefore exactly that of running every guess.
"""

from collections.abc import Iterator
from functools import partial

from refmsr.lp.exact import exact_lp
from refmsr.model.ball import Ball
from refmsr.model.clustering import total_cost
from refmsr.model.control import Control, Progress, Stopped
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.result import Objective, Result
from refmsr.model.triangle import closure
from refmsr.paper.algorithm1 import every_guess, guaranteed_ratio, number_of_guesses
from refmsr.paper.guess import candidate_balls
from refmsr.paper.instance import Instance, instance_of
from refmsr.paper.running.pipeline import Run, run_guess
from refmsr.paper.running.trace import trace_of
from refmsr.paper.solution import ball_part
from refmsr.search.closure import clusters_from_closure

MAX_GUESSES = 1_000_000
MAX_POINTS = 200

_ADVICE = "use --method certified, which has a better guarantee"


def require_small(metric: Metric, k: int, g: int) -> None:
    """Refuse a run that would not end in reasonable time, before any work is done."""
    if len(metric) > MAX_POINTS:
        raise InputError(
            f"--method paper takes at most {MAX_POINTS} points, not {len(metric)}; {_ADVICE}"
        )
    instance = instance_of(closure(metric.distances), k, "radii")
    if k < len(instance.points) and (count := number_of_guesses(instance, g)) > MAX_GUESSES:
        shown = f"{count:,}" if count < 10**15 else "more than 10^15"
        fewer = ", as --guesses 2 does" if g > 2 else ""
        raise InputError(
            f"--method paper with --guesses {g} would try {shown} guesses, "
            f"past the limit of {MAX_GUESSES:,}; {_ADVICE}{fewer}"
        )


def solve_paper(
    metric: Metric, k: int, objective: Objective, control: Control, trace: bool, g: int
) -> Result:
    distances = closure(metric.distances)
    instance = instance_of(distances, k, objective)
    best, finished = _cheapest_run(instance, g, metric, control)
    clusters = clusters_from_closure(best, metric)
    is_metric = bool((distances == metric.distances).all())
    ratio = guaranteed_ratio(instance, g) if finished and is_metric else None
    optimal = ratio == 1 or total_cost(clusters) == 0
    return Result(
        objective=objective,
        method="paper",
        k=k,
        cost=total_cost(clusters),
        clusters=clusters,
        optimal=optimal,
        optimal_by="search" if optimal else None,
        guaranteed_ratio=ratio,
        pipeline_cost=best.cost * metric.unit,
        pipeline_on_closure=not is_metric,
        stopped_early=not finished,
        trace=trace_of(best, metric) if trace else None,
    )


def _cheapest_run(instance: Instance, g: int, metric: Metric, control: Control) -> tuple[Run, bool]:
    """The winning guess, and whether the loop ran to its end."""
    if instance.k >= len(instance.points):
        return run_guess(instance, [Ball(j, 0) for j in instance.points[:g]]), True
    best: Run | None = None
    solver = partial(exact_lp, tick=control.tick)
    try:
        for done, (own_cost, guess) in enumerate(_distinct_guesses(instance, g, control)):
            if best is not None and own_cost >= best.cost:
                break
            control.tick()
            run = run_guess(instance, guess, "paper", solver)
            if not run.rejected and (best is None or run.cost < best.cost):
                best = run
            cost = None if best is None else best.cost * metric.unit
            control.report(Progress(cost, None, f"{done + 1:,} guesses"))
    except Stopped:
        return best or _one_ball(instance), False
    if best is None:
        raise AssertionError("a guess that covers every point is never rejected")
    return best, True


def _distinct_guesses(
    instance: Instance, g: int, control: Control
) -> Iterator[tuple[int, tuple[Ball, ...]]]:
    """The cheapest guess for each X′ and Rₘ, with its own cost, cheapest first.

    None is dearer than one ball that covers every point, which is a solution by itself.
    """
    price, mask = {}, {}
    for ball in candidate_balls(instance):
        control.tick()
        points = instance.members(ball)
        price[ball] = ball_part(instance.rows, instance.objective, ball, points).cost
        mask[ball] = sum(1 << j for j in points)
    cheapest: dict[tuple[int, int], tuple[int, tuple[Ball, ...]]] = {}
    everyone = sum(1 << j for j in instance.points)
    one_ball = min(price[ball] for ball in price if mask[ball] == everyone)
    for guess in every_guess(instance, g):
        if (own_cost := sum(map(price.__getitem__, guess))) > one_ball:
            continue
        control.tick()
        covered = 0
        for ball in guess:
            covered |= mask[ball]
        key, entry = (covered, min(ball.radius for ball in guess)), (own_cost, guess)
        cheapest[key] = min(entry, cheapest.get(key, entry))
    return iter(sorted(cheapest.values()))


def _one_ball(instance: Instance) -> Run:
    """The best single ball, for a run that is stopped before any guess succeeds."""
    reach = instance.distances.max(axis=1).tolist()
    center = min(instance.points, key=reach.__getitem__)
    return run_guess(instance, [Ball(center, reach[center])])
