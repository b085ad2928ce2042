"""The cases that a narrow program takes: some values of k, of n, of the dimension, of a length."""

import re
from dataclasses import dataclass, replace
from math import isqrt

from refmsr.model.errors import InputError
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.validate.instances.case import MAX_NUMBER, Case
from refmsr.validate.values import within

_ANY = 10**9
_MAX_DIMENSIONS = 1000


@dataclass(frozen=True)
class Span:
    """The whole numbers from ``least`` to ``most``."""

    least: int = 1
    most: int = _ANY

    def __contains__(self, value: int) -> bool:
        return self.least <= value <= self.most

    def __str__(self) -> str:
        return str(self.least) if self.least == self.most else f"{self.least}-{self.most}"

    def nearest(self, value: int) -> int:
        return min(max(value, self.least), self.most)


@dataclass(frozen=True)
class Limits:
    k: Span = Span()
    dimensions: Span | None = None
    """None allows cases that have no points, too."""
    k_at_most_n: bool = False
    k_is_n: bool = False
    """The number of clusters has no limit, as where they cost to open and k is left out."""
    max_distance: int = MAX_NUMBER
    """No coordinate is larger either."""
    min_points: int = 1
    unrounded: bool = False
    """Points whose distances had to be rounded are left out."""

    def admits(self, case: Case) -> bool:
        if self.dimensions and case.dimensions not in self.dimensions:
            return False
        if len(case) < self.min_points or case.largest > self.max_distance:
            return False
        if self.unrounded and case.rounded:
            return False
        return case.k in self.k and not (self.k_at_most_n and case.k > len(case))

    def adapted(self, case: Case) -> Case:
        """With k = n if that is asked for, and with 0 for each coordinate that it lacks."""
        if self.k_is_n:
            case = replace(case, k=len(case))
        if self.dimensions is None or case.points is None:
            return case
        zeros = (0,) * (self.dimensions.least - case.dimensions)
        return replace(case, points=tuple(point + zeros for point in case.points))

    def reduced(self, case: Case) -> Case:
        """Scaled down to ``max_distance``, with room for the rounding of its coordinates."""
        if case.largest <= self.max_distance:
            return case
        room = isqrt(case.dimensions - 1) + 1 if case.dimensions > 1 else 0
        return case.scaled(max(1, self.max_distance - room), case.largest)


UNLIMITED = Limits()


def limits_of(
    k: object = None,
    dimensions: object = None,
    coordinates: bool = False,
    k_at_most_n: bool = False,
    max_distance: object = None,
    min_points: object = 1,
    tariff: Tariff = PLAIN,
) -> Limits:
    """A span is ``2``, ``"1-4"``, ``(1, 4)`` or ``range(1, 5)``; for k, also ``"2-n"``."""
    if isinstance(k, str) and k.endswith("-n"):
        k, k_at_most_n = f"{k[:-1]}{_ANY}", True
    axes = Span() if coordinates else None
    if dimensions is not None:
        axes = _span("the dimensions", dimensions)
        within("the dimensions", axes.least, 1, _MAX_DIMENSIONS)
    longest = MAX_NUMBER if max_distance is None else max_distance
    return Limits(
        Span() if k is None else _span("k", k),
        axes,
        k_at_most_n,
        k_is_n=k is None and tariff.opening_cost > 0,
        max_distance=within("the largest distance", longest, 1, MAX_NUMBER),
        min_points=within("the fewest points in a case", min_points, 1, _ANY),
    )


def _span(what: str, value: object) -> Span:
    least = most = value
    if isinstance(value, str):
        if not (ends := re.fullmatch(r"([0-9]{1,12})(?:-([0-9]{1,12}))?", value.strip())):
            raise InputError(f"{what} must be a number or a range such as 1-4, not {value[:40]!r}")
        least, most = int(ends[1]), int(ends[2] or ends[1])
    elif isinstance(value, range) and value and value.step == 1:
        least, most = value[0], value[-1]
    elif isinstance(value, tuple | list) and len(value) == 2:
        least, most = value
    span = Span(within(what, least, 1, _ANY), within(what, most, 1, _ANY))
    if span.least > span.most:
        raise InputError(f"the range {span} for {what} is empty: give the smaller number first")
    return span
