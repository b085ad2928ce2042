"""From weights to a leaf. The verifier's own search decides what they prove."""

from collections.abc import Sequence
from contextlib import suppress
from math import gcd
from typing import NamedTuple

import numpy as np

from refmsr.certificate.diameters.bound import STEPS_PER_DEMAND, overpaid_sets
from refmsr.certificate.diameters.cliques import TooMuchWork
from refmsr.certificate.diameters.nodes import Leaf
from refmsr.lp.highs import Floats, Marks
from refmsr.search.diameters.meter import VERIFIER_STEP, MeteredWork
from refmsr.search.diameters.pool import SetPool
from refmsr.search.pool import NOISE, SCALE

_LOOKING_ON = 1.5
_FURTHER_STEPS = 10_000
"""Once a proof has failed, the search looks on for heavier sets until it has taken so long."""


class Attempt(NamedTuple):
    leaf: Leaf | None
    """None unless it proves the goal."""
    overpaid: list[Marks]
    """Some sets that are in the way; there may be none if the search gave up."""


def thinned(pool: SetPool, weights: Floats, spare: float) -> list[int]:
    """As integers, less the smallest up to a total of ``spare``. Few are quicker to check."""
    kept = np.where(weights > NOISE, weights, 0)
    order = np.argsort(kept, kind="stable")
    kept[order[kept[order].cumsum() < spare]] = 0
    return [pool.in_units(y) for y in kept.tolist()]


def attempt(pool: SetPool, weights: Sequence[int], goal: int, most_steps: int) -> Attempt:
    """``weights`` has one multiple of 1/SCALE for each of the pool's demands."""
    support, common = [at for at, y in enumerate(weights) if y > 0], gcd(SCALE, *weights)
    numbers = pool.numbers()
    demands = tuple(numbers[at] for at in support)
    leaf = Leaf(demands, tuple(weights[at] // common for at in support), SCALE // common)
    # Half the verifier's limit, since it may be asked for a lower bound and take other steps.
    limit = min(STEPS_PER_DEMAND // 2 * len(demands), most_steps // VERIFIER_STEP)
    work, found = MeteredWork(limit, pool.meter.spend), []
    with suppress(TooMuchWork):
        for clique in overpaid_sets(pool.rows, pool.k, pool.answers, leaf, goal, pool.tariff, work):
            found.append(pool.set_of([support[at] for at in clique]))
            work.limit = min(work.limit, int(_LOOKING_ON * work.steps) + _FURTHER_STEPS)
        if not found:
            return Attempt(leaf, [])
    return Attempt(None, found)
