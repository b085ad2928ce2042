"""The format of the certificate for diameters: its sample, what breaks it, and hostile ones."""

import json
import re
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import jsonschema
import numpy as np
import pytest

import refmsr
from refmsr.certificate.diameters import bound, cliques
from refmsr.certificate.diameters.nodes import CHAIN_FORMAT, FORMAT, MAX_NUMBER, read_certificate
from refmsr.certificate.document import MAX_DEPTH, InvalidCertificate, Undecided
from refmsr.certificate.lower_bound import certified_bound

HERE = Path(__file__).parent
SCHEMA, CHAIN_SCHEMA = (
    json.loads((files("refmsr.certificate") / name).read_text("utf-8"))
    for name in ("schemas/diameters-certificate-1.json", "schemas/diameters-certificate-2.json")
)
LINE = refmsr.Metric.from_points([0, 4, 8, 20, 23])
LEAF = {"demands": [0, 2, 3, 4], "weights": [8, 8, 8, 3], "scale": 1}
CHAIN = LEAF | {"positions": [0, 8, 20, 23]}


def proven(nodes, claimed=11, metric=LINE, k=2, **more):
    certificate = {"format": FORMAT, "unit": "1", "bound": claimed, "nodes": nodes, **more}
    return certified_bound(metric, k, "diameters", certificate)


def test_the_examples_on_the_page():
    page = (HERE.parents[1] / "docs/certificate-diameters.md").read_text("utf-8")
    examples = map(json.loads, re.findall(r"```json\n(.*?)```", page, re.S))
    for example, schema in zip(examples, (SCHEMA, CHAIN_SCHEMA), strict=True):
        jsonschema.validate(example, schema)
        assert certified_bound(LINE, 2, "diameters", example | {"comment": "ignored"}) == 11
        for k, claimed in ((2, 12), (3, 11)):
            with pytest.raises(InvalidCertificate, match="node 0: the weights do not prove"):
                certified_bound(LINE, k, "diameters", example | {"bound": claimed})


def test_the_sample_with_every_kind_of_node(cli):
    sample = HERE / "diameters-result-2.json"
    certificate = json.loads(sample.read_text("utf-8"))["certificate"]
    jsonschema.validate(certificate, SCHEMA)
    assert {next(iter(node)) for node in certificate["nodes"]} == {"diameter", "first", "demands"}
    outcome = cli("verify", HERE / "diameters-matrix.csv", sample)
    assert outcome.status == 0
    assert "the cost is optimal" in outcome.out


def test_the_sample_with_a_chain(cli):
    sample = HERE / "chain-result-3.json"
    jsonschema.validate(json.loads(sample.read_text("utf-8"))["certificate"], CHAIN_SCHEMA)
    outcome = cli("verify", HERE / "chain-points.csv", sample)
    assert outcome.status == 0
    assert "the cost is optimal" in outcome.out


def test_it_says_nothing_of_radii():
    certificate = refmsr.solve(LINE, 2, "diameters", "optimal").certificate
    radii = replace(refmsr.solve(LINE, 2), certificate=certificate)
    assert "the result is for radii" in refmsr.verify(LINE, radii).reasons[0]


@pytest.mark.parametrize(
    ("nodes", "cause"),
    [
        ([], "ends before"),
        ([LEAF, LEAF], "after the end"),
        ([{"diameter": 3, "points": []}, LEAF], "ends before"),
        ([{"diameter": 3}, LEAF, LEAF], "neither"),
        ([{"diameter": 3, "points": None}, LEAF, LEAF], "must be a list"),
        ([{"diameter": -1, "points": []}, LEAF, LEAF], "the diameter"),
        ([{"diameter": 3, "points": [5]}, LEAF, LEAF], "the points"),
        ([{"first": 0, "second": -1}, LEAF, LEAF], "the pair"),
        ([{"first": 0, "second": True}, LEAF, LEAF], "the pair"),
        (
            [{"first": 0, "second": 1}, LEAF, LEAF | {"demands": [0, 2, 3, 5]}],
            "node 2: the demands",
        ),
        ([LEAF | {"demands": [0, 0, 3, 4]}], "distinct"),
        ([LEAF | {"weights": [8, 8, 8]}], "one weight for each"),
        ([LEAF | {"weights": [8, 8, 8, 3.0]}], "the weights"),
        ([LEAF | {"weights": [8, 8, 8, -3]}], "the weights"),
        ([LEAF | {"scale": 0}], "the scale"),
        ([LEAF | {"radius": 1}], "neither"),
        ([7], "neither"),
        ([CHAIN], "neither"),
        ([{"first": 0, "second": 1}] * (MAX_DEPTH + 2), "below more than"),
    ],
)
def test_a_broken_certificate_names_its_fault(nodes, cause):
    with pytest.raises(InvalidCertificate, match=cause):
        proven(nodes)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"positions": [0, 8, 20]}, "a position for each point"),
        ({"positions": [0, 8, 23, 20]}, "in order"),
        ({"positions": [-1, 7, 19, 22]}, "the positions"),
        ({"positions": None}, "must be a list"),
        ({"positions": [0, 8, 20, 24]}, "puts points 0 and 4 farther apart"),
        ({"positions": [0, 7, 19, 22]}, "do not prove"),
        ({"demands": [0, 2, 3, 5]}, "the demands"),
    ],
)
def test_a_broken_chain_names_its_fault(change, cause):
    split = {"first": 0, "second": 1}
    assert proven([split, CHAIN, CHAIN], format=CHAIN_FORMAT) == 11
    with pytest.raises(InvalidCertificate, match=f"node 1: .*{cause}"):
        proven([split, CHAIN | change, CHAIN], format=CHAIN_FORMAT)


def test_the_longest_number_is_the_longest_that_json_reads():
    text = json.dumps({"format": FORMAT, "unit": "1", "bound": MAX_NUMBER, "nodes": [LEAF]})
    assert "9" * 4300 in text
    assert read_certificate(LINE, json.loads(text))[1] == MAX_NUMBER


@pytest.mark.parametrize("claimed", [-1, "11", 11.0, None, 10**4300], ids=range(5))
def test_the_bound_is_an_integer_in_range(claimed):
    with pytest.raises(InvalidCertificate, match='"bound"'):
        proven([LEAF], claimed)


@pytest.mark.parametrize(
    ("module", "limit", "value"), [(bound, "STEPS_PER_DEMAND", 300), (cliques, "_MAX_DEPTH", 0)]
)
def test_a_true_leaf_that_is_too_hard_is_given_up(monkeypatch, module, limit, value):
    """Its check has to settle the cliques of a dense random graph."""
    upper = np.triu(np.random.default_rng(0).random((50, 50)) < 0.2, 1).astype(np.int64)
    leaf = {"demands": list(range(50)), "weights": [1] * 50, "scale": 1}
    metric = refmsr.Metric(upper + upper.T)
    assert proven([leaf], 1, metric, k=3) == 1
    monkeypatch.setattr(module, limit, value)
    with pytest.raises(Undecided, match="past the limit on work"):
        proven([leaf], 1, metric, k=3)


def test_a_leaf_that_is_too_large_is_undecided_unless_another_fails(monkeypatch):
    wide = {"diameter": 1, "points": [0] * (bound.MAX_NAMED + 1)}
    huge = {"demands": [5], "weights": [99], "scale": 1}
    with pytest.raises(Undecided, match="node 1: the leaf is past the limit on work"):
        proven([wide, huge, LEAF])
    with pytest.raises(InvalidCertificate, match="node 2: the weights"):
        proven([wide, huge, LEAF | {"weights": [1, 1, 1, 1]}])
    monkeypatch.setattr(bound, "MAX_CHAIN", 3)
    with pytest.raises(Undecided, match="node 0"):
        proven([CHAIN], format=CHAIN_FORMAT)
