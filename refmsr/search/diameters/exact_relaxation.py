"""A node's relaxation over its core in integers, with the verifier's search for pricing."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from refmsr.certificate.diameters.cliques import Sizes, overpaid_cliques
from refmsr.lp.highs import Marks
from refmsr.model.matrix import IntMatrix
from refmsr.search.diameters.meter import MeteredWork
from refmsr.search.diameters.pool import Mixture, SetPool
from refmsr.search.diameters.proving import relieve
from refmsr.search.pool import NOISE
from refmsr.search.simplex import exact_optimum

_PIVOT = 4
"""The steps that an exact pivot takes, for each pair of demands."""


class _Set(NamedTuple):
    size: int
    members: bytes


def solve_exactly(
    pool: SetPool, target: int, spend: Callable[[int], None]
) -> tuple[list[int], Mixture | None]:
    """The weights, and the solution unless the value is at least ``target``.

    ``spend`` hears of the steps taken. It may raise ``TooMuchWork``, as pricing may.
    """

    def tick() -> None:
        spend(_PIVOT * len(pool.demands) ** 2)

    sets, (basic, tight) = _Sets(pool, spend), pool.basic()
    start = [sets.listed(at) for at in np.flatnonzero(basic[pool.sets]).tolist()]
    found = exact_optimum(sets, pool.k, target, start, tight, tick, pool.outliers())
    if found.reached:
        return found.weights, None
    used, left_out = sorted(found.primal, reverse=True), np.zeros(len(pool.demands))
    for at, share in found.left_out.items():
        left_out[at] = max(share.p / share.q, NOISE)
    return found.weights, Mixture(
        np.array([sets.meets(column) for column in used], dtype=bool).reshape(-1, len(left_out)),
        np.array([column.size for column in used], dtype=pool.sizes.dtype),
        np.array([found.primal[column].p / found.primal[column].q for column in used]),
        left_out[pool.asked :],
    )


class _Sets:
    def __init__(self, pool: SetPool, spend: Callable[[int], None]) -> None:
        self._pool, self._spend = pool, spend

    def listed(self, at: int) -> _Set:
        return _Set(int(self._pool.sizes[at]), self._pool.members[at].tobytes())

    def price(self, column: _Set) -> int:
        return self._pool.tariff.price(column.size)

    def meets(self, column: _Set) -> Marks:
        return np.frombuffer(column.members, dtype=bool)

    def overpaid(self, weights: IntMatrix, multiplier: int, scale: int) -> _Set | None:
        """One from the pool if there is any, since that is much the cheaper to find."""
        pool, support = self._pool, np.flatnonzero(weights)
        if not len(support):
            return None
        self._spend(pool.members.size)
        prices = pool.tariff.prices(pool.sizes).astype(object)
        gains = pool.members[:, support] @ weights[support] - scale * prices
        if gains.max(initial=0) > multiplier:
            return self.listed(int(gains.argmax()))
        table, limits = pool.allowed_sizes
        sizes = Sizes(table[np.ix_(support, support)], limits[support])
        work = MeteredWork(len(support), self._spend)
        y, price = weights[support].tolist(), pool.tariff.price
        found = []
        for clique, over in overpaid_cliques(sizes, y, scale, multiplier, work, price):
            found.append(pool.set_of(support[clique]))
            relieve(y, clique, over)
        pool.add_sets(found)
        return self.overpaid(weights, multiplier, scale) if found else None
