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
    charges, out, part = parts.charges, parts.k, parts.part(cluster)
    order = part[np.argsort(-parts.reach[cluster, part], kind="stable")]
    rim, floor = order[:_RIM], parts.reach[cluster, order[_RIM]] if len(part) > _RIM else EMPTY
    apart = parts.distances[rim[:, None], rim]
    within, reach, sizes = apart.copy(), parts.reach.T[rim], parts.sizes.copy()
    parts.meter.scan(3 * (reach.size + within.size), calls=25)
    before, room = charges.rough(sizes), parts.room
    at_floor = charges.rough(np.array([floor], dtype=sizes.dtype))[0]
    at_stake = before[cluster] - at_floor
    reluctance = min(before[cluster] / (_RELUCTANCE * parts.k), at_stake / 2)
    spares = room + int(np.count_nonzero(sizes == EMPTY))
    stride, patience = spares // _STRIDES, max(_PATIENCE, min(spares, _STRIDES))
    moves: list[tuple[int, int]] = []
    gain, spent, best, kept = 0, 0, -math.inf, 0
    while sizes[cluster] > floor and len(moves) < kept + patience and best < math.inf:
        parts.meter.scan(2 * within.size + 10 * parts.k, calls=25)
        pair = np.array(divmod(int(within.argmax()), len(rim)))
        growth = charges.rough(np.maximum(reach[pair], sizes)) - before
        growth[:, sizes == EMPTY] += reluctance
        growth[:, cluster] = math.inf
        least = np.minimum(growth.min(axis=1), reluctance if room else math.inf)
        # Of the two ends, the one that is far from more points does more by leaving.
        crowding = charges.rough(np.sort(within[pair])[:, -_CROWD:]).sum(axis=1) / _CROWD
        end = int((least - crowding).argmin())
        if least[end] >= at_stake:
            break
        at, other = pair[end], int(growth[end].argmin())
        within[at] = within[:, at] = EMPTY
        changes = {cluster: max(floor, within.max())}
        if least[end] < growth[end, other]:
            other, room, spent = out, room - 1, spent + 1
        else:
            spent += int(sizes[other] == EMPTY)
            changes[other] = max(sizes[other], reach[at, other])
            np.maximum(reach[:, other], apart[at], out=reach[:, other])
        for changed, size in changes.items():
            gain += charges.exact(sizes[changed]) - charges.exact(size)
            sizes[changed] = size
        before = charges.rough(sizes)
        moves.append((rim[at], other))
        if gain > 0 and (_rate(gain, spent) > best or spent <= stride):
            best, kept, patience = _rate(gain, spent), len(moves), _PATIENCE
    return Narrowing(best, *np.array(moves[:kept], dtype=np.intp).T) if kept else None


def _halving(parts: Parts, cluster: int) -> Narrowing | None:
    """The best cut across the diameter. One side goes to a spare cluster."""
    charges, part, (first, second) = parts.charges, parts.part(cluster), parts.ends(cluster)
    parts.meter.scan(8 * len(part) ** 2, calls=40)
    along = parts.distances[first, part] - parts.distances[second, part]
    order = part[np.argsort(along, kind="stable")]
    within = parts.distances[order[:, None], order]
    near, far = _growing(within)[:-1], _growing(within[::-1, ::-1])[-2::-1]
    cut = int((charges.rough(near) + charges.rough(far)).argmin())
    gain = charges.exact(parts.sizes[cluster]) - charges.exact(near[cut]) - charges.exact(far[cut])
    spare = np.full(cut + 1, parts.sizes.argmin())
    return Narrowing(_rate(gain, 1), order[: cut + 1], spare) if gain > 0 else None


def _growing(distances: IntMatrix) -> IntMatrix:
    """The diameter of the first point, of the first two, and so on."""
    return np.maximum.accumulate(np.tril(distances).max(axis=1))
