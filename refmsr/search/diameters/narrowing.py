"""Two ways to make one cluster narrower. Floats choose the moves, and integers price them."""

import math
from typing import NamedTuple

import numpy as np

from refmsr.model.matrix import Index, IntMatrix
from refmsr.search.diameters.charges import EMPTY
from refmsr.search.diameters.parts import Parts

_RIM = 96
"""Only so many of a cluster's outermost points are tried elsewhere."""

_PATIENCE = 6
"""Moves in a row that may gain nothing. Ties keep a diameter up until several points have left."""

_CROWD = 4
"""An end of the diameter is judged by its distances to so many of the farthest points."""

_RELUCTANCE = 8
"""A spare cluster is taken to be worth the price of the one in hand over this many times k."""

_STRIDES = 32
"""Where spares abound, this share of them is spent at once, since each stride measures anew."""


class Narrowing(NamedTuple):
    rate: float
    """The logarithm of what it gains for each spare cluster or outlier that it uses up."""
    points: Index
    labels: Index


def best_narrowing(parts: Parts, cluster: int) -> Narrowing | None:
    found = [_peeling(parts, cluster)]
    if parts.charges.favour_halves and parts.sizes[cluster] > 0 and EMPTY in parts.sizes:
        found.append(_halving(parts, cluster))
    return max(filter(None, found), key=lambda narrowing: narrowing.rate, default=None)


def _rate(gain: int, spent: int) -> float:
    return math.log(gain) - math.log(spent) if spent else math.inf


def _peeling(parts: Parts, cluster: int) -> Narrowing | None:
    """Move an end of the widest pair elsewhere, again and again, and keep the best first moves."""
    rim = _Rim(parts, cluster)
    stride = rim.spares // _STRIDES
    patience = _PATIENCE if rim.floor == EMPTY else max(_PATIENCE, min(rim.spares, _STRIDES))
    best, gain, kept = -math.inf, 0, 0
    while len(rim.moves) < kept + patience and rim.peel():
        if rim.spent and best == math.inf:
            break
        if rim.gain > gain and (_rate(rim.gain, rim.spent) > best or rim.spent <= stride):
            best, gain, kept = _rate(rim.gain, rim.spent), rim.gain, len(rim.moves)
            patience = _PATIENCE
    return Narrowing(best, *np.array(rim.moves[:kept], dtype=np.intp).T) if kept else None


class _Rim:
    """The outermost points of a cluster, which are moved on trial. ``parts`` stays as it is."""

    def __init__(self, parts: Parts, cluster: int) -> None:
        self._parts, self._cluster, part = parts, cluster, parts.part(cluster)
        order = part[np.argsort(-parts.reach[cluster, part], kind="stable")]
        self._points = points = order[:_RIM]
        self.floor = parts.reach[cluster, order[_RIM]] if len(part) > _RIM else EMPTY
        """The size that the other points may keep it at."""
        self._apart = parts.distances[points[:, None], points]
        self._within, self._reach = self._apart.copy(), parts.reach.T[points]
        self._sizes, self._room = parts.sizes.copy(), parts.room
        parts.scan(3 * (self._reach.size + self._within.size), calls=20)
        *paid, at_floor = parts.charges.rough(
            np.append(self._sizes, np.array([self.floor], self._sizes.dtype))
        ).tolist()
        self._span = int(self._sizes[cluster] - self.floor)
        self._at_stake = paid[cluster] - at_floor
        self._reluctance = min(paid[cluster] / (_RELUCTANCE * parts.k), self._at_stake / 2)
        spare = self._sizes == EMPTY
        self._paid = paid - self._reluctance * spare
        """What each cluster costs so far. A spare is in debt, and this one takes no point."""
        self._paid[cluster] = -math.inf
        self.spares = self._room + int(spare.sum()) * (not parts.charges.tariff.opening_cost)
        """Those that are free, outliers among them."""
        self.moves: list[tuple[int, int]] = []
        self.gain = self.spent = 0

    def peel(self) -> bool:
        """False if no end of the widest pair has a place to go that could pay."""
        parts, within, sizes = self._parts, self._within, self._sizes
        if (left := int(sizes[self._cluster] - self.floor)) <= 0:
            return False
        parts.scan(2 * within.size + 10 * parts.k, calls=20)
        pair = np.array(divmod(int(within.argmax()), len(within)))
        grown = parts.charges.rough(np.maximum(self._reach[pair], sizes))
        growth = grown - self._paid
        least = np.minimum(growth.min(axis=1), self._reluctance if self._room else math.inf)
        # Of the two ends, the one that is far from more points does more by leaving.
        first, second = np.sort(within[pair])[:, -_CROWD:].sum(axis=1).tolist()
        lead = max(-left, min((second - first) // _CROWD, left)) / self._span * self._at_stake
        end = int(least[1] < least[0] + lead)
        if least[end] >= self._at_stake:
            return False
        at, other = pair[end], int(growth[end].argmin())
        within[at] = within[:, at] = EMPTY
        self._resize(self._cluster, max(self.floor, within.max()))
        if least[end] < growth[end, other]:
            other, self._room, self.spent = parts.k, self._room - 1, self.spent + 1
        else:
            self.spent += int(sizes[other] == EMPTY)
            self._resize(other, max(sizes[other], self._reach[at, other]))
            self._paid[other] = grown[end, other]
            np.maximum(self._reach[:, other], self._apart[at], out=self._reach[:, other])
        self.moves.append((self._points[at], other))
        return True

    def _resize(self, cluster: int, size: int) -> None:
        exact = self._parts.charges.exact
        self.gain += exact(self._sizes[cluster]) - exact(size)
        self._sizes[cluster] = size


def best_cut(parts: Parts, cluster: int) -> tuple[Index, int]:
    """One side of the cheapest cut across the diameter, and what that cut gains, if anything."""
    charges, part, (first, second) = parts.charges, parts.part(cluster), parts.ends(cluster)
    parts.scan(8 * len(part) ** 2, calls=40)
    along = parts.distances[first, part] - parts.distances[second, part]
    order = part[np.argsort(along, kind="stable")]
    within = parts.distances[order[:, None], order]
    near, far = _growing(within)[:-1], _growing(within[::-1, ::-1])[-2::-1]
    cut = int((charges.rough(near) + charges.rough(far)).argmin())
    gain = charges.exact(parts.sizes[cluster]) - charges.exact(near[cut]) - charges.exact(far[cut])
    return order[: cut + 1], gain


def _halving(parts: Parts, cluster: int) -> Narrowing | None:
    side, gain = best_cut(parts, cluster)
    spare = np.full(len(side), parts.sizes.argmin())
    return Narrowing(_rate(gain, 1), side, spare) if gain > 0 else None


def _growing(distances: IntMatrix) -> IntMatrix:
    """The diameter of the first point, of the first two, and so on."""
    return np.maximum.accumulate(np.tril(distances).max(axis=1))
