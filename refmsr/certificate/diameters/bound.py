"""Checking that no k clusters cost less than a bound, in integers and with no triangle inequality.

A *demand* asks for a cluster of some least diameter that holds one of some points. Each leaf weighs
its demands so that k clusters can meet them all only by paying the bound.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from refmsr.certificate.diameters.cliques import Prices, TooMuchWork, Work, overpaid_cliques
from refmsr.certificate.diameters.nodes import Leaf, Split, Together, Wide
from refmsr.certificate.document import InvalidCertificate
from refmsr.model.matrix import INT64_LIMIT
from refmsr.model.rows import Rows

STEPS_PER_DEMAND = 50_000
MAX_SIZE = 4000


class Answers(NamedTuple):
    """The splits above a node."""

    yes: tuple[Split, ...] = ()
    no: tuple[Split, ...] = ()


def require_bound(rows: Rows, k: int, nodes: Iterable[Split | Leaf], bound: int) -> None:
    """Raise unless the nodes, a whole tree, show that every clustering costs at least ``bound``."""
    waiting = [Answers()]
    for at, node in enumerate(nodes if bound else ()):
        yes, no = answers = waiting.pop()
        if not isinstance(node, Leaf):
            waiting += [Answers(yes, (*no, node)), Answers((*yes, node), no)]
            continue
        try:
            if next(overpaid_sets(rows, k, answers, node, bound), None) is not None:
                raise InvalidCertificate(f"node {at}: the weights do not prove the bound")
        except TooMuchWork:
            raise InvalidCertificate(f"node {at}: the leaf is past the limit on work") from None


def overpaid_sets(
    rows: Rows, k: int, answers: Answers, leaf: Leaf, bound: int, work: Work | None = None
) -> Iterator[list[int]]:
    """Sets of the leaf's demands, by position, that stand in the way of the bound."""
    # The largest excess at which the weights less k excesses still round up to the bound.
    excess = (sum(leaf.weights) - leaf.scale * (bound - 1) - 1) // k
    if excess < 0:
        return iter([[]])
    n, work = len(rows), work or Work(STEPS_PER_DEMAND * len(leaf.demands))
    demands = [Wide(0, (j,)) if j < n else demand_of(answers.yes[j - n]) for j in leaf.demands]
    if (size := size_of(answers, demands)) > MAX_SIZE:
        raise TooMuchWork
    work.spend(size**2 // 8 + sum(len(no.points) for no in answers.no if isinstance(no, Wide)))
    prices = prices_of(rows, answers, demands, bound)
    return overpaid_cliques(prices, leaf.weights, leaf.scale, excess, work)


def demand_of(split: Split) -> Wide:
    return split if isinstance(split, Wide) else Wide(0, (split.first,))


def size_of(answers: Answers, demands: Sequence[Wide]) -> int:
    """How many points a leaf names, with repeats. It needs a table of their distances."""
    pairs = sum(isinstance(split, Together) for split in answers.yes)
    return 2 * pairs + sum(max(1, len(demand.points)) for demand in demands)


def prices_of(rows: Rows, answers: Answers, demands: Sequence[Wide], bound: int) -> Prices:
    """What a clustering that gives these answers, and costs less than ``bound``, has to obey."""
    together = [split for split in answers.yes if isinstance(split, Together)]
    points = sorted(set[int]().union(*together, *(demand.points for demand in demands)))
    # One more place stands for "any point", at distance 0 from all.
    place, anywhere = {point: at for at, point in enumerate(points)}, len(points)
    exact = np.int64 if bound < INT64_LIMIT else object
    apart, distances = np.zeros((anywhere + 1,) * 2, dtype=exact), rows.block(points, points)
    apart[:-1, :-1] = np.minimum(distances.astype(np.result_type(distances, exact)), bound)
    limits = np.full(anywhere + 1, bound, dtype=exact)
    for split in answers.no:
        if isinstance(split, Wide):
            held = [place[j] for j in split.points if j in place] if split.points else slice(None)
            limits[held] = np.minimum(limits[held], min(split.diameter, bound))
        elif split.first in place and split.second in place:
            i, j = place[split.first], place[split.second]
            apart[i, j] = apart[j, i] = bound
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
    least = np.array([min(demand.diameter, bound) for demand in demands], dtype=exact)
    least = np.maximum(least, nearest.diagonal())
    table = np.maximum(nearest, np.maximum(least, least[:, None]))
    # Some cluster is this wide, so any narrower one has only the rest of the bound to spend.
    widest = min(max((demand_of(split).diameter for split in answers.yes), default=0), bound)
    table[(table < widest) & (table + widest >= bound)] = widest
    return Prices(table, np.maximum.reduceat(limits[at], starts))
