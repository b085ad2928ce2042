"""A campaign: put every case to the subject, stop if that is hopeless, and shrink what fails."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from refmsr.validate.campaign.dispatch import Dispatch
from refmsr.validate.campaign.patience import Patience
from refmsr.validate.campaign.plan import Plan
from refmsr.validate.campaign.report import Report
from refmsr.validate.campaign.saved import Failure
from refmsr.validate.campaign.shrink import shrink, size_of
from refmsr.validate.campaign.trial import Trial
from refmsr.validate.instances.case import Case

_SHRINK_SECONDS = 20.0


@dataclass
class Campaign:
    dispatch: Dispatch
    plan: Plan
    restart: Callable[[], None] = lambda: None
    """Makes the subject forget the requests that it has seen."""
    progress: Callable[[str], None] = lambda status: None

    def run(self) -> Report:
        cases = self.plan.cases
        trials: list[Trial] = []
        patience, stopped = Patience(), None
        with closing(self.dispatch.trials(cases)) as results:
            for trial in results:
                trials.append(trial)
                self.progress(f"case {len(trials)} of {len(cases)}")
                if stopped := self.dispatch.broken or patience.exhausted_by(trial):
                    break
        shrinks = self.plan.shrink and not all(trial.hung for trial in trials)
        deadline = time.monotonic() + (_SHRINK_SECONDS if shrinks else 0)
        skipped = tuple(cases[len(trials) :])
        failures = self._failures(trials, deadline)
        terms = self.plan.terms
        return Report(
            objective=terms.objective,
            ratio=terms.ratio,
            trials=tuple(trials),
            failures=failures,
            skipped=skipped,
            stopped=stopped if skipped else None,
            tolerance=terms.tolerance,
            centers=terms.centers,
            cost_only=terms.cost_only,
            tariff=terms.tariff,
        )

    def _attempt(self, case: Case) -> Trial:
        (trial,) = self.dispatch.trials([case])
        return trial

    def _failures(self, trials: Sequence[Trial], deadline: float) -> tuple[Failure, ...]:
        """One failure for each family and way of failing, less those that shrink to the same."""
        groups: dict[object, list[int]] = {}
        for at, trial in enumerate(trials):
            if trial.defect:
                groups.setdefault((trial.case.family, trial.symptom), []).append(at)
        smallest = [min(g, key=lambda at: size_of(trials[at].case)) for g in groups.values()]
        smallest.sort(key=lambda at: size_of(trials[at].case))
        firsts = {trials[at].symptom: at for at in reversed(smallest)}
        # Time may run out, so one of each way of failing comes first, and hangs come last.
        smallest.sort(key=lambda at: (trials[at].hung, at not in firsts.values()))
        distinct: dict[object, Failure] = {}
        for done, at in enumerate(smallest):
            self.progress(f"shrinking failure {done + 1} of {len(smallest)}")
            previous = trials[at - 1].case if at and trials[at - 1].answered else None
            failure = self._reduced(trials[at], previous, deadline)
            case = failure.trial.case
            key = failure.trial.symptom, case.k, case.distances
            if same := distinct.get(key):
                failure = replace(same, found_in=same.found_in + failure.found_in)
            distinct[key] = failure
        return tuple(sorted(distinct.values(), key=lambda failure: size_of(failure.trial.case)))

    def _reduced(self, trial: Trial, previous: Case | None, deadline: float) -> Failure:
        def failure(of: Trial) -> Failure:
            if of.defect is None:
                raise AssertionError("only failed trials are shrunk")
            return Failure(of, of.defect, self.plan.terms, (trial.case.id,))

        def recurs(*cases: Case) -> bool:
            self.restart()
            return [self._attempt(case) for case in cases][-1].symptom == trial.symptom

        if self.dispatch.broken or time.monotonic() >= deadline:
            return replace(failure(trial), after=None if trial.answered else previous)
        small, minimal = shrink(trial, self._attempt, self.plan.limits, deadline)
        if recurs(small.case):
            return replace(failure(small), minimal=minimal, reproduced=True)
        if small is not trial and recurs(trial.case):
            return replace(failure(trial), reproduced=True)
        if previous is not None and recurs(previous, trial.case):
            return replace(failure(trial), reproduced=True, after=previous)
        return replace(failure(trial), reproduced=False)
