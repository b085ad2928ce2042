"""``refmsr check``: judge one answer from another program."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from dataclasses import fields
from decimal import Decimal
from typing import TYPE_CHECKING

from refmsr.cli.input_options import add_input_options, read_input
from refmsr.cli.tariff_options import add_tariff_options
from refmsr.model.errors import InputError
from refmsr.model.text import printable

if TYPE_CHECKING:
    from refmsr.model.metric import Metric
    from refmsr.validate.judgement import Judgement

SUMMARY = "judge another program's answer: is it valid, and within the ratio of the optimum?"

EXAMPLES = """\
  refmsr check points.csv labels.txt -k 4
  refmsr check distances.csv answer.json -k 4 --objective diameters --json
  refmsr check distances.csv answer.json -k 4 --ratio 1      (is it optimal?)
  refmsr check points.csv labels.txt -k 4 --ratio 1.0001     (the same, if distances are rounded)
  refmsr check points.csv balls.json -k 4 --centers free
  refmsr check points.csv balls.json -k 4 --power 2 --outliers 5 --ratio 1.01
  refmsr check points.csv labels.txt -k 4 --proved
  refmsr check points.csv 27.5 -k 4 --cost-only

exit status: 0 pass, 1 fail, 2 bad input, 3 undecided"""

STATUS = {"pass": 0, "fail": 1, "undecided": 3}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    add = parser.add_argument
    add(
        "answer", metavar="ANSWER", help="JSON with clusters or labels, a file of labels, or a cost"
    )
    add(
        "-k",
        type=int,
        help="the most clusters allowed (with --opening-cost, any number by default)",
    )
    add(
        "--objective",
        choices=("radii", "diameters"),
        help="what to judge (default: the answer's own, or radii)",
    )
    add_terms_options(parser)
    add(
        "--time-limit",
        type=float,
        default=60,
        metavar="SECONDS",
        help="say undecided after this long (default: 60)",
    )
    add("--json", action="store_true", help="print the verdict as JSON")
    add(
        "--proved",
        action="store_true",
        help="let the checker that Coq proved decide (built on first use, with Coq and OCaml)",
    )
    add_tariff_options(parser)


def add_terms_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--ratio",
        metavar="R",
        help="the most that cost / optimum may be (default: 3.389, or 6.546 for diameters; "
        "required with prices, a cap or outliers)",
    )
    add(
        "--centers",
        choices=("points", "free"),
        default="points",
        help="a centre is one of the points (the default), or anywhere in Euclidean space",
    )
    add("--cost-only", action="store_true", help='the answer is a number, or {"cost": 7}')
    add(
        "--tolerance",
        metavar="T",
        help="the relative error allowed in stated lengths "
        "(default: 1e-5; on integer input, 1e-9 for floats and else 0)",
    )


def run(arguments: argparse.Namespace) -> int:
    from refmsr.cli.progress import watched
    from refmsr.files.json_text import json_text
    from refmsr.methods import checked_time_limit
    from refmsr.validate.answers.file import open_answer
    from refmsr.validate.check import Asked, check_under, ready_instance

    if arguments.file == arguments.answer == "-":
        raise InputError("FILE and ANSWER cannot both be standard input")
    seconds = checked_time_limit(arguments.time_limit)
    asked = Asked(**{field.name: getattr(arguments, field.name) for field in fields(Asked)})
    file = open_answer(arguments.answer, arguments.cost_only)
    metric = read_input(arguments, file.reading)
    points = asked.points(metric)
    answer = file.answer(points, arguments.cost_only)
    k, terms = points.k, asked.terms(answer)
    path = None if arguments.file == "-" else arguments.file
    instance = ready_instance(metric, terms, path) if arguments.proved else None
    with watched(seconds) as control:
        judgement = check_under(control, metric, k, terms, answer, instance)
    if arguments.json:
        sys.stdout.write(json_text(judgement.to_json()))
    else:
        print("\n".join(map(printable, _lines(judgement, metric))))
    return STATUS[judgement.verdict]


def _lines(judgement: Judgement, metric: Metric) -> Iterator[str]:
    from refmsr.model.numbers import exact_text, ratio_text
    from refmsr.model.tariff_keywords import tariff_words
    from refmsr.model.wording import listed
    from refmsr.validate.membership import points_text

    cost, lower, upper = judgement.cost, judgement.lower_bound, judgement.upper_bound
    ratio, free = exact_text(judgement.ratio), judgement.centers == "free"
    allowed = f"a valid clustering, within {ratio} times the optimum"
    if judgement.cost_only:
        allowed = f"a cost that is at least the optimum, and within {ratio} times it"
    if not judgement.feasible:
        allowed = f"no clustering fits the cap ({judgement.basis})"
    first, *others = judgement.reasons or [allowed]
    yield f"{judgement.verdict}: {first}"
    yield from (f"  {reason}" for reason in others)
    if cost is not None:
        problem = [f"sum of {judgement.objective}", f"k = {judgement.k}", *["free centres"] * free]
        problem += tariff_words(judgement.tariff, judgement.objective)
        yield f"cost       {exact_text(cost)} ({', '.join(problem)})"
    if cost is not None and lower is not None and upper is not None:
        known = lower == upper
        span = exact_text(lower) if known else f"{exact_text(lower)} to {exact_text(upper)}"
        yield f"optimum    {span} ({judgement.basis})"
        if lower and cost >= lower:
            most = min(cost / lower, judgement.ratio) if judgement else cost / lower
            yield f"ratio      {'' if known else 'at most '}{ratio_text(most)}"
    rounds = metric.rounding and not free
    if judgement.tolerance or rounds:
        rounding = f", and {exact_text(metric.rounding)} for rounding" if rounds else ""
        yield f"tolerance  {exact_text(judgement.tolerance)} of a stated length{rounding}"
    if judgement.claims_checked:
        yield f"trace      holds: {', '.join(judgement.claims_checked)}"
    yield f"checked by {judgement.checked_by}"
    if judgement.trusted:
        yield f"input      {judgement.trusted}"
    yield from (f"note       {note}" for note in judgement.notes)
    if judgement.verdict == "fail" and judgement.better:
        better = cost is not None and not judgement.cost_only
        yield f"a {'better ' * better}clustering (--json lists it in full):"
        for cluster in judgement.better[:20]:
            center: object = cluster.center
            if isinstance(cluster.center, tuple):
                center = f"({listed([f'{Decimal(x.p) / x.q:.9g}' for x in cluster.center])})"
            size = "diameter" if center is None else f"centre {center}, radius"
            yield f"  {size} {exact_text(cluster.cost)}: {points_text(cluster.points)}"
