"""``refmsr verify``."""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from refmsr.cli.input_options import add_input_options, read_input
from refmsr.model.errors import InputError

if TYPE_CHECKING:
    from refmsr.certificate.verify import Verification
    from refmsr.model.json_value import Json
    from refmsr.model.metric import Metric
    from refmsr.model.result import Result

SUMMARY = "check a result's clustering, cost and certificate, with no solver"

EXAMPLES = """\
  refmsr verify points.csv result.json
  refmsr verify points.csv result.json --proved
  refmsr verify points.csv result.json --export folder
  refmsr verify points.csv result.json --coq Result.v && coqc Result.v

exit status: 0 pass, 1 fail, 2 bad input, 3 undecided"""

STATUS = {"pass": 0, "fail": 1, "undecided": 3}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    add = parser.add_argument
    add("result", metavar="RESULT", help="what `refmsr solve -o` wrote, or -")
    add("--json", action="store_true", help="print the verdict as JSON")
    add(
        "--proved",
        action="store_true",
        help="let the checker that Coq proved decide (built on first use, with Coq and OCaml)",
    )
    add(
        "--export",
        metavar="FOLDER",
        help="write a new folder in which that checker can be built and run without Python",
    )
    add("--coq", metavar="FILE.v", help="if the result passes, write it as a theorem for coqc")


def run(arguments: argparse.Namespace) -> int:
    from refmsr.cli.progress import busy
    from refmsr.files.atomic import write_atomically
    from refmsr.files.json_text import parse_json
    from refmsr.files.result import result_from_json
    from refmsr.input.source import name_of, read_bytes

    _require_usable(arguments)
    place, text = name_of(arguments.result), read_bytes(arguments.result)
    document = parse_json(text, place)
    result = result_from_json(document, place)
    if arguments.coq is not None:
        from refmsr.certificate.coq import require_exportable

        require_exportable(result)
    with busy("reading"):
        metric = read_input(arguments, result.reading)
    with busy("verifying"):
        found = _by_the_checker(arguments, metric, result, text)
        if found is None:
            found = _in_python(metric, result, document, place)
    try:
        if arguments.coq is not None and found:
            from refmsr.certificate.coq import export

            write_atomically(arguments.coq, export(metric, result))
    finally:
        print(_json(result, found) if arguments.json else "\n".join(_lines(result, found)))
    return STATUS[_verdict(found)]


def _require_usable(arguments: argparse.Namespace) -> None:
    from refmsr.certificate.coq import check_file_name
    from refmsr.files.atomic import require_writable

    if arguments.file == arguments.result == "-":
        raise InputError("FILE and RESULT cannot both be standard input")
    if arguments.export is not None and Path(arguments.export).exists():
        raise InputError(f"cannot write {arguments.export}: --export wants a new folder")
    if arguments.coq is not None:
        check_file_name(arguments.coq)
        require_writable(arguments.coq)
        inputs = {Path(path).resolve() for path in (arguments.file, arguments.result)}
        if Path(arguments.coq).resolve() in inputs:
            raise InputError(f"cannot write {arguments.coq}: that would replace an input")


def _by_the_checker(
    arguments: argparse.Namespace, metric: Metric, result: Result, text: bytes
) -> Verification | None:
    """Write out its files or run it, as asked. None unless it has run."""
    if not arguments.proved and arguments.export is None:
        return None
    from refmsr.proved.export import export
    from refmsr.proved.instance import instance_of
    from refmsr.proved.verify import verify_proved

    path = None if arguments.file == "-" else arguments.file
    instance = instance_of(metric, result.centers == "free", path)
    text = text.decode(json.detect_encoding(text), "surrogatepass").encode(errors="replace")
    if arguments.export is not None:
        export(Path(arguments.export), instance, text)
    return verify_proved(metric, result, instance, text) if arguments.proved else None


def _in_python(metric: Metric, result: Result, document: Json, place: str) -> Verification:
    """A ``Result`` works out ``proven_ratio`` for itself, but people read the one in the file."""
    from dataclasses import replace

    from refmsr.certificate.verify import verify
    from refmsr.model.numbers import parse_exact

    found = verify(metric, result)
    stated = document.get("proven_ratio") if isinstance(document, Mapping) else None
    if found and stated is not None:
        ratio = parse_exact(str(stated), f'{place}, "proven_ratio"')
        if result.cost > ratio * (found.lower_bound or 0):
            reason = "the proven ratio is too low: it is below cost / lower bound"
            return replace(found, reasons=(reason,), optimal=False)
    return found


def _verdict(found: Verification) -> str:
    return "pass" if found else "fail" if found.reasons else "undecided"


def _lines(result: Result, found: Verification) -> Iterator[str]:
    yield _verdict(found)
    if not found:
        yield from (f"  {reason}" for reason in found.reasons or [found.undecided])
    elif result.feasible:
        yield from _findings(result, found)
    else:
        yield f"  confirmed    no clustering fits the cap (k = {result.k})"
    yield f"  checked by   {found.checked_by}"
    yield f"  input        {found.trusted}"


def _findings(result: Result, found: Verification) -> Iterator[str]:
    from refmsr.model.numbers import exact_text, ratio_text
    from refmsr.model.tariff_keywords import tariff_words

    but = f" but {len(result.outliers)} left out" * bool(result.outliers)
    terms = [f"sum of {result.objective}", *["free centres"] * (result.centers == "free")]
    terms += tariff_words(result.tariff, result.objective)
    yield f"  clusters     {len(result.clusters)} (k = {result.k}), holding each point once{but}"
    yield f"  cost         {exact_text(result.cost)} ({', '.join(terms)})"
    if found.lower_bound is None:
        yield "  lower bound  none: the result has no certificate"
    else:
        yield f"  lower bound  {exact_text(found.lower_bound)}"
    if found.optimal:
        rounded = result.centers == "free" and result.cost != (found.lower_bound or 0)
        yield "  confirmed    the cost is optimal" + ", but for the rounding of its radii" * rounded
    elif found.lower_bound:
        ratio = ratio_text(result.cost / found.lower_bound)
        yield f"  confirmed    the cost is at most {ratio} times the optimum"
    yield from (f"  not checked  {claim}" for claim in found.unconfirmed)


def _json(result: Result, found: Verification) -> str:
    from refmsr.files.json_text import json_text
    from refmsr.model.numbers import exact_text

    verdict = {
        "verdict": _verdict(found),
        "cost": exact_text(result.cost) if found and result.feasible else None,
        "lower_bound": None if found.lower_bound is None else exact_text(found.lower_bound),
        "optimal": found.optimal,
        **({"feasible": False} if found and not result.feasible else {}),
        "reasons": found.reasons or ([found.undecided] if found.undecided else []),
        "unconfirmed": found.unconfirmed,
        "checked_by": found.checked_by,
        "trusted": found.trusted,
    }
    return json_text(verdict).rstrip()
