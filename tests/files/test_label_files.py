"""Other programs' labels, and our own table of them."""

import csv
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import refmsr
from refmsr import InputError, Metric
from refmsr.input.labels import labels_text, parse_labels, read_labels

METRIC = Metric.from_points([0, 1, 50, 99], names=["=A1", "b, c", "d;=1", "-5"])
LABELS = [0, 0, 1, 2]
SAMPLE = Path(__file__).with_name("labels-sample.csv")


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def labels(content, metric=METRIC):
    return parse_labels(content.encode() if isinstance(content, str) else content, "f", metric)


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
        "labels\n0 0 1 2",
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
    assert read_labels(SAMPLE, METRIC) == LABELS


def test_our_point_numbers_are_not_mistaken_for_numeric_names():
    metric = Metric.from_points([0, 1, 50, 99], names=[3, 2, 1, 0])
    assert labels(labels_text(refmsr.solve(metric, 3, "diameters", "optimal")), metric) == LABELS


@pytest.mark.parametrize("text", [b"[1] 0 0 1 2\n", b" [1] 0 0 1\r\n [4] 2\r\n"])
def test_the_positions_that_r_prints_are_no_labels(text):
    assert parse_labels(text, "labels", METRIC) == LABELS
