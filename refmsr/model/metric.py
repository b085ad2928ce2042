"""A finite metric, held exactly."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Sized
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.errors import InputError
from refmsr.model.json_value import JsonObject
from refmsr.model.matrix import IntMatrix
from refmsr.model.rows import MatrixRows, Rows

MAX_POINTS = 6000

_ZERO, _ONE = Rational(0), Rational(1)


@dataclass(frozen=True, eq=False, init=False)
class Metric:
    """The distance between points i and j is ``distances[i, j] * unit``.

    The distances are symmetric and non-negative with a zero diagonal. They may break the triangle
    inequality unless ``known_metric`` is set.
    """

    rows: Rows
    """The distances, a block at a time."""
    unit: Rational
    names: tuple[str, ...] | None
    coordinates: NDArray[np.float64] | None
    """For pictures only; no decision uses them."""
    rounding: Rational
    """The most by which a distance here differs from the one that the user's data define."""
    known_metric: bool
    """The triangle inequality holds by construction, so nobody needs to test it."""
    description: str
    """How the input was read, for people: "150 points, 4 columns, Euclidean"."""
    reading: JsonObject
    """The arguments with which ``load`` reads the same file into the same metric."""
    geographic: bool
    """The coordinates are latitudes and longitudes, and the distances follow great circles."""

    def __init__(
        self,
        distances: IntMatrix | None = None,
        unit: Rational = _ONE,
        names: tuple[str, ...] | None = None,
        coordinates: NDArray[np.float64] | None = None,
        rounding: Rational = _ZERO,
        known_metric: bool = False,
        description: str = "",
        reading: JsonObject | None = None,
        geographic: bool = False,
        *,
        rows: Rows | None = None,
    ) -> None:
        """``distances`` comes before ``rows``, so that ``dataclasses.replace`` can change it."""
        if distances is None and rows is None:
            raise TypeError("Metric() needs distances")
        vars(self).update(
            rows=rows if distances is None else MatrixRows(distances),
            unit=unit,
            names=names,
            coordinates=coordinates,
            rounding=rounding,
            known_metric=known_metric,
            description=description,
            reading={} if reading is None else reading,
            geographic=geographic,
        )

    @property
    def distances(self) -> IntMatrix:
        """The whole matrix. Raises ``InputError`` if the points are too many for one."""
        return self.rows.matrix()

    def __len__(self) -> int:
        return len(self.rows)

    def distance(self, i: int, j: int) -> Rational:
        return self.rows.radius(i, [j]) * self.unit

    def __repr__(self) -> str:
        return f"<Metric: {self.description or f'{len(self)} points'}>"

    @staticmethod
    def from_matrix(
        rows: object,
        *,
        names: Iterable[object] | None = None,
        decimals: int | Literal["exact"] | None = None,
    ) -> Metric:
        """From distances: a full matrix, one triangle, or scipy's condensed vector.

        ``rows`` is a list, an array or a pandas frame of integers, floats, rationals or strings
        such as ``"3/7"``. They are kept exactly, except that floats of more than 12 significant
        digits are rounded up, with a warning. ``decimals`` rounds up to that many places instead.
        """
        from refmsr.input.construct.matrix import from_matrix

        return from_matrix(rows, names, decimals)

    @staticmethod
    def from_points(
        points: object,
        distance: str | None = None,
        *,
        names: Iterable[object] | None = None,
        columns: str | Iterable[str | int] | None = None,
        decimals: int | Literal["exact"] | None = None,
    ) -> Metric:
        """From coordinates, one row a point: a list, an array or a pandas frame.

        ``distance`` is "euclidean", "manhattan", "chebyshev" or "great-circle" (kilometres, from
        latitude and longitude in degrees). By default it is Euclidean, or great-circle for a frame
        with columns named so. Irrational distances are rounded up to ``decimals`` places, which
        keeps the triangle inequality. ``columns`` are names, or positions from 1.
        """
        from refmsr.input.construct.points import from_points

        return from_points(points, distance, names, columns, decimals)

    @staticmethod
    def from_edges(
        edges: object,
        *,
        vertices: Iterable[Hashable] | None = None,
        weight: str | None = None,
        decimals: int | Literal["exact"] | None = None,
    ) -> Metric:
        """From a connected graph, by shortest paths.

        ``edges`` is a list of ``(u, v, length)`` or of ``(u, v)``, a pandas frame or a networkx
        graph. ``vertices`` gives the order of the points, and ``weight`` names the attribute or
        the column that holds the lengths.
        """
        from refmsr.input.construct.graph import from_edges

        return from_edges(edges, vertices, weight, decimals)


def as_metric(data: object) -> Metric:
    """A ``Metric`` as it is, a graph by its shortest paths, a square table as distances.

    Nothing else is guessed: three columns could be points or edges, and a vector could be points
    on a line or a condensed matrix.
    """
    if isinstance(data, Metric):
        return data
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
