"""No certificate, random or tampered with, proves more than the exhaustive optimum."""

import copy
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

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
from refmsr.model.control import Control
from refmsr.model.matrix import integer_matrix
from refmsr.model.rows import MatrixRows
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.oracle.exhaustive import optimum
from refmsr.search.optimal import solve_optimal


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


def random_tariff(rng, metric):
    lengths = metric.distances.ravel().tolist()
    if rng.random() < 0.25:
        return PLAIN
    power = rng.choice([1, 2, 3])
    opening = Rational(rng.choice([0, 0, 1, rng.choice(lengths) ** power]), rng.choice([1, 3]))
    cap = rng.choice([None, Rational(rng.choice(lengths)), rng.choice(lengths) + Rational(1, 2)])
    return Tariff(power, opening, cap, rng.choice([0, 0, 1, 2]))


def random_tree(rng, metric, demands, depth, tariff=PLAIN):
    n, lengths = len(metric), metric.distances.ravel().tolist()
    if depth and rng.random() < 0.6:
        point, center = (rng.choice([None, rng.randrange(n)]) for _ in range(2))
        split = Split(max(0, rng.choice(lengths) - rng.randrange(2)), point, center)
        yes, no = (random_tree(rng, metric, m, depth - 1, tariff) for m in (demands + 1, demands))
        return [split, *yes, *no]
    listed = rng.sample(range(demands), rng.choice([demands, rng.randint(0, demands)]))
    scale, price = rng.choice([1, 1, 3, 2**32]), tariff.in_units(metric.unit).price
    factor = scale * rng.choice([1, 1, 1, 2**14, 2**60])
    weights = [
        tuple(factor * price(rng.choice(lengths)) // rng.randint(1, 3) for _ in listed)
        for _ in range(rng.choice([0, 1, 1, 1, 2, 3]))
    ]
    return [Leaf(tuple(listed), tuple(weights), scale)]


def specified_bound(distances, k, nodes, tariff):
    """The rules of docs/certificate.md, word for word."""
    n, nodes, price = len(distances), iter(nodes), tariff.price
    k = min(k, n)

    def subtree(demands, limit):
        node = next(nodes)
        if isinstance(node, Leaf):
            return leaf([[demands[j][c] for j in node.demands] for c in range(n)], limit, node)
        demand = [
            max(node.radius, 0 if node.point is None else distances[c][node.point])
            if node.center in (None, c)
            else math.inf
            for c in range(n)
        ]
        return min(
            subtree([*demands, demand], limit), subtree(demands, list(map(min, limit, demand)))
        )

    def leaf(table, limit, node):
        if all(j < n for j in node.demands) and len(node.demands) <= tariff.outliers:
            return 0
        balls = [(c, s) for c in range(n) for s in table[c] if s < limit[c]]

        def held(y, c, s):
            return sum(w for w, t in zip(y, table[c], strict=True) if t <= s)

        def rest(y, i, r):
            points = sorted(
                (w for w, j in zip(y, node.demands, strict=True) if j < n), reverse=True
            )
            total = sum(y) - sum(points[: tariff.outliers])
            excess = max([0, *(held(y, c, s) - node.scale * price(s) for c, s in balls if s <= r)])
            return Fraction(total - held(y, i, r) - (k - 1) * excess, node.scale)

        rests = ((r, max([0, *(rest(y, i, r) for y in node.weights)])) for i, r in balls)
        return min((price(r) + math.ceil(most) for r, most in rests), default=math.inf)

    if tariff.cap is None:
        return subtree(distances, [math.inf] * n)
    return min(subtree(distances, [tariff.cap + 1] * n), k * price(tariff.cap) + 1)


THRESHOLDS = {"bound._BLOCK": 1, "leaf._KEY_LIMIT": 0, "leaf._SUM_LIMIT": 0}
"""Lowered, they send any leaf through blocks of one centre, the slow sort and the float filter."""


def bounds_on_every_path(rows, k, nodes, tariff):
    bounds = {proven_bound(rows, k, nodes, tariff)}
    for names in (*([name] for name in THRESHOLDS), THRESHOLDS):
        with pytest.MonkeyPatch.context() as patch:
            for name in names:
                patch.setattr(f"refmsr.certificate.radii.{name}", THRESHOLDS[name])
            bounds.add(proven_bound(rows, k, nodes, tariff))
    return bounds


def is_sound(bound, metric, k, tariff):
    best = optimum(metric, k, "radii", tariff)
    return best is None or bound * tariff.in_units(metric.unit).unit <= best


@settings(max_examples=50)
@given(
    st.integers(1, 5).flatmap(any_distances), st.integers(1, 8), st.randoms(use_true_random=True)
)
def test_a_random_tree_proves_what_the_specification_says_and_no_more(metric, k, rng):
    for tariff in (random_tariff(rng, metric) for _ in range(3)):
        nodes, whole = (
            random_tree(rng, metric, len(metric), 2, tariff),
            tariff.in_units(metric.unit),
        )
        assert read_certificate(metric, write_certificate(metric, nodes), tariff) == nodes
        bound = specified_bound(metric.distances.tolist(), k, nodes, whole)
        assert bounds_on_every_path(metric.rows, k, nodes, whole) == {bound}
        assert is_sound(bound, metric, k, tariff)


@settings(max_examples=40)
@given(
    st.integers(3, 6).flatmap(any_distances), st.integers(1, 3), st.randoms(use_true_random=True)
)
def test_tight_weights_and_their_neighbours_prove_what_the_specification_says(metric, k, rng):
    """The search's weights tie many balls to the last unit, which no float can tell apart."""
    tariff = random_tariff(rng, metric)
    whole = tariff.in_units(metric.unit)
    honest = solve_optimal(metric, k, "radii", Control(), False, tariff).certificate
    for certificate in [honest, *(tampered(rng, honest) for _ in range(3))]:
        try:
            nodes = read_certificate(metric, certificate, tariff)
        except InvalidCertificate:
            assert certificate is not honest
        else:
            bound = specified_bound(metric.distances.tolist(), k, nodes, whole)
            assert bounds_on_every_path(metric.rows, k, nodes, whole) == {bound}
            assert is_sound(bound, metric, k, tariff)


def test_a_demand_that_a_split_added_cannot_be_left_out():
    rows = refmsr.Metric.from_points([0, 10]).rows
    tariff = Tariff(opening_cost=Rational(3), outliers=2).in_units(Rational(1))
    branch = Branch(rows, 2, yes=(Split(0, 0), Split(0, 1)), tariff=tariff)
    assert leaf_bound(branch, Leaf((0, 1), ((3, 3),)), 99) == 0
    assert leaf_bound(branch, Leaf((2, 3), ((3, 3),)), 99) == 6


def test_a_weight_may_reach_the_price_of_the_largest_distance_and_no_more():
    metric, tariff = refmsr.Metric(integer_matrix([[0, 1, 1], [1, 0, 5], [1, 5, 0]])), Tariff(2)
    heaviest = [Leaf((0,), ((2**96 * 25,),))]
    assert read_certificate(metric, write_certificate(metric, heaviest), tariff) == heaviest
    with pytest.raises(InvalidCertificate, match="the weights"):
        read_certificate(
            metric, write_certificate(metric, [Leaf((0,), ((2**96 * 25 + 1,),))]), tariff
        )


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
