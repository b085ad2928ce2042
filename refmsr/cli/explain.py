"""``--explain`` and ``--explain-all``: a trace as text, to be read beside the paper."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypedDict, cast

from refmsr.cli.result_text import wrapped
from refmsr.model.facts import SIGNS
from refmsr.model.json_value import JsonObject
from refmsr.model.numbers import parse_exact
from refmsr.model.text import printable

_PAGE = (
    "One guess, step by step. A ball is (centre, radius), and ≈ marks a rounded number. "
    "All {count} checks passed in exact arithmetic; --explain-all shows each."
)

_IN_FULL = (
    "One guess, step by step. A ball is (centre, radius). Each line that starts with ✓ "
    "was checked in exact arithmetic; `refmsr audit CLAIM` explains its claim."
)

_ON_CLOSURE = "The input is no metric, so every length in these steps is that of a shortest path."


class _Step(TypedDict):
    title: str
    notes: Sequence[str]
    checks: Sequence[Mapping[str, str]]


def explanation_lines(trace: JsonObject, on_closure: bool, in_full: bool = False) -> Iterator[str]:
    steps, page = (cast(Sequence[_Step], trace[key]) for key in ("steps", "page"))
    count = sum(len(step["checks"]) for step in steps)
    yield from wrapped(_IN_FULL if in_full else _PAGE.format(count=count), "", "")
    if on_closure:
        yield _ON_CLOSURE
    for number, step in enumerate(steps if in_full else page, start=1):
        if in_full or number == 1:
            yield ""
        yield f"{number}. {printable(step['title'])}"
        for note in step["notes"]:
            yield from wrapped(printable(note), "   ", "       ")
        for check in step["checks"]:
            yield f"   ✓ {check['claim']:<22}{printable(check['statement'])}{_sides(check)}"


def _sides(check: Mapping[str, str]) -> str:
    if check["statement"].startswith("no "):
        return ""
    return f":  {_number(check['left'])} {SIGNS[check['relation']]} {_number(check['right'])}"


def _number(text: str) -> str:
    """A fraction gets its decimal value beside it, where a float can hold that."""
    if "/" not in text or len(text) > 200:
        return text
    return f"{text} (≈{float(parse_exact(text, 'the trace')):.6g})"
