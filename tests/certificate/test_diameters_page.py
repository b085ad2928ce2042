"""The verifier for diameters against a naive transcription of its page, under any tariff."""

import random
from itertools import combinations, count, product

import numpy as np
import pytest
from diameters_cases import all_demands, any_distances, any_split, any_tariff, partitions
from sympy import Rational

from refmsr.certificate.diameters import bound as verifier
from refmsr.certificate.diameters import chain, cliques
from refmsr.certificate.diameters.bound import Answers, demand_of, fault_of, require_bound
from refmsr.certificate.diameters.nodes import Leaf, Together, Wide
from refmsr.certificate.document import InvalidCertificate
from refmsr.model import matrix


@pytest.fixture(params=["as shipped", "thresholds lowered"])
def thresholds(request, monkeypatch):
    """Lowered, small input meets both widths of integer, many blocks and runs of one pair."""
    if request.param == "thresholds lowered":
        monkeypatch.setattr(matrix, "INT64_LIMIT", 11)
        monkeypatch.setattr(verifier, "INT64_LIMIT", 7)
        monkeypatch.setattr(chain, "_CELLS", 4)
        monkeypatch.setattr(cliques, "_RUN", 1)


def is_usable(length, bound, tariff):
    """Whether the length is below the page's L."""
    return tariff.price(length) < bound and (tariff.cap is None or length <= tariff.cap)


def excess_by_the_page(n, k, leaf, bound, tariff):
    of_points = sorted(y for j, y in zip(leaf.demands, leaf.weights, strict=True) if j < n)
    owed = sum(leaf.weights) - sum(of_points[::-1][: tariff.outliers])
    return (owed - leaf.scale * (bound - 1) - 1) // min(k, n)


def leaf_holds_by_the_page(d, k, answers, leaf, bound, tariff):
    """L is taken as infinite, and a size must be usable: that says the same with no root."""
    demands, price = [all_demands(len(d), answers)[j] for j in leaf.demands], tariff.price
    group = {j: {j} for j in [*range(len(d)), "*"]}
    for p, q in (split for split in answers.yes if isinstance(split, Together)):
        joined = group[p] | group[q]
        group |= dict.fromkeys(joined, joined)
    widths = [split for split in answers.no if isinstance(split, Wide)]
    parted = [set(split) for split in answers.no if isinstance(split, Together)]
    widest = max((demand_of(split).diameter for split in answers.yes), default=0)

    def e(i, j):
        return 0 if "*" in (i, j) else bound if {i, j} in parted else d[i, j]

    def near(a, b):
        ends = product(a.points or "*", b.points or "*")
        return min(max(e(*pair) for pair in product(group[i], group[j])) for i, j in ends)

    def cap(i):
        return min([bound, *(r for r, points in widths if not points or group[i] & set(points))])

    excess = excess_by_the_page(len(d), k, leaf, bound, tariff)
    for many in range(1, len(demands) + 1):
        for chosen in combinations(zip(demands, leaf.weights, strict=True), many):
            met, weights = zip(*chosen, strict=True)
            size = max(max(a.diameter, near(a, b)) for a in met for b in met)
            if size < widest and price(size) + price(widest) >= bound:
                size = widest
            allowed = all(size < max(map(cap, a.points or "*")) for a in met)
            overpaid = sum(weights) > leaf.scale * price(size) + excess
            if allowed and is_usable(size, bound, tariff) and overpaid:
                return False
    return excess >= 0


def chain_holds_by_the_page(d, k, leaf, bound, tariff):
    points, y, scale, h = leaf
    excess = excess_by_the_page(len(d), k, leaf, bound, tariff)
    return excess >= 0 and all(
        h[b] - h[a] <= d[points[a], points[b]]
        and (
            not is_usable(h[b] - h[a], bound, tariff)
            or sum(y[a : b + 1]) <= scale * tariff.price(h[b] - h[a]) + excess
        )
        for b in range(len(points))
        for a in range(b + 1)
    )


def any_case(seed):
    """A metric, k, a tariff, a typical price, and the factor by which all lengths are scaled."""
    rng, factor = random.Random(seed), (1, 1, 2**25, 2**70)[seed % 4]
    metric, k = any_distances(rng, rng.randint(2, 5), factor), rng.choice([1, 2, 2, 3, 99])
    tariff = any_tariff(rng, factor).in_units(Rational(1))
    return rng, metric, k, tariff, tariff.price(7 * factor), factor


def passes(metric, k, nodes, bound, tariff):
    try:
        require_bound(metric.rows, k, nodes, bound, tariff)
    except InvalidCertificate:
        return False
    return True


def highest(holds):
    """A bound that holds while the next does not, taking 0 to hold."""
    low, high = 0, next(2**bits for bits in count(0, 8) if not holds(2**bits))
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def test_a_leaf_holds_exactly_when_the_page_says(thresholds):
    proving = 0
    for seed in range(200):
        rng, metric, k, tariff, typical, factor = any_case(seed)
        n, scale = len(metric), rng.randint(1, 3)
        answers = Answers(*(
            tuple(any_split(rng, n, factor) for _ in range(rng.randint(0, 3))) for _ in "yn"
        ))  # fmt: skip
        listed = n + len(answers.yes)
        demands = rng.sample(range(listed), rng.randint(0, min(listed, 5)))
        leaf = Leaf(demands, [rng.randint(0, typical * scale) for _ in demands], scale)
        case = metric.distances, k, answers, leaf
        edge = highest(lambda b, case=case, t=tariff: leaf_holds_by_the_page(*case, b, t))
        for bound in {max(edge, 1), edge + 1, rng.randint(1, 2 * typical)}:
            fault = fault_of(metric.rows, k, answers, leaf, bound, tariff)
            assert (fault is None) == leaf_holds_by_the_page(*case, bound, tariff), seed
        proving += edge > 0
    assert proving > 80


def test_a_chain_holds_exactly_when_the_page_says_and_is_sound(thresholds):
    proving = tight = 0
    for seed in range(500):
        rng, metric, k, tariff, typical, factor = any_case(seed)
        n, scale = len(metric), rng.choice([1, 2, 2**32])
        points = rng.sample(range(n), rng.randint(0, n))
        positions = sorted(rng.randint(0, 6) * factor + seed % 5 // 4 * 2**80 for _ in points)
        weights = [rng.randint(0, typical * scale // 2) for _ in points]
        leaf = Leaf(points, weights, scale, positions)
        case = metric.distances, k, leaf
        edge = highest(lambda b, case=case, t=tariff: chain_holds_by_the_page(*case, b, t))
        for bound in {max(edge, 1), edge + 1, rng.randint(1, 2 * typical)}:
            expected = chain_holds_by_the_page(*case, bound, tariff)
            assert passes(metric, k, [leaf], bound, tariff) == expected, seed
        if edge:
            least = min((cost for _, _, cost in partitions(metric, k, tariff)), default=edge + 1)
            assert edge <= least, seed
            proving, tight = proving + 1, tight + (2 * edge > least)
    assert proving > 80
    assert tight > 10


def test_every_cheaper_clustering_obeys_the_sizes_of_its_leaf():
    checked = 0
    for seed in range(60):
        rng = random.Random(seed)
        metric, tariff = any_distances(rng, 4), any_tariff(rng).in_units(Rational(1))
        splits, every = [any_split(rng, 4) for _ in range(5)], list(partitions(metric, 4, tariff))
        for parts, sizes, cost in rng.sample(every, min(6, len(every))):
            yes = [s for s in splits if any(map(meets, parts, sizes, [s] * 4))]
            answers = Answers(tuple(yes), tuple(s for s in splits if s not in yes))
            demands = all_demands(4, answers)
            table, limits = verifier.sizes_of(metric.rows, answers, demands, cost + 1, tariff)
            for part, size in zip(parts, sizes, strict=True):
                met = [at for at, demand in enumerate(demands) if meets(part, size, demand)]
                assert table[np.ix_(met, met)].max() <= size < limits[met].min()
                checked += 1
    assert checked > 500


def meets(part, size, split):
    if isinstance(split, Together):
        return set(split) <= set(part)
    return size >= split.diameter and (not split.points or set(split.points) & set(part))
