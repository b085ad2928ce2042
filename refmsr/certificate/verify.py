"""Checking a result: its clustering, its cost and its certificate. Nothing in it is trusted."""

from dataclasses import dataclass

import numpy as np
from sympy import Rational

from refmsr.certificate.document import InvalidCertificate, Undecided
from refmsr.certificate.free import bounded_problem, is_fine, true_bound
from refmsr.certificate.lower_bound import certified_bound
from refmsr.model.clustering import total_cost
from refmsr.model.errors import InternalError
from refmsr.model.free_ball import rounded_radius, space_of
from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text
from refmsr.model.result import Cluster, Result
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.model.tariff_keywords import require_computable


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
    undecided: str | None = None
    """Why it neither passed nor failed: a leaf of the certificate is past a limit on work, or the
    result has neither a clustering nor a proof that none fits."""
    checked_by: str = "refmsr's Python verifier, which is tested and not proved"
    trusted: str = "Python read the input"
    """Who turned the input into distances, and how."""

    def __bool__(self) -> bool:
        return not self.reasons and self.undecided is None


def verify(metric: Metric, result: Result) -> Verification:
    """Raises ``InternalError`` if a certificate proves more than a valid clustering costs."""
    if fault := _terms_fault(metric, result):
        return Verification((fault,))
    step = result.rounding if result.centers == "free" else None
    bounded, objective, tariff = bounded_problem(metric, result.objective, result.tariff, step)
    require_computable(tariff, bounded)
    fault = _clustering_fault(bounded, result) if result.feasible else _absence_fault(result)
    faults, bound = [fault] if fault else [], None
    if result.certificate is not None:
        try:
            bound = certified_bound(bounded, result.k, objective, result.certificate, tariff)
        except InvalidCertificate as error:
            return Verification((*faults, f"the certificate is invalid: {error}"))
        except Undecided as error:
            return Verification(tuple(faults), undecided=None if faults else str(error))
    if result.feasible and not faults:
        require_consistent(result.cost, bound)
    if result.feasible is False and not shows_none_fits(bounded, result.k, tariff, bound):
        faults.append("it says that no clustering fits, but no certificate proves that")
    tight = bool(result.feasible and result.cost <= (bound or 0))
    if step is not None and bound is not None:
        bound = true_bound(space_of(metric), step, result.k, bound, tariff)
    unproved, unconfirmed = _claims(result, bound, tight)
    reasons, undecided = (*faults, *unproved), None
    if result.feasible is None and not reasons:
        undecided = "the result has neither a clustering nor a proof that none fits"
    return Verification(reasons, bound, tight and not reasons, tuple(unconfirmed), undecided)


def require_consistent(cost: Rational, bound: Rational | None) -> None:
    """No valid clustering costs less than a lower bound. If one does, either may be wrong."""
    if bound is not None and bound > cost:
        raise InternalError(
            f"a valid clustering costs {exact_text(cost)}, "
            f"but the lower bound is {exact_text(bound)}"
        )


def _terms_fault(metric: Metric, result: Result) -> str | None:
    if type(result.k) is not int or result.k < 1:
        return "k must be an integer of at least 1"
    if result.centers != "free":
        return None
    if result.objective != "radii":
        return "diameters have no centres"
    step = result.rounding
    if isinstance(step, Rational) and is_fine(metric, step, result.k, result.cost, result.tariff):
        return None
    return "the radii are not rounded to a step that is fine enough"


def shows_none_fits(metric: Metric, k: int, tariff: Tariff, bound: Rational | None) -> bool:
    whole = tariff.in_units(metric.unit)
    impossible = whole.impossible(min(k, len(metric)))
    return impossible is not None and bound is not None and bool(bound >= impossible * whole.unit)


def _claims(result: Result, bound: Rational | None, tight: bool) -> tuple[list[str], list[str]]:
    """The claims that go beyond the bound: those that lack a proof, and those that rest on work."""
    reasons, unconfirmed = [], []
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
    if (ratio := result.guaranteed_ratio) is not None and result.cost > ratio * proven:
        if result.method == "paper" and result.tariff == PLAIN and ratio >= 1:
            unconfirmed.append("the guaranteed ratio: this rests on trying every guess")
        elif result.optimal_by != "search" or ratio < 1:
            reasons.append(f"the guaranteed ratio is too low: {shown}")
    return reasons, unconfirmed


def _absence_fault(result: Result) -> str | None:
    if result.clusters or result.outliers or result.cost:
        return "the result is not called feasible, but has clusters, outliers or a cost"
    if result.optimal or result.optimal_by or result.guaranteed_ratio is not None:
        return "there is no clustering, so none is optimal or within a ratio"
    return None


def _clustering_fault(metric: Metric, result: Result) -> str | None:
    """With free centres, ``metric`` is the halved one: it has the points' space and the step."""
    n, clusters, tariff = len(metric), result.clusters, result.tariff
    if len(clusters) > result.k:
        return f"there are {len(clusters)} clusters, but k is {result.k}"
    if len(result.outliers) > tariff.outliers:
        return f"the outliers number {len(result.outliers)}, but the most is {tariff.outliers}"
    if not result.partitions(n):
        holders = "clusters and outliers" if tariff.outliers else "clusters"
        return f"the {holders} do not hold each of the input's points 0 to {n - 1} exactly once"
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
        if not tariff.allows(true):
            return f"the {size} of cluster {at} is {exact_text(true)}, which is above the cap"
    if (total := total_cost(clusters, tariff)) != result.cost:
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
