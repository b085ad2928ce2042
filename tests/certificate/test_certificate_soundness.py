"""No certificate, random or tampered with, proves more than the exhaustive optimum."""

import copy
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import refmsr
from refmsr import strategies
from refmsr.certificate.document import InvalidCertificate
from refmsr.certificate.radii.bound import Branch, leaf_bound, proven_bound
from refmsr.certificate.radii.nodes import (
    Leaf,
    Split,
    read_certificate,
    write_certificate,
)
from refmsr.model.matrix import integer_matrix
from refmsr.model.rows import MatrixRows
from refmsr.oracle.exhaustive import optimum


@st.composite
def any_distances(draw, n):
    """Symmetric, with no regard for the triangle inequality, some of them near an overflow."""
    base = draw(st.sampled_from([1, 1, 1, 2**43, 2**58, 2**70]))
    rows = np.zeros((n, n), dtype=object)
    for i in range(n):
        for j in range(i):
            rows[i, j] = rows[j, i] = base * draw(st.integers(0, 12)) + draw(st.integers(0, 2))
    copies = [*range(n), *draw(st.lists(st.integers(0, n - 1), max_size=2))]
    return refmsr.Metric(integer_matrix(rows[np.ix_(copies, copies)]))


def random_tree(rng, metric, demands, depth):
    n, lengths = len(metric), metric.distances.ravel().tolist()
    if depth and rng.random() < 0.6:
        point, center = (rng.choice([None, rng.randrange(n)]) for _ in range(2))
        split = Split(max(0, rng.choice(lengths) - rng.randrange(2)), point, center)
        yes, no = (random_tree(rng, metric, count, depth - 1) for count in (demands + 1, demands))
        return [split, *yes, *no]
    listed = rng.sample(range(demands), rng.choice([demands, rng.randint(0, demands)]))
    scale = rng.choice([1, 1, 3, 2**32])
    factor = scale * rng.choice([1, 1, 1, 2**14, 2**60])
    weights = [
        tuple(factor * rng.choice(lengths) // rng.randint(1, 3) for _ in listed)
        for _ in range(rng.randint(0, 3))
    ]
    return [Leaf(tuple(listed), tuple(weights), scale)]


def specified_bound(distances, k, nodes):
    """The rules of docs/certificate.md, word for word."""
    n, far, nodes = len(distances), max(map(max, distances)), iter(nodes)

    def subtree(demands, limit):
        node = next(nodes)
        if isinstance(node, Leaf):
            table = [
                [t if t < limit[c] else far for t in (demands[j][c] for j in node.demands)]
                for c in range(n)
            ]
            return leaf(table, node)
        demand = [
            max(node.radius, 0 if node.point is None else distances[c][node.point])
            if node.center in (None, c)
            else far
            for c in range(n)
        ]
        return min(
            subtree([*demands, demand], limit), subtree(demands, list(map(min, limit, demand)))
        )

    def leaf(table, node):
        balls = [(c, s) for c in range(n) for s in table[c]]

        def held(y, c, s):
            return Fraction(sum(w for w, t in zip(y, table[c], strict=True) if t <= s), node.scale)

        def rest(y, i, r):
            excess = max([0, *(held(y, c, s) - s for c, s in balls if s <= r)])
            return Fraction(sum(y), node.scale) - held(y, i, r) - (k - 1) * excess

        bounds = (r + max([0, *(rest(y, i, r) for y in node.weights)]) for i, r in balls)
        return math.ceil(min(bounds, default=0))

    return subtree(distances, [far] * n)


@given(
    st.integers(1, 5).flatmap(any_distances), st.integers(1, 6), st.randoms(use_true_random=True)
)
def test_a_random_tree_proves_what_the_specification_says_and_no_more(metric, k, rng):
    nodes = random_tree(rng, metric, len(metric), 2)
    assert read_certificate(metric, write_certificate(metric, nodes)) == nodes
    bound = proven_bound(metric.rows, k, nodes)
    assert bound == specified_bound(metric.distances.tolist(), k, nodes)
    assert bound <= optimum(metric, k, "radii")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("refmsr.certificate.radii.bound._BLOCK", 1)
        assert proven_bound(metric.rows, k, nodes) == bound


def test_a_no_for_one_centre_leaves_its_copy_free():
    metric = refmsr.Metric.from_points([0, 5, 5, 10])
    leaf = Leaf((0, 3), ((10, 10),))
    assert leaf_bound(Branch(metric.rows, 1, no=(Split(1, center=1),)), leaf, 10) == 5
    both = (Split(1, center=1), Split(1, center=2))
    assert leaf_bound(Branch(metric.rows, 1, no=both), leaf, 10) == 10


def tampered(rng, certificate):
    certificate = copy.deepcopy(certificate)
    nodes = certificate["nodes"]
    node = rng.choice(nodes)
    if len(nodes) > 1 and rng.random() < 0.3:
        other = rng.randrange(len(nodes))
        nodes[nodes.index(node)], nodes[other] = nodes[other], node
    elif "radius" in node:
        node[rng.choice(["radius", "point", "center"])] = rng.choice([0, 1, node["radius"] + 1])
    elif node["demands"]:
        vector, at = rng.choice(node["weights"]), rng.randrange(len(node["demands"]))
        if rng.random() < 0.2:
            node["demands"][at] += 1
        else:
            vector[at] = rng.choice(
                [-1, 0, vector[at] + 1, 2 * vector[at], 2**62, 2**63, 2**64 + 1]
            )
        node["scale"] = rng.choice([1, node["scale"]])
    return certificate


@given(
    strategies.problems(st.one_of(strategies.near_uniform(5, 9), strategies.metrics(4, 8))),
    st.sampled_from(["optimal", "certified"]),
    st.randoms(use_true_random=True),
)
def test_no_tampering_and_no_other_problem_gives_a_false_bound(problem, method, rng):
    metric, k = problem
    honest = refmsr.solve(metric, k, method=method).certificate
    order = rng.sample(range(len(metric)), len(metric))
    shuffled = refmsr.Metric(metric.distances[np.ix_(order, order)])
    for other, other_k in ((metric, k), (metric, k + 1), (shuffled, k)):
        best = optimum(other, other_k, "radii")
        for certificate in [honest, *(tampered(rng, honest) for _ in range(4))]:
            try:
                nodes = read_certificate(other, certificate)
            except InvalidCertificate:
                assert certificate is not honest
            else:
                assert proven_bound(other.rows, other_k, nodes) <= best


def test_weights_whose_sum_would_wrap_around_prove_nothing_false():
    distances = integer_matrix([[0, 1, 9], [1, 0, 9], [9, 9, 0]])
    for weight in (2**61, 2**62, 2**63 - 1, 2**63):
        leaf = Leaf((0, 1, 2), ((weight,) * 3,))
        assert [proven_bound(MatrixRows(distances), k, [leaf]) for k in (1, 2, 3, 10**30)] == [
            9,
            1,
            0,
            0,
        ]
