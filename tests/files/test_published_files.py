"""Files in the shapes that people publish, and results that earlier releases stored for them."""

import csv
import json
import re
from pathlib import Path

import pytest

import refmsr

CASES = Path(__file__).with_name("cases")
RELEASED = Path(__file__).with_name("released")
with open(CASES / "expected.csv") as table:
    EXPECTED = {row["file"]: row for row in csv.DictReader(table)}


def needing(need):
    return [name for name, row in EXPECTED.items() if row["need"] == need]


def solved(cli, name, *flags):
    """The warnings, once the cost is seen to be right to the digits that are given."""
    row = EXPECTED[name]
    flags += ("-k", row["k"], "--method", "optimal", "--json", *row["flags"].split())
    outcome = cli("solve", CASES / name, *flags)
    cost = float(row["cost"])
    assert float(json.loads(outcome.out)["cost"]) == pytest.approx(cost, rel=1e-6, abs=0)
    return re.findall("warning: (?!float noise|the triangle|the lengths are long).*", outcome.err)


@pytest.mark.parametrize("name", needing("read"))
def test_a_file_that_says_what_it_is_needs_no_flag(cli, name):
    assert solved(cli, name) == []


@pytest.mark.parametrize("name", [name for name in needing("doubt") if "xlsx" not in name])
def test_the_one_flag_that_a_doubt_names_gives_the_cost(cli, name):
    warnings = re.findall("warning: (?!the triangle).*", cli("solve", CASES / name, "-k", 1).err)
    [flag] = re.findall(r"--(?:format|columns) [\w-]+|--[a-z-]+", " ".join(warnings))
    assert solved(cli, name, *flag.split()) == []


def test_x_is_the_longitude_with_a_warning(cli):
    assert "Y was read as the latitude" in solved(cli, "gis-xy.csv")[0]
    assert solved(cli, "gis-xy.csv", "--columns", "Y,X") == []


@pytest.mark.parametrize(
    "name, cause",
    [
        ("cut.mtx", "announces 10 numbers but has 8: it is cut short"),
        ("similarity-triangle.mibs", "similarities"),
        ("roads.tntp", "it is a TNTP network"),
        ("radians.csv", "in radians"),
        ("latlon-cell.csv", "--distance great-circle"),
    ],
)
def test_refusals(cli, name, cause):
    outcome = cli("solve", CASES / name, "-k", 2)
    assert outcome.status == 2 and cause in outcome.err and outcome.err.count("\n") == 1


def test_a_formula_that_was_never_computed_is_no_zero(cli):
    outcome = cli("solve", CASES / "uncomputed.xlsx", "-k", 2)
    assert outcome.status == 2 and "--" not in outcome.err
    assert "row 2, column 3 (y): a formula that was never computed" in outcome.err


@pytest.mark.filterwarnings("ignore::refmsr.InputWarning")
@pytest.mark.parametrize("stored", sorted(RELEASED.glob("*.result.json")), ids=lambda p: p.name)
def test_a_stored_result_verifies_under_the_reading_that_it_records(cli, stored):
    name = stored.name.removesuffix(".result.json")
    file = CASES / name if (CASES / name).exists() else RELEASED / name
    assert cli("verify", file, stored).status == 0
    result = refmsr.load_result(stored)
    assert refmsr.verify(refmsr.load(file, **result.reading), result)


@pytest.mark.parametrize("name", ["cut.mtx", "ns.csv", "name-xy-class.txt", "radians.csv"])
def test_a_misreading_is_repeated_with_a_warning(cli, name):
    outcome = cli("verify", CASES / name, RELEASED / f"{name}.result.json")
    assert outcome.err.count("warning: the recorded reading is of an earlier edition") == 1


def test_an_edition_is_recorded_only_where_it_matters():
    names = ["ns.csv", "name-xy-class.txt", "polls.csv"]
    assert [refmsr.load(CASES / name).reading.get("edition") for name in names] == [3, 3, None]


def test_tsplib_rounds_as_doubles_do_and_numbers_nodes_by_their_ids(cli, tmp_path):
    file = RELEASED / "halves.tsp"  # in doubles, 4.1 - 0.6 is 3.4999999999999996
    metric = refmsr.load(file)
    assert (metric.names, metric.distance(0, 1)) == (tuple("12345"), 3)
    assert refmsr.load(file, **metric.reading).distance(0, 1) == 3
    first = refmsr.load(file, edition=1)
    assert (first.names, first.distance(1, 2)) == (tuple("31254"), 4)
    flags = ["--format", "tsplib", "--decimals", "exact", "--no-closure"]
    cli("solve", file, "-k", 3, "-o", tmp_path / "result.json", *flags)
    assert refmsr.load_result(tmp_path / "result.json").reading == metric.reading
    assert cli("verify", file, tmp_path / "result.json").status == 0
