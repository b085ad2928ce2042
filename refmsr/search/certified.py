"""The ``certified`` method: a fixed amount of work on the tree, and a promise on every metric.

The tree's bound nearly always shows the cost to be within 3 or 4 times the optimum, and often to be
the optimum. Where it does not, the components algorithm supplies a clustering and a bound that do.
"""

from contextlib import suppress
from dataclasses import replace

from sympy import Rational

from refmsr.components.ratios import RATIO
from refmsr.model.control import Control, Stopped
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.metric import Metric
from refmsr.model.result import Objective, Result
from refmsr.search.components import GuessSearch
from refmsr.search.searching import result_of, search_for
from refmsr.search.steps import Steps, has_room_for_any_guess, take_steps


def most_work(points: int) -> int:
    """In the tree's steps, of some tens of nanoseconds each. A row costs a step for each point."""
    return 120_000_000 + 2000 * points


def solve_certified(
    metric: Metric,
    k: int,
    objective: Objective,
    control: Control,
    trace: bool,
    *,
    with_steps: bool = True,
) -> Result:
    """A caller that wants only the clustering and the bound can do without the paper's steps."""
    search, ratio = search_for(metric, k, objective, control), RATIO[objective]
    best, steps, finished = search.bounder, Steps(), False
    with suppress(Stopped):
        usual = most_work(0)
        more = most_work(len(metric)) - usual
        if objective == "diameters" and len(metric) > MATRIX_POINTS:
            more = max(more, 6 * usual)  # large clouds need many nodes, whatever their size
        search.grow(usual, if_wide=more)
    certificate, bound = search.certificate()
    with suppress(Stopped):
        control.tick()
        if metric.known_metric and best.cost > ratio * bound and has_room_for_any_guess(metric):
            fallback = GuessSearch(metric, k, objective, control)
            fallback.run()
            best.offer(fallback.clusters)
            if (other := fallback.certificate())[1] > bound:
                certificate, bound = other
        if with_steps:
            steps = take_steps(metric, k, objective, best, control)
        finished = True
    result = result_of(metric, k, objective, "certified", best.clusters(), certificate, bound)
    kept = finished and metric.known_metric and result.cost <= ratio * bound * metric.unit
    promise = Rational(ratio) if kept else None
    result = replace(result, guaranteed_ratio=promise, stopped_early=not finished)
    return steps.added_to(result, metric, trace)
