"""``refmsr audit``: the paper's claims, each with a verdict and its evidence run afresh."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from refmsr.model.errors import InputError

if TYPE_CHECKING:
    from refmsr.audit.entry import Entry
    from refmsr.audit.run import Finding

SUMMARY = "give a verdict on each claim of the paper, and run the evidence for it"

EXAMPLES = """\
  refmsr audit                      every claim, one line each
  refmsr audit choose_z_is_a        one claim in full
  refmsr audit theorem3 --coq       the same, with its Coq theorems checked
  refmsr audit --smtlib queries     also write z3's queries, for another solver

exit status: 0 all evidence is as the audit says, 1 some is not, 2 bad usage"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("claims", nargs="*", metavar="CLAIM", help="a claim to show in full")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print the findings as JSON")
    output.add_argument("--list", action="store_true", help="name the claims and run nothing")
    parser.add_argument(
        "--coq", action="store_true", help="also check the theorems in Coq (needs coqc or rocq)"
    )
    parser.add_argument(
        "--smtlib", metavar="FOLDER", help="write the proofs' queries there, as SMT-LIB 2"
    )


def run(arguments: argparse.Namespace) -> int:
    from refmsr.audit import report
    from refmsr.audit.coq import require_coq
    from refmsr.audit.ledger import LEDGER, entry_named
    from refmsr.audit.run import audit
    from refmsr.files.json_text import json_text

    entries = [entry_named(claim) for claim in dict.fromkeys(arguments.claims or LEDGER)]
    if arguments.list:
        if arguments.coq or arguments.smtlib is not None:
            raise InputError("--list runs nothing, so it takes neither --coq nor --smtlib")
        print("\n".join(map(report.listed, entries)))
        return 0
    if arguments.coq:
        require_coq()
    if arguments.smtlib is not None:
        _export(entries, arguments.smtlib)
    with_coq = arguments.coq and any(entry.coq for entry in entries)
    if arguments.coq:
        note = "building the Coq proofs" if with_coq else "these claims name no Coq theorem"
        print(f"refmsr: {note}", file=sys.stderr)

    findings = []
    for finding in audit(entries, with_coq):
        findings.append(finding)
        if not arguments.json:
            _show(finding, in_full=bool(arguments.claims))
    if arguments.json:
        sys.stdout.write(json_text(report.as_json(findings, with_coq)))
    else:
        print(report.summary(findings, with_coq))
        if not arguments.claims:
            print("refmsr audit CLAIM shows one claim in full.")
    return int(any(finding.failed for finding in findings))


def _show(finding: Finding, in_full: bool) -> None:
    from refmsr.audit import report
    from refmsr.audit.ledger import SECTIONS

    if in_full:
        print(report.in_full(finding), end="\n\n", flush=True)
        return
    title, section = next(found for found in SECTIONS.items() if finding.entry in found[1])
    if finding.entry is section[0]:
        print(title)
    print(
        report.in_brief(finding), end="\n\n" if finding.entry is section[-1] else "\n", flush=True
    )


def _export(entries: Sequence[Entry], folder: str) -> None:
    from refmsr.audit.run import smtlib_files
    from refmsr.files.atomic import write_atomically

    if not folder:
        raise InputError("--smtlib needs the name of a folder")
    try:
        Path(folder).mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    files = smtlib_files(entries)
    for name, script in files.items():
        write_atomically(Path(folder, name), script)
    print(f"refmsr: wrote {len(files)} SMT-LIB files", file=sys.stderr)
