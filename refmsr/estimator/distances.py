"""The distances from new samples to the fitted centres, in floats that lose no needed digit.

A double cannot tell two long timestamps apart, though it holds their difference well. So wherever
the rounding of a coordinate could change a label, the coordinates are subtracted exactly.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from refmsr.geometry.scale import exactly
from refmsr.model.origin import Norm, Values

RIM = 1e-9
"""A distance is compared with a radius to this relative error."""

_FLOAT_ERROR = 2.0**-50
"""A bound on how far a double is from the number that it stands for, relative to its size."""

_ORDERS = {"euclidean": 2.0, "manhattan": 1.0, "chebyshev": np.inf}


def to_centers(
    points: Values, centers: Values, radii: NDArray[np.float64], norm: Norm
) -> NDArray[np.float64]:
    """A row for each point, and a column for each centre."""
    near_points, near_centers = np.asarray(points, np.float64), np.asarray(centers, np.float64)
    distances = cdist(near_points, near_centers, "cityblock" if norm == "manhattan" else norm)
    error = _FLOAT_ERROR * np.abs(near_centers).sum(axis=1)
    all_doubles = object not in (points.dtype, centers.dtype)
    if all_doubles and (error <= RIM * radii)[radii > 0].all():
        return distances
    if len(rows := np.flatnonzero(_in_doubt(distances - radii, error))):
        distances[rows] = _from_exact_offsets(points[rows], centers, _ORDERS[norm])
    return distances


def _in_doubt(beyond: NDArray[np.float64], error: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The rows that such errors, one for each ball, can carry over a rim or to another ball."""
    on_a_rim = (np.abs(beyond) <= error).any(axis=1)
    nearest = (beyond + error).min(axis=1, keepdims=True)
    tied = (nearest[:, 0] > 0) & ((beyond - error <= nearest).sum(axis=1) > 1)
    return np.asarray(on_a_rim | tied)


def _from_exact_offsets(points: Values, centers: Values, order: float) -> NDArray[np.float64]:
    scaled = exactly(np.vstack([centers, points]))
    unit, (own, others) = scaled.unit, np.split(scaled.integers.astype(object), [len(centers)])
    offsets = (((others - center) * unit.p / unit.q).astype(np.float64) for center in own)
    return np.column_stack([np.linalg.norm(offset, order, axis=1) for offset in offsets])
