"""The verifier for diameters against its page, and against every partition of small inputs."""

import json
import random
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy.utilities.iterables import multiset_partitions

import refmsr
from refmsr.certificate.diameters.bound import Answers, demand_of, overpaid_sets, prices_of
from refmsr.certificate.diameters.cliques import Prices, Work, overpaid_cliques
from refmsr.certificate.diameters.nodes import Leaf, Together, Wide
from refmsr.certificate.document import InvalidCertificate
from refmsr.certificate.lower_bound import certified_bound
from refmsr.model.matrix import integer_matrix
from refmsr.oracle.exhaustive import optimum

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")

seeds = st.integers(0, 2**32)


def any_distances(rng, n, factor=1):
    """Symmetric, with ties and zeros, and seldom a metric."""
    upper = np.triu([[rng.randint(0, 12) for _ in range(n)] for _ in range(n)], 1)
    return refmsr.Metric(integer_matrix((upper + upper.T).astype(object) * factor))


def any_split(rng, n, factor=1):
    if rng.random() < 0.4:
        return Together(rng.randrange(n), rng.randrange(n))
    return Wide(rng.randint(0, 13) * factor, tuple(rng.choices(range(n), k=rng.randint(0, 3))))


def all_demands(n, answers):
    return [Wide(0, (j,)) for j in range(n)] + [demand_of(split) for split in answers.yes]


def holds_by_the_page(d, k, answers, leaf, bound):
    demands = [all_demands(len(d), answers)[j] for j in leaf.demands]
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

    excess = (sum(leaf.weights) - leaf.scale * (bound - 1) - 1) // k
    for size in range(1, len(demands) + 1):
        for chosen in combinations(zip(demands, leaf.weights, strict=True), size):
            met, weights = zip(*chosen, strict=True)
            price = max(max(a.diameter, near(a, b)) for a in met for b in met)
            price = widest if bound - widest <= price < widest else price
            allowed = all(price < max(map(cap, a.points or "*")) for a in met)
            if allowed and sum(weights) > leaf.scale * price + excess:
                return False
    return excess >= 0


def test_a_leaf_holds_exactly_when_the_page_says():
    verdicts = []
    for seed in range(150):
        rng, factor = random.Random(seed), (1, 1, 2**70)[seed % 3]
        n, k, scale = rng.randint(2, 5), rng.randint(1, 3), rng.randint(1, 3)
        metric = any_distances(rng, n, factor)
        answers = Answers(*(
            tuple(any_split(rng, n, factor) for _ in range(rng.randint(0, 3))) for _ in "yn"
        ))  # fmt: skip
        count = n + len(answers.yes)
        demands = rng.sample(range(count), rng.randint(0, min(count, 5)))
        leaf = Leaf(demands, [rng.randint(0, 9 * scale) * factor for _ in demands], scale)
        for bound in range(factor, 20 * factor, 2 * factor):
            holds = next(overpaid_sets(metric.rows, k, answers, leaf, bound), None) is None
            assert holds == holds_by_the_page(metric.distances, k, answers, leaf, bound), seed
            verdicts.append(holds)
    assert 0.2 < np.mean(verdicts) < 0.8


@given(seeds)
def test_every_cheaper_partition_obeys_the_prices_of_its_leaf(seed):
    rng = random.Random(seed)
    metric, splits = any_distances(rng, 5), [any_split(rng, 5) for _ in range(5)]
    for parts in rng.sample(list(multiset_partitions(list(range(5)))), 8):
        sizes = [metric.rows.widest(part).length for part in parts]

        def meets(part, size, split):
            if isinstance(split, Together):
                return set(split) <= set(part)
            return size >= split.diameter and (not split.points or set(split.points) & set(part))

        yes = [s for s in splits if any(map(meets, parts, sizes, [s] * 5))]
        answers = Answers(tuple(yes), tuple(s for s in splits if s not in yes))
        demands = all_demands(5, answers)
        table, limits = prices_of(metric.rows, answers, demands, sum(sizes) + 1)
        for part, size in zip(parts, sizes, strict=True):
            met = [at for at, demand in enumerate(demands) if meets(part, size, demand)]
            assert table[np.ix_(met, met)].max() <= size < limits[met].min()


@pytest.mark.parametrize("clashing", [0.03, 0.08, 0.3, 0.7])
def test_the_search_finds_the_heaviest_clique(clashing):
    networkx = pytest.importorskip("networkx")
    for seed in range(6):
        rng = np.random.default_rng(seed)
        upper = np.triu(
            np.where(rng.random((28, 28)) < clashing, 9, rng.integers(0, 3, (28, 28))), 1
        )
        table, weights = upper + upper.T, rng.integers(1, 30, 28).tolist()
        gains = []
        for price in range(3):
            graph = networkx.from_numpy_array((table <= price) & ~np.eye(28, dtype=bool))
            networkx.set_node_attributes(graph, dict(enumerate(weights)), "y")
            gains.append(networkx.max_weight_clique(graph, "y")[1] - 7 * price)
        prices = Prices(table, np.full(28, 9))
        assert not list(overpaid_cliques(prices, weights, 7, max(gains), Work(10**7)))
        for excess in (0, max(gains) - 1):
            *_, last = overpaid_cliques(prices, weights, 7, excess, Work(10**7))
            gain = sum(weights[a] for a in last) - 7 * table[np.ix_(last, last)].max()
            assert gain == max(gains)


def tampered(rng, certificate, n):
    """With one number changed, or with a split put above a leaf that then stands twice."""
    changed = json.loads(json.dumps(certificate))
    at = rng.randrange(len(changed["nodes"]))
    node = changed["nodes"][at]
    key = rng.choice(list(node))
    if "scale" in node and rng.random() < 0.3:
        split = json.loads(json.dumps(any_split(rng, n)._asdict()))
        changed["nodes"][at:at] = [split, dict(node)]
    elif not isinstance(node[key], list):
        node[key] = rng.choice([0, node[key] - 1, node[key] + 1, 2 * node[key]])
    elif node[key]:
        place = rng.randrange(len(node[key]))
        node[key][place] = rng.choice([0, node[key][place] + 1, 2 * node[key][place]])
    return changed


def test_no_tampering_proves_more_than_the_optimum():
    survived = 0
    for seed in range(15):
        rng = random.Random(seed)
        metric, k = any_distances(rng, 9), rng.randint(2, 4)
        certificate = refmsr.solve(metric, k, "diameters", "optimal").certificate
        best = optimum(metric, k, "diameters")
        assert certified_bound(metric, k, "diameters", certificate) == best
        for _ in range(25):
            changed = tampered(rng, certificate, 9)
            with pytest.raises(InvalidCertificate):
                certified_bound(metric, k, "diameters", changed | {"bound": int(best) + 1})
            try:
                survived += certified_bound(metric, k, "diameters", changed) == best
            except InvalidCertificate:
                continue
            certificate = changed
    assert survived > 50
