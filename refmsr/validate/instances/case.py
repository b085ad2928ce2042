"""One question to a program, and the ways to build its integer metric."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import isqrt
from typing import TypeAlias

from refmsr.model.errors import InputError
from refmsr.model.json_value import JsonObject
from refmsr.model.matrix import integer_matrix
from refmsr.model.metric import Metric
from refmsr.model.numbers import parse_exact
from refmsr.model.result import Objective
from refmsr.model.tariff import Tariff
from refmsr.model.tariff_keywords import keywords_of
from refmsr.model.triangle import closure
from refmsr.validate.terms import Terms

Rows: TypeAlias = tuple[tuple[int, ...], ...]

MAX_NUMBER = 2**53 - 1
"""Every language reads a whole number up to this from JSON without loss."""


@dataclass(frozen=True)
class Case:
    """Where there are ``points``, ``distances`` are their Euclidean distances, rounded up."""

    k: int
    distances: Rows
    points: Rows | None = None
    id: str = ""
    family: str = ""
    purpose: str = ""

    def __len__(self) -> int:
        return len(self.distances)

    @property
    def dimensions(self) -> int:
        """0 if there are no points."""
        return len(self.points[0]) if self.points else 0

    @property
    def rounded(self) -> bool:
        """Some distance is irrational, so a program that uses the points sees a smaller one."""
        return self.points is not None and any(
            _squared(p, q) != distance**2
            for p, row in zip(self.points, self.distances, strict=True)
            for q, distance in zip(self.points, row, strict=True)
        )

    @cached_property
    def largest(self) -> int:
        """Of its distances and coordinates."""
        return max(abs(x) for row in (*self.distances, *(self.points or ())) for x in row)

    def named(self, id: str, family: str, purpose: str) -> "Case":
        return replace(self, id=id, family=family, purpose=purpose)

    def restricted(self, kept: Sequence[int], k: int) -> "Case":
        """The case on the points ``kept``, in that order."""
        distances = tuple(tuple(self.distances[i][j] for j in kept) for i in kept)
        points = self.points and tuple(self.points[i] for i in kept)
        return replace(self, k=k, distances=distances, points=points)

    def scaled(self, times: int, over: int) -> "Case":
        """With its distances about ``times / over`` as long, and its coordinates from 0 upward."""
        if self.points is None:
            rows = tuple(tuple(-(-x * times // over) for x in row) for row in self.distances)
            return replace(self, distances=rows)  # rounding up keeps the triangle inequality
        axes = zip(*self.points, strict=True)
        moved = [[(x - min(axis)) * times // over for x in axis] for axis in axes]
        return in_space(self.k, zip(*moved, strict=True)).named(self.id, self.family, self.purpose)

    def metric(self) -> Metric:
        return Metric(integer_matrix(self.distances), known_metric=True)

    def instance_json(self) -> JsonObject:
        instance: JsonObject = {"k": self.k, "distances": [list(row) for row in self.distances]}
        if self.points is not None:
            instance["points"] = [list(point) for point in self.points]
        return instance

    def request(self, terms: Terms) -> JsonObject:
        free: JsonObject = {"centers": "free"} if terms.centers == "free" else {}
        asked = {"objective": terms.objective, **free, **tariff_json(terms.tariff, terms.objective)}
        return {"id": self.id, **asked, **self.instance_json()}


def tariff_json(tariff: Tariff, objective: Objective) -> JsonObject:
    """The terms that were asked for, as numbers that a program in any language can read."""
    numbers: JsonObject = {}
    for key, value in keywords_of(tariff, objective).items():
        exact = parse_exact(str(value), key)
        if exact > MAX_NUMBER or parse_exact(repr(exact.p / exact.q), key) != exact:
            raise InputError(
                f"--{key.replace('_', '-')} goes to the program as a JSON number, so it must be "
                f"below 2^53 and a decimal of at most 15 digits, not {str(value)[:40]}"
            )
        numbers[key] = exact.p if exact.q == 1 else exact.p / exact.q
    return numbers


def on_line(k: int, places: Iterable[int]) -> Case:
    return in_space(k, [(x,) for x in places])


def in_space(k: int, points: Iterable[Sequence[int]]) -> Case:
    """Rounding up keeps the triangle inequality."""
    rows = tuple(map(tuple, points))
    squares = [[_squared(p, q) for q in rows] for p in rows]
    distances = tuple(tuple(isqrt(s - 1) + 1 if s else 0 for s in row) for row in squares)
    return Case(k, distances, rows)


def by_paths(k: int, lengths: Sequence[Sequence[int]]) -> Case:
    """The shortest paths of a symmetric table of lengths."""
    return Case(k, tuple(map(tuple, closure(integer_matrix(lengths)).tolist())))


def on_graph(k: int, n: int, edges: Sequence[tuple[int, int, int]]) -> Case:
    """The shortest paths of a connected graph, given as (u, v, length)."""
    far = sum(length for _, _, length in edges)
    lengths = [[far * (i != j) for j in range(n)] for i in range(n)]
    for u, v, length in edges:
        lengths[u][v] = lengths[v][u] = min(lengths[u][v], length)
    return by_paths(k, lengths)


def _squared(p: Sequence[int], q: Sequence[int]) -> int:
    return sum((x - y) ** 2 for x, y in zip(p, q, strict=True))
