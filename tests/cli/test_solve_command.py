import json
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from sympy import Rational

import refmsr
from refmsr.cli import progress
from refmsr.model.control import Progress
from refmsr.paper.running import combining_stage

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("line.csv").write_text("name,x\na,0\nb,3\nc,6\nd,20\ne,23\nf,40\ng,45\nh,45\n")
    return "line.csv"


@pytest.mark.parametrize(("objective", "cost"), [("radii", "11"), ("diameters", "14")])
@pytest.mark.parametrize("method", ["paper", "certified", "optimal"])
def test_json_result(cli, line, method, objective, cost):
    outcome = cli("solve", line, "-k", 3, "--method", method, "--objective", objective, "--json")
    result = json.loads(outcome.out)
    version = 2 if objective == "diameters" and method != "paper" else 1  # for its certificate
    assert (outcome.status, result["cost"]) == (0, cost)
    assert result["format"] == f"refmsr-result/{version}"
    assert sorted(c["points"] for c in result["clusters"]) == [[0, 1, 2], [3, 4], [5, 6, 7]]
    assert (result["certificate"] is None) == (result["lower_bound"] is None) == (method == "paper")
    assert "trace" not in result


def test_text_result_names_the_points_and_the_guarantee(cli, line):
    out = cli("solve", line, "-k", 3, "--method", "paper", "--guesses", 1).out
    assert "guaranteed ratio: 4.75\n" in out
    assert "centre b, radius 3, 3 points\n  a, b, c\n" in out


def test_explain_and_trace_show_the_same_checks(cli, line):
    command = ("solve", line, "-k", 3, "--method", "paper")
    steps = json.loads(cli(*command, "--trace", "--json").out)["trace"]["steps"]
    checks = [check for step in steps for check in step["checks"]]
    shown = [
        row for row in cli(*command, "--explain-all").out.splitlines() if row.startswith("   ✓")
    ]
    assert len(shown) == len(checks) > 30
    for row, check in zip(shown, checks, strict=True):
        assert check["claim"] in row
        assert check["statement"] in row
        assert check["statement"].startswith("no ") or f":  {check['left']} " in row


def test_a_name_cannot_drive_the_terminal(cli, line):
    Path(line).write_text('name,x\n"a\x1b[2Jb",0\nc,5\nd,9\n')
    outcome = cli("solve", line, "-k", 2, "--explain")
    assert "\x1b" not in outcome.out + outcome.err
    assert r"a\x1b[2Jb" in outcome.out


def test_output_files(cli, line):
    assert cli("solve", line, "-k", 3, "--trace", "-o", "result.json").status == 0
    assert refmsr.load_result("result.json").trace["guess"]
    assert cli("solve", line, "-k", 3, "-o", "labels.csv").status == 0
    assert len(Path("labels.csv").read_text().splitlines()) == 9
    assert sorted(os.listdir()) == ["labels.csv", "line.csv", "result.json"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "-k"),
        ("-k 0", "at least 1"),
        ("-k two", "'two'"),
        ("-k 2 --guesses 2", "--method paper"),
        ("-k 2 --method paper --guesses 0", "at least 1"),
        ("-k 6 --method paper --guesses 6", "--method certified"),
        ("-k 2 --time-limit nan", "time limit"),
        ("-k 2 -o line.csv", "the input"),
        ("-k 2 -o missing/result.json", "no folder"),
        ("-k 2 -o .", "a folder"),
        ("-k 2 -o labels.xlsx", ".csv"),
        ("-k 2 --trace -o labels.csv", "--trace"),
    ],
)
def test_bad_usage_gets_one_line(cli, line, flags, words):
    before = Path(line).read_text()
    outcome = cli("solve", line, *flags.split())
    lines = [row for row in outcome.err.splitlines() if not row.startswith("refmsr: read ")]
    assert (outcome.status, outcome.out, len(lines)) == (2, "", 1)
    assert words in lines[0]
    assert Path(line).read_text() == before


def test_no_metric_is_warned_of_once_and_priced_as_given(cli, line):
    Path(line).write_text("0,1,9,30\n1,0,1,30\n9,1,0,30\n30,30,30,0\n")
    flags = ("-k", 2, "--method", "paper", "--objective", "diameters", "--json")
    outcome = cli("solve", line, *flags)
    result = json.loads(outcome.out)
    assert outcome.err.count("triangle inequality") == 1
    assert "d(0, 2) = 9, but d(0, 1) = 1 and d(1, 2) = 1" in outcome.err
    assert (result["cost"], result["pipeline_cost"], result["guaranteed_ratio"]) == ("9", "2", None)
    assert json.loads(cli("solve", line, *flags, "--closure").out)["cost"] == "2"


@pytest.mark.parametrize("method", ["paper", "certified", "optimal"])
@pytest.mark.parametrize(("far", "broken"), [(9, True), (2, False)])
def test_lengths_on_shortest_paths_are_marked_as_such(cli, line, method, far, broken):
    Path(line).write_text(f"0,1,{far},30\n1,0,1,30\n{far},1,0,30\n30,30,30,0\n")
    saved = Path(line).with_suffix(".json")
    shown = cli("solve", line, "-k", 2, "--method", method, "--explain", "-o", saved).out
    assert "cost by the paper's steps alone" in shown
    assert ("steps alone, on shortest paths:" in shown) == broken
    assert ("is that of a shortest path" in shown) == broken
    assert refmsr.load_result(saved).pipeline_on_closure == broken


def test_a_result_says_what_could_not_be_tested_at_its_size(cli, line):
    nodes = "".join(f"{x + 1} {x} 0\n" for x in range(6001))
    Path("many.tsp").write_text(
        f"DIMENSION: 6001\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{nodes}"
    )
    assert "is not tested and may fail by" in cli("solve", "many.tsp", "-k", 1, "-o", "r.json").out
    result = refmsr.load_result("r.json")
    assert (result.cost, result.guaranteed_ratio, len(result.notes)) == (3000, None, 1)
    assert cli("verify", "many.tsp", "r.json").status == 0


def test_a_violation_exits_1_with_an_instance_that_reproduces_it(cli, line, monkeypatch):
    monkeypatch.setattr(combining_stage, "mixture", lambda *_: (Rational(1), Rational(1)))
    outcome = cli("solve", line, "-k", 3, "--method", "paper")
    assert outcome.status == 1
    assert "violation of inequality1: a + b = 1: 2 == 1 is false" in outcome.err
    Path("violation.json").write_text(outcome.out)
    again = cli("solve", "violation.json", "-k", 3, "--method", "paper")
    assert (again.status, again.out) == (1, outcome.out)


def test_a_stopped_run_promises_nothing(cli, line):
    outcome = cli("solve", line, "-k", 3, "--method", "paper", "--time-limit", 0, "--json")
    result = json.loads(outcome.out)
    assert (outcome.status, result["stopped_early"], result["cost"]) == (0, True, "23")
    assert (result["guaranteed_ratio"], result["optimal"]) == (None, False)


def test_the_first_ctrl_c_stops_the_run_and_the_second_aborts():
    before = signal.getsignal(signal.SIGINT)
    with progress.watched(None) as control:
        signal.raise_signal(signal.SIGINT)
        assert control.expired()
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
    assert signal.getsignal(signal.SIGINT) is before


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_drawn_on_a_terminal_only(capsys, monkeypatch, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    with progress.watched(None) as control:
        control.report(Progress(Rational(200), Rational(150)))
    assert ("cost 200  bound 150  gap 25.00%" in capsys.readouterr().err) == terminal


def test_the_clock_runs_while_nothing_reports_and_gives_way_to_a_message(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    drawn, text = threading.Event(), progress.progress_text
    monkeypatch.setattr(progress, "progress_text", lambda *given: drawn.set() or text(*given))
    with progress.busy("reading"):
        assert drawn.wait(60)
        print("a message", file=sys.stderr)
    assert " s  reading\r\x1b[Ka message" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["", "solve", "verify", "check", "conform", "vectors", "audit"])
def test_help_shows_examples_without_importing_the_numerical_stack(command):
    arguments = [sys.executable, "-X", "importtime", "-m", "refmsr", *command.split(), "--help"]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", check=True)
    assert f"examples:\n  refmsr {command}" in done.stdout
    imported = {row.split("|")[-1].strip() for row in done.stderr.splitlines()}
    assert "refmsr.cli.main" in imported
    assert not imported & {"numpy", "scipy", "sympy", "highspy", "z3", "hypothesis"}


def test_the_example_gives_the_lp_steps_work_to_do():
    trace = refmsr.solve(refmsr.load(EXAMPLES / "cities.csv"), 8, trace=True).trace
    assert len(trace["b1"]) > trace["budget"] > len(trace["b2"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"k": True}, "integer"),
        ({"k": 2.0}, "integer"),
        ({"k": 1, "objective": "radius"}, "radii or diameters"),
        ({"k": 1, "method": "fast"}, "certified or paper or optimal"),
        ({"k": 1, "time_limit": "5"}, "seconds"),
    ],
)
def test_bad_arguments_from_python(arguments, words):
    with pytest.raises(refmsr.InputError, match=words):
        refmsr.solve([[0, 1], [1, 0]], **arguments)


def test_the_paper_method_refuses_many_points():
    with pytest.raises(refmsr.InputError, match="at most 200 points"):
        refmsr.solve(refmsr.Metric.from_points([[x] for x in range(201)]), 3, method="paper")


@pytest.mark.parametrize("objective", ["radii", "diameters"])
def test_points_that_only_the_closure_joins_stay_apart_when_k_allows(objective):
    rows = [[0, 0, 5], [0, 0, 0], [5, 0, 0]]
    with pytest.warns(refmsr.InputWarning, match="triangle"):
        result = refmsr.solve(rows, 3, objective, "paper")
    assert result.cost == 0
    assert refmsr.verify(rows, result)
