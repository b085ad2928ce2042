"""Asking the proved checker about a claim."""

import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Literal, TypeAlias, get_args

from sympy import Rational

from refmsr.files.json_text import json_text
from refmsr.files.result import cluster_to_json, result_to_json
from refmsr.model.errors import InputError, InternalError
from refmsr.model.result import Result
from refmsr.model.rows import Tick
from refmsr.proved.build import executable
from refmsr.proved.instance import Instance

CHECKED_BY = "the checker that Coq proved"

Verdict: TypeAlias = Literal["confirmed", "defective", "unproven", "undecided"]
"""*Confirmed* is proved true. *Defective* is proved to be no solution of the stated cost.
*Unproven* is a claim that was not shown, such as a bound that its certificate falls short of."""

Fit: TypeAlias = Literal["roomy", "snug", "best"]
"""A cluster's size may be more than it needs, or is the least for its centre or for any centre."""

_SECONDS_A_TICK = 0.1


@dataclass(frozen=True)
class Ruling:
    verdict: Verdict
    reason: str | None = None
    """Unless it is confirmed."""
    cost: Rational | None = None
    lower_bound: Rational = Rational(0)
    """The most that the claim's bound and its ratios amount to."""
    optimal: bool = False
    infeasible: bool = False
    roomy: bool = False
    """Some size was only claimed to be enough, and not to be the least."""


def claim_text(result: Result, fits: Sequence[Fit] | None = None) -> bytes:
    """A result file with only what the checker reads. Without ``fits``, every size is snug."""
    document = result_to_json(replace(result, names=None, trace=None, reading={}))
    if fits is not None:
        clusters = zip(result.clusters, fits, strict=True)
        document["clusters"] = [{**cluster_to_json(one), "fit": fit} for one, fit in clusters]
    return json_text(document).encode()


def ruling_on(instance: Instance, claim: bytes, tick: Tick = lambda: None) -> Ruling:
    """``claim`` is the text of a result file. ``tick`` may raise, to stop the checker.

    Raises ``InputError`` if the checker cannot be built, or refuses to read either text.
    """
    said = _run(executable(), instance.text(), claim, tick)
    if said["verdict"] == "unreadable":
        raise InputError(f"the proved checker cannot read {said['reason']}")
    verdict: Verdict = next(word for word in get_args(Verdict) if word == said["verdict"])
    if verdict != "confirmed":
        return Ruling(verdict, said["reason"])
    return Ruling(
        verdict,
        cost=None if said["cost"] == "none" else _number(said["cost"]),
        lower_bound=_number(said["lower_bound"]),
        optimal=said["optimal"] == "true",
        infeasible=said["infeasible"] == "true",
        roomy=said["roomy"] == "true",
    )


def _run(checker: Path, instance: bytes, claim: bytes, tick: Tick) -> dict[str, str]:
    """What it prints: a key and a value on each line."""
    try:
        with tempfile.TemporaryDirectory(prefix="refmsr-") as scratch:
            Path(scratch, "instance").write_bytes(instance)
            Path(scratch, "result").write_bytes(claim)
            out, status = _output([str(checker), "instance", "result"], scratch, tick)
    except OSError as error:
        raise InputError(f"cannot run {checker}: {error.strerror}") from None
    if not out.startswith("verdict"):
        raise InternalError(f"the proved checker ended with status {status}: {out.strip()[:200]}")
    return {key: value.strip() for key, _, value in (s.partition(" ") for s in out.splitlines())}


def _output(command: list[str], folder: str, tick: Tick) -> tuple[str, int]:
    pipe, joined = subprocess.PIPE, subprocess.STDOUT
    with subprocess.Popen(command, cwd=folder, stdout=pipe, stderr=joined, text=True) as process:
        try:
            while True:
                with suppress(subprocess.TimeoutExpired):
                    return process.communicate(timeout=_SECONDS_A_TICK)[0], process.returncode
                tick()
        finally:
            process.kill()


def _number(text: str) -> Rational:
    """A decimal or a fraction, of any length."""
    above, _, below = text.partition("/")
    return Rational(*Decimal(above).as_integer_ratio()) / int(Decimal(below or 1))
