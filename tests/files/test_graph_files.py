"""Edge lists, OR-Library graphs and TSPLIB instances."""

import io
import json
import math

import networkx as nx
import numpy as np
import pytest
from saved_files import D, read, refusal

from refmsr.model.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

EDGES = [("a", "b", 3), ("b", "c", 4), ("c", "d", 0), ("a", "d", 9)]
PATHS = [[0, 3, 7, 7], [3, 0, 4, 4], [7, 4, 0, 0], [7, 4, 0, 0]]
GRAPH = nx.Graph([(u, v, {"weight": w}) for u, v, w in EDGES])
NODE_LINK = {
    "directed": False,
    "nodes": [{"id": name} for name in "abcd"],
    "links": [{"weight": w, "source": u, "target": v} for u, v, w in reversed(EDGES)],
}
ROWS = "a,b,3\nb,c,4\nc,d,0\na,d,9\n"


@pytest.mark.parametrize(
    "text",
    [
        ROWS,
        ROWS.replace(",", " "),
        "From,To,km\n" + ROWS,
        "here,there,km\n" + ROWS,
        "Roads\n\nsource,target,weight\n" + ROWS + "b,a,3\nc,c,0\n",
        "length;road;target;source\n3,0;M1;b;a\n4;M1;c;b\n0;M2;d;c\n9;M3;d;a\n",
        "a b {'weight': 3}\nb c {'weight': 4}\nc d {'weight': 0}\na d {'weight': 9}\n",
        nx.to_pandas_edgelist(GRAPH).iloc[[0, 2, 3, 1]].to_csv(),
        json.dumps(EDGES),
        json.dumps({"edges": EDGES}),
        json.dumps(NODE_LINK),
    ],
)
def test_edge_lists(text):
    metric = read(text)
    assert (metric.distances.tolist(), metric.names) == (PATHS, ("a", "b", "c", "d"))


def test_numbered_vertices_keep_their_numbers():
    rows = [[2, 1, 4], [0, 1, 3], [3, 2, 0], [0, 3, 9]]
    file = io.BytesIO()
    np.savetxt(file, rows)
    assert "--format edges" in refusal(file.getvalue())
    metric = read(file.getvalue(), format="edges")
    assert (metric.distances.tolist(), metric.names) == (PATHS, None)
    assert read("u,v,w\n3,2,4\n1,2,3\n4,3,0\n").distances.tolist() == PATHS


@pytest.mark.parametrize("header", ["", "source,target\n"])
def test_edges_without_lengths(header):
    metric = read(header + "a,b\nb,c\n")
    assert metric.distance(0, 2) == 2 and "2 edges of length 1" in metric.description


def test_a_vertex_typed_in_two_ways():
    with pytest.warns(InputWarning, match="'Kiel' and 'KIEL' were read as the same"):
        assert len(read("Ulm,Kiel,1\nKIEL,Bonn,1\nBonn,Ulm,1\n")) == 3
    with pytest.warns(InputWarning, match="'a' and 'A' were read as different"):
        assert len(read("a,b,1\nb,A,1\n")) == 3
    assert len(read("K\u00f6ln,b,1\nb,Ko\u0308ln,1\n")) == 2


def test_parallel_edges_are_announced():
    with pytest.warns(InputWarning, match="the shortest counts"):
        assert read("a,b,3\na,b,2\nb,c,1\n").distance(0, 1) == 2


def test_a_long_edge_list_is_read_to_its_end():
    rows = [f"v{u},v{v},9" for u in range(120) for v in range(u)]
    assert read("\n".join([*rows, "v0,last,4"])).distances[:, -1].max() == 13


def test_or_library_takes_the_last_of_a_repeated_edge():
    metric = read("4 5 2\n 1 2 1\n 2 3 4\n 3 4 0\n 1 4 9\n 2 1 3\n")
    assert (metric.distances.tolist(), metric.reading["format"]) == (PATHS, "orlib")


@pytest.mark.parametrize(
    "text, message",
    [
        ("a,b,1\nc,d,1\n", "disconnected: no path leads from a to c"),
        ("a,b,1\nb,a,2\n", "line 1 (a to b) is 1, but line 2 (b to a) is 2"),
        ("a,b,1\nb,c,-2\n", "line 2 (b to c): the length -2 is negative"),
        ("a,b,1\nb,c,NaN\nc,d,1\n", "line 2 (b to c): the length is missing"),
        ("from,to,km\na,b,1\n,c,2\n", "line 3: a vertex is missing"),
        ("from,to,km\na,b,far\nb,c,1\nc,a,1\n", "line 2, column 3 (km): 'far' is not a number"),
        ("from,to,km\na,b,1\nb,NaN,2\n", "line 3: a vertex is missing"),
        ("a,b,far\nb,c,1\nc,a,1\n", "could be a header or an edge"),
        ("a,b,1\nb,c,1\nc,d\n", "line 3 has 2 cells"),
        ("from,to,km,min\na,b,1,2\n", "--columns"),
        ("5 6 2\n1 2 1\n2 3 4\n3 4 1\n", "announces 6 edges but has 3: it is cut short"),
        ("5 6 2\n1 2 1\n2 3 4\n3 4", "line 4 has 2 cells"),
        ("4 3 1\n1 2 1\n2 3 4\n1 3 1\n", "disconnected"),
        ("99999999 99999999 1\n1 2 1\n2 3 4\n1 3 1\n", "the limit is 200000"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_graphs(text, message):
    assert message in refusal(text)


def explicit(layout, numbers, n=4):
    return (
        f"NAME : test\nTYPE: TSP\nDIMENSION: {n}\nEDGE_WEIGHT_TYPE : EXPLICIT\n"
        f"EDGE_WEIGHT_FORMAT: {layout} \nEDGE_WEIGHT_SECTION\n{numbers}\nEOF\n"
    )


def nodes(kind, points):
    lines = "".join(f"{at} {' '.join(map(str, p))}\n" for at, p in enumerate(points, 1))
    return f"DIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{lines}"


@pytest.mark.parametrize(
    "layout, numbers",
    [
        ("FULL_MATRIX", "0 3 4 6 3 0 5\n7 4 5 0 2 6 7 2 0"),
        ("UPPER_ROW", "3 4 6 5 7 2"),
        ("LOWER_COL", "3 4 6 5 7 2"),
        ("LOWER_ROW", "3 4 5 6 7 2"),
        ("UPPER_COL", "3 4 5 6 7 2"),
        ("UPPER_DIAG_ROW", "0 3 4 6 0 5 7 0 2 0"),
        ("LOWER_DIAG_COL", "0 3 4 6 0 5 7 0 2 0"),
        ("LOWER_DIAG_ROW", "0 3 0 4 5 0 6 7 2 0"),
        ("UPPER_DIAG_COL", "0 3 0 4 5 0 6 7 2 0"),
    ],
)
def test_every_symmetric_weight_format(layout, numbers):
    assert read(explicit(layout, numbers)).distances.tolist() == D


def geo(a, b):
    def radians(x):
        return 3.141592 * (int(x) + 5 * (x - int(x)) / 3) / 180

    (lat_a, lon_a), (lat_b, lon_b) = map(radians, a), map(radians, b)
    q1, q2, q3 = math.cos(lon_a - lon_b), math.cos(lat_a - lat_b), math.cos(lat_a + lat_b)
    return int(6378.388 * math.acos(min(((1 + q1) * q2 - (1 - q1) * q3) / 2, 1)) + 1)


def gaps(a, b):
    return [abs(x - y) for x, y in zip(a, b, strict=True)]


@pytest.mark.parametrize(
    "kind, formula",
    [
        ("EUC_2D", lambda a, b: int(math.dist(a, b) + 0.5)),
        ("EUC_3D", lambda a, b: int(math.dist(a, b) + 0.5)),
        ("MAN_2D", lambda a, b: int(sum(gaps(a, b)) + 0.5)),
        ("MAN_3D", lambda a, b: int(sum(gaps(a, b)) + 0.5)),
        ("MAX_2D", lambda a, b: int(max(gaps(a, b)) + 0.5)),
        ("MAX_3D", lambda a, b: int(max(gaps(a, b)) + 0.5)),
        ("CEIL_2D", lambda a, b: math.ceil(math.dist(a, b))),
        ("ATT", lambda a, b: math.ceil(math.sqrt(sum(g * g for g in gaps(a, b)) / 10))),
        ("GEO", geo),
    ],
)
def test_every_distance_type_against_its_float_formula(kind, formula):
    shape = (25, 3 if "3D" in kind else 2)
    points = (np.random.default_rng(1).integers(-60, 60, shape) / 4).tolist()  # with many ties
    points.append(points[0])
    expected = [
        [formula(a, b) * (i != j) for j, b in enumerate(points)] for i, a in enumerate(points)
    ]
    assert read(nodes(kind, points)).distances.tolist() == expected


def test_nodes_beyond_the_reach_of_floats():
    assert read(nodes("EUC_2D", [(0, 0), (3 * 10**30, 4 * 10**30)])).distance(0, 1) == 5 * 10**30


def test_a_distance_flag_replaces_tsplib_rounding():
    text = nodes("EUC_2D", [(0, 0), (1, 1)])
    assert float(read(text, distance="euclidean", decimals=3).distance(0, 1)) == 1.415
    assert (read(text).distance(0, 1), read(text).known_metric) == (1, False)


@pytest.mark.parametrize(
    "text, message",
    [
        (explicit("UPPER_ROW", "3 4 6 5 7"), "6 numbers, not 5: it is cut short"),
        (explicit("UPPER_ROW", "3 4 6 x 7 2"), "line 7: 'x' is not a number"),
        (explicit("UPPER_ROW", "3 4 6 -5 7 2"), "row 2, column 3: the distance -5 is negative"),
        (explicit("FULL_MATRIX", "0 1 2 0", 2), "not symmetric"),
        (explicit("SPIRAL", "1"), "SPIRAL"),
        (explicit("UPPER_ROW", "1", 10**5), "the limit is 6000"),
        (explicit("UPPER_ROW", "1", "many"), "DIMENSION"),
        (nodes("XRAY1", [(0, 0)]), "XRAY1"),
        (nodes("EUC_2D", [(0, 0), (1, 1)])[:-6], "cut short"),
        (nodes("EUC_2D", [(0, 0), (1,)]), "line 5 must give a node and 2 coordinates"),
        (nodes("EUC_2D", [(0, 0), (1, "nan")]), "line 5: the coordinate is missing"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_tsplib(text, message):
    assert message in refusal(text)
