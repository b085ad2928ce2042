"""Plain data that defines a metric's distances, so that anybody can compute them anew."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational

from refmsr.model.matrix import Index, IntMatrix

Norm: TypeAlias = Literal["euclidean", "manhattan", "chebyshev"]

Value: TypeAlias = int | float | Rational
"""A float stands for the shortest decimal that gives it, which is its ``repr``."""

Values: TypeAlias = NDArray[np.float64]
"""float64 where that loses nothing; otherwise dtype object, holding ``Value``s."""


@dataclass(frozen=True, eq=False)
class Coordinates:
    """d(i, j) is the norm of values[i] − values[j], over √divisor, rounded up to whole steps."""

    values: Values
    """A row for each point, repeats too."""
    norm: Norm
    step: Rational
    nearest: bool = False
    """Round to the nearest step instead, with halves going up."""
    divisor: int = 1
    in_doubles: bool = False
    """As in TSPLIB, doubles do the arithmetic, so a distance at a tie may be one step off."""


@dataclass(frozen=True, eq=False)
class Edges:
    """d(i, j) is the length of a shortest path from i to j, rounded up to whole steps."""

    n: int
    ends: Index
    """A row for each edge of a connected, undirected graph, with no loop and no pair twice."""
    lengths: IntMatrix
    """In multiples of ``unit``; 0 is allowed."""
    unit: Rational
    step: Rational


Origin: TypeAlias = Coordinates | Edges
