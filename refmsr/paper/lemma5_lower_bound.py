"""Lemma 5: OPT_LP(λ) − λ·k′ ≤ OPT′, for every λ ≥ 0.

LP(λ) covers X′ fractionally with balls of radius at most Rₘ, at the price r + λ each. A cover by
at most k′ such balls is one of its solutions, which gives the lemma. The left side is called
``rest`` here: it is what every later bound is measured against, since OPT′ is unknown.

The solver is not trusted. A feasible x and a feasible y of equal value are both optimal, by weak
duality, and ``check_duality`` confirms exactly that.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from math import lcm

import numpy as np
from sympy import Rational

from refmsr.lp.solution import LpSolution
from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact, require, require_count, require_none
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual


def rest(lp_value: Exact, multiplier: Exact, budget: Exact) -> Exact:
    return lp_value - multiplier * budget


def objective(primal: Mapping[Ball, Rational], multiplier: Exact) -> Exact:
    """Σ (r + λ)·x. Thousands of balls have few values of x, so it goes by those."""
    alike = defaultdict[Rational, list[Ball]](list)
    for ball, x in primal.items():
        alike[x].append(ball)
    return sum((cost(balls) + multiplier * len(balls)) * x for x, balls in alike.items())


def weight(dual: Mapping[int, Rational], points: Iterable[int]) -> Exact:
    """Σ yⱼ over the points."""
    return sum(dual[j] for j in points if j in dual)


def is_variable(residual: Residual, ball: Ball) -> bool:
    """Whether LP(λ) may use the ball."""
    small = 0 <= ball.radius <= residual.radius_cap
    return small and ball.center in residual.center_set and bool(residual.members(ball))


def check_duality(residual: Residual, solution: LpSolution) -> list[Fact]:
    claim, x, y = "lp_duality", solution.primal, solution.dual
    foreign = sum(not is_variable(residual, ball) for ball in x)
    foreign += len(y.keys() - residual.points)
    negative = sum(value.p < 0 for value in (*y.values(), solution.multiplier))
    return [
        require_none(claim, "variable outside the LP", foreign),
        require_none(claim, "x ≤ 0 in the support", sum(value.p <= 0 for value in x.values())),
        require_none(claim, "negative y or λ", negative),
        require_count(claim, "1 ≤ least coverage of a point", 1, "<=", _coverage(residual, x)),
        require(claim, "max y(B(i, r)) − r ≤ λ", _excess(residual, y), "<=", solution.multiplier),
        require(
            claim, "Σ (r + λ)·x = OPT_LP", objective(x, solution.multiplier), "==", solution.value
        ),
        require(claim, "Σ y = OPT_LP", sum(y.values()), "==", solution.value),
    ]


def check_lower_bound(
    residual: Residual, lp_value: Exact, multiplier: Exact, cover: Collection[Ball]
) -> list[Fact]:
    """The lemma against one cover of X′ by at most k′ balls of the LP."""
    bound = rest(lp_value, multiplier, residual.budget)
    return [require("lemma5", "OPT_LP − λ·k′ ≤ cost of a cover", bound, "<=", cost(cover))]


def _coverage(residual: Residual, primal: Mapping[Ball, Rational]) -> Rational:
    scale = lcm(*(x.q for x in primal.values()))
    covered = dict.fromkeys(residual.points, 0)
    for ball, x in primal.items():
        for j in residual.members(ball):
            covered[j] += x.p * (scale // x.q)
    return Rational(min(covered.values()), scale)


def _excess(residual: Residual, dual: Mapping[int, Rational]) -> Exact:
    """The largest y(B(i, r)) − r over all balls of the LP, or 0, in Python's unbounded integers.

    The largest has a point of positive weight on its edge, so only those radii are tried.
    """
    scale = lcm(*(y.q for y in dual.values()))
    weights = np.array([y.p * (scale // y.q) for y in dual.values()], dtype=object)
    radii = residual.between(residual.center_array, list(dual))
    largest = 0
    for start in range(0, len(radii), 256):  # some centres at a time, to bound the memory
        rows = radii[start : start + 256]
        nearest = np.argsort(rows)[:, : (rows <= residual.radius_cap).sum(axis=1).max()]
        edges, loads = np.take_along_axis(rows, nearest, 1), weights[nearest].cumsum(axis=1)
        inside = edges <= residual.radius_cap
        largest = (loads[inside] - scale * edges[inside].astype(object)).max(initial=largest)
    return Rational(largest, scale)
