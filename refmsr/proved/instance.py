"""A metric as the text that the proved checker reads, and what was trusted to get it."""

import os
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from sympy import Rational

from refmsr.certificate.free import step_for
from refmsr.geometry.doubles import equals_definition
from refmsr.model.errors import InputError
from refmsr.model.free_ball import space_of
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text
from refmsr.model.origin import Coordinates, Edges, Value
from refmsr.proved.own_bytes import clean_table


class Instance(NamedTuple):
    """The text is ``heading``, then a line's end or a comment sign, then ``table``."""

    heading: str
    table: bytes
    titled: bool
    """The table's first line has titles, which the comment sign hides."""
    trusted: str
    """For the report."""
    ties_unknown: bool = False
    """The metric is rounded in doubles, and might differ at a tie from the text's distances."""

    def text(self) -> bytes:
        return (self.heading + (" # " if self.titled else "\n")).encode() + self.table


def instance_of(
    metric: Metric, free: bool = False, path: str | os.PathLike[str] | None = None
) -> Instance:
    """``path`` is the file that the metric was read from, whose own bytes may serve."""
    origin, same = metric.origin(), True if free else equals_definition(metric.rows)
    if free:
        origin = space_of(metric).rows(step_for(metric)).origin()
    if same is False:
        origin = None
    if origin is None and len(metric) > MATRIX_POINTS:
        raise InputError(
            f"--proved takes these distances only as a matrix, of at most {MATRIX_POINTS} points; "
            f"the input is: {metric.description or f'{len(metric)} points'}"
        )
    heading = _heading(metric, origin)
    if path is not None and (own := clean_table(path, metric, origin)) is not None:
        but = " below its line of titles" * own.titled
        trusted = f'the checker read the file\'s own bytes{but}, as "{heading}"'
        return Instance(heading, own.content, own.titled, trusted)
    if isinstance(origin, Coordinates):
        lines, what = _coordinates(origin), "the coordinates"
    elif isinstance(origin, Edges):
        lines, what = _edges(origin), "the edges"
    else:
        lines, what = _lower_triangle(metric), "every distance"
    trusted = f'Python read the input and wrote out {what}, as "{heading}"'
    if same is None:
        trusted += "; the rounding is exact, from which TSPLIB's doubles could differ at a tie"
    return Instance(heading, "\n".join([*lines, ""]).encode(), False, trusted, same is None)


def _heading(metric: Metric, origin: Coordinates | Edges | None) -> str:
    if origin is None:
        return f"matrix {exact_text(metric.unit)}"
    if isinstance(origin, Edges):
        return f"graph {exact_text(origin.step)} {origin.n}"
    norm = "euclidean" if origin.values.shape[1] == 1 else origin.norm  # on a line they all agree
    way = "nearest" if origin.nearest else "up"
    return f"points {exact_text(origin.step)} {norm} {way} {origin.divisor}"


def _coordinates(origin: Coordinates) -> Iterable[str]:
    def spelled(value: Value) -> str:
        return repr(float(value)) if isinstance(value, float) else exact_text(value)

    spell = spelled if origin.values.dtype == object else repr
    return (" ".join(map(spell, point)) for point in origin.values.tolist())


def _edges(origin: Edges) -> Iterable[str]:
    factor, suffix = _times(origin.unit)
    edges = zip(origin.ends.tolist(), origin.lengths.tolist(), strict=True)
    return (f"{u} {v} {length * factor}{suffix}" for (u, v), length in edges)


def _lower_triangle(metric: Metric) -> Iterable[str]:
    factor, suffix = _times(metric.unit)
    for i in range(len(metric)):
        row = metric.rows.block([i], np.arange(i + 1))[0].tolist()
        yield " ".join(f"{length * factor}{suffix}" for length in row)


def _times(unit: Rational) -> tuple[int, str]:
    """A count of ``unit`` is written as the count times this factor, and then this suffix."""
    return unit.p, f"/{unit.q}" * (unit.q > 1)
