"""A trace's steps from λ to inequality (1), held to the statements of Section 2.3.

OPT_LP(λ) is computed here, at the trace's own λ. So any optimal solution and any way of finding λ
will do, and B₁ and B₂ need only be what Theorem 6 says.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import lcm

from sympy import Rational

from refmsr.lp.exact import exact_lp
from refmsr.lp.pricing import overpaid_ball
from refmsr.model.ball import Ball, cost
from refmsr.model.control import Control
from refmsr.model.facts import Fact, require, require_count, require_none
from refmsr.model.numbers import Exact
from refmsr.paper.inequality1 import check_inequality1, mixture
from refmsr.paper.instance import radius_factor
from refmsr.paper.lemma5_lower_bound import weight
from refmsr.paper.theorem6_bipoint import Bipoint, check_bipoint
from refmsr.paper.theorem8_round import lagrangian_cost
from refmsr.validate.trace.setting import Setting
from refmsr.validate.trace.steps import Steps


def lp_value_at(setting: Setting, steps: Steps, control: Control) -> Rational | None:
    """OPT_LP(λ), if the trace says enough to define it."""
    if steps.multiplier is None or not (setting.has_points and setting.has_cap):
        return None
    require("lp_duality", "0 ≤ λ", 0, "<=", steps.multiplier + setting.allowance.of(0))
    return exact_lp(setting.residual, control.tick)(max(steps.multiplier, Rational(0))).value


def lp_facts(setting: Setting, steps: Steps, lp_value: Rational) -> Iterator[Fact]:
    claim, allowance = "lp_duality", setting.allowance
    if steps.lp_value is not None:
        stated = allowance.snapped(steps.lp_value, lp_value)
        yield require(claim, "stated value = OPT_LP(λ)", stated, "==", lp_value)
    if not steps.dual or steps.multiplier is None:
        return
    slack = allowance.of(lp_value)
    dual = {j: y for j, y in steps.dual.items() if j in setting.residual.points and y > 0}
    stray = sum(bool(abs(y) > slack) for j, y in steps.dual.items() if j not in dual)
    yield require_none(claim, "dual weight that is negative or outside X′", stray)
    if ball := _overpaid(setting, dual, steps.multiplier + slack):
        paid, price = weight(dual, setting.residual.members(ball)), ball.radius + steps.multiplier
        yield require(claim, "y(B(i, r)) ≤ r + λ", paid, "<=", price, ball)
    total = allowance.snapped(sum(dual.values()), lp_value)
    yield require(claim, "Σ y = OPT_LP(λ)", total, "==", lp_value)


def _overpaid(setting: Setting, dual: Mapping[int, Rational], fee: Rational) -> Ball | None:
    scale = lcm(fee.q, *(y.q for y in dual.values()))
    weights = {j: int(y * scale) for j, y in dual.items()}
    return overpaid_ball(setting.residual, weights, scale, int(fee * scale), first=False)


def bipoint_facts(setting: Setting, steps: Steps, lp_value: Rational | None) -> Iterator[Fact]:
    """Theorem 6 and inequality (1), as far as their terms are known."""
    first, second = steps.first, steps.second
    if lp_value is None or steps.multiplier is None:
        bipoint = Bipoint(Rational(0), Rational(max(cost(first), cost(second))), first, second)
    else:
        bipoint = Bipoint(steps.multiplier, lp_value, first, second)
        for balls in (first, second):  # a float's error may put either just above the LP value
            total = lagrangian_cost(balls, steps.multiplier)
            if 0 < total - lp_value <= setting.allowance.of(lp_value):
                bipoint = replace(bipoint, lp_value=max(bipoint.lp_value, Rational(total)))
    unknown = {
        "theorem6_sizes": not setting.has_budget,
        "theorem6_radius": not setting.has_cap,
        "theorem6_cover": not setting.has_points,
        "theorem6_cost": lp_value is None,
    }
    if not (first and second):
        facts = _one_set_facts(setting, bipoint)
    elif not setting.has_budget:
        budget = min(len(first), len(second))
        facts = iter(check_bipoint(setting.wide(budget), bipoint, setting.variant))
    else:
        facts = iter(check_bipoint(setting.wide(), bipoint, setting.variant))
    yield from (fact for fact in facts if not unknown.get(fact.claim))
    if first and second and setting.has_budget and (lp_value, steps.a, steps.b) != (None,) * 3:
        budget = setting.residual.budget
        yield from check_inequality1(bipoint, budget, *_mixture(setting, steps, bipoint))


def _one_set_facts(setting: Setting, bipoint: Bipoint) -> Iterator[Fact]:
    """Theorem 6 for a trace that gives only one of B₁ and B₂."""
    residual, balls = setting.residual, bipoint.first or bipoint.second
    if not balls:
        return
    if setting.has_budget and bipoint.first:
        yield require_count("theorem6_sizes", "k′ ≤ k₁", residual.budget, "<=", len(balls))
    elif setting.has_budget:
        yield require_count("theorem6_sizes", "k₂ ≤ k′", len(balls), "<=", residual.budget)
    name, factor = "B₁" if bipoint.first else "B₂", radius_factor(setting.variant)
    largest, limit = max(ball.radius for ball in balls), factor * residual.radius_cap
    yield require("theorem6_radius", f"max r in {name} ≤ {factor}·Rₘ", largest, "<=", limit)
    missed = residual.uncovered(map(Ball.tripled, balls))
    yield require_none("theorem6_cover", f"point of X′ outside {name} tripled", len(missed))
    total = lagrangian_cost(balls, bipoint.multiplier)
    statement = f"cost({name}) + λ·|{name}| ≤ OPT_LP"
    yield require("theorem6_cost", statement, total, "<=", bipoint.lp_value)


def _mixture(setting: Setting, steps: Steps, bipoint: Bipoint) -> tuple[Rational, Rational]:
    """The stated a and b, with a float replaced by the fraction that it stands for."""
    true_a, true_b = mixture(bipoint, setting.residual.budget)
    if steps.a is None and steps.b is None:
        return true_a, true_b
    b = 1 - (steps.a or Rational(0)) if steps.b is None else steps.b
    a = 1 - b if steps.a is None else steps.a
    if len(bipoint.first) == len(bipoint.second):  # any pair that adds up to 1 will do
        true_b = min(Rational(1), max(Rational(0), b))
        true_a = 1 - true_b
    return nearest(setting, a, true_a), nearest(setting, b, true_b)


def nearest(setting: Setting, stated: Rational, true: Exact) -> Rational:
    """For numbers between 0 and 1, which have no unit."""
    return Rational(true) if abs(stated - true) <= setting.allowance.relative else stated
