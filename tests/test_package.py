"""The wheel, the sdist and a git URL each install outside the checkout and run every command."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

import refmsr
from refmsr.proved import build

ROOT = Path(__file__).parents[1]


def run(*arguments, folder, status=0):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(
        arguments, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == status, f"{arguments}\n{done.stdout}\n{done.stderr}"
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, folder=folder)
    return {
        "wheel": next(folder.glob("*.whl")),
        "sdist": next(folder.glob("*.tar.gz")),
        "git": f"git+{ROOT.as_uri()}",
    }


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """An empty environment, so that only what the package declares is there."""
    folder = tmp_path_factory.mktemp("venv")
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if os.name == "nt" else "bin")


@pytest.mark.package
@pytest.mark.parametrize("source", ["wheel", "sdist", "git"])
def test_every_command_runs(source, sources, scripts, tmp_path):
    python = scripts / "python"
    run(python, "-m", "pip", "uninstall", "--yes", "refmsr", folder=tmp_path)
    run(python, "-m", "pip", "install", "--no-compile", sources[source], folder=tmp_path)
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)

    def command(line, *more, status=0):
        return run(scripts / "refmsr", *line.split(), *more, folder=tmp_path, status=status)

    home = Path(run(python, "-c", "import refmsr; print(refmsr.__file__)", folder=tmp_path).strip())
    assert home.is_relative_to(scripts.parent)
    assert home.with_name("py.typed").exists()
    assert refmsr.__version__ in run(python, "-m", "refmsr", "--version", folder=tmp_path)
    assert "is optimal" in command("solve cities.csv -k 8 --method optimal -o result.json")
    assert "Theorem 3" in command(
        "solve cities-small.csv -k 4 --method paper --guesses 1 --explain"
    )
    assert "pass" in command("verify cities.csv result.json --coq optimum.v")
    assert "Theorem" in (tmp_path / "optimum.v").read_text("utf-8")
    assert "pass" in command("verify cities.csv result.json --export alone")
    for name, text in build.sources().items():
        assert (tmp_path / "alone" / "proofs" / name).read_bytes() == text
    assert "pass" in command("check cities.csv result.json -k 8")
    assert "pass" in command("conform --cases 10 --", python, "refmsr_program.py")
    command("vectors -o vectors.json")
    assert "refmsr-vectors/1" in (tmp_path / "vectors.json").read_text("utf-8")
    assert "holds" in command("audit" if source == "wheel" else "audit theorem3")
    assert "pip install" in command("solve cities.csv -k 8 --plot map.png", status=2)


def test_every_public_name_resolves():
    assert all(getattr(refmsr, name).__name__ == name for name in refmsr.__all__)
    assert not hasattr(refmsr, "nothing")
