"""Checking that no k clusters cost less than a bound, in integers and with no triangle inequality.

A *demand* asks for a cluster of some least diameter that holds some point. Each leaf weighs its
demands so that k clusters can meet them all only by paying the bound.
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
MAX_POINTS = 4000
"""The most that one leaf may name, since it needs a table of their distances."""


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
    named = len(leaf.demands) + 2 * sum(isinstance(split, Together) for split in answers.yes)
    if named > MAX_POINTS:
        raise TooMuchWork
    work.spend(named**2 // 2)
    demands = [Wide(0, j) if j < n else demand_of(answers.yes[j - n]) for j in leaf.demands]
    prices = prices_of(rows, answers, demands, bound)
    return overpaid_cliques(prices, leaf.weights, leaf.scale, excess, work)


def demand_of(split: Split) -> Wide:
    return split if isinstance(split, Wide) else Wide(0, split.first)


def prices_of(rows: Rows, answers: Answers, demands: Sequence[Wide], bound: int) -> Prices:
    """What a clustering that gives these answers, and costs less than ``bound``, has to obey."""
    together = [split for split in answers.yes if isinstance(split, Together)]
    named = {demand.point for demand in demands}.union(*together)
    points = sorted(point for point in named if point is not None)
    # The last place stands for "no point", at distance 0 from all.
    place: dict[int | None, int] = {point: at for at, point in enumerate([*points, None])}
    exact = np.int64 if bound < INT64_LIMIT else object
    apart = np.zeros((len(place), len(place)), dtype=exact)
    distances = rows.block(points, points)
    apart[:-1, :-1] = np.minimum(distances.astype(np.result_type(distances, exact)), bound)
    limits = np.full(len(place), bound, dtype=exact)
    for split in answers.no:
        if isinstance(split, Wide) and split.point in place:
            held = slice(None) if split.point is None else [place[split.point]]
            limits[held] = np.minimum(limits[held], min(split.diameter, bound))
        elif isinstance(split, Together) and split.first in place and split.second in place:
            i, j = place[split.first], place[split.second]
            apart[i, j] = apart[j, i] = bound
    group = np.arange(len(place))
    for first, second in together:  # the first place of a group keeps the row for all of it
        i, j = group[place[first]], group[place[second]]
        apart[i] = np.maximum(apart[i], apart[j])
        apart[:, i] = np.maximum(apart[:, i], apart[:, j])
        limits[i], group[group == j] = min(limits[i], limits[j]), i
    at = group[[place[demand.point] for demand in demands]]
    least = np.array([min(demand.diameter, bound) for demand in demands], dtype=exact)
    least = np.maximum(least, apart[at, at])
    table = np.maximum(apart[np.ix_(at, at)], np.maximum(least, least[:, None]))
    # Some cluster is this wide, so any narrower one has only the rest of the bound to spend.
    widest = min(max((demand_of(split).diameter for split in answers.yes), default=0), bound)
    table[(table < widest) & (table + widest >= bound)] = widest
    return Prices(table, limits[at])
