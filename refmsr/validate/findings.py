"""What the examination of an answer turns up."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

Kind: TypeAlias = Literal[
    "index",
    "clusters",
    "uncovered",
    "size",
    "cap",
    "cost",
    "feasible",
    "trace",
    "ratio",
    "crash",
    "timeout",
    "flood",
    "malformed",
]
"""The ways to fail. The last four are a program's, and only ``conform`` meets them."""


class Defect(NamedTuple):
    kind: Kind
    text: str
    claim: str | None = None
    """For a trace: the id of the paper's statement that fails."""


@dataclass
class Findings:
    """A defect fails the answer, a doubt keeps it from passing, and a note does neither."""

    defects: list[Defect] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def fail(self, kind: Kind, text: str, claim: str | None = None) -> None:
        self.defects.append(Defect(kind, text, claim))
