"""Another program's answer, read but not yet judged.

What has no meaning as an answer is bad input. What has one, however wrong (a centre that is no
point, a negative radius), is read as it stands and fails later.
"""

from dataclasses import dataclass
from typing import TypeAlias

from refmsr.model.result import Centers, Objective
from refmsr.validate.values import Index, Stated

Label: TypeAlias = int | str | None
"""None is no cluster, which a negative number also means."""

Center: TypeAlias = int | tuple[Stated, ...]
"""The number of a point, or coordinates."""


@dataclass(frozen=True, eq=False)
class Labels:
    """Point j has the label ``names[codes[j]]``."""

    names: tuple[Label, ...]
    codes: Index


@dataclass(frozen=True, eq=False)
class Claimed:
    """A cluster as stated: its points, or a centre and a radius, or more."""

    points: Index | None = None
    center: Center | None = None
    radius: Stated | None = None
    diameter: Stated | None = None


@dataclass(frozen=True, kw_only=True)
class Answer:
    """Either ``clusters`` or ``labels`` says who belongs together, unless only a cost is asked."""

    clusters: tuple[Claimed, ...] = ()
    labels: Labels | None = None
    cost: Stated | None = None
    objective: Objective | None = None
    k: int | None = None
    centers: Centers | None = None
    trace: object = None
    ignored: tuple[str, ...] = ()
    """The keys that were not read."""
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
