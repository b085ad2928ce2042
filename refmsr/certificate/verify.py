"""Checking a result: its clustering, its cost and its certificate. Nothing in it is trusted."""

from dataclasses import dataclass

from sympy import Rational

from refmsr.certificate.document import InvalidCertificate
from refmsr.certificate.lower_bound import certified_bound
from refmsr.model.clustering import total_cost
from refmsr.model.errors import InputError
from refmsr.model.matrix import diameter, radius
from refmsr.model.metric import Metric, as_metric
from refmsr.model.numbers import exact_text
from refmsr.model.result import Result


@dataclass(frozen=True)
class Verification:
    """True if nothing that the result states is wrong or lacks the proof that it claims."""

    reasons: tuple[str, ...]
    """Why it failed; empty if it passed."""
    lower_bound: Rational | None = None
    """What the certificate proves; None if there is no valid one."""
    optimal: bool = False
    """The clustering is valid and the certificate shows that none is cheaper."""
    unconfirmed: tuple[str, ...] = ()
    """What the result claims on other grounds than a certificate."""

    def __bool__(self) -> bool:
        return not self.reasons


def verify(metric: object, result: Result) -> Verification:
    """Check ``result`` against ``metric`` in exact arithmetic, with no solver."""
    if not isinstance(result, Result):
        raise InputError(f"verify takes a Result (see load_result), not {type(result).__name__}")
    metric = as_metric(metric)
    if type(result.k) is not int or result.k < 1:
        return Verification(("k must be an integer of at least 1",))
    reasons = [fault] if (fault := _clustering_fault(metric, result)) else []
    unconfirmed, bound = [], None
    if result.certificate is not None:
        try:
            bound = certified_bound(metric, result.k, result.objective, result.certificate)
        except InvalidCertificate as error:
            return Verification((*reasons, f"the certificate is invalid: {error}"))
    proven = Rational(0) if bound is None else bound
    shown = "there is no certificate"
    if bound is not None:
        shown = f"the certificate proves only {exact_text(bound)}"
    if result.lower_bound is not None and result.lower_bound > proven:
        reasons.append(f"the stated lower bound is too high: {shown}")
    if (result.optimal or result.optimal_by) and result.cost > proven:
        if result.optimal_by == "search":
            unconfirmed.append("that the cost is optimal: this rests on a search")
        else:
            reasons.append(f"the cost is called optimal, but {shown}")
    if result.guaranteed_ratio is not None and result.cost > result.guaranteed_ratio * proven:
        if result.method == "paper" and result.guaranteed_ratio >= 1:
            unconfirmed.append("the guaranteed ratio: this rests on trying every guess")
        elif result.optimal_by != "search" or result.guaranteed_ratio < 1:
            reasons.append(f"the guaranteed ratio is too low: {shown}")
    optimal = not reasons and bool(result.cost == proven)
    return Verification(tuple(reasons), bound, optimal, tuple(unconfirmed))


def _clustering_fault(metric: Metric, result: Result) -> str | None:
    n, clusters = len(metric), result.clusters
    if len(clusters) > result.k:
        return f"there are {len(clusters)} clusters, but k is {result.k}"
    points = [j for cluster in clusters for j in cluster.points]
    if any(type(j) is not int for j in points) or sorted(points) != list(range(n)):
        return f"the clusters do not hold each of the input's points 0 to {n - 1} exactly once"
    for at, cluster in enumerate(clusters):
        if result.objective == "diameters":
            size, true = "diameter", diameter(metric.distances, cluster.points)
        elif type(cluster.center) is int and 0 <= cluster.center < n:
            size, true = "radius", radius(metric.distances, cluster.center, cluster.points)
        else:
            return f"the centre of cluster {at} is none of the points 0 to {n - 1}"
        if cluster.cost != true * metric.unit:
            return f"the {size} of cluster {at} is {exact_text(true * metric.unit)}, not as stated"
    if (total := total_cost(clusters)) != result.cost:
        return f"the cost is {exact_text(total)}, not as stated"
    return None
