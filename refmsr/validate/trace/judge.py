"""The verdict on an answer's traces: the first statement of the paper that each breaks.

A trace can be read in more than one way: under either variant if it names none, on refmsr's
rounded distances or on the user's own, and on the shortest-path closure if the input is no metric.
It passes if one reading does.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from sympy import Rational

from refmsr.model.ball import Ball
from refmsr.model.control import Control, Stopped
from refmsr.model.errors import Violation
from refmsr.model.facts import Fact
from refmsr.model.matrix import MATRIX_POINTS, IntMatrix, integer_matrix
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact, ceiling, exact_text
from refmsr.model.result import Objective
from refmsr.model.rows import MatrixRows
from refmsr.model.triangle import closure, representatives, violating_triple
from refmsr.paper.instance import Instance, Variant
from refmsr.paper.lemma5_lower_bound import rest
from refmsr.paper.precheck import check_accepted
from refmsr.validate.answers.answer import Answer
from refmsr.validate.findings import Findings
from refmsr.validate.tolerance import Tolerance
from refmsr.validate.trace.bipoint import bipoint_facts, lp_facts, lp_value_at
from refmsr.validate.trace.combining import combining_facts, theorem_facts
from refmsr.validate.trace.components import joining_facts
from refmsr.validate.trace.setting import Allowance, setting_of
from refmsr.validate.trace.steps import KEYS, Impossible, StepReader, Steps
from refmsr.validate.values import fields, is_list, items

_FINER = 120
"""Splits a unit so that the paper's radii (11/8·r, 6/5·r, r/3) are whole."""


def judge_traces(
    metric: Metric,
    k: int,
    objective: Objective,
    answer: Answer,
    cost: Rational | None,
    tolerance: Tolerance,
    control: Control,
    found: Findings,
) -> tuple[str, ...]:
    """Record what is wrong, and return the ids of the claims that were checked and hold."""
    if answer.trace is None:
        return ()
    if len(metric) > MATRIX_POINTS:
        found.doubts.append(f"a trace cannot be checked on more than {MATRIX_POINTS:,} points")
        return ()
    traces = {"trace": answer.trace}
    if is_list(answer.trace):
        traces = {f"trace {at}": one for at, one in enumerate(items(answer.trace, "trace"))}
    matrices = [metric.distances]
    try:
        if not metric.known_metric and violating_triple(metric.distances, control.tick):
            matrices, cost = [closure(metric.distances, control.tick), metric.distances], None
    except Stopped:
        found.doubts.append("the time limit ran out before the trace was checked")
        return ()
    judge = _Judge(metric, matrices, k, objective, cost, tolerance, answer.is_result, control)
    for name, trace in traces.items():
        place = f"{answer.place}, {name}"
        if unknown := [key[:20] for key in fields(trace, place) if key not in KEYS]:
            found.notes.append(f"the trace's keys {unknown[:6]} are unknown, and were not checked")
        try:
            failures = judge.failures(trace, place)
        except Impossible as error:
            found.fail("trace", str(error).removeprefix(f"{answer.place}, "))
            break
        except Stopped:
            found.doubts.append(f"the time limit ran out while the LP of the {name} was solved")
            break
        if failures and judge.record(name, failures, found):
            break
    found.notes += judge.notes
    return tuple(judge.claims)


@dataclass(frozen=True)
class _Reading:
    """The trace on one matrix, in multiples of ``unit``."""

    instance: Instance
    steps: Steps
    unit: Rational
    allowance: Allowance
    adjusted: bool
    """The radii were moved onto our distances from those that the program computed."""


@dataclass
class _Judge:
    metric: Metric
    matrices: list[IntMatrix]
    k: int
    objective: Objective
    cost: Rational | None
    tolerance: Tolerance
    is_result: bool
    control: Control
    claims: dict[str, None] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def failures(self, trace: object, place: str) -> list[tuple[_Reading, Violation]]:
        """Each reading's violation, or nothing if some reading has none."""
        failures = []
        for reading in self._readings(trace, place):
            stated = reading.steps.variant
            variants: list[Variant] = [stated] if stated else ["paper", "certified"]
            for variant in variants:
                try:
                    facts = list(self._facts(reading, variant))
                except Violation as violation:
                    failures.append((reading, violation))
                else:
                    self.claims |= dict.fromkeys(fact.claim for fact in facts)
                    return []
        return failures

    def record(
        self, name: str, failures: list[tuple[_Reading, Violation]], found: Findings
    ) -> bool:
        """Record a defect, and say so; or a doubt, where the trace may not be to blame."""
        reading, violation = next((pair for pair in failures if pair[0].adjusted), failures[0])
        unit = reading.unit if violation.is_length else 1
        left, right = (_shown(side * unit) for side in (violation.left, violation.right))
        text = (
            f"the {name} breaks {violation.claim}, “{violation.statement}”: "
            f"{left} {violation.relation} {right} is false"
        )
        if len(self.matrices) > 1:
            found.doubts.append(f"{text}; but the paper assumes a metric, and this input is none")
        elif reading.adjusted and self._borderline(reading, violation):
            found.doubts.append(f"{text}; but rounding or a tie in floats could be the cause")
        else:
            found.fail("trace", text, violation.claim)
            return True
        return False

    def _readings(self, trace: object, place: str) -> Iterator[_Reading]:
        for distances in self.matrices:
            plain, whole = self._reading(trace, place, distances, 1, adjusted=False)
            if whole:
                yield plain
            adjusted = not (self.tolerance.exact or (self.is_result and whole))
            if adjusted or not whole:
                finer = integer_matrix(distances * _FINER)
                yield self._reading(trace, place, finer, _FINER, adjusted)[0]

    def _reading(
        self, trace: object, place: str, distances: IntMatrix, scale: int, adjusted: bool
    ) -> tuple[_Reading, bool]:
        """The reading, and whether every radius in it was a whole number of units."""
        unit, exact = self.metric.unit / scale, []
        stand_ins = representatives(distances)
        tripled: set[int] = set()  # CONSOLIDATE's radius 3·Rₘ is no distance in the matrix

        def to_units(center: int | None, length: Rational) -> int:
            units = length / unit
            exact.append(units.q == 1)
            if adjusted:
                slack = self.tolerance.slack(length) / unit
                near = _between(distances, center, units - slack, units + slack)
                near += [r for r in tripled if abs(r - units) <= 3 * slack]
                if near:
                    tripled.add(3 * max(near))
                    return max(near)
            return int(units + Rational(1, 2))

        steps = StepReader(stand_ins, unit, to_units).read(trace, place)
        relative = self.tolerance.multipliers if steps.has_floats or adjusted else Rational(0)
        rounding = len(distances) * self.tolerance.rounding / unit if adjusted else 0
        allowance = Allowance(2 * relative, relative * scale + rounding)
        instance = Instance(MatrixRows(distances), stand_ins, self.k, self.objective)
        return _Reading(instance, steps, unit, allowance, adjusted), all(exact)

    def _facts(self, reading: _Reading, variant: Variant) -> Iterator[Fact]:
        steps = reading.steps
        setting, facts = setting_of(reading.instance, variant, steps, reading.allowance)
        yield from facts
        residual, cost = setting.residual, None if self.cost is None else self.cost / reading.unit
        if setting.has_points and setting.has_budget and len(residual.points) <= residual.budget:
            yield from theorem_facts(setting, steps, 0, cost)  # Section 2.2 ends here
            return
        if not setting.complete and (steps.first or steps.second or steps.groups or steps.support):
            self.notes.append('the trace has no "guess", so what depends on it was not checked')
        if steps.k_centers and setting.complete:
            yield from check_accepted(residual, steps.k_centers)
        lp_value, remainder = lp_value_at(setting, steps, self.control), None
        if lp_value is not None:
            yield from lp_facts(setting, steps, lp_value)
        yield from bipoint_facts(setting, steps, lp_value)
        yield from combining_facts(setting, steps)
        yield from joining_facts(setting, steps)
        # Only the λ that ends the search bounds the cost; at another, the bound may be far lower.
        ended = (steps.first and steps.second) or (steps.support and steps.bridge)
        if lp_value is not None and steps.multiplier is not None and ended:
            remainder = rest(lp_value, steps.multiplier, residual.budget)
        yield from theorem_facts(setting, steps, remainder, cost)

    def _borderline(self, reading: _Reading, violation: Violation) -> bool:
        """Whether the violation is within the tolerance, or a ball's edge runs through a tie."""
        gap, size = abs(Rational(violation.left - violation.right)), violation.right
        if violation.is_length and gap <= 8 * reading.allowance.of(size):
            return True
        distances, steps = reading.instance.distances, reading.steps
        points = distances.take(reading.instance.points, axis=1)

        def on_edge(center: int | None, radius: int) -> int:
            slack = self.tolerance.slack(radius * reading.unit, 3) / reading.unit
            return len(_between(points, center, radius - slack, radius + slack)) if radius else 0

        guess = steps.guess or ()
        merged = [g.merged for g in steps.groups if isinstance(g.merged, Ball)]
        members = [ball for stated in steps.groups for ball in stated.group.members]
        balls = [*steps.first, *steps.second, *members, *steps.support]
        balls += [steps.bridge] if steps.bridge else []
        return (
            any(on_edge(*ball) > 1 for ball in (*guess, *balls, *merged))
            or any(on_edge(*ball.tripled()) for ball in balls)
            or (bool(guess) and on_edge(None, min(ball.radius for ball in guess)) > 2)
        )


def _between(distances: IntMatrix, center: int | None, low: Exact, high: Exact) -> list[int]:
    """The distances from ``low`` to ``high``: all of them, or those from one centre."""
    row, far = distances if center is None else distances[center], int(distances.max()) + 1
    least, most = ceiling(min(low, far)), int(min(high, far))
    found: list[int] = row[(row >= least) & (row <= most)].tolist()
    return found


def _shown(value: Exact) -> str:
    text = exact_text(value)
    if len(text) <= (16 if "/" in text else 40) or not -(10**99) < value < 10**99:
        return text
    return f"about {float(value):.12g}"
