"""Tables that are no points though they look so, and points that must not be questioned."""

import itertools
import json
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from saved_files import D, exact, read, refusal, saved
from sklearn.metrics import pairwise_distances

from refmsr import InputError, InputWarning, Metric

pytestmark = pytest.mark.filterwarnings("error")

CLUB = nx.Graph(nx.karate_club_graph().edges)
CLUB_DISTANCES = nx.floyd_warshall_numpy(CLUB, range(34)).astype(int).tolist()
UNEVEN = [[0, 1, 9, 2], [1, 0, 1, 2], [9, 1, 0, 2], [2, 2, 2, 0]]
RANDOM = np.random.default_rng(0).normal(size=(30, 3)).round(3)


def lines(rows, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def melted(matrix, row, names="abcd"):
    pairs = itertools.product(range(4), repeat=2)
    return "".join(
        row.format(names[i], names[j], matrix[i][j], at) + "\n"
        for at, (i, j) in enumerate(pairs, 1)
    )


def settled(content, notice):
    """The metric under the one flag that the warning names."""
    with pytest.warns(InputWarning, match=notice) as caught:
        read(content)
    [(flag, value)] = set(re.findall(r"--(\w+) ?([\w,-]*)", str(caught[0].message)))
    return read(content, **{flag: value or True})


EDGES, FROM_ONE = lines(CLUB.edges), lines(np.array(CLUB.edges) + 1)


@pytest.mark.parametrize(
    "content",
    [
        "# Undirected graph: club.txt\n# Nodes: 34 Edges: 78\n# FromNodeId\tToNodeId\n"
        + EDGES.replace(" ", "\t"),
        "#FromNodeId ToNodeId\n" + EDGES,
        "% sym\tunweighted\n" + FROM_ONE.replace(" ", "\t"),
        "% sym unweighted\n% 78 34 34\n" + FROM_ONE,
        "source_id,target_id,weight,kind\n" + FROM_ONE.replace(" ", ",").replace("\n", ",1,x\n"),
        "# the network of a club\n" + EDGES,
        "34\n78\n" + EDGES,
        "34 34 78\n" + FROM_ONE,
        "34 78\n" + FROM_ONE.replace("\n", " 1\n"),
        "34 34 78\n" + FROM_ONE.replace("\n", " 1\n"),
        "Source,Target,Type\n" + lines([(*edge, "Undirected") for edge in CLUB.edges], ","),
        saved(lambda file: nx.write_edgelist(CLUB, file)),
        nx.to_pandas_edgelist(nx.MultiGraph(CLUB), edge_key="key").to_csv(),
        "".join(f"{u} {v} {{'colour': 'red', 'weight': np.int64(1)}}\n" for u, v in CLUB.edges),
    ],
    ids=lambda value: str(value)[:30],
)
def test_edge_lists_that_say_so(content):
    assert exact(read(content)) == CLUB_DISTANCES


@pytest.mark.parametrize(
    "content",
    [
        EDGES,
        FROM_ONE,
        "34 78\n" + FROM_ONE,
        "78\n" + FROM_ONE,
        "a b\n" + FROM_ONE,
        FROM_ONE + "1 2\n1 3\n7 7\n",
        lines(("e", u + 1, v + 1) for u, v in CLUB.edges),
    ],
    ids=lambda value: value[:9] + value[-9:],
)
def test_pairs_of_ids_are_questioned(content):
    assert exact(settled(content, "read as points, but")) == CLUB_DISTANCES


def test_a_first_row_with_numbers_is_not_lettered():
    with pytest.raises(InputError, match="could be a header or an edge"):
        read("0,1,distance\n" + lines([(u, v, u % 3 + 2) for u, v in CLUB.edges], ","))


def test_the_fourth_letter_is_not_the_title_of_a_length():
    assert exact(read("a,b,c,d\n1,2,1,1\n1,2,1,1\n")) == [[0, 0], [0, 0]]
    rows = [[u, v, 3, 7] for u, v in CLUB.edges]
    with pytest.warns(InputWarning, match="read as points, but"):
        assert read("a,b,c,d\n" + lines(rows, ",")).coordinates.tolist() == rows


@pytest.mark.parametrize(
    "content",
    [
        melted(UNEVEN, "{0}\t{1}\t{2}\t0.5\t7/1000"),
        '"","Var1","Var2","value"\n' + melted(UNEVEN, '"{3}","{0}","{1}",{2}'),
        '"","Var1","Var2","value"\n' + melted(UNEVEN, '"{3}",{0},{1},{2}', "1234"),
        '"Var1" "Var2" "value"\n' + melted(UNEVEN, '"{3}" "{0}" "{1}" {2}'),
        '"","Var1","Var2","value"\n'
        + melted(np.where(np.tri(4, k=-1), UNEVEN, np.nan), "{3},{0},{1},{2}"),
        "OBJECTID,IN_FID,NEAR_FID,NEAR_DIST,RANK\n" + melted(UNEVEN, "{3},{0},{1},{2},1", "1234"),
        "id,query,reference,p,mash_dist\n" + melted(UNEVEN, "{3},{0},{1},0.5,{2}"),
        "a,b,snps,distance\n"
        + "".join(f"p{i},p{j},7,{UNEVEN[i][j]}\n" for i, j in itertools.combinations(range(4), 2)),
    ],
    ids=lambda value: value[:40],
)
def test_tables_of_all_pairs_keep_their_distances(content):
    assert exact(read(content)) == UNEVEN


@pytest.mark.parametrize("names", ["abcd", "1234"])
def test_three_columns_of_all_pairs_are_a_graph_with_a_warning_where_that_matters(names):
    assert exact(read(melted(D, "{0},{1},{2}", names))) == D
    assert exact(settled(melted(UNEVEN, "{0},{1},{2}", names), "detour")) == UNEVEN


@pytest.mark.parametrize("names", [None, list("abcd")])
def test_a_stacked_frame(names):
    assert exact(read(pd.DataFrame(D, names, names).stack().to_csv())) == D


def test_the_ends_need_not_be_neighbours():
    assert read("a pp b\nb pp c\nc pd d\nb pp e\n").distance(0, 3) == 3


def test_a_small_graph_and_a_log_with_hubs_are_questioned():
    assert settled("1 2\n2 3\n3 4\n", "one set").distance(0, 2) == 2
    hubs = nx.barabasi_albert_graph(60, 2, seed=0)
    rng = np.random.default_rng(0)
    log = rng.permuted(rng.permutation(1000)[np.array([*hubs.edges] * 3 + [(5, 5)])], axis=1)
    assert len(settled(lines(log), "one set")) == 60


def test_fastanis_identities_are_announced():
    assert settled("3\na\nb\t97.5\nc\t80.25\t81\n", "identities").distance(1, 2) == 81


def test_numbers_in_front_are_names_only_if_they_cannot_be_distances():
    assert "cut short" in refusal("4\n3\n4 5\n6 7 2\n")
    named = read("4\n562.1\n562.7 3\n573.2 4 5\n562.9 6 7 2\n")
    assert (exact(named), named.names[1]) == (D, "562.7")


def node_link(**attributes):
    links = [{"source": u, "target": u + 1, **attributes} for u in range(2)]
    return json.dumps({"nodes": [{"id": u} for u in range(3)], "links": links})


@pytest.mark.parametrize(
    "attributes, length",
    [({"key": 0}, 2), ({"key": 0, "weight": 4}, 8), ({"colour": "red"}, 2), ({"km": 3}, 6)],
)
def test_node_link_attributes(attributes, length):
    assert read(node_link(**attributes)).distance(0, 2) == length


@pytest.mark.parametrize(
    "content, message",
    [
        (node_link(capacity=9), "--columns source,target to count hops"),
        ("0 1 {'km': 3}\n1 2 {'km': 4}\n", "with no weights"),
        (melted(100 - np.array(D), "{0}\t{1}\t{2}"), "similarities"),
        ("ref,query,ANI,share\na,b,99.5,80\na,c,91,70\nb,c,92,75\n", "ANI is no length"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 1\n", "is missing"),
        ("id,colour\n1,red\n2,blue\n3,red\n4,red\n", "only numbers are in column id"),
        ("depot,shop,km\nA,p,1\nA,q,2\nB,q,3\n", "--format edges or --format points"),
        ("100\n91 100\n88 95 100\n", "similarities"),
        ("% bip unweighted\n1 1\n1 2\n2 2\n", "bipartite"),
        ("3 9\n1 2 5\n2 3 4\n3 4 1\n4 1 1\n", "line 1 has 2 cells"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(content, message):
    assert message in refusal(content)


@pytest.mark.parametrize("save", [np.save, np.savetxt, lambda f, a: pd.DataFrame(a).to_csv(f)])
@pytest.mark.parametrize("length", [1, 2.5])
def test_adjacency_matrices(save, length):
    content = saved(lambda file: save(file, nx.to_numpy_array(CLUB, range(34)) * length))
    found = settled(content, "adjacency matrix")
    assert (found.distances * float(found.unit) / length).tolist() == CLUB_DISTANCES


@pytest.mark.parametrize(
    "content, notice",
    [
        ("30 3 5\n" + lines(RANDOM), "could count the 30 points"),
        (lines([(*p, at % 3 + 1) for at, p in enumerate(RANDOM)]), "column 4 looks like a class"),
        (lines([(*p, at // 15 * 2 + 2) for at, p in enumerate(RANDOM)]), "column 4 looks like"),
        ("a kind b c\n" + lines([(p[0], at % 3, *p[1:]) for at, p in enumerate(RANDOM)]), "kind"),
        (lines([(at // 15, *p) for at, p in enumerate(RANDOM)]), "column 1 looks like a class"),
        (
            "x y z demand\n" + lines([(*p, at * 7 % 11) for at, p in enumerate(RANDOM)]),
            "include demand",
        ),
        ("lot a b c\n" + lines([(at // 10, *p) for at, p in enumerate(RANDOM)]), "lot looks like"),
        ("a b target\n" + lines(RANDOM * [1, 1, 1000] // [1e-3, 1e-3, 1]), "target was left out"),
    ],
    ids=lambda value: value[:20],
)
def test_columns_and_counts_in_doubt(content, notice):
    metric = settled(content, notice)
    assert metric.coordinates.shape == (30, 3)


@pytest.mark.parametrize("cell", ["LINESTRING (1 {})", "48°{}'N", "1{}.5N", "0101000000{:f>32}"])
def test_places_that_cannot_be_read_are_not_passed_over(cell):
    text = "where,size\n" + lines([(cell.format(at), at * at) for at in range(5)], ",")
    assert re.search("where holds positions.*--columns 2", refusal(text))
    assert read(text, columns="2").distance(0, 4) == 16


@pytest.mark.parametrize(
    "banner", ["%%Other format 2", "*Arcs", "NUM_NODES:30", "a graph of 30 edges"]
)
def test_an_unknown_banner_is_announced(banner):
    assert len(settled(f"{banner}\n{lines(RANDOM)}", "header of another format")) == 30


def test_counts_that_do_not_give_the_columns_are_announced():
    with pytest.warns(InputWarning, match="all 4 columns"):
        read("30 5\n" + lines([(*p, 720) for p in RANDOM]))


def test_a_comment_may_end_a_row_of_arff():
    text = "@relation r\n@attribute a real\n@attribute b string\n@data\n1,'5%' % one\n4,x%\n"
    assert (read(text).names, exact(read(text))[0]) == (("5%", "x"), [0, 3])


def test_matrix_market_with_plus_signs():
    text = "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 +.5e1\n"
    assert read(text).distance(0, 1) == 5


def test_a_path_is_not_taken_for_an_index():
    assert settled("1 2\n2 3\n3 4\n4 5\n", "one set").distance(0, 4) == 4
    assert read("source_id,target_id,weight,road\n1,2,5,7\n2,3,5,8\n").distance(0, 2) == 10


def test_chosen_columns_are_judged_alone():
    text = "a,b,p,q\n" + melted(D, "{0},{1},{2}.5,{3}")
    assert read(text, columns="p,q").reading["format"] == "points"
    assert exact(read(melted(D, "{0},{1},7,{2}"), columns="1,2,4")) == D


def test_codes_are_no_coordinates():
    metric = read("Subject,county_fips,a,b\n7,1001,0,0\n9,1003,3,4\n4,1009,5,5\n")
    assert metric.reading["columns"] == ["a", "b"]


def test_a_star_of_names_and_untitled_radians_are_announced():
    with pytest.warns(InputWarning, match="ends of edges, and were read so"):
        assert read("hub,a,1\nhub,b,2\n").distance(1, 2) == 3
    with pytest.warns(InputWarning, match="if they are radians"):
        read("lat,lon\n1.0456,0.1876\n1.0426,0.178\n1.037,0.186\n")


def test_two_positions_in_a_row_are_announced():
    with pytest.warns(InputWarning, match="read as plain numbers"):
        read("from_lat,from_lon,to_lat,to_lon\n1.5,2,3,4\n5,6,7,8\n")


@pytest.mark.parametrize(
    "content",
    [
        "30 3\n" + lines(RANDOM),
        "30\n" + lines(RANDOM),
        lines(np.random.default_rng(1).integers(0, 100, (200, 2))),
        lines(np.random.default_rng(1).integers(1, 6, (200, 4))),
        lines(itertools.product(range(1, 7), repeat=2)),
        lines([(x, 41) for x in (40, 41, 45, 85, 86, 90, 91, 92, 99)]),
        "x y\n" + EDGES,
        "age visits\n" + lines(np.random.default_rng(3).integers([18, 0], [70, 30], (300, 2))),
        lines(np.random.default_rng(2).normal(50, 9, (500, 2)).astype(int)),
        "id,class,length,width\n"
        + lines([(at + 1, at // 10, *p[1:]) for at, p in enumerate(RANDOM)], ","),
        "year,month,sales\n" + lines([(1990 + at // 6, at % 6 + 1, at) for at in range(30)], ","),
        lines([(1990 + at // 6, at % 6 + 1, p[0]) for at, p in enumerate(RANDOM)]),
        lines([(f"firm{at // 6}", f"term{at % 6}", p[0]) for at, p in enumerate(RANDOM)], ","),
        lines([("pq"[at % 2], "pq"[at % 3 > 0], p[0]) for at, p in enumerate(RANDOM)], ","),
        "city,state,size\nNew York,New York,1.5\n"
        + lines([(f"c{at}", f"s{at % 9}", p[0]) for at, p in enumerate(RANDOM)], ","),
        "source,a,b,c,target\n" + lines([("web", *p, at % 2) for at, p in enumerate(RANDOM)], ","),
        "from,to,price\n"
        + lines([(f"2020-01-{at + 1}", f"2020-01-{at + 2}", at * at) for at in range(9)], ","),
        "grade,a,b,c\n" + lines([(f"{at % 2 + 1}. No", *p) for at, p in enumerate(RANDOM)], ","),
        "truth,p,q,guess\n"
        + lines([("pq"[at % 2], *p[1:], "p") for at, p in enumerate(RANDOM)], ","),
        "month,sales,ads\n"
        + lines([(f"{2000 + at} Jan", *p[1:]) for at, p in enumerate(RANDOM)], ","),
        "time,height,children\n" + lines([(at, p[0], at % 3) for at, p in enumerate(RANDOM)], ","),
        "truth,guess,a,b,c\n"
        + lines([("pq"[at % 2], "pq"[at % 3 > 0], *p) for at, p in enumerate(RANDOM)], ","),
    ],
    ids=lambda value: value[:20],
)
def test_ordinary_points_raise_no_doubt(content):
    assert read(content).reading["format"] == "points"


@pytest.mark.parametrize(
    "titles",
    [
        "decimalLongitude,decimalLatitude",
        "stop_lon,stop_lat",
        "LONGITUDE_DEG,LATITUDE_DEG",
        "GPSLongitude,GPSLatitude",
        "lngDeg,latDeg",
        "reclong,reclat",
        "INTPTLONG,INTPTLAT",
        "xlong,ylat",
        "lons,lats",
        "longitud,latitud",
        "Längengrad,Breitengrad",
        "Долгота,Широта",
        "経度,緯度",
    ],
)
def test_spellings_of_latitude_and_longitude(titles):
    metric = read(f"{titles},plates\n0,70,1\n2,70,5\n", decimals=2)
    assert float(metric.distance(0, 1)) == 76.06


@pytest.mark.parametrize("kind", ["cosine", "euclidean"])
@pytest.mark.parametrize(
    "save",
    [
        np.save,
        np.savetxt,
        lambda file, array: np.save(file, array.astype(float)),
        lambda file, array: pd.DataFrame(array).to_csv(file),
    ],
)
def test_float32_noise(kind, save):
    x = np.random.default_rng(0).normal(1, size=(30, 64)).astype(np.float32)
    squares, products = (x * x).sum(axis=1), x @ x.T
    if kind == "cosine":
        given = 1 - products / np.sqrt(squares) / np.sqrt(squares)[:, None]
    else:  # as torch.cdist computes it, which leaves the root of the noise on the diagonal
        given = np.sqrt(np.abs(squares[:, None] - 2 * products + squares))
    with pytest.warns(InputWarning, match="float noise"):
        metric = read(saved(lambda file: save(file, given)))
    true = pairwise_distances(x.astype(float), metric=kind)
    assert np.abs(metric.distances.astype(float) * float(metric.unit) - true).max() < 1e-4
    given[0, 1] *= 1.001
    assert "not symmetric" in refusal(saved(lambda file: save(file, given)))


def test_float32_noise_shows_the_diagonal_of_a_triangle():
    with pytest.warns(InputWarning, match="float noise"):
        metric = read(
            "1.1920929e-07\n0.52609932 5.9604645e-08\n0.9881229 0.5454558 1.1920929e-07\n"
        )
    assert exact(metric) == exact(Metric.from_matrix([0.52609932, 0.9881229, 0.5454558]))
