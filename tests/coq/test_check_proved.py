"""check --proved: each verdict is the proved checker's, and what it cannot decide is said."""

import json
import math
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational

from refmsr import InputError, Metric, check, solve
from refmsr.model.errors import InternalError
from refmsr.model.matrix import integer_matrix
from refmsr.proved.checker import CHECKED_BY, Ruling
from refmsr.validate import examination
from refmsr.validate.geometry import AmongPoints
from refmsr.validate.proving import claims
from refmsr.validate.proving.verdict import NOBODY

pytestmark = [pytest.mark.coq, pytest.mark.usefixtures("tool")]

LINE = Metric.from_points([0, 1, 2, 50, 52, 54])
PLANE = Metric.from_points([(0, 0), (2, 0), (0, 2), (50, 0), (54, 0), (50, 3)])
LABELS, POOR = [0, 0, 0, 1, 1, 1], [0, 0, 0, 0, 0, 1]
FREE, DIAMETERS = {"centers": "free"}, {"objective": "diameters"}
STRAY = {"power": 2, "opening_cost": 1, "max_radius": 2, "outliers": 1, "ratio": 3}
ROOT_2 = math.sqrt(2)


def balls(*pairs, **more):
    return {"clusters": [{"center": c, "radius": r} for c, r in pairs], **more}


@pytest.mark.parametrize(
    ("metric", "answer", "terms", "kind"),
    [
        (LINE, LABELS, {"ratio": 1}, None),
        (LINE, LABELS, {"ratio": 1, **DIAMETERS}, None),
        (LINE, balls((1, 3), (4, 6), cost=9), {}, None),
        (LINE, balls((1, 1), (4, 2)), DIAMETERS, None),
        (LINE, [[0, 1, 2, 3], [3, 4, 5]], {"ratio": 99}, None),
        (LINE, [0, 0, 0, 1, 1, -1], STRAY, None),
        (LINE, {"feasible": False}, {"max_radius": 1, "ratio": 1}, None),
        (LINE, 4, {"cost_only": True}, None),
        (PLANE, LABELS, {"ratio": 1.0001}, None),
        (PLANE, LABELS, {"ratio": 1.0001, "max_radius": "4.00000001"}, None),
        (PLANE, LABELS, FREE, None),
        (PLANE, balls(([1, 1], ROOT_2), ([52, 1.5], 2.5)), {"ratio": 1.001, **FREE}, None),
        (LINE, POOR, {}, "ratio"),
        (LINE, POOR, DIAMETERS, "ratio"),
        (LINE, balls((1, 1), (4, 60)), {}, "ratio"),
        (PLANE, balls(([1, 1], 2), ([52, 1.5], 60)), FREE, "ratio"),
        (PLANE, POOR, FREE, "ratio"),
        (LINE, 99, {"cost_only": True}, "ratio"),
        (LINE, 2, {"cost_only": True}, "cost"),
        (LINE, {"labels": LABELS, "cost": 2}, {}, "cost"),
        (LINE, balls((1, 1), (4, 2), cost=4), {}, "cost"),
        (LINE, [0, 0, 1, 2, 2, 2], {}, "clusters"),
        (LINE, [[0, 1], [3, 4, 5]], {}, "uncovered"),
        (LINE, [0, 0, -1, 1, 1, 1], {}, "uncovered"),
        (LINE, LABELS[1:], {}, "uncovered"),
        (LINE, balls((1, 1), (4, 1)), {}, "uncovered"),
        (LINE, balls((1, 1), (4, 1)), STRAY, "uncovered"),
        (LINE, balls((1, 1), (5, 2), outliers=[]), STRAY, "uncovered"),
        (PLANE, balls(([1, 1], 1.4), ([52, 1.5], 2.5)), FREE, "uncovered"),
        (LINE, balls((1, 1), (6, 2)), {}, "index"),
        (LINE, [[0, 1, 2], [3, 4, 5, 9]], {}, "index"),
        (LINE, {"labels": LABELS, "centers": [1, 4], "radii": [1, 1]}, {}, "size"),
        (LINE, {"labels": LABELS, "radii": [1, 1]}, {}, "size"),
        (LINE, {"labels": LABELS, "diameters": [2, 5]}, {}, "size"),
        (PLANE, balls(([1, 1], 1), ([52, 1.5], 2.5), labels=LABELS), FREE, "size"),
        (LINE, POOR, STRAY, "cap"),
        (LINE, {"feasible": False}, {"max_radius": 2, "ratio": 1}, "feasible"),
    ],
)
def test_the_checker_gives_the_verdict(metric, answer, terms, kind):
    judgement = check(metric, 2, answer, proved=True, **terms)
    assert (judgement.verdict, judgement.checked_by) == ("fail" if kind else "pass", CHECKED_BY)
    assert (judgement.defect and judgement.defect.kind) == kind
    with patch.object(claims, "ruling_on", return_value=Ruling("undecided", "too much work")):
        judgement = check(metric, 2, answer, proved=True, **terms)
    assert (judgement.verdict, judgement.checked_by) == ("undecided", NOBODY)


@pytest.mark.parametrize(
    ("metric", "answer", "terms", "words"),
    [
        (LINE, {"labels": LABELS, "trace": {"guess": []}}, {}, "a trace"),
        (LINE, {"labels": LABELS, "cost": 6}, {}, "not named"),
        (LINE, {"labels": LABELS, "cost": 7}, {}, "no other centres"),
        (LINE, [[0, 1, 2, 3], [3, 4, 5]], {}, "overlap"),
        (LINE, balls((1, 60), (4, -1)), {}, "negative"),
        (LINE, {"labels": LABELS, "diameters": [2, 5]}, {"objective": "radii"}, "other objective"),
        (PLANE, {"labels": LABELS, "cost": 3}, FREE, "centre and radius"),
        (PLANE, LABELS, {"ratio": 1, **FREE}, "only an exhaustive search"),
    ],
)
def test_what_it_cannot_decide_is_said(metric, answer, terms, words):
    assert check(metric, 2, answer, **terms).verdict != "undecided"
    with pytest.raises(InputError, match=f"--proved cannot decide .*{words}"):
        check(metric, 2, answer, proved=True, **terms)


def everything(self, center, radius):
    return np.arange(6)


@pytest.mark.parametrize(
    ("slips", "answer", "terms"),
    [
        ({"reach": lambda *_: Rational(4)}, POOR, {}),
        ({"diameter": lambda *_: Rational(3)}, POOR, DIAMETERS),
        ({"diameter": lambda *_: Rational(99)}, LABELS, DIAMETERS),
        ({"best_center": lambda _, points: int(points[0])}, LABELS, {"ratio": 1}),
        ({"ball": everything, "reach": lambda *_: Rational(2)}, balls((1, 2), (2, 2)), {}),
        (
            {"ball": lambda *_: np.arange(1), "within": lambda *given: given[-1] < 0},
            balls((1, 1), (4, 2)),
            {},
        ),
    ],
)
def test_a_slip_in_python_gives_no_verdict(slips, answer, terms):
    right = check(LINE, 2, answer, **terms).verdict
    with patch.multiple(AmongPoints, **slips):
        assert check(LINE, 2, answer, **terms).verdict != right
        with pytest.raises(InternalError, match="contradicts Python"):
            check(LINE, 2, answer, proved=True, **terms)


def test_a_bound_that_no_certificate_proves_gives_no_pass():
    honest = examination.bounds_on_optimum
    with patch.object(
        examination,
        "bounds_on_optimum",
        lambda *given: replace(honest(*given), lower=Rational(50), upper=Rational(50)),
    ):
        assert check(LINE, 2, POOR)
        with pytest.raises(InternalError, match="contradicts Python"):
            check(LINE, 2, POOR, proved=True)


@pytest.mark.filterwarnings("ignore:the triangle inequality")
@settings(max_examples=60)
@given(st.randoms(use_true_random=True), st.sampled_from(["radii", "diameters"]))
def test_both_judges_agree(random, objective):
    n, k = random.randint(1, 7), random.randint(1, 3)
    upper = [[random.randint(0, 9) * (i < j) for j in range(n)] for i in range(n)]
    metric = random.choice(
        [
            Metric(
                integer_matrix([[upper[i][j] + upper[j][i] for j in range(n)] for i in range(n)])
            ),
            Metric.from_points([(random.random(), random.randint(0, 3)) for _ in range(n)]),
        ]
    )
    cap = {"radii": "max_radius", "diameters": "max_diameter"}[objective]
    options = {"power": 2, "opening_cost": 0.5, cap: random.randint(1, 6), "outliers": 1}
    tariff = {key: value for key, value in options.items() if random.random() < 0.4}
    best = solve(metric, k, objective, "optimal", **tariff)
    answer = random.choice([best, {"labels": random.choices(range(-1, k), [1] + [9] * k, k=n)}])
    terms = {"objective": objective, "ratio": random.choice([1.001, 2]), **tariff}
    proved = check(metric, k, answer, proved=True, **terms)
    assert proved.verdict == check(metric, k, answer, **terms).verdict


def test_the_report_says_who_checked_and_what_was_trusted(cli, tmp_path):
    (data := tmp_path / "line.csv").write_text("x\n0\n1\n2\n50\n52\n54\n")
    (answer := tmp_path / "labels.txt").write_text("0 0 0 1 1 1")
    status, out, _ = cli("check", data, answer, "-k", 2, "--proved")
    assert (status, f"checked by {CHECKED_BY}" in out, "own bytes" in out) == (0, True, True)
    answer.write_text("0 0 0 0 0 1")
    status, out, _ = cli("check", data, answer, "-k", 2, "--proved", "--json")
    assert (status, json.loads(out)["checked_by"]) == (1, CHECKED_BY)
    assert "Python read the answer" in json.loads(out)["trusted"]
