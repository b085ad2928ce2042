"""From weights to a leaf. The verifier's own search decides what they prove."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import gcd
from typing import NamedTuple

import numpy as np

from refmsr.certificate.diameters.bound import STEPS_PER_DEMAND, overpaid_sets
from refmsr.certificate.diameters.cliques import TooMuchWork, Work
from refmsr.certificate.diameters.nodes import Leaf, Wide
from refmsr.lp.highs import Floats, Marks
from refmsr.search.diameters.pool import SetPool
from refmsr.search.pool import NOISE, SCALE


class Attempt(NamedTuple):
    leaf: Leaf | None
    """None unless it proves the goal."""
    overpaid: list[Marks]
    """Some sets that are in the way; there may be none if the search gave up."""
    steps: int


def thinned(pool: SetPool, weights: Floats, spare: float) -> list[int]:
    """As integers, less the smallest up to a total of ``spare``. Few are quicker to check."""
    kept = np.where(weights > NOISE, weights, 0)
    order = np.argsort(kept, kind="stable")
    kept[order[kept[order].cumsum() < spare]] = 0
    return [pool.in_units(y) for y in kept.tolist()]


def attempt(
    pool: SetPool, weights: Sequence[int], goal: int, brief: bool, tick: Callable[[], None]
) -> Attempt:
    """``weights`` has one multiple of 1/SCALE for each of the pool's demands.

    A ``brief`` attempt gives up sooner.
    """
    n, yes = len(pool.rows), pool.answers.yes
    numbers = [n + at for at, split in enumerate(yes) if isinstance(split, Wide)]
    numbers += pool.core.tolist()
    support, common = [at for at, y in enumerate(weights) if y > 0], gcd(SCALE, *weights)
    demands = tuple(numbers[at] for at in support)
    leaf = Leaf(demands, tuple(weights[at] // common for at in support), SCALE // common)
    # Half the verifier's limit, since it may be asked for a lower bound and take other steps.
    work, found = Work(STEPS_PER_DEMAND // (6 if brief else 2) * len(demands), tick), []
    with suppress(TooMuchWork):
        for clique in overpaid_sets(pool.rows, pool.k, pool.answers, leaf, goal, work=work):
            found.append(pool.set_of([support[at] for at in clique]))
            work.limit = min(work.limit, 3 * work.steps // 2 + 10_000)
        if not found:
            return Attempt(leaf, [], work.steps)
    return Attempt(None, found, work.steps)
