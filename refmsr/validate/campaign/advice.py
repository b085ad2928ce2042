"""What a run's trials suggest besides the verdict: above all, the flag that a program needs."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from refmsr.validate.campaign.trial import Trial
from refmsr.validate.hints import NO_CLUSTERING, ignored_note
from refmsr.validate.instances.case import Case
from refmsr.validate.instances.families import TRAP_FAMILIES
from refmsr.validate.instances.limits import Limits, Span
from refmsr.validate.instances.priced import telling_length
from refmsr.validate.terms import Terms

_OTHER_PROBLEMS = {
    "--centers free": "the program's centres seem to lie anywhere in space",
    "--cost-only": "the program seems to answer with a cost alone",
}

_LARGEST_DISTANCES = [10**digits for digits in range(2, 15)]
"""No program is written for numbers below 100, so failures that begin there have another cause."""

_NO_LUCK = 10
"""Cases do not all pass by luck where, at the others' rate, so many would have failed."""


class _Narrowing(NamedTuple):
    limits: Limits
    cause: str
    flag: str


class _Explanation(NamedTuple):
    found: list[_Narrowing]
    left: Sequence[Trial]
    """The trials within all those limits."""


def notes_on(trials: Sequence[Trial], terms: Terms) -> Iterator[str]:
    if terms.cost_only:
        yield NO_CLUSTERING
    if ignored := list(dict.fromkeys(key for trial in trials for key in trial.ignored)):
        yield ignored_note(ignored)
    replied = [trial for trial in _failed(trials) if trial.mishap != "crash"]
    for flag, cause in _OTHER_PROBLEMS.items():
        if 2 * sum(flag in " ".join(trial.reasons) for trial in replied) > len(replied):
            yield f"{cause}; if so, add {flag}"
    yield from _narrowings(trials, terms)
    if any(trial.hung for trial in trials) and any(trial.answered for trial in trials):
        yield "if the program is only slow, raise --timeout or lower --max-points"
    if len(trials) > 2 and all(trial.mishap == "crash" for trial in trials):
        yield "if the program takes only some cases, choose them with -k or --dimensions"


def _narrowings(trials: Sequence[Trial], terms: Terms) -> Iterator[str]:
    """Limits, if together they explain most of the failures and leave cases that mostly pass.

    The traps alone are too much alike to show that the program is sound within any limits.
    """
    if not _failed(trials):
        return
    telling = _telling(trials)
    smaller = _with_smaller_numbers(telling, least=telling_length(terms.tariff))
    options = [_behind_walls(telling), *smaller]
    found, left = min(options, key=lambda one: (len(_failed(one.left)), -len(one.left)))
    mostly = 2 * len(_failed(left)) < len(_failed(trials)) and 4 * len(_failed(left)) < len(left)
    if mostly and not _families(left).issubset(TRAP_FAMILIES):
        causes, flags = " or ".join(n.cause for n in found), " ".join(n.flag for n in found)
        yield f"most failures {causes}; if the program is not meant for those, add {flags}"
    elif {bool(t.case.points) for t in trials if t.answered} == {True} and any(
        trial.case.points is None for trial in trials
    ):
        yield "the program answers only where there are points; if it needs them, add --coordinates"


def _behind_walls(trials: Sequence[Trial]) -> _Explanation:
    """Take the wall that leaves the fewest failures, for as long as there is one."""
    found, left = [], trials
    while walls := [one for one in _candidates(left) if _is_wall(one.limits, left)]:
        inside = {one: [t for t in left if one.limits.admits(t.case)] for one in walls}
        narrowing, left = min(inside.items(), key=lambda pair: len(_failed(pair[1])))
        found.append(narrowing)
    return _Explanation(found, left)


def _with_smaller_numbers(trials: Sequence[Trial], least: int) -> Iterator[_Explanation]:
    """An overflow spoils only some answers, so it makes no wall.

    A largest distance above ``least`` is offered if walls explain every failure up to it, and if
    the cases that it alone removes fail so often that this is no luck.
    """
    for most in (most for most in _LARGEST_DISTANCES if most > least):
        found, left = _behind_walls([trial for trial in trials if trial.case.largest <= most])
        inside = (t for t in trials if all(one.limits.admits(t.case) for one in found))
        beyond = [t for t in inside if t.case.largest > most and not _is_trivial(t)]
        failed = [trial for trial in _failed(beyond) if not _is_trapped(trial)]
        no_luck = len(failed) > 1 and len(left) * len(failed) >= _NO_LUCK * len(beyond)
        if no_luck and not _failed(left):
            cause, flag = f"have numbers above {most}", f"--max-distance {most}"
            yield _Explanation([*found, _Narrowing(Limits(max_distance=most), cause, flag)], left)


def _telling(trials: Sequence[Trial]) -> Sequence[Trial]:
    """A program that never gives more than two clusters passes a larger k only by luck."""
    most = max((trial.clusters for trial in trials), default=0)
    return [t for t in trials if t.verdict == "fail" or not 1 < most < t.case.k]


def _candidates(trials: Sequence[Trial]) -> Iterator[_Narrowing]:
    yield _Narrowing(Limits(dimensions=Span()), "are on cases without points", "--coordinates")
    yield _Narrowing(Limits(k_at_most_n=True), "have k above n", "--k-at-most-n")
    if span := _sound_span([t for t in trials if t.case.points], lambda case: case.dimensions):
        cause = f"are not on points in {span} dimensions"
        yield _Narrowing(Limits(dimensions=span), cause, f"--dimensions {span}")
    if span := _sound_span([t for t in trials if not _is_trivial(t)], lambda case: case.k):
        yield _Narrowing(Limits(k=span), f"have a k other than {span}", f"-k {span}")
    if span := _sound_span([t for t in trials if not _is_trivial(t)], len):
        cause = f"have fewer than {span.least} points"
        yield _Narrowing(Limits(min_points=span.least), cause, f"--min-points {span.least}")


def _is_trapped(trial: Trial) -> bool:
    return trial.case.family in TRAP_FAMILIES and trial.symptom == ("ratio", None)


def _sound_span(trials: Sequence[Trial], measure: Callable[[Case], int]) -> Span | None:
    """From the least to the greatest value at which at most half of the cases fail."""
    failed = defaultdict(list)
    for trial in trials:
        failed[measure(trial.case)].append(trial.verdict == "fail")
    sound = [value for value, failures in failed.items() if 2 * sum(failures) <= len(failures)]
    return Span(min(sound), max(sound)) if sound else None


def _is_wall(limits: Limits, trials: Sequence[Trial]) -> bool:
    """Nearly every case beyond the limits fails, and not just as one family is built to make it."""
    if limits.dimensions not in (None, Span()):  # a want of points says nothing of dimensions
        trials = [trial for trial in trials if trial.case.points]
    beyond = [t for t in trials if not (limits.admits(t.case) or _is_trivial(t))]
    failed = _failed(beyond)
    one_family = len(_families(failed)) == 1
    trapped = one_family and all(trial.symptom == ("ratio", None) for trial in failed)
    by_chance = 0 if limits.k_at_most_n else 1  # there may be only one case with k above n
    return len(failed) > max(by_chance, 4 * (len(beyond) - len(failed))) and not trapped


def _families(trials: Sequence[Trial]) -> set[str]:
    return {trial.case.family for trial in trials}


def _failed(trials: Sequence[Trial]) -> list[Trial]:
    return [trial for trial in trials if trial.verdict == "fail"]


def _is_trivial(trial: Trial) -> bool:
    """Many a narrow program passes when every point may have a cluster to itself."""
    return trial.case.k >= len(trial.case) and trial.verdict == "pass"
