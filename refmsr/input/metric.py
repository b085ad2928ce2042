"""``refmsr.Metric``: the model's metric, with the constructors that take users' data."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Sized
from dataclasses import fields
from typing import Literal

from refmsr.input.construct.graph import from_edges
from refmsr.input.construct.matrix import from_matrix
from refmsr.input.construct.noise import checked_symmetrize
from refmsr.input.construct.points import from_points
from refmsr.input.edition import EDITION, under_edition
from refmsr.model import metric as plain
from refmsr.model.errors import InputError


class Metric(plain.Metric):
    """The distance between points i and j is ``distances[i, j] * unit``."""

    @staticmethod
    def from_matrix(
        rows: object,
        *,
        names: Iterable[object] | None = None,
        decimals: int | Literal["exact"] | None = None,
        symmetrize: str | None = None,
    ) -> Metric:
        """From distances: a full matrix, one triangle, or scipy's condensed vector.

        ``rows`` is a list, an array or a data frame of integers, floats, rationals or strings
        such as ``"3/7"``. They are kept exactly, except that floats of more than 12 significant
        digits are rounded up, with a warning. ``decimals`` rounds up to that many places instead.
        ``symmetrize`` is "max", "min" or "mean", for a matrix in which d(i, j) and d(j, i) differ.
        """
        return _built(lambda: from_matrix(rows, names, decimals, checked_symmetrize(symmetrize)))

    @staticmethod
    def from_points(
        points: object,
        distance: str | None = None,
        *,
        names: Iterable[object] | None = None,
        columns: str | Iterable[str | int] | None = None,
        decimals: int | Literal["exact"] | None = None,
    ) -> Metric:
        """From coordinates, one row a point: a list, an array or a frame.

        ``distance`` is "euclidean", "manhattan", "chebyshev" or "great-circle" (kilometres, from
        latitude and longitude in degrees). By default it is Euclidean, or great-circle for a frame
        with columns named so. Irrational distances are rounded up to ``decimals`` places, which
        keeps the triangle inequality. ``columns`` are names, or positions from 1.
        """
        return _built(lambda: from_points(points, distance, names, columns, decimals))

    @staticmethod
    def from_edges(
        edges: object,
        *,
        vertices: Iterable[Hashable] | None = None,
        weight: str | None = None,
        decimals: int | Literal["exact"] | None = None,
        symmetrize: str | None = None,
    ) -> Metric:
        """From a connected graph, by shortest paths.

        ``edges`` is a list of ``(u, v, length)`` or of ``(u, v)``, a frame or a networkx
        graph. ``vertices`` gives the order of the points, and ``weight`` names the attribute or
        the column that holds the lengths. ``symmetrize`` is "max", "min" or "mean", for edges
        whose two directions differ in length.
        """
        how = checked_symmetrize(symmetrize)
        return _built(lambda: from_edges(edges, vertices, weight, decimals, how))


def _built(build: Callable[[], plain.Metric]) -> Metric:
    return public(under_edition(EDITION, build))


def public(metric: plain.Metric) -> Metric:
    """The same metric, in the class that users know."""
    if isinstance(metric, Metric):
        return metric
    return Metric(**{field.name: getattr(metric, field.name) for field in fields(metric)})


def as_metric(data: object) -> Metric:
    """A ``Metric`` as it is, a graph by its shortest paths, a square table as distances.

    Nothing else is guessed: three columns could be points or edges, and a vector could be points
    on a line or a condensed matrix.
    """
    if isinstance(data, plain.Metric):
        return public(data)
    if isinstance(data, str | os.PathLike):
        raise InputError("expected a Metric, not a file's name: read it with refmsr.load(path)")
    if hasattr(data, "is_directed"):
        return Metric.from_edges(data)
    advice = "build a Metric with Metric.from_points, Metric.from_matrix or Metric.from_edges"
    shape = getattr(data, "shape", None)
    if isinstance(data, list | tuple) and data and isinstance(data[0], Sized):
        shape = (len(data), len(data[0]))
    if not isinstance(shape, tuple) or len(shape) != 2 or shape[0] != shape[1]:
        found = type(data).__name__ + (f" of shape {shape}" if shape else "")
        raise InputError(f"expected a Metric or a square distance matrix, not {found}: {advice}")
    try:
        return Metric.from_matrix(data)
    except InputError as error:
        raise InputError(f"{error} (if the rows are points, use Metric.from_points)") from None
