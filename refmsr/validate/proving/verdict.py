"""Which claims each verdict needs.

A pass is the answer's clusters, with a certificate for the ratio. A failure is a defect, or the
answer's sizes, beside a cheaper clustering if it is the ratio that fails.
"""

from dataclasses import replace

from refmsr.model.control import Stopped
from refmsr.proved.checker import CHECKED_BY
from refmsr.proved.instance import Instance
from refmsr.validate.examination import Examination
from refmsr.validate.judgement import Judgement
from refmsr.validate.lengths import cost_of
from refmsr.validate.proving.claims import Claims, OutOfWork, cannot_decide
from refmsr.validate.proving.defects import confirm_sizes, refute_membership
from refmsr.validate.stopping import why_stopped

NOBODY = "nobody: the proved checker has confirmed no verdict"


def proved_judgement(exam: Examination, instance: Instance) -> Judgement:
    """Raises ``InputError`` if the verdict is of a kind that the checker cannot confirm."""
    if exam.answer.trace is not None:
        raise cannot_decide("a trace; remove it from the answer")
    trusted = f"{instance.trusted}; Python read the answer"
    proposed = replace(exam.judgement(), trusted=trusted, checked_by=NOBODY)
    if proposed.verdict == "undecided":
        searched = exam.bounds is not None and not exam.bounds.closed and not exam.out_of_time
        if searched and exam.terms.centers == "free":
            raise cannot_decide(
                "what only an exhaustive search shows, which check runs without that flag: "
                f"{proposed.reasons[0]}"
            )
        return proposed
    try:
        return replace(_confirmed(Claims(exam, instance), proposed), checked_by=CHECKED_BY)
    except (Stopped, OutOfWork) as stop:
        why = str(stop) or f"{why_stopped(exam.control)} before the proved checker had finished"
        return replace(proposed, verdict="undecided", reasons=(why,), defect=None)


def _confirmed(claims: Claims, proposed: Judgement) -> Judgement:
    """The verdict, without the figures that it does not rest on."""
    exam, defect = claims.exam, proposed.defect
    held, price, bounds = exam.held, exam.price, exam.bounds
    if (
        defect
        and bounds is None
        and (not price or defect.kind in ("clusters", "uncovered", "index"))
    ):
        refute_membership(claims, defect)
        return replace(proposed, cost=None)
    if held is not None and price is not None:
        if price.cost != cost_of(price.sizes, exam.terms.tariff):
            raise cannot_decide("a cost at centres that are not named; name them")
        if defect and defect.kind in ("size", "cost") and _has_other_sizes(exam):
            raise cannot_decide(f"a size of the other objective: {defect.text}")
        if defect:
            confirm_sizes(claims, held, price, defect)
        elif bounds is not None:
            claims.confirm_bounds(bounds, *claims.own_clusters(held, price), exam.terms.ratio)
            notes = ["only the sizes that are summed are confirmed"] * _has_other_sizes(exam)
            return replace(
                proposed, upper_bound=proposed.cost, better=None, notes=(*proposed.notes, *notes)
            )
    if bounds is not None:
        claims.confirm_bounds(bounds, bounds.clusters)
    return proposed


def _has_other_sizes(exam: Examination) -> bool:
    answer, objective = exam.answer, exam.terms.objective
    others = (c.diameter if objective == "radii" else c.radius for c in answer.clusters)
    return answer.objective not in (None, objective) or any(others)
