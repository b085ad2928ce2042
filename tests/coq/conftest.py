"""Builds ``proofs/`` once, outside the source tree, and compiles scratch files against it."""

import os
import subprocess

import pytest
from coq_sources import sources

from refmsr.audit.coq import build, command, require_coq
from refmsr.model.errors import InputError
from refmsr.proved.build import executable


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
def built(tool, tmp_path_factory):
    """A copy of ``proofs/``, compiled from nothing."""
    folder = tmp_path_factory.mktemp("coq")
    build(folder, *sources())
    return folder


@pytest.fixture
def coq(tool, built, tmp_path):
    """Compile a text after importing the named modules of ``proofs/``."""

    def run(modules, text):
        (tmp_path / "scratch.v").write_text(f"From Refmsr Require Import {modules}.\n{text}")
        return tool(tmp_path, "coqc", "-Q", built, "Refmsr", "scratch.v")

    return run


@pytest.fixture(scope="session")
def checker(tool, tmp_path_factory):
    """The proved checker, built as a user's first run builds it unless REFMSR_CACHE has it."""
    with pytest.MonkeyPatch.context() as patch:
        if "REFMSR_CACHE" not in os.environ:
            patch.setenv("REFMSR_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield executable()
