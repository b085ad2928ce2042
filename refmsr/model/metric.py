"""A finite metric, held exactly."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.json_value import JsonObject
from refmsr.model.matrix import IntMatrix
from refmsr.model.origin import Origin
from refmsr.model.rows import MatrixRows, Rows

Keys: TypeAlias = tuple[tuple[str, Collection[object]], ...]
"""Columns, each a title and one cell a point."""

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
    keys: Keys
    """What else the input says about its points, by which an answer may name them."""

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
        keys: Keys = (),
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
            keys=keys,
        )

    @property
    def distances(self) -> IntMatrix:
        """The whole matrix. Raises ``InputError`` if the points are too many for one."""
        return self.rows.matrix()

    def __len__(self) -> int:
        return len(self.rows)

    def distance(self, i: int, j: int) -> Rational:
        return self.rows.radius(i, [j]) * self.unit

    def origin(self) -> Origin | None:
        """The coordinates or edges that define the distances, in steps of ``unit``, if any do."""
        origin = self.rows.origin()
        return origin if origin is not None and origin.step == self.unit else None

    def __repr__(self) -> str:
        return f"<Metric: {self.description or f'{len(self)} points'}>"
