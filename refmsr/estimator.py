"""A scikit-learn clusterer."""

from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from refmsr.input.construct.points import checked_distance
from refmsr.input.geometry.sphere import EARTH_RADIUS_KM
from refmsr.methods import solve
from refmsr.model.errors import InputError
from refmsr.model.extras import missing_extra
from refmsr.model.metric import Metric
from refmsr.model.result import Method, Objective

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.metrics.pairwise import haversine_distances
    from sklearn.utils import Tags
    from sklearn.utils.validation import check_is_fitted, check_non_negative, validate_data
except ImportError as error:
    raise ImportError(missing_extra("scikit-learn", "sklearn", "refmsr.estimator")) from error

__all__ = ["MinSumRadii"]


class MinSumRadii(ClusterMixin, BaseEstimator):
    """At most ``n_clusters`` clusters with a small sum of radii, or of diameters.

    Parameters
    ----------
    n_clusters : int, default=8
        The most clusters. Fewer are used where more would not lower the cost.
    metric : {"euclidean", "manhattan", "chebyshev", "great-circle", "precomputed"}
        For "great-circle", X holds latitudes and longitudes in degrees, and lengths are
        kilometres. For "precomputed", X is a square matrix of distances.
    objective : {"radii", "diameters"}, default="radii"
    method : {"certified", "optimal", "paper"}, default="certified"
    decimals : int or "exact", optional
        Distances are rounded up to this many places.
    time_limit : float, optional
        Seconds after which the best clustering so far is kept.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
    n_clusters_ : int
    cluster_center_indices_ : ndarray of shape (n_clusters_,)
        The centres are samples. For diameters, the member nearest to its cluster's farthest one.
    cluster_centers_ : ndarray of shape (n_clusters_, n_features)
        Those rows of X.
    cluster_radii_ : ndarray of shape (n_clusters_,)
    cost_ : float
        The sum of the radii, or of the diameters.
    lower_bound_ : float or None
        No clustering costs less. None where the method gives no bound.
    metric_ : refmsr.Metric
    result_ : refmsr.Result
        The exact numbers and the certificate: ``refmsr.verify(metric_, result_)``.
    """

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        metric: str = "euclidean",
        objective: Objective = "radii",
        method: Method = "certified",
        decimals: int | Literal["exact"] | None = None,
        time_limit: float | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.objective = objective
        self.method = method
        self.decimals = decimals
        self.time_limit = time_limit

    def fit(self, X: object, y: object = None) -> Self:
        """Cluster the rows of X; ``y`` is ignored."""
        k = self.n_clusters
        if isinstance(k, bool) or not isinstance(k, int | np.integer) or k < 1:
            raise InputError(f"n_clusters must be an integer of at least 1, not {k!r}")
        data = validate_data(self, X)
        if self.metric == "precomputed":
            check_non_negative(np.where(np.abs(data) < 1e-12, 0, data), "MinSumRadii")
            metric = Metric.from_matrix(data, decimals=self.decimals)
        else:
            metric = Metric.from_points(data, self.metric, decimals=self.decimals)
        result = solve(metric, k, self.objective, self.method, time_limit=self.time_limit)
        centers, radii = [], []
        for cluster in result.clusters:
            allowed = cluster.points if cluster.center is None else (cluster.center,)
            reach = metric.distances[np.ix_(allowed, cluster.points)].max(axis=1)
            centers.append(allowed[reach.argmin()])
            radii.append(float(metric.unit * int(reach.min())))
        self.metric_, self.result_ = metric, result
        self.labels_ = np.array(result.labels, dtype=np.intp)
        self.n_clusters_ = len(centers)
        self.cluster_center_indices_ = np.array(centers, dtype=np.intp)
        self.cluster_centers_ = data[centers]
        self.cluster_radii_ = np.array(radii)
        self.cost_ = float(result.cost)
        self.lower_bound_ = None if result.lower_bound is None else float(result.lower_bound)
        return self

    def predict(self, X: object) -> NDArray[np.intp]:
        """For each row, the largest ball that holds it, or else the ball that is nearest.

        For "precomputed", a row holds the distances to the fitted samples. Balls may overlap, so a
        fitted sample can get another label here than in ``labels_``.
        """
        check_is_fitted(self)
        radii = self.cluster_radii_
        outside = self._to_centers(validate_data(self, X, reset=False)) - radii * (1 + 1e-9)
        order = np.lexsort((self.cluster_center_indices_, -radii))
        labels: NDArray[np.intp] = order[np.maximum(outside, 0)[:, order].argmin(axis=1)]
        own = outside + radii * (1 + 1e-9) == 0
        return np.where(own.any(axis=1), own.argmax(axis=1), labels)

    def _to_centers(self, data: NDArray[np.float64]) -> NDArray[np.float64]:
        if self.metric == "precomputed":
            return data[:, self.cluster_center_indices_]
        distance = checked_distance(self.metric) or "euclidean"
        if distance == "great-circle":
            angles = haversine_distances(np.radians(data), np.radians(self.cluster_centers_))
            return angles * EARTH_RADIUS_KM
        if distance == "manhattan":
            return cdist(data, self.cluster_centers_, "cityblock")
        return cdist(data, self.cluster_centers_, distance)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        return tags
