"""Sections 2.3 and 4 in order: from a residual instance to a checked bipoint."""

from dataclasses import dataclass

from refmsr.lp.solution import LpSolution, SolveAt
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact
from refmsr.model.residual import Residual
from refmsr.paper.fill import check_fill
from refmsr.paper.instance import Variant
from refmsr.paper.lemma5_lower_bound import check_lower_bound, is_variable
from refmsr.paper.lemma9_consolidate import check_consolidate, consolidate
from refmsr.paper.multiplier_search import Probe
from refmsr.paper.running.search_stage import SearchStage, find_bracket
from refmsr.paper.theorem6_bipoint import Bipoint, bipoint_from, check_bipoint
from refmsr.paper.theorem8_round import check_round, check_support, round_support


@dataclass(frozen=True)
class BipointStage(SearchStage):
    """A wrong guess has no bipoint."""

    bipoint: Bipoint | None = None
    bipoint_facts: tuple[Fact, ...] = ()

    def facts(self) -> list[Fact]:
        return [*super().facts(), *self.bipoint_facts]


def find_bipoint(
    residual: Residual, variant: Variant, k_centers: tuple[int, ...], solve_at: SolveAt
) -> BipointStage:
    def examine(solution: LpSolution) -> tuple[Probe, list[Fact]]:
        rounded = round_support(residual, solution.primal)
        facts = check_support(solution.primal, rounded) + check_round(residual, solution, rounded)
        if variant != "paper":
            return Probe(solution, rounded, None), facts
        payers = consolidate(residual, rounded, solution.multiplier, k_centers)
        facts += check_consolidate(residual, solution, payers)
        return Probe(solution, rounded, tuple(payers)), facts

    found = find_bracket(residual, variant, solve_at, examine)
    if (bracket := found.bracket) is None:
        return BipointStage(found.probes, None, found.search_facts)

    solution, facts = bracket.solution, list(found.search_facts)
    if not bracket.by_consolidation:  # rounded at other multipliers, so not yet held to this dual
        facts += check_round(residual, solution, bracket.many)
        facts += check_round(residual, solution, bracket.few)
    for balls in (bracket.many, bracket.few):
        if _is_cover(residual, balls):
            facts += check_lower_bound(residual, solution.value, solution.multiplier, balls)

    bipoint = bipoint_from(residual, bracket)
    filled = check_fill(residual, bracket.many, bracket.few, bipoint.first, bipoint.second)
    filled += check_bipoint(residual, bipoint, variant)
    return BipointStage(found.probes, bracket, facts, bipoint, tuple(filled))


def _is_cover(residual: Residual, balls: tuple[Ball, ...]) -> bool:
    """Whether the balls, untripled, happen to be a solution that Lemma 5 speaks of."""
    allowed = all(is_variable(residual, ball) for ball in balls)
    return allowed and len(balls) <= residual.budget and not residual.uncovered(balls)
