"""Builds ``proofs/`` once, outside the source tree, and compiles scratch files against it."""

import os
import shutil
import subprocess

import pytest
from coq_sources import sources

from refmsr.audit.coq import LOAD_PATH, command, require_coq
from refmsr.model.errors import InputError
from refmsr.proved import build


@pytest.fixture(scope="session")
def tool():
    """Run ``coqc`` or ``coqchk``, or Rocq's equal. With neither, only CI's tests fail."""
    try:
        require_coq()
    except InputError as missing:
        (pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip)(str(missing))

    def run(folder, name, *arguments):
        return subprocess.run(
            [*command(name), *arguments], cwd=folder, capture_output=True, text=True, timeout=900
        )

    return run


@pytest.fixture(scope="session")
def workshop(tmp_path_factory):
    return tmp_path_factory.mktemp("coq")


@pytest.fixture(scope="session")
def checker(tool, workshop, tmp_path_factory):
    """The proved checker, built as a user's first run builds it unless REFMSR_CACHE has it.

    What that build compiles is copied to the workshop, which spares compiling it twice.
    """

    def build_and_keep(folder, home, real=build._build):
        real(folder, home)
        shutil.copytree(folder, workshop, dirs_exist_ok=True)

    with pytest.MonkeyPatch.context() as patch:
        if "REFMSR_CACHE" not in os.environ:
            patch.setenv("REFMSR_CACHE", str(tmp_path_factory.mktemp("cache")))
        with pytest.MonkeyPatch.context() as briefly:
            briefly.setattr(build, "_build", build_and_keep)
            program = build.executable()
        yield program


@pytest.fixture(scope="session")
def built(tool, checker, workshop):
    """A copy of ``proofs/``, with every file compiled."""
    build.copy_sources(workshop)
    for file in tool(workshop, "coqdep", *LOAD_PATH, "-sort", *sources()).stdout.split():
        if not (workshop / file).with_suffix(".vo").exists():
            done = tool(workshop, "coqc", *LOAD_PATH, file)
            assert done.returncode == 0, done.stderr
    return workshop


@pytest.fixture
def coq(tool, built, tmp_path):
    """Compile a text after importing the named modules of ``proofs/``."""

    def run(modules, text):
        (tmp_path / "scratch.v").write_text(f"From Refmsr Require Import {modules}.\n{text}")
        return tool(tmp_path, "coqc", "-Q", built, "Refmsr", "scratch.v")

    return run
