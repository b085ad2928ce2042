"""The ``optimal`` method: branch and bound, until the cost meets the bound."""

from contextlib import suppress
from dataclasses import replace

from sympy import Rational

from refmsr.model.control import Control, Stopped
from refmsr.model.metric import Metric
from refmsr.model.result import Objective, Result
from refmsr.search.answer import Answer
from refmsr.search.searching import result_of, search_for


def solve_optimal(
    metric: Metric, k: int, objective: Objective, control: Control, trace: bool
) -> Result:
    """With ``trace``, the largest ball of a good cover also goes through the paper's steps."""
    search = search_for(metric, k, objective, control)
    with suppress(Stopped):
        search.grow()
    clusters = search.bounder.clusters()
    result = result_of(metric, k, objective, "optimal", clusters, *search.certificate())
    if trace:
        answer = Answer(metric, k, objective, control)
        with suppress(Stopped):
            answer.seed()
            if objective == "radii":
                answer.cover.offer(answer._balls((c.center_point, c.points) for c in clusters))
            answer.run_pipeline(answer.largest_ball())
        steps = answer.result("optimal", [], 0, trace)
        result = replace(
            result,
            pipeline_cost=steps.pipeline_cost,
            pipeline_on_closure=steps.pipeline_on_closure,
            trace=steps.trace,
        )
    if result.optimal:
        return replace(result, guaranteed_ratio=Rational(1))
    return replace(result, stopped_early=True)
