"""The lower bound that a certificate proves, in integers and with no triangle inequality.

A *demand* has a radius t[c] for each centre, and the ball (c, s) *meets* it if s ≥ t[c]. A split
either adds a demand or forbids the balls that meet it; point j is the demand d(·, j).

Only the least bound of any leaf counts, and one ball around point 0 costs no less. So every radius
is cut off at a ``cap``, the least such figure so far, and a forbidden radius reads as the cap.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from refmsr.certificate.radii.nodes import Leaf, Split
from refmsr.model.matrix import IntMatrix
from refmsr.model.parallel import mapped
from refmsr.model.rows import Index, Rows, Tick

_BLOCK = 2**16
"""So many radii at a time stay in the cache. A graph, which pays by the row, takes more."""

_Steps: TypeAlias = tuple[IntMatrix, IntMatrix]
"""Rising radii from 0, and a vector's excess from each of them on."""


@dataclass(frozen=True, eq=False)
class Branch:
    """The solutions of k balls that answer ``yes`` to some splits and ``no`` to others."""

    rows: Rows
    k: int
    yes: tuple[Split, ...] = ()
    no: tuple[Split, ...] = ()

    def demands(self, splits: Sequence[Split], centers: Index, cap: int) -> IntMatrix:
        """For each split and each centre, the least radius that answers yes; ``cap`` if none."""
        table = self.rows.block([split.point or 0 for split in splits], centers)
        for at, (radius, point, center) in enumerate(splits):
            if radius or point is None:
                table[at] = radius if point is None else np.maximum(table[at], radius)
            if center is not None:
                table[at, centers != center] = cap
        return table

    def limit(self, centers: Index, cap: int) -> IntMatrix:
        """For each centre, the least radius that is forbidden."""
        limit: IntMatrix = self.demands(self.no, centers, cap).min(axis=0, initial=cap)
        return limit


def proven_bound(rows: Rows, k: int, nodes: Iterable[Split | Leaf]) -> int:
    """No k balls of smaller total radius cover the points. ``nodes`` must be a whole tree."""
    bound, waiting = int(rows.row(0).max()), [Branch(rows, k)]
    for node in nodes:
        branch = waiting.pop()
        if isinstance(node, Split):
            waiting.append(replace(branch, no=(*branch.no, node)))
            waiting.append(replace(branch, yes=(*branch.yes, node)))
        else:
            bound = leaf_bound(branch, node, bound)
    return bound


def leaf_bound(branch: Branch, leaf: Leaf, cap: int, tick: Tick = lambda: None) -> int:
    """The least bound of a guess of the largest ball, or ``cap`` if that is less."""
    if not leaf.demands or not cap:
        return 0
    rows, n = branch.rows, len(branch.rows)
    listed = [Split(0, j) if j < n else branch.yes[j - n] for j in leaf.demands]
    # The copies of a point are the same centre, unless a split tells them apart.
    named = any(split.center is not None for split in branch.yes + branch.no)
    centers = np.arange(n) if named else rows.distinct().firsts
    width = 1 + _BLOCK * (32 if rows.whole_rows else 1) // (len(listed) + len(branch.no))
    blocks = [centers[at : at + width] for at in range(0, len(centers), width)]
    k = min(branch.k, n)  # n balls cost nothing, so from there on the bound is 0 either way

    def table(block: Index) -> IntMatrix:
        tick()
        radii = branch.demands(listed, block, cap)
        if branch.no:
            radii[radii >= branch.limit(block, cap)] = cap
        return np.minimum(radii, cap, out=radii).T

    if len(leaf.weights) == 1:
        return min(mapped(lambda block: _bound_by_one(table(block), k, leaf, cap), blocks))
    steps = None
    for block in blocks:
        steps = _excesses(*_balls(table(block), leaf, k, cap), steps)
    return min(int(guess_bounds(table(block), k, leaf, steps)[1].min()) for block in blocks)


def guess_bounds(
    table: IntMatrix, k: int, leaf: Leaf, steps: Sequence[_Steps] | None = None
) -> tuple[IntMatrix, IntMatrix]:
    """Each centre's radii in order, and what a solution costs at least if that ball is largest.

    ``table`` has a line for each centre: for all of them, unless their ``steps`` are given.
    """
    radii, surpluses = _balls(table, leaf, k, int(table.max()))
    total = radii.astype(surpluses.dtype) * leaf.scale
    steps = steps or _excesses(radii, surpluses, None)
    for y, surplus, (starts, excess) in zip(leaf.weights, surpluses, steps, strict=True):
        excess = excess.astype(total.dtype)[np.searchsorted(starts, radii, side="right") - 1]
        total = np.maximum(total, sum(y) - surplus - (k - 1) * excess)
    return radii, -(-total // leaf.scale)


def _bound_by_one(table: IntMatrix, k: int, leaf: Leaf, cap: int) -> int:
    """With one vector, the ball that sets a guess's excess has no greater a bound than the guess.

    So each ball may count its own surplus as the excess, and one look at it is enough.
    """
    radii, (surplus,) = _balls(table, leaf, 1, cap)
    weight = sum(leaf.weights[0])
    paid = np.clip(surplus, 0, weight // max(k - 1, 1) + 1)  # more leaves no rest either
    paid *= k - 1
    paid += surplus
    least = np.maximum(weight - paid, radii.astype(paid.dtype, copy=False) * leaf.scale).min()
    return -(-int(least) // leaf.scale)


def _balls(table: IntMatrix, leaf: Leaf, k: int, cap: int) -> tuple[IntMatrix, IntMatrix]:
    """Each centre's radii in order, and for each vector each ball's weight less scale · radius.

    Where a centre's radii tie, the last of them has the ball's weight and the others have no more.
    """
    bits = table.shape[1].bit_length()
    if cap << bits < 2**63:  # one sort of radius and place together is several times as quick
        keys = np.left_shift(table.astype(np.int64, copy=False), bits, order="C")
        keys |= np.arange(table.shape[1])
        keys.sort(axis=1)
        radii, order = keys >> bits, keys & (2**bits - 1)
    else:
        order = np.argsort(table, axis=1)
        radii = np.take_along_axis(table, order, axis=1)
    # No value that is computed from these exceeds this in size.
    largest = (k + 2) * max(map(sum, leaf.weights), default=0) + leaf.scale * cap
    exact = np.int64 if largest < 2**62 else object
    held = np.array(leaf.weights, dtype=exact).reshape(-1, table.shape[1]).take(order, axis=1)
    np.cumsum(held, axis=2, out=held)
    held -= radii.astype(exact, copy=False) * leaf.scale
    return radii, held


def _excesses(radii: IntMatrix, surpluses: IntMatrix, known: list[_Steps] | None) -> list[_Steps]:
    """The ``known`` steps of each vector, raised by these balls."""
    found, zero = [], np.zeros(1, dtype=np.int64)
    for surplus, before in zip(surpluses, known or [(zero, zero)] * len(surpluses), strict=True):
        paid = surplus > 0
        starts, excess = np.r_[before[0], radii[paid]], np.r_[before[1], surplus[paid]]
        order = np.argsort(starts, kind="stable")
        excess = np.maximum.accumulate(excess[order])
        rises = np.r_[True, excess[1:] > excess[:-1]]
        found.append((starts[order][rises], excess[rises]))
    return found
