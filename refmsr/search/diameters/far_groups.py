"""The least sum of diameters, one group of points at a time where the groups lie far apart.

No cluster of a better partition spans a gap wider than the whole cost. So each group between such
gaps is solved alone for every number of clusters, and the budget is shared out afterwards. That
adds the groups' search times, where one search would multiply them.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from refmsr.lp.highs import Indices
from refmsr.model.matrix import IntMatrix
from refmsr.search.diameters.partition import BestPartition
from refmsr.search.linkage import linkage_parts, separated_groups


class _Share(NamedTuple):
    cost: int
    parts: tuple[list[int], ...]


def make_optimal(
    distances: IntMatrix, k: int, best: BestPartition, floor: int, tick: Callable[[], None]
) -> None:
    """Improve ``best`` until it is optimal. No partition costs less than ``floor``."""
    groups = separated_groups(distances, best.cost, tick) if best.cost > floor else []
    if sum(len(group) > 1 for group in groups) < 2:
        best.search(floor, tick)
        return
    spare = k - len(groups)
    cheapest = {0: _Share(0, ())}  # by the number of clusters beyond one a group
    for group in groups:
        before, cheapest = cheapest, {}
        for extra, own in enumerate(_optima(distances, group, spare + 1, tick)):
            for used, (cost, parts) in before.items():
                rival = cheapest.get(used + extra)
                if used + extra <= spare and (rival is None or cost + own.cost < rival.cost):
                    cheapest[used + extra] = _Share(cost + own.cost, parts + own.parts)
    best.offer(min(cheapest.values(), key=lambda share: share.cost).parts)


def _optima(
    distances: IntMatrix, group: Indices, most: int, tick: Callable[[], None]
) -> Iterator[_Share]:
    """The group's best partition into at most 1, 2, ... clusters."""
    within = distances.take(group, axis=0).take(group, axis=1)
    for k in range(1, most + 1):
        best = BestPartition(within, k)
        best.offer(part.tolist() for part in linkage_parts(within, k, "diameters", tick))
        best.search(0, tick)
        yield _Share(best.cost, tuple(group[list(part)].tolist() for part in best.parts))
        if not best.cost:
            return
