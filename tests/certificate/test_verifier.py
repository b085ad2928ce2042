"""Every check of the verifier fires, and malformed certificates are refused."""

import json
import subprocess
import sys
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource
from sympy import Rational

import refmsr
from refmsr import Cluster, Result
from refmsr.certificate.document import MAX_DEPTH
from refmsr.files.result import result_to_json

HERE = Path(__file__).parent
LINE = refmsr.Metric.from_matrix(
    [[abs(a - b) for b in (0, 4, 8, 20, 23)] for a in (0, 4, 8, 20, 23)]
)
LEAF = {"demands": [0, 1, 2, 3, 4], "weights": [[4, 0, 4, 4, 3]], "scale": 1}


def certificate(*nodes, **fields):
    return {"format": "refmsr-certificate/1", "unit": "1", "nodes": list(nodes), **fields}


def ball(points, center, radius):
    return Cluster(points, center, Rational(radius))


LEFT, RIGHT = ball((0, 1, 2), 1, 4), ball((3, 4), 3, 3)
GOOD = Result(
    objective="radii",
    method="optimal",
    k=2,
    cost=Rational(7),
    clusters=(LEFT, RIGHT),
    lower_bound=Rational(7),
    certificate=certificate(LEAF),
    optimal=True,
    optimal_by="certificate",
)
UNPROVEN = {"lower_bound": None, "certificate": None, "optimal": False, "optimal_by": None}
DIAMETERS = {
    "objective": "diameters",
    "cost": Rational(11),
    "clusters": (Cluster((0, 1, 2), diameter=Rational(8)), Cluster((3, 4), diameter=Rational(3))),
}


def test_a_true_result_passes():
    found = refmsr.verify(LINE, GOOD)
    assert found
    assert (found.lower_bound, found.optimal, found.unconfirmed) == (7, True, ())


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"k": 1}, "2 clusters, but k is 1"),
        ({"k": 0}, "k must be"),
        ({"k": 3}, "lower bound is too high"),
        ({"k": 10**4000}, "proves only 0"),
        ({"clusters": (LEFT,)}, "exactly once"),
        ({"clusters": (LEFT, ball((2, 3, 4), 3, 12))}, "exactly once"),
        ({"clusters": (LEFT, ball((3, -1), 3, 3))}, "exactly once"),
        ({"clusters": (ball((0, True, 2), 1, 4), RIGHT)}, "exactly once"),
        ({"clusters": (LEFT, ball((3, 4), -2, 3))}, "centre of cluster 1"),
        ({"clusters": (LEFT, ball((3, 4), 3, 2))}, "radius of cluster 1 is 3"),
        ({"clusters": (LEFT, RIGHT, ball((), 0, -1)), "k": 3}, "radius of cluster 2 is 0"),
        ({"objective": "diameters"}, "diameter of cluster 0 is 8"),
        ({"cost": Rational(6)}, "the cost is 7"),
        ({"lower_bound": Rational(71, 10)}, "proves only 7"),
        ({"certificate": None}, "there is no certificate"),
        (DIAMETERS, "called optimal"),
        (DIAMETERS | UNPROVEN | {"optimal": True}, "called optimal"),
        (UNPROVEN | {"guaranteed_ratio": Rational(144, 43)}, "guaranteed ratio"),
        ({"method": "paper", "guaranteed_ratio": Rational(1, 2)}, "guaranteed ratio"),
    ],
)
def test_a_false_statement_fails(change, reason):
    found = refmsr.verify(LINE, replace(GOOD, **change))
    assert not found
    assert not found.optimal
    assert reason in " ".join(found.reasons)


@pytest.mark.parametrize(
    ("change", "bound", "claim"),
    [
        (DIAMETERS | {"optimal_by": "search"}, 7, "optimal"),
        (UNPROVEN | {"method": "paper", "guaranteed_ratio": Rational(4)}, None, "ratio"),
    ],
)
def test_a_claim_that_no_certificate_can_show_is_set_apart(change, bound, claim):
    found = refmsr.verify(LINE, replace(GOOD, **change))
    assert found
    assert (found.lower_bound, found.optimal, len(found.unconfirmed)) == (bound, False, 1)
    assert claim in found.unconfirmed[0]


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


MALFORMED = {
    "another format": certificate(LEAF, format="refmsr-certificate/2"),
    "another unit": certificate(LEAF, unit="10"),
    "no nodes": certificate(),
    "nodes as text": certificate(nodes="[]"),
    "a missing child": certificate({"radius": 1}, LEAF),
    "a third child": certificate({"radius": 1}, LEAF, LEAF, LEAF),
    "a demand of the other child": certificate(
        {"radius": 1}, LEAF, LEAF | {"demands": [0, 1, 2, 3, 5]}
    ),
    "a radius past the largest distance": certificate({"radius": 24}, LEAF, LEAF),
    "a negative point": certificate({"radius": 1, "point": -1}, LEAF, LEAF),
    "a centre that is null": certificate({"radius": 1, "center": None}, LEAF, LEAF),
    "both split and leaf": certificate(LEAF | {"radius": 1}),
    "a repeated demand": certificate(LEAF | {"demands": [0, 1, 2, 3, 3]}),
    "a short vector": certificate(LEAF | {"weights": [[4]]}),
    "deep lists": certificate(LEAF | {"weights": nested(50_000)}),
    "deep splits": certificate(*[{"radius": 1}] * (MAX_DEPTH + 1), *[LEAF] * (MAX_DEPTH + 2)),
    **{
        f"weight {at}": certificate(LEAF | {"weights": [[4, weight, 4, 4, 3]]})
        for at, weight in enumerate([-1, 1.0, float("nan"), True, "1", None, 10**4000])
    },
    **{f"scale {s}": certificate(LEAF | {"scale": s}) for s in (0, -1, 0.5, True, 2**32 + 1)},
}


@pytest.mark.parametrize("name", MALFORMED)
def test_a_malformed_certificate_proves_nothing(name):
    found = refmsr.verify(LINE, replace(GOOD, certificate=MALFORMED[name]))
    assert not found
    assert found.lower_bound is None
    assert "the certificate is invalid" in found.reasons[0]


def test_the_deepest_tree_needs_no_recursion():
    nodes = [{"radius": 1}] * MAX_DEPTH + [{"demands": [], "weights": [], "scale": 1}] * (
        MAX_DEPTH + 1
    )
    result = replace(GOOD, **UNPROVEN | {"certificate": certificate(*nodes)})
    assert refmsr.verify(LINE, result).lower_bound == 0


def test_a_parsed_file_is_no_result():
    with pytest.raises(refmsr.InputError, match="load_result"):
        refmsr.verify(LINE, result_to_json(GOOD))


def test_the_command_loads_no_solver():
    script = (
        "import sys; from refmsr.cli.main import main; assert main(sys.argv[1:]) == 0;"
        "print(*sys.modules)"
    )
    arguments = ["verify", HERE / "matrix.csv", HERE / "split-result-1.json"]
    command = [sys.executable, "-c", script, *arguments]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "refmsr.certificate.radii.bound" in loaded
    assert not loaded & {
        "highspy",
        "scipy.optimize",
        "z3",
        "refmsr.lp",
        "refmsr.search",
        "refmsr.paper",
    }


def run_on(cli, tmp_path, changes, *flags):
    document = json.loads((HERE / "split-result-1.json").read_text()) | changes
    (tmp_path / "result.json").write_text(json.dumps(document))
    return cli("verify", HERE / "matrix.csv", tmp_path / "result.json", *flags)


def test_the_kept_sample_with_splits_still_passes(cli, tmp_path):
    assert len(refmsr.load_result(HERE / "split-result-1.json").certificate["nodes"]) > 1
    outcome = run_on(cli, tmp_path, {}, "--coq", tmp_path / "Proof.v")
    assert outcome.status == 0
    assert "the cost is optimal" in outcome.out
    assert "Theorem" in (tmp_path / "Proof.v").read_text()


@pytest.mark.parametrize(
    "changes", [{"lower_bound": "1e9"}, {"proven_ratio": "0.5"}, {"cost": f"1/{2**6000}"}]
)
def test_the_command_fails_a_false_file_and_exports_nothing(cli, tmp_path, changes):
    outcome = run_on(cli, tmp_path, changes, "--json", "--coq", tmp_path / "Proof.v")
    assert outcome.status == 1
    assert json.loads(outcome.out)["verdict"] == "fail"
    assert not (tmp_path / "Proof.v").exists()


def test_the_command_refuses_bad_files_in_one_line(cli, tmp_path):
    (tmp_path / "deep.json").write_text("[" * 200_000)
    for outcome in (
        cli("verify", HERE / "matrix.csv", tmp_path / "deep.json"),
        cli("verify", HERE / "matrix.csv", tmp_path / "absent.json"),
        cli("verify", "-", "-"),
        run_on(cli, tmp_path, {}, "--coq", tmp_path / "no-module.v"),
    ):
        assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)


@pytest.fixture(scope="module")
def schemas():
    """A validator for each format."""
    folder = files("refmsr.certificate") / "schemas"
    found = {file.name: json.loads(file.read_text()) for file in folder.iterdir()}
    for each in found.values():
        Draft202012Validator.check_schema(each)
    registry = Registry().with_resources(
        (name, Resource.from_contents(each)) for name, each in found.items()
    )
    return {each["title"]: Draft202012Validator(each, registry=registry) for each in found.values()}


@pytest.mark.parametrize("objective", ["radii", "diameters"])
@pytest.mark.parametrize("method", ["certified", "optimal", "paper"])
def test_results_follow_the_schema(schemas, objective, method):
    result = refmsr.solve(LINE, 3, objective, method, trace=True)
    document = json.loads(json.dumps(result_to_json(result)))
    schema = schemas[document["format"]]
    schema.validate(document)
    assert document.keys() <= schema.schema["properties"].keys()


def test_the_schema_refuses_what_has_the_wrong_shape(schemas):
    schema = schemas["refmsr-result/1"]
    good = json.loads((HERE / "split-result-1.json").read_text())
    assert schema.is_valid(good)
    assert not schema.is_valid(good | {"objective": "diameters"})
    assert not schema.is_valid(good | {"cost": 7.5})
    for name in ("no nodes", "both split and leaf", "a repeated demand", "weight 0", "scale 0"):
        assert not schema.is_valid(good | {"certificate": MALFORMED[name]})
