"""The ``optimal`` method: branch and bound, until the cost meets the bound."""

from contextlib import suppress
from dataclasses import replace

from sympy import Rational

from refmsr.model.control import Control, Stopped
from refmsr.model.metric import Metric
from refmsr.model.result import Objective, Result
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.search.searching import result_of, search_for
from refmsr.search.steps import Steps, take_steps


def solve_optimal(
    metric: Metric,
    k: int,
    objective: Objective,
    control: Control,
    trace: bool,
    tariff: Tariff = PLAIN,
) -> Result:
    """With ``trace``, a plain optimum's largest ball also goes through the paper's steps."""
    search, steps = search_for(metric, k, objective, control, tariff), Steps()
    with suppress(Stopped):
        search.grow()
        if trace and tariff == PLAIN:
            steps = take_steps(metric, k, objective, search.bounder, control)
    clusters = search.bounder.clusters()
    result = result_of(metric, k, objective, "optimal", clusters, *search.certificate(), tariff)
    result = steps.added_to(result, metric, trace)
    if result.optimal:
        return replace(result, guaranteed_ratio=Rational(1))
    return replace(result, stopped_early=result.feasible is not False)
