"""``verify --proved`` and ``--export``: what is trusted, what is refused, and how it is built."""

import gzip
import json
import random
import subprocess
from dataclasses import replace
from unittest.mock import Mock

import pytest

from refmsr import InputError, Metric, load, save_result, solve
from refmsr.certificate.diameters.nodes import Leaf, write_certificate
from refmsr.geometry import doubles
from refmsr.proved import build, instance
from refmsr.proved.instance import instance_of

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")

POINTS = "0,0\n3,4.5\n-1e1,2\n20,0.25\n21,7\n"
TSPLIB = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: {}\nNODE_COORD_SECTION\n1 {} 0\n2 {} 0\n3 60 0\nEOF\n"
TIE = TSPLIB.format("EUC_2D", "0.6", "4.1")
"""In doubles the first two are a little less than 3.5 apart."""

READINGS = {
    "clean": ("a.csv", POINTS, {}, "own bytes"),
    "titled": ("a.csv", "\ufeffx,y\r\n" + POINTS.replace("\n", "\r\n"), {}, "own bytes"),
    "numbers as titles": ("a.csv", "0,1\n" + POINTS, {"header": True}, "own bytes"),
    "shortest floats": ("a.csv", POINTS + "0.30000000000000004,1\n", {}, "own bytes"),
    "long integers": (
        "a.csv",
        "1,2\n3,4\n5,12345678901234567891\n7,9\n",
        {"format": "points"},
        "own bytes",
    ),
    "matrix": ("a.txt", "0 1.5 2\n1.5 0 3\n2 3 0\n", {}, "own bytes"),
    "edges": ("a.edges", "0 1 2.5\n2 1 3\n3 2 1\n", {}, "own bytes"),
    "printed too long": (
        "a.txt",
        "1.000000000000000056e-01 0\n2.999999999999999889e-01 0\n5 0\n",
        {},
        "the coordinates",
    ),
    "some columns": ("a.csv", POINTS, {"columns": [2]}, "the coordinates"),
    "columns swapped": ("a.csv", POINTS, {"columns": [2, 1]}, "the coordinates"),
    "names": ("a.csv", "name,x\na,1\nb,2\nc,9\n", {}, "the coordinates"),
    "decimal commas": (
        "a.txt",
        "1,5 2,5\n3,5 4,5\n0,5 9,5\n",
        {"decimal_mark": "comma"},
        "the coordinates",
    ),
    "packed": ("a.csv.gz", gzip.compress(POINTS.encode(), mtime=0), {}, "the coordinates"),
    "edges from 1": ("a.edges", "1 2 2.5\n3 2 3\n4 3 1\n", {}, "the edges"),
    "noisy matrix": ("a.txt", "0 0.30000000000000004\n0.3 0\n", {}, "every distance"),
    "rounded matrix": ("a.txt", "0 1.55 2\n1.55 0 3\n2 3 0\n", {"decimals": 1}, "every distance"),
    "closure": ("a.txt", "0 1 9\n1 0 1\n9 1 0\n", {"closure": True}, "every distance"),
    "great circles": ("a.csv", "lat,lon\n" + POINTS, {}, "every distance"),
    "TSPLIB": ("a.tsp", TSPLIB.format("EUC_2D", "0.25", "4"), {}, "the coordinates"),
    "TSPLIB's ATT": ("a.tsp", TSPLIB.format("ATT", "1", "40"), {}, "the coordinates"),
    "a tie in doubles": ("a.tsp", TIE, {}, "every distance"),
}


@pytest.fixture
def solved(tmp_path):
    def write(name="a.csv", content=POINTS, reading=None, k=2, **terms):
        file, result = tmp_path / name, tmp_path / "result.json"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        save_result(solve(load(file, **reading or {}), k, **terms), result)
        return file, result

    return write


@pytest.mark.parametrize("case", READINGS)
def test_a_files_own_bytes_go_in_only_if_they_mean_the_same(solved, case):
    name, content, reading, trusted = READINGS[case]
    file, _ = solved(name, content, reading, k=99, method="optimal")
    written = instance_of(load(file, **reading), path=file)
    assert trusted in written.trusted
    assert written.text().endswith(file.read_bytes()) == (trusted == "own bytes")


@pytest.mark.coq
@pytest.mark.parametrize("case", READINGS)
def test_each_reading_is_confirmed_and_reported(checker, cli, solved, case):
    name, content, reading, trusted = READINGS[case]
    for objective in ("radii", "diameters"):
        status, out, _ = cli(
            "verify", *solved(name, content, reading, objective=objective), "--proved"
        )
        assert status == 0, out
        assert "the cost is optimal" in out and trusted in out
        assert "checked by   the checker that Coq proved" in out


def test_the_report_says_if_a_line_was_taken_for_titles(solved):
    for titles in ("", "x,y\n"):
        file, _ = solved("a.csv", titles + POINTS)
        assert ("line of titles" in instance_of(load(file), path=file).trusted) == bool(titles)


@pytest.mark.coq
def test_a_size_that_is_called_roomy_is_reported_as_not_checked(checker, cli, solved):
    file, result = solved("a.csv", "x\n0\n2\n4\n", k=1)
    assert "not checked" not in cli("verify", file, result, "--proved").out
    roomy = [{"center": 1, "radius": "3", "points": [0, 1, 2], "fit": "roomy"}]
    claims = dict.fromkeys(["optimal_by", "proven_ratio", "guaranteed_ratio"])
    changes = claims | {"optimal": False, "cost": "3", "clusters": roomy}
    result.write_text(json.dumps(json.loads(result.read_text()) | changes))
    assert "not checked  that no size is overstated" in cli("verify", file, result, "--proved").out


def test_plain_verify_says_that_it_is_not_proved(cli, solved):
    report = json.loads(cli("verify", *solved(), "--json").out)
    assert "not proved" in report["checked_by"]
    assert report["trusted"] == "Python read the input"


@pytest.mark.coq
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_result_in_another_encoding(checker, cli, solved, encoding):
    file, result = solved()
    result.write_text(result.read_text(), encoding=encoding)
    assert cli("verify", file, result, "--proved").status == 0


@pytest.mark.coq
def test_that_no_clustering_fits_is_confirmed(checker, cli, solved):
    files = solved(max_radius=1)
    for flags in ([], ["--proved"]):
        status, out, _ = cli("verify", *files, *flags)
        assert (status, out.splitlines()[1]) == (
            0,
            "  confirmed    no clustering fits the cap (k = 2)",
        )


@pytest.mark.coq
@pytest.mark.parametrize("positions", [False, True])
def test_a_leaf_past_the_limit_on_work_is_undecided_by_both(checker, cli, tmp_path, positions):
    n = 20_001 if positions else 4001
    file, stored = tmp_path / "line.csv", tmp_path / "result.json"
    file.write_text("x\n" + "\n".join(str(2 * i) for i in range(n)))
    metric = load(file, columns="x")
    leaf = Leaf(tuple(range(n)), (1,) * n, 1, tuple(range(n)) if positions else None)
    result = solve(metric, 1, "diameters", time_limit=0)
    save_result(replace(result, certificate=write_certificate(metric, [leaf], 5)), stored)
    for flags in ([], ["--proved"]):
        status, out, _ = cli("verify", file, stored, *flags)
        assert (status, out.splitlines()[0]) == (3, "undecided")
        assert "past the limit on work" in out


@pytest.mark.coq
def test_a_diameter_that_is_far_too_small_fails(checker, cli, solved):
    rng = random.Random(0)
    band = "".join(
        f"{x},{rng.uniform(0, 25) - x}\n" for x in (rng.uniform(0, 5000) for _ in range(6500))
    )
    file, result = solved("band.csv", band, {"distance": "manhattan"}, k=1, objective="diameters")
    assert cli("verify", file, result, "--proved").status == 0
    document = json.loads(result.read_text())
    document["cost"] = document["clusters"][0]["diameter"] = "49.99"
    result.write_text(json.dumps(document))
    status, out, _ = cli("verify", file, result, "--proved")
    assert status == 1 and "the diameter of cluster 0 is at least" in out


@pytest.mark.coq
def test_a_tie_that_nobody_looked_for_is_no_fail(checker, cli, solved, monkeypatch):
    files = solved("a.tsp", TIE, objective="diameters")
    monkeypatch.setattr(doubles, "MATRIX_POINTS", 2)
    status, _, err = cli("verify", *files, "--proved")
    assert status == 2 and "rests on how TSPLIB's doubles round a tie" in err


def test_great_circles_past_the_size_of_a_matrix_are_refused(monkeypatch):
    monkeypatch.setattr(instance, "MATRIX_POINTS", 2)
    with pytest.raises(InputError, match="only as a matrix, of at most 2 points"):
        instance_of(Metric.from_points([[0, 0], [1, 1], [2, 2]], "great-circle"))


def test_the_exported_folder_has_all_that_is_needed(cli, solved, tmp_path):
    files, folder = solved(), tmp_path / "out"
    assert cli("verify", *files, "--export", folder).status == 0
    assert (folder / "instance.txt").read_text().endswith(POINTS)
    assert (folder / "result.json").read_bytes() == files[1].read_bytes()
    assert all(
        (folder / "proofs" / name).read_bytes() == text for name, text in build.sources().items()
    )
    assert (folder / "proofs" / "checker" / "build.sh").is_file()
    status, _, err = cli("verify", *files, "--export", folder)
    assert status == 2 and "wants a new folder" in err
    assert cli("verify", *files, "--export", tmp_path / "no" / "where").status == 2


@pytest.mark.coq
def test_the_exported_files_are_confirmed_without_python(checker, cli, solved, tmp_path):
    cli("verify", *solved(centers="free"), "--export", tmp_path / "out")
    command = [checker, "instance.txt", "result.json"]
    said = subprocess.run(command, cwd=tmp_path / "out", capture_output=True, text=True, check=True)
    assert said.stdout.split()[:5] == ["verdict", "confirmed", "objective", "free", "radii"]


@pytest.mark.parametrize(
    ("installed", "lacking", "advice"),
    [
        ({"sh", "apt-get"}, "Coq or Rocq", "apt-get install coq libzarith-ocaml-dev"),
        ({"sh", "rocq"}, "OCaml's ocamlfind", "opam install coq zarith"),
        ({"sh", "coqc", "ocamlfind", "apt-get"}, "the Zarith library", "libzarith-ocaml-dev"),
    ],
)
def test_a_missing_tool_gets_the_line_that_installs_it(
    cli, solved, monkeypatch, tmp_path, installed, lacking, advice
):
    monkeypatch.setenv("REFMSR_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(build.shutil, "which", lambda name: name in installed)
    monkeypatch.setattr(build, "_has_zarith", lambda: False)
    status, out, err = cli("verify", *solved(), "--proved")
    assert (status, out) == (2, "")
    assert f"--proved needs {lacking}" in err and err.splitlines()[-1].endswith(advice)


@pytest.fixture
def mock_build(monkeypatch, tmp_path):
    """Replaces the proofs by a build script."""
    monkeypatch.setenv("REFMSR_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(build, "require_tools", lambda: None)
    return lambda script: monkeypatch.setattr(
        build, "sources", lambda: {"checker/build.sh": script}
    )


def test_it_is_built_once_for_each_version_of_the_proofs(mock_build, capsys):
    mock_build(b"echo 1 of 1; touch refmsr-checker")
    first = build.executable()
    assert "1 of 1" in capsys.readouterr().err
    assert (build.executable(), capsys.readouterr().err) == (first, "")
    mock_build(b"touch refmsr-checker")
    assert sorted(first.parent.iterdir()) == [first] != [build.executable()]


@pytest.mark.parametrize("folder", ["a.csv/cache", "long" * 100])
def test_a_cache_that_cannot_be_used_is_named(
    mock_build, cli, solved, monkeypatch, tmp_path, folder
):
    monkeypatch.setenv("REFMSR_CACHE", str(tmp_path / folder))
    status, _, err = cli("verify", *solved(), "--proved")
    assert status == 2 and "set REFMSR_CACHE to another folder" in err


def test_a_user_with_no_home_is_asked_for_a_folder(monkeypatch):
    monkeypatch.delenv("REFMSR_CACHE", raising=False)
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setattr(build.Path, "home", Mock(side_effect=RuntimeError))
    with pytest.raises(InputError, match="set REFMSR_CACHE"):
        build.executable()


def test_a_build_that_fails_leaves_nothing(mock_build, cli, solved, tmp_path):
    mock_build(b"touch refmsr-checker; echo no good >&2; exit 1")
    status, _, err = cli("verify", *solved(), "--proved")
    assert status == 2 and err.endswith("could not be built: no good\n")
    assert not list((tmp_path / "cache").iterdir())


def test_a_checker_that_dies_gives_no_verdict(mock_build, cli, solved):
    mock_build(b"printf '#!/bin/sh\\nexit 0' > refmsr-checker; chmod +x refmsr-checker")
    status, out, err = cli("verify", *solved(), "--proved")
    assert (status, out) == (70, "") and "internal error" in err
