"""A trace, read into the integer units in which the paper's checkers work."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, TypeVar, get_args

from sympy import Rational

from refmsr.model.ball import Ball
from refmsr.model.errors import InputError
from refmsr.paper.groups import Group
from refmsr.paper.instance import Variant
from refmsr.validate.values import fields, integer, integers, is_list, items, number

KEYS = (
    *("variant", "guess", "points", "budget", "radius_cap", "k_centers", "lambda", "lp_value"),
    *("dual", "b1", "b2", "a", "b", "groups", "choice", "cost", "bound", "page", "steps"),
    *("support", "bridge", "components"),
)

ToUnits: TypeAlias = Callable[[int | None, Rational], int]
"""Turns a length, with the centre that it is measured from if it has one, into matrix units."""

_Value = TypeVar("_Value")


class Impossible(Exception):
    """The trace is well formed, but names a point that there is not, or a negative length."""


class MergedSet(NamedTuple):
    points: frozenset[int] | None
    diameter: int | None


class StatedGroup(NamedTuple):
    group: Group
    merged: Ball | MergedSet | None
    case: int | None
    z: Rational | None


@dataclass(frozen=True)
class Steps:
    """None, or an empty tuple, is a step that the trace leaves out."""

    variant: Variant | None
    by_components: bool
    """It is that algorithm's trace. Its guess and its LP are those of ``certified``."""
    guess: tuple[Ball, ...] | None
    """An empty guess says that nothing was guessed, unless the trace states X′ or k′ itself."""
    points: tuple[int, ...] | None
    budget: int | None
    radius_cap: int | None
    k_centers: tuple[int, ...]
    multiplier: Rational | None
    lp_value: Rational | None
    dual: dict[int, Rational]
    first: tuple[Ball, ...]
    second: tuple[Ball, ...]
    a: Rational | None
    b: Rational | None
    groups: tuple[StatedGroup, ...]
    choice: str | None
    support: tuple[Ball, ...]
    bridge: Ball | None
    cost: Rational | None
    bound: Rational | None
    has_floats: bool
    """Some fraction is written as a decimal, and so may have been rounded."""


class StepReader:
    """``stand_ins`` gives each point's first copy; ``unit`` is the length of one matrix unit."""

    def __init__(self, stand_ins: tuple[int, ...], unit: Rational, to_units: ToUnits) -> None:
        self._stand_ins, self._unit, self._to_units = stand_ins, unit, to_units
        self._has_floats = False

    def read(self, trace: object, place: str) -> Steps:
        given = _Entries(trace, place)
        variants: dict[str, Variant] = {name: name for name in get_args(Variant)}
        variants["components"] = "certified"
        variant = given.word("variant", tuple(variants))
        groups = given.read("groups", self._groups) or ()
        guess, budget = given.read("guess", self._balls), given.read("budget", integer)
        points = given.read("points", self._points) or None
        return Steps(
            variant=variants[variant] if variant else None,
            by_components=variant == "components",
            guess=guess if guess or (points is None and budget is None) else None,
            points=points,
            budget=budget,
            radius_cap=given.read("radius_cap", self._length),
            k_centers=given.read("k_centers", self._points) or (),
            multiplier=given.read("lambda", self._amount),
            lp_value=given.read("lp_value", self._amount),
            dual=given.read("dual", self._dual) or {},
            first=given.read("b1", self._balls) or (),
            second=given.read("b2", self._balls) or (),
            a=given.read("a", self._fraction),
            b=given.read("b", self._fraction),
            groups=tuple(stated for stated in groups if stated.group.members),
            choice=given.word("choice", ("merged", "tripled")),
            support=given.read("support", self._balls) or (),
            bridge=given.read("bridge", self._ball),
            cost=given.read("cost", self._amount),
            bound=given.read("bound", self._amount),
            has_floats=self._has_floats,
        )

    def _fraction(self, value: object, place: str) -> Rational:
        exact = number(value, place)
        self._has_floats |= exact.q > 1 and not re.fullmatch(r"[^.]*/[^.]*", str(value))
        return exact

    def _amount(self, value: object, place: str) -> Rational:
        """A length that need not be a whole number of units."""
        return self._fraction(value, place) / self._unit

    def _length(self, value: object, place: str, center: int | None = None) -> int:
        if (length := number(value, place)) < 0:
            raise Impossible(f"{place} is negative")
        return self._to_units(center, length)

    def _point(self, value: object, place: str) -> int:
        if not 0 <= (point := integer(value, place)) < len(self._stand_ins):
            last = len(self._stand_ins) - 1
            raise Impossible(f"{place} names point {point}, but they are numbered 0 to {last}")
        return self._stand_ins[point]

    def _points(self, value: object, place: str) -> tuple[int, ...]:
        return tuple(sorted({self._point(j, place) for j in integers(value, place)}))

    def _ball(self, value: object, place: str) -> Ball:
        center, radius = _pair(value, place, "center", "radius")
        point = self._point(center, f'{place}, "center"')
        return Ball(point, self._length(radius, f'{place}, "radius"', point))

    def _balls(self, value: object, place: str) -> tuple[Ball, ...]:
        return tuple(self._ball(b, f"{place}[{at}]") for at, b in enumerate(items(value, place)))

    def _dual(self, value: object, place: str) -> dict[int, Rational]:
        dual: dict[int, Rational] = {}
        for at, entry in enumerate(items(value, place)):
            point, weight = _pair(entry, here := f"{place}[{at}]", "point", "weight")
            j = self._point(point, here)
            dual[j] = dual.get(j, 0) + self._amount(weight, here)
        return {j: weight for j, weight in dual.items() if weight != 0}

    def _groups(self, value: object, place: str) -> list[StatedGroup]:
        return [self._group(g, f"{place}[{at}]") for at, g in enumerate(items(value, place))]

    def _group(self, value: object, place: str) -> StatedGroup:
        given = _Entries(value, place)
        ball, members = given.read("ball", self._ball), given.read("members", self._balls)
        if ball is None or members is None:
            raise InputError(f'{place}: needs "ball" and "members"')
        return StatedGroup(
            Group(ball, members),
            given.read("merged", self._merged),
            given.read("case", integer),
            given.read("z", self._fraction),
        )

    def _merged(self, value: object, place: str) -> Ball | MergedSet | None:
        if is_list(value):
            return self._ball(value, place) if items(value, place) else None
        if "center" in fields(value, place):
            return self._ball(value, place)
        given = _Entries(value, place)
        points, size = given.read("points", self._points), given.read("diameter", self._length)
        if not points and size is None:
            return None
        return MergedSet(frozenset(points) if points else None, size)


class _Entries:
    def __init__(self, value: object, place: str) -> None:
        self._given, self._place = fields(value, place), place

    def read(self, key: str, reader: Callable[[object, str], _Value]) -> _Value | None:
        return reader(self._given[key], f'{self._place}, "{key}"') if key in self._given else None

    def word(self, key: str, choices: tuple[_Value, ...]) -> _Value | None:
        if not (written := str(self._given.get(key, ""))):
            return None
        for choice in choices:
            if choice == written:
                return choice
        raise InputError(f'{self._place}: "{key}" must be {" or ".join(map(repr, choices))}')


def _pair(value: object, place: str, first: str, second: str) -> tuple[object, object]:
    """Two values, from an object with these keys or from a list of two."""
    if is_list(value):
        if len(listed := items(value, place)) == 2:
            return listed[0], listed[1]
    elif first in (given := fields(value, place)) and second in given:
        return given[first], given[second]
    raise InputError(f'{place}: needs "{first}" and "{second}"')
