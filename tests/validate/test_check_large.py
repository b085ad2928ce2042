"""check past the size of a matrix, and when it is stopped."""

import numpy as np
import pytest

from refmsr import Metric, check
from refmsr.model.control import Control
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.validate import stopping
from refmsr.validate.answers.forms import answer_from
from refmsr.validate.check import check_under
from refmsr.validate.terms import checked_terms

SIZE = MATRIX_POINTS // 2 + 1  # of each of two runs of points, which lie far apart on a line
LABELS = np.repeat([0, 1], SIZE)
BALLS = [{"center": SIZE // 2 + start, "radius": SIZE // 2} for start in (0, SIZE)]


@pytest.fixture(scope="module", params=["points", "graph"])
def runs(request):
    if request.param == "points":
        return Metric.from_points(np.arange(2 * SIZE) + 10**6 * LABELS)
    return Metric.from_edges([(j - 1, j, 10**6 if j == SIZE else 1) for j in range(1, 2 * SIZE)])


@pytest.mark.parametrize("answer", [LABELS, BALLS])
@pytest.mark.parametrize(("objective", "cost"), [("radii", SIZE - 1), ("diameters", 2 * SIZE - 2)])
def test_a_right_answer_passes(runs, answer, objective, cost):
    judgement = check(runs, 2, answer, objective=objective)
    assert (judgement.verdict, judgement.cost) == ("pass", cost)


def test_wrong_answers_fail(runs):
    assert check(runs, 2, np.arange(2 * SIZE) % 2).defect.kind == "ratio"
    assert check(runs, 2, [BALLS[0], {**BALLS[1], "radius": 9}]).defect.kind == "uncovered"


@pytest.mark.parametrize(("grace", "words"), [(0, "before the answer"), (9, "with the optimum")])
def test_an_interruption_leaves_it_undecided(runs, monkeypatch, grace, words):
    monkeypatch.setattr(stopping, "_GRACE_SECONDS", grace)

    def press_ctrl_c(progress):
        control.interrupted = True

    control = Control(None, press_ctrl_c)
    judgement = check_under(
        control, runs, 2, checked_terms("radii", 1), answer_from(LABELS, runs, 2)
    )
    assert judgement.verdict == "undecided"
    assert judgement.reasons[0].startswith(f"it was interrupted {words}")
