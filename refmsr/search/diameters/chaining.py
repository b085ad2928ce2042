"""A chain leaf: points along a line, spaced as evenly as their distances allow.

On the line, k clusters span all of it but k − 1 gaps, so short gaps make a good bound. A *walk*
builds the line from one end. Each point has a *deadline*, the last position at which it is no
farther from the points before it than it truly is. Off a straight line most points can come well
before their deadlines, and so fill the gaps.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from sympy import Rational

from refmsr.certificate.diameters.bound import MAX_CHAIN
from refmsr.certificate.diameters.nodes import Leaf
from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.tariff import WholeTariff
from refmsr.search.diameters.best import BestPartition
from refmsr.search.diameters.proof import NO_PROOF, Proof

_CANDIDATES = 10_000
"""A walk takes time quadratic in them. Of more points it takes some at even steps."""

_WORK_ON_PATHS = 40_000_000
"""In a graph each point of a chain costs a run of shortest paths, and costs the verifier one too.
Where a chain cannot hold every point anyway, its gaps are long enough to need about this much."""

_STRIDES = (Rational(3, 2), Rational(6, 5))
"""The longest gap is multiplied or divided by each in turn, for as long as that pays."""

_HOPELESS = Rational(2, 3)
"""Evening out the gaps does not make up for a bound that is below this share of the known one."""


class _Axis(NamedTuple):
    """Some points, the farthest from a goal first, and their distances from it."""

    points: Index
    to_go: IntMatrix
    least_gap: int


def best_chain(best: BestPartition, known: int, steps: int) -> Proof:
    """It may prove less than is ``known``. After so many steps no further walk is started.

    ``best`` is offered the clustering that cuts the line at its widest gaps.
    """
    found, tuned, until = NO_PROOF, 0, best.meter.work + steps
    for goal in _goals(best):
        row = best.rows.row(goal)
        order = np.argsort(-row, kind="stable")
        gaps = -np.diff(row[order])
        gap = _kth_gap(gaps, best.k, best.tariff)
        _cut_at_gaps(best, order, gaps, gap)
        length = int(np.minimum(gaps, gap).sum()) + gap
        if _weighing(length, gap, best).bound < _HOPELESS * known:
            continue
        some = np.unique(np.linspace(0, len(order) - 1, _CANDIDATES).round().astype(np.intp))
        each = best.rows.work_of_a_search if len(order) > _CANDIDATES else 0
        least_gap = max(1, length * each // _WORK_ON_PATHS)
        axis, gap = _Axis(order[some], row[order[some]], least_gap), max(gap, least_gap)
        tuned, proof = (tuned, _walk(best, axis, tuned)) if tuned else _tune(best, axis, gap, until)
        found = max(found, proof, key=lambda each: each.bound)
        if found.bound >= best.cost or best.meter.work > until:
            break
    return found


def _goals(best: BestPartition) -> Iterator[int]:
    """The ends of the input, and those of the widest cluster."""
    ends = [*best.widest[1:]]
    if best.parts:
        ends += best.rows.widest(max(best.parts, key=lambda part: part[1])[0])[1:]
    yield from dict.fromkeys(ends)


def _kth_gap(gaps: IntMatrix, k: int, tariff: WholeTariff) -> int:
    """The longest gap that a line's optimum need not cut, if prices are lengths."""
    kth = int(np.sort(gaps)[-k]) if k <= len(gaps) else 0
    return max(1, kth, tariff.reaching(2 * tariff.opening_cost))


def _cut_at_gaps(best: BestPartition, order: Index, gaps: IntMatrix, gap: int) -> None:
    """If the distances from the goal promise that to be cheaper than the best clustering."""
    cuts = np.argsort(-gaps, kind="stable")[: best.k - 1]
    parts = np.split(np.arange(len(order)), 1 + np.sort(cuts[gaps[cuts] >= gap]))
    if sum(best.tariff.price(gaps[part[:-1]].sum()) for part in parts) < best.cost:
        best.consider([order[part] for part in parts])


def _tune(best: BestPartition, axis: _Axis, gap: int, until: int) -> tuple[int, Proof]:
    """The longest gap that does best, from ``gap`` on, and its chain."""
    proofs = {gap: _walk(best, axis, gap)}
    for stride in _STRIDES:
        for factor in (1 / stride, stride):
            while proofs[gap].bound < best.cost and best.meter.work < until:
                if (other := max(axis.least_gap, int(gap * factor))) in proofs:
                    break
                proofs[other] = _walk(best, axis, other)
                if proofs[other].bound <= proofs[gap].bound:
                    break
                gap = other
    return gap, proofs[gap]


def _walk(best: BestPartition, axis: _Axis, gap: int) -> Proof:
    """Take the last point that is due within ``gap``. If none is, bring one forward."""
    alive, to_go, _ = axis
    points, positions = [int(alive[0])], [0]
    deadlines = best.rows.block(points, alive)[0]
    while (left := deadlines > positions[-1]).any() and len(points) < MAX_CHAIN:
        best.meter.scan(6 * len(alive), calls=6, like=deadlines)
        alive, to_go, deadlines = alive[left], to_go[left], deadlines[left]
        due = np.flatnonzero(deadlines <= positions[-1] + gap)
        at = due[deadlines[due].argmax()] if len(due) else (deadlines - to_go).argmin()
        points.append(int(alive[at]))
        positions.append(min(int(deadlines[at]), positions[-1] + gap))
        deadlines = np.minimum(deadlines, positions[-1] + best.rows.block(points[-1:], alive)[0])
    gaps = [gap, *(b - a for a, b in pairwise(positions))]
    density, bound = _weighing(positions[-1] + gap, gap, best)
    weights = tuple(density * each for each in gaps)
    return Proof(min(bound, best.cost), Leaf(tuple(points), weights, 1, tuple(positions)))


class _Weighing(NamedTuple):
    density: int
    bound: int


def _weighing(length: int, gap: int, best: BestPartition) -> _Weighing:
    """A point weighs the gap before it times a density, so a run weighs its span and one gap.

    The density is the slope of the price at the span of a typical cluster. Prices are convex, so
    no run is overpaid by more than one of that span.
    """
    price, length = best.tariff.price, length - best.tariff.outliers * gap

    def density(span: int) -> int:
        return price(span + 1) - price(span)

    def excess(span: int) -> int:
        return density(span) * (span + gap) - price(span)

    low, high = max(0, length // best.k - gap), max(0, length)
    while low < high:  # with a high opening cost, fewer clusters are wider
        middle = (low + high) // 2
        low, high = (low, middle) if excess(middle) >= 0 else (middle + 1, high)
    return _Weighing(density(low), density(low) * length - best.k * max(0, excess(low)))
