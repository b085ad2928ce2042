"""The work on one node: sets and points are generated until it closes or is better split.

Floats propose the weights. Where they cannot tell the value from the best cost, the exact simplex
method takes over.
"""

import sys
from collections.abc import Sequence

from refmsr.certificate.diameters.bound import Answers
from refmsr.certificate.diameters.cliques import TooMuchWork
from refmsr.certificate.diameters.nodes import Leaf, Split, Together
from refmsr.lp.highs import Floats
from refmsr.search.diameters.best import BestPartition
from refmsr.search.diameters.box import Box
from refmsr.search.diameters.exact_relaxation import solve_exactly
from refmsr.search.diameters.growing import short_points
from refmsr.search.diameters.pool import SetPool, Start
from refmsr.search.diameters.proof import Proof
from refmsr.search.diameters.proving import Margins, prove, thinned
from refmsr.search.diameters.rounding import dived, rounded
from refmsr.search.diameters.splitting import split_by_pair, split_by_width
from refmsr.search.pool import NOISE, REFERENCE_COST, SCALE, Optimum
from refmsr.search.tree import Node, Report

_NEARLY = 0.2
"""A relaxation counts as solved once pricing could gain only this share of the gap."""

_STALLED = 0.4
"""A node is split once two additions of points have closed less than this share of the gap."""

_RISING = REFERENCE_COST / 100
"""While they gain this much it is not split, however wide the gap: a tree would not close that."""

_MOST_IDLE_ROUNDS = 400
"""Of pricing with no new point; floats are then taken to be of no more use."""

_CLEAR_GAP = 1e-9 * REFERENCE_COST
"""Floats cannot tell a smaller one from none."""

_WORTH_PROVING = 3
"""A node that is split proves its bound only if that closes one part in so many of the gap."""

_HARDER = 3
"""Before a proof, pricing tries so many times as hard, which is cheaper than a proof that fails."""

_MARGIN_OF_THE_GAP = 1 / 10
"""A proof that cannot close its node gives up this much at least."""

_WORK_ON_A_PROOF = 20_000_000
"""Or two fifths of the work so far, if that is more."""

_WORK_BETWEEN_PROOFS = 10_000_000
"""At the root, beyond as much again as it has had."""


class Evaluation:
    def __init__(self, best: BestPartition, node: Node[Split, Leaf], start: Start) -> None:
        self._best, self._node, self._meter = best, node, best.meter
        self._pool = SetPool(best, Answers(node.yes, node.no), start)
        self._values: list[float] = []
        """The relaxation's value before each addition of points."""
        self._margins, self._next_proof, self._proven = Margins(), 0, False
        self.start = start
        """For the node's children."""

    def run(self, report: Report) -> None:
        while not self._in_floats(report):
            pool, best = self._pool, self._best
            if not pool.resolves(best.cost):
                self._pool = SetPool(best, pool.answers, self.start)
            elif self._in_integers(report):
                return

    @property
    def _closed(self) -> bool:
        return self._node.bound >= self._best.cost

    @property
    def _steps_for_a_proof(self) -> int:
        return max(_WORK_ON_A_PROOF, 2 * self._meter.work // 5)

    def _in_floats(self, report: Report) -> bool:
        """True if the node is closed or has a split, or if the search's work is spent."""
        pool, box, idle = self._pool, Box(self._pool), 0
        while not self._closed and pool.resolves(self._best.cost) and idle < _MOST_IDLE_ROUNDS:
            idle, known, before = idle + 1, len(pool.sets), pool.work
            found = pool.optimum(self._meter.control)
            self._meter.spend(pool.work - before)
            if found is None:
                break
            value = pool.total(found.weights) - pool.k * found.multiplier
            estimate = self._priced(found)
            added, pressed = len(pool.sets) > known, box.presses(found)
            box.move(found, value, estimate)
            if self._closed or self._spent(report, box):
                return True
            gap = pool.enough_for(self._best.cost) - value
            if pressed or (added and value - estimate > gap * _NEARLY):
                continue
            if gap < 0:
                break
            if self._advance(found, value):
                box.open()
                idle = 0
            elif self._node.split:
                if not self._gains_little(value) and self._falls_short(found.weights, value):
                    continue
                tied = isinstance(self._node.split, Together)  # the weights then say little
                self.start = pool.handed_down(found, whole=tied)
                return True
            elif not added:
                break
        box.open()
        return self._closed

    def _gains_little(self, value: float) -> bool:
        """Whether the value is hardly above what is already proven for this node's branch."""
        above, bound = self._node.inherited * SCALE, self._pool.in_units(value)
        return (bound - above) * _WORTH_PROVING < self._best.cost * SCALE - above

    def _falls_short(self, weights: Floats, value: float) -> bool:
        """Prove what the weights can. True, once only, if the sets that it met double the gap."""
        pool, known, first = self._pool, len(self._pool.sets), not self._proven
        self._prove_most(weights, value)
        cost, self._proven = self._best.cost * SCALE, True
        doubled = cost - self._node.bound * SCALE > 2 * (cost - pool.in_units(value))
        return first and doubled and len(pool.sets) > known

    def _priced(self, found: Optimum) -> float:
        """Add overpaid sets, or else close the node if the weights can. Returns their worth."""
        pool = self._pool
        enough = pool.enough_for(self._best.cost)
        pool.price(found)
        if pool.worth(found.weights) > enough:
            pool.price(found, effort=_HARDER)
        if (spare := pool.worth(found.weights) - enough) > 0:
            self._close(thinned(pool, found.weights, spare / 2), self._steps_for_a_proof)
        return pool.worth(found.weights)

    def _spent(self, report: Report, box: Box) -> bool:
        """The root proves a bound ever less often, since the run may be stopped at any time."""
        node, status = self._node, f"{len(self._pool.core):,} points in the LP"
        spent, is_root = report(node.bound, status), not (node.yes or node.no)
        if spent or (is_root and self._meter.work >= self._next_proof):
            self._prove_most(box.center, box.promised)
            self._next_proof = 2 * self._meter.work + _WORK_BETWEEN_PROOFS
        return bool(spent)

    def _advance(self, found: Optimum, value: float) -> bool:
        """Use a nearly optimal solution. True if that gave a better partition or a larger core."""
        pool, mixture = self._pool, self._pool.mixture(found)
        ends = self._best.offer(*rounded(pool, mixture))
        if self._best.charges.favour_halves and (dive := dived(pool)):
            self._best.offer(*rounded(pool, dive))
        if (gap := pool.enough_for(self._best.cost) - value) < 0:
            return True
        clear = gap > _CLEAR_GAP
        split = split_by_width(pool, mixture, gap) if clear else None
        self._values.append(value)
        rising = len(self._values) < 3 or value - self._values[-3] > min(gap * _STALLED, _RISING)
        # While a further cluster is worth nothing, the core is too small to show where to split.
        if split is None or rising or found.multiplier < NOISE:
            short = short_points(self._best.sample, pool, mixture)
            if pool.add_points(short if short and split else short + ends):
                return True
        self._node.split = split or (split_by_pair(pool, mixture) if clear else None)
        return False

    def _in_integers(self, report: Report) -> bool:
        """One exact optimum over the core. False if it gave a better partition or a larger core."""
        pool, target = self._pool, self._best.cost

        def spend(steps: int) -> None:
            self._meter.spend(steps)
            if report(self._node.bound, "exact arithmetic"):
                raise TooMuchWork

        try:
            weights, mixture = solve_exactly(pool, target, spend)
        except TooMuchWork:
            return True
        if mixture is None:
            self._close(weights, sys.maxsize)
            return True
        ends = self._best.offer(*rounded(pool, mixture))
        split = split_by_width(pool, mixture, 0)
        if self._best.cost < target or (split is None and pool.add_points(ends)):
            return self._closed
        self._node.split = split or split_by_pair(pool, mixture)
        self.start = Start(pool.core, mixture.members[:, pool.asked :])
        return True

    def _prove_most(self, weights: Floats, value: float) -> None:
        pool, known, steps = self._pool, self._node.bound, self._steps_for_a_proof
        margin = max(0, pool.enough_for(self._best.cost) - value) * _MARGIN_OF_THE_GAP
        self._adopt(self._margins.prove(pool, weights, value, margin, known, steps))

    def _close(self, weights: Sequence[int], steps: int) -> None:
        cost = self._best.cost
        self._adopt(prove(self._pool, weights, cost, cost - 1, steps))

    def _adopt(self, proof: Proof | None) -> None:
        if proof and proof.bound > self._node.bound:
            self._node.bound, self._node.leaf = min(proof.bound, self._best.cost), proof.leaf
