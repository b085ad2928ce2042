"""A scikit-learn clusterer."""

from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from refmsr.geometry.sphere import EARTH_RADIUS_KM
from refmsr.input.construct.columns import latitude_first
from refmsr.input.construct.points import checked_distance
from refmsr.input.metric import Metric
from refmsr.methods import solve
from refmsr.model.errors import InputError
from refmsr.model.extras import missing_extra
from refmsr.model.metric import Metric as PlainMetric
from refmsr.model.result import Centers, Cluster, Method, Objective
from refmsr.model.wording import listed, warn

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.metrics.pairwise import haversine_distances
    from sklearn.utils import Tags
    from sklearn.utils.validation import check_is_fitted, check_non_negative, validate_data
except ImportError as error:
    raise ImportError(missing_extra("scikit-learn", "sklearn", "refmsr.estimator")) from error

__all__ = ["MinSumRadii"]

_CELLS_AT_ONCE = 2**20
_CELLS_FOR_A_CENTER = 4 * 10**7


class MinSumRadii(ClusterMixin, BaseEstimator):
    """At most ``n_clusters`` clusters with a small sum of radii, or of diameters.

    Parameters
    ----------
    n_clusters : int, default=8
        The most clusters. Fewer are used where more would not lower the cost.
    metric : {"euclidean", "manhattan", "chebyshev", "great-circle", "precomputed"}
        For "great-circle", X holds latitudes and longitudes in degrees, in that order unless a
        frame's titles say otherwise, and lengths are kilometres. For "precomputed", X is a square
        matrix of distances.
    objective : {"radii", "diameters"}, default="radii"
    method : {"certified", "optimal", "components", "paper"}, default="certified"
    centers : {"points", "free"}, default="points"
        Whether a centre is one of the samples, or any point of Euclidean space.
    decimals : int or "exact", optional
        Distances are rounded up to this many places.
    time_limit : float, optional
        Seconds after which the best clustering so far is kept.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
    n_clusters_ : int
    cluster_center_indices_ : ndarray of shape (n_clusters_,), or None for free centres
        For diameters, the member nearest to its cluster's farthest one.
    cluster_centers_ : ndarray of shape (n_clusters_, n_features)
        Those rows of X, or the free centres.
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
        centers: Centers = "points",
        decimals: int | Literal["exact"] | None = None,
        time_limit: float | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.objective = objective
        self.method = method
        self.centers = centers
        self.decimals = decimals
        self.time_limit = time_limit

    def fit(self, X: object, y: object = None) -> Self:
        """Cluster the rows of X; ``y`` is ignored."""
        k = self.n_clusters
        if isinstance(k, bool) or not isinstance(k, int | np.integer) or k < 1:
            raise InputError(f"n_clusters must be an integer of at least 1, not {k!r}")
        data = validate_data(self, X)
        self._columns = self._chosen_columns()
        if self.metric == "precomputed":
            check_non_negative(np.where(np.abs(data) < 1e-12, 0, data), "MinSumRadii")
            metric = Metric.from_matrix(data, decimals=self.decimals)
        else:
            metric = Metric.from_points(data[:, self._columns], self.metric, decimals=self.decimals)
        result = solve(
            metric, k, self.objective, self.method, centers=self.centers, time_limit=self.time_limit
        )
        balls = [_around(metric, c) if c.center is None else c for c in result.clusters]
        centers, free = [ball.center for ball in balls], self.centers == "free"
        self.metric_, self.result_ = metric, result
        self.labels_ = result.label_array()
        self.n_clusters_ = len(balls)
        self.cluster_center_indices_ = rows = None if free else np.array(centers, dtype=np.intp)
        self.cluster_centers_ = np.array(centers, dtype=float) if rows is None else data[rows]
        self.cluster_radii_ = np.array([float(ball.cost) for ball in balls])
        self.cost_ = float(result.cost)
        self.lower_bound_ = None if result.lower_bound is None else float(result.lower_bound)
        return self

    def predict(self, X: object) -> NDArray[np.intp]:
        """For each row, the largest ball that holds it, or else the ball that is nearest.

        For "precomputed", a row holds the distances to the fitted samples. Balls may overlap, so a
        fitted sample can get another label here than in ``labels_``.
        """
        check_is_fitted(self)
        data = validate_data(self, X, reset=False)
        step = 1 + _CELLS_AT_ONCE // self.n_clusters_
        parts = (data[at : at + step] for at in range(0, len(data), step))
        return np.concatenate([self._labels(self._to_centers(part)) for part in parts])

    def _chosen_columns(self) -> slice | list[int]:
        """All of them, unless a frame's titles say which are the latitude and the longitude."""
        titles = list(getattr(self, "feature_names_in_", ()))
        named = latitude_first(titles)
        if named is None or self.metric == "precomputed":
            return slice(None)
        if checked_distance(self.metric) == "great-circle":
            return named
        warn(
            f"the columns {listed([titles[at] for at in named])} are taken as plain coordinates; "
            'for distances on the Earth, use metric="great-circle"'
        )
        return slice(None)

    def _labels(self, distances: NDArray[np.float64]) -> NDArray[np.intp]:
        radii, indices = self.cluster_radii_, self.cluster_center_indices_
        order = np.lexsort((np.arange(len(radii)) if indices is None else indices, -radii))
        outside = np.maximum(distances - radii * (1 + 1e-9), 0)
        labels: NDArray[np.intp] = order[outside[:, order].argmin(axis=1)]
        own = distances == 0
        return np.where(own.any(axis=1), own.argmax(axis=1), labels)

    def _to_centers(self, data: NDArray[np.float64]) -> NDArray[np.float64]:
        if self.metric == "precomputed":
            return data[:, self.cluster_center_indices_]
        distance = checked_distance(self.metric) or "euclidean"
        if distance == "great-circle":
            places = (np.radians(rows[:, self._columns]) for rows in (data, self.cluster_centers_))
            return haversine_distances(*places) * EARTH_RADIUS_KM
        if distance == "manhattan":
            return cdist(data, self.cluster_centers_, "cityblock")
        return cdist(data, self.cluster_centers_, distance)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        return tags


def _around(metric: PlainMetric, cluster: Cluster) -> Cluster:
    """A cluster's ball around its most central member.

    The distances from a few outlying members rule out the others. Where they do not, as on a huge
    ring, the best of the members that were tried will do.
    """
    points = np.array(cluster.points, dtype=np.intp)
    at_least, tried = metric.rows.block(points[:1], points)[0], []
    for _ in range(max(20, _CELLS_FOR_A_CENTER // len(points))):
        at = int(at_least.argmin())
        row = metric.rows.block(points[[at]], points)[0]
        tried.append((int(row.max()), int(points[at])))
        if row.max() == at_least[at]:
            break
        at_least = np.maximum(at_least, metric.rows.block(points[[row.argmax()]], points)[0])
    radius, center = min(tried)
    return Cluster(cluster.points, center, radius * metric.unit)
