"""refmsr conform on real child programs, well and badly behaved."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from refmsr.validate.campaign import patience, process
from refmsr.validate.campaign.report import command_text

MISBEHAVE = [sys.executable, "-I", "-S", str(Path(__file__).with_name("misbehave.py"))]
FEW = ["--max-points", "3", "--cases", "4", "--family", "extreme-k"]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def conform(cli):
    def report(habit, *options):
        status, out, _ = cli("conform", "--json", *FEW, *options, "--", *MISBEHAVE, *habit.split())
        document = json.loads(out)
        assert status == {"pass": 0, "fail": 1}[document["verdict"]]
        return document

    return report


def wait_until(condition):
    deadline = time.monotonic() + 40
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def all_ended(folder):
    """Each file in the folder is named after a process. One that awaits its reaper has ended."""
    pids = [path.name for path in folder.iterdir()]
    assert pids
    if not Path("/proc/self/stat").exists():
        pytest.skip("needs /proc")
    for pid in pids:
        try:
            if Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] not in "ZX":
                return False
        except (FileNotFoundError, ProcessLookupError):
            continue
    return True


@pytest.mark.parametrize("habit", ["none", "logs", "crlf"])
def test_a_correct_program_passes_and_nothing_is_written(conform, habit):
    report = conform(habit)
    assert (report["verdict"], report["cases"], report["passed"]) == ("pass", 8, 8)
    assert report["families"]["extreme-k"]["worst_ratio"] == "1"
    assert not os.listdir()


def test_starting_is_not_counted(conform):
    assert conform("starts-slowly", "--timeout", "1", "--startup", "30")["verdict"] == "pass"


@pytest.mark.parametrize(
    ("habit", "kind", "words"),
    [
        ("crashes", "crash", "status 1"),
        ("is-killed", "crash", "signal 9"),
        ("answers-once", "crash", "after one answer"),
        ("floods", "flood", "standard output"),
        ("floods-log", "flood", "standard error"),
        ("chatters", "malformed", "all else to standard error"),
        ("twice", "malformed", "more than one line"),
        ("wrong-id", "malformed", "'other'"),
    ],
)
def test_a_bad_habit_is_a_finding_and_the_run_goes_on(conform, monkeypatch, habit, kind, words):
    monkeypatch.setattr(process, "MAX_OUTPUT", 2**20)
    monkeypatch.setattr(process, "MAX_LOG", 2**20)
    report = conform(habit, "--no-shrink", "--cases", "0")
    assert (report["cases"], report["failures"][0]["kind"]) == (4, kind)
    assert words in report["failures"][0]["reasons"][0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("habit", "words"),
    [
        ("hangs", "no answer within 0.5 s"),
        ("buffers", "flush"),
        ("reads-all", "one line at a time"),
        ("no-newline", "did not end the line"),
    ],
)
def test_a_program_that_never_answers_is_soon_given_up(conform, habit, words):
    report = conform(habit, "--timeout", "0.5", "--startup", "2")
    assert (report["cases"], report["skipped"]) == (2, 6)
    assert words in report["failures"][0]["reasons"][0]


@pytest.mark.slow
def test_a_hang_is_shrunk_and_the_run_goes_on(conform):
    report = conform("hangs-on-3", "--timeout", "1", "--startup", "2", "--cases", "0")
    assert (report["passed"], report["failed"]) == (3, 1)
    assert len(report["failures"][0]["request"]["distances"]) == 3


def test_a_program_that_always_crashes_is_given_up(conform, monkeypatch):
    monkeypatch.setattr(patience, "_MAX_IN_A_ROW", 3)
    report = conform("crashes", "--junit", "report.xml")
    assert (report["cases"], report["skipped"]) == (3, 5)
    assert report["failures"][0]["request"]["distances"] == [[0]]
    root = ElementTree.parse("report.xml").getroot()
    assert [root.get(count) for count in ("tests", "failures", "skipped")] == ["8", "3", "5"]
    assert "\\x1b[2J<boom>" in root.find(".//failure").text


def test_a_crash_is_shrunk_saved_and_replayed(cli, conform):
    report = conform("crashes-on-3", "--save-to", "it's here", "--ratio", "7", "--jobs", "2")
    (failure,) = report["failures"]
    assert 0 < report["failed"] < report["cases"] == 8
    assert (failure["request"]["k"], failure["request"]["points"]) == (1, [[0], [0], [0]])
    assert failure["minimal"] and failure["reproduced"]
    status, out, _ = cli(*failure["replay"][1:])
    assert status == 1
    assert "1 of 1 cases failed (radii, ratio 7)" in out
    assert "\x1b" not in out
    assert cli("conform", "--replay", failure["path"], "--", *MISBEHAVE, "none").status == 0


def test_a_saved_failure_is_never_overwritten(conform):
    def path():
        return Path(conform("wrong-id", "--cases", "0", "--no-shrink")["failures"][0]["path"])

    first = path()
    assert path() == first
    first.write_text("my notes")
    assert path() != first
    assert first.read_text() == "my notes"


def test_a_folder_that_cannot_be_made_does_not_lose_the_report(cli):
    Path("taken").touch()
    status, out, err = cli("conform", *FEW, "--save-to", "taken", "--", *MISBEHAVE, "wrong-id")
    assert (status, "not saved" in err, "request  {" in out) == (1, True, True)


def test_a_failure_that_needs_history_is_saved_with_it(cli, conform):
    (failure,) = conform("forgets")["failures"]
    assert failure["after"] and failure["reproduced"]
    assert cli(*failure["replay"][1:]).status == 1


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_a_shell_reads_the_replay_command_as_it_was_meant():
    words = ["a b", "it's", "$HOME `id` !", "", "two\nlines\x1b1 'é\\", "*"]
    text = command_text(["printf", "%s\\0", *words])
    echoed = subprocess.run(["bash", "-c", text], capture_output=True, check=True).stdout
    assert text.isprintable()
    assert echoed.decode().split("\0")[:-1] == words


def test_a_program_that_needs_points_is_told_of_the_flag(cli):
    options = ["--max-points", "3", "--cases", "0", "--no-shrink"]
    assert "add --coordinates" in cli("conform", *options, "--", *MISBEHAVE, "needs-points").out
    assert cli("conform", *options, "--coordinates", "--", *MISBEHAVE, "needs-points").status == 0


@pytest.mark.parametrize("habit", ["leaves-child", "dies-with-child"])
def test_no_child_is_left_running(conform, tmp_path, habit):
    (tmp_path / "pids").mkdir()
    report = conform(f"{habit} pids", "--cases", "0", "--no-shrink", "--jobs", "2")
    assert {finding["kind"] for finding in report["findings"]} <= {"crash"}
    wait_until(lambda: all_ended(tmp_path / "pids"))


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_every_child(tmp_path, number):
    (pids := tmp_path / "pids").mkdir()
    command = [
        "conform",
        "--jobs",
        "2",
        "--timeout",
        "99",
        "--",
        *MISBEHAVE,
        "hangs-with-child",
        pids,
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "refmsr", *command],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as refmsr:
        try:
            wait_until(lambda: len(os.listdir(pids)) == 4)
        finally:
            refmsr.send_signal(number)
        assert b"Traceback" not in refmsr.communicate(timeout=30)[1]
    assert refmsr.returncode == 128 + number
    wait_until(lambda: all_ended(pids))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "name the program"),
        (["--", "./missing"], "cannot run ./missing"),
        (["--", "python mine.py"], "no shell"),
        (["--family", "lines", "--", "x"], "no family 'lines'"),
        (["--family", "ties", "--coordinates", "--", "x"], "no case is left"),
        (["--family", "tariff", "--", "x"], "needs a flag such as --power"),
        (["--cases", "-1", "--", "x"], "number of cases"),
        (["--jobs", "0", "--", "x"], "--jobs"),
        (["--timeout", "nan", "--", "x"], "positive number"),
        (["--ratio", "0.5", "--", "x"], "at least 1"),
        (["--junit", "no/such.xml", "--", "x"], "no folder"),
        (["--replay", "missing.json", "--", "x"], "cannot read"),
    ],
)
def test_bad_usage_is_one_line(cli, arguments, words):
    status, out, err = cli("conform", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words in err
