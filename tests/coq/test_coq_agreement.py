"""The Coq and the Python verifier for radii give the same bound, or both refuse."""

import random

import pytest
from coq_certificates import define_rows, printed_bounds, random_matrix, replaced, tree_term

from refmsr import solve
from refmsr.certificate.document import MAX_DEPTH, InvalidCertificate
from refmsr.certificate.radii.bound import proven_bound
from refmsr.certificate.radii.nodes import (
    MAX_SCALE,
    MAX_WEIGHT_FACTOR,
    Leaf,
    Split,
    read_certificate,
    write_certificate,
)
from refmsr.model.matrix import integer_matrix
from refmsr.model.metric import Metric

pytestmark = pytest.mark.coq


def python_verdict(metric, k, nodes):
    try:
        checked = read_certificate(metric, write_certificate(metric, nodes))
    except InvalidCertificate:
        return None
    return proven_bound(metric.rows, k, checked)


def agreed_verdicts(coq, metrics, cases):
    """``cases`` are (index of a metric, k, nodes). None stands for a refusal."""
    lines = define_rows(metrics) + [
        f"Eval vm_compute in proven_bound rows_{at} {k} {tree_term(nodes)}."
        for at, k, nodes in cases
    ]
    answers = printed_bounds(coq("certificate.radii.bound", "\n".join(lines)))
    verdicts = [python_verdict(metrics[at], k, nodes) for at, k, nodes in cases]
    assert answers == verdicts
    return verdicts


def random_tree(rng, n, far, demands, depth):
    if depth and rng.random() < 0.7:
        point, center = (rng.choice([None, rng.randrange(n)]) for _ in range(2))
        return [
            Split(rng.randint(0, far), point, center),
            *random_tree(rng, n, far, demands + 1, depth - 1),
            *random_tree(rng, n, far, demands, depth - 1),
        ]
    listed = tuple(j for j in rng.sample(range(demands), demands) if rng.random() < 0.9)
    scale = rng.choice([1, 3, 1000, MAX_SCALE])
    weights = tuple(
        tuple(rng.randint(0, 2 * scale * far // n) for _ in listed)
        for _ in range(rng.randint(1, 3))
    )
    return [Leaf(listed, weights, scale)]


def tampered(rng, nodes, n, far):
    """Ways to spoil a certificate: some break the format, and some only change the bound."""
    at = rng.choice([at for at, node in enumerate(nodes) if getattr(node, "weights", ())])
    leaf = nodes[at]
    y, j = leaf.weights[0], rng.randrange(len(leaf.demands))
    heaviest = MAX_WEIGHT_FACTOR * far
    vectors = [replaced(y, j, w) for w in (-1, 0, 2 * y[j] + 1, 2**63, heaviest, heaviest + 1)]
    changes = [
        *({"weights": replaced(leaf.weights, 0, v)} for v in [*vectors, y[1:], (*y, 0), y[::-1]]),
        *({"scale": scale} for scale in (-1, 0, 1, 2 * leaf.scale, MAX_SCALE, MAX_SCALE + 1)),
        *({"demands": replaced(leaf.demands, j, i)} for i in (-1, n, 10**30, leaf.demands[j - 1])),
        {"weights": ()},
    ]
    yield from (replaced(nodes, at, leaf._replace(**change)) for change in changes)
    yield from (nodes[:-1], [*nodes, Leaf()], nodes[::-1], replaced(nodes, at, Leaf()))
    splits = [
        Split(-1),
        Split(far),
        Split(far + 1),
        Split(0, n),
        Split(0, None, -1),
        Split(1, 0, 1),
    ]
    yield from (replaced(nodes, at, split, leaf, leaf) for split in splits)
    for at in [at for at, node in enumerate(nodes) if isinstance(node, Split)][:2]:
        yield replaced(nodes, at, nodes[at]._replace(radius=nodes[at].radius // 2))


def test_random_trees_on_any_matrix(coq):
    rng = random.Random(6)
    ranges = [(0, 3), (1, 30), (10, 20), (2**62, 2**70)]
    metrics = [random_matrix(rng, n, *span) for n in (1, 3, 8, 12) for span in ranges]
    cases = [
        (at, rng.choice([1, 2, 2, 3, 13]), random_tree(rng, n, int(metric.distances.max()), n, 3))
        for at, metric in enumerate(metrics)
        for n in [len(metric)] * 20
    ]
    verdicts = agreed_verdicts(coq, metrics, cases)
    assert None not in verdicts
    assert sum(bound > 0 for bound in verdicts) >= 80


@pytest.mark.filterwarnings("ignore:the triangle inequality fails")
def test_the_solvers_certificates_valid_and_tampered(coq):
    rng = random.Random(7)
    metrics = [random_matrix(random.Random(seed), 12, 1, 100) for seed in (0, 6, 7, 8, 12)]
    cases, costs, branching, k = [], {}, 0, 4
    for at, metric in enumerate(metrics):
        for method in ("optimal", "certified"):
            result = solve(metric, k, method=method)
            nodes = read_certificate(metric, result.certificate)
            branching += len(nodes) > 1
            costs[len(cases)] = result.lower_bound
            cases += [
                (at, k, nodes),
                (at, k + 1, nodes),
                (at, k - 1, nodes),
                (at - 1 if at else 1, k, nodes),
            ]
            cases += [
                (at, k, bad)
                for bad in tampered(rng, nodes, len(metric), int(metric.distances.max()))
            ]
    verdicts = agreed_verdicts(coq, metrics, cases)
    assert {at: verdicts[at] for at in costs} == costs
    assert branching
    assert 100 <= verdicts.count(None) <= len(verdicts) - 100


def test_both_stop_at_the_same_depth(coq):
    metric = Metric(integer_matrix([[0, 1], [1, 0]]))
    chains = [[Split(1), Leaf()] * depth + [Leaf()] for depth in (MAX_DEPTH, MAX_DEPTH + 1)]
    assert agreed_verdicts(coq, [metric], [(0, 1, chain) for chain in chains]) == [0, None]
