"""The search for λ with every LP checked, whatever is counted in the LP's solutions."""

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Rational

from refmsr.lp.solution import LpSolution, SolveAt
from refmsr.model.facts import Fact
from refmsr.model.numbers import Exact
from refmsr.model.residual import Residual
from refmsr.paper.instance import Variant
from refmsr.paper.lemma5_lower_bound import check_duality, rest
from refmsr.paper.multiplier_search import Bracket, Probe, check_bracket, check_hopeless, search
from refmsr.paper.polynomial_time import check_progress
from refmsr.paper.small_optimum import check_small


@dataclass(frozen=True)
class SearchStage:
    """Every λ tried with its facts, and the outcome. A wrong guess has no bracket."""

    probes: tuple[tuple[Probe, list[Fact]], ...]
    bracket: Bracket | None
    search_facts: list[Fact]

    @property
    def solution(self) -> LpSolution:
        """The last LP solved: its dual pays for the bracket, or shows the guess to be wrong."""
        return self.probes[-1][0].solution

    def rest(self, residual: Residual) -> Exact:
        return rest(self.solution.value, self.solution.multiplier, residual.budget)

    def facts(self) -> list[Fact]:
        return [*(fact for _, checked in self.probes for fact in checked), *self.search_facts]


def find_bracket(
    residual: Residual,
    variant: Variant,
    solve_at: SolveAt,
    examine: Callable[[LpSolution], tuple[Probe, list[Fact]]],
) -> SearchStage:
    """``examine`` picks the balls that are counted, and checks them."""
    probes: list[tuple[Probe, list[Fact]]] = []

    def probe(multiplier: Rational) -> Probe:
        solution = solve_at(multiplier)
        solved = check_duality(residual, solution) + check_small(residual, solution.primal)
        solved += check_progress(residual, len(probes) + 1, multiplier)
        found, facts = examine(solution)
        probes.append((found, solved + facts))
        return found

    if bracket := search(residual, variant, probe):
        return SearchStage(tuple(probes), bracket, check_bracket(residual, bracket))
    return SearchStage(tuple(probes), None, check_hopeless(residual, probes[-1][0].solution))
