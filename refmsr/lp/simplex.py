"""The exact primal simplex method for LP(λ), from any starting basis.

An optimal start costs two linear solves and one round of pricing. A start that is no basis, or is
infeasible, is replaced by the radius-0 balls. After a pivot that gains nothing, the next follows
Bland's rule (surplus variables by point, then balls by centre and radius), which cannot cycle.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

from sympy import Rational

from refmsr.lp.basis import (
    Basis,
    radius_zero_basis,
    solve_for_balls,
    solve_for_points,
)
from refmsr.lp.pricing import overpaid_ball
from refmsr.lp.solution import LpSolution
from refmsr.lp.systems import Scaled, Singular
from refmsr.model.ball import Ball
from refmsr.model.residual import Residual

Variable: TypeAlias = int | Ball
"""A ball, or the surplus of a point."""

_Values: TypeAlias = tuple[dict[Variable, int], int]


def simplex(
    residual: Residual,
    multiplier: Rational,
    start: Basis | None = None,
    tick: Callable[[], None] = lambda: None,
) -> LpSolution:
    """Solve LP(λ) and DUAL(λ). ``tick`` is called before each pivot and may raise to stop."""
    basis, (values, denominator) = _feasible_start(residual, start)
    stalled = False
    while True:
        prices = [multiplier.q * ball.radius + multiplier.p for ball in basis.balls]
        weights = solve_for_points(residual, basis, prices)
        entering = _entering(residual, multiplier, basis, weights, stalled)
        if entering is None:
            break
        tick()
        leaving = _leaving(residual, basis, values, entering)
        stalled = values[leaving] == 0
        basis = _exchange(basis, entering, leaving)
        values, denominator = _in_basis(residual, basis, dict.fromkeys(residual.points, 1))
    scale = weights.denominator * multiplier.q
    dual = zip(basis.tight, weights.numerators, strict=True)
    return LpSolution(
        multiplier,
        primal={b: Rational(values[b], denominator) for b in sorted(basis.balls) if values[b]},
        dual={j: Rational(weight, scale) for j, weight in sorted(dual) if weight},
        value=Rational(sum(weights.numerators), scale),
    )


def _feasible_start(residual: Residual, start: Basis | None) -> tuple[Basis, _Values]:
    ones = dict.fromkeys(residual.points, 1)
    if start is not None and _well_formed(residual, start):
        with suppress(Singular):
            values, denominator = _in_basis(residual, start, ones)
            if min(values.values()) >= 0:
                return start, (values, denominator)
    basis = radius_zero_basis(residual)
    return basis, _in_basis(residual, basis, ones)


def _well_formed(residual: Residual, basis: Basis) -> bool:
    """Whether the basis is square and made of this LP's own rows and columns."""
    return (
        len(basis.balls) == len(basis.tight) == len(set(basis.tight) & set(residual.points))
        and {ball.center for ball in basis.balls} <= residual.center_set
        and all(
            0 <= ball.radius <= residual.radius_cap
            and ball.radius == residual.radius(ball.center, residual.members(ball))
            for ball in basis.balls
        )
    )


def _in_basis(residual: Residual, basis: Basis, column: dict[int, int]) -> _Values:
    """Write a column as a combination of the basic variables' columns, over one denominator."""
    numerators, denominator = solve_for_balls(
        residual, basis, [column.get(j, 0) for j in basis.tight]
    )
    values: dict[Variable, int] = dict(zip(basis.balls, numerators, strict=True))
    coverage = dict.fromkeys(residual.points, 0)
    for ball, value in zip(basis.balls, numerators, strict=True):
        for j in residual.members(ball) if value else ():
            coverage[j] += value
    for j in coverage.keys() - basis.tight:
        values[j] = coverage[j] - denominator * column.get(j, 0)
    return values, denominator


def _entering(
    residual: Residual, multiplier: Rational, basis: Basis, weights: Scaled, stalled: bool
) -> Variable | None:
    """A variable of negative reduced cost; there is none exactly when the dual is feasible."""
    nonzero = {j: w for j, w in zip(basis.tight, weights.numerators, strict=True) if w}
    if negative := [j for j, weight in nonzero.items() if weight < 0]:
        return min(negative)
    scale, fee = weights.denominator * multiplier.q, weights.denominator * multiplier.p
    return overpaid_ball(residual, nonzero, scale, fee, first=stalled)


def _leaving(
    residual: Residual, basis: Basis, values: dict[Variable, int], entering: Variable
) -> Variable:
    """The ratio test. Some variable must fall, since costs are not negative."""
    if isinstance(entering, Ball):
        column = dict.fromkeys(residual.members(entering), 1)
    else:
        column = {entering: -1}
    rates, _ = _in_basis(residual, basis, column)
    falling = [variable for variable, rate in rates.items() if rate > 0]
    return min(falling, key=lambda v: (Rational(values[v], rates[v]), isinstance(v, Ball), v))


def _exchange(basis: Basis, entering: Variable, leaving: Variable) -> Basis:
    balls = [ball for ball in basis.balls if ball != leaving]
    tight = [j for j in basis.tight if j != entering]
    if isinstance(entering, Ball):
        balls.append(entering)
    if not isinstance(leaving, Ball):
        tight.append(leaving)
    return Basis(tuple(balls), tuple(tight))
