"""The scikit-learn estimator."""

import importlib
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import pdist, squareform
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import refmsr
from refmsr.estimator import MinSumRadii

X = np.array([[0, 0], [3, 4], [6, 8], [100, 0], [101, 0], [102, 0], [50, 90]])
LABELS = [0, 0, 0, 1, 1, 1, 2]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("metric", "centers"),
    [("euclidean", "points"), ("precomputed", "points"), ("euclidean", "free")],
)
def test_scikit_learns_own_checks(metric, centers):
    # check_clustering hands points even to an estimator whose tags ask for a square matrix.
    excused = {"check_clustering": "needs points"} if metric == "precomputed" else {}
    results = check_estimator(
        MinSumRadii(3, metric=metric, centers=centers), expected_failed_checks=excused, on_fail=None
    )
    failures = {r["check_name"]: r["exception"] for r in results if r["status"] == "failed"}
    assert len(results) > 30 and not failures


def test_the_fitted_attributes():
    model = MinSumRadii(3, method="optimal").fit(pd.DataFrame(X, columns=["a", "b"]))
    assert model.labels_.tolist() == LABELS
    assert model.cluster_centers_.tolist() == [[3, 4], [101, 0], [50, 90]]
    assert model.cluster_radii_.tolist() == [5, 1, 0]
    assert model.cost_ == model.lower_bound_ == 6
    assert model.feature_names_in_.tolist() == ["a", "b"]
    assert refmsr.verify(model.metric_, model.result_)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev", "great-circle"])
def test_predict(metric):
    points = X[:, ::-1] / 2
    model = MinSumRadii(3, metric=metric).fit(points)
    assert model.predict(points).tolist() == model.labels_.tolist() == LABELS
    assert model.predict([[0, 55], [40, 25], [1, 1]]).tolist() == [1, 2, 0]


@pytest.mark.parametrize("titles", [("lon", "lat"), ("lng", "latitude", "m")])
def test_a_frames_titles_say_which_is_the_latitude(titles):
    rows = np.array([[0, 80, 1], [60, 80, 2], [120, 80, 3], [60, 40, 4]])[:, : len(titles)]
    frame = pd.DataFrame(rows, columns=list(titles))
    model = MinSumRadii(2, metric="great-circle").fit(frame)
    assert model.cost_ == MinSumRadii(2, metric="great-circle").fit(rows[:, [1, 0]]).cost_
    assert model.predict(frame).tolist() == model.labels_.tolist() == [0, 0, 0, 1]
    assert model.cluster_centers_.tolist() == rows[[1, 3]].tolist()


def test_degrees_under_another_metric_are_warned_of():
    with pytest.warns(refmsr.InputWarning, match='metric="great-circle"'):
        MinSumRadii(1).fit(pd.DataFrame({"lat": [1, 2], "lon": [3, 4]}))


def test_free_centres():
    points = X[[0, 2, 3, 5, 6]]
    model = MinSumRadii(3, centers="free").fit(points)
    assert model.cluster_centers_.tolist() == [[3, 4], [101, 0], [50, 90]]
    assert (model.cluster_center_indices_, model.cluster_radii_.tolist()) == (None, [5, 1, 0])
    assert model.predict(X).tolist() == LABELS
    assert model.cost_ == 6 > model.lower_bound_ > 5.9999


def test_more_samples_than_a_matrix_takes():
    line = np.r_[np.arange(7001), 10**6][:, None]
    model = MinSumRadii(2, objective="diameters").fit(line)
    assert (model.cluster_center_indices_.tolist(), model.cost_) == ([3500, 7001], 7000)
    assert model.predict(line).tolist() == model.labels_.tolist() == [0] * 7001 + [1]


def test_precomputed():
    distances = squareform(pdist(X, "cityblock"))
    model = MinSumRadii(3, metric="precomputed").fit(distances)
    assert model.cluster_center_indices_.tolist() == [1, 4, 6]
    assert model.predict(distances[::-1]).tolist() == LABELS[::-1]


def test_diameters_in_a_pipeline():
    model = MinSumRadii(3, objective="diameters", method="optimal")
    assert make_pipeline(StandardScaler(), model).fit_predict(X).tolist() == LABELS
    assert (model.fit(X).cost_, model.cluster_radii_.tolist()) == (12, [5, 1, 0])


@pytest.mark.parametrize(
    "options, message",
    [
        ({"n_clusters": 0}, "n_clusters"),
        ({"metric": "cosine"}, "cosine"),
        ({"method": "x"}, "method"),
    ],
)
def test_bad_parameters(options, message):
    with pytest.raises(ValueError, match=message):
        MinSumRadii(**options).fit(X)


def test_without_scikit_learn_the_error_gives_the_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "sklearn.base", None)
    monkeypatch.delitem(sys.modules, "refmsr.estimator")
    with pytest.raises(ImportError, match="pip install scikit-learn"):
        importlib.import_module("refmsr.estimator")


def test_a_tariff():
    model = MinSumRadii(None, power=2, opening_cost=10, max_radius=5, outliers=1).fit(X)
    assert model.cost_ == 3 * 10 + 10 + 1 and model.labels_.tolist().count(-1) == 1
    assert model.predict([[101, 1], [104, 0]]).tolist() == [model.labels_[4], -1]
    assert model.predict(X).tolist() == model.labels_.tolist()
    assert refmsr.verify(model.metric_, model.result_)
    assert MinSumRadii(3, max_radius=5).fit(X).predict([[104, 0]]).tolist() == [1]
    with pytest.raises(ValueError, match="no clustering fits the cap"):
        MinSumRadii(3, max_radius=4.99).fit(X)


@pytest.mark.parametrize("centers", ["points", "free"])
def test_every_sample_may_be_an_outlier(centers):
    model = MinSumRadii(2, centers=centers, opening_cost=1, outliers=7).fit(X)
    assert model.cluster_centers_.shape == (0, 2) and model.cost_ == 0
    assert model.labels_.tolist() == model.predict(X).tolist() == [-1] * 7


def in_a_frame(times):
    return pd.DataFrame({"time": times, "x": 0.5})


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "table",
    [
        in_a_frame,
        lambda times: [[time, 0.5] for time in times],
        lambda times: np.array([[time, 0.5] for time in times], dtype=object),
        lambda times: np.array(times)[:, None],
        lambda times: np.array(times).astype(np.longdouble)[:, None],
    ],
)
def test_long_integers_keep_their_digits(table):
    def at(*offsets):
        return table([1700000000123456789 + offset for offset in offsets])

    model = MinSumRadii(2).fit(at(0, 1, 50, 52))
    assert (model.cost_, model.labels_.tolist()) == (3, [0, 0, 1, 1])
    assert model.predict(at(52, 1, 40, 9)).tolist() == [1, 0, 1, 0]


def test_lists_keep_a_long_integer_beside_a_float():
    rows = [[1700000000123456789 + step, 0.5] for step in (0, 1, 50, 52)]
    model = MinSumRadii(2).fit(rows)
    assert (model.cost_, model.predict(rows).tolist()) == (3, model.labels_.tolist())


def test_predict_keeps_a_rim_far_from_the_origin():
    """As doubles, the outer points are not quite 0.001 from the middle one."""
    points = [[10**9 + 0.001], [10**9 + 0.002], [10**9 + 0.003], [0]]
    model = MinSumRadii(1, outliers=1).fit(points)
    assert model.predict([*points, [10**9 + 0.003001]]).tolist() == [0, 0, 0, -1, -1]


@settings(max_examples=20)
@given(
    st.lists(st.lists(st.integers(0, 3000), min_size=2, max_size=2), min_size=6, max_size=9),
    st.sampled_from([10**9, 10**19]),
    st.sampled_from(["euclidean", "manhattan", "chebyshev"]),
    st.integers(0, 1),
)
def test_predict_does_not_depend_on_the_origin(rows, shift, metric, outliers):
    def labels(moved):
        points = [[x + moved, y] for x, y in rows]
        model = MinSumRadii(2, metric=metric, decimals=0, outliers=outliers).fit(points[:4])
        return model.predict(points).tolist()

    assert labels(shift) == labels(0)
