"""Algorithm 1 with two guessed balls, no checker, and a switch for each seeded fault."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np
from sympy import Rational

from refmsr.lp.exact import exact_lp
from refmsr.model.ball import Ball, cost
from refmsr.model.matrix import integer_matrix
from refmsr.model.residual import Residual
from refmsr.model.rows import MatrixRows
from refmsr.paper.fill import fill
from refmsr.paper.group_bound import cheapest_ball
from refmsr.paper.groups import form_groups
from refmsr.paper.guess import candidate_balls
from refmsr.paper.instance import instance_of
from refmsr.paper.lemma7_choose import Option, choose
from refmsr.paper.lemma9_consolidate import consolidate
from refmsr.paper.multiplier_search import Probe, search
from refmsr.paper.precheck import precheck
from refmsr.paper.theorem8_round import round_support


@dataclass(frozen=True)
class Paper:
    """With ``traces``, the answer carries the steps of every guess that was not rejected."""

    fault: str | None = None
    traces: bool = False

    def __call__(self, request):
        rows, k = tuple(map(tuple, request["distances"])), request["k"]
        instance = instance_of(integer_matrix(rows), k, "radii")
        best, traces = None, []
        stretch = 3 if self.fault == "triples-the-guess" else 1
        for guess, points in _guesses(rows, min(2, k, len(instance.points))):
            if best is not None and stretch * cost(guess) >= cost(best):
                break
            trace = {"guess": guess}
            budget = k if self.fault == "keeps-budget-k" else k - len(guess)
            rest = self._cover(rows, guess, points, budget, trace)
            if rest is not None:
                balls = [*(Ball(i, stretch * r) for i, r in guess), *rest]
                traces.append({**trace, "cost": cost(balls)})
                best = balls if best is None else min(best, balls, key=cost)
        answer = {"clusters": [ball._asdict() for ball in best]}
        return {**answer, "trace": traces} if self.traces else answer

    def _cover(self, rows, guess, points, budget, trace):
        if len(points) <= budget:
            return [Ball(j, 0) for j in points]
        cap = (max if self.fault == "cap-is-largest-guess" else min)(r for _, r in guess)
        variation = self.fault if self.fault in ("k-median", "rounds-smallest-first") else None
        residual, centers, bracket = _bracket(rows, points, budget, cap, variation)
        if bracket is None:
            return None
        if self.fault == "lambda-0-gives-k-balls":
            return [Ball(j, 0) for j in points]
        first, second = bracket.many, bracket.few
        if self.fault != "skips-fill":
            first, second = fill(residual, first, second)
        multiplier, value = bracket.solution.multiplier, bracket.solution.value
        paid = {"lambda-k": budget + len(guess), "plus-lambda-k": -budget}.get(self.fault, budget)
        bound = cost(guess) + value - multiplier * paid
        trace |= {"radius_cap": cap, "k_centers": centers, "lambda": multiplier, "bound": bound}
        trace |= {"b1": first, "b2": second}
        balls = self._combine(residual, first, second, trace)
        if self.fault == "asserts-85/288":
            assert cost(balls) <= Rational(85, 288) * (value - multiplier * budget) + 21 * cap
        return balls

    def _combine(self, residual, first, second, trace):
        groups = form_groups(residual, first, second)
        merged = [self._merged(residual, group) for group in groups]
        options = [
            Option(len(group.members), 3 * self._total(group), ball.radius)
            for group, ball in zip(groups, merged, strict=True)
        ]
        z = choose(options, residual.budget)
        if self.fault == "z-is-a" and len(first) > len(second):
            z = [Rational(residual.budget - len(second), len(first) - len(second))] * len(z)
        chosen = []
        for group, ball, share in zip(groups, merged, z, strict=True):
            merges = share == 1 if self.fault == "rounds-z-down" else share > 0
            chosen += [ball] if merges else self._tripled(group.members)
        simple = self._tripled(first if self.fault == "exchanges-b1-and-b2" else second)
        pick = max if self.fault == "takes-the-dearer" else min
        taken = pick(chosen, simple, key=cost)
        trace["choice"] = "merged" if taken is chosen else "tripled"
        trace["groups"] = [
            {"ball": group.ball, "members": group.members, "merged": ball, "z": share}
            for group, ball, share in zip(groups, merged, z, strict=True)
        ]
        return taken

    def _total(self, group):
        if self.fault == "sums-r-not-r-prime":
            return len(group.members) * group.ball.radius
        return group.total

    def _merged(self, residual, group):
        center, r = group.ball
        if self.fault == "merges-as-the-baseline":
            return Ball(center, r + 4 * group.total)
        if self.fault == "merges-untripled":
            return Ball(center, residual.radius(center, residual.union(group.members)))
        return cheapest_ball(residual, group)

    def _tripled(self, balls):
        factor = {"does-not-triple": 1, "doubles": 2}.get(self.fault, 3)
        return [Ball(center, factor * r) for center, r in balls]


@lru_cache(maxsize=512)
def _guesses(rows, g):
    """The cheapest guess for each X′ and Rₘ, with its X′, cheapest first."""
    instance = instance_of(integer_matrix(rows), g, "radii")
    held = {ball: instance.members(ball) for ball in candidate_balls(instance)}
    cheapest = {}
    for guess in sorted(combinations(held, g), key=cost):
        left = frozenset(instance.points).difference(*map(held.get, guess))
        cheapest.setdefault((left, min(r for _, r in guess)), (guess, tuple(sorted(left))))
    return list(cheapest.values())


@lru_cache(maxsize=20_000)
def _bracket(rows, points, budget, cap, fault):
    residual = Residual(MatrixRows(integer_matrix(rows)), points, points, budget, cap)
    centers = _k_median(rows, points, budget) if fault == "k-median" else precheck(residual).centers
    if residual.uncovered(Ball(i, 2 * cap) for i in centers):
        return residual, centers, None
    solve_at = exact_lp(residual)

    def probe(multiplier):
        solution = solve_at(multiplier)
        rounding = _smallest_first if fault == "rounds-smallest-first" else round_support
        rounded = rounding(residual, solution.primal)
        return Probe(solution, rounded, tuple(consolidate(residual, rounded, multiplier, centers)))

    return residual, centers, search(residual, "paper", probe)


def _k_median(rows, points, budget):
    if not budget:
        return ()
    choices = np.array(list(combinations(points, budget)))
    totals = np.array(rows)[:, points][choices].min(axis=1).sum(axis=1)
    return tuple(choices[totals.argmin()].tolist())


def _smallest_first(residual, support):
    kept = []
    for ball in sorted(support, key=lambda ball: ball.radius):
        if not any(residual.meet(ball, other) for other in kept):
            kept.append(ball)
    return tuple(kept)
