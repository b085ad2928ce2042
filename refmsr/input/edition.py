"""The edition of the rules by which input is read, and the record that one reading keeps.

A stored result must verify under the reading that it records. So a rule that changes what such a
reading gives asks ``since`` or ``mends`` first, and only where it does change something. A reading
records the latest edition that it asked for; most ask for none, and earlier releases repeat them.
"""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field, replace

from refmsr.model.metric import Metric
from refmsr.model.wording import warn

EDITION = 3
"""Edition 1 is refmsr 0.1.0's. docs/input.md lists what each later one changed."""


@dataclass
class _Record:
    edition: int = EDITION
    needed: int = 1
    notes: list[str] = field(default_factory=list)


_current: ContextVar[_Record] = ContextVar("record")


def under_edition(edition: int, read: Callable[[], Metric]) -> Metric:
    """What ``read`` gives by that edition's rules, with the edition that it needs and its notes."""
    token = _current.set(record := _Record(edition))
    try:
        metric = read()
    finally:
        _current.reset(token)
    return replace(
        metric,
        description="; ".join([metric.description, *dict.fromkeys(record.notes)]),
        reading={**metric.reading, "edition": record.needed}
        if record.needed > 1
        else metric.reading,
    )


def since(edition: int) -> bool:
    """Whether a rule that came with this edition applies."""
    record = _current.get(_Record())
    record.needed = max(record.needed, edition if edition <= record.edition else 1)
    return edition <= record.edition


def mends(fault: str) -> bool:
    """Whether to avoid a fault of editions 1 and 2. They repeat it, with a warning."""
    if not since(3):
        warn(f"the recorded reading is of an earlier edition, in which {fault}; solve again")
    return since(3)


def note(text: str) -> None:
    """Add to the description of the metric that is being read."""
    _current.get(_Record()).notes.append(text)
