"""One answer under one set of terms: its membership, sizes, traces and ratio, in that order."""

from contextlib import suppress
from dataclasses import replace

from sympy import Rational

from refmsr.certificate.free import halved, step_for
from refmsr.model.control import Control, Progress, Stopped
from refmsr.model.errors import InputError
from refmsr.model.free_ball import space_of
from refmsr.model.metric import Metric
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.model.tariff_keywords import flags_of, require_computable, tariff_words
from refmsr.validate.answers.answer import Answer, Labels
from refmsr.validate.answers.centers import for_free_centers, without_coordinates
from refmsr.validate.answers.layout import require_plain_layout
from refmsr.validate.bounds import Bounds, Settled, bounds_on_optimum
from refmsr.validate.findings import Findings
from refmsr.validate.geometry import AmongPoints, Anywhere, Geometry
from refmsr.validate.hints import NO_CLUSTERING, hints_for, ignored_note
from refmsr.validate.judgement import Judgement
from refmsr.validate.lengths import Length, above, below
from refmsr.validate.membership import Held, held_clusters
from refmsr.validate.pricing import Price, price
from refmsr.validate.ratio import ClusteringTest, CostTest, NoneFits, Question
from refmsr.validate.stopping import grace, why_stopped
from refmsr.validate.terms import Terms
from refmsr.validate.tolerance import near, tolerance_for
from refmsr.validate.trace.judge import judge_traces

_MAX_REASONS = 10


class Examination:
    """After ``judgement``, it holds what the verdict rests on."""

    def __init__(
        self,
        metric: Metric,
        k: int,
        terms: Terms,
        answer: Answer,
        control: Control,
        may_exhaust: bool = True,
    ) -> None:
        """Unless it ``may_exhaust``, every lower bound has a certificate."""
        self.metric, self.k, self.terms, self.control = metric, k, terms, control
        self._found, self._tolerance = Findings(), tolerance_for(metric, terms)
        if terms.tariff != PLAIN:
            free = terms.centers == "free"
            require_computable(
                terms.tariff, halved(space_of(metric), step_for(metric)) if free else metric
            )
        if terms.tariff != PLAIN and answer.trace is not None:  # the paper's steps have no tariff
            answer = replace(answer, trace=None, ignored=(*answer.ignored, "trace"))
        if terms.centers == "points":
            answer = without_coordinates(metric, answer, terms, self._found)
        elif not terms.cost_only:
            answer = for_free_centers(answer)
        self.answer = answer
        """As far as it is judged."""
        self.held: list[Held] | None = None
        self.price: Price | None = None
        self.bounds: Bounds | None = None
        self.out_of_time, self._may_exhaust = False, may_exhaust
        self.loose_tariff = terms.tariff
        """The lower bound is for this. Its cap allows all that may truly fit."""

    def judgement(self) -> Judgement:
        answer, terms, found = self.answer, self.terms, self._found
        self._note_the_terms()
        geometry = self.geometry(self.control)
        if not answer.feasible:
            self._settle(NoneFits(), None, geometry)
        else:
            self.price = self._stated_price(geometry) if terms.cost_only else self._price(geometry)
        if found.defects:
            require_plain_layout(self.metric, self.k, terms, answer)
        valid = None if found.defects else self.price
        claims = self._check_traces(valid)
        if valid is not None:
            self._check_ratio(valid, geometry)
        if found.defects:
            self._require_one_meaning()
        bounds = self.bounds
        return Judgement(
            verdict="fail" if found.defects else "undecided" if found.doubts else "pass",
            reasons=self._reasons(),
            cost=None if self.price is None else self._reported(self.price),
            lower_bound=below(bounds.lower) if bounds and not bounds.infeasible else None,
            upper_bound=None if bounds is None or bounds.upper is None else above(bounds.upper),
            objective=terms.objective,
            k=self.k,
            ratio=terms.ratio,
            tolerance=self._tolerance.for_cost(answer.stated).relative,
            centers=terms.centers,
            cost_only=terms.cost_only,
            tariff=terms.tariff,
            feasible=answer.feasible,
            notes=tuple(dict.fromkeys(found.notes)),
            basis=bounds.source if bounds else None,
            better=bounds.clusters if bounds else None,
            claims_checked=claims,
            defect=found.defects[0] if found.defects else None,
        )

    def _require_one_meaning(self) -> None:
        """Labels that may be meant for other points fail only if they would fail there too."""
        labels = self.answer.labels
        if labels is None or labels.doubt is None:
            return
        if labels.doubt.codes is None:
            fails = self._found.defects[0].kind in ("clusters", "uncovered")  # in any order
        else:
            other = replace(self.answer, labels=Labels(labels.names, labels.doubt.codes))
            exam = Examination(self.metric, self.k, self.terms, other, self.control)
            fails = exam.judgement().verdict == "fail"
        if not fails:
            raise InputError(f"{self.answer.place}: {labels.doubt.reason}")

    def _reasons(self) -> tuple[str, ...]:
        found = self._found
        reasons = [defect.text for defect in found.defects] or found.doubts
        if len(reasons) > _MAX_REASONS:
            reasons = [*reasons[:_MAX_REASONS], f"and {len(reasons) - _MAX_REASONS} more"]
        if found.defects and self.answer.feasible:
            with suppress(Stopped):
                hurried = self.geometry(Control(0))
                reasons += hints_for(hurried, self.k, self.terms, self.answer, found, self.bounds)
        return tuple(reasons)

    def _reported(self, priced: Price) -> Rational:
        """A bare cost stands for that of a clustering, if the two are within the tolerance."""
        known = self.bounds.upper if self.bounds and self.terms.cost_only else None
        cost = above(priced.cost)
        return above(known) if known is not None and near(cost, known, priced.under) else cost

    def _note_the_terms(self) -> None:
        answer, terms, notes = self.answer, self.terms, self._found.notes
        notes += answer.notes
        if answer.objective not in (None, terms.objective):
            if terms.cost_only:
                raise InputError(
                    f"{answer.place}: its cost is for {answer.objective}, not {terms.objective}"
                )
            notes.append(f"the answer is one for {answer.objective}, judged for {terms.objective}")
        if answer.tariff is not None and answer.tariff != terms.tariff:
            own = answer.objective or terms.objective
            if terms.cost_only or terms.tariff == PLAIN:
                flags = " ".join(flags_of(answer.tariff, own))
                advice = "judge it so, with a --ratio" if flags else "judge it so"
                raise InputError(
                    f"{answer.place}: this result is for {flags or 'the plain sum'}; {advice}"
                )
            words = ", ".join(tariff_words(answer.tariff, own)) or "the plain sum"
            notes.append(f"the answer is one for other terms: {words}")
        if answer.k not in (None, self.k):
            notes.append(f"the answer is one for k = {answer.k}, judged for k = {self.k}")
        if terms.cost_only and answer.feasible:
            notes.append(NO_CLUSTERING)
        if answer.ignored:
            notes.append(ignored_note(answer.ignored))

    def geometry(self, control: Control) -> Geometry:
        stop = grace(control)

        def tick() -> None:
            self.control.report(Progress(None, None, "pricing the answer"))
            stop()

        kind = Anywhere if self.terms.centers == "free" else AmongPoints
        return kind(self.metric, self.terms.tariff, self._tolerance, tick)

    def _price(self, geometry: Geometry) -> Price | None:
        answer, found = self.answer, self._found
        try:
            self.held = held_clusters(geometry, self.k, answer, found)
            if found.defects:  # they have decided it, so a cost is wanted only if it comes at once
                geometry = self.geometry(Control(0))
            if self.held is None:
                return None
            return price(geometry, self.held, self.terms.objective, answer, found)
        except Stopped:
            found.doubts.append(f"{why_stopped(self.control)} before the answer was priced")
            return None

    def _stated_price(self, geometry: Geometry) -> Price | None:
        if (cost := self.answer.cost) is None:
            return None
        tolerance = replace(geometry.tolerance, rounding=Rational(0)).for_cost([cost])
        terms, power = self._most_clusters(abs(cost.value)), self.terms.tariff.power
        return Price(cost.value, Rational(0), tolerance.slack(cost.value, terms, power))

    def _check_traces(self, valid: Price | None) -> tuple[str, ...]:
        answer, objective = self.answer, self.terms.objective
        own = answer.objective or objective
        cost = above(valid.cost) if valid and own == objective else None
        k = answer.k or self.k
        return judge_traces(
            self.metric, k, own, answer, cost, self._tolerance, self.control, self._found
        )

    def _check_ratio(self, valid: Price, geometry: Geometry) -> None:
        terms, ours = self.terms, geometry.tolerance.ours()

        def drift(cost: Length) -> Rational:
            clusters = self._most_clusters(above(cost)) if cost else 0
            return ours.slack(cost, clusters, terms.tariff.power)

        test = (CostTest if terms.cost_only else ClusteringTest)(valid, terms.ratio, drift)
        self._settle(test, valid.cost if valid.fits and not terms.cost_only else None, geometry)

    def _settle(self, question: Question, known: Length | None, geometry: Geometry) -> None:
        """A lower bound must hold for all that may truly fit the cap, and a rival must fit it."""
        terms, tariff = self.terms, self.terms.tariff
        control = Control(0) if self._found.defects else self.control  # a trace has decided it

        def bounds_for(tariff: Tariff, settled: Settled) -> Bounds:
            given = self.metric, self.k, replace(terms, tariff=tariff), known
            return bounds_on_optimum(*given, settled, control, self._may_exhaust)

        if tariff.cap is not None:
            cap = geometry.tolerance.at_the_cap(tariff.cap, self.metric.unit)
            self.loose_tariff = replace(tariff, cap=cap)
        bounds, why_open = bounds_for(self.loose_tariff, question.settled), "the search ended"
        sizes = (cluster.cost for cluster in bounds.clusters or ())
        if self.loose_tariff != tariff and not all(map(tariff.allows, sizes)):
            lower, why_open = bounds.lower, "a size is within rounding of the cap, which leaves it"
            fitting = bounds_for(tariff, lambda _, upper: question.settled(lower, upper))
            bounds = replace(bounds, upper=fitting.upper, clusters=fitting.clusters)
        self.bounds, self.out_of_time = bounds, control.expired()
        question.conclude(
            bounds, why_stopped(control) if self.out_of_time else why_open, self._found
        )

    def _most_clusters(self, cost: Rational) -> int:
        """In a clustering of at most this cost."""
        most, opening = min(self.k, len(self.metric)), self.terms.tariff.opening_cost
        return min(most, int(cost / opening)) if opening else most
