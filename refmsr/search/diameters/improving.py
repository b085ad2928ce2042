"""Local search: clusters are joined where that is cheap, and narrowed where that gains most."""

import heapq
import math
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from refmsr.search.diameters.narrowing import best_cut, best_narrowing
from refmsr.search.diameters.parts import Parts

_GIVEN_UP = (1, 3)
"""So many clusters at a time, and so many outliers, are given up to be spent elsewhere."""

_WORK_ON_NARROWING = 40_000_000
"""In one go. Only thousands of clusters need so much."""

_SHAKEN = 0.7
"""Of n points, up to n to this power are placed anew at a time, and mostly far fewer."""


def improve(parts: Parts) -> None:
    """It never raises the cost."""
    for first, second, growth in _joinings(parts):
        if growth > 0:
            break
        parts.move(parts.part(second), first)
    _narrow(parts, parts.used().tolist())


def exchanged(parts: Parts, until: int) -> Parts:
    """Give up the clusters that are worth least, while that pays and the meter is below a mark."""
    for count in _GIVEN_UP:
        while parts.meter.work < until:
            trial = parts.copy()
            for first, second, _ in islice(_joinings(trial), count):
                trial.move(trial.part(second), first)
            if len(outliers := trial.outliers()) and len(trial.used()):
                trial.place(outliers[np.argsort(trial.growth(outliers).min(axis=0))[:count]])
            improve(trial)
            if trial.cost >= parts.cost:
                break
            parts = trial
    return parts


def recut(parts: Parts) -> Parts:
    """Cut the widest cluster in two even at a loss, and choose all the lone points anew."""
    trial, widest = parts.copy(), int(parts.sizes.argmax())
    lone = np.flatnonzero(np.isin(parts.labels, np.flatnonzero(parts.sizes == 0)))
    if len(lone) and parts.sizes[widest]:
        trial.move(lone, trial.k)
        trial.move(best_cut(trial, widest)[0], int(trial.sizes.argmin()))
        trial.place(lone)
        improve(trial)
    return trial


def shaken(parts: Parts, until: int) -> Parts:
    """Place the points around a random one anew, and keep that unless it costs more."""
    rng, n = np.random.default_rng(parts.meter.work), len(parts.labels)
    while parts.meter.work < until and len(used := parts.used()):
        trial, middle = parts.copy(), rng.choice(parts.part(rng.choice(used)))
        near = np.argsort(parts.distances[middle], kind="stable")
        near = near[: 1 + int(n ** (_SHAKEN * rng.random()))]
        trial.move(near, trial.k)
        trial.place(near)
        changed = np.flatnonzero(trial.sizes != parts.sizes).tolist()
        _narrow(trial, sorted({*changed, int(trial.sizes.argmax())}))
        if trial.cost <= parts.cost:
            parts = trial
    return parts


def _narrow(parts: Parts, clusters: Iterable[int]) -> None:
    """The best rate first. A cluster waits with the rate that it last had."""
    waiting = [(-math.inf, c) for c in clusters if parts.charges.exact(parts.sizes[c])]
    until = parts.meter.work + _WORK_ON_NARROWING
    while waiting and parts.meter.work < until:
        _, cluster = heapq.heappop(waiting)
        if not (found := best_narrowing(parts, cluster)):
            continue
        if not waiting or -found.rate <= waiting[0][0]:
            before = parts.sizes.copy()
            parts.relabel(found.points, found.labels)
            grown = np.flatnonzero((parts.sizes > before) & (parts.sizes > 0)).tolist()
            for other in sorted(set(grown) - {other for _, other in waiting}):
                heapq.heappush(waiting, (-math.inf, other))
        heapq.heappush(waiting, (-found.rate, cluster))


def _joinings(parts: Parts) -> Iterator[tuple[int, int, int]]:
    """The two clusters that are cheapest to join, and what that adds to the cost.

    The caller moves the second's points to the first before it asks for the next two.
    """
    used, charges = parts.used(), parts.charges
    if len(used) < 2:
        return
    parts.scan(3 * len(used) * len(parts.labels) + 10 * len(used) ** 2, calls=30)
    order = np.argsort(parts.labels, kind="stable")[: len(parts.labels) - len(parts.outliers())]
    starts = np.searchsorted(parts.labels[order], used)
    joined = np.maximum.reduceat(parts.reach[used][:, order], starts, axis=1)
    joined = np.maximum(joined, np.maximum(joined.diagonal(), joined.diagonal()[:, None]))
    alone = charges.rough(parts.sizes[used])
    growth = charges.rough(joined) - alone - alone[:, None]
    np.fill_diagonal(growth, math.inf)
    for _ in used[1:]:
        parts.scan(growth.size, calls=20)
        a, b = divmod(int(growth.argmin()), len(used))
        a, b = (a, b) if joined[a, a] >= joined[b, b] else (b, a)  # the wider has more to move
        size, first, second = (charges.exact(joined[at]) for at in ((a, b), (a, a), (b, b)))
        yield used[a], used[b], size - first - second
        joined[a] = joined[:, a] = np.maximum(np.maximum(joined[a], joined[b]), joined[a, b])
        row = charges.rough(joined[a])
        alone[a], alone[b] = row[a], -math.inf
        growth[a] = growth[:, a] = row - alone - alone[a]
        growth[a, a] = growth[b] = growth[:, b] = math.inf
