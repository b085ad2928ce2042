"""The work on one node: sets and points are generated until it closes or is better split.

Floats propose the weights, and the verifier's own search decides what they prove. Where floats
cannot tell the value from the best cost, the exact simplex method takes over.
"""

from collections.abc import Sequence
from contextlib import suppress
from math import gcd

import numpy as np

from refmsr.certificate.diameters.bound import STEPS_PER_DEMAND, Answers, overpaid_sets
from refmsr.certificate.diameters.cliques import TooMuchWork, Work
from refmsr.certificate.diameters.nodes import Leaf, Split, Wide
from refmsr.lp.highs import Floats, Indices
from refmsr.model.control import Control
from refmsr.search.diameters.best import BestPartition
from refmsr.search.diameters.box import Box
from refmsr.search.diameters.exact_relaxation import solve_exactly
from refmsr.search.diameters.growing import short_points
from refmsr.search.diameters.pool import Mixture, SetPool, Start
from refmsr.search.diameters.splitting import split_by_pair, split_by_width
from refmsr.search.pool import NOISE, REFERENCE_COST, SCALE, Optimum
from refmsr.search.tree import Node, Report

_NEARLY = 0.2
_STALLED = 0.4

_MOST_IDLE_ROUNDS = 300
"""Of pricing with no new point; floats are then taken to be of no more use."""


class Evaluation:
    def __init__(
        self, best: BestPartition, k: int, node: Node[Split, Leaf], start: Start, control: Control
    ) -> None:
        self._best, self._k, self._node, self._control = best, k, node, control
        self._answers = Answers(node.yes, node.no)
        self._pool = SetPool(best.sample, k, self._answers, best.cost, start)
        self._values: list[float] = []
        """The relaxation's value before each addition of points."""
        self._next_proof = 0
        self.start = start
        """For the node's children."""
        self.work = 0

    def run(self, report: Report | None) -> None:
        while not self._in_floats(report) and not self._in_integers():
            if not self._pool.resolves(self._best.cost):
                self._pool = SetPool(
                    self._best.sample, self._k, self._answers, self._best.cost, self.start
                )

    @property
    def _closed(self) -> bool:
        return self._node.bound >= self._best.cost

    def _in_floats(self, report: Report | None) -> bool:
        """True if the node is closed or has a split."""
        pool, box, idle = self._pool, Box(self._pool), 0
        while not self._closed and pool.resolves(self._best.cost) and idle < _MOST_IDLE_ROUNDS:
            found, idle, known = pool.optimum(self._control), idle + 1, len(pool.sets)
            self._control.tick()
            if found is None:
                break
            self.work += 80_000 + 6 * len(pool.demands) ** 2
            total, enough = found.weights.sum(), pool.enough_for(self._best.cost)
            value, estimate = (total - self._k * e for e in (found.multiplier, pool.price(found)))
            if estimate > enough:  # a harder look is still much cheaper than a proof that fails
                estimate = min(estimate, total - self._k * pool.price(found, effort=3))
            if estimate > enough:
                self._prove_from(found, estimate, self._best.cost)
            added, pressed = len(pool.sets) > known, box.presses(found)
            box.move(found, value, estimate)
            if pressed or (added and value - estimate > (enough - value) * _NEARLY):
                continue
            if self._closed or value > enough:
                break
            if report and self.work >= self._next_proof:  # in case the run is stopped here
                self._prove_most(found, estimate)
                self._next_proof = 2 * self.work + 1_000_000
                report(self._node.bound, f"{len(pool.core):,} points in the LP")
            if self._advance(found, value):
                box.open()
                idle = 0
            elif self._node.split:
                known = len(pool.sets)
                self._prove_most(found, estimate, tries=1)
                if len(pool.sets) == known:
                    self.start = pool.handed_down(found)
                    return True
                self._values.pop()
            elif not added:
                break
        box.open()
        return self._closed

    def _advance(self, found: Optimum, value: float) -> bool:
        """Use a nearly optimal solution. True if that gave a better partition or a larger core."""
        pool, before = self._pool, self._best.cost
        mixture = pool.mixture(found)
        ends = self._round(mixture)
        if self._best.cost < before and value > pool.enough_for(self._best.cost):
            return True
        gap = pool.enough_for(self._best.cost) - value
        self._values.append(value)
        split: Split | None = None
        if gap > 1e-9 * REFERENCE_COST:
            split = split_by_width(pool, mixture, gap, self._answers)
        gained = value - self._values[-3] if len(self._values) > 2 else np.inf
        if split is None or gained > gap * _STALLED:
            short = short_points(self._best.sample, pool, mixture)
            if pool.add_points(short if short and split else short + ends):
                return True
        if split is None and gap > 1e-9 * REFERENCE_COST:
            split = split_by_pair(pool, mixture, self._answers)
        self._node.split = split
        return False

    def _in_integers(self) -> bool:
        """One exact optimum over the core. True if the node is closed or has a split."""
        pool, before = self._pool, self._best.cost
        if not pool.resolves(before):
            return self._closed
        self.work += 100 * len(pool.demands) ** 3
        try:
            weights, mixture = solve_exactly(pool, self._k, before, self._control.tick)
        except TooMuchWork:
            return True
        if mixture is None:
            self._prove(weights, before)
            return True
        ends = self._round(mixture)
        if self._best.cost < before:
            return False
        split = split_by_width(pool, mixture, 0, self._answers)
        if split is None and pool.add_points(ends):
            return False
        self._node.split = split or split_by_pair(pool, mixture, self._answers)
        self.start = Start(pool.core, mixture.members[:, pool.asked :])
        return True

    def _round(self, mixture: Mixture) -> list[int]:
        """Offer the sets that the solution takes most of. Returns the ends of their diameters."""
        pool = self._pool
        cores: list[Indices] = []
        left = np.ones(len(pool.core), dtype=bool)
        for at in np.argsort(-mixture.amounts.round(6), kind="stable").tolist():
            if len(cores) < self._k and (own := mixture.members[at, pool.asked :] & left).any():
                cores.append(pool.core[own])
                left &= ~own
        return self._best.offer(cores) if cores else []

    def _prove_most(self, found: Optimum, estimate: float, tries: int = 4) -> None:
        """Prove nearly what the weights seem to be worth. The margin makes that much cheaper."""
        pool = self._pool
        margin = (pool.enough_for(self._best.cost) - estimate) / 10
        for _ in range(tries):
            goal = min(self._best.cost, -(-pool.in_units(estimate - margin) // SCALE))
            if goal <= self._node.bound:
                return
            estimate = min(estimate, self._prove_from(found, estimate, goal))

    def _prove_from(self, found: Optimum, estimate: float, goal: int) -> float:
        """Try for ``goal`` without the smallest weights, as far as the estimate can spare them.

        Returns a better estimate.
        """
        pool, weights = self._pool, np.where(found.weights > NOISE, found.weights, 0)
        order = np.argsort(weights, kind="stable")
        weights[order[weights[order].cumsum() < (estimate - pool.enough_for(goal)) / 2]] = 0
        excess = self._prove([pool.in_units(y) for y in weights.tolist()], goal, found.weights)
        return float(found.weights.sum() - self._k * excess)

    def _prove(self, weights: Sequence[int], goal: int, floats: Floats | None = None) -> float:
        """Give the node this leaf if it proves ``goal``, or else add the sets that are in the way.

        Returns the most that one of those gains under ``floats``.
        """
        pool, n = self._pool, len(self._best.sample)
        support = np.flatnonzero([y > 0 for y in weights])
        numbers = [n + at for at, split in enumerate(self._node.yes) if isinstance(split, Wide)]
        demands = np.array([*numbers, *pool.core.tolist()])[support].tolist()
        common = gcd(SCALE, *weights)
        scaled = tuple(weights[at] // common for at in support.tolist())
        leaf, cliques = Leaf(tuple(demands), scaled, SCALE // common), []
        # The verifier may be asked for a lower bound than this, which can take other steps.
        work = Work(STEPS_PER_DEMAND // 2 * len(demands), self._control.tick)
        with suppress(TooMuchWork):
            for clique in overpaid_sets(
                self._best.sample, self._k, self._answers, leaf, goal, work
            ):
                cliques.append(support[clique])
                work.limit = min(work.limit, 3 * work.steps // 2 + 10_000)
            if not cliques:
                self._node.leaf, self._node.bound = leaf, goal
        self.work += 10 * work.steps
        return pool.add_sets(
            pool.sets_of(cliques), np.zeros(len(weights)) if floats is None else floats
        )
