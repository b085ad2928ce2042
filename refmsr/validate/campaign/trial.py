"""One case put to one implementation, and the verdict on its reply."""

import threading
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np
from sympy import Rational

from refmsr.input import metric as constructors
from refmsr.model.control import Control
from refmsr.model.errors import InputError
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.validate.answers.forms import answer_from
from refmsr.validate.bounds import bounds_on_optimum
from refmsr.validate.check import TIME_LIMIT
from refmsr.validate.examination import Examination
from refmsr.validate.findings import Defect, Kind
from refmsr.validate.instances.case import Case
from refmsr.validate.judgement import Verdict
from refmsr.validate.lengths import above
from refmsr.validate.terms import Terms

KEPT = 4000
"""How many characters of a failing reply, and of its standard error, are kept."""

_OPTIMUM_SECONDS = 2.0
_JUDGING = threading.Lock()


class Reply(NamedTuple):
    value: object
    text: str | None = None
    """As it was written, if it was."""
    log: str = ""


class NoAnswer(Exception):
    """The implementation crashed, hung, or wrote something that is no answer."""

    def __init__(self, kind: Kind, reason: str, text: str = "", log: str = "") -> None:
        super().__init__(kind, reason, text, log)
        self.defect, self.text, self.log = Defect(kind, reason), text, log


Subject: TypeAlias = Callable[[JsonObject], Reply]
"""Puts a request to the implementation under test. It may raise ``NoAnswer``."""


@dataclass(frozen=True)
class FunctionSubject:
    """A class rather than a closure, so that an executor can send it to another process."""

    function: Callable[..., object]

    def __call__(self, request: JsonObject) -> Reply:
        try:
            value = self.function(request)
            return Reply(list(value) if isinstance(value, Iterator) else value)
        except (Exception, SystemExit) as error:
            reason = f"the function raised {type(error).__name__}: {error}"
            raise NoAnswer("crash", reason[:300], log=traceback.format_exc()[-KEPT:]) from None


@dataclass(frozen=True)
class Trial:
    case: Case
    verdict: Verdict
    reasons: tuple[str, ...] = ()
    defect: Defect | None = None
    cost: Rational | None = None
    optimum: Rational | None = None
    """The least cost known, if the answer is a valid clustering."""
    optimum_proved: bool = True
    claims_checked: tuple[str, ...] = ()
    answer: str = ""
    log: str = ""
    seconds: float = 0.0
    ignored: tuple[str, ...] = ()
    """The answer's keys that were not read."""
    clusters: int = 0
    """How many the answer has."""

    @property
    def mishap(self) -> Kind | None:
        """Why there was no answer to judge."""
        kind = self.defect and self.defect.kind
        return kind if kind in ("crash", "timeout", "flood", "malformed") else None

    @property
    def answered(self) -> bool:
        return self.mishap is None

    @property
    def hung(self) -> bool:
        return self.mishap == "timeout"

    @property
    def symptom(self) -> tuple[Kind, str | None] | None:
        """Two trials fail in the same way if this is the same."""
        return self.defect and (self.defect.kind, self.defect.claim)


def failed_trial(case: Case, error: NoAnswer) -> Trial:
    text = error.text[:KEPT]
    return Trial(case, "fail", (error.defect.text,), error.defect, answer=text, log=error.log)


def run_trial(subject: Subject, terms: Terms, case: Case) -> Trial:
    started = time.monotonic()
    try:
        reply = subject(case.request(terms))
    except NoAnswer as error:
        return replace(failed_trial(case, error), seconds=time.monotonic() - started)
    seconds = time.monotonic() - started
    try:
        require_echo(case.id, reply.value)
        with _JUDGING:  # threads gain nothing here, and HiGHS is not shared between them
            trial = _judged(case, terms, reply.value)
    except InputError as error:
        trial = failed_trial(case, NoAnswer("malformed", str(error)))
    if trial.verdict != "pass":
        trial = replace(trial, answer=(reply.text or repr(reply.value))[:KEPT], log=reply.log)
    return replace(trial, seconds=seconds)


def require_echo(asked: object, value: object) -> None:
    """An answer need not repeat the request's id, but may not give another."""
    echoed = value.get("id") if isinstance(value, Mapping) else None
    if isinstance(echoed, np.ndarray | np.generic):
        echoed = echoed.item() if echoed.size == 1 else echoed.tolist()
    if echoed is not None and not (isinstance(echoed, str) and echoed == asked):
        raise InputError(f"the answer's id is {echoed!r:.40}, but the request's is {asked!r}")


def _metric_of(case: Case, terms: Terms) -> Metric:
    """For centres among the points: the request's distances, taken as exact."""
    if case.points is None:
        return case.metric()
    if terms.centers == "free":
        return constructors.Metric.from_points(case.points)
    return replace(constructors.Metric.from_points(case.points, decimals=0), rounding=Rational(0))


def _judged(case: Case, terms: Terms, value: object) -> Trial:
    metric = _metric_of(case, terms)
    answer = answer_from(value, metric, case.k, terms.tariff, terms.cost_only)
    exam = Examination(metric, case.k, terms, answer, Control(TIME_LIMIT))
    judgement = exam.judgement()
    about_the_cap = judgement.defect is not None and judgement.defect.kind in ("cap", "feasible")
    may_be_rounding = case.rounded and terms.centers == "points" and not about_the_cap
    if judgement.verdict == "fail" and may_be_rounding:
        # The program may have used the points, and so distances up to 1 below the matrix's. That
        # moves no distance across a whole cap.
        lenient = replace(metric, rounding=Rational(1))
        exam = Examination(lenient, case.k, terms, answer, Control(TIME_LIMIT))
        judgement = exam.judgement()
        if judgement.verdict != "fail" and exam.bounds and not exam.out_of_time:
            judgement = replace(judgement, verdict="pass", reasons=())
    if (bounds := exam.bounds) and not bounds.closed:  # the worst ratio needs the optimum itself
        control = Control(_OPTIMUM_SECONDS)
        bounds = bounds_on_optimum(metric, case.k, terms, bounds.upper, lambda *_: False, control)
    return Trial(
        case,
        judgement.verdict,
        judgement.reasons,
        judgement.defect,
        judgement.cost,
        None if bounds is None or bounds.upper is None else above(bounds.upper),
        bounds is None or bounds.closed,
        judgement.claims_checked,
        ignored=exam.answer.ignored,
        clusters=len(answer.labels.names if answer.labels else answer.clusters),
    )
