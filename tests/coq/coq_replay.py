"""Writes what the Python pipeline did as terms of ``proofs/replay/``."""

from sympy import Rational

from refmsr.certificate.coq import list_term, rational_term
from refmsr.model.ball import Ball
from refmsr.paper.running.combining_stage import STRETCH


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


def _dual_term(dual):
    return list_term(f"(point_at {j}, {rational_term(y)})" for j, y in dual.items())


def _primal_term(primal):
    return list_term(f"({ball_term(ball)}, {rational_term(x)})" for ball, x in primal.items())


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


def run_fields(run):
    """The fields of the record ``run``, for a guess that reached a bipoint."""
    combined, bracket = run.combining_stage, run.bipoint_stage.bracket
    bipoint = run.bipoint_stage.bipoint
    leaders = {merge.group.ball for merge in combined.merges}
    return {
        "lambda": rational_term(bipoint.multiplier),
        "dual": _dual_term(bracket.solution.dual),
        "x1": _primal_term(bracket.first_primal),
        "x2": _primal_term(bracket.second_primal),
        "rounded1": balls_term(bracket.many),
        "rounded2": balls_term(bracket.many if bracket.by_consolidation else bracket.few),
        "anchors": points_term(run.precheck.centers if bracket.by_consolidation else ()),
        "added": balls_term(bipoint.second[len(bracket.few) :]),
        "B1": balls_term(bipoint.first),
        "B2": balls_term(bipoint.second),
        "formed": list_term(map(_group_term, combined.merges, combined.z)),
        "unused": balls_term(ball for ball in bipoint.second if ball not in leaders),
        "rate": rational_term(_rate(run)),
        "merged_wins": str(combined.merged_wins).lower(),
    }


def record_term(fields):
    return "{| " + "; ".join(f"{name} := {value}" for name, value in fields.items()) + " |}"


def fate_term(run):
    if run.combining_stage:
        return f"Bipoint {record_term(run_fields(run))}"
    if run.bipoint_stage:
        solution = run.bipoint_stage.solution
        return f"LargeDual {rational_term(solution.multiplier)} {_dual_term(solution.dual)}"
    if run.rejected:
        return f"FarApart {points_term((*run.precheck.centers, run.precheck.farthest))}"
    return "FewLeft"


def consolidating(variant):
    return str(variant == "paper").lower()
