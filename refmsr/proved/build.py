"""The checker's executable. It is built from the shipped proofs on first use, and kept."""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from refmsr.certificate.coq import proof_sources
from refmsr.model.errors import InputError

NAME = "refmsr-checker"

_SUFFIXES = (".v", ".ml", ".sh")
_INSTALL = {
    "apt-get": "apt-get install coq libzarith-ocaml-dev",
    "dnf": "dnf install coq ocaml-findlib ocaml-zarith-devel",
    "brew": "brew install rocq ocaml-findlib ocaml-zarith",
    "opam": "opam install coq zarith",
}


def executable() -> Path:
    """Raises ``InputError`` if it is not yet built and cannot be."""
    kept = cache_folder() / f"{NAME}-{_fingerprint()}"
    try:
        if not kept.is_file():
            require_tools()
            kept.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix="building-", dir=kept.parent) as scratch:
                copy_sources(Path(scratch))
                _build(Path(scratch), kept.parent)
                Path(scratch, NAME).replace(kept)
    except OSError as error:
        raise InputError(
            f"cannot build the proved checker in {kept.parent}: {error.strerror} "
            "(set REFMSR_CACHE to another folder)"
        ) from None
    return kept


def cache_folder() -> Path:
    if chosen := os.environ.get("REFMSR_CACHE"):
        return Path(chosen).absolute()
    try:
        caches = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    except RuntimeError:  # a user with no home, as in some containers
        raise InputError("the proved checker needs a folder: set REFMSR_CACHE") from None
    return caches.absolute() / "refmsr"


def sources() -> dict[str, bytes]:
    """The files of ``proofs/``, by their paths in it."""
    root = proof_sources()
    paths = sorted(path for path in root.rglob("*") if path.suffix in _SUFFIXES)
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in paths}


def copy_sources(folder: Path) -> None:
    for name, content in sources().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def require_tools() -> None:
    found = {
        "a POSIX shell": shutil.which("sh"),
        "Coq or Rocq": shutil.which("rocq") or shutil.which("coqc"),
        "OCaml's ocamlfind": shutil.which("ocamlfind"),
    }
    missing = next((tool for tool, path in found.items() if not path), None)
    if missing or not _has_zarith():
        manager = next(filter(shutil.which, _INSTALL), "opam")
        raise InputError(
            f"--proved needs {missing or 'the Zarith library'} to build its checker: "
            f"{_INSTALL[manager]}"
        )


def _has_zarith() -> bool:
    """Debian's Coq brings the part of Zarith that runs, but not the part to compile against."""
    query = ["ocamlfind", "query", "zarith"]
    folder = subprocess.run(query, capture_output=True, text=True, check=False).stdout.strip()
    return bool(folder) and Path(folder, "zarith.cmxa").is_file()


def _fingerprint() -> str:
    """Another release's proofs, or another machine that shares the folder, get another checker."""
    described = repr((platform.system(), platform.machine(), sources()))
    return hashlib.sha256(described.encode()).hexdigest()[:16]


def _build(folder: Path, home: Path) -> None:
    _say(f"building the proved checker, once, in {home}; this takes about a minute")
    with tempfile.TemporaryFile("w+", errors="replace") as complaints:
        with subprocess.Popen(
            ["sh", "checker/build.sh"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=complaints,
            text=True,
            errors="replace",
        ) as script:
            for step in script.stdout or ():
                _say(f"  {step.rstrip()}")
        if script.returncode:
            complaints.seek(0)
            why = " ".join(complaints.read().split())[-400:]
            raise InputError(f"the proved checker could not be built: {why}")


def _say(line: str) -> None:
    print(f"refmsr: {line}", file=sys.stderr, flush=True)
