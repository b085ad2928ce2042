"""A run of the paper's steps on one page, to be read beside the paper."""

from collections import Counter
from collections.abc import Iterator

from refmsr.model.json_value import JsonObject
from refmsr.paper.centers import shape_of
from refmsr.paper.multiplier_search import Probe
from refmsr.paper.running.combining_stage import CombiningStage
from refmsr.paper.running.outline import MOST_ON_PAGE, guess_step, last_lines, search_lines
from refmsr.paper.running.pipeline import Run
from refmsr.paper.running.steps import PRECHECK, SECTION, THEOREM, bipoint_notes
from refmsr.paper.running.writer import Writer
from refmsr.paper.solution import total


def page_of(run: Run, write: Writer) -> Iterator[JsonObject]:
    objective, found, combined = run.instance.objective, run.bipoint_stage, run.combining_stage
    yield guess_step(run, write, in_full=False)
    if run.precheck:
        cover = "cover" if run.precheck.accepted else "do not cover"
        yield write.step(PRECHECK, [f"k′ balls of radius 2·Rₘ, by farthest-first, {cover} X′"])
    if found:
        yield search_lines(found, write, _counted)
    if found and found.bipoint and combined:
        (average,) = (f for f in combined.group_facts if f.is_length)
        notes = bipoint_notes(found.bipoint, write)
        notes.append(f"a = {combined.a}, b = {combined.b}; {write.fact_text(average)}")
        yield write.step("The bipoint (Theorem 6, inequality (1))", notes)
        title = f"The groups of the balls of B₂ ({SECTION[objective]})"
        yield write.step(title, list(_group_notes(combined, write)))
        merged, tripled = (write.length(total(p)) for p in (combined.merged, combined.tripled))
        note = f"LP-Choose costs {merged}, and B₂ tripled {tripled}"
        yield write.step("Take the cheaper candidate (Lemma 7)", [note])
    yield last_lines(run, write, THEOREM[objective])


def _counted(probe: Probe) -> str:
    after = "" if probe.consolidated is None else f", |Bᶜ| = {len(probe.consolidated)}"
    return f"|B| = {len(probe.rounded)}{after}"


def _group_notes(combined: CombiningStage, write: Writer) -> Iterator[str]:
    """The largest groups, each with its case and its bound. The others are only counted."""
    pairs = sorted(zip(combined.merges, combined.z, strict=True), key=lambda p: -p[0].part.cost)
    shown = [(merge, z) for merge, z in pairs[:MOST_ON_PAGE] if merge.part.cost] or pairs[:1]
    for merge, z in shown:
        _, R2, R3, C = map(write.length, shape_of(merge.group))
        sizes = f"|G| = {len(merge.group.members)}, C = {C}"
        bound = write.fact_text(merge.facts[-1])
        if merge.case is not None:
            sizes += f", R₂ = {R2}, R₃ = {R3}"
            (case,) = (fact for fact in merge.facts if fact.claim == f"case{merge.case}")
            bound = f"case {merge.case}, {write.fact_text(case)}"
        yield f"{write.ball_text(merge.group.ball)}: {sizes}"
        yield f"  {bound}; merged {write.length(merge.part.cost)}, z = {z}"
    if others := [merge for merge, _ in pairs[len(shown) :]]:
        cases = sorted(Counter(merge.case for merge in others if merge.case).items())
        by_case = "".join(f"; {count} in case {case}" for case, count in cases)
        cost = write.length(total(merge.part for merge in others))
        yield f"and {len(others)} more, which cost {cost} in all when merged{by_case}"
