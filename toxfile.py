"""A tox plugin: offer the Pythons that pyenv has installed, and name those that were not found.

virtualenv finds the Pythons on ``PATH`` and uv's by itself, but of pyenv's only the selected ones.
"""

import atexit
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from packaging.version import InvalidVersion, Version
from tox.config.sets import ConfigSet
from tox.plugin import impl
from tox.session.state import State
from tox.tox_env.api import ToxEnv
from tox.tox_env.errors import Skip
from tox.tox_env.python.api import NoInterpreter
from tox.tox_env.python.runner import PythonRun

OLDEST = (3, 11)
"""virtualenv inspects every Python that it is offered, and fails on one that is too old for it."""

_skipped: set[str] = set()


def pyenv_pythons(root: Path) -> dict[tuple[int, int], Path]:
    """For each minor version, the newest CPython under pyenv's ``root`` that starts."""
    installed = {}
    for python in root.glob("versions/*/bin/python"):
        with suppress(InvalidVersion):  # PyPy, a free-threaded build, a virtual environment
            installed[Version(python.parents[1].name)] = python
    return {
        (version.major, version.minor): python
        for version, python in sorted(installed.items())
        if version.release >= OLDEST and _starts(python)
    }


def _starts(python: Path) -> bool:
    try:
        return subprocess.run([python, "-I", "-S", "-c", ""], capture_output=True).returncode == 0
    except OSError:
        return False


@impl
def tox_add_core_config(core_conf: ConfigSet, state: State) -> None:
    """The user's own ``--discover`` comes first, and the Python that runs tox is not displaced."""
    pythons = pyenv_pythons(Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv"))
    pythons.pop(sys.version_info[:2], None)
    options = state.conf.options
    options.discover = [*getattr(options, "discover", ()), *map(str, pythons.values())]


@impl
def tox_env_teardown(tox_env: ToxEnv) -> None:
    if isinstance(tox_env, PythonRun):
        try:
            _ = tox_env.base_python
        except Skip:
            _skipped.add(tox_env.name)
        except NoInterpreter:
            pass  # tox reports that as a failure


@atexit.register
def _name_the_skipped() -> None:
    """tox ends with congratulations even then, and has no hook after its summary."""
    if _skipped:
        names = ", ".join(sorted(_skipped))
        print(f"NOT TESTED: {names}. No such Python is on PATH, or installed by pyenv or uv.")
