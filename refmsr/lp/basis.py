"""A basis of LP(λ), and its linear systems solved exactly."""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Rational
from sympy.polys.domains import ZZ
from sympy.polys.matrices import DomainMatrix

from refmsr.model.ball import Ball
from refmsr.model.residual import Residual

_Solved: TypeAlias = tuple[list[int], int]


class Basis(NamedTuple):
    """The basic balls, and as many points that they cover exactly once in total.

    Every other point has its surplus variable in the basis, so it needs no row here.
    """

    balls: tuple[Ball, ...]
    tight: tuple[int, ...]


class Scaled(NamedTuple):
    """Rationals over one positive denominator."""

    numerators: list[int]
    denominator: int


class Singular(ArithmeticError):
    """The balls and points are no basis."""


def radius_zero_basis(residual: Residual) -> Basis:
    """Each point in a ball of its own: feasible for every λ."""
    return Basis(tuple(Ball(j, 0) for j in residual.points), residual.points)


def solve_for_balls(residual: Residual, basis: Basis, coverage: Sequence[int]) -> Scaled:
    """The values of the basic balls that cover each tight point as much as ``coverage`` says."""
    rows: dict[int, list[int]] = {j: [] for j in basis.tight}
    for at, ball in enumerate(basis.balls):
        for j in residual.members(ball).intersection(rows):
            rows[j].append(at)
    return _solve(list(rows.values()), coverage)


def solve_for_points(residual: Residual, basis: Basis, prices: Sequence[int]) -> Scaled:
    """The weights of the tight points that add up to ``prices`` in the basic balls."""
    position = {j: at for at, j in enumerate(basis.tight)}
    rows = [[position[j] for j in residual.members(b) if j in position] for b in basis.balls]
    return _solve(rows, prices)


def _solve(rows: Sequence[Sequence[int]], right_side: Sequence[int]) -> Scaled:
    """Solve a square 0/1 system, given as the columns in which each row has a 1."""
    numerators, denominator = _by_inverse(rows, right_side) or _by_elimination(rows, right_side)
    common = gcd(denominator, *numerators) * (1 if denominator > 0 else -1)
    return Scaled([value // common for value in numerators], denominator // common)


def _by_inverse(rows: Sequence[Sequence[int]], right_side: Sequence[int]) -> _Solved | None:
    """Floats propose the inverse, which usually has a small denominator; integers confirm it."""
    size = len(rows)
    matrix = np.zeros((size, size))
    for line, columns in zip(matrix, rows, strict=True):
        line[columns] = 1
    try:
        inverse = np.linalg.inv(matrix)
    except np.linalg.LinAlgError:
        return None
    if not (denominator := _common_denominator(inverse[inverse != 0])):
        return None
    whole = np.rint(denominator * inverse).astype(np.int64)
    product = np.array([whole[columns].sum(axis=0) for columns in rows])
    if not np.array_equal(product, denominator * np.eye(size, dtype=np.int64)):
        return None
    numerators = [0] * size
    for i, j in np.argwhere(whole).tolist():
        numerators[i] += whole.item(i, j) * right_side[j]
    return numerators, denominator


def _common_denominator(values: NDArray[np.float64]) -> int | None:
    """What makes all the values nearly whole, if floats are fine enough to tell."""
    denominator = 1
    while denominator * abs(values).max(initial=1) < 2**26:
        errors = denominator * values - np.rint(denominator * values)
        if not len(errors := errors[abs(errors) > 1e-9 * denominator]):
            return denominator
        denominator *= max(2, Rational(round(errors[0] * 2**50), 2**50).limit_denominator(2**14).q)
    return None


def _by_elimination(rows: Sequence[Sequence[int]], right_side: Sequence[int]) -> _Solved:
    size = len(rows)
    augmented = {
        at: dict.fromkeys(columns, ZZ(1)) | ({size: ZZ(value)} if value else {})
        for at, (columns, value) in enumerate(zip(rows, right_side, strict=True))
        if columns
    }
    reduced, denominator, pivots = DomainMatrix(augmented, (size, size + 1), ZZ).rref_den(
        method="FF"
    )
    if pivots != tuple(range(size)):
        raise Singular
    solved = reduced.to_dod()
    return [int(solved[at].get(size, 0)) for at in range(size)], int(denominator)
