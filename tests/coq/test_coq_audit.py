"""``audit --coq`` believes only Coq's kernel."""

import json
import shutil

import pytest

from refmsr.audit import coq
from refmsr.audit.ledger import LEDGER


@pytest.mark.parametrize(
    ("installed", "compiler"),
    [
        ({"coqc"}, ["coqc"]),
        ({"rocq"}, ["rocq", "compile"]),
        ({"rocq", "coqc"}, ["rocq", "compile"]),
    ],
)
def test_either_name_of_the_prover_will_do(monkeypatch, installed, compiler):
    monkeypatch.setattr(coq.shutil, "which", lambda name: name if name in installed else None)
    coq.require_coq()
    assert coq.command("coqc") == compiler


@pytest.mark.coq
def test_coq_checks_every_theorem_that_is_named(built, cli, monkeypatch):
    monkeypatch.setattr(coq, "build", lambda to, _: shutil.copytree(built, to, dirs_exist_ok=True))
    with_theorems = [entry.id for entry in LEDGER.values() if entry.coq]
    status, out, _ = cli("audit", *with_theorems, "--coq", "--json")
    report = json.loads(out)
    assert (status, report["coq_ran"]) == (0, True)
    statuses = [e["status"] for c in report["claims"] for e in c["evidence"] if e["kind"] == "coq"]
    assert statuses == ["passed"] * sum(len(entry.coq) for entry in LEDGER.values())


@pytest.mark.coq
def test_an_admitted_missing_or_broken_theorem_fails(tool, tmp_path, monkeypatch):
    monkeypatch.setattr(coq, "proof_sources", lambda: tmp_path)
    (tmp_path / "library").mkdir()
    (tmp_path / "library" / "first.v").write_text("Theorem good : True. Proof. exact I. Qed.\n")
    good = "From Refmsr Require Export library.first.\n"

    (tmp_path / "theorems.v").write_text(good + "Theorem bad : False. Admitted.\n")
    outcomes = coq.check_theorems(["good", "bad"])
    assert (outcomes["good"].passed, outcomes["bad"].passed) == (True, False)
    assert outcomes["bad"].details == ("Axioms: bad : False",)
    assert coq.check_theorems(["good"])["good"].passed is True
    assert coq.check_theorems(["absent"])["absent"].passed is False

    (tmp_path / "theorems.v").write_text(good + "Theorem bad : False. Proof. exact I. Qed.\n")
    assert " failed on theorems.v" in coq.check_theorems(["good"])["good"].details[0]
