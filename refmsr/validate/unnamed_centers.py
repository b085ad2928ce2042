"""Whether a cost above that of the best centres is the cost of some other centres."""

from collections.abc import Sequence

import numpy as np
from sympy import Rational

from refmsr.model.matrix import Index
from refmsr.validate.geometry import Geometry

_MAX_SUMS = 2_000_000
_MAX_DISTANCES = 10**8
"""Either takes about a second. Past them, the cost is neither confirmed nor refuted."""
_AT_ONCE = 2**20
"""Distances, to bound the memory."""


def centers_exist(
    geometry: Geometry, clusters: Sequence[Index], extra: Rational, slack: Rational
) -> bool | None:
    """Whether some centres cost ``extra`` more than the best; None if there are too many.

    A centre from outside the cluster counts if it is no worse than the worst one inside. None
    may break the cap.
    """
    metric = geometry.metric
    unit = geometry.tariff.in_units(metric.unit).unit
    if sum(map(len, clusters)) * len(metric) > _MAX_DISTANCES:
        return None
    choices = [_surcharges(geometry, points) for points in clusters]
    if sum(map(max, choices)) * unit < extra - slack:
        return False
    sums, most = {0}, int((extra + slack) / unit)
    for steps in choices:
        geometry.tick()
        if len(sums) * len(steps) > _MAX_SUMS:
            return None
        sums = {total + step for total in sums for step in steps if total + step <= most}
    return bool(max(sums) * unit >= extra - slack)


def _surcharges(geometry: Geometry, points: Index) -> set[int]:
    """What each centre that counts costs more than the best, in the tariff's unit."""
    rows, step = geometry.metric.rows, 1 + _AT_ONCE // len(geometry.metric)
    reach = np.zeros(len(rows), dtype=np.int64)
    for start in range(0, len(points), step):
        geometry.tick()
        reach = np.maximum(reach, rows.block(points[start : start + step]).max(axis=0))
    unit, least = geometry.metric.unit, int(reach.min())
    worst = geometry.capped(int(reach[points].max(initial=0)) * unit) / unit
    price = geometry.tariff.in_units(unit).price
    return {
        price(radius) - price(least) for radius in {least, *reach[reach <= int(worst)].tolist()}
    }
