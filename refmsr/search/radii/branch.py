"""What a solver proposes for a branch of the tree, and the leaf that is made of it."""

from collections.abc import Mapping, Sequence
from math import gcd
from typing import NamedTuple

import numpy as np

from refmsr.certificate.radii.bound import Branch, leaf_bound
from refmsr.certificate.radii.nodes import Leaf, Split
from refmsr.model.ball import Ball
from refmsr.model.matrix import Index
from refmsr.search.pool import SCALE
from refmsr.search.radii.cells import Cells

_CHECKED_IN_TIME = 5 * 10**7
"""A run that has been told to stop still checks a leaf with so many distances."""

_WORK_OF_A_LEAF = 20_000
_CHECKED_A_STEP = 4
_LONG_SUMS, _SLOWER_IF_LONG = 2**60, 2
"""From about here on the verifier looks at every ball in floats first."""


def point_demand(point: int) -> Split:
    """That some ball holds the point. Only for an outlier is the answer no."""
    return Split(0, point)


class Basis(NamedTuple):
    """The demands in a relaxation, its basic balls, and the rows whose slack is not basic."""

    demands: tuple[Split, ...]
    balls: tuple[Ball, ...] = ()
    tight: frozenset[Split | None] = frozenset()
    """None is the row for k."""
    left_out: frozenset[Split | None] = frozenset()
    """The demands whose leaving out is basic; and None if the row for M is tight."""


class Relaxed(NamedTuple):
    """A solver's proposal. It has no primal if the solver stopped short of an optimum."""

    weights: Mapping[Split, int]
    """In units of 1/SCALE."""
    primal: Mapping[Ball, float] | None = None
    crowded: bool = False
    """The primal leaves points short, but the branch has taken its share of new demands."""
    unpriced: bool = False
    """It is crowded, and the weights have not been priced at every centre."""


def work_of_checking(cells: Cells, demands: int) -> int:
    """Beside that of reading the distances."""
    return _WORK_OF_A_LEAF + cells.rows.slowness * demands * len(cells.points) // _CHECKED_A_STEP


def checked(
    cells: Cells, branch: Branch, weights: Mapping[Split, int], known: int
) -> tuple[Leaf, int]:
    """The weights' leaf, and the bound that the verifier finds for it."""
    leaf = _leaf_of(branch, weights)
    slowness = 1 if known * leaf.scale < _LONG_SUMS else _SLOWER_IF_LONG
    cells.rows.count(slowness * work_of_checking(cells, len(leaf.demands)))
    long = len(leaf.demands) * len(cells.points) > _CHECKED_IN_TIME
    return leaf, leaf_bound(branch, leaf, known, cells.tick if long else lambda: None)


def _leaf_of(branch: Branch, weights: Mapping[Split, int]) -> Leaf:
    """The weights as a leaf, with the demands numbered as the format says."""
    added = {split: len(branch.rows) + at for at, split in enumerate(branch.yes)}
    numbered: dict[int, int] = {}
    for split, y in weights.items():
        listed = [added[split]] if split in added else _copies(branch, split.point or 0)
        if y >= len(listed):
            numbered |= dict.fromkeys(listed, y // len(listed))
    demands = tuple(sorted(numbered))
    common = gcd(SCALE, *numbered.values())
    return Leaf(demands, (tuple(numbered[j] // common for j in demands),), SCALE // common)


def shares(cells: Cells, outliers: int, splits: Sequence[Split]) -> Index:
    """How many outliers it takes to leave each demand out; 0 for one that is no point."""
    copies = [cells.copies[s.point] if s == point_demand(s.point or 0) else 0 for s in splits]
    return np.minimum(np.array(copies, dtype=np.intp), outliers + 1)


def _copies(branch: Branch, point: int) -> list[int]:
    """A point's weight is shared among its copies, of which each outlier takes only one."""
    _, firsts, places = branch.rows.distinct()
    if not branch.tariff.outliers or len(firsts) == len(places):
        return [point]
    copies: list[int] = np.flatnonzero(places == places[point]).tolist()
    return copies[: branch.tariff.outliers + 1]
