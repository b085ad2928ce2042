"""One run as JSON, in the input's units: its data, its page and its steps."""

from collections.abc import Iterator

from refmsr.components.ratios import RATIO
from refmsr.components.running.pipeline import VARIANT, ComponentsRun, Covered, JoiningStage
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.paper.multiplier_search import Probe
from refmsr.paper.running.outline import (
    MOST_ON_PAGE,
    guess_step,
    last_lines,
    last_step,
    outline_data,
    probe_steps,
    search_lines,
)
from refmsr.paper.running.writer import BriefWriter, Writer
from refmsr.paper.solution import total

_JOINING = "Add balls of x₂ to x₁, up to the bridge b*"


def components_trace(run: ComponentsRun, metric: Metric) -> JsonObject:
    """``metric`` gives the unit and the names."""
    write = Writer(metric)
    trace: JsonObject = {"variant": VARIANT, **outline_data(run, run.search_stage, write)}
    if joined := run.joining_stage:
        trace |= {
            "support": write.balls(joined.joining.support),
            "bridge": write.ball(joined.joining.bridge),
            "components": [
                {"balls": write.balls(one.balls), "merged": write.part(one.part)}
                for one in joined.clusters
            ],
        }
    page = list(_page(run, BriefWriter(metric)))
    return trace | {"page": page, "steps": list(_steps(run, write))}


def _steps(run: ComponentsRun, write: Writer) -> Iterator[JsonObject]:
    yield guess_step(run, write, in_full=True)
    if run.search_stage:
        yield from probe_steps(run.search_stage, write, "Lemma 5", lambda probe: [_counted(probe)])
    if joined := run.joining_stage:
        notes = [f"before b*: {write.balls_text(joined.joining.support)}"]
        yield write.step(_JOINING, [*notes, _bridge_note(joined, write)], joined.joining_facts)
        for one in joined.clusters:
            title = f"Cover the component {write.balls_text(one.balls)}"
            notes = [_witness_note(one, write), f"merged: {write.part_text(one.part)}"]
            yield write.step(title, notes, one.facts)
    yield last_step(run, write, f"ratio {RATIO[run.instance.objective]}", run.final_facts)


def _page(run: ComponentsRun, write: Writer) -> Iterator[JsonObject]:
    yield guess_step(run, write, in_full=False)
    if run.search_stage:
        yield search_lines(run.search_stage, write, _counted)
    if joined := run.joining_stage:
        purses = f"purses e(C) = y(C) − λ; {write.fact_text(joined.joining_facts[-1])}"
        yield write.step(_JOINING, [_bridge_note(joined, write), purses])
        yield write.step("Make each component a cluster", list(_cluster_notes(joined, write)))
    yield last_lines(run, write, f"ratio {RATIO[run.instance.objective]}")


def _counted(probe: Probe) -> str:
    return f"components: {len(probe.rounded)}"


def _bridge_note(joined: JoiningStage, write: Writer) -> str:
    counts = f"from {len(joined.purses)} to {len(joined.clusters)}"
    return f"b* = {write.ball_text(joined.joining.bridge)} takes the components {counts}"


def _witness_note(one: Covered, write: Writer) -> str:
    e = f"e = {write.length(sum(one.purses.values()))}"
    if one.center is None:
        return f"{e}, chain {' – '.join(map(write.ball_text, one.chain))}"
    a, disjoint = one.center
    return f"{e}, a = {write.ball_text(a)}, I = {write.balls_text(disjoint)}"


def _cluster_notes(joined: JoiningStage, write: Writer) -> Iterator[str]:
    ordered = sorted(joined.clusters, key=lambda one: -one.part.cost)
    shown = [one for one in ordered[:MOST_ON_PAGE] if one.part.cost]
    for one in shown:
        yield f"{write.balls_text(one.balls)}, e = {write.length(sum(one.purses.values()))}"
        yield f"  {write.fact_text(one.facts[-1])}"
    if others := ordered[len(shown) :]:
        cost = write.length(total(one.part for one in others))
        yield f"and {len(others)} more, which cost {cost} in all"
