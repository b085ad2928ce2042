"""refmsr check on files."""

import json
from pathlib import Path

import pytest

BALLS = '{"clusters": [{"center": 1, "radius": 1.0}, {"center": 4, "radius": 2}], "cost": 3}'


@pytest.fixture
def check(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("points.csv").write_text("x,y\n0,0\n1,0\n2,0\n50,0\n52,0\n54,0\n")

    def run(answer, *options):
        Path("answer").write_bytes(answer.encode() if isinstance(answer, str) else answer)
        return cli("check", "points.csv", "answer", "-k", 2, *options)

    return run


@pytest.mark.parametrize(
    "answer",
    [
        BALLS,
        BALLS.encode("utf-16"),
        BALLS.encode("utf-8-sig"),
        "[0, 0, 0, 1, 1, 1]",
        "[0 0 0 1 1 1]",
        "[[0, 1, 2], [3, 4, 5]]",
        "1\r\n1\r\n1\r\n2\r\n2\r\n2\r\n",
        "point,cluster\n5,b\n0,a\n1,a\n2,a\n3,b\n4,b\n",
    ],
)
def test_files_of_every_kind(check, answer):
    status, out, _ = check(answer, "--ratio", 1)
    assert (status, out.split(":")[0]) == (0, "pass")


def test_json_output_has_all_that_the_released_sample_has(check):
    status, out, _ = check("0 0 0 0 0 1", "--json")
    released = json.loads((Path(__file__).parent / "samples/judgement.json").read_text())
    added = {"checked_by": "refmsr's Python code, which is tested"}
    assert (status, json.loads(out)) == (1, {**added, **released})


def test_a_failure_shows_a_better_clustering(check):
    assert "centre 4, radius 2: points 3, 4, 5" in check("0 0 0 0 0 1").out


def test_undecided_exits_3(check):
    assert check(BALLS, "--decimals", 0, "--ratio", 1).status == 0  # nothing needed rounding
    Path("points.csv").write_text("x,y\n0,0\n1,1\n2,2\n50,0\n52,1\n54,2\n")
    status, out, _ = check("0 0 0 1 1 1", "--ratio", 1)
    assert (status, out.split(":")[0]) == (3, "undecided")
    assert check("0 0 0 1 1 1", "--ratio", 1.0001).status == 0


@pytest.mark.parametrize(
    "answer",
    ["", "{", '{"cost": 3}', '[{"center": 1', '{"labels": [NaN]}', "[" * 10**5, b"\xff\0\1"],
)
def test_an_unreadable_answer_is_bad_input(check, answer):
    status, out, err = check(answer)
    assert (status, out) == (2, "")
    assert err.splitlines()[-1].startswith("refmsr: error: answer")


def test_a_result_brings_its_objective_and_its_way_of_reading(cli, check):
    Path("points.csv").write_text("x,y\n0,0\n1,1\n2,2\n50,0\n52,1\n54,2\n")
    options = ["--objective", "diameters", "--distance", "manhattan", "--trace", "--json"]
    result = cli("solve", "points.csv", "-k", 2, *options).out
    judgement = json.loads(check(result, "--json", "--ratio", 1).out)
    assert [judgement[key] for key in ("verdict", "objective", "cost")] == [
        "pass",
        "diameters",
        "10",
    ]
    assert check(result, "--distance", "chebyshev").status == 1


def test_a_label_cannot_command_the_terminal(check):
    out = check(json.dumps({"clusters": [[0]], "labels": ["\x1b[2J"] * 6})).out
    assert "[2J" in out and "\x1b" not in out
