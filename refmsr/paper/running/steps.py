"""A run of the paper's steps in words, with every check."""

from collections.abc import Iterator

from refmsr.model.ball import cost
from refmsr.model.json_value import JsonObject
from refmsr.model.result import Objective
from refmsr.paper.centers import shape_of
from refmsr.paper.multiplier_search import Probe
from refmsr.paper.running.bipoint_stage import BipointStage
from refmsr.paper.running.combining_stage import CombiningStage
from refmsr.paper.running.outline import guess_step, last_step, probe_steps
from refmsr.paper.running.pipeline import Run
from refmsr.paper.running.writer import Writer
from refmsr.paper.solution import total
from refmsr.paper.theorem6_bipoint import Bipoint

SECTION: dict[Objective, str] = {"radii": "Section 2.4", "diameters": "Section 3"}
THEOREM: dict[Objective, str] = {"radii": "Theorem 3", "diameters": "Theorem 4"}
PRECHECK = "Precheck with k-center (Section 2.2)"


def steps_of(run: Run, write: Writer) -> Iterator[JsonObject]:
    objective = run.instance.objective
    yield guess_step(run, write, in_full=True)
    if run.precheck:
        yield write.step(PRECHECK, [f"A = {write.names(run.precheck.centers)}"], run.precheck_facts)
    if run.bipoint_stage:
        sources = "Theorem 8, Lemma 9" if run.variant == "paper" else "Theorem 8"
        yield from _bipoint_steps(run.bipoint_stage, sources, write)
    if run.combining_stage:
        yield from _combining_steps(run.combining_stage, SECTION[objective], write)
    yield last_step(run, write, THEOREM[objective], run.final_facts)


def bipoint_notes(bipoint: Bipoint, write: Writer) -> list[str]:
    return [
        f"B{i} = {write.balls_text(balls)}, k{i} = {len(balls)}, C{i} = {write.length(cost(balls))}"
        for i, balls in (("₁", bipoint.first), ("₂", bipoint.second))
    ]


def _bipoint_steps(found: BipointStage, sources: str, write: Writer) -> Iterator[JsonObject]:
    def counted(probe: Probe) -> list[str]:
        notes = [f"B = ROUND(x) = {write.balls_text(probe.rounded)}, |B| = {len(probe.rounded)}"]
        if probe.consolidated is not None:
            same = set(probe.consolidated) == set(probe.rounded)
            merged = "B" if same else write.balls_text(probe.consolidated)
            notes.append(f"Bᶜ = CONSOLIDATE(B) = {merged}, |Bᶜ| = {len(probe.consolidated)}")
        return notes

    yield from probe_steps(found, write, sources, counted)
    if (bracket := found.bracket) and (bipoint := found.bipoint):
        added = f"balls that Fill adds to B₂: {len(bipoint.second) - len(bracket.few)}"
        notes = [added, *bipoint_notes(bipoint, write)]
        yield write.step("The bipoint (Theorem 6)", notes, found.bipoint_facts)


def _combining_steps(combined: CombiningStage, section: str, write: Writer) -> Iterator[JsonObject]:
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
