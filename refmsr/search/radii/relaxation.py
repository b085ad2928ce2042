"""A branch's relaxation in floats, by generating balls and points. Nothing here is trusted.

Of n points and n² balls, few matter. A ball enters the pool when the weights overpay it, and a
point when the fractional solution leaves it short.
"""

import numpy as np

from refmsr.lp.highs import Floats, Indices, first_distinct
from refmsr.model.control import Control
from refmsr.model.matrix import IntMatrix
from refmsr.search.pool import NOISE, REFERENCE_COST, SCALE, WORTH_ADDING, Optimum
from refmsr.search.radii.branch import Basis, Branch, Relaxed, point_demand
from refmsr.search.radii.pool import BallPool
from refmsr.search.tree import Report


class Relaxation:
    """Solves one branch after another, each from where the last one ended."""

    def __init__(self, root: Branch, control: Control) -> None:
        self.work = 0
        """Entries of the table of demands and centres, over all the rounds of pricing."""
        self._root = root
        self._control = control
        self._pool: BallPool | None = None
        self._demanded = np.zeros(0, dtype=bool)
        self._gap: Floats = np.zeros(0)
        """How far each point is from the nearest one that is a demand."""

    def solve(self, branch: Branch, target: int, report: Report | None = None) -> Relaxed:
        """Solve until the weights seem to prove ``target``, or the optimum or the time is reached.

        ``report`` hears an estimate of the bound so far.
        """
        limit = np.minimum(branch.limit, target)
        pool = self._pool_for(target)
        pool.enter(branch, limit)
        enough = pool.enough_for(target)
        best, best_weights = 0.0, np.zeros(0)
        while found := pool.optimum(self._control):
            self.work += pool.table.size
            excess, centers, radii = _price(pool, found, limit)
            if (estimate := found.weights.sum() - branch.k * excess) > best:
                best, best_weights = estimate, found.weights
                if report:
                    bound = pool.in_units(best * (1 - 1e-6)) // SCALE
                    report(min(target, bound), f"{len(pool.demands):,} points in the LP")
            if best > enough:
                break
            if not pool.add_balls(centers, radii) and not self._add_short(pool, found, limit):
                used = np.flatnonzero(found.amounts > NOISE).tolist()
                primal = {pool.ball(at): float(found.amounts[at]) for at in used}
                return _relaxed(pool, found.weights)._replace(primal=primal)
        return _relaxed(pool, best_weights)

    def basis(self) -> Basis:
        return self._pool.basis() if self._pool else Basis(())

    def _pool_for(self, target: int) -> BallPool:
        """The pool, made afresh if the target has left the range that its floats resolve."""
        if self._pool is None or not self._pool.resolves(target):
            pool = self._pool = BallPool(self._root, target)
            distances = self._root.distances
            self._gap = np.full(len(distances), 4 * REFERENCE_COST)
            self._demanded = np.zeros(len(distances), dtype=bool)
            points, everywhere = np.arange(len(distances)), np.ones(len(distances))
            limit = np.full_like(distances[0], target)
            self._add_points(pool, points, everywhere, 2 * self._root.k + 2, limit)
        return self._pool

    def _add_short(self, pool: BallPool, found: Optimum, limit: IntMatrix) -> bool:
        used = np.flatnonzero(found.amounts > NOISE)
        inside = self._root.distances[pool.centers[used]] <= pool.radii[used, None]
        missing = 1 - (found.amounts[used, None] * inside).sum(axis=0)
        short = np.flatnonzero((missing > 1e-6) & ~self._demanded)
        count = 8 + len(pool.demands) // 8
        self._add_points(pool, short, missing[short], count, limit)
        return bool(len(short))

    def _add_points(
        self, pool: BallPool, points: Indices, missing: Floats, count: int, limit: IntMatrix
    ) -> None:
        """Make demands of some of ``points``, far from each other and from the earlier ones."""
        chosen: list[int] = []
        for _ in range(min(count, len(points))):
            merit = self._gap[points] * missing
            at = int(merit.argmax())
            if chosen and merit[at] <= 0:
                break
            chosen.append(int(points[at]))
            np.minimum(self._gap, pool.cost_of(self._root.distances[chosen[-1]]), out=self._gap)
        if chosen:
            self._demanded[chosen] = True
            pool.add_demands([point_demand(point) for point in chosen])
            alone = np.array([point for point in chosen if limit[point] > 0], dtype=np.intp)
            pool.add_balls(alone, self._root.distances[alone, alone])


def _price(pool: BallPool, found: Optimum, limit: IntMatrix) -> tuple[float, Indices, IntMatrix]:
    """The most that any allowed ball is paid above its radius, and some that are overpaid."""
    support = np.flatnonzero(found.weights > NOISE)
    if not len(support):
        return 0.0, support, pool.radii[:0]
    table = pool.table[support].T
    costs = np.ascontiguousarray(np.where(table < limit[:, None], pool.costs[support].T, np.inf))
    paid = found.weights[support][costs.argsort(axis=1)].cumsum(axis=1)
    ordered = np.sort(costs, axis=1)
    gains = paid - ordered
    edge = gains.argmax(axis=1)
    gain = gains[np.arange(len(edge)), edge]
    centers = np.flatnonzero(gain > found.multiplier + WORTH_ADDING)
    centers = centers[np.argsort(-gain[centers], kind="stable")]
    held = costs[centers] <= ordered[centers, edge[centers], None]
    best = first_distinct(held, 30 + len(support) // 4)
    radii = np.where(held[best], table[centers[best]], 0).max(axis=1)
    return max(0.0, gain.max()), centers[best], radii


def _relaxed(pool: BallPool, weights: Floats) -> Relaxed:
    support = np.flatnonzero(weights > NOISE).tolist()
    return Relaxed({pool.demands[at]: pool.in_units(weights[at]) for at in support})
