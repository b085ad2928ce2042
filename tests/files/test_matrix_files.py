"""One matrix, saved in every way that we know of, and the matrices that must be refused."""

import io

import numpy as np
import pandas as pd
import pytest
from saved_files import D, exact, read, refusal
from scipy.spatial.distance import pdist, squareform
from sklearn.metrics import pairwise_distances
from sympy import Rational

from refmsr.model.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

ABCD = ("a", "b", "c", "d")
PLAIN = {
    "commas": "0,3,4,6\n3,0,5,7\n4,5,0,2\n6,7,2,0\n",
    "aligned": "  0   3 4\t6\n 3 0  5 7 \n\n4 5 0 2\r\n6 7 2 0",
    "trailing commas": "0,3,4,6,\r3,0,5,7,\r4,5,0,2,\r6,7,2,0,\r,,,,\r",
    "decimal commas": "0;3,0;4;6\n3;0,00;5;7\n4;5;0;2\n6;7;2,0;0\n",
    "decimal commas and spaces": "0,0 3,0 4 6\n3,0 0,0 5 7\n4,0 5 0 2\n6,0 7 2,0 0\n",
    "exponents and fractions": "0,0.3e1,8/2,6\n30E-1,0,+5,7\n4,5,-0.0,2\n6.,7,2,0\n",
    "title": "Distances between 4 towns\n\n0 3 4 6\n3 0 5 7\n4 5 0 2\n6 7 2 0\n",
    "comments": "# made by a script\n0,3,4,6\n3,0,5,7\n# half way\n4,5,0,2\n6,7,2,0\n",
    "code fence": "```csv\n0,3,4,6\n3,0,5,7\n4,5,0,2\n6,7,2,0\n```\n",
    "JSON with a comment": f"// by road\n{D}",
    "count": "4\n0 3 4 6\n3 0 5 7\n4 5 0 2\n6 7 2 0\n",
    "excel's separator": "sep=|\n0|3|4|6\n3|0|5|7\n4|5|0|2\n6|7|2|0\n",
    "margin": ",,,,\n,0,3,4,6\n,3,0,5,7\n,4,5,0,2\n,6,7,2,0\n",
    "dashes on the diagonal": "-,3,4,6\n3,-,5,7\n4,5,-,2\n6,7,2,-\n",
    "empty diagonal": ",3,4,6\n3,,5,7\n4,5,,2\n6,7,2,\n",
    "lower": "0\n3 0\n4 5 0\n6 7 2 0\n",
    "strict lower": "3\n4,5\n6,7,2\n",
    "upper": "0 3 4 6\n0 5 7\n0 2\n0\n",
    "strict upper": "3 4 6\n5 7\n2\n",
    "padded lower": "0,,,\n3,0,,\n4,5,0,\n6,7,2,0\n",
    "padded upper": "0,3,4,6\n,0,5,7\n,,0,2\n,,,0\n",
    "padded strict upper": ",3,4,6\n,,5,7\n,,,2\n,,,\n",
    "padded with NA": "NA NA NA NA\n3 NA NA NA\n4 5 NA NA\n6 7 2 NA\n",
    "numpy.triu": "0,3,4,6\n0,0,5,7\n0,0,0,2\n0,0,0,0\n",
    "numpy.tril": "0,0,0,0\n3,0,0,0\n4,5,0,0\n6,7,2,0\n",
    "condensed row": "3,4,6,5,7,2\n",
    "pandas": pd.DataFrame(D).to_csv(),
    "pandas, no index": pd.DataFrame(D, dtype=float).to_csv(index=False),
    "pandas, no header": pd.DataFrame(D).to_csv(header=False),
    "pandas, printed": pd.DataFrame(D).to_string(),
    "JSON": str(D),
    "JSON key": f'{{"k": 2, "distances": {D}, "points": [[0], [1], [2], [3]]}}',
    "JSON triangle": "[[], [3], [4, 5], [6, 7, 2]]",
    "JSON from pandas": pd.DataFrame(D).to_json(),
}
FRAME = pd.DataFrame(D, index=ABCD, columns=ABCD)
NAMED = {
    "pandas": FRAME.to_csv(),
    "corner": FRAME.to_csv(index_label="from/to", sep="\t"),
    "title": "Towns, by road\nin km\n" + FRAME.to_csv(),
    "above": FRAME.to_csv(index=False),
    "beside": FRAME.to_csv(header=False),
    "columns in another order": FRAME[["c", "a", "d", "b"]].to_csv(),
    "names last": FRAME.assign(town=ABCD).to_csv(index=False),
    "a column of notes": FRAME.assign(note="fine").to_csv(),
    "totals": FRAME.to_csv() + "Total,13,15,11,15\n",
    "R write.table": '"a" "b" "c" "d"\n"a" 0 3 4 6\n"b" 3 0 5 7\n"c" 4 5 0 2\n"d" 6 7 2 0\n',
    "R write.csv2": '"";"V1";"V2";"V3";"V4"\n"a";0;3;4;6\n"b";3;0;5;7\n"c";4;5;0;2\n"d";6;7;2;0\n',
    "R dist": "  a b c\nb 3\nc 4 5\nd 6 7 2\n",
    "PHYLIP": "  4\na 0 3 4 6\nb 3 0 5 7\nc 4 5 0 2\nd 6 7 2 0\n",
    "PHYLIP lower": "4\na\nb 3\nc 4 5\nd 6 7 2\n",
    "strict lower": ",a,b,c,d\na,,,,\nb,3,,,\nc,4,5,,\nd,6,7,2,\n",
    "strict upper": ",b,c,d\na,3,4,6\nb,,5,7\nc,,,2\n",
    "header over a strict triangle": "a,b,c,d\n3\n4,5\n6,7,2\n",
    "savetxt's header": "# a b c d\n0 3 4 6\n3 0 5 7\n4 5 0 2\n6 7 2 0\n",
    "JSON names": f'{{"names": ["a", "b", "c", "d"], "matrix": {D}}}',
    "JSON columns": FRAME.to_json(),
    "JSON split": FRAME.to_json(orient="split"),
    "JSON records": FRAME.to_json(orient="records"),
}


@pytest.mark.parametrize("how", PLAIN)
def test_a_matrix_without_names(how):
    metric = read(PLAIN[how])
    assert (metric.distances.tolist(), metric.unit, metric.names) == (D, 1, None)


@pytest.mark.parametrize("how", NAMED)
def test_a_matrix_with_names(how):
    metric = read(NAMED[how])
    assert (metric.distances.tolist(), metric.names) == (D, ABCD)


@pytest.mark.parametrize("names", [[1, 2, 3, 4], list("xyzt"), ["NA", 2, "c", 4]])
@pytest.mark.parametrize("corner", ["", "id"])
def test_names_that_look_like_something_else(names, corner):
    metric = read(pd.DataFrame(D, index=names, columns=names).to_csv(index_label=corner))
    assert (metric.distances.tolist(), metric.names) == (D, tuple(map(str, names)))


@pytest.mark.parametrize(
    "text",
    [
        "  1 2 3\n2 3\n3 4 5\n4 6 7 2\n",
        "  1 2 3 4\n1 0\n2 3 0\n3 4 5 0\n4 6 7 2 0\n",
        ",1,2,3,4\n1,,3,4,6\n2,,,5,7\n3,,,,2\n4,,,,\n",
    ],
)
def test_triangles_numbered_as_r_prints_them(text):
    metric = read(text)
    assert (metric.distances.tolist(), metric.names) == (D, ("1", "2", "3", "4"))


def test_distances_that_count_up_are_not_names():
    assert read("0\n1 0\n2 1 0\n3 2 1 0\n").distances[3].tolist() == [3, 2, 1, 0]
    assert read(",1,2\n1,,1\n2,1,\n").distances[2].tolist() == [2, 1, 0]
    with pytest.warns(InputWarning, match="like an index"):
        assert len(read("1\n2 1\n3 2 1\n4 3 2 1\n")) == 5


def test_numbers_as_names_are_confirmed_by_the_corner_or_announced():
    frame = pd.DataFrame(D, index=[10, 20, 30, 40], columns=[10, 20, 30, 40])
    assert read(frame.to_csv(index_label="id")).names == ("10", "20", "30", "40")
    with pytest.warns(InputWarning, match="were read as names"):
        assert read(frame.to_csv()).distances.tolist() == D


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252"])
def test_encodings(encoding):
    metric = read(",Köln,Liège\r\nKöln,0,5\r\nLiège,5,0\r\n".encode(encoding))
    assert (metric.names, metric.distance(0, 1)) == (("Köln", "Liège"), 5)
    assert ("Windows-1252" in metric.description) == (encoding == "cp1252")


def test_a_named_code_page():
    data = ",Омск,Тверь\nОмск,0,5\nТверь,5,0\n".encode("cp1251")
    assert read(data, encoding="cp1251").names == ("Омск", "Тверь")


@pytest.mark.parametrize(
    "text, distance",
    [
        ("0", None),
        ("0,0\n0,0", 0),
        ("0,1\n1,0", 1),
        ("0\n7 0", 7),
        ("a,b\n0,3/7\n3/7,0", Rational(3, 7)),
        (f"0 {2**70 + 1}\n{2**70 + 1} 0", 2**70 + 1),
        ("0 1.25e-300\n1.25e-300 0", Rational(125, 10**302)),
        ("0 1.25e300\n1.25e300 0", 125 * 10**298),
        ("0 1.00000000000000000001\n1.00000000000000000001 0", 1 + Rational(1, 10**20)),
        ('0,"1,234.5"\n"1,234.5",0', Rational(2469, 2)),
        ("0;1.234,5\n1 234,5;0", Rational(2469, 2)),
    ],
)
def test_small_matrices_keep_their_numbers(text, distance):
    assert exact(read(text)) == ([[0]] if distance is None else [[0, distance], [distance, 0]])


def saved(save, array, **options):
    file = io.BytesIO()
    save(file, array, **options)
    return file.getvalue()


def test_computed_floats_give_one_metric_however_saved():
    points = np.random.default_rng(0).normal(size=(12, 3))
    matrix = squareform(pdist(points))
    files = [
        pd.DataFrame(matrix).to_csv(),
        saved(np.savetxt, matrix),
        saved(np.savetxt, matrix, fmt="%.15g", delimiter=","),
        saved(np.savetxt, pdist(points)),
        saved(np.save, pdist(points)),
        saved(np.save, np.asfortranarray(matrix)),
        saved(np.save, pairwise_distances(points)),
        str(matrix.tolist()),
    ]
    with pytest.warns(InputWarning, match="rounded up|noise"):
        first, *others = [exact(read(file)) for file in files]
    assert all(other == first for other in others)
    assert np.abs(np.array(first, dtype=float) - matrix).max() <= 1e-8


def test_savetxt_digits_are_not_noise():
    metric = read(saved(np.savetxt, np.array(D) / 10))
    assert (metric.distances.tolist(), metric.unit, metric.rounding) == (D, Rational(1, 10), 0)


def test_numbers_that_are_no_condensed_metric_are_points_with_a_warning():
    with pytest.warns(InputWarning, match="read as points"):
        assert read("0\n1\n5\n6\n10\n11\n").distance(0, 5) == 11


@pytest.mark.parametrize(
    "text, message",
    [
        ("0,3,4\n3,0,nan\n4,5,0", "line 2, column 3: the distance is missing"),
        ("0,3,4\n3,0,\n4,5,0", "line 2"),
        ("0,3,NA\n3,0,5\nNA,5,0", "line 1, column 3: the distance is missing"),
        ("NaN,3,4,6\n3,0,5,7\n4,5,0,2\n6,7,2,0", "line 1, column 1: the distance is missing"),
        ("9,3,4,6\n3,0,5,7\n4,5,0,2\n6,7,2,0", "distance to itself is 9"),
        ("0,3,4,a\n3,0,5,b\n4,5,0,c", "look like a matrix"),
        ("0,nan\n1,0", "line 1, column 2: the distance is missing"),
        (",a,b\na,0,inf\nb,inf,0", "line 2, column 3 (a to b): the distance is infinite"),
        ("0,-3\n-3,0", "line 1, column 2: the distance -3 is negative"),
        ("0\n3 0\n4 -5 0", "line 3, column 2: the distance -5 is negative"),
        ("0,3,4\n3,0,five\n4,5,0", "line 2, column 3: 'five' is not a number"),
        ("0,3,x\n3,0,5\n4,5,0", "line 1, column 3: 'x' is not a number"),
        ("0,3,4\n3,0,5\n4,6,0", "line 2, column 3 is 5, but line 3, column 2 is 6"),
        ("0,1.5,1e9\n2.5,0,1e9\n1e9,1e9,0", "not symmetric"),
        ("0,1.5,1e9,1e9\n2.5,0,1e9,1e9\n1e9,1e9,0,1\n1e9,1e9,1,0", "not symmetric"),
        ("0,0.3333333333333333\n0.3334,0", "not symmetric"),
        ("0,100000000\n100000001,0", "not symmetric"),
        ("0,1\n0,0", "not symmetric"),
        ("1,3,4\n3,1,5\n4,5,1", "distance to itself is 1"),
        ("0\n3 0\n4 5 1\n6 7 2 0", "line 3, column 3: a point's distance to itself"),
        ("0,3,4\n3,0\n4,5,0", "line 2 has 2 distances"),
        ("0,3,4,6\n3,0,5,7\n4,5,0,2\n", "3 rows of 4 distances"),
        ("a,b,c,d\n0,3,4,6\n3,0,5,7\n4,5,0,2\n", "3 rows of 4 distances"),
        (",a,b,c,d\na,0,3,4,6\nb,3,0,5,7\nc,4,5,0,2\n", "3 rows of 4 distances"),
        ("0,3,4\n3,0,5\n4,5,0\n6,7,2\n", "4 rows of 3 distances"),
        ("0,3,4,6\n3,0,5,7\n4,5,0,2\n6,7", "line 4 has 2 distances"),
        ("0\n3 0\n4 5 0\n6 7\n1 2 3 4 0", "line 4 has 2 distances, but the lower triangle has 4"),
        (",a,b,c\nb,0,3,4\na,3,0,5\nx,4,5,0", "named differently"),
        ("1,2,3\n4,5,6\n7,8,10", "for points, pass --format points"),
        ("1,2\n3", "a matrix, pass --format matrix"),
        ("3\n4\n5\n", "--format points or --format matrix"),
        ("0\t1,234\n1,234\t0", "--decimal-mark"),
        ("0;1.234;5\n1.234;0;999\n5;999;0", "--decimal-mark"),
        ("0;1.5\n1,5;0", "different decimal marks"),
        ("0,1e999999999\n1e999999999,0", "exponent"),
        ("0,1e-1500\n1e-1500,0", "900 digits"),
        ("0,1/0\n1/0,0", "line 1, column 2"),
        ("[[0, NaN], [NaN, 0]]", "row 1, column 2: the distance is missing"),
        ("[[0, null, 1], [2, 0, 1], [1, 1, 0]]", "row 1, column 2: the distance is missing"),
        ("[" * 100_000, "nested too deeply"),
        ("", "no data"),
        ("a,b\n", "no data"),
    ],
    ids=lambda value: value[:40],
)
def test_refusals_name_the_cause(text, message):
    assert message in refusal(text)


def test_the_flag_settles_a_square_table():
    assert read("0,3\n4,0", format="points").distance(0, 1) == 5
    assert read("3\n4\n5\n", format="matrix").distance(1, 2) == 5
    assert read("3\n4\n5\n", format="points").distance(1, 2) == 1


def test_closure_says_what_it_changed():
    metric = read("0,1,9\n1,0,1\n9,1,0", closure=True)
    assert (metric.distance(0, 2), metric.known_metric) == (2, True)
    assert "replace 1 of the distances" in metric.description
