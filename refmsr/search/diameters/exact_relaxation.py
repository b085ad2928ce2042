"""A node's relaxation over its core in integers, with the verifier's search for pricing."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from refmsr.certificate.diameters.bound import STEPS_PER_DEMAND
from refmsr.certificate.diameters.cliques import Prices, Work, overpaid_cliques
from refmsr.lp.highs import Marks
from refmsr.model.matrix import IntMatrix
from refmsr.search.diameters.pool import Mixture, SetPool
from refmsr.search.simplex import exact_optimum


class _Set(NamedTuple):
    price: int
    members: bytes


def solve_exactly(
    pool: SetPool, target: int, tick: Callable[[], None]
) -> tuple[list[int], Mixture | None]:
    """The weights, and the solution unless the value is at least ``target``."""
    sets, (basic, tight) = _Sets(pool, tick), pool.basic()
    start = [sets.listed(at) for at in np.flatnonzero(basic[pool.sets]).tolist()]
    weights, primal, *_ = exact_optimum(sets, pool.k, target, start, tight, tick)
    if not primal:
        return weights, None
    used = sorted(primal, reverse=True)
    return weights, Mixture(
        np.array([sets.meets(column) for column in used]),
        np.array([column.price for column in used], dtype=pool.prices.dtype),
        np.array([primal[column].p / primal[column].q for column in used]),
    )


class _Sets:
    def __init__(self, pool: SetPool, tick: Callable[[], None]) -> None:
        self._pool, self._tick = pool, tick

    def listed(self, at: int) -> _Set:
        return _Set(int(self._pool.prices[at]), self._pool.members[at].tobytes())

    def price(self, column: _Set) -> int:
        return column.price

    def meets(self, column: _Set) -> Marks:
        return np.frombuffer(column.members, dtype=bool)

    def overpaid(self, weights: IntMatrix, multiplier: int, scale: int) -> _Set | None:
        """One from the pool if there is any, since that is much the cheaper to find."""
        pool, support = self._pool, np.flatnonzero(weights)
        if not len(support):
            return None
        gains = pool.members[:, support] @ weights[support] - scale * pool.prices.astype(object)
        if gains.max(initial=0) > multiplier:
            return self.listed(int(gains.argmax()))
        table, limits = pool.allowed_prices
        prices = Prices(table[np.ix_(support, support)], limits[support])
        work = Work(STEPS_PER_DEMAND * len(support), self._tick)
        cliques = list(overpaid_cliques(prices, weights[support].tolist(), scale, multiplier, work))
        if not cliques:
            return None
        pool.add_sets(pool.set_of(support[clique]) for clique in cliques)
        return self.overpaid(weights, multiplier, scale)
