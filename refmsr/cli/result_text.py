"""A result as text for people."""

import textwrap
from collections.abc import Iterator
from decimal import Context

from sympy import Rational

from refmsr.model.numbers import exact_text, ratio_text
from refmsr.model.result import Cluster, Position, Result
from refmsr.model.tariff import PLAIN
from refmsr.model.tariff_keywords import tariff_words
from refmsr.model.text import printable
from refmsr.model.wording import counted

_WIDTH = 100
_MOST_LISTED = 60
_MOST_COORDINATES = 4
_DIGITS = Context(prec=9)
_CRUMB = 10
"""A cluster is a crumb beside one that has so many times its points."""


def result_lines(result: Result) -> Iterator[str]:
    yield _headline(result)
    if result.tariff != PLAIN:
        terms = [f"sum of {result.objective}", *tariff_words(result.tariff, result.objective)]
        yield f"terms: {', '.join(terms)}"
    yield f"method: {result.method}" + (", stopped early" if result.stopped_early else "")
    if not result.feasible:
        yield from _absence(result)
        return
    yield from _assurances(result)
    if result.names is not None:
        yield "points are shown by name; in JSON they are numbered from 0, in input order"
    yield ""
    for number, cluster in enumerate(result.clusters):
        yield from _cluster_lines(number, cluster, result.names)
    if result.outliers:
        yield f"outliers: {counted(len(result.outliers), 'point')}"
        yield from _point_lines(result.outliers, result.names)


def is_one_cluster_and_crumbs(result: Result) -> bool:
    """The plain sum's usual answer on real data, which is right and of little use."""
    if result.tariff != PLAIN or result.k == 1 or not result.cost:
        return False
    *_, second, largest = sorted([1, *(len(cluster.points) for cluster in result.clusters)])
    return largest >= _CRUMB * second


def _headline(result: Result) -> str:
    asked = f"k = {result.k}" + ", free centres" * (result.centers == "free")
    if result.feasible is None:
        return f"undecided: found neither a clustering nor a proof that none fits ({asked})"
    if not result.feasible:
        return f"no clustering fits the cap ({asked}), by certificate"
    found = [counted(len(result.clusters), "cluster")]
    found += [counted(len(result.outliers), "outlier")] * bool(result.tariff.outliers)
    what = f"sum of {result.objective}" if result.tariff == PLAIN else "cost"
    return f"{what}: {exact_text(result.cost)} ({', '.join(found)}, {asked})"


def _absence(result: Result) -> Iterator[str]:
    yield from map(printable, result.notes)
    if result.feasible is False:
        yield "raise the cap or k, or allow more --outliers"
    elif result.method == "certified" and not (result.stopped_early or result.notes):
        yield "--method optimal searches for longer"


def _assurances(result: Result) -> Iterator[str]:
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
    size = exact_text(cluster.cost)
    shape = f"diameter {size}"
    if isinstance(cluster.center, tuple):
        shape = f"centre {position_text(cluster.center)}, radius {size}"
    elif cluster.center is not None:
        shape = f"centre {_name(cluster.center, names)}, radius {size}"
    yield f"cluster {number}: {shape}, {counted(len(cluster.points), 'point')}"
    yield from _point_lines(cluster.points, names)


def _point_lines(points: tuple[int, ...], names: tuple[str, ...] | None) -> list[str]:
    listed = ", ".join(_name(point, names) for point in points[:_MOST_LISTED])
    if len(points) > _MOST_LISTED:
        listed += f", and {len(points) - _MOST_LISTED} more (--json or -o lists all)"
    return wrapped(listed, "  ", "  ")


def _name(point: int, names: tuple[str, ...] | None) -> str:
    return str(point) if names is None else printable(names[point])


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
