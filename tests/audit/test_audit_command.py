"""``refmsr audit`` as a user meets it."""

import json
import signal
import threading
from pathlib import Path

import pytest
import z3
from sympy import Rational

from refmsr.audit import coq, smt
from refmsr.audit.ledger import LEDGER
from refmsr.paper import group_bound

SAVED = Path(__file__).parent / "audit-1.json"


@pytest.fixture
def shared_samples(samples, monkeypatch):
    monkeypatch.setattr("refmsr.audit.run.Samples", lambda: samples)


@pytest.mark.slow
def test_the_whole_audit_passes_and_names_every_claim(cli):
    status, out, err = cli("audit")
    assert (status, err) == (0, "")
    assert [line.split()[0] for line in out.splitlines() if line[:2] == "  "] == list(LEDGER)
    assert "Coq was not run" in out
    assert "proved (Coq)" not in out


def test_a_confirmed_misprint_passes_and_is_shown_in_full(cli):
    status, out, _ = cli("audit", "choose_z_is_a")
    assert status == 0
    for text in ("misprint (false as printed)", "Set z = b", "z = a: 2 < 4", "survive"):
        assert text in out


def test_coq_theorems_are_named_but_not_called_proved(cli, shared_samples):
    _, out, _ = cli("audit", "case3")
    assert "not run (Coq)    Theorem case3" in out
    assert "proved (z3)" in out
    assert "proved (Coq)" not in out


def test_failed_evidence_gives_status_1_and_is_not_called_proved(cli, monkeypatch, few_samples):
    monkeypatch.setattr(group_bound, "SHARP_BETA", Rational(6, 5))
    status, out, _ = cli("audit", "group_bound_sharp")
    assert status == 1
    for text in ("NOT CONFIRMED", "FAILED (z3)", "counterexample", "FAILED (witness)"):
        assert text in out
    assert "proved (z3)" not in out
    status, out, _ = cli("audit", "group_bound_sharp", "--json")
    report = json.loads(out)
    assert (status, report["passed"], report["claims"][0]["theorems_survive"]) == (1, False, None)


def test_the_overview_gives_the_reason_for_a_failure(cli, monkeypatch):
    monkeypatch.setattr("refmsr.audit.ledger.LEDGER", {"warm_up": LEDGER["warm_up"]})
    monkeypatch.setattr(smt, "ask", lambda script: ("unknown", ""))
    status, out, _ = cli("audit")
    assert status == 1
    assert "NOT CONFIRMED" in out
    assert "z3 answered unknown" in out


@pytest.mark.parametrize(
    ("typed", "suggested"),
    [("theorem33", "theorem3"), ("Lemma 9", "lemma9_1"), ("grop_bound", "group_bound")],
)
def test_an_unknown_claim_gets_suggestions(cli, typed, suggested):
    status, out, err = cli("audit", "case1", typed)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert suggested in err.partition("did you mean")[2]


@pytest.mark.parametrize("typed", ["", "\x1b[2J\n", "z" * 5000])
def test_a_hopeless_name_gets_one_short_line(cli, typed):
    status, _, err = cli("audit", typed)
    assert (status, err.count("\n")) == (2, 1)
    assert "--list" in err
    assert "\x1b" not in err
    assert len(err) < 200


def test_the_list_names_every_claim(cli):
    status, out, _ = cli("audit", "--list")
    assert (status, [line.split()[0] for line in out.splitlines()]) == (0, list(LEDGER))
    assert cli("audit", "--list", "--coq").status == 2


def test_the_json_keeps_the_saved_format(cli, shared_samples):
    def shape(report):
        (claim,) = report["claims"]
        evidence = [(list(one), one["kind"], one["status"]) for one in claim["evidence"]]
        return list(report), report["format"], report["coq_ran"], list(claim), evidence

    status, out, _ = cli("audit", "group_bound_sharp", "--json")
    assert status == 0
    assert shape(json.loads(out)) == shape(json.loads(SAVED.read_text()))


def test_the_export_is_what_z3_is_asked(cli, tmp_path, monkeypatch):
    asked, ask = [], smt.ask
    monkeypatch.setattr(smt, "ask", lambda script: asked.append(script) or ask(script))
    assert cli("audit", "earlier_ratio", "--smtlib", tmp_path / "queries").status == 0
    written = [path.read_text("utf-8") for path in (tmp_path / "queries").iterdir()]
    assert len(written) == 4
    assert sorted(text.partition("\n")[2] for text in written) == sorted(asked)


def test_a_bad_export_folder_is_refused(cli, tmp_path):
    (tmp_path / "file").write_text("kept")
    for folder in (tmp_path / "file", tmp_path / "no" / "such", ""):
        status, out, err = cli("audit", "warm_up", "--smtlib", folder)
        assert (status, out, err.count("\n")) == (2, "", 1)
    assert (tmp_path / "file").read_text() == "kept"


def test_asking_for_coq_without_it_is_refused(cli, monkeypatch):
    monkeypatch.setattr(coq.shutil, "which", lambda name: None)
    status, out, err = cli("audit", "--coq")
    assert (status, out) == (2, "")
    assert "coqc" in err


def test_coq_is_not_said_to_have_run_when_no_theorem_is_named(cli, monkeypatch):
    monkeypatch.setattr(coq.shutil, "which", lambda name: name)
    status, out, err = cli("audit", "warm_up", "--coq", "--json")
    assert (status, json.loads(out)["coq_ran"]) == (0, False)
    assert "no Coq theorem" in err


def test_a_claim_is_not_confirmed_on_what_another_checker_let_through(
    cli, monkeypatch, few_samples
):
    cheapest = group_bound.cheapest_ball

    def sometimes_far_too_large(residual, group):
        ball = cheapest(residual, group)
        return ball._replace(radius=100 * ball.radius) if len(residual.points) % 2 else ball

    monkeypatch.setattr(group_bound, "cheapest_ball", sometimes_far_too_large)
    status, out, _ = cli("audit", "theorem3")
    assert status == 1
    assert "group_cheapest" in out


def test_ctrl_c_during_a_query_is_an_interrupt_and_no_verdict(cli, monkeypatch):
    """Thirty pigeons in 29 holes keep z3 busy until it is stopped."""
    pigeons = [f"p{at}" for at in range(30)]
    script = "(set-logic QF_NRA)" + "".join(f"(declare-const {p} Real)" for p in pigeons)
    for p in pigeons:
        script += f"(assert (or {' '.join(f'(= {p} {hole}.0)' for hole in range(29))}))"
    script += f"(assert (distinct {' '.join(pigeons)}))"
    ask, check, main = smt.ask, z3.Solver.check, threading.main_thread().ident

    def interrupted(solver):
        threading.Timer(0.1, signal.pthread_kill, (main, signal.SIGINT)).start()
        return check(solver)

    monkeypatch.setattr(smt, "ask", lambda _: ask(script))
    monkeypatch.setattr(z3.Solver, "check", interrupted)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # background jobs ignore it
    try:
        status, out, err = cli("audit", "warm_up")
    finally:
        signal.signal(signal.SIGINT, handler)
    assert (status, out, err) == (130, "", "refmsr: interrupted\n")
