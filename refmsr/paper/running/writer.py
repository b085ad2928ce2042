"""Lengths in the input's units and points by their names, as JSON and in words."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from sympy import Rational

from refmsr.model.ball import Ball
from refmsr.model.facts import SIGNS, Fact
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact, exact_text
from refmsr.paper.solution import Part

_LONGEST_NUMBER = 14
_MOST_BALLS = 3


class Writer:
    """Everything in full, and every number exact."""

    def __init__(self, metric: Metric) -> None:
        self._metric = metric

    def number(self, value: Exact) -> str:
        return exact_text(value)

    def length(self, value: Exact) -> str:
        return self.number(value * self._metric.unit)

    def ball(self, ball: Ball) -> JsonObject:
        return {"center": ball.center, "radius": self.length(ball.radius)}

    def balls(self, balls: Iterable[Ball]) -> list[JsonObject]:
        return [self.ball(ball) for ball in balls]

    def part(self, part: Part) -> JsonObject:
        if part.center is None:
            return {"points": sorted(part.points), "diameter": self.length(part.cost)}
        return self.ball(Ball(part.center, part.cost))

    def step(self, title: str, notes: Sequence[str], facts: Iterable[Fact] = ()) -> JsonObject:
        return {"title": title, "notes": notes, "checks": [self._check(fact) for fact in facts]}

    def name(self, point: int) -> str:
        names = self._metric.names
        return str(point) if names is None else f"{names[point]} [{point}]"

    def names(self, points: Iterable[int]) -> str:
        return "{" + ", ".join(map(self.name, points)) + "}"

    def ball_text(self, ball: Ball) -> str:
        return f"({self.name(ball.center)}, {self.length(ball.radius)})"

    def balls_text(self, balls: Iterable[Ball]) -> str:
        return "{" + ", ".join(map(self.ball_text, balls)) + "}"

    def part_text(self, part: Part) -> str:
        if part.center is None:
            return f"{len(part.points)} points of diameter {self.length(part.cost)}"
        return self.ball_text(Ball(part.center, part.cost))

    def fact_text(self, fact: Fact) -> str:
        left, right = self._sides(fact)
        return f"{fact.statement}:  {left} {SIGNS[fact.relation]} {right}"

    def _sides(self, fact: Fact) -> tuple[str, str]:
        number = self.length if fact.is_length else self.number
        return number(fact.left), number(fact.right)

    def _check(self, fact: Fact) -> JsonObject:
        subject = "" if fact.about is None else f" for {self.ball_text(fact.about)}"
        left, right = self._sides(fact)
        return {
            "claim": fact.claim,
            "statement": fact.statement + subject,
            "left": left,
            "relation": fact.relation,
            "right": right,
        }


class BriefWriter(Writer):
    """For the page: a long number is rounded, and of many balls only the largest are named."""

    def number(self, value: Exact) -> str:
        text, exact = exact_text(value), Rational(value)
        if len(text) > _LONGEST_NUMBER:
            return f"≈{Decimal(exact.p) / exact.q:.9g}"
        return f"{text} (≈{Decimal(exact.p) / exact.q:.6g})" if "/" in text else text

    def balls_text(self, balls: Iterable[Ball]) -> str:
        ordered = sorted(balls, key=lambda ball: -ball.radius)
        named = ordered[:_MOST_BALLS]
        if len(ordered) > _MOST_BALLS:
            named = [ball for ball in named if ball.radius] or named[:1]
        texts = list(map(self.ball_text, named))
        if others := ordered[len(named) :]:
            size = f"≤ {self.length(others[0].radius)}" if others[0].radius else "0"
            texts.append(f"{len(others)} more of radius {size}")
        return "{" + ", ".join(texts) + "}"
