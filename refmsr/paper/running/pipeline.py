"""The body of Algorithm 1's loop: one guess through every step and every checker."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from refmsr.lp.exact import exact_lp
from refmsr.lp.solution import Solver
from refmsr.model.ball import Ball, cost
from refmsr.model.clustering import clusters_from_balls, clusters_from_sets, with_duplicates
from refmsr.model.errors import Violation
from refmsr.model.facts import Fact
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.model.result import Cluster
from refmsr.model.triangle import representatives
from refmsr.paper.guess import check_guess, residual_of
from refmsr.paper.instance import Instance, Variant
from refmsr.paper.lemma5_lower_bound import rest
from refmsr.paper.precheck import Precheck, check_accepted, check_rejected, precheck
from refmsr.paper.running.bipoint_stage import BipointStage, find_bipoint
from refmsr.paper.running.combining_stage import CombiningStage, combine
from refmsr.paper.solution import Part, ball_part, check_feasible, total
from refmsr.paper.theorem3_radii import check_theorem3, check_theorem3_sharp
from refmsr.paper.theorem4_diameters import check_theorem4


@dataclass(frozen=True)
class Run:
    """What happened to one guess. A stage that was not reached is None."""

    instance: Instance
    variant: Variant
    guess: tuple[Ball, ...]
    residual: Residual
    guess_facts: list[Fact]
    precheck: Precheck | None = None
    precheck_facts: Sequence[Fact] = ()
    bipoint_stage: BipointStage | None = None
    combining_stage: CombiningStage | None = None
    parts: tuple[Part, ...] = ()
    """The solution, guessed balls first; empty if the guess is rejected."""
    rest: Exact = 0
    """OPT_LP(λ) − λ·k′ at the bipoint's λ; 0 where X′ needed no LP."""
    final_facts: Sequence[Fact] = ()

    @property
    def rejected(self) -> bool:
        return not self.parts

    @property
    def cost(self) -> int:
        return total(self.parts)

    @property
    def bound(self) -> Exact:
        """guessed + rest: at most the optimum if the guess is correct."""
        return cost(self.guess) + self.rest

    def facts(self) -> list[Fact]:
        """Everything that the checkers confirmed."""
        facts = [*self.guess_facts, *self.precheck_facts]
        if found := self.bipoint_stage:
            facts += [fact for _, checked in found.probes for fact in checked]
            facts += [*found.search_facts, *found.bipoint_facts]
        if combined := self.combining_stage:
            facts += combined.group_facts
            facts += [fact for merge in combined.merges for fact in merge.facts]
            facts += [*combined.choose_facts, *combined.averaging_facts]
        return [*facts, *self.final_facts]


def run_guess(
    instance: Instance, guess: Sequence[Ball], variant: Variant = "paper", solver: Solver = exact_lp
) -> Run:
    """Every statement holds for wrong guesses too, measured against the guess's own LP bound."""
    try:
        return _run(instance, tuple(guess), variant, solver)
    except Violation as violation:
        violation.instance = reproducer(instance, guess, variant)
        raise


def reproducer(instance: Instance, guess: Sequence[Ball], variant: Variant) -> JsonObject:
    """All that is needed to repeat a run."""
    return {
        "objective": instance.objective,
        "k": instance.k,
        "variant": variant,
        "guess": [ball._asdict() for ball in guess],
        "distances": instance.distances.tolist(),
    }


def _run(instance: Instance, guess: tuple[Ball, ...], variant: Variant, solver: Solver) -> Run:
    residual = residual_of(instance, guess, variant)
    run = Run(instance, variant, guess, residual, check_guess(instance, guess, residual))
    if len(residual.points) <= residual.budget:
        d, objective = instance.distances, instance.objective
        return _finish(
            run, [ball_part(d, objective, Ball(j, 0), frozenset({j})) for j in residual.points]
        )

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
    bound = rest(bipoint.lp_value, bipoint.multiplier, residual.budget)
    run = replace(run, bipoint_stage=found, combining_stage=combined, rest=bound)
    return _finish(run, combined.parts)


def _finish(run: Run, remaining: Sequence[Part]) -> Run:
    """Add the guessed balls, and check the theorem."""
    instance, g, guessed = run.instance, len(run.guess), cost(run.guess)
    d, objective = instance.distances, instance.objective
    parts = (*(ball_part(d, objective, b, instance.members(b)) for b in run.guess), *remaining)
    facts = check_feasible(instance, parts)
    if objective == "radii":
        cap = run.residual.radius_cap
        facts += check_theorem3(total(parts), guessed, run.rest, cap, g, run.variant)
        facts += check_theorem3_sharp(total(parts), guessed, run.rest, g, run.variant)
    else:
        facts += check_theorem4(total(parts), guessed, run.rest, g, run.variant)
    return replace(run, parts=parts, final_facts=facts)


def clusters_of(run: Run, metric: Metric) -> tuple[Cluster, ...]:
    """The run's solution as a partition of all points, duplicates restored, priced on ``metric``.

    The run may have been on the metric's shortest-path closure.
    """
    distances = run.instance.distances
    if run.instance.objective == "radii":
        balls = [Ball(center, size) for _, size, center in run.parts if center is not None]
        return clusters_from_balls(metric, balls, distances)
    stand_ins = representatives(distances)
    return clusters_from_sets(metric, [with_duplicates(p.points, stand_ins) for p in run.parts])
