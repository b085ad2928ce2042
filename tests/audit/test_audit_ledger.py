"""The ledger is complete and fair, and all its evidence comes out as it says."""

import re
from pathlib import Path

import pytest
from sympy import sympify, true

import refmsr
from refmsr.audit.entry import VERDICTS
from refmsr.audit.evidence import Proof, Trial, outcome_of
from refmsr.audit.ledger import LEDGER, SECTIONS
from refmsr.audit.manual import manual
from refmsr.certificate.coq import proof_sources

PAGE = Path(__file__).parents[2] / "docs" / "audit.md"
HEAVY = ("worst_paper", "worst_one_guess", "worst_components")


def claims_in_the_source():
    """Every claim id that a checker passes to ``require``, whether or not a sample reaches it."""
    folders = (Path(refmsr.__file__).parent / name for name in ("paper", "components"))
    text = "".join(p.read_text("utf-8") for folder in folders for p in folder.rglob("*.py"))
    return set(re.findall(r'(?:\brequire\w*\(\s*|\bclaim(?:, \w+)* = )"(\w+)"', text))


@pytest.mark.parametrize(
    "claim", [pytest.param(c, marks=pytest.mark.slow) if c in HEAVY else c for c in LEDGER]
)
def test_the_evidence_passes(claim, samples):
    outcomes = [outcome_of(evidence, samples) for evidence in LEDGER[claim].evidence]
    assert [outcome for outcome in outcomes if not outcome.passed] == []


def test_every_checker_has_an_entry_that_counts_it(samples):
    counted = {
        entry.id
        for entry in LEDGER.values()
        if any(isinstance(one, Trial) and one.checker == entry.id for one in entry.evidence)
    }
    assert counted == claims_in_the_source()
    runs = [*samples.runs, *samples.component_runs]
    assert counted == {fact.claim for run in runs for fact in run.facts()}


def test_no_id_is_used_twice():
    assert len(LEDGER) == sum(map(len, SECTIONS.values()))


def test_each_verdict_has_what_it_needs():
    assert {entry.verdict for entry in LEDGER.values()} == set(VERDICTS)
    for entry in LEDGER.values():
        unchecked = entry.verdict in ("cited", "garbled")
        assert bool(entry.correction) == (entry.verdict != "holds" and not unchecked), entry.id
        assert bool(entry.as_printed) == (entry.verdict == "misprint"), entry.id
        if entry.as_printed != "notation":
            assert bool(entry.evidence) != unchecked, entry.id


def test_nothing_is_called_false_without_a_witness():
    refuted = [entry for entry in LEDGER.values() if "false" in (entry.verdict, entry.as_printed)]
    assert refuted
    assert [e.id for e in refuted if all(one.kind != "witness" for one in e.evidence)] == []


def test_sympy_does_not_settle_a_proof_before_z3_sees_it():
    for entry in LEDGER.values():
        for proof in (one for one in entry.evidence if isinstance(one, Proof)):
            for _, conclusions in proof.implications():
                assert {sympify(one) for one in conclusions} - {true}, entry.id


def test_only_the_time_of_one_lp_is_left_open():
    assert [e.id for e in LEDGER.values() if not e.theorems_survive] == ["lp_time"]


def test_entries_refer_only_to_entries():
    for entry in LEDGER.values():
        named = re.findall(r"\b[a-z][a-z0-9]+(?:_[a-z0-9]+)+", f"{entry.correction} {entry.remark}")
        assert set(named) <= set(LEDGER), entry.id


def test_every_coq_theorem_that_is_named_exists():
    text = "\n".join(path.read_text("utf-8") for path in proof_sources().rglob("*.v"))
    named = {name for entry in LEDGER.values() for name in entry.coq}
    assert claims_in_the_source() <= named
    assert named <= set(re.findall(r"^(?:Theorem|Lemma) (\w+)", text, re.MULTILINE))


def test_the_page_is_not_stale():
    assert PAGE.read_text("utf-8") == manual(), "run: python -m refmsr.audit.manual docs/audit.md"
