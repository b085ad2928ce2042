"""One run of the pipeline as JSON, in the input's units: its data, and its steps in words."""

from collections.abc import Iterable, Iterator, Sequence

from refmsr.model.ball import Ball, cost
from refmsr.model.facts import Fact
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact, exact_text
from refmsr.paper.centers import shape_of
from refmsr.paper.running.bipoint_stage import BipointStage
from refmsr.paper.running.combining_stage import CombiningStage, Merge
from refmsr.paper.running.pipeline import Run
from refmsr.paper.solution import Part, total


def trace_of(run: Run, metric: Metric) -> JsonObject:
    """``metric`` gives the unit and the names. A rejected guess has no cost or bound."""
    write, residual = _Writer(metric), run.residual
    trace: JsonObject = {
        "variant": run.variant,
        "guess": write.balls(run.guess),
        "points": list(residual.points),
        "budget": residual.budget,
        "radius_cap": write.length(residual.radius_cap),
    }
    if run.precheck:
        trace["k_centers"] = list(run.precheck.centers)
    if (found := run.bipoint_stage) and (bipoint := found.bipoint):
        trace |= {
            "lambda": write.length(bipoint.multiplier),
            "lp_value": write.length(bipoint.lp_value),
            "dual": [
                {"point": j, "weight": write.length(y)} for j, y in found.solution.dual.items()
            ],
            "b1": write.balls(bipoint.first),
            "b2": write.balls(bipoint.second),
        }
    if combined := run.combining_stage:
        trace |= {
            "a": exact_text(combined.a),
            "b": exact_text(combined.b),
            "groups": [write.group(m, z) for m, z in zip(combined.merges, combined.z, strict=True)],
            "choice": "merged" if combined.merged_wins else "tripled",
        }
    if not run.rejected:
        trace |= {"cost": write.length(run.cost), "bound": write.length(run.bound)}
    return trace | {"steps": list(_steps(run, write))}


class _Writer:
    """Turns lengths into the input's units and points into their names."""

    def __init__(self, metric: Metric) -> None:
        self._metric = metric

    def length(self, value: Exact) -> str:
        return exact_text(value * self._metric.unit)

    def ball(self, ball: Ball) -> JsonObject:
        return {"center": ball.center, "radius": self.length(ball.radius)}

    def balls(self, balls: Iterable[Ball]) -> list[JsonObject]:
        return [self.ball(ball) for ball in balls]

    def group(self, merge: Merge, z: Exact) -> JsonObject:
        points, size, center = merge.part
        group: JsonObject = {
            "ball": self.ball(merge.group.ball),
            "members": self.balls(merge.group.members),
            "z": exact_text(z),
        }
        if center is None:
            return group | {"merged": {"points": sorted(points), "diameter": self.length(size)}}
        return group | {"merged": self.ball(Ball(center, size)), "case": merge.case}

    def step(self, title: str, notes: Sequence[str], facts: Iterable[Fact]) -> JsonObject:
        return {"title": title, "notes": notes, "checks": [self._check(fact) for fact in facts]}

    def name(self, point: int) -> str:
        names = self._metric.names
        return str(point) if names is None else f"{names[point]} [{point}]"

    def names(self, points: Iterable[int]) -> str:
        return "{" + ", ".join(map(self.name, points)) + "}"

    def ball_text(self, ball: Ball) -> str:
        return f"({self.name(ball.center)}, {self.length(ball.radius)})"

    def balls_text(self, balls: Iterable[Ball]) -> str:
        return "{" + ", ".join(map(self.ball_text, balls)) + "}"

    def part_text(self, part: Part) -> str:
        if part.center is None:
            return f"{len(part.points)} points of diameter {self.length(part.cost)}"
        return self.ball_text(Ball(part.center, part.cost))

    def _check(self, fact: Fact) -> JsonObject:
        number = self.length if fact.is_length else exact_text
        subject = "" if fact.about is None else f" for {self.ball_text(fact.about)}"
        return {
            "claim": fact.claim,
            "statement": fact.statement + subject,
            "left": number(fact.left),
            "relation": fact.relation,
            "right": number(fact.right),
        }


def _steps(run: Run, write: _Writer) -> Iterator[JsonObject]:
    residual = run.residual
    notes = [
        f"B′ = {write.balls_text(run.guess)}",
        f"X′ = {write.names(residual.points)}",
        f"|X′| = {len(residual.points)}, k′ = {residual.budget}, "
        f"Rₘ = {write.length(residual.radius_cap)}",
    ]
    if len(residual.points) <= residual.budget:
        notes.append("|X′| ≤ k′: any point left gets a ball of radius 0, and no LP is needed")
    yield write.step("Guess the largest balls (Section 2.2)", notes, run.guess_facts)
    if run.precheck:
        notes = [f"A = {write.names(run.precheck.centers)}"]
        yield write.step("Precheck with k-center (Section 2.2)", notes, run.precheck_facts)
    if run.bipoint_stage:
        yield from _bipoint_steps(run.bipoint_stage, write)
    if run.rejected:
        yield write.step("Reject the guess", ["k′ balls of radius Rₘ cannot cover X′"], ())
        return
    if run.combining_stage:
        yield from _combining_steps(run.combining_stage, run, write)
    notes = [
        f"guessed = cost(B′) = {write.length(cost(run.guess))}, "
        f"rest = {write.length(run.rest)}, cost = {write.length(run.cost)}"
    ]
    theorem = "Theorem 3" if run.instance.objective == "radii" else "Theorem 4"
    yield write.step(f"Add the guessed balls ({theorem})", notes, run.final_facts)


def _bipoint_steps(found: BipointStage, write: _Writer) -> Iterator[JsonObject]:
    for probe, facts in found.probes:
        solution, sources = probe.solution, "Theorem 8"
        primal = (f"{x}·{write.ball_text(ball)}" for ball, x in solution.primal.items())
        notes = [
            f"OPT_LP = {write.length(solution.value)} at x = {' + '.join(primal)}",
            f"B = ROUND(x) = {write.balls_text(probe.rounded)}, |B| = {len(probe.rounded)}",
        ]
        if probe.consolidated is not None:
            sources += ", Lemma 9"
            same = set(probe.consolidated) == set(probe.rounded)
            merged = "B" if same else write.balls_text(probe.consolidated)
            notes.append(f"Bᶜ = CONSOLIDATE(B) = {merged}, |Bᶜ| = {len(probe.consolidated)}")
        yield write.step(f"Try λ = {write.length(solution.multiplier)} ({sources})", notes, facts)
    if (bracket := found.bracket) and (bipoint := found.bipoint):
        early = "|B| ≥ k′ ≥ |Bᶜ|, so B and Bᶜ are the two sets"
        notes = [early if bracket.by_consolidation else "x₁ and x₂ are both optimal here"]
        title = f"Settle on λ = {write.length(bipoint.multiplier)} (Section 4.2)"
        yield write.step(title, notes, found.search_facts)
        notes = [f"balls that Fill adds to B₂: {len(bipoint.second) - len(bracket.few)}"]
        for i, balls in (("₁", bipoint.first), ("₂", bipoint.second)):
            sizes = f"k{i} = {len(balls)}, C{i} = {write.length(cost(balls))}"
            notes.append(f"B{i} = {write.balls_text(balls)}, {sizes}")
        yield write.step("The bipoint (Theorem 6)", notes, found.bipoint_facts)
    else:
        yield write.step("No λ gives at most k′ balls (Lemma 5)", [], found.search_facts)


def _combining_steps(combined: CombiningStage, run: Run, write: _Writer) -> Iterator[JsonObject]:
    section = "Section 2.4" if run.instance.objective == "radii" else "Section 3"
    notes = [f"a = {combined.a}, b = {combined.b}, groups: {len(combined.merges)}"]
    yield write.step("Average and form groups (inequality (1))", notes, combined.group_facts)
    for merge in combined.merges:
        R1, R2, R3, C = map(write.length, shape_of(merge.group))
        case = "" if merge.case is None else f", R₂ = {R2}, R₃ = {R3}: case {merge.case}"
        notes = [
            f"G = {write.balls_text(merge.group.members)}, C = {C}",
            f"r = R₁ = {R1}{case}",
            f"merged: {write.part_text(merge.part)}",
        ]
        title = f"Merge the group of {write.ball_text(merge.group.ball)} ({section})"
        # The title names the ball, so the facts need not.
        yield write.step(title, notes, (fact._replace(about=None) for fact in merge.facts))
    notes = [f"z = ({', '.join(map(str, combined.z))})"]
    yield write.step("Choose the groups to merge (Lemma 7)", notes, combined.choose_facts)
    notes = [
        f"{name} costs {write.length(total(parts))}: {'; '.join(map(write.part_text, parts))}"
        for name, parts in (("LP-Choose", combined.merged), ("B₂ tripled", combined.tripled))
    ]
    notes.append(f"taken: {'LP-Choose' if combined.merged_wins else 'B₂ tripled'}")
    yield write.step(f"Take the cheaper candidate ({section})", notes, combined.averaging_facts)
