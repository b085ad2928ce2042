"""Formats with a shape of their own, as their programs write them, and those that we refuse."""

import bz2
import gzip
import lzma
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import xlsxwriter
from saved_files import D, exact, read, refusal, saved

from refmsr import InputWarning, Metric

pytestmark = pytest.mark.filterwarnings("error")

PATH = [[0, 3, 7], [3, 0, 4], [7, 4, 0]]
HOPS = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]
POINTS = [[0, 0], [3, 4], [6, 8.5], [-1, 2]]
MTX = "%%MatrixMarket matrix coordinate"


def market(matrix, **options):
    return saved(lambda file: scipy.io.mmwrite(file, matrix, **options))


@pytest.mark.parametrize(
    "content, distances",
    [
        (market(scipy.sparse.coo_array([[0, 3, 0], [3, 0, 4], [0, 4, 0]])), PATH),
        (market(scipy.sparse.coo_array([[0, 3.0, 0], [0, 0, 4], [0, 0, 0]])), PATH),
        (market(np.array(D)), D),
        (market(np.array(D, float), symmetry="general"), D),
        (
            f"{MTX} real symmetric\r\n% c\r\n 3 3 3 \r\n1 1 -9\r\n2 1 3e0\r\n3 2 .4e1".encode(
                "utf-16"
            ),
            PATH,
        ),
        ("%MatrixMarket MATRIX coordinate Pattern symmetric \n3 3 2\n2 1\n3 2\n\n", HOPS),
        (f"{MTX} integer general\n2 2 2\n1 2 0\n2 1 0\n", [[0, 0], [0, 0]]),
        ("c a\nc\np sp 3 4\nc b\na 1 2 3\na 2 1 3\na 3 2 4\na 2 3 4\n", PATH),
        ("p edge 3 2\nn 1 9\ne 2 3\ne 1 2\n", HOPS),
        ("p col 3 2\ne 1 2\ne 3 2\ne 2 1\ne 2 3\n", HOPS),
        ("p edge 3 2\ne 1 2 3\ne 3 2 4\n", PATH),
        ("c PACE\np tw 3 2\n1 2\n2 3\n", HOPS),
        (gzip.compress(b"0 3 7\n3 0 4\n", mtime=0) + gzip.compress(b"7 4 0\n", mtime=0), PATH),
        (gzip.compress(saved(lambda file: np.save(file, D)), mtime=0), D),
    ],
    ids=lambda value: str(value)[:50],
)
def test_graphs_and_matrices(content, distances):
    assert exact(read(content)) == distances


@pytest.mark.parametrize(
    "text", [f"{MTX} pattern symmetric\n3 3 2\n2 1\n3 2\n", "p edge 3 2\ne 1 2\ne 2 3\n"]
)
def test_a_plain_format_finds_the_special_one(text):
    assert exact(read(text, format="edges")) == HOPS


@pytest.mark.parametrize(
    "text", ["p sp 3 2\na 1 2 3\na 2 3 4\n", f"{MTX} real general\n3 3 2\n1 2 3\n3 2 4\n"]
)
def test_a_directed_graph_is_announced(text):
    with pytest.warns(InputWarning, match="leads one way only"):
        assert exact(read(text)) == PATH


def test_a_sparse_matrix_of_all_pairs_can_keep_its_distances():
    text = f"{MTX} integer symmetric\n3 3 3\n2 1 1\n3 1 9\n3 2 1\n"
    with pytest.warns(InputWarning, match="--format pairs"):
        assert read(text).distance(0, 2) == 2
    assert read(text, format="pairs").distance(0, 2) == 9
    assert "is a graph" in refusal(text, format="points")


def test_points_that_are_asked_for_against_a_banner_are_announced():
    with pytest.warns(InputWarning, match="declares itself a DIMACS graph"):
        read("p sp 3 2\na 1 2 3\na 2 3 4\n", format="points")


def phylip(names, part, per_line=9, indent=" "):
    lines = [f"{len(D):5}"]
    for at, name in enumerate(names):
        cells = [f" {value:.4f}" for value in D[at][part(at)]]
        rows = ["".join(cells[i : i + per_line]) for i in range(0, len(cells), per_line)]
        lines.append(f"{name:10}" + f"\n{indent}".join(rows))
    return "\n".join(lines).replace("\n ", "\n" * (not indent) or "\n ")


@pytest.mark.parametrize(
    "part",
    [
        lambda i: slice(4),
        slice,
        lambda i: slice(i + 1),
        lambda i: slice(i, 4),
        lambda i: slice(i + 1, 4),
    ],
    ids=["square", "lower", "lower with diagonal", "upper with diagonal", "upper"],
)
@pytest.mark.parametrize("wrap", [(9, " "), (2, " "), (1, "")])
@pytest.mark.parametrize(
    "names",
    [
        "a b c d",
        "1 2 3 4",
        "101 7 55 3",
        "Mus_musculus_1 b 3 d",
        "H.~sapiens Pan b c",
        "S~1 S~2 S~3 S~4",
    ],
)
def test_phylip(names, part, wrap):
    names = tuple(name.replace("~", " ") for name in names.split())
    metric = read(phylip(names, part, *wrap))
    assert (exact(metric), metric.names) == (D, names)


def test_a_name_of_ten_letters_may_touch_its_row():
    assert exact(read("3\nAbcdefghij0 3 7\nBcdefghijk3 0 4\nC         7 4 0\n")) == PATH


@pytest.mark.parametrize(
    "content",
    [
        "Ayr,,,\n3,New Bury,,\n4,5,Cork,\n6,7,2,Deal\n",
        "Ayr\n3 New Bury\n4 5 Cork\n6 7 2 Deal\n",
        "Miles by road\n\nAyr\t3\t4\t6\n\tNew Bury\t5\t7\n\t\tCork\t2\n\t\t\tDeal\n",
        ";Ayr;3,0;4;6\n;3,0;New Bury;5;7\n;4;5;Cork;2\n;6;7;2;Deal\n",
        saved(
            pd.DataFrame(
                [
                    ["Ayr", "", "", ""],
                    [3, "New Bury", "", ""],
                    [4, 5, "Cork", ""],
                    [6, 7, 2, "Deal"],
                ]
            ).to_excel,
            header=False,
            index=False,
        ),
    ],
    ids=lambda value: str(value)[:20],
)
def test_mileage_charts(content):
    metric = read(content)
    assert (exact(metric), metric.names) == (D, ("Ayr", "New Bury", "Cork", "Deal"))


ARFF = "% about\n@RELATION 'a b'\n\n@ATTRIBUTE 'first one' REAL\n@attribute b\tinteger [0,9]\n"
CUSTOMERS = "".join(f" {at} {x} {y} 7\n" for at, (x, y) in enumerate(POINTS, 1))


@pytest.mark.parametrize(
    "content",
    [
        ARFF + "@attribute kind {1,2}\n@DATA\n0,0,1\n% c\n3, 4, 2\n6,8.5,?\n-1,2,1,{5}\n",
        ARFF + "@attribute who string\n@data\n0,0,'a, b'\n3,4,\"é\"\n6,8.5,'it\\'s'\n-1 2 x\n",
        ARFF + "@data\n{}\n{0 3, 1 4}\n{0 6,1 8.5}\n{0 -1,1 2}\n",
        " 1 713\n 4 2 120\n" + CUSTOMERS,
        "1\n1 713\n4 2 120\n" + CUSTOMERS,
        market(np.array(POINTS)),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_points(content):
    assert exact(read(content)) == exact(Metric.from_points(POINTS))


def test_one_of_several_capacitated_problems():
    text = "2\n1 713\n4 2 120\n" + CUSTOMERS + "2 5\n2 1 9\n1 0 0 1\n2 5 12 1\n"
    with pytest.warns(InputWarning, match="2 problems.*--sheet"):
        assert len(read(text)) == 4
    with pytest.warns(InputWarning, match="read as id, x, y and demand"):
        assert exact(read("4 2 120\n" + CUSTOMERS)) == exact(Metric.from_points(POINTS))
    assert read(text, sheet="2").distance(0, 1) == 13


def test_saved_values_of_formulas_count_even_where_one_is_zero():
    def write(file):
        with xlsxwriter.Workbook(file) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["x", "y"])
            for row, x in enumerate([0, 3, 9], 1):
                sheet.write(row, 0, x)
                sheet.write_formula(row, 1, f"=A{row + 1}*4/3", value=x * 4 // 3)

    assert read(saved(write)).distance(0, 2) == 15


@pytest.mark.parametrize("engine", ["xlsxwriter", "openpyxl"])
@pytest.mark.parametrize(
    "cells",
    [
        {"a": ["=1", "=2", "=7"], "b": [1, 5, 9]},
        {"a": [0, 3, 7], "b": ["=A3", 0, 4], "c": ["=A4", "=B4", 0]},
    ],
)
def test_formulas_without_values(cells, engine):
    assert "never computed" in refusal(
        saved(pd.DataFrame(cells).to_excel, index=False, engine=engine)
    )


def written(write):
    return saved(lambda file: write(nx.karate_club_graph(), file))


@pytest.mark.parametrize(
    "content, message",
    [
        (f"{MTX} real symmetric\n3 3 3\n2 1 3\n3 2 4\n", "runcated"),
        (f"{MTX} real symmetric\n3 3 2\n2 1 3\n9 2 4\n", "Line 4"),
        (f"{MTX} integer symmetric\n2 2 1\n2 1 3.5\n", "line 3 is no entry"),
        (f"{MTX} real symmetric\n2 2 1\n2 1 3,5\n", "line 3 is no entry"),
        (f"{MTX} pattern symmetric\n2 2 1\n2 1 7\n", "line 3 is no entry"),
        (f"{MTX} real general\n2 2 2\n2 1 3\n1 2 4\n", "not symmetric"),
        (f"{MTX} real general\n3 2 1\n2 1 3\n", "no graph"),
        (f"{MTX} complex general\n2 2 1\n2 1 3 1\n", "complex"),
        (f"{MTX} real general\n9999999 9999999 1\n2 1 3\n", "the limit is 200000"),
        ("p sp 3 4\na 1 2 3\na 2 1 3\n", "cut short"),
        ("p edge 3 2\ne 1 2\ne 2 4\n", "line 3: 4 is not among the vertices"),
        ("p edge 3 2\ne 1 2\ne 2\n", "line 3 is no edge"),
        ("p cnf 3 2\n1 -2 0\n2 3 0\n", "a formula"),
        ("p aux sp co 2\nv 1 5 5\nv 2 6 6\n", "coordinates"),
        ("5\na 0 1 1 1\n 1\nb 1 0 1 1\n 1\nc 1 1 0 1\n 1\n", "cut short"),
        ("2\na 0 1\nb 1 0\n2\na 0 2\nb 2 0\n", "line 4 follows the last"),
        ("7000\na\nb 1\nc 1 1\nd 1 1 1\n", "the limit is 6000"),
        ("A,3,5\n3,B,4\n7,4,C\n", "not symmetric"),
        (ARFF + "@data\n1,?\n2,3\n", "line 7, attribute 2: the coordinate is missing"),
        (ARFF + "@data\n1,2\n3\n", "line 8 does not give"),
        ("1 713\n5 2 120\n" + CUSTOMERS, "cut short"),
        (gzip.compress(b"0 1\n1 0\n", mtime=0)[:-9], "cut short"),
        (written(nx.write_gexf), "GEXF"),
        (written(nx.write_graph6), "graph6"),
        (written(nx.write_adjlist), "adjacency list"),
        ("4 4\n2 4\n1 3\n2 4\n3 1\n", "METIS"),
        ("graph G {\n1 -- 2\n}\n", "DOT"),
        ("#NEXUS\nbegin distances;\n", "NEXUS"),
        ("#mega\n!Title: x;\n", "MEGA"),
        ("((a:1,b:2):1,c:3);\n", "Newick"),
        (">a\nACGT\n>b\nACGA\n", "FASTA"),
        (" 2 12\na ACGTACGTACGT\nb ACGTACGTACGA\n", "alignment"),
        ("1 1:0.5 2:1\n2 1:0.1 2:3\n1 1:4 2:4\n", "LIBSVM"),
        ("ply\nformat ascii 1.0\nend_header\n0 0 0\n1 1 1\n", "PLY"),
        ("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "OFF"),
        ("TYPE: TOUR\nDIMENSION: 2\nTOUR_SECTION\n1\n2\n-1\n", "TSPLIB tour"),
        (pd.DataFrame(D).to_html(), "HTML"),
        (pickle.dumps(D), "pickle"),
        (bz2.compress(b"0"), "bzip2"),
        (lzma.compress(b"0"), "xz"),
        (gzip.compress(b"X\n\0\0\0\3", mtime=0), "RDS"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause_or_the_format(content, message):
    assert message in refusal(content)
