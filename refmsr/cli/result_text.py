"""A result as text for people."""

import textwrap
from collections.abc import Iterator
from decimal import Context

from sympy import Rational

from refmsr.model.numbers import exact_text, ratio_text
from refmsr.model.result import Cluster, Position, Result
from refmsr.model.text import printable

_WIDTH = 100
_MOST_LISTED = 60
_MOST_COORDINATES = 4
_DIGITS = Context(prec=9)


def result_lines(result: Result) -> Iterator[str]:
    count = len(result.clusters)
    clusters = f"{count} cluster{'s' * (count != 1)}"
    asked = f"k = {result.k}" + ", free centres" * (result.centers == "free")
    yield f"sum of {result.objective}: {exact_text(result.cost)} ({clusters}, {asked})"
    yield from _assurances(result)
    if result.names is not None:
        yield "points are shown by name; in JSON they are numbered from 0, in input order"
    yield ""
    for number, cluster in enumerate(result.clusters):
        yield from _cluster_lines(number, cluster, result.names)


def _assurances(result: Result) -> Iterator[str]:
    yield f"method: {result.method}" + (", stopped early" if result.stopped_early else "")
    rounding = ", but for the rounding of its radii" * (result.centers == "free")
    if result.lower_bound is not None:
        line = f"lower bound: {exact_text(result.lower_bound)}, by certificate"
        if result.optimal_by == "certificate":
            line += "; the cost is optimal" + rounding * (result.cost != result.lower_bound)
        elif result.proven_ratio is not None:
            line += f"; the cost is at most {ratio_text(result.proven_ratio)} times the optimum"
        yield line
    if result.optimal_by == "search":
        yield f"optimal{rounding}, by exhaustive search; that proof is in no certificate"
    if (ratio := result.guaranteed_ratio) is not None and ratio > 1:
        rounded = "" if exact_text(ratio) == ratio_text(ratio) else f" < {ratio_text(ratio)}"
        yield f"guaranteed ratio: {exact_text(ratio)}{rounded}"
    if result.pipeline_cost is not None:
        distances = ", on shortest paths" * result.pipeline_on_closure
        steps = "algorithm's steps" if result.method == "components" else "paper's steps"
        yield f"cost by the {steps} alone{distances}: {exact_text(result.pipeline_cost)}"
    if result.steps_skipped:
        yield f"the paper's steps were not run: {printable(result.steps_skipped)}"
    yield from map(printable, result.notes)


def _cluster_lines(number: int, cluster: Cluster, names: tuple[str, ...] | None) -> Iterator[str]:
    def name(point: int) -> str:
        return str(point) if names is None else printable(names[point])

    size, count = exact_text(cluster.cost), len(cluster.points)
    shape = f"diameter {size}"
    if isinstance(cluster.center, tuple):
        shape = f"centre {position_text(cluster.center)}, radius {size}"
    elif cluster.center is not None:
        shape = f"centre {name(cluster.center)}, radius {size}"
    yield f"cluster {number}: {shape}, {count} point{'s' * (count != 1)}"
    listed = ", ".join(map(name, cluster.points[:_MOST_LISTED]))
    if count > _MOST_LISTED:
        listed += f", and {count - _MOST_LISTED} more (--json or -o lists all)"
    yield from wrapped(listed, "  ", "  ")


def position_text(position: Position) -> str:
    """The first coordinates, to nine digits; the JSON has them all, exactly."""
    shown = position[:_MOST_COORDINATES]
    rounded = [_DIGITS.divide(x.p, x.q) for x in shown]
    exact = all(Rational(*r.as_integer_ratio()) == x for r, x in zip(rounded, shown, strict=True))
    words = [f"{r:g}" for r in rounded] + ["..."] * (len(position) > len(shown))
    return "about " * (not exact) + f"({', '.join(words)})"


def wrapped(text: str, first: str, later: str) -> list[str]:
    return textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
