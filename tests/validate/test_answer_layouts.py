"""Other programs' labels, and our own table of them."""

import csv
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from files.saved_files import saved

import refmsr
from refmsr import InputError, Metric
from refmsr.files.labels import labels_text
from refmsr.validate.answers.points import Points
from refmsr.validate.answers.text import value_in

METRIC = Metric.from_points([0, 1, 50, 99], names=["=A1", "b, c", "d;=1", "-5"])
LABELS = [0, 0, 1, 2]
SAMPLE = Path(__file__).parent / "samples/labels.csv"


def labels(content, metric=METRIC, k=3):
    found = value_in(content.encode() if isinstance(content, str) else content, Points(metric, k))
    return [found.names[code] for code in found.codes]


@pytest.mark.parametrize(
    "content",
    [
        "0\n0\n1\n2",
        " 0 \r\n\r\n0.0\r\n1,0\r\n+2\r\n".encode("utf-16"),
        "0 0 1 2\n",
        "0,0,1,2,\n",
        "0 0 1\n2\n",
        "[0 0 1\n 2]",
        "array([0, 0, 1, 2])",
        "array([0., 0., 1., 2.],\n      shape=(4,), dtype=float32)",
        "[np.int64(0), np.int64(0), np.int64(1), np.int64(2)]",
        "tensor([0, 0, 1, 2], device='cuda:0')",
        "cost 1\nlabels: [0 0 1 2]\n",
        "[[0]\n [0]\n [1]\n [2]]",
        str(pd.Series(LABELS, name="cluster")),
        "[1] 0 0 1 2\nLevels: 0 1 2\n",
        "1 2 3 4\n0 0 1 2\n",
        "3: 2\n0: 0\n2: 1\n1: 0\n",
        "(0, 0, 1, 2)",
        "[[1]]\n[1] 1 2\n\n[[2]]\n[1] 3\n\n[[3]]\n[1] 4\n",
        "$`1`\n[1] 1 2\n\n$`2`\n[1] 3\n\n$`3`\n[1] 4\n",
        str(pd.Series(LABELS, dtype="category")),
        "labels\n0 0 1 2",
        "0 1\n2\n3\n",
        "2,1\n3\n4\n",
        "Cluster 0: 0 1\nCluster 1: 2\nCluster 2: 3\n",
        "=A1\tb, c\nd;=1\t\n-5\t\n",
        "[array([0, 1]), array([2]), array([3])]",
        "{0, 1}\n{2}\n{3}",
        "[(0, 1), (2,), (3,)]",
        "((0, 1), (2,), (3,))",
        "1\n0\n\n2\n\n3\n",
        "x;cluster\n99,0;2\n50,0;1\n0,0;0\n1,0;0\n",
        "x,cluster\n0,0\n0.01,0\n0.5,1\n0.99,2\n",
        repr(np.array([[99.0, 2], [0, 0], [50, 1], [1, 0]])),
        "x,kmeans\n0,0\n1,0\n50,1\n99,2\n",
        "99 2\n0 0\n50 1\n1 0\n",
        ",x,cluster\n0,99,2\n1,50,1\n2,0,0\n3,1,0\n",
        "0,1\n0,0\n1,0\n50,1\n99,2\n",
        "Cluster\n0\n0\n1\n2\n",
        "Run 5\nanswer\n0\n0\n1\n2\n",
        '"","x"\n"1",0\n"2",0\n"3",1\n"4",2\n',
        "3 2\n0 0\n2 1\n1 0\n",
        'NAME;Label\n-5;2\n"d;=1";1\nB, C;0\n=A1;0\n',
        "x,y,cluster,radius\n0.5,3,0,1\n1.5,2,0,1\n2.5,1,1,0\n3.5,0,2,0\n",
        pd.Series(LABELS).to_csv(),
        saved(lambda file: np.savetxt(file, LABELS)),
        saved(lambda file: np.save(file, LABELS)),
        saved(pd.DataFrame({"cluster": LABELS}).to_excel),
    ],
    ids=lambda content: repr(content)[:30],
)
def test_labels_however_saved(content):
    assert labels(content) == LABELS


@pytest.mark.parametrize("header", ["", "cluster\n", "colour\n"])
def test_words_as_labels(header):
    assert labels(header + "dark red\nblue\nblue\ngreen\n") == ["dark red", "blue", "blue", "green"]


def test_data_that_look_like_the_points_numbers_are_data():
    metric = Metric.from_points([1, 4, 2, 3])
    assert labels("score,cluster\n1,0\n4,1\n2,0\n3,1\n", metric) == [0, 1, 0, 1]
    assert labels("score,cluster\n1,0\n2,0\n3,1\n4,1\n", metric) == [0, 1, 0, 1]
    assert labels("id,cluster\n1,0\n2,0\n3,1\n4,1\n", metric) == [0, 0, 1, 1]
    assert labels("1 0\n4 1\n2 0\n3 1\n", metric) == [0, 1, 0, 1]
    with pytest.raises(InputError, match="which point is each row about"):
        labels("1 0\n2 0\n3 1\n4 1\n", metric)


@pytest.mark.parametrize("k, expected", [(1, [0, 0, 0, 0]), (4, [0, 1, 2, 3])])
def test_k_settles_one_row_of_different_numbers(k, expected):
    assert labels("0 1 2 3", k=k) == expected


def test_free_centres_are_written_by_their_coordinates():
    metric = Metric.from_points([[0, 0], [1, 0], [9, 9]])
    text = labels_text(refmsr.solve(metric, 2, centers="free"))
    assert text.startswith("point,cluster,center_1,center_2,radius\n0,0,0.5,0,0.5\n")
    assert labels(text, metric) == [0, 0, 1]


def test_a_header_is_not_counted_as_a_label():
    assert labels("answer\n0\n0\n1\n") == [0, 0, 1]


@pytest.mark.parametrize(
    "content, message",
    [
        ("0\nNaN\n1\n2\n", "line 2, column 1: the label is missing"),
        ("0\n0.5\n1\n2\n", "line 2, column 1: a label is a whole number or a word"),
        ("0\n0\n0\n1\n2\n", "header=False"),
        ("point,cluster\n0,0\n1,0\n1,1\n3,2\n", "point 1 is listed twice"),
        ("point,cluster\n0,0\n1,0\n2,1\n7,2\n", "no point '7'"),
        ("point,cluster,radius\n0,0,1\n1,0,1\n1,1,0\n3,2,0\n", "point 1 is listed twice"),
        ("a,b\n0,5\n0,5\n1,6\n2,6\n", "which of the 2 columns"),
        ("class,answer\n0,0\n1,0\n1,1\n0,2\n", "which of the 2 columns"),
        ("0 1\n2\n", "neither labels for 4 points nor clusters"),
        ("0 1\n1 3\n", "neither labels for 4 points nor clusters"),
        ("0 1 2 3\n", "one cluster of 4 points or 4 labels"),
        ("0\n2\n3\n", "could be centres"),
        ("3\n0\n0\n1\n2\n", "a count or a cost"),
        ("[0 0 ... 2]", "printed with a gap"),
        ("list(0, 0, 1, 2)", "words stand among"),
        ("", "no data"),
    ],
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        labels(content)


def test_our_table_keeps_names_as_text_and_reads_back():
    text = labels_text(refmsr.solve(METRIC, 3, method="optimal"))
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["name"] for row in rows] == ["'=A1", "b, c", "d;=1", "-5"]
    header, *lines = text.splitlines()
    assert labels(text) == labels("\n".join([header, *lines[::-1]])) == LABELS


def test_the_kept_sample_still_opens():
    assert labels(SAMPLE.read_bytes()) == LABELS


def test_our_point_numbers_are_not_mistaken_for_numeric_names():
    metric = Metric.from_points([0, 1, 50, 99], names=[3, 2, 1, 0])
    assert labels(labels_text(refmsr.solve(metric, 3, "diameters", "optimal")), metric) == LABELS


@pytest.mark.parametrize("text", [b"[1] 0 0 1 2\n", b" [1] 0 0 1\r\n [4] 2\r\n"])
def test_the_positions_that_r_prints_are_no_labels(text):
    assert labels(text) == LABELS


@pytest.mark.parametrize(
    "content, message",
    [
        ("x,cluster\n0.5,0\n0,1\n0.01,1\n0.99,2\n", "which point"),
        (",x,cluster\n0,0.5,0\n1,0,1\n2,0.01,1\n3,0.99,2\n", "which point"),
        ("cluster,rank\n0,2\n1,0\n1,1\n2,3\n", "which point"),
        ("2\n0\n1\n3\n", "each point once"),
        ("[(0, 0), (1, 0), (2, 1), (3, 1), (4, 1)]", "neither labels"),
        ("12 0 0 1 1 5", "remove a count or a cost"),
    ],
)
def test_rows_that_may_have_been_sorted_and_other_doubts_are_refused(content, message):
    with pytest.raises(InputError, match=message):
        labels(content)


def test_clusters_that_could_list_values_or_numbers_are_refused():
    with pytest.raises(InputError, match="numbers or their values"):
        labels("1 2\n3 4\n", Metric.from_points([3, 1, 4, 2]))
    assert labels("1 2\n3 4\n", Metric.from_points([1, 2, 3, 4])) == [0, 0, 1, 1]
