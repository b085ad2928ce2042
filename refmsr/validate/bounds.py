"""Bounds on the optimum, tightened only until they settle the question at hand.

A lower bound is the optimum of an exhaustive search, or what the verifier finds a certificate to
prove. No solver is taken at its word.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

import numpy as np
from sympy import Rational

from refmsr.certificate.document import InvalidCertificate, Undecided
from refmsr.certificate.free import bounded_problem, step_for, true_bound
from refmsr.certificate.lower_bound import certified_bound
from refmsr.certificate.verify import shows_none_fits, verify
from refmsr.model.clustering import total_cost
from refmsr.model.control import Control, Progress, Stopped
from refmsr.model.errors import InternalError
from refmsr.model.free_ball import space_of
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Objective, Result
from refmsr.model.roots import RootSum
from refmsr.model.rows import Points
from refmsr.model.tariff import Tariff
from refmsr.oracle import exhaustive
from refmsr.oracle.enclosing import smallest_ball
from refmsr.oracle.free_optimum import ever_cheaper
from refmsr.search.certified import solve_certified
from refmsr.search.counting import CountedRows
from refmsr.search.free.solve import solve_free
from refmsr.search.optimal import solve_optimal
from refmsr.validate.lengths import Length, above, below, cost_of, length_text, root
from refmsr.validate.pigeonhole import pigeonhole_certificate
from refmsr.validate.stopping import grace
from refmsr.validate.terms import Terms

Settled: TypeAlias = Callable[[Length, Length | None], bool]
"""Given a lower and an upper bound: is there no need for better ones?"""

_EXHAUSTIVE_POINTS = exhaustive.MAX_POINTS
_SMALL_SECONDS = 3.0
"""With free centres, a few points take longer only if all their distances are nearly equal."""
_SEARCH = "an exact search"
_PIGEONHOLE = "two of k + 1 far-apart points share a cluster"


@dataclass(frozen=True)
class Bounds:
    """lower ≤ optimum ≤ upper: on the metric's distances, or with free centres on the true ones."""

    lower: Length
    upper: Length | None
    """None until some clustering is known."""
    source: str
    """Where the lower bound comes from."""
    clusters: tuple[Cluster, ...] | None = None
    """A clustering that costs ``upper``, unless that is the answer itself."""
    certificate: JsonObject | None = None
    """It proves ``lower``, unless that comes from an exhaustive search."""
    infeasible: bool = False
    """No clustering fits the cap."""

    @property
    def closed(self) -> bool:
        return self.infeasible or (self.upper is not None and bool(self.lower >= self.upper))

    def raised(
        self, lower: Length | None, source: str, certificate: JsonObject | None = None
    ) -> "Bounds":
        if lower is None or lower <= self.lower:
            return self
        return replace(self, lower=lower, source=source, certificate=certificate)

    def lowered(self, cost: Length, clusters: tuple[Cluster, ...]) -> "Bounds":
        if self.upper is not None and self.upper <= cost:
            return self
        return replace(self, upper=cost, clusters=clusters)

    def require_consistent(self) -> None:
        if self.upper is not None and (self.infeasible or self.lower > self.upper):
            bound = (
                "none fits"
                if self.infeasible
                else f"none costs less than {length_text(self.lower)}"
            )
            raise InternalError(
                f"a valid clustering costs {length_text(self.upper)}, but {bound} ({self.source})"
            )


def bounds_on_optimum(
    metric: Metric,
    k: int,
    terms: Terms,
    cost: Length | None,
    settled: Settled,
    control: Control,
    may_exhaust: bool = True,
) -> Bounds:
    """``cost`` is that of a valid answer. None of the steps needs the triangle inequality.

    Unless it ``may_exhaust``, every lower bound comes with a certificate.
    """
    search = _Search(metric, k, terms, settled, control, may_exhaust)
    search.bounds = replace(search.bounds, upper=cost)
    steps = search.for_free_radii() if terms.centers == "free" else search.for_points()
    with suppress(Stopped):
        while not search.bounds.closed and next(steps, False):
            if settled(search.bounds.lower, search.bounds.upper) or control.expired():
                break
    search.bounds.require_consistent()
    return search.bounds


class _Search(Control):
    """The steps, cheapest first. As their control, it stops one that has settled the question."""

    def __init__(
        self,
        metric: Metric,
        k: int,
        terms: Terms,
        settled: Settled,
        outer: Control,
        may_exhaust: bool,
    ) -> None:
        super().__init__()
        self._metric, self._k, self._settled, self._outer = metric, k, settled, outer
        self._objective, self._tariff = terms.objective, terms.tariff
        self._may_exhaust = may_exhaust
        self.bounds = Bounds(Rational(0), None, "no cost is negative")
        self.deadline = outer.deadline
        self._trusting = True

    def for_points(self) -> Iterator[bool]:
        """Yields after each step."""
        metric, k, objective, tariff = self._metric, self._k, self._objective, self._tariff
        if self._may_exhaust and len(metric) <= _EXHAUSTIVE_POINTS:
            best = exhaustive.optimal_clusters(metric, k, objective, tariff)
            if best is not None:
                self.bounds = self.bounds.lowered(total_cost(best, tariff), best)
            self._close(None if best is None else total_cost(best, tariff), "exhaustive search")
            return
        self._pigeonhole(None)
        yield True
        for method in (partial(solve_certified, with_steps=False), solve_optimal):
            self._run(partial(method, metric, k, objective, trace=False, tariff=tariff))
            yield True

    def for_free_radii(self) -> Iterator[bool]:
        """The methods round their radii, so only the exact search can close the gap."""
        metric, k, tariff = self._metric, self._k, self._tariff
        if self._may_exhaust and len(metric) <= _EXHAUSTIVE_POINTS:
            with suppress(Stopped):
                list(self._exact_search(Control(_SMALL_SECONDS).tick))
            yield True
        self._pigeonhole(step_for(metric))
        yield True
        for method in ("certified", "optimal"):
            self._run(partial(solve_free, metric, k, method, tariff=tariff))
            yield True
        if self._may_exhaust:
            self.report(Progress(None, None, "exact search"))
            yield from self._exact_search(self._outer.tick)

    def expired(self) -> bool:
        return self.interrupted or self._outer.expired()

    def report(self, progress: Progress) -> None:
        known = self.bounds.raised(progress.lower_bound, "")
        if progress.cost is not None:
            known = known.lowered(progress.cost, ())
        self.interrupted |= self._trusting and self._settled(known.lower, known.upper)
        upper = None if known.upper is None else above(known.upper)
        self._outer.report(Progress(upper, below(known.lower), progress.status))

    def _bounded(self, step: Rational | None) -> tuple[Metric, Objective, Tariff]:
        return bounded_problem(self._metric, self._objective, self._tariff, step)

    def _pigeonhole(self, step: Rational | None) -> None:
        metric, objective, tariff = self._bounded(step)
        certificate = pigeonhole_certificate(metric, self._k, objective, tariff, grace(self._outer))
        if certificate is not None:
            with suppress(Undecided):
                self._take_certificate(certificate, step, _PIGEONHOLE)

    def _run(self, method: Callable[..., Result]) -> None:
        """Progress is an estimate. If it stops a method too soon, the method is run to its end."""
        result = method(control=self)
        if result.feasible and (self.bounds.upper is None or result.cost < self.bounds.upper):
            self._take_clusters(result)
        if result.feasible is False or self.bounds.lower < (result.lower_bound or 0):
            step = result.rounding if result.centers == "free" else None
            with suppress(Undecided):
                self._take_certificate(result.certificate, step, "a certificate")
                if self.bounds.lower < (result.lower_bound or 0):
                    raise InternalError("the search's own certificate proves less than it states")
        done = self.bounds.closed or self._settled(self.bounds.lower, self.bounds.upper)
        if self.interrupted and not done:
            self.interrupted = self._trusting = False
            self._run(method)

    def _take_clusters(self, result: Result) -> None:
        unbounded = replace(result, certificate=None, lower_bound=None, guaranteed_ratio=None)
        bare = replace(unbounded, optimal=False, optimal_by=None)
        if reasons := verify(self._metric, bare).reasons:
            raise InternalError(f"the search's own clustering is wrong: {reasons[0]}")
        self.bounds = self.bounds.lowered(result.cost, result.clusters)

    def _take_certificate(
        self, certificate: JsonObject | None, step: Rational | None, source: str
    ) -> None:
        """The time limit holds for the verifier too: it is heeded whenever distances are read."""
        metric, objective, tariff = self._bounded(step)
        k, tick = self._k, grace(self._outer)
        timed = replace(metric, rows=CountedRows(metric, lambda _: tick()))
        try:
            bound = certified_bound(timed, k, objective, certificate, tariff)
        except InvalidCertificate as error:
            raise InternalError(f"the search's own certificate is invalid: {error}") from None
        lower = bound if step is None else true_bound(space_of(metric), step, k, bound, tariff)
        self.bounds = self.bounds.raised(lower, source, certificate)
        if shows_none_fits(metric, k, tariff, bound):
            self.bounds = replace(
                self.bounds, source=source, certificate=certificate, infeasible=True
            )

    def _exact_search(self, tick: Callable[[], None]) -> Iterator[bool]:
        space, tariff = space_of(self._metric), self._tariff
        everything, limit = np.arange(len(space)), self.bounds.upper
        if limit is None and tariff.cap is None:
            limit = self._offer([everything])
        elif limit is None and tariff.cap is not None:
            limit = self._k * tariff.price(tariff.cap) + 1
        limit = limit if isinstance(limit, RootSum) else RootSum.of(limit or 0)
        for _, parts in ever_cheaper(space, everything, self._k, limit, tick, tariff):
            self._offer(parts)
            yield True
        self._close(self.bounds.upper, _SEARCH)

    def _offer(self, parts: Iterable[Points]) -> Length:
        """Price a partition by its smallest enclosing balls."""
        space, radii, clusters = space_of(self._metric), [], []
        for part in parts:
            center, square = smallest_ball(space, part)
            radii.append(root(square))
            clusters.append(Cluster(tuple(map(int, part)), center, above(radii[-1])))
        cost = cost_of(radii, self._tariff)
        self.bounds = self.bounds.lowered(cost, tuple(clusters))
        return cost

    def _close(self, optimum: Length | None, source: str) -> None:
        self.bounds.require_consistent()
        lower = self.bounds.lower if optimum is None else optimum
        self.bounds = replace(
            self.bounds, lower=lower, source=source, certificate=None, infeasible=optimum is None
        )
