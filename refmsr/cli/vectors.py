"""``refmsr vectors``: write the test vectors, for a test suite in any language."""

import argparse
import sys

from refmsr.cli.tariff_options import add_tariff_options, read_tariff
from refmsr.model.errors import InputError

SUMMARY = "write the test vectors: instances with both optima and what each is for"

EXAMPLES = """\
  refmsr vectors -o vectors.json
  refmsr vectors --cases 500 --seed 7 -o more.json
  refmsr vectors --power 2 --max-radius 50 -o priced.json
  refmsr vectors --schema"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", help="where to write (default: standard output)")
    add("--cases", type=int, default=0, metavar="N", help="add N generated cases (default: 0)")
    add("--seed", type=int, default=0, metavar="S", help="for the generated cases (default: 0)")
    add(
        "--family",
        action="append",
        dest="families",
        metavar="NAMES",
        help="such as line,rims (default: all but space and rims)",
    )
    add("--schema", action="store_true", help="write the file's JSON Schema instead")
    add("-k", metavar="RANGE", help="only these values of k, as for conform")
    add_tariff_options(parser)


def run(arguments: argparse.Namespace) -> int:
    from refmsr.files.atomic import require_writable, write_atomically

    to_file = arguments.output not in (None, "-")
    if to_file:
        require_writable(arguments.output)
    text = _text(arguments)
    if to_file:
        write_atomically(arguments.output, text)
    else:
        sys.stdout.write(text)
    return 0


def _text(arguments: argparse.Namespace) -> str:
    from refmsr.model.result import Objective
    from refmsr.model.tariff import PLAIN
    from refmsr.validate import vectors
    from refmsr.validate.instances.limits import limits_of
    from refmsr.validate.instances.selection import MAX_POINTS, select_cases

    caps: dict[Objective, str | None] = {
        "radii": arguments.max_radius,
        "diameters": arguments.max_diameter,
    }
    capped = [objective for objective, cap in caps.items() if cap is not None]
    if len(capped) > 1:
        raise InputError("a file of vectors has one cap: give --max-radius or --max-diameter")
    objectives = capped or list(caps)
    tariff = read_tariff(arguments, objectives[0])
    if arguments.schema:
        return vectors.schema_text() if tariff == PLAIN else vectors.priced_schema_text()
    families = arguments.families or vectors.USUAL_FAMILIES
    limits = limits_of(arguments.k, tariff=tariff)
    cases = select_cases(arguments.cases, MAX_POINTS, arguments.seed, families, limits, tariff)
    if tariff == PLAIN:
        return vectors.vectors_text(cases)
    return vectors.priced_vectors_text(cases, tariff, objectives)
