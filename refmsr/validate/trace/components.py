"""A trace of the components algorithm: its balls, held to tightness and to the joining."""

from collections.abc import Iterator

from refmsr.components.connected import components_of
from refmsr.components.joining import Joining, check_joining
from refmsr.model.facts import Fact, require
from refmsr.paper.lemma5_lower_bound import weight
from refmsr.validate.trace.setting import Setting
from refmsr.validate.trace.steps import Steps


def joining_facts(setting: Setting, steps: Steps) -> Iterator[Fact]:
    if not (steps.support and steps.bridge and setting.complete):
        return
    residual, balls = setting.residual, (*steps.support, steps.bridge)
    if steps.dual and steps.multiplier is not None:
        for ball in balls:
            price, paid = ball.radius + steps.multiplier, weight(steps.dual, residual.members(ball))
            paid = setting.allowance.snapped(paid, price)
            yield require("support_tight", "r + λ = y(B(i, r))", price, "==", paid, ball)
    before, after = components_of(residual, steps.support), components_of(residual, balls)
    yield from check_joining(residual, Joining(steps.support, steps.bridge), before, after)
