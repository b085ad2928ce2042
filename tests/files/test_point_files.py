"""One set of points, saved in every way that we know of, and the tables that must be refused."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from saved_files import exact, read, refusal, saved

from refmsr import Metric
from refmsr.model.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

POINTS = [[5.1, 3.5], [4.9, -3.0], [0.25, 1200.0], [6.0, 2.2], [5.1, 3.5]]
NAMES = ("p", "q, r", "s t", 'u"v', "#5")
EXPECTED = exact(Metric.from_points(POINTS))
FRAME = pd.DataFrame(POINTS, columns=["width", "height"])
NAMED = FRAME.set_axis(NAMES)
CSV = FRAME.to_csv(index=False)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


PLAIN = {
    "header": CSV,
    "no header": FRAME.to_csv(index=False, header=False),
    "index": FRAME.to_csv(),
    "numbered columns": pd.DataFrame(POINTS).to_csv(),
    "index saved twice": FRAME.reset_index(names="Unnamed: 0").to_csv(),
    "text column": FRAME.assign(kind=list("aabba")).to_csv(index=False),
    "text column, no header": FRAME.assign(kind=list("aabba")).to_csv(index=False, header=False),
    "class column": FRAME.assign(Label=[0, 0, 1, 1, 0]).to_csv(index=False),
    "empty column": FRAME.assign(note="").to_csv(index=False),
    "German": FRAME.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": FRAME.to_csv(index=False, decimal=","),
    "tabs and decimal commas": FRAME.to_csv(index=False, sep="\t", decimal=","),
    "spaces and decimal commas": FRAME.to_csv(index=False, sep=" ", decimal=","),
    "stray spaces": CSV.replace(",", " , ").replace("\n", " \n "),
    "minus sign": CSV.replace("-", "−"),
    "title": "Measurements\n\n" + CSV,
    "padded title": "Measurements of 2024,\nsecond,draft\n,\n" + CSV,
    "title, no header": "Some measurements\n" + FRAME.to_csv(index=False, header=False),
    "title and spaces": "Sizes of 5 things\n" + FRAME.to_csv(index=False, sep=" "),
    "savetxt": saved(lambda file: np.savetxt(file, POINTS, header="width height")),
    "npy": saved(lambda file: np.save(file, POINTS)),
    "float32": saved(lambda file: np.save(file, np.array(POINTS, dtype=">f4"))),
    "xlsx": saved(FRAME.to_excel),
    "xlsx with a title": workbook(
        notes=[["see the other sheet"]],
        data=[["Sizes"], [], [None, "width", "height"], *([None, *p] for p in POINTS)],
    ),
    "JSON": str(POINTS),
    "JSON key": f'{{"points": {POINTS}}}',
    "JSON columns": FRAME.to_json(),
    "JSON records": FRAME.to_json(orient="records"),
    "JSON lines": FRAME.to_json(orient="records", lines=True),
    "JSON table": FRAME.to_json(orient="table"),
    "JSON axes": '{"x": [5.1, 4.9, 0.25, 6, 5.1], "y": [3.5, -3, 1.2e3, 2.2, 3.5]}',
}
WITH_NAMES = {
    "index": NAMED.to_csv(),
    "name": NAMED.to_csv(index_label="Name"),
    "last": FRAME.assign(kind=list("aabba"), who=NAMES).to_csv(index=False),
    "after an id": NAMED.reset_index(names="city").to_csv(index_label="ID"),
    "no header": NAMED.to_csv(header=False),
    "R": NAMED.to_csv(sep=" ", index_label=False, quoting=2),
    "xlsx": saved(NAMED.to_excel),
    "JSON split": NAMED.to_json(orient="split"),
}


@pytest.mark.parametrize("how", PLAIN)
def test_points_without_names(how):
    metric = read(PLAIN[how])
    assert (exact(metric), metric.names) == (EXPECTED, None)


@pytest.mark.parametrize("how", WITH_NAMES)
def test_points_with_names(how):
    metric = read(WITH_NAMES[how])
    assert (exact(metric), metric.names) == (EXPECTED, NAMES)


def test_the_description_accounts_for_every_column_and_line():
    text = "Sizes\nid;a;b;kind\n7;0,5;0;s\n8;3,5;4;s\n9;3,5;4;t\n"
    assert read(text).description == (
        "3 points, 2 columns (a, b), Euclidean; names from column id; ignored column kind; "
        "skipped line 1 as a title; decimal commas"
    )


@pytest.mark.parametrize("columns", ["a,c", "A, C", "1,3", ["a", 3], (1, "3-3")])
def test_columns_by_name_or_position(columns):
    metric = read("a,b,c\n0,9,0\n3,x,4\n", columns=columns)
    assert (metric.distance(0, 1), metric.reading["columns"]) == (5, ["a", "c"])


@pytest.mark.parametrize("distance, d", [("euclidean", 5), ("Manhattan", 7), ("chebyshev", 4)])
def test_distances(distance, d):
    assert read("x,y\n0,0\n3,4\n", distance=distance).distance(0, 1) == d


@pytest.mark.parametrize("titles", ["longitude,latitude", "LNG,Lat", "Long (°),Lat (°)"])
def test_latitude_and_longitude_are_known_by_name(titles):
    text = f"city,{titles},people\nA,10,0,5\nB,10,90,6\n"
    metric = read(text, decimals=3)
    assert float(metric.distance(0, 1)) == 10007.544
    assert "great-circle" in metric.description and "ignored column people" in metric.description
    assert read(text, distance="manhattan", columns="2-3").distance(0, 1) == 90


def test_one_column_with_decimal_commas():
    text = "x\n1,5\n2,5\n4,5\n8,5\n"
    assert "--decimal-mark comma" in refusal(text)
    assert read(text, decimal_mark="comma").distance(0, 3) == 7


@pytest.mark.parametrize("caption", ["Sample data", "# City coordinates", "Some points"])
def test_a_caption_is_no_header(caption):
    assert read(f"{caption}\n0 0\n3 4\n7 7\n").distance(0, 1) == 5


def test_years_as_a_header():
    assert read("country,2019,2020\nA,0,0\nB,3,4\nC,5,5\n").distance(0, 1) == 5


@pytest.mark.parametrize(
    "text, notice, points",
    [
        ("0,1\n0.5,2.0\n1.5,2.0\n3.5,2.0\n", "read as pandas' header", 3),
        ("0,1\n5,2\n1,2\n", "read as a point", 3),
        ("1,5\n2,7\n3,1\n4,8\n", "like an index, but was read as a coordinate", 4),
    ],
)
def test_a_likely_reading_is_taken_with_a_warning(text, notice, points):
    with pytest.warns(InputWarning, match=notice):
        assert len(read(text)) == points


@pytest.mark.parametrize(
    "text, message",
    [
        ("x,y\n1,2\n3\n4,5\n", "line 3 has 1 cell, but other lines have 2"),
        ("1,2\n3,4,5\n6,7\n8,9\n", "line 2 has 3 cells"),
        ("x,y\n1,2\n3,\n4,5\n", "line 3, column 2 (y): the coordinate is missing"),
        ("x,y\n1,2\n3,inf\n4,5\n", "line 3, column 2 (y): the coordinate is infinite"),
        ("x,y\n1,2\n3,4o\n4,5\n", "line 3, column 2 (y): '4o' is not a number"),
        ("x,y\n1,2\nx,y\n4,5\n6,7\n8,9", "line 3, column 1 (x): 'x' is not a number"),
        ("x,y\n1,nan\n3,nan\n4,nan\n", "line 2, column 2 (y): the coordinate is missing"),
        ("x,y\n1,\n3,\n4,\n", "line 2, column 2 (y): the coordinate is missing"),
        ("NA,2\n3,4\n4,5\n", "line 1, column 1: the coordinate is missing"),
        ("1.5,2o\n3,4\n4,5\n", "--header or --no-header"),
        ("x,y\n1,5,2,5\n3,5,4,5\n6,5,1,0\n", "the header in line 1 has 2 cells"),
        ("0,1,2\n5,5,7\n9,9,3\n4,4,8\n6,6,6\n", "--header or --no-header"),
        ("1,0.5,7.5\n2,0.7,8.5\n3,0.1,1.5\n4,0.2,3.5\n", "--columns 2-3"),
        ("1,2,5\n2,3,4\n3,4,1\n1,4,9\n", "--format edges or --format points"),
        ("x,price\n1,$5\n2,$7\n7,$9\n", "'$5' is not a plain number"),
        ("lat,lon\n95,0\n0,0\n", "line 2, column 1 (lat): the latitude 95 is beyond ±90°"),
        ("kind\nred\ngreen\n", "no column holds numbers"),
        ('a,1,"x\nb,2,y\nc,3\n', "line 3 has 2 cells"),
        ("x,y\r\n1,2\r\n3,\x014\r\n5,6\r\n", "line 3 has the control byte 0x01"),
        (b"\x1f\x8b\x08", "gzip file is damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "PNG"),
        (b"PK\x03\x04 and no more", "damaged"),
        (saved(lambda file: np.save(file, np.array([{}]))), "not plain numbers"),
        (saved(lambda file: np.save(file, np.zeros((2, 2, 2)))), "shape"),
        (saved(lambda file: np.save(file, np.zeros((9, 2))))[:-8], "cut short"),
        (workbook(a=POINTS, b=POINTS), "choose with --sheet"),
        (workbook(a=[["x", "y"], [1, "=A2"], [5, "=A3"], [7, "=A4"]]), "a formula"),
        ('{"a": [0, 0, 1], "b": [3, 4, 5]}', "could name columns or points"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    "flags, message",
    [
        ({"columns": "x,z"}, "no column 'z'; choose from x, y, or 1 to 2"),
        ({"columns": [0]}, "no column '0'"),
        ({"columns": "x,1"}, "chosen twice"),
        ({"distance": "cosine"}, "unknown distance"),
        ({"decimals": "exact"}, "irrational"),
        ({"distance": "great-circle", "columns": "x"}, "need a latitude and a longitude"),
    ],
)
def test_bad_flags(flags, message):
    assert message in refusal("x,y\n0,0\n1,1\n", **flags)


def test_a_chosen_sheet():
    assert exact(read(workbook(a=[[1, 2], [3, 4]], b=POINTS), sheet="B")) == EXPECTED
