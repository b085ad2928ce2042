"""The lower bound that a certificate proves, in integers and with no triangle inequality.

A *demand* has a radius t[c] for each centre, and the ball (c, s) *meets* it if s ≥ t[c]. A split
either adds a demand or forbids the balls that meet it; point j is the demand d(·, j).

Only the least bound of any leaf counts, and a ball whose price reaches the least one ``known``
cannot lower it. So radii are cut off, as lengths and before any is priced, at the least that is so
dear or past the cap. A forbidden radius reads as that ``cutoff``.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from sympy import Rational

from refmsr.certificate.radii.leaf import Weighing
from refmsr.certificate.radii.nodes import Leaf, Split
from refmsr.model.matrix import Index, IntMatrix
from refmsr.model.parallel import mapped
from refmsr.model.rows import Rows, Tick
from refmsr.model.tariff import PLAIN, WholeTariff

PLAIN_LENGTHS = PLAIN.in_units(Rational(1))
"""Each price is its length."""

_BLOCK = 2**16
"""So many radii at a time stay in the cache."""

_BLOCKS_ON_A_GRAPH = 32
"""A graph pays by the row, however little of it is read, and so takes more at a time."""


@dataclass(frozen=True, eq=False)
class Branch:
    """The solutions of k balls that answer ``yes`` to some splits and ``no`` to others."""

    rows: Rows
    k: int
    yes: tuple[Split, ...] = ()
    no: tuple[Split, ...] = ()
    tariff: WholeTariff = PLAIN_LENGTHS

    def demands(self, splits: Sequence[Split], centers: Index, cutoff: int) -> IntMatrix:
        """For each split and each centre, the least radius that answers yes; ``cutoff`` if none."""
        return self.tabulator(splits, cutoff)(centers)

    def tabulator(self, splits: Sequence[Split], cutoff: int) -> Callable[[Index], IntMatrix]:
        """``demands`` for one block of centres after another."""
        rows, points = self.rows, np.array([split.point or 0 for split in splits], dtype=np.intp)
        others = [(at, s) for at, s in enumerate(splits) if s != (0, s.point or 0, None)]

        def table(centers: Index) -> IntMatrix:
            turned = len(centers) < len(points) and not rows.whole_rows  # long rows are quicker
            radii = rows.block(centers, points).T if turned else rows.block(points, centers)
            for at, (radius, point, center) in others:
                radii[at] = radius if point is None else np.maximum(radii[at], radius)
                if center is not None:
                    radii[at, centers != center] = cutoff
            return radii

        return table

    def limit(self, centers: Index, cutoff: int) -> IntMatrix:
        """For each centre, the least radius that is forbidden."""
        limit: IntMatrix = self.demands(self.no, centers, cutoff).min(axis=0, initial=cutoff)
        return limit


def proven_bound(
    rows: Rows, k: int, nodes: Iterable[Split | Leaf], tariff: WholeTariff = PLAIN_LENGTHS
) -> int:
    """No solution has a lower price. ``nodes`` must be a whole tree.

    A bound past the tariff's ``impossible`` is given as that, since it says no more.
    """
    reach = int(rows.row(0).max())
    fits = tariff.cap is None or reach <= tariff.cap
    bound = tariff.price(reach) if fits else tariff.impossible(min(k, len(rows))) or 0
    waiting = [Branch(rows, k, tariff=tariff)]
    for node in nodes:
        branch = waiting.pop()
        if isinstance(node, Split):
            waiting.append(replace(branch, no=(*branch.no, node)))
            waiting.append(replace(branch, yes=(*branch.yes, node)))
        else:
            bound = leaf_bound(branch, node, bound)
    return bound


def leaf_bound(branch: Branch, leaf: Leaf, known: int, tick: Tick = lambda: None) -> int:
    """The least bound of a guess of the largest ball, or ``known`` if that is less."""
    n, tariff = len(branch.rows), branch.tariff
    if len(leaf.demands) <= tariff.outliers and all(j < n for j in leaf.demands):
        return 0
    if not (cutoff := tariff.cutoff(known)):
        return known
    listed = [Split(0, j) if j < n else branch.yes[j - n] for j in leaf.demands]
    totals = [
        sum(vector) - tariff.excused(y for j, y in zip(leaf.demands, vector, strict=True) if j < n)
        for vector in leaf.weights
    ]
    k = min(branch.k, n)
    weighing, scaled = Weighing(leaf, k, tariff, totals, cutoff), known * leaf.scale
    demands = branch.tabulator(listed, cutoff)

    def table(block: Index) -> IntMatrix:
        tick()
        radii = demands(block)
        if branch.no:
            radii[radii >= branch.limit(block, cutoff)] = cutoff
        return np.minimum(radii, cutoff, out=radii).T

    blocks = _blocks(branch, len(listed))
    if len(leaf.weights) == 1:
        least = min(mapped(lambda block: weighing.least_by_one(table(block), scaled), blocks))
    else:
        steps = weighing.steps(table(blocks[0]))
        for block in blocks[1:]:
            steps = weighing.steps(table(block), steps)
        least = min(weighing.least_by_steps(table(block), steps, scaled) for block in blocks)
    return -(-least // leaf.scale)


def guess_bounds(table: IntMatrix, k: int, leaf: Leaf) -> tuple[IntMatrix, IntMatrix]:
    """Each centre's radii in order, and the bound of each such guess under the plain tariff."""
    totals = [sum(vector) for vector in leaf.weights]
    radii, bounds = Weighing(leaf, k, PLAIN_LENGTHS, totals, int(table.max()) + 1).guesses(table)
    return radii, -(-bounds // leaf.scale)


def _blocks(branch: Branch, demands: int) -> list[Index]:
    """The centres. The copies of a point are the same one, unless a split tells them apart."""
    rows = branch.rows
    named = any(split.center is not None for split in branch.yes + branch.no)
    centers = np.arange(len(rows)) if named else rows.distinct().firsts
    size = _BLOCK * (_BLOCKS_ON_A_GRAPH if rows.whole_rows else 1)
    width = 1 + size // (demands + len(branch.no))
    return [centers[at : at + width] for at in range(0, len(centers), width)]
