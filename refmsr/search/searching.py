"""From a metric to a tree for its objective, and from what was found to a result."""

from collections.abc import Sequence
from typing import Protocol

from refmsr.model.clustering import total_cost
from refmsr.model.control import Control, Progress
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Method, Objective, Result
from refmsr.search.diameters.bounder import DiametersBounder
from refmsr.search.radii.bounder import RadiiBounder
from refmsr.search.tree import Incumbent, Tree


class Search(Protocol):
    """A ``Tree``, whatever its splits and leaves are."""

    @property
    def bounder(self) -> Incumbent: ...

    def grow(self, most_work: int | None = None, if_wide: int = 0) -> None: ...

    def certificate(self) -> tuple[JsonObject, int]: ...


def search_for(metric: Metric, k: int, objective: Objective, control: Control) -> Search:
    """Nothing is searched until ``grow`` is called."""

    def report(cost: int, bound: int, status: str) -> None:
        control.report(Progress(cost * metric.unit, bound * metric.unit, status))

    if objective == "diameters":
        return Tree(DiametersBounder(metric, k, control), report)
    return Tree(RadiiBounder(metric, k, control), report)


def result_of(
    metric: Metric,
    k: int,
    objective: Objective,
    method: Method,
    clusters: Sequence[Cluster],
    certificate: JsonObject,
    bound: int,
) -> Result:
    """The clustering with a certificate that proves ``bound``, and no claim beyond that."""
    cost = total_cost(clusters)
    optimal = bool(cost == bound * metric.unit)
    return Result(
        objective=objective,
        method=method,
        k=k,
        cost=cost,
        clusters=tuple(clusters),
        lower_bound=bound * metric.unit,
        certificate=certificate,
        optimal=optimal,
        optimal_by="certificate" if optimal else None,
    )
