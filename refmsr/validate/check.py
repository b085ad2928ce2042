"""``check``: the verdict on one answer."""

import os
from contextlib import suppress
from dataclasses import replace

from sympy import Rational

from refmsr.input.metric import as_metric
from refmsr.methods import checked_time_limit, positive_integer, tested_for_triangles
from refmsr.model.control import Control, Progress, Stopped
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.result import Centers, Objective
from refmsr.validate.answers.answer import Answer
from refmsr.validate.answers.centers import for_free_centers, without_coordinates
from refmsr.validate.answers.file import open_answer
from refmsr.validate.answers.forms import answer_from
from refmsr.validate.answers.layout import require_plain_layout
from refmsr.validate.answers.points import Points
from refmsr.validate.bounds import Bounds, bounds_on_optimum
from refmsr.validate.findings import Findings
from refmsr.validate.geometry import AmongPoints, Anywhere, Geometry
from refmsr.validate.hints import NO_CLUSTERING, hints_for, ignored_note
from refmsr.validate.judgement import Judgement as Judgement
from refmsr.validate.lengths import above, below
from refmsr.validate.membership import held_clusters
from refmsr.validate.pricing import Price, price
from refmsr.validate.ratio import ClusteringTest, CostTest
from refmsr.validate.stopping import grace, why_stopped
from refmsr.validate.terms import Terms, checked_terms
from refmsr.validate.tolerance import near, tolerance_for
from refmsr.validate.trace.judge import judge_traces
from refmsr.validate.values import is_number

TIME_LIMIT = 60.0

_MAX_REASONS = 10


def check(
    metric: object,
    k: int,
    answer: object,
    *,
    ratio: object = None,
    objective: Objective | None = None,
    tolerance: object = None,
    time_limit: float | None = TIME_LIMIT,
    centers: Centers = "points",
    cost_only: bool = False,
) -> Judgement:
    """Judge an answer: at most k clusters, all points covered, true costs, and the ratio.

    ``answer`` is a ``Result``, a dict with ``clusters`` or ``labels``, either list alone, or the
    path of a file; with ``cost_only``, a number or a dict with ``cost``. ``objective`` defaults to
    the answer's own, or else to radii, and ``ratio`` to the paper's for it. With ``centers="free"``
    a centre may be any point of Euclidean space. ``tolerance`` is the relative error allowed in
    stated lengths: by default 1e-5, but on integer input 1e-9 for floats and none for the rest.
    After ``time_limit`` seconds without a proof either way, the verdict is ``undecided``.

    A wrong answer raises nothing. ``InputError`` means that something could not be read.
    """
    given, k = as_metric(metric), positive_integer("k", k)
    if isinstance(answer, str | os.PathLike) and not (cost_only and is_number(answer)):
        stated = open_answer(answer, cost_only).answer(Points(given, k), cost_only)
    else:
        stated = answer_from(answer, given, k, cost_only=cost_only)
    goal = own_objective(stated, centers) if objective is None else objective
    terms = checked_terms(goal, ratio, tolerance, centers, cost_only)
    return check_under(Control(checked_time_limit(time_limit)), given, k, terms, stated)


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


class Examination:
    """Membership, sizes, traces and the ratio, in that order."""

    def __init__(
        self, metric: Metric, k: int, terms: Terms, answer: Answer, control: Control
    ) -> None:
        self._metric, self._k, self._terms, self._control = metric, k, terms, control
        self._found, self._tolerance = Findings(), tolerance_for(metric, terms)
        if terms.centers == "points":
            answer = without_coordinates(metric, answer, terms, self._found)
        elif not terms.cost_only:
            answer = for_free_centers(answer)
        self.answer = answer
        """As far as it is judged."""
        self.bounds: Bounds | None = None

    def judgement(self) -> Judgement:
        answer, terms, found = self.answer, self._terms, self._found
        self._note_the_terms()
        geometry = self._geometry(self._control)
        priced = self._stated_price(geometry) if terms.cost_only else self._price(geometry)
        if found.defects:
            require_plain_layout(self._metric, self._k, terms, answer)
        valid = None if found.defects else priced
        claims = self._check_traces(valid)
        if valid is not None:
            self._check_ratio(valid, geometry)
        reasons = [defect.text for defect in found.defects] or found.doubts
        if len(reasons) > _MAX_REASONS:
            reasons = [*reasons[:_MAX_REASONS], f"and {len(reasons) - _MAX_REASONS} more"]
        bounds = self.bounds
        if found.defects:
            with suppress(Stopped):
                hurried = self._geometry(Control(0))
                reasons += hints_for(hurried, self._k, terms, answer, found, bounds)
        return Judgement(
            verdict="fail" if found.defects else "undecided" if found.doubts else "pass",
            reasons=tuple(reasons),
            cost=None if priced is None else self._reported(priced),
            lower_bound=below(bounds.lower) if bounds else None,
            upper_bound=None if bounds is None or bounds.upper is None else above(bounds.upper),
            objective=terms.objective,
            k=self._k,
            ratio=terms.ratio,
            tolerance=self._tolerance.for_cost(answer.stated).relative,
            centers=terms.centers,
            cost_only=terms.cost_only,
            notes=tuple(dict.fromkeys(found.notes)),
            basis=bounds.source if bounds else None,
            better=bounds.clusters if bounds else None,
            claims_checked=claims,
            defect=found.defects[0] if found.defects else None,
        )

    def _reported(self, priced: Price) -> Rational:
        """A bare cost stands for that of a clustering, if the two are within the tolerance."""
        known = self.bounds.upper if self.bounds and self._terms.cost_only else None
        cost = above(priced.cost)
        return above(known) if known is not None and near(cost, known, priced.under) else cost

    def _note_the_terms(self) -> None:
        answer, objective, notes = self.answer, self._terms.objective, self._found.notes
        notes += answer.notes
        if answer.objective not in (None, objective):
            if self._terms.cost_only:
                raise InputError(
                    f"{answer.place}: its cost is for {answer.objective}, not {objective}"
                )
            notes.append(f"the answer is one for {answer.objective}, judged for {objective}")
        if answer.k not in (None, self._k):
            notes.append(f"the answer is one for k = {answer.k}, judged for k = {self._k}")
        if self._terms.cost_only:
            notes.append(NO_CLUSTERING)
        if answer.ignored:
            notes.append(ignored_note(answer.ignored))

    def _geometry(self, control: Control) -> Geometry:
        stop = grace(control)

        def tick() -> None:
            self._control.report(Progress(None, None, "pricing the answer"))
            stop()

        kind = Anywhere if self._terms.centers == "free" else AmongPoints
        return kind(self._metric, self._tolerance, tick)

    def _price(self, geometry: Geometry) -> Price | None:
        answer, found = self.answer, self._found
        try:
            held = held_clusters(geometry, self._k, answer, found)
            if found.defects:  # they have decided it, so a cost is wanted only if it comes at once
                geometry = self._geometry(Control(0))
            if held is None:
                return None
            return price(geometry, held, self._terms.objective, answer, found)
        except Stopped:
            found.doubts.append(f"{why_stopped(self._control)} before the answer was priced")
            return None

    def _stated_price(self, geometry: Geometry) -> Price | None:
        if (cost := self.answer.cost) is None:
            return None
        tolerance = replace(geometry.tolerance, rounding=Rational(0)).for_cost([cost])
        return Price(cost.value, Rational(0), tolerance.slack(cost.value, self._most_terms))

    def _check_traces(self, valid: Price | None) -> tuple[str, ...]:
        answer, objective = self.answer, self._terms.objective
        own = answer.objective or objective
        cost = above(valid.cost) if valid and own == objective else None
        k = answer.k or self._k
        return judge_traces(
            self._metric, k, own, answer, cost, self._tolerance, self._control, self._found
        )

    def _check_ratio(self, valid: Price, geometry: Geometry) -> None:
        terms = self._terms
        kind, known = (CostTest, None) if terms.cost_only else (ClusteringTest, valid.cost)
        test = kind(valid, terms.ratio, self._most_terms * geometry.tolerance.rounding)
        control = Control(0) if self._found.defects else self._control  # a trace has decided it
        self.bounds = bounds_on_optimum(self._metric, self._k, terms, known, test.settled, control)
        test.conclude(self.bounds, why_stopped(control), self._found)

    @property
    def _most_terms(self) -> int:
        return min(self._k, len(self._metric))
