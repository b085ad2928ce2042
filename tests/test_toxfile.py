"""tox finds the Pythons of pyenv and uv without help from PATH, and names what it skipped."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

PLUGIN = Path(__file__).parents[1] / "toxfile.py"


@pytest.fixture(scope="module")
def pyenv_pythons():
    pytest.importorskip("tox")
    return runpy.run_path(str(PLUGIN))["pyenv_pythons"]


@pytest.fixture(scope="module")
def other(pyenv_pythons):
    """A real Python, of another minor version than the one that runs tox."""
    found = pyenv_pythons(Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv"))
    for minor in {11, 12, 13, 14} - {sys.version_info.minor}:
        python = found.get((3, minor)) or shutil.which(f"python3.{minor}")
        if python and subprocess.run([python, "-V"], capture_output=True).returncode == 0:
            return minor, python
    pytest.skip("needs a second version of Python")


def install(folder, script="#!/bin/sh\n", mode=0o755):
    python = folder / "bin" / "python"
    python.parent.mkdir(parents=True)
    python.write_text(script)
    python.chmod(mode)
    return python


def tox(home, *arguments):
    """On a project that installs nothing, in a home of its own and with nothing on PATH."""
    shutil.copy(PLUGIN, home)
    (home / "tox.ini").write_text(
        "[tox]\nskip_missing_interpreters = true\nno_package = true\n"
        "[testenv]\ncommands = python -V\n"
    )
    environment = {"HOME": str(home), "PATH": str(home / "nothing"), "VIRTUALENV_NO_SEED": "1"}
    command = [sys.executable, "-m", "tox", "run", *arguments]
    return subprocess.run(command, cwd=home, env=environment, capture_output=True, text=True)


def test_the_newest_of_each_minor_version_is_taken(pyenv_pythons, tmp_path):
    wanted = ["3.11.10", "3.12.0", "3.14.0rc1", "3.15-dev"]
    others = ["2.7.18", "3.10.13", "3.11.9", "3.12.0rc2", "3.13.0t", "pypy3.11-7.3.19", "project"]
    python = {name: install(tmp_path / "versions" / name) for name in wanted + others}
    assert list(pyenv_pythons(tmp_path).values()) == [python[name] for name in wanted]


def test_a_python_that_does_not_start_gives_way(pyenv_pythons, tmp_path):
    sound = install(tmp_path / "versions" / "3.12.1")
    install(tmp_path / "versions" / "3.12.2", script="#!/bin/sh\nexit 127\n")
    install(tmp_path / "versions" / "3.12.3", mode=0o644)
    (tmp_path / "versions" / "3.13.0").mkdir()
    assert pyenv_pythons(tmp_path) == {(3, 12): sound}
    assert pyenv_pythons(tmp_path / "no pyenv") == {}


@pytest.mark.parametrize(
    "place", [".pyenv/versions/3.{}.0", ".local/share/uv/python/cpython-3.{}.0-linux-x86_64-gnu"]
)
def test_tox_runs_on_an_installed_python(other, place, tmp_path):
    minor, python = other
    folder = tmp_path / place.format(minor) / "bin"
    folder.mkdir(parents=True)
    (folder / "python").symlink_to(python)
    done = tox(tmp_path, "-e", f"py3{minor}")
    assert done.returncode == 0, done.stdout + done.stderr
    assert f"Python 3.{minor}." in done.stdout
    assert "NOT TESTED" not in done.stdout


def test_the_last_line_names_what_was_skipped(pyenv_pythons, tmp_path):
    running = sys.version_info.minor
    missing = [f"py3{minor}" for minor in (11, 12, 13) if minor != running]
    done = tox(tmp_path, "-e", ",".join([*missing, f"py3{running}"]))
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.splitlines()[-1].startswith(f"NOT TESTED: {', '.join(missing)}. ")

    strict = tox(tmp_path, "-e", missing[0], "--skip-missing-interpreters", "false")
    assert strict.returncode != 0
    assert "Traceback" not in strict.stdout + strict.stderr
