"""``refmsr vectors``: write the test vectors, for a test suite in any language."""

import argparse
import sys

SUMMARY = "write the test vectors: instances with both optima and what each is for"

EXAMPLES = """\
  refmsr vectors -o vectors.json
  refmsr vectors --cases 500 --seed 7 -o more.json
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


def run(arguments: argparse.Namespace) -> int:
    from refmsr.files.atomic import require_writable, write_atomically
    from refmsr.validate.instances.selection import select_cases
    from refmsr.validate.vectors import USUAL_FAMILIES, schema_text, vectors_text

    to_file = arguments.output not in (None, "-")
    if to_file:
        require_writable(arguments.output)
    if arguments.schema:
        text = schema_text()
    else:
        families = arguments.families or USUAL_FAMILIES
        text = vectors_text(select_cases(arguments.cases, seed=arguments.seed, families=families))
    if to_file:
        write_atomically(arguments.output, text)
    else:
        sys.stdout.write(text)
    return 0
