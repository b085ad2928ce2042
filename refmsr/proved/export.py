"""A folder with all that a sceptic needs to build and run the checker, and no Python."""

import tempfile
from pathlib import Path

from refmsr.model.errors import InputError
from refmsr.proved.build import copy_sources
from refmsr.proved.instance import Instance

_INSTRUCTIONS = """\
instance.txt is the input, and result.json is the claim about it.
How the instance was made: {trusted}.

To check the claim, with Coq or Rocq, OCaml and Zarith:

    (cd proofs && sh checker/build.sh)
    proofs/refmsr-checker instance.txt result.json

Section 9 of proofs/statements.v says what "confirmed" means.
"""


def export(folder: Path, instance: Instance, claim: bytes) -> None:
    """The folder appears whole or not at all."""
    try:
        with tempfile.TemporaryDirectory(prefix=".refmsr-", dir=folder.parent) as scratch:
            draft = Path(scratch, "draft")
            copy_sources(draft / "proofs")
            (draft / "instance.txt").write_bytes(instance.text())
            (draft / "result.json").write_bytes(claim)
            instructions = _INSTRUCTIONS.format(trusted=instance.trusted)
            (draft / "README.txt").write_text(instructions, encoding="utf-8")
            draft.rename(folder)
    except OSError as error:
        raise InputError(f"cannot write {folder}: {error.strerror}") from None
