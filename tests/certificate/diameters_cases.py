"""Random small inputs, splits and tariffs, and every clustering of such an input."""

from itertools import combinations

import numpy as np
from sympy import Rational
from sympy.utilities.iterables import multiset_partitions

from refmsr import Metric
from refmsr.certificate.diameters.bound import demand_of
from refmsr.certificate.diameters.nodes import Together, Wide
from refmsr.model.matrix import integer_matrix
from refmsr.model.tariff import Tariff


def any_distances(rng, n, factor=1):
    """Symmetric, with ties and zeros, and seldom a metric."""
    upper = np.triu([[rng.randint(0, 12) for _ in range(n)] for _ in range(n)], 1)
    return Metric(integer_matrix((upper + upper.T).astype(object) * factor))


def any_split(rng, n, factor=1):
    if rng.random() < 0.4:
        return Together(rng.randrange(n), rng.randrange(n))
    return Wide(rng.randint(0, 13) * factor, tuple(rng.choices(range(n), k=rng.randint(0, 3))))


def any_tariff(rng, factor=1):
    power = rng.choice([1, 1, 2, 3])
    opening = rng.choice([0, 0, Rational(rng.randint(1, 9) ** power, 2)]) * factor**power
    cap = rng.choice([None, Rational(rng.randint(0, 24), 2) * factor])
    return Tariff(power, Rational(opening), cap, rng.choice([0, 0, 1, 2]))


def all_demands(n, answers):
    return [Wide(0, (j,)) for j in range(n)] + [demand_of(split) for split in answers.yes]


def partitions(metric, k, tariff):
    """Each clustering that a tariff in whole units allows: its parts, their sizes, its cost."""
    n = len(metric)
    for kept in range(max(0, n - tariff.outliers), n + 1):
        for points in combinations(range(n), kept):
            for parts in multiset_partitions(list(points)) if points else [[]]:
                sizes = [metric.rows.widest(part).length for part in parts]
                if len(parts) <= k and (tariff.cap is None or max(sizes, default=0) <= tariff.cap):
                    yield parts, sizes, sum(map(tariff.price, sizes))
