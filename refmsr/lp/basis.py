"""A basis of LP(λ), and its two linear systems."""

from collections.abc import Sequence
from typing import NamedTuple

from refmsr.lp.systems import Scaled, solve_system
from refmsr.model.ball import Ball
from refmsr.model.residual import Residual


class Basis(NamedTuple):
    """The basic balls, and as many points that they cover exactly once in total.

    Every other point has its surplus variable in the basis, so it needs no row here.
    """

    balls: tuple[Ball, ...]
    tight: tuple[int, ...]


def radius_zero_basis(residual: Residual) -> Basis:
    """Each point in a ball of its own: feasible for every λ."""
    return Basis(tuple(Ball(j, 0) for j in residual.points), residual.points)


def solve_for_balls(residual: Residual, basis: Basis, coverage: Sequence[int]) -> Scaled:
    """The values of the basic balls that cover each tight point as much as ``coverage`` says."""
    rows: dict[int, list[int]] = {j: [] for j in basis.tight}
    for at, ball in enumerate(basis.balls):
        for j in residual.members(ball).intersection(rows):
            rows[j].append(at)
    return solve_system(list(rows.values()), coverage)


def solve_for_points(residual: Residual, basis: Basis, prices: Sequence[int]) -> Scaled:
    """The weights of the tight points that add up to ``prices`` in the basic balls."""
    position = {j: at for at, j in enumerate(basis.tight)}
    rows = [[position[j] for j in residual.members(b) if j in position] for b in basis.balls]
    return solve_system(rows, prices)
