"""Sums of roots, enclosing balls and free optima, against definitions that share no code."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Matrix, Rational

from refmsr import Metric
from refmsr.model.free_ball import farthest, inside, rounded_radius, space_of
from refmsr.model.roots import RootSum
from refmsr.oracle import free_optimum as search
from refmsr.oracle.enclosing import smallest_ball
from refmsr.oracle.free_optimum import free_optimum


def space(points):
    return space_of(Metric.from_points(points))


def square(a, b):
    return sum((x - y) ** 2 for x, y in zip(a, b, strict=True))


@cache
def circumcentre(points):
    edges = Matrix([[x - y for x, y in zip(p, points[0], strict=True)] for p in points[1:]])
    if not (gram := edges * edges.T).det():
        return None
    return tuple(Matrix(points[0]) + edges.T * gram.solve(gram.diagonal().T / 2))


def least_square(points):
    """The smallest ball is centred at the circumcentre of some of the points."""
    subsets = (s for size in range(2, len(points[0]) + 2) for s in combinations(points, size))
    centers = [points[0], *filter(None, map(circumcentre, subsets))]
    return min(max(square(p, center) for p in points) for center in centers)


@st.composite
def clouds(draw, most):
    """Ties of every kind, at times broken far below the precision of floats."""
    d, stretch = draw(st.integers(1, 3)), draw(st.sampled_from([1, 1, 10**25]))
    coordinate = st.builds(lambda a, b: a * stretch + b, st.integers(-2, 2), st.integers(0, 1))
    return draw(st.lists(st.tuples(*[coordinate] * d), min_size=1, max_size=most))


def test_sums_of_roots_compare_exactly():
    assert RootSum([2, 8]) == RootSum([18]) == RootSum([Rational(1, 2)]) * 6
    assert RootSum([Rational(1, 9), Rational(4, 9)]) == 1
    assert -1 < RootSum() == 0 < RootSum([2]) + 1 < Rational(5, 2)
    n = 10**40
    assert RootSum([n, n + 3]) < RootSum([n + 1, n + 2])  # by about 10⁻⁶⁰


@settings(max_examples=50)
@given(st.lists(st.fractions(0, 50, max_denominator=9), max_size=4), st.integers(0, 30))
def test_rounding_a_sum_of_roots(squares, places):
    total, step = RootSum(Rational(q) for q in squares), Rational(1, 10**places)
    with mpmath.workdps(90):
        steps = sum(mpmath.sqrt(mpmath.mpf(q.numerator) / q.denominator) for q in squares)
        steps, noise = steps * 10**places, mpmath.mpf(10) ** -45
        assert total.below(step) == int(mpmath.floor(steps + noise)) * step
        assert total.above(step) == int(mpmath.ceil(steps - noise)) * step


@settings(max_examples=40)
@given(clouds(6))
def test_the_ball_is_the_smallest(points):
    ball = smallest_ball(space(points), range(len(points)))
    assert ball.squared_radius == max(square(p, ball.center) for p in points)
    assert ball.squared_radius == least_square(tuple(points))


@settings(max_examples=60)
@given(clouds(9), st.randoms(use_true_random=False))
def test_any_proposal_leads_to_the_same_ball(points, random):
    everything = range(len(points))
    proposed = random.sample(everything, random.randint(1, len(points)))
    ours = space(points)
    assert smallest_ball(ours, everything, proposed=proposed) == smallest_ball(ours, everything)


@pytest.mark.parametrize(
    ("points", "squared_radius"),
    [
        (list(product((0, 1), repeat=8)), 2),
        (np.eye(60, dtype=int), Rational(59, 60)),
        ([(x, y) for x in range(-65, 66) for y in range(-65, 66) if x * x + y * y == 4225], 4225),
        ([(Fraction(i, 7), Fraction(i, 3), 5) for i in range(22)], Rational(29, 2)),
    ],
    ids=["cube", "simplex", "circle", "line"],
)
def test_degenerate_points(points, squared_radius):
    assert smallest_ball(space(points), range(len(points))).squared_radius == squared_radius


@settings(max_examples=50)
@given(clouds(8), st.sampled_from([0, Rational(1, 3), 10**25, -(10**400)]), st.integers(0, 7))
def test_membership_is_exact_on_the_rim(points, shift, on_rim):
    ours, center = space(points), tuple(Rational(shift) for _ in points[0])
    squares = [square(p, center) for p in points]
    point, found = farthest(ours, center, range(len(points)))
    assert found == squares[point] == max(squares)
    step = Rational(1, 7)
    assert rounded_radius(ours, center, range(len(points)), step) == RootSum([found]).above(step)
    rim = squares[on_rim % len(points)]
    for limit in (rim, rim * (1 - Rational(1, 10**900))):
        assert inside(ours, center, limit).tolist() == [bool(s <= limit) for s in squares]


@pytest.mark.parametrize(("push", "radius"), [(0, 10**20), (1, 10**20 + 1)])
def test_the_last_point_of_a_ring_counts(push, radius):
    ours = space([(-(10**20), 0)] * 500 + [(10**20, push)])
    assert rounded_radius(ours, (Rational(0),) * 2, range(501), Rational(1)) == radius


@settings(max_examples=40)
@given(clouds(6), st.integers(1, 3), st.booleans())
def test_the_optimum_is_the_least_over_all_partitions(points, k, tiny_core):
    ours = space(points)
    price = cache(lambda part: smallest_ball(ours, part).squared_radius if part else 0)
    partitions = {
        frozenset(tuple(j for j, label in enumerate(labels) if label == at) for at in range(k))
        for labels in product(range(k), repeat=len(points))
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "_CORE", 5 if tiny_core else 1000)
        cost, parts = free_optimum(ours, k)
    assert cost == min(RootSum(map(price, partition)) for partition in partitions)
    assert cost == RootSum(map(price, parts))
    assert len(parts) <= k and sorted(sum(parts, ())) == list(range(len(points)))
