"""Another program's answer, read but not yet judged. Its points are numbered as the metric's.

What has no meaning as an answer is bad input. What has one, however wrong (a centre that is no
point, a negative radius), is read as it stands and fails later.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from sympy import Rational

from refmsr.model.matrix import Index
from refmsr.model.result import Centers, Objective
from refmsr.model.tariff import Tariff
from refmsr.validate.values import number, scalar


class PrintedFloat(str):
    """A number that was written with a point or an exponent, and not in quotes."""


class KeyText(str):
    """It stood under a key's title, so it is a key even if it is all digits."""


class Stated(NamedTuple):
    """A number in an answer. A float has been through rounding; any other is meant exactly."""

    value: Rational
    is_float: bool


def stated(value: object, place: str) -> Stated:
    is_float = isinstance(scalar(value), float | np.floating | PrintedFloat)
    return Stated(number(value, place), is_float)


def as_written(text: str) -> str:
    """A number in plain text, as JSON's reader would give it."""
    return PrintedFloat(text) if set(text) & set(".eE") else text


Label: TypeAlias = int | str | None
"""None is no cluster, which a negative number also means."""

Center: TypeAlias = int | tuple[Stated, ...]
"""The number of a point, or coordinates."""


class Doubt(NamedTuple):
    """The labels may be meant for other points, so they fail only if they would fail there too."""

    reason: str
    codes: Index | None = None
    """By the other reading; None if the rows could be in any order."""


@dataclass(frozen=True, eq=False)
class Labels:
    """Point j has the label ``names[codes[j]]``."""

    names: tuple[Label, ...]
    codes: Index
    doubt: Doubt | None = None

    def parts(self) -> dict[Label, Index]:
        ends = np.cumsum(np.bincount(self.codes, minlength=len(self.names)))
        members = np.split(np.argsort(self.codes, kind="stable"), ends)[:-1]
        return dict(zip(self.names, members, strict=True))

    def of(self, points: Index, n: int) -> "Labels":
        """These labels, given to ``points`` in turn. Any other of the n points gets none."""
        names = tuple(dict.fromkeys([*self.names, *[None] * (len(points) < n)]))
        codes = np.full(n, names.index(None) if None in names else 0)
        codes[points] = self.codes
        return Labels(names, codes)


@dataclass(frozen=True, eq=False)
class Claimed:
    """A cluster as stated: its points, or a centre and a radius, or more."""

    points: Index | None = None
    center: Center | None = None
    radius: Stated | None = None
    diameter: Stated | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Answer:
    """Either ``clusters`` or ``labels`` says who belongs together, unless only a cost is asked."""

    clusters: tuple[Claimed, ...] = ()
    labels: Labels | None = None
    outliers: Index | None = None
    """The points that it leaves out, if it lists them."""
    feasible: bool = True
    """False if it says that no clustering fits the cap."""
    cost: Stated | None = None
    objective: Objective | None = None
    k: int | None = None
    centers: Centers | None = None
    tariff: Tariff | None = None
    """That of a result."""
    trace: object = None
    ignored: tuple[str, ...] = ()
    """The keys that were not read."""
    notes: tuple[str, ...] = ()
    """On how it was read."""
    is_result: bool = False
    """It is refmsr's own result format, so its numbers are exact on refmsr's distances."""
    is_bare: bool = False
    """It is a list with no key to say what it lists."""
    place: str = "the answer"

    @property
    def stated(self) -> list[Stated]:
        """Its cost, radii and diameters."""
        sizes = (size for c in self.clusters for size in (c.radius, c.diameter))
        return [length for length in (self.cost, *sizes) if length is not None]
