"""A place in the tree of a certificate for radii."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import NamedTuple

import numpy as np

from refmsr.certificate.radii.bound import leaf_bound, split_demand
from refmsr.certificate.radii.nodes import Leaf, Split
from refmsr.model.ball import Ball
from refmsr.model.matrix import IntMatrix
from refmsr.search.pool import SCALE


def point_demand(point: int) -> Split:
    """That some ball holds the point: the one question whose answer is always yes."""
    return Split(0, point)


class Basis(NamedTuple):
    """The demands in a relaxation, its basic balls, and the rows whose slack is not basic."""

    demands: tuple[Split, ...]
    balls: tuple[Ball, ...] = ()
    tight: frozenset[Split | None] = frozenset()
    """None is the budget's row."""


class Relaxed(NamedTuple):
    """A solver's proposal. It has no primal if the solver stopped short of the optimum."""

    weights: Mapping[Split, int]
    """In units of 1/SCALE."""
    primal: Mapping[Ball, float] | None = None


@dataclass(frozen=True, eq=False)
class Branch:
    """The solutions that answer ``yes`` to some splits and ``no`` to others."""

    distances: IntMatrix
    far: int
    k: int
    yes: tuple[Split, ...] = ()
    no: tuple[Split, ...] = ()

    @classmethod
    def root(cls, distances: IntMatrix, k: int) -> Branch:
        return cls(distances, int(distances.max()), min(k, len(distances)))

    def child(self, split: Split, answer: bool) -> Branch:
        if answer:
            return replace(self, yes=(*self.yes, split))
        return replace(self, no=(*self.no, split))

    def demand(self, split: Split) -> IntMatrix:
        return split_demand(self.distances, self.far, split)

    @cached_property
    def limit(self) -> IntMatrix:
        """For each centre, the least radius that is forbidden."""
        limit: IntMatrix = np.full_like(self.distances[0], self.far)
        for split in self.no:
            np.minimum(limit, self.demand(split), out=limit)
        return limit

    def leaf(self, weights: Mapping[Split, int]) -> Leaf:
        """The weights as a leaf here, with the demands numbered as the format says."""
        added = {split: len(self.distances) + at for at, split in enumerate(self.yes)}
        numbered = {added.get(split, split.point or 0): y for split, y in weights.items() if y > 0}
        demands = tuple(sorted(numbered))
        common = gcd(SCALE, *numbered.values())
        return Leaf(demands, (tuple(numbered[j] // common for j in demands),), SCALE // common)

    def bound(self, leaf: Leaf) -> int:
        """What the verifier will make of the leaf."""
        demands = [*self.distances, *map(self.demand, self.yes)]
        return leaf_bound(demands, self.limit, self.far, self.k, leaf)
