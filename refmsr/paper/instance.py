"""The problem as Section 2.1 sets it: a metric without collocated points, and k."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix
from refmsr.model.result import Objective
from refmsr.model.rows import MatrixRows, Rows
from refmsr.model.triangle import representatives

Variant: TypeAlias = Literal["paper", "certified"]
"""``paper`` is Algorithm 1. ``certified`` has no precheck and no CONSOLIDATE, and lets balls be
centred at any point, so that its duals bound the optimum of the whole instance."""


@dataclass(frozen=True, eq=False)
class Instance:
    """``rows`` obey the triangle inequality. Of collocated points, the first stands in for all."""

    rows: Rows
    stand_ins: Sequence[int]
    k: int
    objective: Objective
    _members: dict[Ball, frozenset[int]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def points(self) -> tuple[int, ...]:
        """X."""
        return tuple(sorted(set(self.stand_ins)))

    @cached_property
    def point_array(self) -> NDArray[np.intp]:
        return np.array(self.points, dtype=np.intp)

    @property
    def distances(self) -> IntMatrix:
        """The whole matrix, which no step needs."""
        return self.rows.matrix()

    def members(self, ball: Ball) -> frozenset[int]:
        """B(i, r)."""
        if ball not in self._members:
            inside = self.rows.row(ball.center)[self.point_array] <= ball.radius
            self._members[ball] = frozenset(self.point_array[inside].tolist())
        return self._members[ball]


def instance_of(distances: IntMatrix, k: int, objective: Objective) -> Instance:
    return Instance(MatrixRows(distances), representatives(distances), k, objective)


def radius_factor(variant: Variant) -> int:
    """Radii in the bipoint are at most this many times Rₘ. Only CONSOLIDATE exceeds Rₘ."""
    return 3 if variant == "paper" else 1
