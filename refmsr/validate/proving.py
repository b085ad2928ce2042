"""``check --proved``: Python proposes a verdict, and it stands only if the proved checker agrees.

A pass is a confirmed claim of the answer's clusters, with a certificate for the ratio. A failure is
a claim that is proved defective, or the answer's confirmed sizes, beside a confirmed cheaper
clustering if it is the ratio that fails.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from sympy import Rational

from refmsr.certificate.free import step_for
from refmsr.model.clustering import left_out, total_cost
from refmsr.model.control import Stopped
from refmsr.model.errors import InputError, InternalError
from refmsr.model.matrix import Index
from refmsr.model.result import Cluster, Result
from refmsr.model.roots import RootSum
from refmsr.model.tariff import Tariff
from refmsr.proved.checker import CHECKED_BY, Fit, Ruling, claim_text, ruling_on
from refmsr.proved.instance import Instance
from refmsr.validate.answers.answer import Center, Stated
from refmsr.validate.bounds import Bounds
from refmsr.validate.examination import Examination
from refmsr.validate.findings import Defect
from refmsr.validate.judgement import Judgement
from refmsr.validate.lengths import Length, below, cost_of
from refmsr.validate.membership import Held, as_ball, declared_outliers
from refmsr.validate.pricing import Price
from refmsr.validate.stopping import grace, why_stopped

NOBODY = "nobody: the proved checker has confirmed no verdict"


class _OutOfWork(Exception):
    """The checker has met one of its limits."""


def proved_judgement(exam: Examination, instance: Instance) -> Judgement:
    """Raises ``InputError`` if the verdict is of a kind that the checker cannot confirm."""
    if exam.answer.trace is not None:
        raise _does_not_apply("a trace; remove it from the answer")
    proposed = replace(exam.judgement(), trusted=f"{instance.trusted}; Python read the answer")
    if proposed.verdict == "undecided":
        searched = exam.bounds is not None and not exam.bounds.closed and not exam.out_of_time
        if searched and exam.terms.centers == "free":
            raise _does_not_apply(f"what only an exhaustive search shows: {proposed.reasons[0]}")
        return replace(proposed, checked_by=NOBODY)
    try:
        return replace(_Proof(exam, instance).of(proposed), checked_by=CHECKED_BY)
    except (Stopped, _OutOfWork) as stop:
        why = str(stop) or f"{why_stopped(exam.control)} before the proved checker had finished"
        return replace(
            proposed, verdict="undecided", reasons=(why,), defect=None, checked_by=NOBODY
        )


def _does_not_apply(what: str) -> InputError:
    return InputError(f"--proved cannot decide {what}")


class _Proof:
    def __init__(self, exam: Examination, instance: Instance) -> None:
        self._exam, self._instance, self._tick = exam, instance, grace(exam.control)
        self._geometry = exam.geometry(exam.control)
        self._n, self._terms, self._answer = len(exam.metric), exam.terms, exam.answer
        self._step = step_for(exam.metric) if exam.terms.centers == "free" else None

    def of(self, proposed: Judgement) -> Judgement:
        """The verdict, less what it says beyond that which is confirmed."""
        held, price, bounds, defect = (
            self._exam.held,
            self._exam.price,
            self._exam.bounds,
            proposed.defect,
        )
        if bounds is not None and (self._terms.cost_only or not self._answer.feasible):
            self._confirm_bounds(bounds.clusters, None, bounds)
            return proposed
        if defect and (
            held is None or price is None or defect.kind in ("clusters", "uncovered", "index")
        ):
            self._refute_membership(defect)
            return replace(proposed, cost=None)
        if held is None or price is None:
            raise InternalError("an answer has passed unpriced")
        if price.cost != cost_of(price.sizes, self._terms.tariff):
            raise _does_not_apply("a cost at centres that are not named; name them")
        if defect is None and bounds is not None:
            self._confirm_bounds(*self._own_clusters(held, price), bounds, self._terms.ratio)
            note = "only the sizes that are judged are confirmed"
            notes = (*proposed.notes, *[note] * self._has_other_sizes())
            return replace(proposed, upper_bound=proposed.cost, better=None, notes=notes)
        if defect is not None:
            self._confirm_sizes(held, price, defect)
        if bounds is not None:
            self._confirm_bounds(bounds.clusters, None, bounds)
        return proposed

    def _confirm_bounds(
        self,
        clusters: Sequence[Cluster] | None,
        fits: Sequence[Fit] | None,
        bounds: Bounds,
        ratio: Rational | None = None,
    ) -> None:
        """A clustering if one is known, and the lower bound, which is for all that may fit."""
        tariff, loose = self._terms.tariff, self._exam.loose_tariff
        claim = replace(
            self._claim(clusters or (), loose),
            lower_bound=None if bounds.infeasible else below(bounds.lower),
            certificate=bounds.certificate,
            guaranteed_ratio=ratio,
        )
        if clusters is None:
            claim = replace(claim, outliers=(), feasible=False if bounds.infeasible else None)
        self._confirm(claim, fits)
        if clusters is not None and loose != tariff:
            self._confirm(self._claim(clusters, tariff), fits)

    def _confirm_sizes(self, held: Sequence[Held], price: Price, defect: Defect) -> None:
        """What a failure rests on: that no size is less than Python has it."""
        if defect.kind in ("size", "cost") and self._has_other_sizes():
            raise _does_not_apply(f"a size of the other objective: {defect.text}")
        for one, size in zip(held, price.sizes, strict=True):
            center, radius = one.claimed.center, one.claimed.radius
            if (
                defect.kind == "size"
                and center is not None
                and radius
                and not self._covers(radius, size)
            ):
                return self._refute_ball(center, radius, one.points)
        clusters, fits = self._own_clusters(held, price)
        cap, stated = self._terms.tariff.cap, self._answer.cost
        known = [
            size
            if fit != "roomy"
            else min(size, radius.value)
            if radius and self._covers(radius, size)
            else None
            for size, fit, radius in zip(
                price.sizes, fits, (one.claimed.radius for one in held), strict=True
            )
        ]
        unnamed = self._terms.objective == "radii" and any(
            one.claimed.center is None for one in held
        )
        if defect.kind == "cap":
            shown = any(size is not None and cap is not None and size > cap for size in known)
        else:
            too_high = defect.kind == "cost" and stated is not None and price.cost < stated.value
            shown = None not in known and not (too_high and unnamed)
        if not shown:
            raise _does_not_apply(
                f"this without each cluster's centre and radius, or with overlap: {defect.text}"
            )
        return self._confirm(self._claim(clusters, replace(self._terms.tariff, cap=None)), fits)

    def _own_clusters(self, held: Sequence[Held], price: Price) -> tuple[list[Cluster], list[Fit]]:
        """At the sizes that were judged. A point that several clusters have stays in the first."""
        clusters, fits = [], list[Fit]()
        for one, whole, part, size in zip(
            held, price.parts, _apart(price.parts), price.sizes, strict=True
        ):
            center, radius, points = one.claimed.center, one.claimed.radius, tuple(part.tolist())
            exact = 0 < len(part) == len(whole) and self._step is None
            length = size.above(self._step or Rational(1)) if isinstance(size, RootSum) else size
            if self._terms.objective == "diameters":
                clusters.append(Cluster(points, diameter=length))
                fits.append("snug" if exact else "roomy")
                continue
            named = isinstance(center, int) and self._step is None
            place = (
                center if named and isinstance(center, int) else self._geometry.best_center(whole)
            )
            clusters.append(Cluster(points, place, length))
            spare = radius is not None and size <= radius.value
            fits.append("roomy" if spare or not exact else "snug" if named else "best")
        return clusters, fits

    def _refute_membership(self, defect: Defect) -> None:
        """With radii that hold anything, and with only that limit which the defect is about."""
        metric, answer, n = self._exam.metric, self._answer, self._n
        stated = [(c.center, c.points) for c in answer.clusters]
        if self._exam.held is not None:
            stated = [(one.claimed.center, one.points) for one in self._exam.held]
        elif (labels := answer.labels) is not None and defect.kind != "index":
            stated = [(None, points) for name, points in labels.parts().items() if name is not None]
        parts = _apart([np.zeros(0, int) if points is None else points for _, points in stated])
        ample = 10 * (metric.rows.ceiling + 1) * metric.unit
        clusters = [
            Cluster(tuple(part.tolist()), center if isinstance(center, int) else 0, ample)
            for (center, _), part in zip(stated, parts, strict=True)
        ]
        allowed = self._outliers_allowed(parts) if defect.kind == "uncovered" else n
        k = self._exam.k if defect.kind == "clusters" else len(clusters) + 1
        cost, tariff = total_cost(clusters), Tariff(outliers=allowed)
        claim = Result(
            objective="radii",
            method="certified",
            k=k,
            cost=cost,
            clusters=tuple(clusters),
            tariff=tariff,
        )
        if self._ruling(claim, ["roomy"] * len(clusters)).verdict != "defective":
            raise _does_not_apply(f"a defect in how the answer is written: {defect.text}")

    def _outliers_allowed(self, parts: Sequence[Index]) -> int:
        """On the way, confirm that no ball holds the first points that are too many."""
        held, most = self._exam.held, self._terms.tariff.outliers
        if held is None:
            return 0
        missed = ~(declared := declared_outliers(self._n, self._answer))
        missed[np.concatenate([np.zeros(0, int), *parts])] = False
        allowed = most if self._answer.outliers is None else min(most, int(declared.sum()))
        for point in np.flatnonzero(missed)[: max(0, allowed + 1 - int(declared.sum()))]:
            for ball in filter(None, (as_ball(one.claimed) for one in held)):
                self._refute_ball(*ball, np.array([point]), capped=True)
        return allowed

    def _refute_ball(
        self, center: Center, radius: Stated, points: Index, capped: bool = False
    ) -> None:
        """It does not hold all the points, even with the tolerance."""
        geometry = self._geometry
        most = radius.value + geometry.tolerance.for_size(radius).slack(radius.value)
        most = max(radius.value, geometry.capped(most)) if capped else most
        ball = Cluster(tuple(points.tolist()), geometry.place_of(center), most)
        claim = replace(
            self._claim([ball], Tariff(outliers=self._n)), objective="radii", outliers=()
        )
        self._require(self._ruling(claim, ["roomy"]), "defective")

    def _covers(self, radius: Stated, size: Length) -> bool:
        return bool(size <= radius.value) or self._geometry.tolerance.same(radius, size)

    def _has_other_sizes(self) -> bool:
        answer, objective = self._answer, self._terms.objective
        others = (c.diameter if objective == "radii" else c.radius for c in answer.clusters)
        return answer.objective not in (None, objective) or any(others)

    def _claim(self, clusters: Sequence[Cluster], tariff: Tariff) -> Result:
        return Result(
            objective=self._terms.objective,
            method="certified",
            k=self._exam.k,
            cost=total_cost(clusters, tariff),
            clusters=tuple(clusters),
            tariff=tariff,
            outliers=left_out(self._n, clusters),
            centers=self._terms.centers,
            rounding=self._step,
        )

    def _confirm(self, claim: Result, fits: Sequence[Fit] | None) -> None:
        ruling = self._ruling(claim, fits)
        if ruling.verdict != "confirmed" and fits is not None and self._step is not None:
            raise _does_not_apply(f"this once free radii are rounded up: {ruling.reason}")
        self._require(ruling, "confirmed")

    def _ruling(self, claim: Result, fits: Sequence[Fit] | None) -> Ruling:
        ruling = ruling_on(self._instance, claim_text(claim, fits), self._tick)
        if ruling.verdict == "undecided":
            raise _OutOfWork(f"the proved checker gave up: {ruling.reason}")
        return ruling

    def _require(self, ruling: Ruling, verdict: str) -> None:
        if ruling.verdict == verdict:
            return
        said = ruling.reason or "a ball holds a point that Python leaves out"
        if self._instance.ties_unknown:
            raise _does_not_apply(f"how TSPLIB's doubles round a tie; rounded exactly, {said}")
        raise InternalError(f"the proved checker contradicts Python: {said}")


def _apart(parts: Sequence[Index]) -> list[Index]:
    """Each without the points of those before it, and with none twice."""
    owners = np.repeat(np.arange(len(parts)), list(map(len, parts)))
    points = np.concatenate([np.zeros(0, int), *parts])
    first = np.sort(np.unique(points, return_index=True)[1])
    return np.split(points[first], np.searchsorted(owners[first], np.arange(1, len(parts) + 1)))[
        :-1
    ]
