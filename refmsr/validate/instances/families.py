"""Generated instances. A family's n-th case depends only on the seed, limits and tariff."""

import random
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from refmsr.model.tariff import PLAIN, Tariff
from refmsr.validate.instances.case import Case, by_paths, in_space, on_graph, on_line
from refmsr.validate.instances.limits import Limits, Span
from refmsr.validate.instances.priced import telling_length
from refmsr.validate.instances.traps import close_pairs, pairs_around_hub, pairs_in_space

_ATTEMPTS = 200
_WIDE = 2**29
"""The square of a difference of this size needs more than the 53 bits of a double."""
_OWN_SCALE = 4
"""Under a cap or an opening cost, one case in so many keeps its family's scale."""


class Draw:
    """Random choices from ``random()`` alone, whose sequence Python keeps across versions."""

    def __init__(self, seed: str, max_points: int, limits: Limits, outliers: int = 0) -> None:
        self._random = random.Random(seed).random
        self.max_points = max_points
        self.ks, self.dimensions = limits.k, limits.dimensions or Span()
        self._min_points, self._outliers = limits.min_points, outliers

    def between(self, low: int, high: int) -> int:
        return low + (int(self._random() * 2**53) * (high - low + 1) >> 53)

    def inside(self, span: Span, low: int, high: int) -> int:
        """From the part of ``span`` that is nearest to the numbers from ``low`` to ``high``."""
        return self.between(span.nearest(low), span.nearest(high))

    def several(self, count: int, low: int, high: int) -> list[int]:
        return [self.between(low, high) for _ in range(count)]

    def size(self, least: int = 4, above_k: bool = True) -> int:
        """A number of points; small ones are likelier, being quicker and as revealing."""
        least = max(least, self.ks.least + 1) if above_k else least
        least = max(least + self._outliers, self._min_points)
        return min(self.several(3, min(least, self.max_points), self.max_points))

    def k(self, n: int) -> int:
        return self.inside(self.ks, min(2, n), max(min(2, n), 2 * n // 3))

    def order(self, n: int) -> list[int]:
        return sorted(range(n), key=lambda _: self._random())


def _line(draw: Draw) -> Case:
    n = draw.size()
    return on_line(draw.k(n), draw.several(n, -5 * n, 5 * n))


def _plane(draw: Draw) -> Case:
    n = draw.size()
    return in_space(draw.k(n), [draw.several(2, 0, 10**5) for _ in range(n)])


def _graph(draw: Draw) -> Case:
    n, longest = draw.size(), 10 ** draw.between(0, 2)
    ends = [(j, draw.between(0, j - 1)) for j in range(1, n)]
    ends += [
        (draw.between(0, n - 1), draw.between(0, n - 1)) for _ in range(draw.between(0, 2) * n // 2)
    ]
    return on_graph(draw.k(n), n, [(u, v, draw.between(1, longest)) for u, v in ends])


def _extreme_k(draw: Draw) -> Case:
    n = draw.size(2, above_k=False)
    return on_line((1, n - 1, n, n + 1, 3 * n)[draw.between(0, 4)], draw.several(n, 0, 99))


def _collocated(draw: Draw) -> Case:
    n = draw.size(3)
    places = draw.several(draw.between(1, n - 1), 0, 60)
    k = max(1, len(places) + draw.between(-2, 1))
    return on_line(k, [places[j % len(places)] for j in range(n)])


def _ties(draw: Draw) -> Case:
    n = draw.size()
    if draw.between(0, 1):
        cells = [divmod(cell, 2 + n // 4) for cell in draw.order(n + 2)[:n]]
        return by_paths(draw.k(n), [[abs(x - u) + abs(y - v) for u, v in cells] for x, y in cells])
    edges = [(i, j, draw.between(1, 2)) for i in range(n) for j in range(i)]
    return on_graph(draw.k(n), n, edges)


def _precision(draw: Draw) -> Case:
    n, bits = draw.size(), draw.between(25, 44)
    sites = draw.several(draw.between(2, n), 2**bits, 2 ** (bits + 1))
    k = max(1, len(sites) - draw.between(0, 2))
    return on_line(k, [sites[j % len(sites)] + draw.between(0, 7) for j in range(n)])


def _separated(draw: Draw) -> Case:
    n = draw.size()
    k = draw.inside(draw.ks, min(2, n - 1), max(min(2, n - 1), n // 2))
    sites = list(accumulate(10**4 * gap for gap in draw.several(k, 1, 30)))
    homes = [*range(k), *(min(draw.several(2, 0, k - 1)) for _ in range(n - k))]
    return on_line(k, [sites[home] + draw.between(0, 40) for home in homes])


def _scales(draw: Draw) -> Case:
    n = draw.size()
    gaps = [draw.between(1, 3) * 4 ** draw.between(0, min(n, 12)) for _ in range(n)]
    return on_line(draw.k(n), accumulate(gaps))


def _outliers(draw: Draw) -> Case:
    n = draw.size(5)
    strays = draw.inside(draw.ks, 2, max(1, n // 3) + 1) - 1
    cloud = [draw.several(2, 0, 10**4) for _ in range(n - strays)]
    return in_space(strays + 1, cloud + [draw.several(2, -(10**6), 10**6) for _ in range(strays)])


def _anchored(draw: Draw) -> Case:
    """Evenly spaced runs are covered whole or point by point, so that k′ falls between the two."""
    if draw.max_points < 7:
        return _line(draw)
    left = draw.between(3, draw.max_points - 4)
    core: list[int] = []
    runs = width = 0
    while left:
        length, step = min(left, draw.between(3, 5)), draw.between(4, 9)
        start = core[-1] + draw.between(10, 40) if core else 0
        core += [start + step * j + draw.between(0, 1) for j in range(length)]
        left, runs, width = left - length, runs + 1, max(width, step * (length // 2) + 1)
    k = 2 + draw.between(runs, len(core) - 1)
    far = 10 * (core[-1] + width)
    return on_line(k, [*core, far, far + width, -far, -far - width])


def _pair_count(draw: Draw, points: int) -> int:
    most = max(1, points // 2)
    return draw.inside(draw.ks, min(4, most), most)


def _pairs(draw: Draw) -> Case:
    return close_pairs(_pair_count(draw, draw.max_points), 1000 - draw.between(1, 30), 1000)


def _hub(draw: Draw) -> Case:
    if draw.max_points < 3:
        return _pairs(draw)
    k = _pair_count(draw, draw.max_points - 1)
    return pairs_around_hub(k, draw.between(900, 1999), 1000)


def _simplex(draw: Draw) -> Case:
    """It takes two dimensions for each pair, and one pair alone would mislead nobody."""
    k = _pair_count(draw, min(draw.max_points, max(4, draw.dimensions.most)))
    return pairs_in_space(k, 10**5 - draw.between(100, 3000), 10**5)


def _space(draw: Draw) -> Case:
    n, axes = draw.size(), draw.inside(draw.dimensions, 3, 10)
    return in_space(draw.k(n), [draw.several(axes, 0, _WIDE) for _ in range(n)])


def _rims(draw: Draw) -> Case:
    """A ball around a few points that loses the one on its rim must reach another group.

    Some routines agree on up to seven terms, so most cases have more, and many groups.
    """
    n, axes = draw.size(10), max(draw.inside(draw.dimensions, 3, 10) for _ in range(3))
    k = draw.inside(draw.ks, max(1, n // 2 - 1), n // 2)
    sites = [draw.several(axes, 0, 64 * _WIDE) for _ in range(k)]
    return in_space(k, [[x + draw.between(0, _WIDE) for x in sites[j % k]] for j in range(n)])


class Family(NamedTuple):
    purpose: str
    build: Callable[[Draw], Case] | None = None
    """None for a family that has only fixed vectors."""
    has_points: bool = False


FAMILIES = {
    "line": Family("random points on a line", _line, True),
    "plane": Family("random points in the plane", _plane, True),
    "graph": Family("shortest paths in trees and sparse graphs", _graph),
    "extreme-k": Family("k = 1, k = n − 1 and k ≥ n", _extreme_k, True),
    "collocated": Family("repeated points, often with an optimum of 0", _collocated, True),
    "ties": Family("grids, and metrics with only the distances 1 and 2", _ties),
    "precision": Family("values that floats or integers of 32 bits cannot hold", _precision, True),
    "separated": Family("k tight clusters far apart; one missed is ruinous", _separated, True),
    "scales": Family("gaps of very different sizes", _scales, True),
    "outliers": Family("one cloud, and strays that each need a cluster", _outliers, True),
    "anchored": Family("two far pairs to guess, so the LP steps get the rest", _anchored, True),
    "pairs": Family("k barely closer pairs, which mislead linkage and k-center", _pairs),
    "hub": Family("pairs around a hub that covers them all at half the price", _hub),
    "simplex": Family("barely closer pairs in 2k dimensions, against k-means", _simplex, True),
    "space": Family("3 to 10 dimensions, with squares that doubles round", _space, True),
    "rims": Family("far groups in that space; a point lost from a rim is ruinous", _rims, True),
    "branches": Family("an instance for each branch of the paper's algorithm"),
    "tariff": Family("the usual mistakes with a power, an opening cost, a cap or outliers"),
}

TRAP_FAMILIES = ("pairs", "hub", "simplex")
"""They are built to push a heuristic past any ratio."""


def generated(
    family: str, index: int, seed: int, max_points: int, limits: Limits, tariff: Tariff = PLAIN
) -> Case | None:
    """The first case drawn that keeps the limits; None if the family seems to have none."""
    purpose, build, has_points = FAMILIES[family]
    if build is None or (limits.dimensions and not has_points):
        return None
    draw = Draw(f"{seed} {family} {index}", max_points, limits, tariff.outliers)
    length = 0 if (index + 1) % _OWN_SCALE == 0 else telling_length(tariff)
    for _ in range(_ATTEMPTS):
        case = build(draw)
        case = limits.adapted(limits.reduced(_at_scale(case, length, draw) if length else case))
        if len(case) <= max_points and limits.admits(case):
            case = case.restricted(draw.order(len(case)), case.k)
            case = case if has_points else replace(case, points=None)
            return case.named(f"{family}-{index}", family, purpose)
        if len(case) > max_points or case.dimensions > draw.dimensions.most:
            return None  # neither is a matter of chance
    return None


def _at_scale(case: Case, length: int, draw: Draw) -> Case:
    """One of its distances becomes ``length``, more often a short one: clusters are small."""
    distances = sorted({x for row in case.distances for x in row if x}) or [length]
    return case.scaled(length, distances[min(draw.several(2, 0, len(distances) - 1))])
