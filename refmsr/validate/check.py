"""``check``: the verdict on one answer."""

import os

from refmsr.input.metric import as_metric
from refmsr.methods import checked_time_limit, positive_integer, tested_for_triangles
from refmsr.model.control import Control
from refmsr.model.metric import Metric
from refmsr.model.result import Centers, Objective
from refmsr.model.tariff import Tariff
from refmsr.model.tariff_keywords import Number, checked_tariff, require_limit
from refmsr.validate.answers.answer import Answer
from refmsr.validate.answers.file import open_answer
from refmsr.validate.answers.forms import answer_from
from refmsr.validate.answers.points import Points
from refmsr.validate.examination import Examination
from refmsr.validate.judgement import Judgement as Judgement
from refmsr.validate.terms import Terms, checked_terms
from refmsr.validate.values import is_number

TIME_LIMIT = 60.0


def check(
    metric: object,
    k: int | None,
    answer: object,
    *,
    ratio: object = None,
    objective: Objective | None = None,
    tolerance: object = None,
    time_limit: float | None = TIME_LIMIT,
    centers: Centers = "points",
    cost_only: bool = False,
    power: int = 1,
    opening_cost: Number = 0,
    max_radius: Number | None = None,
    max_diameter: Number | None = None,
    outliers: int = 0,
) -> Judgement:
    """Judge an answer: at most k clusters, all points covered, true costs, and the ratio.

    ``answer`` is a ``Result``, a dict with ``clusters`` or ``labels``, either list alone, a series,
    a frame, a fitted estimator or the path of a file; with ``cost_only``, a number or a dict with
    ``cost``. ``objective`` defaults to the answer's own, or else to radii, and ``ratio`` to the
    paper's for it. With ``centers="free"`` a centre may be any point of Euclidean space.
    ``tolerance`` is the relative error allowed in stated lengths: by default 1e-5, but on integer
    input 1e-9 for floats and none for the rest. After ``time_limit`` seconds without a proof either
    way, the verdict is ``undecided``.

    ``power``, ``opening_cost``, the caps and ``outliers`` are those of ``solve``. With any of them,
    ``ratio`` must be given; with an opening cost, k may be None.

    A wrong answer raises nothing. ``InputError`` means that something could not be read.
    """
    given = as_metric(metric)
    goal = objective or objective_of_cap(max_radius, max_diameter)
    tariff = checked_tariff(
        goal or "radii", power, opening_cost, max_radius, max_diameter, outliers
    )
    k = checked_k(k, tariff) or len(given)
    if isinstance(answer, str | os.PathLike) and not (cost_only and is_number(answer)):
        stated = open_answer(answer, cost_only).answer(Points(given, k, tariff), cost_only)
    else:
        stated = answer_from(answer, given, k, tariff, cost_only)
    goal = own_objective(stated, centers) if goal is None else goal
    terms = checked_terms(goal, ratio, tolerance, centers, cost_only, tariff)
    return check_under(Control(checked_time_limit(time_limit)), given, k, terms, stated)


def checked_k(k: object, tariff: Tariff) -> int | None:
    require_limit(k, tariff)
    return None if k is None else positive_integer("k", k)


def objective_of_cap(max_radius: object, max_diameter: object) -> Objective | None:
    """A cap says what is summed."""
    return "radii" if max_radius is not None else None if max_diameter is None else "diameters"


def own_objective(answer: Answer, centers: Centers) -> Objective:
    return "radii" if centers == "free" else answer.objective or "radii"


def check_under(
    control: Control, metric: Metric, k: int, terms: Terms, answer: Answer
) -> Judgement:
    """``check`` on sound arguments, for a caller that wants to watch the run or stop it."""
    judgement = Examination(metric, k, terms, answer, control).judgement()
    if terms.centers == "points":  # only for its warning, so it gets the time that is left
        tested_for_triangles(metric, "optimal", control)
    return judgement
