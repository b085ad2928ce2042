"""``refmsr solve``."""

import argparse
import sys
from pathlib import Path

from refmsr.cli.input_options import add_input_options, read_input
from refmsr.model.errors import InputError

SUMMARY = "cluster the points in a file"

EXAMPLES = """\
  refmsr solve points.csv -k 4
  refmsr solve points.csv -k 4 --method optimal --time-limit 60 -o result.json
  refmsr solve points.csv -k 4 --centers free --plot balls.png
  refmsr solve matrix.csv -k 3 --objective diameters -o labels.csv
  refmsr solve burma14.tsp -k 4 --method paper --explain --plot steps.png"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    add = parser.add_argument
    add("-k", type=int, required=True, help="the most clusters to use")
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
        help="certified (default): often optimal, and within 3 (radii) or 4 (diameters) times its "
        "certificate's bound; optimal: the optimum; components: the algorithm behind those ratios, "
        "alone; paper: Algorithm 1, for a few dozen points",
    )
    add(
        "--centers",
        choices=("points", "free"),
        default="points",
        help="points (default): a centre is one of the points; free: any point of Euclidean space",
    )
    add("--guesses", type=int, metavar="G", help="1/ε for --method paper (default: 2)")
    add("--time-limit", type=float, metavar="SECONDS", help="then return the best so far")
    add("--explain", action="store_true", help="show the steps of one guess, on a page")
    add("--explain-all", action="store_true", help="show them in full, with every check")
    add("--trace", action="store_true", help="put those steps in the JSON")
    add("--plot", metavar="PICTURE", help="draw the clusters to a .png or .svg file")
    add("--json", action="store_true", help="print the result as JSON")
    add("-o", "--output", metavar="RESULT", help="save the result as JSON, or labels as .csv")


def run(arguments: argparse.Namespace) -> int:
    from dataclasses import replace

    from refmsr.cli.explain import explanation_lines
    from refmsr.cli.progress import busy, watched
    from refmsr.cli.result_text import result_lines
    from refmsr.files.json_text import json_text
    from refmsr.files.result import result_to_json, save_result
    from refmsr.input.labels import write_labels
    from refmsr.methods import checked_time_limit, solve_under

    arguments.explain |= arguments.explain_all
    _refuse_hopeless(arguments)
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
        )
    if result.stopped_early:
        _note("stopped early; this is the best answer so far")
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
        if arguments.output:
            (write_labels if _is_table(arguments.output) else save_result)(saved, arguments.output)
        if arguments.plot:
            from refmsr.plot import plot

            with busy("drawing"):
                plot(
                    metric, result, arguments.plot, explain=arguments.explain and bool(result.trace)
                )
    finally:
        sys.stdout.write(text)
    return 0


def _refuse_hopeless(arguments: argparse.Namespace) -> None:
    """Everything that can be refused before the file is read and the work is done."""
    from refmsr.files.atomic import require_writable
    from refmsr.methods import require_compatible

    steps = arguments.explain or arguments.trace
    require_compatible(
        arguments.objective, arguments.method, arguments.centers, arguments.guesses, steps
    )
    if arguments.k < 1:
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
