"""Rows of data stay, digits stay, and a file that is cut short or too large is refused."""

import io
import itertools
import json
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from saved_files import D, exact, read, refusal, saved
from sympy import Rational

from refmsr import InputError, InputWarning, Metric
from refmsr.input.construct import values
from refmsr.input.formats import arff
from refmsr.input.load import parse
from refmsr.input.reading import Reading

pytestmark = pytest.mark.filterwarnings("error")

POINTS = np.random.default_rng(0).normal(size=(12, 4)).round(2)


def table(shape, delimiter):
    """Columns of words where ``shape`` has an a, and of numbers where it has a 9."""
    rows = [
        [f"{'pqrs'[at]}{i}" if kind == "a" else str(point[at]) for at, kind in enumerate(shape)]
        for i, point in enumerate(POINTS)
    ]
    return "".join(delimiter.join(row) + "\n" for row in rows)


@pytest.mark.parametrize("delimiter", " ,")
@pytest.mark.parametrize("shape", ["a99a", "a999", "9aa9", "a9a9", "99aa", "a9aa"])
def test_a_row_with_the_shape_of_the_data_is_data(shape, delimiter):
    expected = exact(Metric.from_points(POINTS[:, [at for at, c in enumerate(shape) if c == "9"]]))
    text = table(shape, delimiter)
    assert exact(read(text)) == expected
    framed = read(f"Soil samples that we took on the moor\n{text}\nTaken on a dry day in 2020\n")
    assert exact(framed) == expected
    assert "line 1 as a title" in framed.description and "notes from line 15" in framed.description


@pytest.mark.parametrize(
    "text",
    [
        "New York 1.5 2.5 clay\n" + table("a99a", " "),
        table("a99a", " ") + "\nNew York 1.5 2.5 clay\n",
        table("a99", ",") + "\nIvy,unknown,unknown\n",
        table("a99", ",") + "Ivy\n",
    ],
)
def test_a_faulty_row_is_refused_and_not_skipped(text):
    assert "line 1" in refusal(text)


def test_rows_stay_though_the_last_ones_differ_in_a_cell():
    assert len(read(table("a99a", " ") + "z 1.5 2.5 ?\n" * 12)) == 24


def test_notes_below_an_upper_triangle():
    assert exact(read("a,,3,4,6\nb,,,5,7\nc,,,,2\nd,,,,\n\nDistances by road\n")) == D


def test_a_first_row_is_no_header_for_a_word_that_recurs():
    assert len(read("no,0.5,1\nyes,1.5,2\nno,7.5,4\nyes,3.5,9\n")) == 4


def test_counts_of_rows_and_columns_are_no_header():
    rows = table("99", ",")
    assert read("12,2\nu,v\n" + rows).reading["columns"] == ["u", "v"]
    assert len(read("12,2,first,second\n" + rows)) == 12


def test_a_comma_before_a_space_parts_cells():
    assert exact(read("1, 2.500\n4, 6.500\n1, 3.125\n"))[0] == [0, 5, Rational(5, 8)]


def test_numbered_columns_beside_a_word_are_questioned():
    assert "--header" in refusal("gene,1,2,3\n" + table("a999", ","))


@given(st.sampled_from([7, 8, 9]), st.lists(st.integers(0, 999), min_size=3, max_size=4))
def test_timestamps_keep_their_digits_or_are_announced_as_floats(places, ticks):
    cells = [f"1700000000.{1234500 * 10 ** (places - 7) + tick}" for tick in ticks]
    metric = read("t\n" + "\n".join(cells), decimals="exact")
    if "floats printed too long" in metric.description:
        assert all(f"{float(cell):.{places}f}" == cell for cell in cells)
    else:
        assert exact(metric)[0] == [abs(Fraction(cells[0]) - Fraction(cell)) for cell in cells]


def test_a_matrix_is_floats_as_a_whole_or_not_at_all():
    a, b = "1700000000.123456717", "1700000000.123456718"  # only the first is a float
    text = f"0 {a} {a}\n{a} 0 {b}\n{a} {b} 0\n"
    for metric in (read(text), Metric.from_matrix([line.split() for line in text.splitlines()])):
        assert exact(metric)[1] == [Rational(a), 0, Rational(b)]
    market = f"%%MatrixMarket matrix array real general\n3 1\n0\n{a}\n{b}\n"
    with pytest.warns(InputWarning, match="more digits than a double"):
        read(market, decimals="exact")


def test_long_integers_beside_floats():
    frame = pd.DataFrame({"t": 1700000000123456789 + np.array([0, 1, 50]), "w": 0.5})
    for metric in (Metric.from_points(frame), read(frame.to_csv()), read(frame.to_json())):
        assert exact(metric)[0] == [0, 1, 50]


@pytest.mark.skipif(np.finfo(np.longdouble).nmant < 63, reason="long doubles are doubles here")
def test_long_doubles_keep_their_digits():
    times = np.longdouble(1700000000123456789) + np.array([0, 1, 50, 52])
    file = saved(lambda file: np.save(file, times))
    for metric in (Metric.from_points(times), Metric.from_points(list(times)), read(file)):
        assert exact(metric)[0] == [0, 1, 50, 52]
    assert Metric.from_points(np.array([0, 0.1]).astype(np.longdouble)).unit == Rational(1, 10)


def market(matrix, **options):
    return saved(lambda file: scipy.io.mmwrite(file, matrix, **options)).decode()


EDGES = [(i + 1, j + 1, D[i][j]) for i, j in itertools.combinations(range(4), 2)]


def lines(form, rows=EDGES):
    return "".join(form.format(*row) + "\n" for row in rows)


NAMED = list(zip("abcd", *D, strict=True))
TSP = "NAME: t\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: "


@pytest.mark.parametrize(
    "text",
    [
        market(np.array(D)),
        market(np.array(D, float)),
        market(np.array(D), symmetry="general"),
        market(scipy.sparse.coo_array(D)),
        "p sp 4 12\n" + lines("a {0} {1} {2}\na {1} {0} {2}"),
        "p edge 4 6\n" + lines("e {} {} {}"),
        "4 6 2\n" + lines("{} {} {}"),
        "# Nodes: 4 Edges: 6\n" + lines("{} {}"),
        "% sym positive\n% 6 4 4\n" + lines("{} {} {}"),
        "4\n" + lines("{} {} {} {} {}", NAMED),
        "4\na\nb 3\nc 4 5\nd 6 7 2\n",
        TSP + "EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n3 4 6\n5 7\n2\n",
        TSP + "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n4 9 9\n",
        "1 713\n4 2 120\n1 0 0 7\n2 3 4 7\n3 6 8 7\n4 9 9 7\n",
    ],
    ids=lambda text: text[:45],
)
def test_no_file_that_announces_its_size_can_lose_lines_unnoticed(text):
    whole = text.splitlines(keepends=True)
    for kept in range(2, len(whole)):
        with pytest.raises((InputError, InputWarning)):
            read("".join(whole[:kept]))


ARFF = "@relation r\n" + lines("@attribute a{} real", zip(range(30))) + "@data\n"


def test_a_small_file_cannot_ask_for_minutes_unawares(monkeypatch):
    monkeypatch.setattr(arff, "_SPARSE", 50)
    assert "2 × 30 cells" in refusal(ARFF + "{}\n{0 3}\n")
    assert read(ARFF + "{}\n{0 3}\n", format="arff").distance(0, 1) == 3


def test_a_sparse_row_must_end():
    assert "line 34 does not give" in refusal(ARFF + "{0 1}\n{1 2,3 4")
    assert "no attribute '30'" in refusal(ARFF + "{30 1}\n")


@pytest.mark.parametrize(
    "content",
    [
        ARFF + "{1 2}\n" * 40,
        ("1," * 29 + "1\n") * 40,
        json.dumps([[1] * 30] * 40),
        market(np.ones((40, 30))),
        saved(lambda file: np.save(file, np.ones((40, 30)))),
        saved(lambda file: np.savez_compressed(file, np.ones((40, 30)))),
        saved(lambda file: scipy.io.savemat(file, {"X": np.ones((40, 30))})),
        "n,vector\n" + f'a,"{[1] * 30}"\n' * 40,
    ],
    ids=lambda content: str(content[:12]),
)
def test_the_limit_on_cells(monkeypatch, content):
    monkeypatch.setitem(values.LIMITS, "cells", 1000)
    assert "40 rows of 30 cells pass the limit of 1000" in refusal(content)


def test_wide_tables_are_read_in_batches(monkeypatch):
    monkeypatch.setattr(values, "_BATCH", 7)
    assert exact(read(table("9999", ","))) == exact(Metric.from_points(POINTS))
    sparse = parse(io.BytesIO((ARFF + "{}\n{0 3,29 4}\n{0 3}\n").encode()), Reading())
    assert exact(sparse)[0] == [0, 5, 3]


ONE_WAY = [[0, 3, 4.1], [4, 0, 5], [4.2, 5, 0]]
ARCS = [(u, v, ONE_WAY[i][j]) for (i, u), (j, v) in itertools.permutations(enumerate("abc"), 2)]


@pytest.mark.parametrize(
    "how, row", [("max", "0 4 4.2"), ("min", "0 3 4.1"), ("mean", "0 3.5 4.15")]
)
def test_asymmetry_has_a_way_out(how, row):
    expected = list(map(Rational, row.split()))
    for content in (
        lines("{},{},{}", ONE_WAY),
        json.dumps({"code": "Ok", "durations": ONE_WAY}),
        saved(lambda file: np.save(file, ONE_WAY)),
        market(np.array(ONE_WAY)),
        lines("{},{},{}", ARCS),
        lines("{},{},{},0,1/9", ARCS),
    ):
        assert "--symmetrize max, min or mean" in refusal(content)
        assert exact(read(content, symmetrize=how))[0] == expected
    assert exact(Metric.from_matrix(ONE_WAY, symmetrize=how))[0] == expected
    assert exact(Metric.from_edges(ARCS, symmetrize=how))[0] == expected
    computed = Metric.from_matrix(np.array(ONE_WAY) / 3, decimals=9, symmetrize=how)
    assert float(computed.distance(0, 1)) == pytest.approx(float(expected[1]) / 3)


def test_symmetrizing_hides_no_fault(cli, tmp_path):
    assert "-1 is negative" in refusal("0,-1\n3,0\n", symmetrize="max")
    assert "-1 is negative" in refusal("0,3\n-1,0\n", symmetrize="mean")
    assert "does not apply" in refusal("x,y\n0,1\n3,5\n7,7\n", symmetrize="max")
    assert "choose from max, min, mean" in refusal("0,1\n3,0\n", symmetrize="sum")
    (file := tmp_path / "d.csv").write_text(lines("{},{},{}", ONE_WAY))
    assert cli("solve", file, "-k", 1, "--symmetrize", "max", "-o", tmp_path / "r").status == 0
    assert cli("verify", file, tmp_path / "r").status == 0
