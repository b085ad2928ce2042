"""``refmsr verify``."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from refmsr.cli.input_options import add_input_options, read_input
from refmsr.model.errors import InputError

if TYPE_CHECKING:
    from refmsr.certificate.verify import Verification
    from refmsr.model.json_value import Json
    from refmsr.model.result import Result

SUMMARY = "check a result's clustering, cost and certificate, with no solver"

EXAMPLES = """\
  refmsr verify points.csv result.json
  refmsr verify points.csv result.json --coq Result.v && coqc Result.v"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    parser.add_argument("result", metavar="RESULT", help="what `refmsr solve -o` wrote, or -")
    parser.add_argument("--json", action="store_true", help="print the verdict as JSON")
    parser.add_argument(
        "--coq", metavar="FILE.v", help="if the result passes, write it as a theorem for coqc"
    )


def run(arguments: argparse.Namespace) -> int:
    from dataclasses import replace

    from refmsr.certificate.verify import verify
    from refmsr.cli.progress import busy
    from refmsr.files.atomic import write_atomically
    from refmsr.files.json_text import parse_json
    from refmsr.files.result import result_from_json
    from refmsr.input.source import name_of, read_bytes

    if arguments.coq is not None:
        _require_usable(arguments)
    if arguments.file == arguments.result == "-":
        raise InputError("FILE and RESULT cannot both be standard input")
    place = name_of(arguments.result)
    document = parse_json(read_bytes(arguments.result), place)
    result = result_from_json(document, place)
    if arguments.coq is not None:
        from refmsr.certificate.coq import check_centers

        check_centers(result)
    with busy("reading"):
        metric = read_input(arguments, result.reading)
    with busy("verifying"):
        found = verify(metric, result)
    if found and _overstates_ratio(document, place, result, found):
        reason = "the proven ratio is too low: it is below cost / lower bound"
        found = replace(found, reasons=(reason,), optimal=False)
    try:
        if arguments.coq is not None and found:
            from refmsr.certificate.coq import export

            write_atomically(arguments.coq, export(metric, result))
    finally:
        print(_json(result, found) if arguments.json else "\n".join(_lines(result, found)))
    return 0 if found else 1


def _require_usable(arguments: argparse.Namespace) -> None:
    from refmsr.certificate.coq import check_file_name
    from refmsr.files.atomic import require_writable

    check_file_name(arguments.coq)
    require_writable(arguments.coq)
    inputs = {Path(path).resolve() for path in (arguments.file, arguments.result)}
    if Path(arguments.coq).resolve() in inputs:
        raise InputError(f"cannot write {arguments.coq}: that would replace an input")


def _overstates_ratio(document: Json, place: str, result: Result, found: Verification) -> bool:
    """A ``Result`` works out ``proven_ratio`` for itself, but people read the one in the file."""
    from refmsr.model.numbers import parse_exact

    if not isinstance(document, Mapping) or (stated := document.get("proven_ratio")) is None:
        return False
    ratio = parse_exact(str(stated), f'{place}, "proven_ratio"')
    return bool(result.cost > ratio * (found.lower_bound or 0))


def _lines(result: Result, found: Verification) -> Iterator[str]:
    from refmsr.model.numbers import exact_text, ratio_text

    if not found:
        yield "fail"
        yield from (f"  {reason}" for reason in found.reasons)
        return
    free = ", free centres" * (result.centers == "free")
    yield "pass"
    yield f"  clusters     {len(result.clusters)} (k = {result.k}), holding each point once"
    yield f"  cost         {exact_text(result.cost)} (sum of {result.objective}{free})"
    if found.lower_bound is None:
        yield "  lower bound  none: the result has no certificate"
    else:
        yield f"  lower bound  {exact_text(found.lower_bound)}"
    if found.optimal:
        rounded = result.cost != (found.lower_bound or 0)
        yield "  confirmed    the cost is optimal" + ", but for the rounding of its radii" * rounded
    elif found.lower_bound:
        ratio = ratio_text(result.cost / found.lower_bound)
        yield f"  confirmed    the cost is at most {ratio} times the optimum"
    yield from (f"  not checked  {claim}" for claim in found.unconfirmed)


def _json(result: Result, found: Verification) -> str:
    from refmsr.files.json_text import json_text
    from refmsr.model.numbers import exact_text

    verdict = {
        "verdict": "pass" if found else "fail",
        "cost": exact_text(result.cost) if found else None,
        "lower_bound": None if found.lower_bound is None else exact_text(found.lower_bound),
        "optimal": found.optimal,
        "reasons": found.reasons,
        "unconfirmed": found.unconfirmed,
    }
    return json_text(verdict).rstrip()
