"""Sections 2.3 and 4 in order: from a residual instance to a checked bipoint."""

from dataclasses import dataclass

from sympy import Rational

from refmsr.lp.solution import LpSolution, SolveAt
from refmsr.model.ball import Ball
from refmsr.model.facts import Fact
from refmsr.model.residual import Residual
from refmsr.paper.fill import check_fill
from refmsr.paper.instance import Variant
from refmsr.paper.lemma5_lower_bound import check_duality, check_lower_bound, is_variable
from refmsr.paper.lemma9_consolidate import check_consolidate, consolidate
from refmsr.paper.multiplier_search import Bracket, Probe, check_bracket, check_hopeless, search
from refmsr.paper.theorem6_bipoint import Bipoint, bipoint_from, check_bipoint
from refmsr.paper.theorem8_round import check_round, check_support, round_support


@dataclass(frozen=True)
class BipointStage:
    """Every λ tried with its facts, and the outcome. A wrong guess has no bracket or bipoint."""

    probes: tuple[tuple[Probe, list[Fact]], ...]
    bracket: Bracket | None
    search_facts: list[Fact]
    bipoint: Bipoint | None = None
    bipoint_facts: tuple[Fact, ...] = ()

    @property
    def solution(self) -> LpSolution:
        """The last LP solved: its dual pays for the bipoint, or shows the guess to be wrong."""
        return self.probes[-1][0].solution


def find_bipoint(
    residual: Residual, variant: Variant, k_centers: tuple[int, ...], solve_at: SolveAt
) -> BipointStage:
    probes: list[tuple[Probe, list[Fact]]] = []

    def probe(multiplier: Rational) -> Probe:
        solution = solve_at(multiplier)
        facts = check_duality(residual, solution)
        rounded = round_support(residual, solution.primal)
        facts += check_support(solution.primal, rounded)
        facts += check_round(residual, solution, rounded)
        consolidated = None
        if variant == "paper":
            payers = consolidate(residual, rounded, multiplier, k_centers)
            facts += check_consolidate(residual, solution, payers)
            consolidated = tuple(payers)
        probes.append((Probe(solution, rounded, consolidated), facts))
        return probes[-1][0]

    bracket = search(residual, variant, probe)
    if bracket is None:
        return BipointStage(tuple(probes), None, check_hopeless(residual, probes[-1][0].solution))

    solution = bracket.solution
    facts = check_bracket(residual, bracket)
    if not bracket.by_consolidation:  # rounded at other multipliers, so not yet held to this dual
        facts += check_round(residual, solution, bracket.many)
        facts += check_round(residual, solution, bracket.few)
    for balls in (bracket.many, bracket.few):
        if _is_cover(residual, balls):
            facts += check_lower_bound(residual, solution.value, solution.multiplier, balls)

    bipoint = bipoint_from(residual, bracket)
    filled = check_fill(residual, bracket.many, bracket.few, bipoint.first, bipoint.second)
    filled += check_bipoint(residual, bipoint, variant)
    return BipointStage(tuple(probes), bracket, facts, bipoint, tuple(filled))


def _is_cover(residual: Residual, balls: tuple[Ball, ...]) -> bool:
    """Whether the balls, untripled, happen to be a solution that Lemma 5 speaks of."""
    allowed = all(is_variable(residual, ball) for ball in balls)
    return allowed and len(balls) <= residual.budget and not residual.uncovered(balls)
