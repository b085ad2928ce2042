"""The ``refmsr`` command: parsing, dispatch, and the exit statuses."""

import argparse
import os
import sys
import traceback
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from refmsr import __version__
from refmsr.cli.letters import spell_missing_symbols
from refmsr.model.errors import InputError, InputWarning, InternalError, Violation
from refmsr.model.text import printable

_COMMANDS = ("solve", "verify", "check", "conform", "vectors", "audit")

_INTERNAL_ERROR = 70
"""The exit status that BSD calls EX_SOFTWARE. None of the verdicts has it."""

_DESCRIPTION = """\
Clustering with minimum sum of radii or diameters, exact and checked
(Friggstad and Jamshidian, doi:10.4230/LIPIcs.ESA.2022.56)."""

_EPILOG = """\
examples:
  refmsr solve points.csv -k 4 -o result.json
  refmsr verify points.csv result.json
  refmsr check points.csv my-labels.txt -k 4
  refmsr conform -- ./my-program
  refmsr audit

exit status: 0 done or passed, 1 failed, 2 bad input, 3 undecided, 70 a bug in refmsr"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def build_parser() -> argparse.ArgumentParser:
    """Each command's module has ``SUMMARY``, ``EXAMPLES``, ``add_arguments`` and ``run``."""
    layout = argparse.RawDescriptionHelpFormatter
    parser = _Parser("refmsr", description=_DESCRIPTION, epilog=_EPILOG, formatter_class=layout)
    parser.add_argument("--version", action="version", version=f"refmsr {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in _COMMANDS:
        module = import_module(f"refmsr.cli.{name}")
        command = commands.add_parser(
            name,
            help=module.SUMMARY,
            description=module.SUMMARY,
            epilog=f"examples:\n{module.EXAMPLES}",
            formatter_class=layout,
            allow_abbrev=False,  # a later flag must not break a script that abbreviated one
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run, refuse=command.error)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    spell_missing_symbols()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = _show_warning
            arguments, unknown = build_parser().parse_known_args(argv)
            if unknown:
                arguments.refuse(f"unrecognized arguments: {' '.join(unknown)}")
            status: int = arguments.run(arguments)
            sys.stdout.flush()
            return status
    except InputError as error:
        _say(f"error: {error}")
        return 2
    except MemoryError:
        _say("error: the input needs more memory than this machine has free")
        return 2
    except Violation as violation:
        _report(violation)
        return 1
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:  # Python's own status would be 1, which is a verdict
        _say(f"internal error: {_described(error)}; this is a bug in refmsr, and no verdict")
        return _INTERNAL_ERROR


def _described(error: Exception) -> str:
    if isinstance(error, InternalError):
        return str(error)
    where = traceback.extract_tb(error.__traceback__)[-1]
    return f"{error!r} at {where.filename}, line {where.lineno}"


def _report(violation: Violation) -> None:
    """Name the claim on standard error, and print the instance that reproduces it."""
    from refmsr.files.json_text import json_text

    _say(f"violation of {violation}")
    if violation.instance is not None:
        sys.stdout.write(json_text({"violation": str(violation), **violation.instance}))


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    _say(f"warning: {message}")


def _say(line: str) -> None:
    print(f"refmsr: {printable(line)}", file=sys.stderr)
