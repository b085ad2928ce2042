"""What a campaign found: as an object, as text and as JSON."""

import json
import os
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sympy import Rational

from refmsr.model.json_value import JsonObject
from refmsr.model.numbers import exact_text, ratio_text
from refmsr.model.result import Centers, Objective
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.model.text import printable
from refmsr.validate.campaign.advice import notes_on
from refmsr.validate.campaign.saved import Failure
from refmsr.validate.campaign.trial import Trial
from refmsr.validate.instances.case import Case, tariff_json
from refmsr.validate.judgement import Verdict
from refmsr.validate.terms import Terms

FORMAT = "refmsr-conform/1"


class FamilyResult(NamedTuple):
    cases: int
    failed: int
    worst: Trial | None
    """The valid answer with the largest cost / optimum."""
    optima_proved: bool
    """If not, the worst ratio is against the best clusterings found, and may be too low."""

    @property
    def worst_ratio(self) -> float | Rational | None:
        """Exact, or ``math.inf`` if an answer had a cost where the optimum is 0."""
        return None if self.worst is None else _ratio(self.worst)


@dataclass(frozen=True, repr=False)
class Report:
    """What ``conform`` returns; true if every case passed. ``str`` of it is the text report."""

    objective: Objective
    ratio: Rational
    trials: tuple[Trial, ...]
    failures: tuple[Failure, ...]
    """Shrunk, smallest first."""
    skipped: tuple[Case, ...] = ()
    stopped: str | None = None
    """Why the cases in ``skipped`` were not run."""
    tolerance: Rational | None = None
    centers: Centers = "points"
    cost_only: bool = False
    tariff: Tariff = PLAIN

    @property
    def terms(self) -> Terms:
        return Terms(
            self.objective, self.ratio, self.tolerance, self.centers, self.cost_only, self.tariff
        )

    @property
    def verdict(self) -> Verdict:
        verdicts = {trial.verdict for trial in self.trials}
        return "fail" if "fail" in verdicts else "undecided" if "undecided" in verdicts else "pass"

    @property
    def families(self) -> dict[str, FamilyResult]:
        grouped: dict[str, list[Trial]] = {}
        for trial in self.trials:
            grouped.setdefault(trial.case.family, []).append(trial)
        return {
            name: FamilyResult(
                len(trials),
                sum(trial.verdict == "fail" for trial in trials),
                max(filter(_has_ratio, trials), key=_ratio, default=None),
                all(trial.optimum_proved for trial in trials),
            )
            for name, trials in grouped.items()
        }

    @property
    def claims_checked(self) -> list[str]:
        """The statements of the paper that some trace was found to satisfy."""
        return list(dict.fromkeys(c for trial in self.trials for c in trial.claims_checked))

    @property
    def notes(self) -> list[str]:
        """What a reader should know besides the verdict, such as a flag that would help."""
        return list(notes_on(self.trials, self.terms))

    def __bool__(self) -> bool:
        return self.verdict == "pass"

    def __repr__(self) -> str:
        first = f"; {self.failures[0].defect.text}" if self.failures else ""
        return printable(f"<Report: {self._summary()}{first}>")

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def to_json(self) -> JsonObject:
        counts = Counter(trial.verdict for trial in self.trials)
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "objective": self.objective,
            "ratio": exact_text(self.ratio),
            **self.terms.unusual(),
            **tariff_json(self.tariff, self.objective),
            "cases": len(self.trials),
            "passed": counts["pass"],
            "failed": counts["fail"],
            "undecided": counts["undecided"],
            "skipped": len(self.skipped),
            "stopped": self.stopped,
            **({"notes": notes} if (notes := self.notes) else {}),
            "claims_checked": self.claims_checked,
            "families": {name: _family_json(family) for name, family in self.families.items()},
            "failures": [
                {**failure.to_json(), "path": str(failure.path) if failure.path else None}
                for failure in self.failures
            ],
            "findings": [
                {
                    "id": trial.case.id,
                    "family": trial.case.family,
                    "verdict": trial.verdict,
                    "kind": trial.defect.kind if trial.defect else None,
                    "reasons": trial.reasons,
                }
                for trial in self.trials
                if trial.verdict != "pass"
            ],
        }

    def _summary(self) -> str:
        count = sum(trial.verdict == self.verdict for trial in self.trials)
        outcome = {"pass": "passed", "fail": "failed", "undecided": "are undecided"}[self.verdict]
        return f"{self.verdict}: {count} of {len(self.trials)} cases {outcome} ({self.terms})"

    def _lines(self) -> Iterator[str]:
        yield f"{'family':<12}{'cases':>6}{'failed':>8}  worst ratio"
        for name, family in self.families.items():
            worst = "-"
            if family.worst is not None:
                worst = f"{_ratio_text(family.worst):<9} {family.worst.case.id}"
                worst += "" if family.optima_proved else " (or more: an optimum is not known)"
            yield f"{name:<12}{family.cases:>6}{family.failed:>8}  {worst}"
        shown = set()
        for failure in self.failures:
            if failure.trial.symptom not in shown:
                shown.add(failure.trial.symptom)
                yield from ("", *failure_lines(failure))
        yield ""
        if others := len(self.failures) - len(shown):
            folder = self.failures[-1].path and self.failures[-1].path.parent
            where = f", saved in {folder}" if folder else ""
            yield f"larger inputs that fail in the same ways: {others}{where}"
        for trial in [trial for trial in self.trials if trial.verdict == "undecided"][:3]:
            yield f"undecided, {trial.case.id}: {trial.reasons[0]}"
        if self.claims_checked:
            yield f"statements that held in traces: {len(self.claims_checked)}"
        yield from self.notes
        if self.stopped:
            yield f"stopped with {len(self.skipped)} cases left: {self.stopped}"
        yield self._summary()


def failure_lines(failure: Failure) -> Iterator[str]:
    trial = failure.trial
    yield f"{failure.kind}: {trial.reasons[0]}"
    yield from (f"  {reason}" for reason in trial.reasons[1:])
    shrunk = "shrunk from" if failure.minimal else "from"
    yield f"  input    n = {len(trial.case)}, k = {trial.case.k}, {shrunk} {failure.found_in[0]}"
    yield f"  request  {_cut(json.dumps(failure.request), 600)}"
    if trial.answer:
        yield f"  answer   {_cut(trial.answer, 300)}"
    yield from (f"  log      {_cut(line, 200)}" for line in trial.log.strip().splitlines()[-3:])
    if failure.after is not None and failure.reproduced:
        yield f"  note     it fails only after another request, such as {failure.after.id}"
    if failure.reproduced is False:
        yield "  note     it did not fail when asked again: it depends on chance or on history"
    if failure.replay:
        yield f"  replay   {command_text(failure.replay)}"
    elif failure.path:
        yield f"  saved    {failure.path}"


def command_text(command: Sequence[str]) -> str:
    """One line for a shell. An argument with control characters is written as bash's $'…'."""
    return " ".join(shlex.quote(word) if word.isprintable() else _escaped(word) for word in command)


def _escaped(word: str) -> str:
    plain = set(range(0x20, 0x7F)) - set(b"'\\!")
    return "$'" + "".join(chr(b) if b in plain else f"\\{b:03o}" for b in os.fsencode(word)) + "'"


def _cut(text: str, limit: int) -> str:
    return text if len(text) <= limit else f"{text[:limit]} …"


def _has_ratio(trial: Trial) -> bool:
    """A bare cost that failed for being below the optimum, even below 0, is no clustering's."""
    if trial.optimum is None or trial.cost is None:
        return False
    return trial.verdict != "fail" or bool(trial.cost >= trial.optimum)


def _ratio(trial: Trial) -> float | Rational:
    if trial.cost is None or trial.cost == trial.optimum:
        return Rational(1)
    return trial.cost / trial.optimum if trial.optimum else float("inf")


def _ratio_text(trial: Trial) -> str:
    ratio = _ratio(trial)
    return "infinite" if isinstance(ratio, float) else ratio_text(ratio)


def _family_json(family: FamilyResult) -> JsonObject:
    worst = family.worst
    return {
        "cases": family.cases,
        "failed": family.failed,
        "worst_ratio": _ratio_text(worst) if worst else None,
        "worst_case": worst.case.id if worst else None,
        "optima_proved": family.optima_proved,
    }
