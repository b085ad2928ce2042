"""From a metric to a tree for its objective, and from what was found to a result."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from refmsr.model.clustering import left_out, total_cost
from refmsr.model.control import Control, Progress
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Method, Objective, Result
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.search.diameters.bounder import DiametersBounder
from refmsr.search.radii.bounder import RadiiBounder
from refmsr.search.tree import Incumbent, Tree


class Search(Protocol):
    """A ``Tree``, whatever its splits and leaves are."""

    @property
    def bounder(self) -> Incumbent: ...

    def grow(self, most_work: int | None = None, if_wide: int = 0) -> None: ...

    def certificate(self) -> tuple[JsonObject, int]: ...


def search_for(
    metric: Metric, k: int, objective: Objective, control: Control, tariff: Tariff = PLAIN
) -> Search:
    """Nothing is searched until ``grow`` is called. Costs and bounds are prices."""
    tariff = replace(tariff, outliers=min(tariff.outliers, len(metric)))
    whole = tariff.in_units(metric.unit)
    impossible = whole.impossible(min(k, len(metric)))

    def report(cost: int, bound: int, status: str) -> None:
        known = None if cost == impossible else cost * whole.unit
        control.report(Progress(known, bound * whole.unit, status))

    if objective == "diameters":
        return Tree(DiametersBounder(metric, k, control, tariff), report)
    return Tree(RadiiBounder(metric, k, control, tariff), report)


def result_of(
    metric: Metric,
    k: int,
    objective: Objective,
    method: Method,
    clusters: Sequence[Cluster],
    certificate: JsonObject,
    bound: int,
    tariff: Tariff = PLAIN,
) -> Result:
    """The clustering with a certificate that proves ``bound``, and no claim beyond that."""
    whole, left = tariff.in_units(metric.unit), left_out(len(metric), clusters)
    found = len(left) <= tariff.outliers
    refuted = bound == whole.impossible(min(k, len(metric)))
    cost = total_cost(clusters, tariff)
    optimal = found and bool(cost == bound * whole.unit)
    return Result(
        objective=objective,
        method=method,
        k=k,
        cost=cost,
        clusters=tuple(clusters),
        tariff=tariff,
        outliers=left if found else (),
        feasible=True if found else False if refuted else None,
        lower_bound=bound * whole.unit,
        certificate=certificate,
        optimal=optimal,
        optimal_by="certificate" if optimal else None,
    )
