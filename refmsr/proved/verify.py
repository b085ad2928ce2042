"""``verify --proved``: the proved checker's ruling on a result, as a verification."""

from refmsr.certificate.verify import Verification, verify
from refmsr.model.errors import InputError, InternalError
from refmsr.model.metric import Metric
from refmsr.model.result import Result
from refmsr.proved.checker import CHECKED_BY, Ruling, ruling_on
from refmsr.proved.instance import Instance


def verify_proved(metric: Metric, result: Result, instance: Instance, text: bytes) -> Verification:
    """``instance`` and ``text`` are the metric and the result, as the checker reads them."""
    ruling = ruling_on(instance, text)
    reasons = () if ruling.reason is None or ruling.verdict == "undecided" else (ruling.reason,)
    if reasons and instance.ties_unknown and verify(metric, result):
        raise InputError(
            "--proved does not apply: the result rests on how TSPLIB's doubles round a tie, and "
            f"with exact rounding {ruling.reason}"
        )
    if ruling.verdict != "confirmed":
        undecided = None if reasons else ruling.reason
        return Verification(
            reasons, undecided=undecided, checked_by=CHECKED_BY, trusted=instance.trusted
        )
    if ruling.cost != (result.cost if result.feasible else None):
        raise InternalError("the proved checker has read another cost from the result")
    neither = "the result has neither a clustering nor a proof that none fits"
    return Verification(
        (),
        lower_bound=None if result.certificate is None else ruling.lower_bound,
        optimal=ruling.optimal or bool(result.feasible and ruling.lower_bound >= result.cost),
        unconfirmed=_unconfirmed(result, ruling),
        undecided=neither if result.feasible is None else None,
        checked_by=CHECKED_BY,
        trusted=instance.trusted,
    )


def _unconfirmed(result: Result, ruling: Ruling) -> tuple[str, ...]:
    """What the result says, and the checker did not take as a claim."""
    claims = []
    if result.optimal_by == "search" and ruling.lower_bound < result.cost:
        claims.append("that the cost is optimal: this rests on a search")
    ratio = result.guaranteed_ratio if result.method == "paper" else None
    if ratio is not None and result.cost > ratio * ruling.lower_bound:
        claims.append("the guaranteed ratio: this rests on trying every guess")
    if ruling.roomy:
        claims.append('that no size is overstated: a cluster has "fit": "roomy"')
    return tuple(claims)
