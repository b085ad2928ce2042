"""The verdict on one answer, and its JSON: format ``refmsr-check/1``."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias, cast

from sympy import Rational

from refmsr.files.result import cluster_to_json
from refmsr.model.json_value import JsonObject
from refmsr.model.numbers import exact_text
from refmsr.model.result import Centers, Cluster, Objective
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.model.tariff_keywords import keywords_of
from refmsr.validate.findings import Defect

FORMAT = "refmsr-check/1"

PYTHON = "refmsr's Python code, which is tested"

Verdict: TypeAlias = Literal["pass", "fail", "undecided"]


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """What ``check`` returns; true if the verdict is ``pass``. Lengths are in the input's units."""

    verdict: Verdict
    reasons: tuple[str, ...]
    """Why it failed or is undecided; empty if it passed."""
    cost: Rational | None
    lower_bound: Rational | None
    upper_bound: Rational | None
    """The optimum lies between the two bounds. A defect needs neither, and leaves both None.

    An irrational cost or bound is rounded outwards; the verdict rests on its exact value.
    """
    objective: Objective
    k: int
    ratio: Rational
    tolerance: Rational
    centers: Centers = "points"
    cost_only: bool = False
    tariff: Tariff = PLAIN
    feasible: bool = True
    """False if the answer says that no clustering fits the cap. It then has no cost."""
    checked_by: str = PYTHON
    trusted: str | None = None
    """With ``proved``: what was trusted to read the input."""
    notes: tuple[str, ...] = ()
    basis: str | None = None
    """Where the lower bound comes from."""
    better: tuple[Cluster, ...] | None = field(default=None, repr=False)
    """A clustering that costs ``upper_bound``, if one cheaper than the answer was found."""
    claims_checked: tuple[str, ...] = field(default=(), repr=False)
    """The statements of the paper that the trace was found to satisfy."""
    defect: Defect | None = field(default=None, repr=False)
    """The first reason to fail, with its kind and, for a trace, the id of the statement."""

    def __bool__(self) -> bool:
        return self.verdict == "pass"

    def to_json(self) -> JsonObject:
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "cost": _text(self.cost),
            "lower_bound": _text(self.lower_bound),
            "upper_bound": _text(self.upper_bound),
            "reasons": self.reasons,
            "kind": self.defect.kind if self.defect else None,
            "claim": self.defect.claim if self.defect else None,
            "notes": self.notes,
            "objective": self.objective,
            "k": self.k,
            "ratio": exact_text(self.ratio),
            "tolerance": exact_text(self.tolerance),
            **({"centers": self.centers} if self.centers == "free" else {}),
            **({"cost_only": True} if self.cost_only else {}),
            **cast(JsonObject, keywords_of(self.tariff, self.objective)),
            **({} if self.feasible else {"feasible": False}),
            "checked_by": self.checked_by,
            **({"trusted": self.trusted} if self.trusted else {}),
            "basis": self.basis,
            "claims_checked": self.claims_checked,
            "better": list(map(cluster_to_json, self.better)) if self.better is not None else None,
        }


def _text(value: Rational | None) -> str | None:
    return None if value is None else exact_text(value)
