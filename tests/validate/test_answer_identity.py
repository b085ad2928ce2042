"""Which points an answer means: by every key that the input has, and by position only last."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from files.saved_files import saved
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.cluster import KMeans

from refmsr import InputError, Metric, check, load
from refmsr.model.errors import InputWarning
from refmsr.model.tariff import Tariff
from refmsr.validate.answers.forms import answer_from
from refmsr.validate.answers.places import points_at
from refmsr.validate.answers.points import Points
from refmsr.validate.answers.text import value_in

pytestmark = pytest.mark.filterwarnings("error::refmsr.model.errors.InputWarning")

CASES = Path(__file__).with_name("cases")
SITES, PLANE = load(CASES / "sites.csv"), load(CASES / "plane.csv")
TABLE = pd.read_csv(CASES / "sites.csv").assign(cluster=[0, 1, 0, 2, 1, 0, 2, 1, 2])
SORTED = TABLE.sort_values("cluster")
GROUPS = [group for _, group in TABLE.groupby("cluster")]
BEST = check(PLANE, 3, TABLE.cluster.tolist()).cost
DISCS = pd.read_csv(CASES / "discs.csv")
MEDOIDS = {"id": [101, 113, 119], "name": ["Ash", "Elm", "Glen"]}


def each(line, between="\n"):
    return between.join(line(at + 1, group) for at, group in enumerate(GROUPS))


def rows(group, *columns, **options):
    return group[list(columns)].to_csv(header=False, index=False, **options)


def cost(metric, answer, folder=None, k=3, **terms):
    if isinstance(answer, str | bytes):
        path = folder / "answer"
        path.write_bytes(answer.encode() if isinstance(answer, str) else answer)
        answer = path
    return check(metric, k, answer, **terms).cost


def brief(answer):
    """The same in every process, which the order within a set is not."""
    return answer[:30] if isinstance(answer, str) else type(answer).__name__


@pytest.mark.parametrize(
    "command",
    [
        "sites.csv sites-answer.csv -k 3",
        "name-xy-class.txt soil-answer.txt -k 3",
        "plane.csv elki-answer.txt -k 3",
        "plane.csv centres-are-points.json -k 3 --ratio 1.0001",
        "plane.csv discs.csv -k 3 --ratio 1.0001",
        "six.csv six.json -k 2 --centers free",
        "flat.csv flat.json -k 2 --centers free --ratio 1.001",
    ],
)
def test_answers_that_programs_wrote(cli, monkeypatch, command):
    monkeypatch.chdir(CASES)
    status, out, _ = cli("check", *command.split())
    assert (status, out[:4]) == (0, "pass")
    assert "free" in command or "cost       8.44979" in out


KEYED_FILES = [
    SORTED.to_csv(),
    SORTED.reset_index(drop=True).to_csv(),
    SORTED[["id", "cluster"]].to_csv(index=False, header=False),
    SORTED[["cluster", "id"]].to_csv(index=False, sep=";"),
    SORTED[["cluster", "name"]].to_csv(index=False, header=False, sep="\t"),
    SORTED[["id", "cluster"]].set_axis(["site_code", "km3"], axis=1).to_csv(index=False),
    SORTED[["id", "cluster"]].astype(float).to_csv(index=False),
    SORTED[["id", "cluster"]].assign(run_id=7, silhouette=0.5).to_csv(index=False),
    SORTED.assign(id=range(1, 10)).to_csv(index=False),
    SORTED.assign(name=SORTED.name.str.upper())[["name", "cluster"]].to_csv(quoting=2),
    SORTED[["y", "x", "cluster"]].to_csv(index=False, sep=";", decimal=","),
    SORTED[["x", "y", "cluster"]].to_csv(index=False, header=False, float_format="%.18e"),
    SORTED[["cluster"]].to_csv(),
    str(SORTED),
    str(SORTED.set_index("name").cluster),
    str(SORTED.set_index("id").cluster),
    str(SORTED.set_index("name").cluster.to_dict()),
    str(SORTED.groupby("cluster").name.apply(list).to_dict()),
    str([frozenset(group.id) for group in GROUPS]),
    str([list(zip(group.x, group.y, strict=True)) for group in GROUPS]),
    SORTED.to_json(),
    SORTED.to_json(orient="records"),
    SORTED.to_json(orient="records", lines=True),
    SORTED.set_index("id").cluster.to_json(),
    json.dumps(SORTED.to_dict("list")),
    json.dumps({"ids": SORTED.id.tolist(), "labels": SORTED.cluster.tolist()}),
    json.dumps({"clusters": [{"id": 1, "members": g.name.tolist()} for g in GROUPS]}),
    json.dumps([group.id.tolist() for group in GROUPS]),
    json.dumps([group[["x", "y"]].to_numpy().tolist() for group in GROUPS]),
    json.dumps({"centers": MEDOIDS["name"], "radii": DISCS.r.tolist()}),
    json.dumps({"centers": MEDOIDS["id"], "labels": [MEDOIDS["id"][c] for c in TABLE.cluster]}),
    saved(SORTED.to_excel),
    saved(lambda file: np.save(file, SORTED[["x", "y", "cluster"]].to_numpy())),
    SORTED.groupby("cluster").name.apply(list).to_csv(),
    SORTED.groupby("cluster").name.apply(", ".join).rename("members").to_csv(),
    pd.DataFrame({f"Cluster {at}": g.name.tolist() for at, g in enumerate(GROUPS)}).to_csv(),
    " ".join(SORTED.name) + "\n" + " ".join(map(str, SORTED.cluster)),
    "".join(f"{name}: {c}\n" for name, c in zip(SORTED.name, SORTED.cluster, strict=True)),
    "".join(
        f"Point {j} is in cluster {c}\n" for j, c in zip(SORTED.id, SORTED.cluster, strict=True)
    ),
    each(lambda at, group: f"Cluster {at} (3 points): {', '.join(group.name)}"),
    each(lambda at, group: f"{at}\t{' '.join(map(str, group.id))}"),
    each(lambda at, group: f"Cluster {at}:\n{rows(group, 'name')}", ""),
    each(lambda at, group: rows(group, "x", "y", sep=" ")),
    each(lambda at, group: f"# Cluster: {at}\n# Size: 3\n{rows(group, 'id', 'x', 'y')}", ""),
    each(lambda at, group: f"cluster_{at}:\n" + "".join(f"  - {x}\n" for x in group.name), ""),
    each(lambda at, group: f"Cluster {at}: {list(zip(group.x, group.y, strict=True))}"),
    "name | cluster\n---|---\n" + rows(SORTED, "name", "cluster", sep="|"),
    "Cluster means:\n  x y\n1 1.5 2.3\n\nClustering vector:\n[1] 1 2 1 3 2 1 3 2 3\n\nWithin:\n",
    "".join(
        f" [{j + 1},] {x}"
        for j, x in enumerate(rows(SORTED, "x", "y", "cluster", sep=" ").splitlines(True))
    ),
    SORTED[["id", "name", "cluster"]]
    .set_axis(["Id", "Label", "modularity_class"], axis=1)
    .to_csv(),
    SORTED[["name", "cluster"]].to_json(orient="values"),
    json.dumps({"labels": SORTED.cluster.tolist(), "points": SORTED.name.tolist()}),
    json.dumps({"labels": SORTED.cluster.tolist(), "points": SORTED[["x", "y"]].values.tolist()}),
    json.dumps({"circles": DISCS.to_dict("records")}),
    json.dumps([{"center": {"y": y, "x": x}, "r": r} for x, y, r in DISCS.to_numpy()]),
    DISCS.to_json(orient="values"),
    DISCS.to_csv(),
    DISCS[["r", "y", "x"]].to_csv(index=False),
    DISCS.set_axis(["cx", "cy", "radius"], axis=1).assign(cluster=[1, 2, 3]).to_csv(index=False),
    "3\n" + DISCS.to_csv(index=False, header=False, sep=" ", float_format="%g"),
    DISCS.to_json(orient="records", double_precision=15),
    str(DISCS.to_numpy()),
    DISCS[["r"]].assign(center=MEDOIDS["name"]).to_csv(index=False),
    DISCS[["r"]].assign(center=[0, 4, 6]).to_csv(index=False),
    DISCS[["r"]].assign(id=MEDOIDS["id"]).to_csv(index=False),
]


@pytest.mark.parametrize("text", KEYED_FILES, ids=brief)
def test_a_file_is_matched_by_its_keys(text, tmp_path):
    assert cost(SITES, text, tmp_path) == BEST


@pytest.mark.parametrize(
    "answer",
    [
        SORTED,
        SORTED.cluster,
        SORTED.set_index("name").cluster,
        SORTED.set_index("id").cluster.astype("category"),
        SORTED.set_index("name")[["cluster"]],
        {"labels": SORTED.set_index("name").cluster},
        SORTED.set_index("id").cluster.to_dict(),
        SORTED.groupby("cluster").groups,
        SORTED.groupby("cluster").name.apply(list),
        pl.DataFrame(SORTED[["id", "cluster"]].to_dict("list")),
        [set(group.name) for group in GROUPS],
        [group[["x", "y"]].to_numpy(np.float32) for group in GROUPS],
        DISCS,
        DISCS.to_dict("list"),
    ],
    ids=brief,
)
def test_an_object_is_matched_by_its_keys(answer):
    assert cost(SITES, answer) == BEST


def test_a_frames_index_is_a_key():
    shuffled = TABLE.sample(frac=1, random_state=1)
    metric = Metric.from_points(shuffled[["name", "x", "y"]])
    for labels in (shuffled.cluster, shuffled.cluster.sort_index(), shuffled.cluster.sort_values()):
        labels.index = pd.Index(labels.index.tolist(), dtype=np.int32)  # never a RangeIndex
        assert cost(metric, labels) == BEST
    with pytest.warns(InputWarning, match="could be the input's"):
        assert cost(metric, pd.Series(shuffled.cluster.to_numpy())) == BEST


@pytest.mark.parametrize(
    ("metric", "answer", "words"),
    [
        (PLANE, SORTED[["x", "cluster"]].to_csv(index=False), "which point"),
        (PLANE, SORTED[["x", "y", "cluster"]].mul([2, 2, 1]).to_csv(index=False), "which point"),
        (PLANE, [[[0.5, 1]], [[7, 8]]], "not the coordinates"),
        (PLANE, (DISCS + 0.01).to_csv(index=False), "--centers free"),
        (PLANE, DISCS[["x", "y"]].to_csv(index=False), "neither labels"),
        (SITES, SORTED[["id", "cluster"]].replace(116, 117).to_csv(index=False), "no point '117'"),
        (
            SITES,
            SORTED[["id", "cluster"]].replace(116, 101).to_csv(index=False),
            "101 is listed twice",
        ),
        (SITES, SORTED[["id", "cluster"]][1:].to_csv(index=False), "8 of the 9 points, and not"),
        (SITES, [[101, 107, 117], [104, 113, 122], [110, 119, 125]], "no point '117'"),
        (SITES, "Cluster means:", "no data"),
        (SITES, [["Ash", "Oak"], ["Birch"]], "no point 'Oak'"),
        (SITES, "a,b,c\nAsh,Birch,Dale\nCedar,Elm,Glen\nFir,Holm,Ivy\n", "rows or its columns"),
    ],
    ids=brief,
)
def test_keys_that_cannot_be_matched_get_no_verdict(metric, answer, words, tmp_path):
    with pytest.raises(InputError, match=words):
        cost(metric, answer, tmp_path)


def test_two_keys_that_both_fit_need_a_title(tmp_path):
    frame = pd.DataFrame({"id": [7, 8, 9], "node": [9, 7, 8], "x": [0, 1, 50]})
    metric = Metric.from_points(frame)
    assert cost(metric, "id,cluster\n7,0\n8,0\n9,1\n", tmp_path, k=2) == 1
    assert cost(metric, "node,cluster\n7,0\n8,0\n9,1\n", tmp_path, k=2) == 49
    with pytest.raises(InputError, match="'id' or by the input's 'node'"):
        cost(metric, "7,0\n8,0\n9,1\n", tmp_path, k=2)


def test_numbers_that_just_count_the_rows_keep_their_meaning(tmp_path):
    frame = pd.DataFrame({"id": [3, 1, 2], "name": list("abc"), "x": [0, 1, 50]})
    metric = Metric.from_points(frame)
    with pytest.warns(InputWarning, match="could be the input's 'id'"):
        assert cost(metric, '"","x"\n"1",1\n"2",1\n"3",2\n', tmp_path, k=2) == 1
    assert cost(metric, "id,cluster\n1,1\n2,1\n3,2\n", tmp_path, k=2) == 49


def test_ids_from_1_do_not_change_what_documented_numbers_mean(tmp_path):
    frame = pd.DataFrame({"id": [2, 3, 1], "name": list("abc"), "x": [0, 1, 50]})
    metric = Metric.from_points(frame)
    balls = [{"center": "1", "radius": "1"}, {"center": "2", "radius": "0"}]
    for answer in (balls, "1 2\n3\n", pd.Series([0, 0, 1], index=[1, 2, 3])):
        with pytest.warns(InputWarning, match="could be the input's 'id'"):
            assert cost(metric, answer, tmp_path, k=2) == 1
    assert cost(metric, "id,radius\n2,1\n1,0\n", tmp_path, k=2) == 1


@pytest.mark.parametrize(
    "keys", [list("ihgfedcba"), [0, 2, 3, 5, 8, 9, 12, 20, 21], pd.date_range("2020", periods=9)]
)
def test_keys_that_the_input_has_nothing_like_leave_the_rows_in_order(keys, tmp_path):
    series = TABLE.cluster.set_axis(keys)
    named = {"labels": list(series), "names": [f"site {key}" for key in keys]}
    for answer in (series, series.to_frame(), named, series.rename("site {}".format).to_csv()):
        with pytest.warns(InputWarning, match="taken in the input's order"):
            assert cost(PLANE, answer, tmp_path) == BEST


@pytest.mark.parametrize(
    "answer",
    [
        CASES / "sites-answer.csv",
        SORTED[["name", "cluster"]].to_csv(index=False),
        SORTED.set_index("name").cluster,
    ],
    ids=brief,
)
def test_such_rows_get_no_verdict_that_another_order_could_mend(answer, tmp_path):
    with pytest.warns(InputWarning), pytest.raises(InputError, match=r"no point '.*plain list"):
        cost(PLANE, answer, tmp_path)


def test_such_rows_fail_if_they_cannot_have_been_sorted_or_fail_in_any_order():
    poor = pd.Series(SORTED.cluster.to_numpy(), index=range(100, 109))
    with pytest.warns(InputWarning, match="taken in the input's order"):
        assert check(PLANE, 3, poor).defect.kind == "ratio"
        assert check(PLANE, 2, poor[::-1]).defect.kind == "clusters"


PERMUTED = Metric.from_points(TABLE.assign(id=SORTED.index)[["id", "name", "x", "y"]])
"""Its ids are 0 to 8 in another order, so bare numbers can be read in two ways."""


@pytest.mark.parametrize(
    "write",
    [
        lambda labels: labels.set_axis(SORTED.index).to_csv(header=False),
        lambda labels: each(lambda at, _: " ".join(map(str, SORTED.index[labels == at - 1]))),
        lambda labels: labels.to_dict(),
        lambda labels: labels.sort_values(),
    ],
)
def test_numbers_with_two_readings_fail_only_on_both(write, tmp_path):
    with pytest.warns(InputWarning, match="but could be"):
        with pytest.raises(InputError, match="in two ways"):
            cost(PERMUTED, write(TABLE.cluster), tmp_path)
        assert cost(PERMUTED, write(pd.Series([0, 1, 2, 0, 1, 0, 1, 2, 2])), tmp_path) > 4 * BEST


def test_an_index_that_was_shuffled_with_the_input_causes_no_failure():
    shuffled = TABLE.sample(frac=1, random_state=1)
    with pytest.raises(InputError, match="plain list"):
        check(Metric.from_points(shuffled[["x", "y"]].to_numpy()), 3, shuffled.cluster)


def test_a_centre_under_center_id_is_an_id(tmp_path):
    balls = DISCS[["r"]].assign(center_id=SORTED.index[[0, 4, 6]])
    assert cost(PERMUTED, balls.to_csv(index=False), tmp_path) == BEST
    assert cost(PERMUTED, balls.to_dict("records")) == BEST


@pytest.mark.parametrize("title", ["{}", "c{}", "center_{}"])
@pytest.mark.parametrize("metric", [PLANE, Metric.from_points(PLANE.coordinates)], ids=brief)
def test_a_centres_axes_are_known_by_their_titles(metric, title):
    titles = {axis: title.format(axis) for axis in "xy"}
    assert cost(metric, DISCS[["y", "x", "r"]].rename(columns=titles)) == BEST


@pytest.mark.parametrize("title", ["true_cluster", "distance_to_cluster", "points_in_cluster"])
def test_a_reference_or_a_measure_is_not_the_answer(title):
    table = TABLE[["name"]].assign(**{title: [3] * 9, "label": TABLE.cluster})
    assert cost(SITES, table) == BEST


def test_whole_coordinates_are_not_failed_as_numbers_of_points():
    with pytest.raises(InputError, match=r"write a coordinate as \[52\]"):
        check(Metric.from_points([0, 1, 2, 50, 51, 52]), 2, {"centers": [1, 51], "radii": [1, 1]})
    with pytest.raises(InputError, match="centres with their radii"):
        check(Metric.from_points([[0, 0], [1, 0], [50, 0], [52, 0]]), 2, [[0, 0, 1], [50, 0, 2]])


def test_a_dict_may_have_one_cluster():
    assert cost([[0, 4], [4, 0]], {"0": [0, 1]}, k=2) == 4


STRAYS = Metric.from_points([500, 0, 1, 50, 52, 900])
MARKED = pd.Series([-1, 0, 0, 1, 1, -1])
BY_LABEL = MARKED.index.to_series().groupby(MARKED).apply(list)


@pytest.mark.parametrize(
    "answer",
    [
        ["noise", "a", "a", "b", "b", "Outlier"],
        MARKED.where(MARKED >= 0).rename("cluster").to_csv(index=False),
        BY_LABEL,
        BY_LABEL.to_csv(),
        {"clusters": BY_LABEL.to_dict()},
        [{"id": label, "members": points} for label, points in BY_LABEL.items()],
        "-1 0 5\n0 1 2\n1 3 4\n",
        "Cluster 1: [1, 2]\nCluster 2: [3, 4]\nNoise: [0, 5]\n",
    ],
    ids=brief,
)
def test_noise_is_no_cluster_in_any_form(answer, tmp_path):
    assert cost(STRAYS, answer, tmp_path, k=2, outliers=2, ratio=1) == 3


def test_outliers_that_are_marked_in_other_ways(tmp_path):
    with pytest.raises(InputError, match="give each outlier the label -1"):
        cost(STRAYS, "\n0\n0\n1\n1\n\n", tmp_path, k=2, outliers=2, ratio=1)
    assert "write -1" in check(STRAYS, 2, MARKED + 1, outliers=2, ratio=1).reasons[-1]


def test_labels_beside_a_list_that_is_titled_like_one_axis():
    assert cost(PLANE, {"labels": list(TABLE.cluster), "x": [1, 0, 0, 0, 1, 0, 1, 0, 0]}) == BEST


@pytest.mark.parametrize("name", [lambda v: -v - 1, lambda v: v + 0.5])
def test_numbers_that_count_no_point_are_nodes(name):
    parts = [[name(v) for v in part] for part in ([0, 2, 3], [1, 4, 5])]
    assert cost(nx.relabel_nodes(GRAPH, name), parts, k=2) == 2


def test_repeated_names_count_only_in_the_inputs_order(tmp_path):
    metric = Metric.from_points([0, 1, 50, 51], names=["a", "b", "c", "a"])
    assert cost(metric, "name,cluster\na,0\nb,0\nc,1\na,1\n", tmp_path, k=2) == 2
    with pytest.raises(InputError, match="more than one point 'a'"):
        cost(metric, "name,cluster\na,0\na,1\nb,0\nc,1\n", tmp_path, k=2)


GRAPH = nx.Graph()
GRAPH.add_weighted_edges_from([(0, 3, 1), (3, 4, 50), (4, 1, 1), (1, 5, 1), (0, 2, 1)])


def test_sets_of_nodes_mean_nodes():
    right, wrong = check(GRAPH, 2, [{0, 2, 3}, {1, 4, 5}]), check(GRAPH, 2, [{0, 1, 5}, {2, 3, 4}])
    assert (right.verdict, right.cost, wrong.verdict, wrong.cost) == ("pass", 2, "fail", 101)
    assert "matched by the input's 'node'" in right.notes[0]
    with pytest.raises(InputError, match="no point '9'"):
        check(GRAPH, 2, [{0, 2, 3}, {1, 4, 9}])


@pytest.mark.parametrize("name", [int, str, lambda v: v + 1, lambda v: (v, -v), "n{}".format])
def test_what_networkx_returns(name):
    graph = nx.relabel_nodes(GRAPH, name)
    cut = nx.restricted_view(graph, [], [(name(3), name(4))])
    parts = list(nx.connected_components(cut))
    for answer in (
        nx.connected_components(cut),
        tuple(map(frozenset, parts)),
        [graph.subgraph(part) for part in parts],
        [graph.subgraph(part).nodes for part in parts],
        [{"nodes": list(part)} for part in parts],
        {"clusters": dict(enumerate(map(list, parts)))},
        {"communities": parts},
        nx.voronoi_cells(graph, {name(0), name(1)}),
        {node: at for at, part in enumerate(parts) for node in part},
        [{"center": name(at), "radius": 1, "points": part} for at, part in enumerate(parts)],
    ):
        assert cost(graph, answer, k=2) == 2


def test_documented_numbers_keep_their_meaning_with_a_warning():
    with pytest.warns(InputWarning, match="could be the input's 'node'"):
        assert cost(GRAPH, [[0, 1, 5], [2, 3, 4]], k=2) == 2
    with pytest.warns(InputWarning, match='under "ids"'):
        assert cost(GRAPH, [["0", "1", "5"], ["2", "3", "4"]], k=2) == 2
    assert cost(GRAPH, [{"ids": [0, 1, 5]}, {"ids": [2, 3, 4]}], k=2) == 101
    assert cost(GRAPH, [0, 0, 1, 1, 1, 0], k=2) == 2
    assert cost(nx.path_graph("abcdef"), [{0, 1, 2}, {3, 4, 5}], k=2) == 2
    assert cost(nx.path_graph(range(1, 7)), [{0, 1, 2}, {3, 4, 5}], k=2) == 2
    assert cost(GRAPH, check(GRAPH, 2, [0] * 6).better, k=2) == 2


def test_a_file_of_bare_numbers_is_matched_by_nodes_with_a_warning(tmp_path):
    with pytest.warns(InputWarning, match="could be numbers"):
        assert cost(GRAPH, "0 2 3\n1 4 5\n", tmp_path, k=2) == 2
    assert cost(GRAPH, "node,cluster\n0,0\n1,1\n2,0\n3,0\n4,1\n5,1\n", tmp_path, k=2) == 2


def test_a_column_of_nodes_outranks_an_index_that_sorting_left_behind():
    frame = pd.DataFrame({"vertex": list(GRAPH), "part": [0, 0, 1, 1, 1, 0]}).sort_values("vertex")
    with pytest.warns(InputWarning, match="could be numbers"):
        assert cost(GRAPH, frame, k=2) == 2


def test_an_estimators_inertia_is_its_cost_unless_it_is_that_of_k_means():
    model = {"cluster_centers_": DISCS[["x", "y"]], "cluster_radii_": DISCS.r}
    assert check(PLANE, 3, {**model, "inertia_": DISCS.r.sum()}).verdict == "pass"
    assert check(PLANE, 3, {**model, "inertia_": 8.0}).defect.kind == "cost"
    assert check(PLANE, 3, {"inertia_": 8.0}, cost_only=True).defect.kind == "cost"
    judgement = check(PLANE, 3, KMeans(3, random_state=0).fit(PLANE.coordinates))
    assert (judgement.verdict, judgement.cost) == ("pass", BEST)
    assert '"inertia_"' in judgement.notes[-1]


@settings(max_examples=30)
@given(
    st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=9),
    st.sampled_from([1e-30, 0.37, 1e30]),
    st.randoms(use_true_random=False),
)
def test_printed_coordinates_find_each_point_once(pairs, scale, random):
    places = (np.array(pairs) + 0.123456789) * scale
    order = random.sample(range(len(pairs)), len(pairs))
    printed = np.array([[float(f"{x:g}") for x in places[j]] for j in order])
    found = points_at(Metric.from_points(places), printed)
    assert sorted(found) == list(range(len(pairs)))
    assert (places[found] == places[order]).all()
    assert (points_at(Metric.from_points(places), places[order]) == found).all()


def test_coordinates_that_cannot_tell_points_apart_name_none():
    stamps = Metric.from_points([2**62, 2**62 + 1, 0])
    assert points_at(stamps, np.array([[0.0], [2.0**62], [2.0**62]])) is None
    close = Metric.from_points([0, 1000.0001, 1000.0003])
    assert points_at(close, np.array([[1000.0]]), alone=True) is None
    assert points_at(close, np.array([[1000.0003]]), alone=True) == [2]


def test_long_answers():
    n = 7000
    places, labels = np.arange(2 * n).reshape(n, 2) * 7 % 99991, np.arange(n) % 7
    points = Points(Metric.from_points(places), 7)
    lines = sorted(f"{x},{y},{label}\n" for (x, y), label in zip(places, labels, strict=True))
    wrapped = np.array2string(labels, threshold=n)
    for text in ("x,y,cluster\n" + "".join(lines), "\n".join(map(str, labels)), wrapped):
        found = value_in(text.encode(), points)
        assert (np.array(found.names)[found.codes] == labels).all()


PIECES = [*"0123,;:#\n\n \t[]{}()'\"", "1.5", "-1", "a", "x", "r", "id", "cluster", "ID=", "noise"]
NAMED = Metric.from_points(pd.DataFrame({"id": [3, 1, 2], "name": list("abx"), "x": [0, 1, 2]}))
VALUES = st.recursive(
    st.sampled_from([None, True, 0, 1, 2, 3, -1, 1.5, 10**30, "a", "b", "x", "1"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(
                [
                    "labels",
                    "clusters",
                    "centers",
                    "radii",
                    "points",
                    "center",
                    "r",
                    "x",
                    "id",
                    "cluster",
                    "a",
                    "b",
                ]
            ),
            inner,
            max_size=3,
        )
    ),
)


@pytest.mark.filterwarnings("ignore")
@given(st.lists(st.sampled_from(PIECES)).map("".join), VALUES, st.integers(0, 1))
def test_anything_gives_an_answer_or_an_input_error(text, value, outliers):
    tariff = Tariff(outliers=outliers)
    for read in (lambda: value_in(text.encode(), Points(NAMED, 2, tariff)), lambda: value):
        try:
            answer = answer_from(read(), NAMED, 2, tariff)
        except InputError as error:
            assert str(error) and "\n" not in str(error)
        else:
            assert answer.labels is None or answer.labels.codes.max(initial=-1) < len(
                answer.labels.names
            )
