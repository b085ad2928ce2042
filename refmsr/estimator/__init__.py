"""A scikit-learn clusterer."""

from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from refmsr.estimator.distances import RIM, to_centers
from refmsr.geometry.sphere import EARTH_RADIUS_KM
from refmsr.input.construct.columns import latitude_first
from refmsr.input.construct.frames import as_frame
from refmsr.input.construct.points import checked_distance
from refmsr.input.construct.values import WHOLE_FLOATS, values_of
from refmsr.input.metric import Metric
from refmsr.methods import solve
from refmsr.model.errors import InputError
from refmsr.model.extras import missing_extra
from refmsr.model.metric import Metric as PlainMetric
from refmsr.model.origin import Values
from refmsr.model.result import Centers, Cluster, Method, Objective, Result
from refmsr.model.tariff_keywords import Number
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
    n_clusters : int or None, default=8
        The most clusters. Fewer are used where more would not lower the cost. With an opening cost
        it may be None, for no limit.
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
    power : int, default=1
        A cluster costs its radius or diameter to this power.
    opening_cost : number, default=0
        Each cluster costs so much more.
    max_radius, max_diameter : number, optional
        No cluster is larger. If no such clustering is found, ``fit`` raises a ``ValueError``.
    outliers : int, default=0
        So many samples may be in no cluster.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        An outlier has −1.
    n_clusters_ : int
    cluster_center_indices_ : ndarray of shape (n_clusters_,), or None for free centres
        For diameters, the member nearest to its cluster's farthest one.
    cluster_centers_ : ndarray of shape (n_clusters_, n_features)
        Those rows of X, in X's common dtype, or the free centres as floats.
    cluster_radii_ : ndarray of shape (n_clusters_,)
    cost_ : float
        The sum of the radii, or of the diameters, as they are priced.
    lower_bound_ : float or None
        No clustering costs less. None where the method gives no bound.
    metric_ : refmsr.Metric
    result_ : refmsr.Result
        The exact numbers and the certificate: ``refmsr.verify(metric_, result_)``.
    """

    def __init__(
        self,
        n_clusters: int | None = 8,
        *,
        metric: str = "euclidean",
        objective: Objective = "radii",
        method: Method = "certified",
        centers: Centers = "points",
        decimals: int | Literal["exact"] | None = None,
        time_limit: float | None = None,
        power: int = 1,
        opening_cost: Number = 0,
        max_radius: Number | None = None,
        max_diameter: Number | None = None,
        outliers: int = 0,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.objective = objective
        self.method = method
        self.centers = centers
        self.decimals = decimals
        self.time_limit = time_limit
        self.power = power
        self.opening_cost = opening_cost
        self.max_radius = max_radius
        self.max_diameter = max_diameter
        self.outliers = outliers

    def fit(self, X: object, y: object = None) -> Self:
        """Cluster the rows of X; ``y`` is ignored."""
        k = self.n_clusters
        whole = isinstance(k, int | np.integer) and not isinstance(k, bool) and k >= 1
        if not whole and not (k is None and self.opening_cost):
            raise InputError(f"n_clusters must be an integer of at least 1, not {k!r}")
        X = _as_array(X)
        data, values = validate_data(self, X), _values(X)
        self._columns = self._chosen_columns()
        if self.metric == "precomputed":
            check_non_negative(np.where(np.abs(data) < 1e-12, 0, data), "MinSumRadii")
            metric = Metric.from_matrix(values, decimals=self.decimals)
        else:
            points = values[:, self._columns]
            metric = Metric.from_points(points, self.metric, decimals=self.decimals)
        result = self._solved(metric)
        balls = [_around(metric, c) if c.center is None else c for c in result.clusters]
        centers = [ball.center for ball in balls]
        if self.centers == "free":
            self._centers = np.array(centers, dtype=object).reshape(-1, values.shape[1])
            self.cluster_center_indices_, self.cluster_centers_ = None, self._centers.astype(float)
        else:
            rows = np.array(centers, dtype=np.intp)
            self._centers = values[rows]
            self.cluster_center_indices_, self.cluster_centers_ = rows, data[rows]
        self.metric_, self.result_ = metric, result
        self.labels_ = result.label_array()
        self.n_clusters_ = len(balls)
        self.cluster_radii_ = np.array([float(ball.cost) for ball in balls])
        self.cost_ = float(result.cost)
        self.lower_bound_ = None if result.lower_bound is None else float(result.lower_bound)
        return self

    def predict(self, X: object) -> NDArray[np.intp]:
        """For each row, the largest ball that holds it, or else the ball that is nearest.

        If ``outliers`` were allowed, a row that no ball holds gets −1 instead. For "precomputed", a
        row holds the distances to the fitted samples. Balls may overlap, so a fitted sample can get
        another label here than in ``labels_``.
        """
        check_is_fitted(self)
        X = _as_array(X)
        validate_data(self, X, reset=False)
        values = _values(X)
        if not self.n_clusters_:
            return np.full(len(values), -1, dtype=np.intp)
        step = 1 + _CELLS_AT_ONCE // self.n_clusters_
        parts = (values[at : at + step] for at in range(0, len(values), step))
        return np.concatenate([self._labels(self._to_centers(part)) for part in parts])

    def _solved(self, metric: Metric) -> Result:
        result = solve(
            metric,
            self.n_clusters,
            self.objective,
            self.method,
            centers=self.centers,
            time_limit=self.time_limit,
            power=self.power,
            opening_cost=self.opening_cost,
            max_radius=self.max_radius,
            max_diameter=self.max_diameter,
            outliers=self.outliers,
        )
        if result.feasible is False:
            raise InputError("no clustering fits the cap: raise it, n_clusters or outliers")
        if result.feasible is None:
            raise InputError(
                "found neither a clustering that fits the cap nor a proof that none does: "
                'raise the cap, or search for longer with method="optimal"'
            )
        return result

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
        outside = np.maximum(distances - radii * (1 + RIM), 0)
        labels: NDArray[np.intp] = order[outside[:, order].argmin(axis=1)]
        if self.result_.tariff.outliers:
            labels[outside.all(axis=1)] = -1
        own = distances == 0
        return np.where(own.any(axis=1), own.argmax(axis=1), labels)

    def _to_centers(self, values: Values) -> NDArray[np.float64]:
        if self.metric == "precomputed":
            return values[:, self.cluster_center_indices_].astype(np.float64)
        distance = checked_distance(self.metric) or "euclidean"
        if distance == "great-circle":
            degrees = (rows[:, self._columns].astype(float) for rows in (values, self._centers))
            return haversine_distances(*map(np.radians, degrees)) * EARTH_RADIUS_KM
        return to_centers(values, self._centers, self.cluster_radii_, distance)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        return tags


def _as_array(X: object) -> object:
    """Rows of plain numbers are converted once, unless that could round a long integer."""
    if not isinstance(X, list | tuple):
        return X
    array = np.asarray(X)
    rounds = array.dtype.kind == "f" and np.abs(array).max(initial=0) >= WHOLE_FLOATS
    return array if array.dtype.kind in "biuf" and not rounds else X


def _values(X: object) -> Values:
    """As ``Metric.from_points`` reads them. scikit-learn's one dtype would round long integers."""
    if type(X) is np.ndarray and X.dtype == np.float64:
        return X
    if (frame := as_frame(X)) is not None:
        columns = list(map(np.asarray, frame.cells))
    else:
        columns = list(np.asarray(X, dtype=None if hasattr(X, "__array__") else object).T)
    places = (f"row {{}}, column {at}".format for at in range(len(columns)))
    return np.column_stack(list(map(values_of, columns, places)))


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
