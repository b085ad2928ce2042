"""Files that look like something else are read as they were meant, or with a word about it."""

import json
import warnings

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from saved_files import exact, read, refusal, saved

from refmsr import InputWarning, Metric

pytestmark = pytest.mark.filterwarnings("error")

X = np.random.default_rng(0).normal(size=(12, 2)).round(2)
PLANE = exact(Metric.from_points(X))
PLACES = [(10.75, 59.91), (5.32, 60.39), (10.39, 63.43)]
HALF = "p edge 3 4\ne 1 2\ne 2 3\n"


def rows(form):
    return "".join(form.format(x=x, y=y, i=i, j=i + 1) + "\n" for i, (x, y) in enumerate(X))


def geojson(places, system=None):
    crs = system and {"type": "name", "properties": {"name": system}}
    return json.dumps({"type": "MultiPoint", "coordinates": places, "crs": crs})


@pytest.mark.parametrize(
    "text",
    [
        "name,size,embedding\n" + rows("p{i},{i}7,{x}|{y}"),
        "name,size,embedding\n" + rows("p{i},{i}7,{x};{y}"),
        "x,y,tags\n" + rows("{x},{y},1|2|{i}"),
        rows("Smith, p{i};{x};{y}"),
        rows("p{i},{x},{y},clay").removeprefix("p0"),
    ],
)
def test_cells_are_split_and_rows_are_kept_as_meant(text):
    assert exact(read(text)) == PLANE


def test_a_stored_reading_still_splits_at_the_bars():
    text = "name,size,embedding\n" + rows("p{i},{i}7,0.5|{x}|{y}")
    stored = {"format": "points", "decimals": 8, "closure": False, "columns": [2, 3]}
    with pytest.warns(InputWarning, match="earlier edition"):
        assert exact(read(text, header=False, **stored)) == PLANE


@pytest.mark.parametrize(
    "content, doubt",
    [
        (rows("p{i},{i}7,0.5|{x}|{y}"), "see --delimiter"),
        ("Station,3.5,1.5\n" + rows("p{i},{x},{y}"), "has the shape of a point"),
        ("Ash 0.5 clay\n" + rows("p{i} {x} {y} clay"), "may be a row with a gap"),
        ("a,b,townid\n" + rows("{x},{y},{i}7"), "townid looks like an id"),
        ("a,b,PlantNo\n" + rows("{x},{y},{i}7"), "PlantNo looks like an id"),
        ("IDnum0,a,b\n" + rows("{i},{x},{y}"), "like an index"),
        ("day,a,b\n" + rows("2024{j:02}15,{x},{y}"), "day looks like dates"),
        ("".join(f"{u},{v}\n" for u in (1, 2, 3) for v in (4, 5, 6, 7)), "--format edges"),
        ("".join(f"1,{v},{v * 7},{v * v}\n" for v in range(2, 9)), "--format edges"),
        ("1204 7731\n7731 3310\n3310 9002\n1204 7731\n9002 5167\n5167 1204\n", "--format edges"),
        (saved(np.save, arr=X.T), "transposed"),
        (geojson(PLACES, "EPSG:8900"), "a plane's coordinates"),
        ("*Vertices 2\n*Edges\n1 2 1700000000123456789\n", "more digits than a double"),
    ],
)
def test_a_doubt_is_told(content, doubt):
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        read(content)
    assert doubt in str(told[0].message)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,acid,paid,Android\n" + rows("{x},{y},{i}7,{i}3,{j}1"),
        "deaths,corps\n" + rows("{i},{j}9"),
        "from,to,price\n" + rows("19{i:02},20{j:02},{j}.5"),
        "from,to,grade\n" + rows("{i}.5,{j}.5,{j}.25"),
    ],
)
def test_measurements_and_periods_are_points_without_a_word(text):
    assert read(text).reading["format"] == "points"


@pytest.mark.parametrize(
    "content, cause",
    [
        (HALF, "pass --format dimacs"),
        ('*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Matrix\n0 1 2\n1 0 1\n', "cut short"),
        ("1870,1880,1900,1910,1920\n" + rows("{x},{y},{x},{y},.5"), "header of years"),
        ("400,410,425,430,500\n" + rows("{x},{y},{x},{y},.5"), "--header"),
        *(("a,price\n" + rows(f"{{x}},{p}"), "units") for p in ("EUR {j}", "R$ {j}", "{j} euros")),
        (saved(np.savez, x=np.ones((9, 2, 2)), y=np.arange(9)), "x is no full table"),
        (saved(scipy.io.savemat, mdict={"X": scipy.sparse.eye(4), "y": X[:4, 0]}), "X is no full"),
        (geojson([(37.7, -122.4), (34.1, -118.2)]), "latitude -122.4 is beyond"),
        ("g\nSRID=4326;POINT(10.5 59.1)\nSRID=3857;POINT(12.5 40.1)\n", "different SRIDs"),
    ],
)
def test_another_question_is_not_answered(content, cause):
    assert cause in refusal(content)


def test_edges_that_count_twice_are_read_on_request():
    assert read(HALF, format="dimacs").distance(0, 2) == 2


@pytest.mark.parametrize("system", ["EPSG:4674", "EPSG:7844", "urn:ogc:def:crs:OGC:1.3:CRS83"])
def test_degrees_on_any_datum_are_degrees(system):
    assert exact(read(geojson(PLACES, system))) == exact(read(geojson(PLACES)))


def test_longitudes_may_run_to_360():
    east, west = (read(geojson([(longitude, 20), (170, 21)])) for longitude in (190, -170))
    assert exact(east) == exact(west)
