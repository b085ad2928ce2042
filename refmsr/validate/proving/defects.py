"""Confirming a failure: a claim that is proved defective, or sizes that are proved no smaller."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from sympy import Rational

from refmsr.model.clustering import total_cost
from refmsr.model.free_ball import space_of
from refmsr.model.matrix import Index
from refmsr.model.result import Cluster, Result
from refmsr.model.tariff import Tariff
from refmsr.proved.checker import Fit
from refmsr.validate.answers.answer import Center, Stated
from refmsr.validate.findings import Defect
from refmsr.validate.lengths import Length
from refmsr.validate.membership import Held, as_ball, declared_outliers
from refmsr.validate.pricing import Price
from refmsr.validate.proving.claims import Claims, apart, cannot_decide

_NOBODY = np.zeros(0, dtype=np.intp)


def refute_membership(claims: Claims, defect: Defect) -> None:
    """The claim has radii that hold anything, and only the limit that the defect is about."""
    exam, metric = claims.exam, claims.exam.metric
    stated = [(cluster.center, cluster.points) for cluster in exam.answer.clusters]
    if exam.held is not None:
        stated = [(one.claimed.center, one.points) for one in exam.held]
    elif (labels := exam.answer.labels) is not None and defect.kind != "index":
        stated = [(None, points) for name, points in labels.parts().items() if name is not None]
    parts = apart([_NOBODY if points is None else points for _, points in stated])
    ample = 10 * (metric.rows.ceiling + 1) * metric.unit  # TSPLIB's ATT is a third of the true one
    clusters = tuple(
        Cluster(tuple(part.tolist()), center if isinstance(center, int) else 0, ample)
        for (center, _), part in zip(stated, parts, strict=True)
    )
    outliers = _refute_cover(claims, parts) if defect.kind == "uncovered" else len(metric)
    claim = Result(
        objective="radii",
        method="certified",
        k=exam.k if defect.kind == "clusters" else len(clusters) + 1,
        cost=total_cost(clusters),
        clusters=clusters,
        tariff=Tariff(outliers=outliers),
    )
    if claims.ruling(claim, ["roomy"] * len(clusters)).verdict != "defective":
        raise cannot_decide(f"a defect in how the answer is written: {defect.text}")


def confirm_sizes(claims: Claims, held: Sequence[Held], price: Price, defect: Defect) -> None:
    """For a wrong size, cap, cost or ratio. What is left to Python is to add and compare."""
    terms, stated = claims.exam.terms, claims.exam.answer.cost
    for one, size in zip(held, price.sizes, strict=True):
        center, radius = one.claimed.center, one.claimed.radius
        short = defect.kind == "size" and radius and not _covers(claims, radius, size)
        if short and radius and center is not None:
            _refute_ball(claims, center, radius.value + _slack(claims, radius), one.points)
            return
    clusters, fits = claims.own_clusters(held, price)
    least = [_least(claims, *each) for each in zip(held, price.sizes, fits, strict=True)]
    if defect.kind == "ratio" and None in least and _halves_suffice(claims, held, price):
        return
    if defect.kind == "cap" and terms.tariff.cap is not None:
        shown = any(size is not None and size > terms.tariff.cap for size in least)
    else:  # a cost above the best one is wrong only by a search through the centres
        too_high = defect.kind == "cost" and stated is not None and price.cost < stated.value
        unnamed = terms.objective == "radii" and any(one.claimed.center is None for one in held)
        shown = None not in least and not (too_high and unnamed)
    if not shown:
        raise cannot_decide(f"this without each centre and radius, or with overlap: {defect.text}")
    claims.require("confirmed", claims.of(clusters, replace(terms.tariff, cap=None)), fits)


def _least(claims: Claims, one: Held, size: Length, fit: Fit) -> Length | None:
    """What the cluster's size is at least, by the checker's word or by the answer's own."""
    if fit != "roomy" or not size:
        return size
    radius = one.claimed.radius if claims.exam.terms.objective == "radii" else None
    return min(size, radius.value) if radius and _covers(claims, radius, size) else None


def _halves_suffice(claims: Claims, held: Sequence[Held], price: Price) -> bool:
    """With free centres, whether half the diameters are too dear already; they are confirmed."""
    exam, step = claims.exam, claims.step
    if step is None or exam.bounds is None or exam.bounds.upper is None:
        return False
    rows = space_of(exam.metric).rows(step)
    parts = [part for part in apart([one.points for one in held]) if len(part)]
    widths = [rows.widest(part, claims.geometry.tick).length * step for part in parts]
    halves = exam.terms.tariff.total(max(width - step, Rational(0)) / 2 for width in widths)
    if halves <= exam.bounds.upper * exam.terms.ratio + price.under:
        return False
    sets = [Cluster(tuple(p.tolist()), diameter=w) for p, w in zip(parts, widths, strict=True)]
    claim = claims.of(sets, Tariff(outliers=len(rows)))
    claims.require(
        "confirmed", replace(claim, objective="diameters", centers="points", rounding=None)
    )
    return True


def _refute_cover(claims: Claims, parts: Sequence[Index]) -> int:
    """Confirm that no ball holds the points that are too many. Return how many may be left out."""
    exam, n = claims.exam, len(claims.exam.metric)
    if exam.held is None:
        return 0
    declared = declared_outliers(n, exam.answer)
    missed, count, most = ~declared, int(declared.sum()), exam.terms.tariff.outliers
    missed[np.concatenate([_NOBODY, *parts])] = False
    allowed = most if exam.answer.outliers is None else min(most, count)
    for point in np.flatnonzero(missed)[: max(0, allowed + 1 - count)]:
        for center, radius in filter(None, (as_ball(one.claimed) for one in exam.held)):
            widest = claims.geometry.capped(radius.value + _slack(claims, radius))
            _refute_ball(claims, center, max(radius.value, widest), np.array([point]))
    return allowed


def _refute_ball(claims: Claims, center: Center, radius: Rational, points: Index) -> None:
    ball = Cluster(tuple(points.tolist()), claims.geometry.place_of(center), radius)
    claim = claims.of([ball], Tariff(outliers=len(claims.exam.metric)))
    claims.require("defective", replace(claim, objective="radii", outliers=()), ["roomy"])


def _slack(claims: Claims, radius: Stated) -> Rational:
    return claims.geometry.tolerance.for_size(radius).slack(radius.value)


def _covers(claims: Claims, radius: Stated, size: Length) -> bool:
    return bool(size <= radius.value) or claims.geometry.tolerance.same(radius, size)
