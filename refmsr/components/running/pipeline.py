"""One guessed ball through every step and every checker."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from refmsr.components.center_lemma import Center, check_center, find_center
from refmsr.components.cluster_diameter import check_diameter, widest_chain
from refmsr.components.cluster_radius import check_radius, covering_ball, weights_of
from refmsr.components.connected import Component, check_components, components_of, graph_of
from refmsr.components.joining import Joining, check_joining, join
from refmsr.components.purses import Purses, check_disjoint, check_total, purses_of
from refmsr.components.ratios import check_ratio
from refmsr.components.tight import check_tight
from refmsr.lp.exact import exact_lp
from refmsr.lp.solution import LpSolution, Solver
from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.model.result import Objective
from refmsr.paper.guess import check_guess, residual_of
from refmsr.paper.instance import Instance
from refmsr.paper.multiplier_search import Bracket, Probe
from refmsr.paper.running.attempt import Attempt, reproducible
from refmsr.paper.running.search_stage import SearchStage, find_bracket
from refmsr.paper.solution import Part, check_feasible, set_part, total

VARIANT = "components"


@dataclass(frozen=True)
class Covered:
    """A component as one cluster. Radii have the lemma's centre, and diameters a chain."""

    balls: Component
    purses: Purses
    part: Part
    facts: list[Fact]
    center: Center | None = None
    chain: tuple[Ball, ...] = ()


@dataclass(frozen=True)
class JoiningStage:
    joining: Joining
    purses: Purses
    joining_facts: list[Fact]
    clusters: tuple[Covered, ...]

    def facts(self) -> list[Fact]:
        return [*self.joining_facts, *(fact for one in self.clusters for fact in one.facts)]


@dataclass(frozen=True, kw_only=True)
class ComponentsRun(Attempt):
    """A stage that was not reached is None."""

    search_stage: SearchStage | None = None
    joining_stage: JoiningStage | None = None

    def facts(self) -> list[Fact]:
        """Everything that the checkers confirmed."""
        searching = self.search_stage.facts() if self.search_stage else []
        joining = self.joining_stage.facts() if self.joining_stage else []
        return [*self.guess_facts, *searching, *joining, *self.final_facts]


def run_components(instance: Instance, guess: Ball, solver: Solver = exact_lp) -> ComponentsRun:
    """Every statement holds for a wrong guess too, measured against the guess's own LP bound."""
    with reproducible(instance, [guess], VARIANT):
        return _run(instance, (guess,), solver)


def _run(instance: Instance, guess: tuple[Ball], solver: Solver) -> ComponentsRun:
    residual = residual_of(instance, guess, "certified")
    run = ComponentsRun(instance, guess, residual, check_guess(instance, guess, residual))
    if len(residual.points) <= residual.budget:
        return _finish(run, run.singletons())

    def examine(solution: LpSolution) -> tuple[Probe, list[Fact]]:
        components = components_of(residual, solution.primal)
        facts = check_components(residual, solution.primal, components)
        return Probe(solution, tuple(component[0] for component in components), None), facts

    found = find_bracket(residual, "certified", solver(residual), examine)
    run = replace(run, search_stage=found, rest=found.rest(residual))
    if found.bracket is None:
        return run
    joined = _join(residual, found.bracket, run.rest, instance.objective)
    return _finish(replace(run, joining_stage=joined), [one.part for one in joined.clusters])


def _join(residual: Residual, bracket: Bracket, rest: Exact, objective: Objective) -> JoiningStage:
    support, bridge = joining = join(residual, bracket.first_primal, bracket.second_primal)
    balls = (*support, bridge)
    before, after = components_of(residual, support), components_of(residual, balls)
    purses = purses_of(residual, bracket.solution, before)
    facts = [
        *check_tight(residual, bracket.solution, balls),
        *check_components(residual, support, before),
        *check_components(residual, balls, after),
        *check_joining(residual, joining, before, after),
        *check_total(purses, rest),
    ]
    cover = cover_by_ball if objective == "radii" else cover_as_set
    clusters = tuple(
        cover(residual, cluster, bridge, {C: e for C, e in purses.items() if C[0] in cluster})
        for cluster in after
    )
    return JoiningStage(joining, purses, facts, clusters)


def cover_by_ball(residual: Residual, cluster: Component, bridge: Ball, purses: Purses) -> Covered:
    graph, weights = graph_of(residual, cluster), weights_of(cluster, bridge)
    center, ball = find_center(graph, weights), covering_ball(residual, cluster)
    facts = check_center(graph, weights, center)
    facts += check_disjoint(residual, purses, [b for b in center.disjoint if b != bridge])
    facts += check_radius(residual, cluster, bridge, center, ball, sum(purses.values()))
    part = Part(residual.members(ball), ball.radius, ball.center)
    return Covered(cluster, purses, part, facts, center=center)


def cover_as_set(residual: Residual, cluster: Component, bridge: Ball, purses: Purses) -> Covered:
    chain, facts = widest_chain(residual, cluster), []
    for half in (chain[0::2], chain[1::2]):
        facts += check_disjoint(residual, purses, [b for b in half if b != bridge])
    facts += check_diameter(residual, cluster, bridge, chain, sum(purses.values()))
    part = set_part(residual.rows, residual.union(cluster))
    return Covered(cluster, purses, part, facts, chain=chain)


def _finish(run: ComponentsRun, remaining: Sequence[Part]) -> ComponentsRun:
    """Add the guessed ball, and check the ratio."""
    parts = (*run.guessed_parts(), *remaining)
    facts = check_feasible(run.instance, parts)
    facts += check_ratio(run.instance.objective, total(parts), cost(run.guess), run.rest)
    return replace(run, parts=parts, final_facts=facts)
