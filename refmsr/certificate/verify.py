"""Checking a result: its clustering, its cost and its certificate. Nothing in it is trusted."""

from dataclasses import dataclass

import numpy as np
from sympy import Rational

from refmsr.certificate.document import InvalidCertificate
from refmsr.certificate.free import halved, is_fine, true_bound
from refmsr.certificate.lower_bound import certified_bound
from refmsr.model.clustering import total_cost
from refmsr.model.free_ball import rounded_radius, space_of
from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text
from refmsr.model.result import Cluster, Result


@dataclass(frozen=True)
class Verification:
    """True if nothing that the result states is wrong or lacks the proof that it claims."""

    reasons: tuple[str, ...]
    """Why it failed; empty if it passed."""
    lower_bound: Rational | None = None
    """What the certificate proves; None if there is no valid one."""
    optimal: bool = False
    """The clustering is valid and the certificate shows that none is cheaper.

    With free centres: none is cheaper once its radii are rounded up as the result's are.
    """
    unconfirmed: tuple[str, ...] = ()
    """What the result claims on other grounds than a certificate."""

    def __bool__(self) -> bool:
        return not self.reasons


def verify(metric: Metric, result: Result) -> Verification:
    if type(result.k) is not int or result.k < 1:
        return Verification(("k must be an integer of at least 1",))
    bounded = metric
    if free := result.centers == "free":
        if result.objective != "radii":
            return Verification(("diameters have no centres",))
        step = result.rounding
        if not (isinstance(step, Rational) and is_fine(metric, step, result.k, result.cost)):
            return Verification(("the radii are not rounded to a step that is fine enough",))
        bounded = halved(space_of(metric), step)
    reasons = [fault] if (fault := _clustering_fault(bounded, result)) else []
    unconfirmed, bound = [], None
    if result.certificate is not None:
        try:
            objective = "diameters" if free else result.objective
            bound = certified_bound(bounded, result.k, objective, result.certificate)
        except InvalidCertificate as error:
            return Verification((*reasons, f"the certificate is invalid: {error}"))
    tight = bool(result.cost <= (bound or 0))
    if free and bound is not None:
        bound = true_bound(space_of(metric), bounded.unit, result.k, bound)
    proven = Rational(0) if bound is None else bound
    shown = "there is no certificate"
    if bound is not None:
        shown = f"the certificate proves only {exact_text(bound)}"
    if result.lower_bound is not None and result.lower_bound > proven:
        reasons.append(f"the stated lower bound is too high: {shown}")
    if (result.optimal or result.optimal_by) and not tight:
        if result.optimal_by == "search":
            unconfirmed.append("that the cost is optimal: this rests on a search")
        else:
            reasons.append(f"the cost is called optimal, but {shown}")
    if result.guaranteed_ratio is not None and result.cost > result.guaranteed_ratio * proven:
        if result.method == "paper" and result.guaranteed_ratio >= 1:
            unconfirmed.append("the guaranteed ratio: this rests on trying every guess")
        elif result.optimal_by != "search" or result.guaranteed_ratio < 1:
            reasons.append(f"the guaranteed ratio is too low: {shown}")
    return Verification(tuple(reasons), bound, tight and not reasons, tuple(unconfirmed))


def _clustering_fault(metric: Metric, result: Result) -> str | None:
    """With free centres, ``metric`` is the halved one: it has the points' space and the step."""
    n, clusters = len(metric), result.clusters
    if len(clusters) > result.k:
        return f"there are {len(clusters)} clusters, but k is {result.k}"
    if not result.partitions(n):
        return f"the clusters do not hold each of the input's points 0 to {n - 1} exactly once"
    for at, cluster in enumerate(clusters):
        if result.objective == "diameters":
            length = metric.rows.widest(cluster.points).length if cluster.points else 0
            size, true = "diameter", length * metric.unit
        elif result.centers == "free":
            if (reach := _free_radius(metric, cluster)) is None:
                return f"the centre of cluster {at} is not a position in the points' space"
            size, true = "radius", reach
        elif type(cluster.center) is int and 0 <= cluster.center < n:
            size, true = "radius", metric.unit * metric.rows.radius(cluster.center, cluster.points)
        else:
            return f"the centre of cluster {at} is none of the points 0 to {n - 1}"
        if cluster.cost != true:
            return f"the {size} of cluster {at} is {exact_text(true)}, not as stated"
    if (total := total_cost(clusters)) != result.cost:
        return f"the cost is {exact_text(total)}, not as stated"
    return None


def _free_radius(metric: Metric, cluster: Cluster) -> Rational | None:
    """The true distance to the farthest point, rounded up, if the centre is a position."""
    space, center = space_of(metric), cluster.center
    if not isinstance(center, tuple) or len(center) != space.floats.shape[1]:
        return None
    if not all(isinstance(x, Rational) for x in center):
        return None
    _, firsts, copies = metric.rows.distinct()
    once = firsts[np.unique(copies[list(cluster.points)])]
    return rounded_radius(space, center, once, metric.unit) if len(once) else Rational(0)
