"""Building the Coq development, and asking its kernel about the theorems that entries name."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

from refmsr.audit.evidence import Failure, Outcome
from refmsr.certificate.coq import proof_sources
from refmsr.model.errors import InputError

TIMEOUT_SECONDS = 900
CLOSED = "Closed under the global context"

LOAD_PATH = ("-Q", ".", "Refmsr")

_SUBCOMMANDS = {"coqc": "compile", "coqdep": "dep", "coqchk": "check"}


def not_run(theorem: str) -> Outcome:
    return Outcome("coq", f"Theorem {theorem}", passed=None)


def require_coq() -> None:
    if not (shutil.which("rocq") or shutil.which("coqc")):
        raise InputError("--coq needs rocq or coqc on the PATH (on Debian: apt-get install coq)")


def command(tool: str) -> list[str]:
    """One of Coq 8's tools, or the subcommand that stands for it where Rocq is installed."""
    return ["rocq", _SUBCOMMANDS[tool]] if shutil.which("rocq") else [tool]


def build(folder: Path, *files: str) -> None:
    """Copy the sources into ``folder``, and compile ``files`` after all that they require."""
    sources = proof_sources()
    for source in list(sources.rglob("*.v")):
        copy = folder / source.relative_to(sources)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(source.read_bytes())
    for file in _run(folder, "coqdep", "-sort", *files).split():
        _run(folder, "coqc", Path(file).as_posix())


def check_theorems(theorems: Iterable[str]) -> dict[str, Outcome]:
    """Compile the sources afresh. A theorem passes if it exists and rests on no axiom."""
    names = sorted(set(theorems))
    with tempfile.TemporaryDirectory(prefix="refmsr-coq-") as scratch:
        try:
            problems = _problems(Path(scratch), names) if names else {}
        except Failure as failure:
            problems = dict.fromkeys(names, str(failure))
    return {
        name: Outcome("coq", f"Theorem {name}", passed=False, details=(problems[name],))
        if name in problems
        else Outcome("coq", f"Theorem {name}", passed=True)
        for name in names
    }


def _problems(folder: Path, names: list[str]) -> dict[str, str]:
    """Asking about all the theorems at once walks their shared lemmas only once."""
    build(folder, "theorems.v")
    if _assumptions(folder, [names]) == [CLOSED]:
        return {}
    answers = _assumptions(folder, [[name] for name in names])
    return {name: answer for name, answer in zip(names, answers, strict=True) if answer != CLOSED}


def _assumptions(folder: Path, groups: list[list[str]]) -> list[str]:
    """What Coq says that each group of theorems rests on."""
    script = ["From Refmsr Require Import theorems."]
    for at, names in enumerate(groups):
        script += [
            f"Definition audited{at} := ({', '.join(f'@{name}' for name in names)}).",
            f'Redirect "{at}" Print Assumptions audited{at}.',
        ]
    (folder / "audited.v").write_text("\n".join(script) + "\n", "utf-8")
    _run(folder, "coqc", "audited.v")
    answers = [(folder / f"{at}.out").read_text("utf-8") for at in range(len(groups))]
    return [" ".join(answer.split()) for answer in answers]


def _run(folder: Path, tool: str, *arguments: str) -> str:
    """What the tool prints. Its last argument is a file."""
    name, file = " ".join(command(tool)), arguments[-1]
    try:
        done = subprocess.run(
            [*command(tool), *LOAD_PATH, *arguments],
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=TIMEOUT_SECONDS,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Failure(f"{name} did not finish on {file}: {error}") from None
    if done.returncode != 0:
        raise Failure(f"{name} failed on {file}: {' '.join(done.stderr.split())[-400:]}")
    return done.stdout
