"""Finding a ball that the dual overpays, without listing the balls.

Only the points of positive weight matter: a ball can shrink to the farthest of them and lose no
weight. One prefix sum along each centre's sorted distances then prices all of its balls.
"""

from collections.abc import Mapping

import numpy as np

from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix
from refmsr.model.residual import Residual
from refmsr.model.rows import Index, Points


def nearest_first(residual: Residual, points: Points) -> tuple[IntMatrix, Index]:
    """Each centre's distances to the points in rising order, and which point each leads to.

    Distances beyond the radius cap may be left out, which saves sorting them.
    """
    radii = residual.between(residual.center_array, points)
    beyond = radii > residual.radius_cap
    width = max(1, len(points) - int(beyond.sum(axis=1).min()))
    if 2 * width > len(points):
        return np.sort(radii), radii.argsort()
    within = beyond.argsort(kind="stable")[:, :width]
    radii = np.take_along_axis(radii, within, axis=1)
    return np.sort(radii), np.take_along_axis(within, radii.argsort(), axis=1)


def overpaid_ball(
    residual: Residual, weights: Mapping[int, int], scale: int, fee: int, *, first: bool
) -> Ball | None:
    """A ball whose weight exceeds ``scale * radius + fee``, in exact integers.

    It is the most overpaid one or, with ``first``, the least by centre and then by radius.
    """
    if not weights:
        return None
    radii, order = nearest_first(residual, list(weights))
    largest = sum(weights.values()) + scale * (int(radii.max()) + 1) + fee
    dtype = np.int64 if largest < 2**63 else object
    radii = radii.astype(dtype, copy=False)
    loads = np.array(list(weights.values()), dtype=dtype)[order].cumsum(axis=1)
    gains = np.where(radii <= residual.radius_cap, loads - scale * radii - fee, 0)
    row, column = divmod(int(np.argmax(gains > 0 if first else gains)), gains.shape[1])
    return Ball(residual.centers[row], int(radii[row, column])) if gains[row, column] > 0 else None
