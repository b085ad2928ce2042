"""Checking that no k clusters cost less than a bound, in integers and with no triangle inequality.

A *demand* asks for a cluster of some least diameter that holds one of some points. Each leaf weighs
its demands so that k clusters can meet them all only by paying the bound.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from refmsr.certificate.diameters.chain import most_overpaid, stretched_pair
from refmsr.certificate.diameters.cliques import Sizes, TooMuchWork, Work, overpaid_cliques
from refmsr.certificate.diameters.nodes import Leaf, Split, Together, Wide
from refmsr.certificate.document import InvalidCertificate, Undecided
from refmsr.model.matrix import INT64_LIMIT
from refmsr.model.rows import Rows
from refmsr.model.tariff import WholeTariff

STEPS_PER_DEMAND = 50_000
MAX_NAMED = 4000
MAX_CHAIN = 20_000
"""The limits on work: a leaf's steps, the points that it names, and the points of a chain."""

_UNPROVEN = "the weights do not prove the bound"


class Answers(NamedTuple):
    """The splits above a node."""

    yes: tuple[Split, ...] = ()
    no: tuple[Split, ...] = ()


def require_bound(
    rows: Rows, k: int, nodes: Iterable[Split | Leaf], bound: int, tariff: WholeTariff
) -> None:
    """Raise unless the nodes, a whole tree, show that every clustering costs at least ``bound``.

    A leaf that fails makes the certificate invalid, even if another is past the limit on work.
    """
    waiting, undecided = [Answers()], []
    for at, node in enumerate(nodes if bound else ()):
        yes, no = answers = waiting.pop()
        if not isinstance(node, Leaf):
            waiting += [Answers(yes, (*no, node)), Answers((*yes, node), no)]
            continue
        try:
            if fault := fault_of(rows, k, answers, node, bound, tariff):
                raise InvalidCertificate(f"node {at}: {fault}")
        except TooMuchWork:
            undecided.append(at)
    if undecided:
        raise Undecided(f"node {undecided[0]}: the leaf is past the limit on work")


def fault_of(
    rows: Rows, k: int, answers: Answers, leaf: Leaf, bound: int, tariff: WholeTariff
) -> str | None:
    """Why the leaf does not hold, or None if it does. May raise ``TooMuchWork``."""
    if (excess := excess_of(len(rows), k, leaf, bound, tariff)) < 0:
        return _UNPROVEN
    if leaf.positions is None:
        work = Work(STEPS_PER_DEMAND * len(leaf.demands))
        sizes = leaf_sizes(rows, answers, leaf.demands, bound, tariff, work)
        overpaid = overpaid_cliques(sizes, leaf.weights, leaf.scale, excess, work, tariff.price)
        return _UNPROVEN if next(overpaid, None) else None
    if len(leaf.demands) > MAX_CHAIN:
        raise TooMuchWork
    if pair := stretched_pair(rows, leaf.demands, leaf.positions):
        return f"the chain puts points {pair[0]} and {pair[1]} farther apart than they are"
    return _UNPROVEN if most_overpaid(leaf, tariff.cutoff(bound), tariff) > excess else None


def owed(n: int, leaf: Leaf, tariff: WholeTariff) -> int:
    """The least weight that the clusters carry, whichever points are left out."""
    of_points = (y for j, y in zip(leaf.demands, leaf.weights, strict=True) if j < n)
    return sum(leaf.weights) - tariff.excused(of_points)


def excess_of(n: int, k: int, leaf: Leaf, bound: int, tariff: WholeTariff) -> int:
    """The most that each cluster may be overpaid, if the weights are still to prove the bound."""
    return (owed(n, leaf, tariff) - leaf.scale * (bound - 1) - 1) // min(k, n)


def leaf_sizes(
    rows: Rows,
    answers: Answers,
    listed: Sequence[int],
    bound: int,
    tariff: WholeTariff,
    work: Work,
) -> Sizes:
    """For the demands with these numbers, within the limits on work."""
    n = len(rows)
    demands = [Wide(0, (j,)) if j < n else demand_of(answers.yes[j - n]) for j in listed]
    if (named := points_named(answers, demands)) > MAX_NAMED:
        raise TooMuchWork
    work.spend(named**2 // 8 + sum(len(no.points) for no in answers.no if isinstance(no, Wide)))
    return sizes_of(rows, answers, demands, bound, tariff)


def demand_of(split: Split) -> Wide:
    return split if isinstance(split, Wide) else Wide(0, (split.first,))


def points_named(answers: Answers, demands: Sequence[Wide]) -> int:
    """How many points a leaf names, with repeats. It needs a table of their distances."""
    pairs = sum(isinstance(split, Together) for split in answers.yes)
    return 2 * pairs + sum(max(1, len(demand.points)) for demand in demands)


def sizes_of(
    rows: Rows, answers: Answers, demands: Sequence[Wide], bound: int, tariff: WholeTariff
) -> Sizes:
    """What a clustering that gives these answers, and costs less than ``bound``, has to obey."""
    cutoff = tariff.cutoff(bound)
    together = [split for split in answers.yes if isinstance(split, Together)]
    points = sorted(set[int]().union(*together, *(demand.points for demand in demands)))
    # One more place stands for "any point", at distance 0 from all.
    place, anywhere = {point: at for at, point in enumerate(points)}, len(points)
    exact = np.int64 if cutoff < INT64_LIMIT else object
    apart, distances = np.zeros((anywhere + 1,) * 2, dtype=exact), rows.block(points, points)
    apart[:-1, :-1] = np.minimum(distances.astype(np.result_type(distances, exact)), cutoff)
    limits = np.full(anywhere + 1, cutoff, dtype=exact)
    for split in answers.no:
        if isinstance(split, Wide):
            held = [place[j] for j in split.points if j in place] if split.points else slice(None)
            limits[held] = np.minimum(limits[held], min(split.diameter, cutoff))
        elif split.first in place and split.second in place:
            i, j = place[split.first], place[split.second]
            apart[i, j] = apart[j, i] = cutoff
    group = np.arange(anywhere + 1)
    for first, second in together:  # one place keeps the row for all of a group
        i, j = group[place[first]], group[place[second]]
        apart[i] = np.maximum(apart[i], apart[j])
        apart[:, i] = np.maximum(apart[:, i], apart[:, j])
        limits[i], group[group == j] = min(limits[i], limits[j]), i
    # A demand is met through whichever of its points is the most lenient.
    choices = [[place[j] for j in demand.points] or [anywhere] for demand in demands]
    at, starts = group[np.concatenate(choices)], np.cumsum([0, *map(len, choices[:-1])])
    nearest = np.minimum.reduceat(np.minimum.reduceat(apart[at], starts).T[at], starts)
    least = np.array([min(demand.diameter, cutoff) for demand in demands], dtype=exact)
    least = np.maximum(least, nearest.diagonal())
    table = np.maximum(nearest, np.maximum(least, least[:, None]))
    # Some cluster is this wide, so any narrower one has only the rest of the bound to spend.
    widest = max((demand_of(split).diameter for split in answers.yes), default=0)
    too_dear = tariff.reaching(bound - tariff.price(min(widest, tariff.reaching(bound))))
    widest = min(widest, cutoff)
    table[(too_dear <= table) & (table < widest)] = widest
    return Sizes(table, np.maximum.reduceat(limits[at], starts))
