"""The body of Algorithm 1's loop: one guess through every step and every checker."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from refmsr.lp.exact import exact_lp
from refmsr.lp.solution import Solver
from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact
from refmsr.paper.guess import check_guess, residual_of
from refmsr.paper.instance import Instance, Variant
from refmsr.paper.precheck import Precheck, check_accepted, check_rejected, precheck
from refmsr.paper.running.attempt import Attempt, reproducible
from refmsr.paper.running.bipoint_stage import BipointStage, find_bipoint
from refmsr.paper.running.combining_stage import CombiningStage, combine
from refmsr.paper.solution import Part, check_feasible, total
from refmsr.paper.theorem3_radii import check_theorem3, check_theorem3_sharp
from refmsr.paper.theorem4_diameters import check_theorem4


@dataclass(frozen=True, kw_only=True)
class Run(Attempt):
    """A guess in the paper's steps. A stage that was not reached is None."""

    variant: Variant
    precheck: Precheck | None = None
    precheck_facts: Sequence[Fact] = ()
    bipoint_stage: BipointStage | None = None
    combining_stage: CombiningStage | None = None

    def facts(self) -> list[Fact]:
        """Everything that the checkers confirmed."""
        searching = self.bipoint_stage.facts() if self.bipoint_stage else []
        combining = self.combining_stage.facts() if self.combining_stage else []
        return [*self.guess_facts, *self.precheck_facts, *searching, *combining, *self.final_facts]


def run_guess(
    instance: Instance, guess: Sequence[Ball], variant: Variant = "paper", solver: Solver = exact_lp
) -> Run:
    """Every statement holds for wrong guesses too, measured against the guess's own LP bound."""
    with reproducible(instance, guess, variant):
        return _run(instance, tuple(guess), variant, solver)


def _run(instance: Instance, guess: tuple[Ball, ...], variant: Variant, solver: Solver) -> Run:
    residual = residual_of(instance, guess, variant)
    run = Run(instance, guess, residual, check_guess(instance, guess, residual), variant=variant)
    if len(residual.points) <= residual.budget:
        return _finish(run, run.singletons())

    k_centers: tuple[int, ...] = ()
    if variant == "paper" or residual.budget == 0:
        outcome = precheck(residual)
        k_centers = outcome.centers
        if not outcome.accepted:
            facts = check_rejected(residual, (*k_centers, outcome.farthest))
            return replace(run, precheck=outcome, precheck_facts=facts)
        run = replace(run, precheck=outcome, precheck_facts=check_accepted(residual, k_centers))

    found = find_bipoint(residual, variant, k_centers, solver(residual))
    if (bipoint := found.bipoint) is None:
        return replace(run, bipoint_stage=found)
    combined = combine(residual, bipoint, instance.objective)
    run = replace(run, bipoint_stage=found, combining_stage=combined, rest=found.rest(residual))
    return _finish(run, combined.parts)


def _finish(run: Run, remaining: Sequence[Part]) -> Run:
    """Add the guessed balls, and check the theorem."""
    instance, g, guessed = run.instance, len(run.guess), cost(run.guess)
    parts = (*run.guessed_parts(), *remaining)
    facts = check_feasible(instance, parts)
    if instance.objective == "radii":
        cap = run.residual.radius_cap
        facts += check_theorem3(total(parts), guessed, run.rest, cap, g, run.variant)
        facts += check_theorem3_sharp(total(parts), guessed, run.rest, g, run.variant)
    else:
        facts += check_theorem4(total(parts), guessed, run.rest, g, run.variant)
    return replace(run, parts=parts, final_facts=facts)
