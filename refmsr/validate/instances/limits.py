"""The cases that a narrow program takes: some values of k, some dimensions, no k above n."""

import re
from dataclasses import dataclass, replace

from refmsr.model.errors import InputError
from refmsr.validate.instances.case import Case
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

    def admits(self, case: Case) -> bool:
        if self.dimensions and case.dimensions not in self.dimensions:
            return False
        return case.k in self.k and not (self.k_at_most_n and case.k > len(case))

    def padded(self, case: Case) -> Case:
        """A line is a line in the plane too: missing coordinates are 0."""
        if self.dimensions is None or case.points is None:
            return case
        zeros = (0,) * (self.dimensions.least - case.dimensions)
        return replace(case, points=tuple(point + zeros for point in case.points))


UNLIMITED = Limits()


def limits_of(
    k: object = None,
    dimensions: object = None,
    coordinates: bool = False,
    k_at_most_n: bool = False,
) -> Limits:
    """A span is ``2``, ``"1-4"``, ``(1, 4)`` or ``range(1, 5)``; for k, also ``"2-n"``."""
    if isinstance(k, str) and k.endswith("-n"):
        k, k_at_most_n = f"{k[:-1]}{_ANY}", True
    axes = Span() if coordinates else None
    if dimensions is not None:
        axes = _span("the dimensions", dimensions)
        within("the dimensions", axes.least, 1, _MAX_DIMENSIONS)
    return Limits(Span() if k is None else _span("k", k), axes, k_at_most_n)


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
