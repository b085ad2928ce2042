"""pandas frames, networkx graphs and scipy matrices as input."""

import dataclasses
import io

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

import refmsr
from refmsr import InputError, Metric

D = [[0, 3, 4], [3, 0, 5], [4, 5, 0]]
NAMES = ("a", "b", "c")
MATRIX = pd.DataFrame(D, index=NAMES, columns=NAMES)


@pytest.mark.parametrize(
    "frame",
    [
        MATRIX,
        MATRIX[["b", "c", "a"]],
        MATRIX.astype({"a": float, "b": "Int64"}),
        MATRIX.reset_index(drop=True),
        pd.read_csv(io.StringIO(MATRIX.to_csv())),
    ],
)
def test_a_frame_of_distances(frame):
    metric = Metric.from_matrix(frame)
    assert (metric.distances.tolist(), metric.names) == (D, NAMES)


def test_a_frame_of_points():
    frame = pd.DataFrame(
        {"id": [7, 8, 9], "x": [0, 3, 0], "y": [0.0, 0.0, 4.0], "kind": list("sst"), "ok": True},
        index=NAMES,
    ).assign(day=pd.Timestamp(0))
    metric = Metric.from_points(frame)
    assert (metric.distances.tolist(), metric.names) == (D, NAMES)
    assert metric.description.endswith("ignored columns id, kind, ok, day")
    assert Metric.from_points(frame, columns=["x"]).distance(1, 2) == 3


def test_polars_frames_and_named_arrays_keep_their_titles():
    cells = {"id": [7, 8], "lon": [0.0, 2.0], "lat": [70, 70], "name": ["a", "b"]}
    for frame in (pl.DataFrame(cells), pd.DataFrame(cells).to_records(index=False)):
        metric = Metric.from_points(frame, decimals=2)
        assert (float(metric.distance(0, 1)), metric.names) == (76.06, ("a", "b"))
    assert Metric.from_matrix(pl.DataFrame(MATRIX.to_dict("list"))).names == NAMES
    edges = pl.DataFrame({"weight": [3, 4], "source": ["a", "a"], "target": ["b", "c"]})
    assert Metric.from_edges(edges).distance(1, 2) == 7
    with pytest.raises(InputError, match="collect"):
        Metric.from_points(edges.lazy())


def test_every_metric_that_users_get_has_the_public_class(tmp_path):
    (tmp_path / "d.txt").write_text("0 1\n1 0\n")
    metric = refmsr.load(tmp_path / "d.txt")
    changed = dataclasses.replace(metric, names=("a", "b"))
    made = (Metric.from_matrix(D), Metric.from_points(D), Metric.from_edges([(0, 1)]))
    assert all(type(one) is Metric for one in (metric, changed, *made))


def test_the_key_of_a_multigraph_is_no_length():
    graph = nx.MultiGraph(nx.path_graph(3))
    for edges in (graph, graph.edges, nx.to_pandas_edgelist(graph, edge_key="key")):
        assert Metric.from_edges(edges).distance(0, 2) == 2
    with pytest.warns(refmsr.InputWarning, match="a key"):
        Metric.from_edges(list(graph.edges))


def test_a_name_column_beats_the_numbers_left_by_a_filter():
    frame = pd.DataFrame({"name": list("zabc"), "x": [9, 0, 3, 7]})
    assert Metric.from_points(frame[frame.x < 9]).names == NAMES


def test_integer_titles_are_titles_not_positions():
    frame = pd.DataFrame([[0, 0, 0], [1, 3, 4]])
    assert Metric.from_points(frame, columns=[1, 2]).distance(0, 1) == 5


def test_long_integers_survive_a_float_column():
    frame = pd.DataFrame({"x": [2**60, 2**60 + 1], "y": [0.5, 0.5]})
    assert Metric.from_points(frame).distance(0, 1) == 1


def test_a_missing_value_is_named_by_its_labels():
    frame = pd.DataFrame({"x": pd.array([1, None, 2], dtype="Int64")}, index=NAMES)
    with pytest.raises(InputError, match="row b, column x: the coordinate is missing"):
        Metric.from_points(frame)


def test_a_graph_keeps_its_nodes_and_their_order():
    graph = nx.relabel_nodes(nx.from_numpy_array(np.array(D)), dict(enumerate(NAMES)))
    for edges in (graph, graph.to_directed(), nx.MultiGraph(graph), graph.edges(data=True)):
        metric = Metric.from_edges(edges)
        assert (metric.distances.tolist(), metric.names) == (D, NAMES)
    assert Metric.from_edges(nx.to_pandas_edgelist(graph)).distances.tolist() == D
    assert refmsr.solve(graph, 2).cost == refmsr.solve(MATRIX, 2).cost == 3


def test_a_graph_without_weights_counts_hops():
    graph = nx.grid_2d_graph(3, 3)
    for edges in (graph, graph.edges()):
        assert Metric.from_edges(edges).distances.max() == 4
    assert len(Metric.from_edges(nx.empty_graph(1))) == 1


def test_another_attribute_must_be_named():
    graph = nx.Graph([(0, 1, {"km": 7})])
    assert Metric.from_edges(graph, weight="km").distance(0, 1) == 7
    with pytest.raises(InputError, match="the edges have: km"):
        Metric.from_edges(graph)


@pytest.mark.parametrize(
    "graph, message",
    [
        (nx.DiGraph([(0, 1)]), "0 leads to 1, but not back"),
        (nx.empty_graph(2), "disconnected"),
        (nx.Graph([(0, 1, {"weight": 1}), (1, 2, {})]), "1 to 2.: the length is missing"),
        (scipy.sparse.csr_array(np.array(D)), "toarray"),
    ],
)
def test_refusals(graph, message):
    with pytest.raises(InputError, match=message):
        refmsr.solve(graph, 1)
