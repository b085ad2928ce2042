"""Bounds on the optimum, tightened only until they settle the question at hand."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

import numpy as np
from sympy import Rational

from refmsr.certificate.free import halved, step_for
from refmsr.model.clustering import total_cost
from refmsr.model.control import Control, Progress, Stopped
from refmsr.model.free_ball import space_of
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Objective, Result
from refmsr.model.roots import RootSum
from refmsr.model.rows import Points
from refmsr.oracle import exhaustive
from refmsr.oracle.enclosing import smallest_ball
from refmsr.oracle.free_optimum import ever_cheaper
from refmsr.search.certified import solve_certified
from refmsr.search.free.solve import solve_free
from refmsr.search.optimal import solve_optimal
from refmsr.validate.lengths import Length, above, below, root, total
from refmsr.validate.stopping import grace
from refmsr.validate.terms import Terms

Settled: TypeAlias = Callable[[Length, Length | None], bool]
"""Given a lower and an upper bound: is there no need for better ones?"""

_EXHAUSTIVE_POINTS = exhaustive.MAX_POINTS
_SMALL_SECONDS = 3.0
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

    @property
    def closed(self) -> bool:
        return self.upper is not None and bool(self.lower >= self.upper)

    def raised(self, lower: Length | None, source: str) -> "Bounds":
        if lower is None or lower <= self.lower:
            return self
        return replace(self, lower=lower, source=source)

    def lowered(self, cost: Length, clusters: tuple[Cluster, ...]) -> "Bounds":
        if self.upper is not None and self.upper <= cost:
            return self
        return replace(self, upper=cost, clusters=clusters)


def bounds_on_optimum(
    metric: Metric, k: int, terms: Terms, cost: Length | None, settled: Settled, control: Control
) -> Bounds:
    """``cost`` is that of a valid answer. None of the steps needs the triangle inequality."""
    search = _Search(metric, k, Bounds(Rational(0), cost, "no cost is negative"), settled, control)
    free = terms.centers == "free"
    steps = search.for_free_radii() if free else search.for_points(terms.objective)
    with suppress(Stopped):
        while not search.bounds.closed and next(steps, False):
            if settled(search.bounds.lower, search.bounds.upper) or control.expired():
                break
    return search.bounds


def pigeonhole_bound(
    metric: Metric, k: int, objective: Objective, tick: Callable[[], None] = lambda: None
) -> Rational:
    """The least that one cluster costs if it holds two of k + 1 points, chosen farthest first."""
    if k >= len(metric):
        return Rational(0)
    nearest, second = metric.rows.row(int(metric.rows.row(0).argmax())), None
    for _ in range(k):
        tick()
        gap, row = int(nearest.max()), metric.rows.row(int(nearest.argmax()))
        farther, nearest = np.maximum(nearest, row), np.minimum(nearest, row)
        second = farther if second is None else np.minimum(second, farther)
    return (gap if objective == "diameters" or second is None else int(second.min())) * metric.unit


class _Search(Control):
    """The steps, cheapest first. As their control, it stops one that has settled the question."""

    def __init__(
        self, metric: Metric, k: int, bounds: Bounds, settled: Settled, outer: Control
    ) -> None:
        super().__init__()
        self._metric, self._k, self._settled, self._outer = metric, k, settled, outer
        self.bounds, self.deadline = bounds, outer.deadline
        self._trusting = True

    def for_points(self, objective: Objective) -> Iterator[bool]:
        """Yields after each step."""
        metric, k = self._metric, self._k
        if len(metric) <= _EXHAUSTIVE_POINTS:
            best = exhaustive.optimal_clusters(metric, k, objective)
            self.bounds = self.bounds.lowered(total_cost(best), best)
            self._close("exhaustive search")
            return
        cheap = pigeonhole_bound(metric, k, objective, grace(self._outer))
        self.bounds = self.bounds.raised(cheap, _PIGEONHOLE)
        yield True
        for method in (partial(solve_certified, with_steps=False), solve_optimal):
            result = self._run(partial(method, metric, k, objective, trace=False))
            if result.optimal:
                self.bounds = self.bounds.raised(result.cost, _SEARCH)
            yield True

    def for_free_radii(self) -> Iterator[bool]:
        """The methods round their radii, so only the exact search can close the gap."""
        metric, k = self._metric, self._k
        if len(metric) <= _EXHAUSTIVE_POINTS:
            with suppress(Stopped):  # it takes long only if all distances are nearly equal
                list(self._exact_search(Control(_SMALL_SECONDS).tick))
            yield True
        halves = halved(space_of(metric), step_for(metric))  # rounded up
        cheap = pigeonhole_bound(halves, k, "diameters", grace(self._outer)) - halves.unit
        self.bounds = self.bounds.raised(cheap, _PIGEONHOLE)
        yield True
        for method in ("certified", "optimal"):
            result = self._run(partial(solve_free, metric, k, method))
            if result.optimal and result.rounding is not None:
                self.bounds = self.bounds.raised(result.cost - k * result.rounding, _SEARCH)
            yield True
        self.report(Progress(None, None, "exact search"))
        yield from self._exact_search(self._outer.tick)

    def _exact_search(self, tick: Callable[[], None]) -> Iterator[bool]:
        space = space_of(self._metric)
        everything, limit = np.arange(len(space)), self.bounds.upper
        limit = self._offer([everything]) if limit is None else limit
        limit = limit if isinstance(limit, RootSum) else RootSum.of(limit)
        for _, parts in ever_cheaper(space, everything, self._k, limit, tick):
            self._offer(parts)
            yield True
        self._close(_SEARCH)

    def expired(self) -> bool:
        return self.interrupted or self._outer.expired()

    def report(self, progress: Progress) -> None:
        known = self.bounds.raised(progress.lower_bound, "")
        if progress.cost is not None:
            known = known.lowered(progress.cost, ())
        self.interrupted |= self._trusting and self._settled(known.lower, known.upper)
        upper = None if known.upper is None else above(known.upper)
        self._outer.report(Progress(upper, below(known.lower), progress.status))

    def _run(self, method: Callable[..., Result]) -> Result:
        """Progress is an estimate. If it stops a method too soon, the method is run to its end."""
        result = method(control=self)
        self.bounds = self.bounds.lowered(result.cost, result.clusters)
        self.bounds = self.bounds.raised(result.lower_bound, "a certificate")
        if self.interrupted and not self._settled(self.bounds.lower, self.bounds.upper):
            self.interrupted = self._trusting = False
            return self._run(method)
        return result

    def _offer(self, parts: Iterable[Points]) -> Length:
        """Price a partition by its smallest enclosing balls."""
        space, radii, clusters = space_of(self._metric), [], []
        for part in parts:
            center, square = smallest_ball(space, part)
            radii.append(root(square))
            clusters.append(Cluster(tuple(map(int, part)), center, above(radii[-1])))
        self.bounds = self.bounds.lowered(total(radii), tuple(clusters))
        return total(radii)

    def _close(self, source: str) -> None:
        if self.bounds.upper is not None:
            self.bounds = replace(self.bounds, lower=self.bounds.upper, source=source)
