"""Writes what the Python did with one guess as a Coq goal about ``proofs/replay/``."""

from sympy import Rational

from refmsr.certificate.coq_terms import list_term, rational_term
from refmsr.components.running.pipeline import ComponentsRun
from refmsr.model.ball import Ball
from refmsr.paper.running.combining_stage import STRETCH

MODULES = "replay.matrix replay.paper_run replay.components_run"


def space_text(distances):
    rows = list_term(map(list_term, distances.tolist()))
    return (
        f"Definition rows := {rows}%Z.\n"
        "#[local] Instance input : Space := matrix_space 1 rows.\n"
        "#[local] Instance metric : Metric input.\n"
        "Proof. apply matrix_metric. compute_it. Defined.\n"
        "Definition ball_at : nat -> Q -> ball := @Ball input.\n"
        "Definition point_at (j : nat) : point := j.\n"
    )


def ball_term(ball):
    return f"(ball_at {ball.center} {ball.radius})"


def balls_term(balls):
    return list_term(map(ball_term, balls))


def points_term(points):
    return list_term(f"point_at {j}" for j in points)


def _solution_term(solution):
    primal = list_term(f"({ball_term(b)}, {rational_term(x)})" for b, x in solution.primal.items())
    dual = list_term(f"(point_at {j}, {rational_term(y)})" for j, y in solution.dual.items())
    return f"{rational_term(solution.multiplier)} {primal} (lookup {dual})"


def _group_term(merge, z):
    group, part = merge.group, merge.part
    merged = group.ball if part.center is None else Ball(part.center, part.cost)
    fields = ball_term(group.ball), balls_term(group.members), ball_term(merged), rational_term(z)
    return f"Group {' '.join(fields)}"


def _rate(run):
    """LP-Choose's dual price: the most that a merged group pays for each ball that it saves."""
    combined, stretch = run.combining_stage, STRETCH[run.instance.objective]
    prices = [
        Rational(merge.part.cost - stretch * merge.group.total, len(merge.group.members) - 1)
        for merge, z in zip(combined.merges, combined.z, strict=True)
        if z > 0 and len(merge.group.members) > 1
    ]
    return max([0, *prices])


def _paper_record(run):
    anchors = run.precheck.centers if run.precheck else ()
    if not (found := run.bipoint_stage):
        return {"far": points_term((*anchors, run.precheck.farthest))}
    probes = (
        f"Probe _ {_solution_term(p.solution)} {balls_term(p.rounded)}" for p, _ in found.probes
    )
    record = {"probes": list_term(probes), "anchors": points_term(anchors)}
    if run.rejected:
        return record
    combined, bipoint = run.combining_stage, found.bipoint
    leaders = {merge.group.ball for merge in combined.merges}
    return record | {
        "added": balls_term(bipoint.second[len(found.bracket.few) :]),
        "B1": balls_term(bipoint.first),
        "B2": balls_term(bipoint.second),
        "formed": list_term(map(_group_term, combined.merges, combined.z)),
        "unused": balls_term(ball for ball in bipoint.second if ball not in leaders),
        "rate": rational_term(_rate(run)),
        "merged_wins": str(combined.merged_wins).lower(),
    }


def _components_record(run):
    found = run.search_stage
    record = {
        "probes": list_term(f"counted I {_solution_term(p.solution)}" for p, _ in found.probes)
    }
    if run.rejected:
        return record
    (support, bridge), parts = run.joining_stage.joining, run.parts[1:]
    if run.instance.objective == "radii":
        clusters = balls_term(Ball(part.center, part.cost) for part in parts)
    else:
        clusters = list_term(points_term(sorted(part.points)) for part in parts)
    added = balls_term(support[len(found.bracket.first_primal) :])
    return {"added": added, "star": ball_term(bridge), "clusters": clusters} | record


def record_of(run):
    """The terms that describe a run that had more than k′ points left."""
    return _components_record(run) if isinstance(run, ComponentsRun) else _paper_record(run)


def _paper_lemma(run, fields, consolidating):
    if run.rejected:
        lemma = "search_rejected" if run.bipoint_stage else "precheck_rejected"
        return f"{lemma} I {consolidating} {fields}"
    return f"{run.instance.objective}_completed I {consolidating} (Build_run {fields})"


def _components_lemma(run, fields):
    if run.rejected:
        return f"components_rejected I {fields}"
    encloses = "smallest_ball I" if run.instance.objective == "radii" else "fun P C => C = P"
    return f"components_completed I ({encloses}) {fields}"


def replay(run, **changes):
    """A goal that holds if the run, with its cost or its rejection, is an outcome as stated."""
    goal, k = run.instance.objective, run.instance.k
    components = isinstance(run, ComponentsRun)
    consolidating = str(not components and run.variant == "paper").lower()
    steps = f"components_for_{goal}" if components else f"(paper_for_{goal} {consolidating})"
    subject, cost = f"{goal} {steps} {k} G", changes.pop("cost", run.cost)
    if len(run.residual.points) <= run.residual.budget:
        proof = "apply few_left"
    else:
        fields = " ".join(f"({term})" for term in (record_of(run) | changes).values())
        lemma = (
            _components_lemma(run, fields)
            if components
            else _paper_lemma(run, fields, consolidating)
        )
        fate = "apply discarded" if run.rejected else "eapply completed"
        proof = f"{fate}; [| refine ({lemma} _)]"
    claim = f"discards {subject}" if run.rejected else f"costs {subject} {cost}"
    return (
        f"Definition G := {balls_term(run.guess)}.\n"
        f"Definition I := residual_of (anywhere {goal} {steps}) {k} G.\n"
        f"Goal {claim}.\nProof. {proof}; compute_it. Qed.\n"
    )


def refuted(text):
    """The same goal, for a record that must not pass."""
    return text.replace("Qed.", "Fail Qed. Abort.")


def in_modules(texts):
    return "".join(f"Module M{at}.\n{text}End M{at}.\n" for at, text in enumerate(texts))
