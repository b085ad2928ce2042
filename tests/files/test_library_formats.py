"""Formats that a library reads for us, and positions that stand in one cell."""

import gzip
import io
import json
import sys
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.io
import scipy.sparse
from saved_files import D, exact, read, refusal, saved

from refmsr import InputError, InputWarning, Metric
from refmsr.input.load import parse
from refmsr.input.reading import Reading

pytestmark = pytest.mark.filterwarnings("error")

POINTS = np.array([[0.1, 0], [3, 4], [6, 8.5], [-1, 2], [7, 7]])
IN_PLANE = exact(Metric.from_points(POINTS))
ON_EARTH = exact(Metric.from_points(POINTS[:, ::-1], "great-circle"))
NAMES = tuple("pqrst")
FRAME = pd.DataFrame(POINTS, NAMES, ["a", "b"])
GRAPH = nx.Graph()
GRAPH.add_weighted_edges_from([("New York", "b", 3), ("b", "B", 4.5), ("B", "New York", 6)])
PATHS = exact(Metric.from_edges(GRAPH))


@pytest.fixture(params=["parquet", "feather"])
def stored(request):
    """Saves a frame of pandas or of polars."""
    pa = pytest.importorskip("pyarrow")
    import pyarrow.ipc
    import pyarrow.parquet

    def write(frame, file):
        if isinstance(frame, pl.DataFrame):
            return (frame.write_parquet if request.param == "parquet" else frame.write_ipc)(file)
        table = pa.Table.from_pandas(frame)
        if request.param == "parquet":
            return pyarrow.parquet.write_table(table, file)
        with pyarrow.ipc.new_file(file, table.schema) as writer:
            return writer.write_table(table)

    return lambda frame: saved(lambda file: write(frame, file))


def test_stored_points(stored):
    days = pd.date_range("2020-01-01", periods=5, tz="UTC")
    for frame in (
        FRAME,
        FRAME.astype(np.float32).assign(day=days, kind=pd.Categorical(["u", None, "u", "v", "v"])),
        FRAME.assign(a=[Decimal(str(a)) for a in FRAME.a]),
        pd.DataFrame({"size": range(5), "embedding": list(POINTS.astype(np.float32))}, NAMES),
        pl.DataFrame({"name": NAMES, "a": POINTS[:, 0], "b": POINTS[:, 1]}),
    ):
        metric = read(stored(frame))
        assert (exact(metric), metric.names) == (IN_PLANE, NAMES)
    assert exact(read(stored(FRAME.set_axis(pd.Index([5, 3, 9, 1, 2], name="lot"))))) == IN_PLANE


def test_stored_matrices_edges_and_long_integers(stored):
    matrix = read(stored(pd.DataFrame(D, list("abcd"), list("abcd"))))
    assert (exact(matrix), matrix.names) == (D, tuple("abcd"))
    assert exact(read(stored(pd.DataFrame(D, columns=list("abcd"))))) == D
    edges = pd.DataFrame({"source": range(9000), "target": range(1, 9001), "weight": 2})
    assert parse(io.BytesIO(stored(edges)), Reading()).distance(0, 9000) == 18000
    times = pd.DataFrame({"t": [1700000000123456789, 1700000000123456790, 0], "w": 0.5})
    assert read(stored(times)).distance(0, 1) == 1


def test_stored_tables_that_are_refused(stored):
    assert "row 2, column 3 (b): the coordinate is missing" in refusal(
        stored(FRAME.assign(b=[1, None, 2, 3, 4]))
    )
    point = bytes.fromhex("0101000000" + "3f" * 16)
    assert "geometry holds positions" in refusal(stored(FRAME.assign(geometry=point)))
    assert "no data" in refusal(stored(FRAME[:0]))
    assert "damaged or cut short" in refusal(stored(FRAME)[:-20])


def mat(**arrays):
    return saved(lambda file: scipy.io.savemat(file, arrays, do_compression=True))


def npz(**arrays):
    return saved(lambda file: np.savez_compressed(file, **arrays))


@pytest.mark.parametrize("save", [npz, pytest.param(mat, marks=pytest.mark.slow)])
def test_the_one_table_among_arrays(save):
    metric = read(save(y=np.arange(5), X=POINTS, k=3, who=np.array([{"a": 1}], dtype=object)))
    assert exact(metric) == IN_PLANE and "array X, not y, k, who" in metric.description
    assert exact(read(save(line=[0, 1, 5, 7]))) == exact(Metric.from_points([0, 1, 5, 7]))
    assert "X, D; choose with --sheet" in refusal(save(X=POINTS, D=D))
    assert exact(read(save(X=POINTS, D=D), sheet="D")) == D
    assert "there are X" in refusal(save(X=POINTS), sheet="D")
    assert "no full table" in refusal(save(X=np.zeros((2, 2, 2))))
    assert "damaged or cut short" in refusal(save(X=POINTS)[:-9])


def test_a_mat_file_that_would_crash_scipy_is_refused():
    content = bytearray(saved(lambda file: scipy.io.savemat(file, {"X": POINTS})))
    assert exact(parse(io.BytesIO(content), Reading())) == IN_PLANE
    content[176] = 255  # the type of the numbers
    assert "damaged" in refusal(bytes(content))


def test_sparse_arrays_are_refused_with_the_way_out():
    sparse = scipy.sparse.csr_array(np.array(D, float))
    for content in (mat(A=sparse), saved(lambda file: scipy.sparse.save_npz(file, sparse))):
        assert "Matrix Market" in refusal(content)


def written(write, graph=GRAPH):
    return saved(lambda file: write(graph, file))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek])
def test_graphs(write):
    for content in (written(write), gzip.compress(written(write, nx.DiGraph(GRAPH)), mtime=0)):
        metric = read(content)
        assert (exact(metric), metric.names) == (PATHS, ("New York", "b", "B"))
    with pytest.warns(InputWarning, match="one way only"):
        read(written(write, nx.DiGraph([("a", "b")])))
    lonely = GRAPH.copy()
    lonely.add_node("d")
    assert "disconnected" in refusal(written(write, lonely))


def test_graphs_as_other_programs_write_them():
    gml = 'Creator "x"\ngraph\n[\n node [ id 7 ]\n node [ id 3 ]\n'
    edge = "edge [ source 7 target 3 value 2 ]\n"
    assert read(f"{gml}{edge}{edge}]", columns="source,target,value").distance(0, 1) == 2
    pajek = "% a path\n*Vertices 3\n*Edges\n1 2 3\n2 3 4\n"
    assert read(pajek).distance(0, 2) == 7
    assert read(pajek.replace("*Edges", "*Arcs\n*Edges")).distance(0, 2) == 7
    assert "'2 3 4,5' is no edge" in refusal(pajek.replace("4", "4,5"))
    assert "*edgeslist" in refusal(pajek.replace("Edges", "Edgeslist"))
    assert "so many names" in refusal('*Vertices 3\n1 "a"\n2 "a"\n3 "b"\n*Edges\n1 3\n')
    partly = nx.Graph([(0, 1, {"weight": 3.0}), (1, 2)], edge_default={"weight": 4.0})
    assert read(written(nx.write_graphml, partly)).distance(0, 2) == 7


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
def test_a_graph_that_is_cut_short(write):
    assert "damaged or cut short" in refusal(written(write)[:-30])


@pytest.mark.parametrize(
    "package, content", [("networkx", "*Vertices 2\n*Edges\n1 2\n"), ("pyarrow", b"PAR1\x15")]
)
def test_a_missing_library_gives_the_command(monkeypatch, package, content):
    monkeypatch.setitem(sys.modules, package, None)
    assert f"pip install {package}" in refusal(content)


def features(**more):
    rows = [
        {
            "type": "Feature",
            "properties": {"name": name, "lat": at, "lon": 0, "tags": {"a": [1]}},
            "geometry": {"type": "Point", "coordinates": [*point, 100 * at]},
        }
        for at, (name, point) in enumerate(zip(NAMES, POINTS.tolist(), strict=True))
    ]
    return {"type": "FeatureCollection", **more, "features": rows}


def test_geojson():
    for text in (json.dumps(features()), "\n".join(map(json.dumps, features()["features"]))):
        metric = read(text)
        assert (exact(metric), metric.names) == (ON_EARTH, NAMES)
    assert (
        exact(read(json.dumps({"type": "MultiPoint", "coordinates": POINTS.tolist()}))) == ON_EARTH
    )
    projected = features(crs={"properties": {"name": "urn:ogc:def:crs:EPSG::27700"}})
    assert exact(read(json.dumps(projected))) == IN_PLANE
    assert exact(read(json.dumps(features()), distance="euclidean")) == IN_PLANE
    assert "feature 1 is a Polygon" in refusal(json.dumps(features()).replace("Point", "Polygon"))


def cells(title, form, points=POINTS, **others):
    return pd.DataFrame({title: [form.format(*p) for p in points.tolist()], **others}).to_csv(
        index=False
    )


@pytest.mark.parametrize(
    "text, flags, expected",
    [
        (cells("WKT", "POINT ({} {})"), {}, ON_EARTH),
        (cells("geom", "SRID=4326;Point Z({} {} 9)", x=1.5, y=2.5), {}, ON_EARTH),
        (cells("geom", "SRID=3857;POINT({} {})"), {}, IN_PLANE),
        (cells("geom", "POINT ({} {})", size=7), {"distance": "euclidean"}, IN_PLANE),
        (cells("geom", "POINT ({} {})", POINTS + 5000), {}, IN_PLANE),
        (cells("LatLng", "{1}, {0}", size=7), {}, ON_EARTH),
        (cells("lon_lat", "[{}, {}]"), {}, ON_EARTH),
        (cells("location", "({1}, {0})", size=7), {"distance": "great-circle"}, ON_EARTH),
        (cells("emb", "[ {}  {} 0.]", size=7), {}, IN_PLANE),
        (cells("vector", "[np.float64({}), np.float64({})]"), {}, IN_PLANE),
        (json.dumps([{"size": 7, "embedding": p} for p in POINTS.tolist()]), {}, IN_PLANE),
        (cells("tags", "[{:.0f}, 2]", a=POINTS[:, 0], b=POINTS[:, 1]), {}, IN_PLANE),
        (cells("bin", "({},{}]", a=POINTS[:, 0], b=POINTS[:, 1]), {}, IN_PLANE),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_position_in_one_cell(text, flags, expected):
    assert exact(read(text, **flags)) == expected


@pytest.mark.parametrize(
    "text, message",
    [
        (cells("where", "({}, {})"), "--distance great-circle"),
        (cells("a", "[{}, {}, 0]", b="[1, 2, 3]"), "which of the columns a, b hold"),
        (cells("geom", "POINT ({} {})", size=7) + ",7\n", "line 7, column 1 (geom): expected 2"),
        (cells("ci", "({}, {})", size=7), "which of the columns ci, size hold"),
        (cells("at", "12 Main St\n({}, {})", size=7), "at holds positions in a form"),
        (cells("at", '{{"lat": {}, "lng": {}}}', size=7), "at holds positions in a form"),
        (cells("v", "tensor([{}, {}])", size=7), "v holds positions in a form"),
        (cells("vec", "[{} ... {}]", size=7), "'...' is not a number"),
    ],
)
def test_positions_that_are_refused(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize("rows", [list(POINTS), POINTS.tolist(), list(POINTS.astype(np.float32))])
def test_a_frames_column_of_arrays_holds_its_coordinates(rows):
    metric = Metric.from_points(pd.DataFrame({"size": range(5), "embedding": rows}))
    assert (exact(metric), metric.names) == (IN_PLANE, None)
    with pytest.raises(InputError, match="could hold latitudes and longitudes"):
        Metric.from_points(pd.DataFrame({"size": range(5), "position": rows}))


def test_arrays_of_other_shapes():
    assert exact(Metric.from_points(pl.DataFrame({"size": range(5), "vec": POINTS}))) == IN_PLANE
    assert exact(Metric.from_points(pd.DataFrame({"vec": list(POINTS[:, None])}))) == IN_PLANE
    with pytest.raises(InputError, match="row 0, column vec: expected 3 coordinates"):
        Metric.from_points(pd.DataFrame({"size": [1, 2], "vec": [np.ones(2), np.ones(3)]}))
