"""What a solver proposes for a branch of the tree, and the leaf that is made of it."""

from collections.abc import Mapping
from math import gcd
from typing import NamedTuple

from refmsr.certificate.radii.bound import Branch
from refmsr.certificate.radii.nodes import Leaf, Split
from refmsr.model.ball import Ball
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
    """A solver's proposal. It has no primal if the solver stopped short of an optimum."""

    weights: Mapping[Split, int]
    """In units of 1/SCALE."""
    primal: Mapping[Ball, float] | None = None
    crowded: bool = False
    """The primal leaves points short, but the branch has taken its share of new demands."""
    rough: bool = False
    """It is crowded, and the weights have not been priced at every centre."""


def leaf_of(branch: Branch, weights: Mapping[Split, int]) -> Leaf:
    """The weights as a leaf, with the demands numbered as the format says."""
    added = {split: len(branch.rows) + at for at, split in enumerate(branch.yes)}
    numbered = {added.get(split, split.point or 0): y for split, y in weights.items() if y > 0}
    demands = tuple(sorted(numbered))
    # Large weights give up a few of their last bits, which keeps the verifier in 64.
    step = 1 << min(8, (sum(numbered.values()) >> 59).bit_length())
    common = gcd(SCALE // step, *(y // step for y in numbered.values())) * step
    return Leaf(demands, (tuple(numbered[j] // common for j in demands),), SCALE // common)
