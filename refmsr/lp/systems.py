"""Square systems of zeros and ones, solved exactly. A row lists its columns that hold 1."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import gcd, lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sympy import Rational
from sympy.polys.domains import ZZ
from sympy.polys.matrices import DomainMatrix

_LEAST_BLOCK = 48


class Scaled(NamedTuple):
    """Rationals over one positive denominator."""

    numerators: list[int]
    denominator: int


class Singular(ArithmeticError):
    """The system has no single solution."""


def solve_system(rows: Sequence[Sequence[int]], right_side: Sequence[int]) -> Scaled:
    """Far clusters share no column, so a large system falls into blocks."""
    solved: dict[int, tuple[int, int]] = {}
    for block in _blocks(rows):
        columns = sorted({column for at in block for column in rows[at]})
        if len(columns) != len(block) or not all(rows[at] for at in block):
            raise Singular
        place = {column: at for at, column in enumerate(columns)}
        lines = [[place[column] for column in rows[at]] for at in block]
        sides = [right_side[at] for at in block]
        values, denominator = _by_inverse(lines, sides) or _by_elimination(lines, sides)
        solved |= {c: (value, denominator) for c, value in zip(columns, values, strict=True)}
    scale = lcm(*(q for _, q in solved.values()))
    values = [p * (scale // q) for _, (p, q) in sorted(solved.items())]
    common = gcd(scale, *values)
    return Scaled([value // common for value in values], scale // common)


def _blocks(rows: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Sets of rows such that no two sets share a column. Small ones go together."""
    users, left, block = defaultdict[int, list[int]](list), set(range(len(rows))), []
    for at, columns in enumerate(rows):
        for column in columns:
            users[column].append(at)
    while left:
        found = [left.pop()]
        for at in found:
            met = {other for column in rows[at] for other in users.pop(column, ())} & left
            found += met
            left -= met
        block += found
        if len(block) >= _LEAST_BLOCK or not left:
            yield block
            block = []


def _by_inverse(rows: Sequence[Sequence[int]], right_side: Sequence[int]) -> Scaled | None:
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
    return Scaled(numerators, denominator)


def _common_denominator(values: NDArray[np.float64]) -> int | None:
    """What makes all the values nearly whole, if floats are fine enough to tell."""
    denominator = 1
    while denominator * abs(values).max(initial=1) < 2**26:
        errors = denominator * values - np.rint(denominator * values)
        if not len(errors := errors[abs(errors) > 1e-9 * denominator]):
            return denominator
        denominator *= max(2, Rational(round(errors[0] * 2**50), 2**50).limit_denominator(2**14).q)
    return None


def _by_elimination(rows: Sequence[Sequence[int]], right_side: Sequence[int]) -> Scaled:
    size = len(rows)
    augmented = {
        at: dict.fromkeys(columns, ZZ(1)) | ({size: ZZ(value)} if value else {})
        for at, (columns, value) in enumerate(zip(rows, right_side, strict=True))
    }
    reduced, denominator, pivots = DomainMatrix(augmented, (size, size + 1), ZZ).rref_den(
        method="FF"
    )
    if pivots != tuple(range(size)):
        raise Singular
    sign, solved = (1 if int(denominator) > 0 else -1), reduced.to_dod()
    return Scaled(
        [sign * int(solved[at].get(size, 0)) for at in range(size)], abs(int(denominator))
    )
