"""One run of the paper's steps as JSON, in the input's units: its data, its page and its steps."""

from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.numbers import Exact, exact_text
from refmsr.paper.running.combining_stage import Merge
from refmsr.paper.running.outline import outline_data
from refmsr.paper.running.page import page_of
from refmsr.paper.running.pipeline import Run
from refmsr.paper.running.steps import steps_of
from refmsr.paper.running.writer import BriefWriter, Writer


def trace_of(run: Run, metric: Metric) -> JsonObject:
    """``metric`` gives the unit and the names."""
    write, found = Writer(metric), run.bipoint_stage
    trace: JsonObject = {"variant": run.variant, **outline_data(run, found, write)}
    if run.precheck:
        trace["k_centers"] = list(run.precheck.centers)
    if found and (bipoint := found.bipoint):
        trace |= {"b1": write.balls(bipoint.first), "b2": write.balls(bipoint.second)}
    if combined := run.combining_stage:
        pairs = zip(combined.merges, combined.z, strict=True)
        trace |= {
            "a": exact_text(combined.a),
            "b": exact_text(combined.b),
            "groups": [_group(merge, z, write) for merge, z in pairs],
            "choice": "merged" if combined.merged_wins else "tripled",
        }
    page = list(page_of(run, BriefWriter(metric)))
    return trace | {"page": page, "steps": list(steps_of(run, write))}


def _group(merge: Merge, z: Exact, write: Writer) -> JsonObject:
    group: JsonObject = {
        "ball": write.ball(merge.group.ball),
        "members": write.balls(merge.group.members),
        "z": exact_text(z),
        "merged": write.part(merge.part),
    }
    return group if merge.case is None else group | {"case": merge.case}
