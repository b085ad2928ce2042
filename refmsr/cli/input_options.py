"""FILE and the flags that say how to read it, for every command that takes a metric."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

from refmsr.model.errors import InputError
from refmsr.model.text import printable

if TYPE_CHECKING:
    from refmsr.model.metric import Metric


def add_input_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="distances, points or edges (CSV, text, JSON, .xlsx, .npy, Parquet, GraphML and "
        "more, also gzipped); - is standard input",
    )
    add = parser.add_argument_group("reading FILE (by default, as its contents show)").add_argument
    add(
        "--format",
        metavar="NAME",
        type=str.lower,
        help="matrix, points, edges, pairs, adjacency, chart, phylip, mtx, dimacs, arff, tsplib, "
        "orlib or pmedcap",
    )
    add(
        "--distance",
        metavar="NAME",
        help="between points: euclidean, manhattan, chebyshev or great-circle (km)",
    )
    add(
        "--decimals",
        metavar="D",
        type=_decimals,
        help="round distances up to D decimal places; 'exact' never rounds",
    )
    add("--closure", action=argparse.BooleanOptionalAction, help="use shortest-path distances")
    add(
        "--symmetrize",
        metavar="HOW",
        help="max, min or mean: what counts where d(i, j) and d(j, i) differ",
    )
    add("--columns", metavar="LIST", help="the columns to use: x,y or, counting from 1, 2-5")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row names the columns")
    add("--delimiter", metavar="NAME", help="comma, semicolon, tab, space or bar")
    add("--decimal-mark", metavar="NAME", help="point or comma")
    add("--encoding", metavar="NAME", help="of a file that is not Unicode, such as cp1251")
    add("--sheet", metavar="NAME", help="which sheet, array or problem, if the file has several")


def _decimals(text: str) -> int | str:
    try:
        return text if text == "exact" else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number or 'exact'") from None


def read_input(
    arguments: argparse.Namespace, recorded: Mapping[str, object] | None = None
) -> Metric:
    """Load FILE, and say how on standard error. Flags override what a result has ``recorded``."""
    from dataclasses import fields

    from refmsr.input.load import load_with
    from refmsr.input.reading import Reading, checked_reading, overridden
    from refmsr.input.source import name_of

    flags = {field.name: getattr(arguments, field.name, None) for field in fields(Reading)}
    checked_reading(flags)
    settings = overridden(recorded or {}, flags)
    inherited = any(flags.get(key) is None and key in settings for key in recorded or ())
    try:
        checked_reading(settings)
    except InputError as error:
        raise InputError(f'the result\'s "reading" is not valid: {error}') from None
    try:
        metric = load_with(arguments.file, settings)
    except InputError as error:
        if not inherited or str(error).startswith("cannot read"):
            raise
        raise InputError(f"{error} (read as the result records; flags override that)") from None
    how = " as the result records" if inherited else ""
    line = f"read {name_of(arguments.file)}{how}: {metric.description}"
    print(f"refmsr: {printable(line)}", file=sys.stderr)
    return metric
