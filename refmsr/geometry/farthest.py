"""The widest pair of Euclidean points. Floats rule pairs out, and the rows measure all the others.

Take two groups with centres c and c + D, and a point from each: c + u and c + D + v. The square of
their distance is |D|² + (|u|² − 2·D·u) + (|v|² + 2·D·v) − 2·u·v. Only the last term needs both
points, and it is at most 2·|u|·|v|, which is small once the groups are. Unlike the triangle
inequality, this stays sharp on a ring, where every point has a partner nearly as far as any.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from refmsr.geometry.estimates import Floats
from refmsr.model.rows import Index, Pair, Rows, Tick

FEW_POINTS = 150
"""Up to here it is quicker to measure every pair than to estimate any."""

_FEW_PAIRS = 2**17
"""Up to here it is quicker to estimate every pair of two groups than to split one."""

_HOPS = 3
"""So many steps, each to the farthest point, find a first pair that is nearly the widest."""


class _Group(NamedTuple):
    """Points about a centre, with u, |u| and the term in brackets above: a row for each."""

    points: Index
    offsets: Floats
    sizes: Floats
    terms: Floats

    def reaching(self, other: "_Group", needed: float) -> "_Group":
        """Those whose three terms may add up to ``needed`` with some point of the other group."""
        most = self.terms + other.terms.max() + 2 * other.sizes.max() * self.sizes
        kept = np.flatnonzero(most >= needed)
        return _Group(self.points[kept], *(part.take(kept, axis=0) for part in self[1:]))

    def halves(self) -> list[Index]:
        """Across the axis along which the points spread most."""
        axis = self.offsets[:, np.einsum("ij,ij->j", self.offsets, self.offsets).argmax()]
        half = len(axis) // 2
        return np.split(self.points[np.argpartition(axis, half)], [half])


def widest_pair(
    rows: Rows, points: Index, floats: Floats, gap: Callable[[int], float], tick: Tick
) -> Pair:
    """Points that ``rows`` puts more than L apart must have ``floats`` at least gap(L) apart."""
    ends = points[_far_apart(floats.take(points, axis=0))]
    best, open_pairs = rows.widest_between(ends[:1], ends[1:]), [(points, points)]
    while open_pairs:
        tick()
        first, second = open_pairs.pop()
        ours, theirs, needed = _candidates(floats, first, second, max(gap(best.length), 0))
        if len(ours.points) < len(theirs.points):
            ours, theirs = theirs, ours
        if len(ours.points) * len(theirs.points) > _FEW_PAIRS:
            low, high = ours.halves()
            open_pairs += [(high, high if first is second else theirs.points), (low, theirs.points)]
        elif (unsure := _sums(ours, theirs) >= needed).any():
            some, others = ours.points[unsure.any(axis=1)], theirs.points[unsure.any(axis=0)]
            best = max(best, rows.widest_between(some, others))
    return best


def _far_apart(floats: Floats) -> list[int]:
    floats -= floats[0].copy()
    halved_squares, path = np.einsum("ij,ij->i", floats, floats) / 2, [0]
    for _ in range(_HOPS):
        path.append(int((halved_squares - floats @ floats[path[-1]]).argmax()))
    return path[-2:]


def _candidates(
    floats: Floats, first: Index, second: Index, gap: float
) -> tuple[_Group, _Group, float]:
    """The points of each group that may be ``gap`` from the other, and the sum which that needs."""
    center, offsets = _centered(floats, first)
    if first is second:
        apart = np.zeros_like(center)
        ours = theirs = _group(first, offsets, apart)
    else:
        other_center, other_offsets = _centered(floats, second)
        apart = other_center - center
        ours, theirs = _group(first, offsets, apart), _group(second, other_offsets, -apart)
    # Each term is a sum over the axes, and together they are at most extent²: this is ample.
    extent = np.sqrt(apart @ apart) + ours.sizes.max() + theirs.sizes.max()
    noise = extent**2 * (len(center) + 16) * 2.0**-50
    needed = float(gap**2 - apart @ apart - noise)
    return ours.reaching(theirs, needed), theirs.reaching(ours, needed), needed


def _centered(floats: Floats, points: Index) -> tuple[Floats, Floats]:
    offsets = floats.take(points, axis=0)
    center = np.ones(len(points)) @ offsets / len(points)
    offsets -= center
    return center, offsets


def _group(points: Index, offsets: Floats, to_other: Floats) -> _Group:
    squares = np.einsum("ij,ij->i", offsets, offsets)
    return _Group(points, offsets, np.sqrt(squares), squares - offsets @ (2 * to_other))


def _sums(ours: _Group, theirs: _Group) -> Floats:
    """Of the three terms, for every pair."""
    return ours.offsets @ (-2 * theirs.offsets.T) + ours.terms[:, None] + theirs.terms
