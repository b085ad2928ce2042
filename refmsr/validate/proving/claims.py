"""Putting clusters and bounds to the proved checker, as claims in the shape of a result."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from sympy import Rational

from refmsr.certificate.free import step_for
from refmsr.model.clustering import left_out, total_cost
from refmsr.model.errors import InputError, InternalError
from refmsr.model.matrix import Index
from refmsr.model.result import Cluster, Result
from refmsr.model.roots import RootSum
from refmsr.model.tariff import Tariff
from refmsr.proved.checker import Fit, Ruling, Verdict, claim_text, ruling_on
from refmsr.proved.instance import Instance
from refmsr.validate.bounds import Bounds
from refmsr.validate.examination import Examination
from refmsr.validate.lengths import below
from refmsr.validate.membership import Held
from refmsr.validate.pricing import Price
from refmsr.validate.stopping import grace


class OutOfWork(Exception):
    """The checker has met one of its limits."""


def cannot_decide(what: str) -> InputError:
    return InputError(f"--proved cannot decide {what}")


class Claims:
    """About one examination. A method returns only if the checker rules as Python expects."""

    def __init__(self, exam: Examination, instance: Instance) -> None:
        self.exam, self.geometry = exam, exam.geometry(exam.control)
        self.step = step_for(exam.metric) if exam.terms.centers == "free" else None
        self._instance, self._tick = instance, grace(exam.control)

    def of(self, clusters: Sequence[Cluster], tariff: Tariff) -> Result:
        """That the clusters are a solution, and cost what their sizes add up to."""
        return Result(
            objective=self.exam.terms.objective,
            method="certified",
            k=self.exam.k,
            cost=total_cost(clusters, tariff),
            clusters=tuple(clusters),
            tariff=tariff,
            outliers=left_out(len(self.exam.metric), clusters),
            centers=self.exam.terms.centers,
            rounding=self.step,
        )

    def own_clusters(self, held: Sequence[Held], price: Price) -> tuple[list[Cluster], list[Fit]]:
        """The answer's, at the sizes that were judged. A shared point stays in the first.

        A fit other than "roomy" has the checker confirm that the size is no less.
        """
        clusters, fits = [], list[Fit]()
        measured = zip(held, price.parts, apart(price.parts), price.sizes, strict=True)
        for one, whole, part, size in measured:
            center, radius, points = one.claimed.center, one.claimed.radius, tuple(part.tolist())
            length = size.above(self.step or Rational(1)) if isinstance(size, RootSum) else size
            fit: Fit = "snug"
            if self.exam.terms.objective == "diameters":
                cluster, radius = Cluster(points, diameter=length), None
            elif isinstance(center, int) and self.step is None:
                cluster = Cluster(points, center, length)
            else:
                cluster, fit = Cluster(points, self.geometry.best_center(whole), length), "best"
            stated = radius is not None and size <= radius.value
            exact = 0 < len(part) == len(whole) and self.step is None and not stated
            clusters.append(cluster)
            fits.append(fit if exact else "roomy")
        return clusters, fits

    def confirm_bounds(
        self,
        bounds: Bounds,
        clusters: Sequence[Cluster] | None,
        fits: Sequence[Fit] | None = None,
        ratio: Rational | None = None,
    ) -> None:
        """The lower bound and, if one is given, a clustering that is within ``ratio`` of it."""
        tariff, loose = self.exam.terms.tariff, self.exam.loose_tariff
        claim = replace(
            self.of(clusters or (), loose),
            lower_bound=None if bounds.infeasible else below(bounds.lower),
            certificate=bounds.certificate,
            guaranteed_ratio=ratio,
        )
        if clusters is None:
            claim = replace(claim, outliers=(), feasible=False if bounds.infeasible else None)
        self.require("confirmed", claim, fits)
        if clusters is not None and loose != tariff:
            self.require("confirmed", self.of(clusters, tariff), fits)

    def require(self, verdict: Verdict, claim: Result, fits: Sequence[Fit] | None = None) -> None:
        if (ruling := self.ruling(claim, fits)).verdict == verdict:
            return
        said = ruling.reason or "a ball holds a point that Python leaves out"
        if verdict == "confirmed" and fits is not None and self.step is not None:
            raise cannot_decide(f"this once free radii are rounded up: {said}")
        if self._instance.ties_unknown:
            raise cannot_decide(f"how TSPLIB's doubles round a tie; rounded exactly, {said}")
        raise InternalError(f"the proved checker contradicts Python: {said}")

    def ruling(self, claim: Result, fits: Sequence[Fit] | None) -> Ruling:
        ruling = ruling_on(self._instance, claim_text(claim, fits), self._tick)
        if ruling.verdict == "undecided":
            raise OutOfWork(f"the proved checker gave up: {ruling.reason}")
        return ruling


def apart(parts: Sequence[Index]) -> list[Index]:
    """Each without the points of those before it, and with none twice."""
    owners = np.repeat(np.arange(len(parts)), list(map(len, parts)))
    points = np.concatenate([np.zeros(0, int), *parts])
    first = np.sort(np.unique(points, return_index=True)[1])
    ends = np.searchsorted(owners[first], np.arange(1, len(parts) + 1))
    return np.split(points[first], ends)[:-1]
