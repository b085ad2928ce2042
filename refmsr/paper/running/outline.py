"""What the trace of any attempt has: its guess, its search for λ, and its end.

Each comes as data, as a step in full, and as a part of the page.
"""

from collections.abc import Callable, Iterator, Sequence

from refmsr.model.ball import cost
from refmsr.model.facts import Fact
from refmsr.model.json_value import JsonObject
from refmsr.paper.multiplier_search import Probe
from refmsr.paper.running.attempt import Attempt
from refmsr.paper.running.search_stage import SearchStage
from refmsr.paper.running.writer import Writer

MOST_ON_PAGE = 5
"""The page shows this many groups or clusters, the largest."""


def outline_data(attempt: Attempt, found: SearchStage | None, write: Writer) -> JsonObject:
    """A rejected guess has no λ, cost or bound."""
    residual = attempt.residual
    data: JsonObject = {
        "guess": write.balls(attempt.guess),
        "points": list(residual.points),
        "budget": residual.budget,
        "radius_cap": write.length(residual.radius_cap),
    }
    if found and found.bracket:
        solution = found.solution
        data |= {
            "lambda": write.length(solution.multiplier),
            "lp_value": write.length(solution.value),
            "dual": [{"point": j, "weight": write.length(y)} for j, y in solution.dual.items()],
        }
    if not attempt.rejected:
        data |= {"cost": write.length(attempt.cost), "bound": write.length(attempt.bound)}
    return data


def guess_step(attempt: Attempt, write: Writer, in_full: bool) -> JsonObject:
    residual = attempt.residual
    notes = [
        f"B′ = {write.balls_text(attempt.guess)}",
        *([f"X′ = {write.names(residual.points)}"] if in_full else []),
        f"|X′| = {len(residual.points)}, k′ = {residual.budget}, "
        f"Rₘ = {write.length(residual.radius_cap)}",
    ]
    if len(residual.points) <= residual.budget:
        notes.append("|X′| ≤ k′: any point left gets a ball of radius 0, and no LP is needed")
    facts = attempt.guess_facts if in_full else ()
    return write.step("Guess the largest balls (Section 2.2)", notes, facts)


def probe_steps(
    found: SearchStage, write: Writer, sources: str, counted: Callable[[Probe], list[str]]
) -> Iterator[JsonObject]:
    """A step for each λ, and one for the end of the search."""
    for probe, facts in found.probes:
        solution = probe.solution
        primal = " + ".join(f"{x}·{write.ball_text(ball)}" for ball, x in solution.primal.items())
        notes = [f"OPT_LP = {write.length(solution.value)} at x = {primal}", *counted(probe)]
        yield write.step(f"Try λ = {write.length(solution.multiplier)} ({sources})", notes, facts)
    if found.bracket:
        title = f"Settle on λ = {write.length(found.solution.multiplier)} (Section 4.2)"
        yield write.step(title, [_ending(found)], found.search_facts)
    else:
        yield write.step("No λ gives at most k′ balls (Lemma 5)", [], found.search_facts)


def search_lines(found: SearchStage, write: Writer, counted: Callable[[Probe], str]) -> JsonObject:
    """A line for each λ."""
    probes = [probe for probe, _ in found.probes]
    multipliers = [write.length(probe.solution.multiplier) for probe in probes]
    values = [write.length(probe.solution.value) for probe in probes]
    first, second = max(map(len, multipliers)), max(map(len, values))
    notes = [
        f"λ = {multiplier:{first}}  OPT_LP = {value:{second}}  {counted(probe)}"
        for multiplier, value, probe in zip(multipliers, values, probes, strict=True)
    ]
    ending = _ending(found) if found.bracket else write.fact_text(found.search_facts[0])
    return write.step("Search for λ (Section 4.2)", [*notes, ending])


def last_step(
    attempt: Attempt, write: Writer, source: str, facts: Sequence[Fact], notes: Sequence[str] = ()
) -> JsonObject:
    if attempt.rejected:
        return write.step("Reject the guess", ["k′ balls of radius Rₘ cannot cover X′"])
    totals = (
        f"guessed = cost(B′) = {write.length(cost(attempt.guess))}, "
        f"rest = {write.length(attempt.rest)}, cost = {write.length(attempt.cost)}"
    )
    return write.step(f"Add the guessed balls ({source})", [totals, *notes], facts)


def last_lines(attempt: Attempt, write: Writer, source: str) -> JsonObject:
    """Of the final checks, those that bound the cost."""
    bounds = [write.fact_text(fact) for fact in attempt.final_facts if fact.is_length]
    return last_step(attempt, write, source, (), bounds)


def _ending(found: SearchStage) -> str:
    if found.bracket and found.bracket.by_consolidation:
        return "|B| ≥ k′ ≥ |Bᶜ|, so B and Bᶜ are the two sets"
    return "x₁ and x₂, on either side of k′, are both optimal at this λ"
