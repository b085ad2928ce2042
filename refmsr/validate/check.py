"""``check``: the verdict on one answer."""

import os
from dataclasses import dataclass

from refmsr.input.metric import as_metric
from refmsr.methods import checked_time_limit, positive_integer, tested_for_triangles
from refmsr.model.control import Control
from refmsr.model.metric import Metric
from refmsr.model.result import Centers, Objective
from refmsr.model.tariff import Tariff
from refmsr.model.tariff_keywords import Number, checked_tariff, require_limit
from refmsr.proved.build import executable
from refmsr.proved.instance import Instance, instance_of
from refmsr.validate.answers.answer import Answer
from refmsr.validate.answers.file import open_answer
from refmsr.validate.answers.forms import answer_about
from refmsr.validate.answers.points import Points
from refmsr.validate.examination import Examination
from refmsr.validate.judgement import Judgement as Judgement
from refmsr.validate.proving.verdict import proved_judgement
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
    proved: bool = False,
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
    ``ratio`` must be given; with an opening cost, k may be None. With ``proved``, the checker that
    Coq proved decides. It is built on first use.

    A wrong answer raises nothing. ``InputError`` means that something could not be read.
    """
    asked = Asked(
        k, ratio, objective, tolerance, centers, cost_only,
        power, opening_cost, max_radius, max_diameter, outliers,
    )  # fmt: skip
    points = asked.points(as_metric(metric))
    if isinstance(answer, str | os.PathLike) and not (cost_only and is_number(answer)):
        stated = open_answer(answer, cost_only).answer(points, cost_only)
    else:
        stated = answer_about(points, answer, cost_only)
    terms, seconds = asked.terms(stated), checked_time_limit(time_limit)
    instance = ready_instance(points.metric, terms) if proved else None
    return check_under(Control(seconds), points.metric, points.k, terms, stated, instance)


@dataclass(frozen=True)
class Asked:
    """The options as the user gave them. The objective may have to wait for the answer."""

    k: int | None
    ratio: object
    objective: Objective | None
    tolerance: object
    centers: Centers
    cost_only: bool
    power: int
    opening_cost: Number
    max_radius: Number | None
    max_diameter: Number | None
    outliers: int

    def points(self, metric: Metric) -> Points:
        tariff = self._tariff(
            self.objective or ("radii" if self.max_diameter is None else "diameters")
        )
        require_limit(self.k, tariff)
        k = len(metric) if self.k is None else positive_integer("k", self.k)
        return Points(metric, k, tariff)

    def terms(self, answer: Answer) -> Terms:
        own = "radii" if self.centers == "free" else answer.objective or "radii"
        goal = own if self.objective is None else self.objective
        return checked_terms(
            goal, self.ratio, self.tolerance, self.centers, self.cost_only, self._tariff(goal)
        )

    def _tariff(self, objective: Objective) -> Tariff:
        caps = self.max_radius, self.max_diameter
        return checked_tariff(objective, self.power, self.opening_cost, *caps, self.outliers)


def ready_instance(metric: Metric, terms: Terms, path: str | None = None) -> Instance:
    """What the proved checker reads. It is built now if need be, and not within the time limit."""
    instance = instance_of(metric, terms.centers == "free", path)
    executable()
    return instance


def check_under(
    control: Control,
    metric: Metric,
    k: int,
    terms: Terms,
    answer: Answer,
    instance: Instance | None = None,
) -> Judgement:
    """``check`` on sound arguments, for a caller that wants to watch the run or stop it.

    With an ``instance``, the proved checker decides.
    """
    exam = Examination(metric, k, terms, answer, control, may_exhaust=instance is None)
    judgement = exam.judgement() if instance is None else proved_judgement(exam, instance)
    if terms.centers == "points":  # only for its warning, so it gets the time that is left
        tested_for_triangles(metric, "optimal", control)
    return judgement
