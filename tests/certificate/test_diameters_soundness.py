"""The search for cliques against networkx, and tampered certificates against the optimum."""

import json
import random

import numpy as np
import pytest
from diameters_cases import any_distances, any_split

import refmsr
from refmsr.certificate.diameters.cliques import Sizes, Work, overpaid_cliques
from refmsr.certificate.document import InvalidCertificate
from refmsr.certificate.lower_bound import certified_bound
from refmsr.oracle.exhaustive import optimum

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")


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
        sizes = Sizes(table, np.full(28, 9))
        assert not list(overpaid_cliques(sizes, weights, 7, max(gains), Work(10**7), int))
        clique, over = next(overpaid_cliques(sizes, weights, 7, max(gains) - 1, Work(10**7), int))
        gain = sum(weights[a] for a in clique) - 7 * table[np.ix_(clique, clique)].max()
        assert (gain, over) == (max(gains), 1)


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
