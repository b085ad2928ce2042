"""``refmsr conform``: test a program that speaks the line protocol."""

from __future__ import annotations

import argparse
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from refmsr.cli.check import STATUS, add_terms_options
from refmsr.cli.tariff_options import add_tariff_options, read_tariff, tariff_keywords
from refmsr.model.errors import InputError, InputWarning

if TYPE_CHECKING:
    from refmsr.model.result import Objective
    from refmsr.validate.campaign.plan import Plan
    from refmsr.validate.campaign.report import Report

SUMMARY = "test a program in any language, and shrink each failure to a small input"

EXAMPLES = """\
  refmsr conform -- ./my-program
  refmsr conform --objective diameters --junit report.xml -- python3 mine.py
  refmsr conform --centers free --dimensions 2 -k 1-4 -- node discs.js
  refmsr conform --cost-only --objective diameters --ratio 1 -- ./exact-solver
  refmsr conform --power 2 --max-radius 50 --ratio 1 -- ./least-area

COMMAND reads a request from each line of its input, and writes and flushes a line for each:
  {"id": "line-17", "objective": "radii", "k": 1, "distances": [[0, 4], [4, 0]]}
  {"clusters": [{"center": 0, "radius": 4}]}      or      {"labels": [0, 0]}
A request also has "power", "opening_cost", "max_radius", "max_diameter" or "outliers" if you give
that flag. If no clustering fits the cap, the answer is {"feasible": false}.

exit status: 0 pass, 1 fail, 2 bad usage, 3 undecided"""

_TIMEOUT, _STARTUP = 10.0, 5.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] -- COMMAND [ARG ...]"
    add = parser.add_argument
    add(
        "command", nargs=argparse.REMAINDER, metavar="COMMAND", help="the program; no shell is used"
    )
    add("--objective", choices=("radii", "diameters"), help="what to ask for (default: radii)")
    add_terms_options(parser)
    add_tariff_options(parser)

    add = parser.add_argument_group("the cases").add_argument
    add("--cases", type=int, metavar="N", help="generated, on top of the vectors (default: 320)")
    add("--max-points", type=int, metavar="N", help="the most points in a case (default: 16)")
    add("--min-points", type=int, metavar="N", help="the fewest points in a case (default: 1)")
    add("--max-distance", type=int, metavar="D", help="no distance or coordinate is larger")
    add("--seed", type=int, metavar="S", help="for the generated cases (default: 0)")
    add("--family", action="append", dest="families", metavar="NAMES", help="such as line,plane")
    add("--coordinates", action="store_true", default=None, help="only cases that have points")
    add("--dimensions", metavar="RANGE", help="only points in so many dimensions: 2, or 1-3")
    add(
        "-k",
        metavar="RANGE",
        help="only these values of k: 2, 1-4, or 2-n (default: any; n, with an --opening-cost)",
    )
    add("--k-at-most-n", action="store_true", default=None, help="no more clusters than points")
    add("--list-families", action="store_true", help="list the families, and run nothing")
    add("--replay", metavar="FILE", help="run one saved failure instead")

    add = parser.add_argument_group("running").add_argument
    seconds = "SECONDS"
    add("--timeout", type=_seconds, default=_TIMEOUT, metavar=seconds, help="a case (default: 10)")
    add("--startup", type=_seconds, default=_STARTUP, metavar=seconds, help="to start (default: 5)")
    add("--jobs", type=int, default=1, metavar="N", help="copies of the program (default: 1)")
    add("--no-shrink", action="store_true", help="report failures as they were found")

    add = parser.add_argument_group("reporting").add_argument
    add("--json", action="store_true", help="print the report as JSON")
    add("--junit", metavar="FILE", help="also write it as JUnit XML")
    add(
        "--save-to",
        type=Path,
        default=Path("refmsr-failures"),
        metavar="FOLDER",
        help="for the failures (default: refmsr-failures)",
    )


def _seconds(text: str) -> float:
    try:
        if 0 < (seconds := float(text)) <= 10**6:
            return seconds
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")


def run(arguments: argparse.Namespace) -> int:
    from refmsr.files.atomic import require_writable, write_atomically
    from refmsr.files.json_text import json_text
    from refmsr.validate.campaign.junit import junit_xml
    from refmsr.validate.instances.families import FAMILIES

    if arguments.list_families:
        for name, family in FAMILIES.items():
            print(f"{name:<12}{'points' if family.has_points else '':<8}{family.purpose}")
        return 0
    command = arguments.command[1:] if arguments.command[:1] == ["--"] else arguments.command
    if not command:
        raise InputError("name the program to test: refmsr conform [options] -- COMMAND [ARG ...]")
    if arguments.junit is not None:
        require_writable(arguments.junit)
    report = _campaign(arguments, command)
    if arguments.replay is None:
        report = _saved(report, arguments, command)
    if arguments.junit is not None:
        write_atomically(arguments.junit, junit_xml(report))
    sys.stdout.write(json_text(report.to_json()) if arguments.json else f"{report}\n")
    return STATUS[report.verdict]


def _plan(arguments: argparse.Namespace) -> Plan:
    from refmsr.validate.campaign.plan import fresh_plan, replay_plan
    from refmsr.validate.instances.limits import limits_of
    from refmsr.validate.terms import checked_terms

    choice, narrow = (
        {name: value for name in names if (value := getattr(arguments, name)) is not None}
        for names in (
            ("cases", "max_points", "seed", "families"),
            ("k", "dimensions", "coordinates", "k_at_most_n", "max_distance", "min_points"),
        )
    )
    asked = arguments.ratio, arguments.tolerance, arguments.centers, arguments.cost_only
    if arguments.replay is None:
        objective: Objective = arguments.objective or "radii"
        terms = checked_terms(objective, *asked, read_tariff(arguments, objective))
        limits = limits_of(**narrow, tariff=terms.tariff)
        return fresh_plan(terms, limits, not arguments.no_shrink, **choice)
    plan = replay_plan(arguments.replay, *asked, tariff_keywords(arguments))
    if choice or narrow or arguments.objective not in (None, plan.terms.objective):
        raise InputError("--replay takes its case and its objective from the file")
    return plan


def _campaign(arguments: argparse.Namespace, command: list[str]) -> Report:
    from concurrent.futures import ThreadPoolExecutor

    from refmsr.validate.campaign.dispatch import Dispatch
    from refmsr.validate.campaign.program import Program
    from refmsr.validate.campaign.run import Campaign
    from refmsr.validate.values import within

    jobs, plan = within("--jobs", arguments.jobs, 1, 128), _plan(arguments)
    jobs = jobs if arguments.replay is None else 1  # a saved history needs one copy
    # Threads start and wait for the copies. A signal reaches only this one, which ends them.
    with ExitStack() as stack:
        stack.enter_context(_exit_on_signals())
        stack.callback(_show_progress, "")
        threads = ThreadPoolExecutor(jobs)
        stack.callback(threads.shutdown, cancel_futures=True)
        program = stack.enter_context(Program(command, arguments.timeout, arguments.startup))
        dispatch = Dispatch(program, plan.terms, threads)
        return Campaign(dispatch, plan, program.restart, _show_progress).run()


def _saved(report: Report, arguments: argparse.Namespace, command: list[str]) -> Report:
    """The report with its failures written to files; a folder that fails does not lose it."""
    from dataclasses import replace

    from refmsr.validate.campaign.saved import save

    def replay_command(path: Path) -> tuple[str, ...]:
        words = ["refmsr", "conform", "--replay", f"./{path}" if str(path)[0] == "-" else str(path)]
        for flag, usual in (("timeout", _TIMEOUT), ("startup", _STARTUP)):
            if (seconds := getattr(arguments, flag)) != usual:
                words += [f"--{flag}", f"{seconds:g}"]
        return (*words, "--", *command)

    try:
        saved = [save(f, arguments.save_to, replay_command) for f in report.failures]
    except InputError as error:
        warnings.warn(f"the failures are not saved: {error}", InputWarning, stacklevel=1)
        return report
    return replace(report, failures=tuple(saved))


@contextmanager
def _exit_on_signals() -> Iterator[None]:
    """Unwind on SIGTERM, SIGHUP and SIGQUIT as on Ctrl-C, so that no child is left running."""

    def leave(number: int, _: object) -> NoReturn:
        raise SystemExit(128 + number)

    numbers = [s for s in signal.Signals if s.name in ("SIGTERM", "SIGHUP", "SIGQUIT")]
    is_main = threading.current_thread() is threading.main_thread()
    taken = [number for number in numbers if is_main and signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, leave)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _show_progress(status: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{status:<40}\r", end="", file=sys.stderr, flush=True)
