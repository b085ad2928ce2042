"""From weights to a leaf. The verifier's own search finds the sets that they overpay.

Each such set has its weights lowered, and the search goes on. That costs the bound what the set was
overpaid by, where a higher excess would cost it k times as much.
"""

from collections.abc import Sequence
from math import gcd

import numpy as np

from refmsr.certificate.diameters.bound import excess_of, leaf_sizes, owed
from refmsr.certificate.diameters.cliques import TooMuchWork, overpaid_cliques
from refmsr.certificate.diameters.nodes import Leaf
from refmsr.lp.highs import Floats, Marks
from refmsr.search.diameters.meter import MeteredWork
from refmsr.search.diameters.pool import SetPool
from refmsr.search.diameters.proof import NO_PROOF, Proof
from refmsr.search.pool import NOISE, SCALE

_LOOKING_ON = 1.5
_FURTHER_STEPS = 10_000
"""A proof that has failed looks for more sets, until it has taken so many times its steps."""

_RELIEF = 300
"""An overpaid set loses as much again, up to one part in so many, which clears its near twins."""

_THINNING = 1 / 3
_SHRINKING = 1 / 2
"""Of a margin, these shares go to dropping weights and to scaling them. The rest is excess."""

_MARGINS = (0, 1 / 50, 1 / 16, 1 / 6)
_TRIES = 2
"""A proof that cannot close its node gives up a further share of the bound, so many at a time."""


class Margins:
    """Proves a little less than weights promise. That is much cheaper than proving all of it.

    The margin grows each time that a proof is out of reach, and stays so for later weights.
    """

    def __init__(self) -> None:
        self._further = list(_MARGINS)

    def prove(
        self, pool: SetPool, weights: Floats, value: float, margin: float, known: int, steps: int
    ) -> Proof:
        """Their ``value`` less at least ``margin``, or nothing unless that is above ``known``."""
        for further in self._further[:_TRIES]:
            lost = margin + further * value
            goal = min(pool.reference, -(-pool.in_units(value - lost) // SCALE))
            if goal <= known:
                break
            # Scaling gives most slack to the wide sets, which are the hardest to search.
            shrunk = thinned(pool, weights * (1 - _SHRINKING * lost / value), _THINNING * lost)
            if found := prove(pool, shrunk, goal, known, steps):
                return found
            self._further = self._further[1:] or self._further
        return NO_PROOF


def thinned(pool: SetPool, weights: Floats, spare: float) -> list[int]:
    """As integers, less the smallest up to a total of ``spare``. Few are quicker to check."""
    kept = np.where(weights > NOISE, weights, 0)
    order = np.argsort(kept, kind="stable")
    kept[order[kept[order].cumsum() < spare]] = 0
    return [pool.in_units(y) for y in kept.tolist()]


def prove(pool: SetPool, weights: Sequence[int], goal: int, known: int, steps: int) -> Proof | None:
    """As much of the goal as the weights prove, if that is above ``known``; None if it is too hard.

    ``weights`` has one multiple of 1/SCALE for each of the pool's demands. The sets that stand in
    the way join the pool.
    """
    n, tariff, numbers = len(pool.rows), pool.tariff, pool.numbers()
    support = [at for at, y in enumerate(weights) if y > 0]
    demands, y = tuple(numbers[at] for at in support), [weights[at] for at in support]
    if (excess := excess_of(n, pool.k, Leaf(demands, tuple(y), SCALE), goal, tariff)) < 0:
        return NO_PROOF
    work, found, bound = MeteredWork(len(demands), pool.meter.spend, steps), list[Marks](), goal
    try:
        sizes = leaf_sizes(pool.rows, pool.answers, demands, goal, tariff, work)
        for clique, over in overpaid_cliques(sizes, y, SCALE, excess, work, tariff.price):
            found.append(pool.set_of([support[at] for at in clique]))
            relieve(y, clique, over)
            left = owed(n, Leaf(demands, tuple(y)), tariff) - pool.k * excess
            if (bound := min(goal, -(-left // SCALE))) <= known:
                work.limit = min(work.limit, int(_LOOKING_ON * work.steps) + _FURTHER_STEPS)
    except TooMuchWork:
        return None if bound > known else NO_PROOF
    finally:
        pool.add_sets(found)
    common = gcd(SCALE, *y)
    return Proof(bound, Leaf(demands, tuple(each // common for each in y), SCALE // common))


def relieve(weights: list[int], clique: list[int], over: int) -> None:
    """Lower the weights of a set in proportion, by at least ``over`` in all."""
    total = sum(weights[at] for at in clique)
    kept = max(0, total - over - min(over, total // _RELIEF))
    for at in clique:
        weights[at] = weights[at] * kept // total
