"""How far a method or a bound is from the optimum on one small metric.

Every LP goes to the exact simplex alone. Where several guesses tie, the figure is that of the
kindest, so a record does not rest on the order in which a method meets them.
"""

from collections.abc import Iterable, Sequence

from sympy import Rational

from refmsr.audit.envelope import corners, plain_simplex, slope
from refmsr.components.running.pipeline import run_components
from refmsr.model.ball import Ball
from refmsr.model.clustering import total_cost
from refmsr.model.metric import Metric
from refmsr.paper.algorithm1 import every_guess
from refmsr.paper.guess import candidate_balls, residual_of
from refmsr.paper.instance import Instance
from refmsr.paper.lemma5_lower_bound import rest
from refmsr.paper.running.attempt import Attempt, clusters_of
from refmsr.paper.running.pipeline import Run, run_guess
from refmsr.paper.solution import ball_part


def paper_cost(instance: Instance, g: int, floor: float = 0) -> Rational:
    """The cost of the clusters that Algorithm 1 returns; it stops early at one below ``floor``."""

    def own_cost(guess: Sequence[Ball]) -> int:
        d, objective = instance.rows, instance.objective
        return sum(ball_part(d, objective, ball, instance.members(ball)).cost for ball in guess)

    cheapest: list[Run] = []
    for guess in sorted(every_guess(instance, g), key=own_cost):
        if cheapest and (own_cost(guess) > cheapest[0].cost or cheapest[0].cost < floor):
            break
        run = run_guess(instance, guess, "paper", plain_simplex)
        if run.rejected:
            continue
        if not cheapest or run.cost < cheapest[0].cost:
            cheapest = [run]
        elif run.cost == cheapest[0].cost:
            cheapest.append(run)
    return _least_cost(cheapest)


def one_guess_bound(instance: Instance) -> tuple[Rational, list[Ball]]:
    """The least, over one guessed ball, of r + max over λ of OPT_LP(λ) − λ·k′; and those balls."""
    bounds: dict[Ball, Rational] = {}
    for ball in sorted(candidate_balls(instance), key=lambda ball: ball.radius):
        if bounds and ball.radius > min(bounds.values()):
            break
        residual = residual_of(instance, [ball], "certified")
        if len(residual.points) <= residual.budget:
            bounds[ball] = Rational(ball.radius)
            continue
        found = corners(residual)
        if slope(found[-1]) <= residual.budget:  # or else the bound grows with λ for ever
            best = max(rest(one.value, one.multiplier, residual.budget) for one in found)
            bounds[ball] = Rational(ball.radius + best)
    least = min(bounds.values())
    return least, [ball for ball, bound in bounds.items() if bound == least]


def one_guess_cost(instance: Instance, guesses: Iterable[Ball]) -> Rational:
    """The least cost that the pipeline of ``certified`` reaches from one of these guesses."""
    return _least_cost(run_guess(instance, [ball], "certified", plain_simplex) for ball in guesses)


def components_cost(instance: Instance, guesses: Iterable[Ball]) -> Rational:
    """The same for the components algorithm."""
    return _least_cost(run_components(instance, ball, plain_simplex) for ball in guesses)


def _least_cost(runs: Iterable[Attempt]) -> Rational:
    return min(total_cost(clusters_of(run, Metric(run.instance.distances))) for run in runs)
