"""``refmsr solve``."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from refmsr.cli.input_options import add_input_options, read_input
from refmsr.cli.tariff_options import add_tariff_options, read_tariff
from refmsr.model.errors import InputError
from refmsr.model.text import printable

if TYPE_CHECKING:
    from refmsr.model.metric import Metric
    from refmsr.model.result import Result
    from refmsr.model.tariff import Tariff

SUMMARY = "cluster the points in a file"

EXAMPLES = """\
  refmsr solve points.csv -k 4
  refmsr solve points.csv -k 4 --method optimal --time-limit 60 -o result.json
  refmsr solve points.csv -k 4 --centers free --plot balls.png
  refmsr solve points.csv -k 10 --power 2 --outliers 5
  refmsr solve points.csv --opening-cost 100 --max-radius 40
  refmsr solve matrix.csv -k 3 --objective diameters -o labels.csv
  refmsr solve burma14.tsp -k 4 --method paper --explain --plot steps.png

exit status: 0 a clustering, 1 none fits the cap, 2 bad input, 3 neither was found"""

_STATUS = {True: 0, False: 1, None: 3}
"""By ``Result.feasible``."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    add = parser.add_argument
    add(
        "-k", type=int, help="the most clusters to use; required, unless there is an --opening-cost"
    )
    add(
        "--objective",
        choices=("radii", "diameters"),
        default="radii",
        help="what to sum over the clusters (default: radii)",
    )
    add(
        "--method",
        choices=("certified", "optimal", "components", "paper"),
        default="certified",
        help="certified (default): often optimal, and for the plain sum within 3 (radii) or 4 "
        "(diameters) times its certificate's bound; optimal: the optimum; components: the "
        "algorithm behind those ratios, alone; paper: Algorithm 1, for a few dozen points",
    )
    add(
        "--centers",
        choices=("points", "free"),
        default="points",
        help="points (default): a centre is one of the points; free: any point of Euclidean space",
    )
    add("--guesses", type=int, metavar="G", help="1/ε for --method paper (default: 2)")
    add("--time-limit", type=float, metavar="SECONDS", help="then return the best so far")
    add("--explain", action="store_true", help="show the algorithm's steps for a guess, on a page")
    add("--explain-all", action="store_true", help="show them in full, with every check")
    add("--trace", action="store_true", help="put those steps in the JSON")
    add("--plot", metavar="PICTURE", help="draw the clusters to a .png or .svg file")
    add("--json", action="store_true", help="print the result as JSON")
    add("-o", "--output", metavar="RESULT", help="save the result as JSON, or labels as .csv")
    add_tariff_options(parser)


def run(arguments: argparse.Namespace) -> int:
    from dataclasses import replace

    from refmsr.cli.explain import explanation_lines
    from refmsr.cli.progress import busy, watched
    from refmsr.cli.result_text import is_one_cluster_and_crumbs, result_lines
    from refmsr.files.json_text import json_text
    from refmsr.files.result import result_to_json
    from refmsr.methods import checked_time_limit, solve_under

    arguments.explain |= arguments.explain_all
    tariff = read_tariff(arguments)
    _refuse_hopeless(arguments, tariff)
    time_limit = checked_time_limit(arguments.time_limit)
    with busy("reading"):
        metric = read_input(arguments)
    with watched(time_limit) as control:
        result = solve_under(
            control,
            metric,
            arguments.k,
            arguments.objective,
            arguments.method,
            arguments.guesses,
            trace=arguments.explain or arguments.trace,
            centers=arguments.centers,
            tariff=tariff,
        )
    if result.stopped_early and result.feasible:
        _note("stopped early; this is the best answer so far")
    if is_one_cluster_and_crumbs(result):
        cap = "--max-radius" if arguments.objective == "radii" else "--max-diameter"
        _note(
            "this is one cluster and crumbs, as the plain sum favours; for clusters of like size "
            f"try --power 2 or {cap}, with --opening-cost or --outliers if you wish"
        )
    if result.trace is None and (arguments.explain or arguments.trace):
        reason = result.steps_skipped or "this run took no guess through them"
        _note(f"there are no steps to show: {reason}")

    # JSON has no room for prose, so with --json the explanation is the trace.
    as_json = arguments.json or (arguments.trace and not arguments.output)
    keep_trace = arguments.trace or as_json
    saved = result if keep_trace else replace(result, trace=None)
    if as_json:
        text = json_text(result_to_json(saved))
    else:
        steps = []
        if arguments.explain and result.trace:
            on_closure, in_full = result.pipeline_on_closure, arguments.explain_all
            steps = [*explanation_lines(result.trace, on_closure, in_full), ""]
        text = "\n".join([*steps, *result_lines(result)]) + "\n"
    try:  # files first, as a reader may close the pipe; and the answer is shown even if they fail
        _write_files(arguments, metric, saved, result)
    finally:
        sys.stdout.write(text)
    return _STATUS[result.feasible]


def _write_files(
    arguments: argparse.Namespace, metric: Metric, saved: Result, drawn: Result
) -> None:
    from refmsr.cli.progress import busy
    from refmsr.files.labels import write_labels
    from refmsr.files.result import save_result

    table = arguments.output if arguments.output and _is_table(arguments.output) else None
    if arguments.output and not table:
        save_result(saved, arguments.output)
    if not saved.feasible:
        for path in filter(None, (table, arguments.plot)):
            _note(f"{printable(path)} is not written: there is no clustering")
        return
    if table:
        write_labels(saved, table)
    if arguments.plot:
        from refmsr.plot import plot

        with busy("drawing"):
            plot(metric, drawn, arguments.plot, explain=arguments.explain and bool(drawn.trace))


def _refuse_hopeless(arguments: argparse.Namespace, tariff: Tariff) -> None:
    """Everything that can be refused before the file is read and the work is done."""
    from refmsr.files.atomic import require_writable
    from refmsr.methods import require_compatible
    from refmsr.model.tariff_keywords import require_limit

    steps = arguments.explain or arguments.trace
    require_limit(arguments.k, tariff)
    require_compatible(
        arguments.objective, arguments.method, arguments.centers, arguments.guesses, steps, tariff
    )
    if arguments.k is not None and arguments.k < 1:
        raise InputError(f"k must be at least 1, not {arguments.k}")
    if arguments.plot:
        from refmsr.plot import require_plottable

        require_plottable(arguments.plot)
    if output := arguments.output:
        if Path(output).suffix.lower() in (".xlsx", ".xls", ".tsv", ".npy", ".png", ".svg"):
            raise InputError(f"cannot write {output}: -o writes a .json result or .csv labels")
        if arguments.trace and _is_table(output) and not arguments.json:
            raise InputError(f"{output} is a table, with no place for --trace; add --json")
    used = {Path(arguments.file).resolve(): "the input"}
    for path in filter(None, (output, arguments.plot)):
        require_writable(path)
        if (real := Path(path).resolve()) in used:
            raise InputError(f"cannot write {path}: that would replace {used[real]}")
        used[real] = "the other output"


def _is_table(path: str) -> bool:
    return Path(path).suffix.lower() == ".csv"


def _note(line: str) -> None:
    print(f"refmsr: {line}", file=sys.stderr)
