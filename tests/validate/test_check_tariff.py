"""check under a power, an opening cost, a cap and outliers, against trying every labelling."""

import json
import math
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from validate.test_check_free import smallest_circle

from refmsr import InputError, Metric, check, load, solve
from refmsr.model.matrix import integer_matrix
from refmsr.validate import bounds

LINE = Metric.from_points([0, 1, 2, 50, 52, 54, 200])
LABELS = [0, 0, 0, 1, 1, 1, -1]
CAP = {"radii": "max_radius", "diameters": "max_diameter"}
OBJECTIVES = st.sampled_from(list(CAP))


def balls(*pairs, **more):
    return {"clusters": [{"center": c, "radius": r} for c, r in pairs], **more}


class Problem:
    """The definition. ``size`` measures a list of points."""

    def __init__(self, n, k, size, power, opening_cost, cap, outliers):
        self.size, self.power, self.opening_cost = size, power, opening_cost
        self.cap, self.outliers = cap, outliers
        costs = {each: self.cost(each) for each in product(range(-1, k), repeat=n)}
        self.best = min(costs, key=costs.get)
        self.optimum = costs[self.best]

    def parts(self, labels):
        return [[j for j, own in enumerate(labels) if own == c] for c in set(labels) - {-1}]

    def cost(self, labels):
        if labels.count(-1) > self.outliers:
            return math.inf
        sizes = list(map(self.size, self.parts(labels)))
        if self.cap is not None and max(sizes, default=0) > self.cap:
            return math.inf
        return sum(self.opening_cost + size**self.power for size in sizes)

    def terms(self, objective):
        prices = {"power": self.power, "opening_cost": self.opening_cost}
        return {
            **prices,
            CAP[objective]: self.cap,
            "outliers": self.outliers,
            "objective": objective,
        }


def measure(rows, objective):
    if objective == "diameters":
        return lambda part: max(rows[i][j] for i in part for j in part)
    return lambda part: min(max(row[j] for j in part) for row in rows)


def tariffs(caps):
    return st.tuples(
        st.integers(1, 3), st.sampled_from([0, 3]), st.none() | caps, st.integers(0, 2)
    )


def labellings(n, k):
    return st.lists(st.integers(-1, k - 1), min_size=n, max_size=n).map(tuple)


@pytest.mark.filterwarnings("ignore:the triangle inequality")
@settings(max_examples=60)
@given(st.data(), st.integers(2, 5), st.integers(1, 2), OBJECTIVES, st.booleans())
def test_on_whole_distances_every_verdict_is_the_definitions(data, n, k, objective, as_if_large):
    entries = {(i, j): data.draw(st.integers(0, 9)) for i in range(n) for j in range(i)}
    rows = [[entries.get((max(i, j), min(i, j)), 0) for j in range(n)] for i in range(n)]
    problem = Problem(n, k, measure(rows, objective), *data.draw(tariffs(st.integers(0, 9))))
    labels = data.draw(st.just(problem.best) | labellings(n, k))
    ratio, bare = data.draw(st.sampled_from([1, 2])), data.draw(st.integers(0, 20))
    cost, optimum = problem.cost(labels), problem.optimum

    def passes(answer, **more):
        metric = Metric(integer_matrix(rows))
        verdict = check(metric, k, answer, ratio=ratio, **problem.terms(objective), **more).verdict
        assert verdict != "undecided"
        return verdict == "pass"

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounds, "_EXHAUSTIVE_POINTS", 0 if as_if_large else 16)
        assert passes({"labels": labels}) == (cost < math.inf and cost <= ratio * optimum)
        assert passes({"feasible": False}) == (optimum == math.inf)
        assert passes(bare, cost_only=True) == (optimum <= bare <= ratio * optimum)


TENTHS = st.integers(0, 60).map(lambda x: Fraction(x, 10))


@settings(max_examples=80)
@given(st.data(), st.lists(TENTHS, min_size=2, max_size=5), OBJECTIVES, tariffs(TENTHS))
def test_a_verdict_on_rounded_distances_holds_for_the_true_ones(data, places, objective, tariff):
    rows = [[abs(x - y) for x in places] for y in places]
    problem = Problem(len(places), 2, measure(rows, objective), *tariff)
    labels = data.draw(st.just(problem.best) | labellings(len(places), 2))
    ratio, cost = data.draw(st.sampled_from([1, 2, 9])), problem.cost(labels)
    coarse, terms = Metric.from_points(places, decimals=0), problem.terms(objective)
    right = cost < math.inf and cost <= ratio * problem.optimum
    answers = [({"labels": labels}, right), ({"feasible": False}, problem.optimum == math.inf)]
    if right:
        answers.append(({"labels": labels, "cost": cost}, True))
    for answer, is_right in answers:
        verdict = check(coarse, 2, answer, ratio=ratio, **terms).verdict
        assert verdict != ("fail" if is_right else "pass")


PLACES = st.lists(
    st.tuples(st.integers(0, 40), st.integers(0, 40)).map(lambda p: (p[0] / 7, p[1] / 7)),
    min_size=2,
    max_size=5,
)


@settings(max_examples=50)
@given(st.data(), PLACES, st.sampled_from([float, "{:g}".format]), st.sampled_from([None, 1]))
def test_an_optimal_answer_in_floats_never_fails(data, places, written, decimals):
    rows = [[math.dist(p, q) for p in places] for q in places]
    edges = st.sampled_from([x * (1 + 1e-15) for row in rows for x in row])
    problem = Problem(len(places), 2, measure(rows, "radii"), *data.draw(tariffs(edges)))
    answer = {"feasible": False}
    if problem.optimum < math.inf:
        reaches = [
            [max(row[j] for j in part) for row in rows] for part in problem.parts(problem.best)
        ]
        pairs = [(each.index(min(each)), float(written(min(each)))) for each in reaches]
        answer = balls(*pairs, cost=float(written(problem.optimum)))
    metric = Metric.from_points(places, decimals=decimals)
    assert check(metric, 2, answer, ratio=1, **problem.terms("radii")).verdict != "fail"


@pytest.mark.slow
@settings(max_examples=50)
@given(st.data(), PLACES, tariffs(st.sampled_from([0.51, 1.23, 2.07])), st.booleans())
def test_with_free_centres_the_verdict_is_the_definitions(data, places, tariff, as_if_large):
    problem = Problem(
        len(places), 2, lambda part: smallest_circle([places[j] for j in part]), *tariff
    )
    labels = data.draw(st.just(problem.best) | labellings(len(places), 2))
    cost, metric = problem.cost(labels), Metric.from_points(places)
    terms = {**problem.terms("radii"), "centers": "free", "ratio": 1.0123}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounds, "_EXHAUSTIVE_POINTS", 0 if as_if_large else 16)
        judgement = check(metric, 2, {"labels": labels}, **terms)
        none_fits = check(metric, 2, {"feasible": False}, **terms)
    right = cost < math.inf and cost <= 1.0123 * problem.optimum
    assert judgement.verdict == ("pass" if right else "fail")
    assert none_fits.verdict == ("pass" if problem.optimum == math.inf else "fail")
    assert cost == math.inf or float(judgement.cost) == pytest.approx(cost)


TERMS = {"power": 2, "opening_cost": 10, "max_radius": 2, "outliers": 1, "ratio": 1}


@pytest.mark.parametrize(
    "answer",
    [
        LABELS,
        [0, 0, 0, 1, 1, 1, None],
        [[0, 1, 2], [3, 4, 5]],
        {"clusters": [[0, 1, 2], [3, 4, 5]], "outliers": [6], "cost": 25},
        balls((1, 1), (4, 2)),
        balls((1, 1.0), (4, math.nextafter(2, 3)), cost=25.00000000000001, feasible=True),
        {"labels": LABELS, "outliers": [], "centers": [1, 4]},
        "0\n0\n0\n1\n1\n1\n-1\n",
        "a\na\na\nb\nb\nb\nnoise\n",
        "point,cluster\n0,0\n1,0\n2,0\n3,1\n4,1\n5,1\n6,\n",
        "x,cluster\n54,1\n0,0\n1,0\n2,0\n50,1\n52,1\n",
        "0 1 2\n3 4 5\n",
        "Cluster 1: 1 2 3\nCluster 2: 4 5 6\nOutliers: 7\n",
        "# Cluster: Noise\nID=7 200\n# Cluster: A\nID=1 0\nID=2 1\nID=3 2\n"
        "# Cluster: B\nID=4 50\nID=5 52\nID=6 54\n",
    ],
)
def test_the_ways_to_leave_a_point_out(answer, tmp_path):
    (data := tmp_path / "line.csv").write_text("x\n0\n1\n2\n50\n52\n54\n200\n")
    if isinstance(answer, str):
        (tmp_path / "answer").write_text(answer)
        answer = tmp_path / "answer"
    for k in (2, None):
        judgement = check(load(data), k, answer, **TERMS)
        assert (judgement.verdict, judgement.cost) == ("pass", 25)


@pytest.mark.parametrize(
    ("answer", "kind", "words"),
    [
        (balls((1, 1), (4, 2), cost=29), "cost", "prices of the radii add up to 25"),
        (balls((1, 1), (4, 2), cost=5), "cost", "add up to 25"),
        (balls((1, 1), (4, 3)), "cap", "is 3, above the cap of 2"),
        ({"labels": LABELS, "centers": [1, 3]}, "cap", "is 4"),
        ({"labels": LABELS, "cost": 37}, "cost", "no other centres"),
        ({"labels": LABELS, "cost": 28}, "ratio", "the optimum, 25"),
        ([0, 0, -1, 1, 1, 1, -1], "uncovered", "points 2, 6"),
        (balls((0, 1), (4, 2)), "uncovered", "the most outliers allowed are 1"),
        (balls((1, 1), (4, 2), outliers=[0, 6]), "uncovered", "points 0, 6"),
        (balls((1, 1), (4, 2), outliers=[]), "uncovered", "point 6"),
        (balls((1, 1), (4, 2), outliers=[7]), "index", "point 7"),
        ({"clusters": [[0, 1, 2], [3, 4, 5]], "outliers": [5]}, "index", "point 5"),
        (balls((1, 1), (4, 2), (6, 0)), "ratio", "the cost 35"),
        ({"feasible": False}, "feasible", "one of cost 25 does"),
    ],
)
def test_the_usual_mistakes(answer, kind, words):
    judgement = check(LINE, None, answer, **TERMS)
    assert (judgement.defect.kind, words in judgement.reasons[0]) == (kind, True)


def test_lines_of_clusters_are_no_table_however_many_may_be_left_out(tmp_path):
    (answer := tmp_path / "answer").write_text("0 1 2\n3 4 5\n")
    assert check(LINE, 2, answer, outliers=5, ratio=1).cost == 3


def test_a_ball_does_not_take_in_an_outlier_just_past_the_cap():
    metric = Metric.from_points([0, 1, 2.000001])
    assert check(metric, 1, balls((0, 2.0)), max_radius=2, outliers=1, ratio=9)
    assert check(metric, 1, balls((0, 2.0)), max_radius=2, ratio=9).defect.kind == "uncovered"


def test_at_the_caps_edge_rounding_decides_nothing():
    pair = Metric.from_points([(0, 0), (1, 1)], decimals=2)  # 1.42 for 1.414...

    def verdicts(cap):
        answers = ([0, 0], {"feasible": False})
        return [check(pair, 1, answer, max_radius=cap, ratio=2).verdict for answer in answers]

    assert verdicts(1.42) == ["pass", "fail"]
    assert verdicts(1.415) == verdicts(1.411) == ["undecided", "undecided"]
    assert verdicts(1.41) == ["fail", "pass"]


@pytest.mark.parametrize("centers", ["points", "free"])
@pytest.mark.parametrize("cap", [2, 0])
def test_a_result_is_judged_on_its_tariff_when_that_is_asked_for(centers, cap):
    tariff = {"power": 2, "max_radius": cap, "outliers": 1, "centers": centers}
    result = solve(LINE, 2, method="optimal", **tariff)
    assert check(LINE, 2, result, ratio=1, **tariff).verdict == "pass"
    with pytest.raises(InputError, match=f"for --power 2 --max-radius {cap} --outliers 1"):
        check(LINE, 2, result, centers=centers)


def test_the_command(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "line.csv").write_text("x\n0\n1\n2\n50\n52\n54\n200\n")
    (tmp_path / "none.json").write_text('{"feasible": false}')
    flags = ["--power", "2", "--opening-cost", "10", "--outliers", "1", "--ratio", "1"]
    assert cli("solve", "line.csv", *flags[:-2], "-o", "labels.csv").status == 0
    status, out, _ = cli("check", "line.csv", "labels.csv", *flags)
    assert (status, "power 2, opening cost 10, at most 1 outlier)" in out) == (0, True)
    report = json.loads(cli("check", "line.csv", "25", "--cost-only", "--json", *flags).out)
    assert (report["verdict"], report["power"], report["outliers"]) == ("pass", 2, 1)
    out = cli("check", "line.csv", "none.json", "-k", 2, "--max-radius", 9, "--ratio", 1).out
    assert out.startswith("pass: no clustering fits the cap")
    for wrong, words in (
        ("-k 2 --power 2", "--ratio"),
        ("--power 2 --ratio 1", "-k is required"),
        ("-k 2 --max-diameter 3 --ratio 1", "belongs to --objective diameters"),
    ):
        status, _, err = cli("check", "line.csv", "none.json", *wrong.split())
        assert (status, words in err) == (2, True)
