"""Each shortcut of check against its plain definition, on awkward input and lowered thresholds.

They are: the pruned search for a best centre; rows of any integer width in balls and in their
sharing; the blocks and limits of the search for unnamed centres; the far-apart bound; the float
filters under free centres; and the size past which the optimum is no longer found exhaustively.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from unittest.mock import patch

import numpy as np
import pytest
from geometry import awkward, naive
from geometry.lowered import lowered, thresholds
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

from refmsr import Metric, check
from refmsr.certificate.lower_bound import certified_bound
from refmsr.model.errors import InternalError
from refmsr.model.matrix import integer_matrix
from refmsr.model.result import Cluster
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.oracle.exhaustive import optimum
from refmsr.validate import bounds, membership, unnamed_centers
from refmsr.validate.answers.answer import Stated
from refmsr.validate.geometry import AmongPoints, Anywhere
from refmsr.validate.pigeonhole import pigeonhole_certificate
from refmsr.validate.tolerance import Tolerance

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.model.errors.InputWarning")

EXACT = Tolerance(Rational(0), Rational(0), Rational(0))
RANDOM = st.randoms(use_true_random=True)
BUILDERS = st.one_of(
    st.builds(
        lambda *given: lambda: Metric.from_points(*given), awkward.coordinates(8), awkward.NORMS
    ),
    awkward.graphs(8).map(lambda graph: lambda: Metric.from_edges(graph[1])),
    awkward.matrices(8).map(lambda rows: lambda: Metric(integer_matrix(rows))),
)


def matrix_of(metric):
    origin = metric.origin()
    return metric.distances.tolist() if origin is None else naive.from_origin(origin)


def some(random, n):
    return np.array(sorted(random.sample(range(n), random.randint(1, n))))


@settings(max_examples=60)
@given(BUILDERS, thresholds(), RANDOM)
def test_radii_diameters_and_balls(build, names, random):
    with lowered(names):
        metric = build()
        rows, unit, points = matrix_of(metric), metric.unit, some(random, len(metric))
        geometry, center = (
            AmongPoints(metric, PLAIN, EXACT, lambda: None),
            random.randrange(len(rows)),
        )
        assert geometry.least_radius(points) == unit * min(
            max(row[j] for j in points) for row in rows
        )
        assert geometry.diameter(points) == unit * naive.diameter(rows, points)
        radius = max(0, random.choice([*rows[center], 2**200]) + Rational(random.randint(-1, 1), 3))
        inside = [j for j, distance in enumerate(rows[center]) if distance <= radius]
        assert geometry.ball(center, Stated(radius * unit, False)).tolist() == inside
        within = geometry.within(center, radius * unit, points)
        assert within.tolist() == [j in inside for j in points]


@settings(max_examples=40)
@given(BUILDERS, thresholds(), RANDOM)
def test_the_sharing_of_overlapping_balls(build, names, random):
    with lowered(names):
        metric = build()
        rows, centers = matrix_of(metric), some(random, len(metric)).tolist()[:3]
        wide = [{"center": i, "radius": (max(rows[i]) + 1) * metric.unit} for i in centers]
        owners = [min(centers, key=row.__getitem__) for row in rows]
        parts = [[j for j, owner in enumerate(owners) if owner == i] for i in set(owners)]
        judgement = check(metric, 3, wide, objective="diameters")
        assert judgement.cost == metric.unit * sum(naive.diameter(rows, part) for part in parts)


@settings(max_examples=40)
@given(BUILDERS, thresholds(), RANDOM, st.integers(1, 2))
def test_the_costs_of_unnamed_centres(build, names, random, power):
    with lowered(names), patch.object(unnamed_centers, "_AT_ONCE", 1):
        metric = build()
        rows, parts = matrix_of(metric), [some(random, len(metric)) for _ in range(2)]
        reaches = [[max(row[j] for j in part) for row in rows] for part in parts]
        choices = [
            [radius**power for radius in each if radius <= max(each[j] for j in part)]
            for each, part in zip(reaches, parts, strict=True)
        ]
        extras = {sum(pair) - sum(map(min, choices)) for pair in product(*choices)}
        extra = random.choice(sorted(extras)) + random.randint(0, 1)
        geometry = AmongPoints(metric, Tariff(power), EXACT, lambda: None)
        asked = geometry, parts, extra * metric.unit**power, Rational(0)
        assert unnamed_centers.centers_exist(*asked) == (extra in extras)
        with patch.object(unnamed_centers, "_MAX_DISTANCES", 0):
            assert unnamed_centers.centers_exist(*asked) is None


@settings(max_examples=40)
@given(awkward.coordinates(8), thresholds(), RANDOM)
def test_balls_around_any_place(places, names, random):
    exact = [[naive.fraction(x) for x in place] for place in places]
    middle = [(a + b) / 2 for a, b in zip(*random.choices(exact, k=2), strict=True)]
    squares = [naive.squared_norm(middle, place, "euclidean") for place in exact]
    with lowered(names):
        geometry = Anywhere(Metric.from_points(places), PLAIN, EXACT, lambda: None)
        center, points = tuple(Stated(Rational(x), False) for x in middle), some(random, len(exact))
        reach = geometry.reach(center, points)
        square = reach.squares[0] if hasattr(reach, "squares") else reach**2
        assert square == Rational(max(squares[j] for j in points))
        limit = max(abs(a - b) for a, b in zip(middle, random.choice(exact), strict=True))
        within = geometry.within(center, Rational(limit), points)
        assert within.tolist() == [squares[j] <= Fraction(limit) ** 2 for j in points]


@settings(max_examples=40)
@given(BUILDERS, thresholds(), RANDOM, st.sampled_from(["radii", "diameters"]))
def test_the_bounds_of_large_input_enclose_the_optimum(build, names, random, objective):
    with lowered(names), patch.object(bounds, "_EXHAUSTIVE_POINTS", 0):
        metric, k = build(), random.randint(1, 3)
        plain = Metric(integer_matrix(matrix_of(metric)), metric.unit)
        best, labels = optimum(plain, k, objective), random.choices(range(k), k=len(metric))
        judgement = check(metric, k, {"labels": labels}, objective=objective, ratio=1.5)
    assert judgement.lower_bound <= best <= judgement.upper_bound
    assert judgement.verdict != ("fail" if 2 * judgement.cost <= 3 * best else "pass")


@pytest.mark.parametrize(
    ("objective", "tariff", "bound"),
    [
        ("diameters", PLAIN, 30),
        ("radii", PLAIN, 20),
        ("diameters", Tariff(2, Rational(1), outliers=1), 101),
        ("radii", Tariff(2, Rational(1), outliers=1), 82),
        ("radii", Tariff(cap=Rational(19)), 39),
        ("diameters", Tariff(cap=Rational(20)), 41),
    ],
)
def test_far_apart_points_give_a_certificate(objective, tariff, bound):
    metric = Metric.from_points([0, 1, 10, 30, 100])
    certificate = pigeonhole_certificate(metric, 2, objective, tariff, lambda: None)
    assert certified_bound(metric, 2, objective, certificate, tariff) == bound


def test_far_too_many_labels_fail_unpriced():
    metric = Metric.from_points(range(5))
    assert check(metric, 2, range(5)).cost == 0
    with patch.object(membership, "_MOST_SURPLUS", 2):
        judgement = check(metric, 2, range(5))
    assert (judgement.defect.kind, judgement.cost) == ("clusters", None)


SITES = Metric.from_points([1000 * site + x for site in range(2) for x in range(10)])


def test_a_bound_above_a_valid_cost_is_an_internal_error():
    too_short = patch.object(AmongPoints, "diameter", lambda *_: Rational(1))
    with too_short, pytest.raises(InternalError, match="costs 1, but none costs less than 1009"):
        check(SITES, 1, [0] * 20, objective="diameters")
    dear = (Cluster((0, 1), diameter=Rational(9)),)
    for wrong, words in ((dear, "none costs less than 9"), (None, "none fits")):
        oracle = patch.object(bounds.exhaustive, "optimal_clusters", return_value=wrong)
        with oracle, pytest.raises(InternalError, match=words):
            check(Metric.from_points([0, 1]), 1, [0, 0], objective="diameters")


def test_a_solver_is_not_taken_at_its_word():
    honest = bounds.solve_certified

    def boasting(*given, **options):
        return replace(honest(*given, **options), certificate=None)

    with patch.object(bounds, "solve_certified", boasting), pytest.raises(InternalError):
        check(SITES, 2, [0] * 10 + [1] * 10, ratio=1)
