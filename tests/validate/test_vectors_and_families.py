"""The vectors are stable, valid and right, and every case is what the protocol promises."""

import hashlib
import json
import math
from pathlib import Path

import jsonschema
import pytest

import refmsr
from refmsr.model.ball import Ball
from refmsr.model.matrix import integer_matrix
from refmsr.model.triangle import violating_triple
from refmsr.paper.instance import instance_of
from refmsr.paper.running.branches import branches_of
from refmsr.paper.running.pipeline import run_guess
from refmsr.validate.instances.families import FAMILIES
from refmsr.validate.instances.selection import select_cases
from refmsr.validate.vectors import USUAL_FAMILIES, schema_text, vectors_text

# A change to either needs a new version of the format: other projects keep these files.
FIXED = "7c3015c5bb4f2996"
GENERATED = "4b405efa37cf4087"


@pytest.fixture(scope="module")
def text():
    return vectors_text(select_cases(0, families=USUAL_FAMILIES))


def digest(text):
    return hashlib.sha256(text.encode("ascii")).hexdigest()[:16]


def test_the_bytes_never_change(cli, tmp_path, text):
    assert digest(text) == FIXED
    assert cli("vectors", "--cases", 28, "--seed", 7, "-o", tmp_path / "v.json").status == 0
    assert digest((tmp_path / "v.json").read_bytes().decode()) == GENERATED


def test_the_file_obeys_its_schema(cli, text):
    schema, document = json.loads(cli("vectors", "--schema").out), json.loads(text)
    assert schema == json.loads(schema_text())
    jsonschema.validate(document, schema)
    del document["vectors"][0]["optimum"]
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document, schema)


@pytest.mark.parametrize("objective", ["radii", "diameters"])
def test_the_optima_agree_with_another_method(text, objective):
    for vector in json.loads(text)["vectors"]:
        result = refmsr.solve(vector["distances"], vector["k"], objective, "optimal")
        assert result.cost == vector["optimum"][objective], vector["id"]


def test_each_branch_vector_takes_its_branch(text):
    vectors = [vector for vector in json.loads(text)["vectors"] if "guess" in vector]
    assert len(vectors) >= 20
    for vector in vectors:
        instance = instance_of(integer_matrix(vector["distances"]), vector["k"], "radii")
        run = run_guess(instance, [Ball(**ball) for ball in vector["guess"]], vector["variant"])
        branch = vector["id"].removeprefix("branch-").removesuffix("-g2")
        assert branch.replace("-", "_") in branches_of(run)


@pytest.mark.parametrize("max_points", [2, 3, 4, 7, 16, 30])
def test_every_case_keeps_the_protocols_promises(max_points):
    cases = select_cases(84, max_points, seed=max_points)
    assert len({case.id for case in cases}) == len(cases)
    for case in cases:
        d = integer_matrix(case.distances)
        assert 1 <= len(d) <= max_points and case.k >= 1 and case.purpose
        assert (d == d.T).all() and not d.diagonal().any() and violating_triple(d) is None
        assert d.min() >= 0 and 6 * int(d.max()) < 2**53
        assert (case.points is not None) == FAMILIES[case.family].has_points
        for p, row in zip(case.points or (), case.distances, strict=False):
            assert all(
                -1e-3 < x - math.dist(p, q) < 1 for q, x in zip(case.points, row, strict=True)
            )


@pytest.mark.filterwarnings("error")
def test_the_points_of_a_case_give_its_distances():
    for case in select_cases(16):
        if case.points:
            metric = refmsr.Metric.from_points(case.points, decimals=0)
            assert (metric.unit, metric.distances.tolist()) == (1, list(map(list, case.distances)))


def test_other_families_are_written_by_name(cli):
    document = json.loads(cli("vectors", "--family", "rims", "--cases", 2).out)
    assert [vector["id"] for vector in document["vectors"]] == ["rims-0", "rims-1"]
    jsonschema.validate(document, json.loads(schema_text()))


def test_a_case_depends_on_the_seed_and_not_on_the_other_families():
    def lines(**options):
        return [case for case in select_cases(**options) if case.id in ("line-0", "line-1")]

    assert lines(cases=32) == lines(cases=2, families="line") != lines(cases=32, seed=1)


def test_the_families_are_listed(cli):
    listed = cli("conform", "--list-families").out.splitlines()
    assert [line.split()[0] for line in listed] == list(FAMILIES)


def test_the_sample_file_is_still_valid_and_current(text):
    sample = json.loads((Path(__file__).parent / "samples/vectors.json").read_text())
    jsonschema.validate(sample, json.loads(schema_text()))
    assert all(vector in json.loads(text)["vectors"] for vector in sample["vectors"])
