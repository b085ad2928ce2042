"""The checkers as evidence, counted only where they had something to catch.

A checker also runs where its claim is empty: one ball is disjoint from all others, and 0 is below
any bound. So each trial names a condition, and counts the cases in which the checker ran and the
condition held.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from refmsr.audit.evidence import Trial
from refmsr.audit.samples import Samples
from refmsr.components.running.pipeline import ComponentsRun, Covered, JoiningStage
from refmsr.model.facts import Fact
from refmsr.model.residual import Residual
from refmsr.paper.multiplier_search import Bracket, Probe
from refmsr.paper.running.combining_stage import CombiningStage, Merge
from refmsr.paper.running.pipeline import Run
from refmsr.paper.theorem6_bipoint import Bipoint

_Case = TypeVar("_Case")


def on_runs(claim: str, cases: str, when: Callable[[Run], object]) -> Trial:
    return _trial(claim, cases, lambda run: [(run, run.facts())], lambda _, run: when(run))


def on_probes(claim: str, cases: str, when: Callable[[Residual, Probe], object]) -> Trial:
    return _trial(claim, cases, _probes, when)


def on_brackets(claim: str, cases: str, when: Callable[[Bracket, Bipoint], object]) -> Trial:
    return _trial(claim, cases, _brackets, lambda _, found: when(*found))


def on_bipoints(claim: str, cases: str, when: Callable[[Residual, Bipoint], object]) -> Trial:
    return _trial(claim, cases, _brackets, lambda residual, found: when(residual, found[1]))


def on_choices(claim: str, cases: str, when: Callable[[CombiningStage], object]) -> Trial:
    return _trial(claim, cases, _choices, lambda _, combined: when(combined))


def on_groups(claim: str, cases: str, when: Callable[[Merge], object]) -> Trial:
    return _counting(claim, cases, lambda s: [merge.facts for merge in s.merges if when(merge)])


def on_component_runs(claim: str, cases: str, when: Callable[[ComponentsRun], object]) -> Trial:
    return _counting(claim, cases, lambda s: [run.facts() for run in s.component_runs if when(run)])


def on_joinings(claim: str, cases: str, when: Callable[[JoiningStage], object]) -> Trial:
    return _counting(claim, cases, lambda s: [j.joining_facts for j in _joinings(s) if when(j)])


def on_covered(claim: str, cases: str, when: Callable[[Covered], object]) -> Trial:
    def chosen(samples: Samples) -> list[Sequence[Fact]]:
        return [one.facts for j in _joinings(samples) for one in j.clusters if when(one)]

    return _counting(claim, cases, chosen)


def _joinings(samples: Samples) -> list[JoiningStage]:
    return [run.joining_stage for run in samples.component_runs if run.joining_stage]


def _trial(
    claim: str,
    cases: str,
    cases_in: Callable[[Run], Iterable[tuple[_Case, Sequence[Fact]]]],
    when: Callable[[Residual, _Case], object],
) -> Trial:
    def chosen(samples: Samples) -> list[Sequence[Fact]]:
        return [
            facts
            for run in samples.runs
            for case, facts in cases_in(run)
            if when(run.residual, case)
        ]

    return _counting(claim, cases, chosen)


def _counting(claim: str, cases: str, chosen: Callable[[Samples], list[Sequence[Fact]]]) -> Trial:
    def exercise(samples: Samples) -> int:
        count = sum(any(fact.claim == claim for fact in facts) for facts in chosen(samples))
        for violation in samples.violations:
            if violation.claim == claim:
                raise violation
        return count

    return Trial(f"The checker, on {cases}.", exercise, checker=claim)


def _probes(run: Run) -> Iterable[tuple[Probe, Sequence[Fact]]]:
    return run.bipoint_stage.probes if run.bipoint_stage else ()


def _brackets(run: Run) -> Iterator[tuple[tuple[Bracket, Bipoint], Sequence[Fact]]]:
    if (stage := run.bipoint_stage) and stage.bracket and stage.bipoint:
        yield (stage.bracket, stage.bipoint), [*stage.search_facts, *stage.bipoint_facts]


def _choices(run: Run) -> Iterator[tuple[CombiningStage, Sequence[Fact]]]:
    if stage := run.combining_stage:
        yield stage, [*stage.group_facts, *stage.choose_facts, *stage.averaging_facts]
