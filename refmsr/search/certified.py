"""The ``certified`` method: a fixed amount of work on the tree, and a promise on every metric.

The tree's bound nearly always shows the cost to be within 3 or 4 times the optimum, and often to be
the optimum. Where it does not, the components algorithm supplies a clustering and a bound that do.
That algorithm, its ratios and the paper's steps are for the plain tariff alone.
"""

from contextlib import suppress
from dataclasses import replace

from sympy import Rational

from refmsr.components.ratios import RATIO
from refmsr.model.control import Control, Stopped
from refmsr.model.metric import Metric
from refmsr.model.result import Objective, Result
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.search.allowance import OutOfWork
from refmsr.search.budget import FOR_THE_FALLBACK, FOR_THE_STEPS, default_budget
from refmsr.search.by_radii import better_certificate
from refmsr.search.components import GuessSearch
from refmsr.search.searching import result_of, search_for
from refmsr.search.steps import Steps, has_room_for_any_guess, take_steps

_NO_PROMISE = "no ratio is promised within the default's work; --method components reaches {}"


def solve_certified(
    metric: Metric,
    k: int,
    objective: Objective,
    control: Control,
    trace: bool,
    tariff: Tariff = PLAIN,
    *,
    with_steps: bool = True,
) -> Result:
    """A caller that wants only the clustering and the bound can do without the paper's steps."""
    search, ratio = search_for(metric, k, objective, control, tariff), RATIO[objective]
    best, steps, finished = search.bounder, Steps(), False
    notes: tuple[str, ...] = ()
    promised = tariff == PLAIN and metric.known_metric
    with suppress(Stopped):
        search.grow(*default_budget(len(metric), objective))
    if objective == "diameters":
        certificate, bound = better_certificate(search, metric, k, control, tariff)
    else:
        certificate, bound = search.certificate()
    with suppress(Stopped):
        control.tick()
        if promised and best.cost > ratio * bound and has_room_for_any_guess(metric):
            fallback = GuessSearch(metric, k, objective, control, FOR_THE_FALLBACK)
            try:
                fallback.run()
            except OutOfWork:
                notes = (_NO_PROMISE.format(ratio),)
            if fallback.clusters:
                best.offer(fallback.clusters)
            if (other := fallback.certificate())[1] > bound:
                certificate, bound = other
        if with_steps and tariff == PLAIN:
            steps = take_steps(
                metric, k, objective, best, control, None if trace else FOR_THE_STEPS
            )
        finished = True
    clusters = best.clusters()
    result = result_of(metric, k, objective, "certified", clusters, certificate, bound, tariff)
    kept = finished and promised and result.cost <= ratio * bound * metric.unit
    promise = Rational(ratio) if kept else None
    result = replace(
        result, guaranteed_ratio=promise, stopped_early=not finished, notes=() if kept else notes
    )
    return steps.added_to(result, metric, trace)
