"""``solve`` and ``verify``: check the arguments, warn of input that is no metric, and run."""

import operator
from dataclasses import replace
from numbers import Real
from typing import SupportsIndex, get_args

from refmsr.certificate.free import halved, step_for
from refmsr.certificate.verify import Verification, require_consistent
from refmsr.certificate.verify import verify as verify_result
from refmsr.input.metric import as_metric
from refmsr.model.control import Control, Progress, Stopped
from refmsr.model.errors import InputError
from refmsr.model.free_ball import space_of
from refmsr.model.matrix import MATRIX_POINTS
from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text
from refmsr.model.result import Centers, Method, Objective, Result
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.model.tariff_keywords import (
    Number,
    checked_tariff,
    flags_of,
    require_computable,
    require_limit,
)
from refmsr.model.triangle import violating_triple
from refmsr.model.wording import warn
from refmsr.proved.checker import claim_text
from refmsr.proved.instance import instance_of
from refmsr.proved.verify import verify_proved

DEFAULT_GUESSES = 2


def solve(
    metric: object,
    k: int | None = None,
    objective: Objective = "radii",
    method: Method = "certified",
    *,
    centers: Centers = "points",
    guesses: int | None = None,
    time_limit: float | None = None,
    trace: bool = False,
    power: int = 1,
    opening_cost: Number = 0,
    max_radius: Number | None = None,
    max_diameter: Number | None = None,
    outliers: int = 0,
) -> Result:
    """Split the points into at most k clusters with a small sum of radii or of diameters.

    ``metric`` is a ``Metric``, a square distance matrix or a networkx graph. ``certified`` returns
    an answer within 3 (radii) or 4 (diameters) times its certificate's bound, ``components`` the
    answer of the algorithm behind those ratios, ``optimal`` the optimum, and ``paper`` the answer
    of Algorithm 1 with ``guesses`` (1/ε, by default 2) guessed balls. With
    ``centers="free"`` a centre is any point of Euclidean space. After ``time_limit`` seconds the
    best answer so far is returned. ``trace`` records the winning guess's steps in ``Result.trace``.

    Under ``certified`` and ``optimal``, a cluster of size s may be priced at ``opening_cost`` +
    s ** ``power``, its size may be capped, and up to ``outliers`` points may be left out. With an
    opening cost, k need not be given. With a cap, look at ``Result.feasible`` first.

    Raises ``InputError`` for bad input, and ``Violation`` if a statement of the paper fails.
    """
    control = Control(checked_time_limit(time_limit))
    tariff = checked_tariff(objective, power, opening_cost, max_radius, max_diameter, outliers)
    metric = as_metric(metric)
    return solve_under(control, metric, k, objective, method, guesses, trace, centers, tariff)


def verify(metric: object, result: Result, *, proved: bool = False) -> Verification:
    """Check ``result`` against ``metric`` in exact arithmetic, with no solver.

    With ``proved``, the checker that Coq proved decides. It is built on first use.
    """
    if not isinstance(result, Result):
        raise InputError(f"verify takes a Result (see load_result), not {type(result).__name__}")
    given = as_metric(metric)
    if not proved:
        return verify_result(given, result)
    instance = instance_of(given, result.centers == "free")
    return verify_proved(given, result, instance, claim_text(result))


def solve_under(
    control: Control,
    metric: Metric,
    k: int | None,
    objective: Objective,
    method: Method,
    guesses: int | None = None,
    trace: bool = False,
    centers: Centers = "points",
    tariff: Tariff = PLAIN,
) -> Result:
    """``solve`` for a caller that wants to watch the run or stop it."""
    # Imported here, so that ``verify`` loads no solver.
    from refmsr.search.certified import solve_certified
    from refmsr.search.components import require_room, solve_components
    from refmsr.search.free.solve import solve_free
    from refmsr.search.optimal import solve_optimal
    from refmsr.search.paper import require_small, solve_paper

    require_limit(k, tariff)
    k = len(metric) if k is None else positive_integer("k", k)
    require_compatible(objective, method, centers, guesses, trace, tariff)
    if centers == "free":
        require_computable(tariff, halved(space_of(metric), step_for(metric)))
        result = solve_free(metric, k, method, control, tariff)
    elif method == "paper":
        g = positive_integer("guesses", DEFAULT_GUESSES if guesses is None else guesses)
        require_small(metric, k, g)
        metric = tested_for_triangles(metric, method, control)
        result = solve_paper(metric, k, objective, control, trace, g)
    elif method == "components":
        require_room(metric)
        metric = tested_for_triangles(metric, method, control)
        result = _noted(solve_components(metric, k, objective, control, trace), metric)
    else:
        require_computable(tariff, metric)
        metric = tested_for_triangles(metric, method, control, tariff)
        run = solve_optimal if method == "optimal" else solve_certified
        result = _noted(run(metric, k, objective, control, trace, tariff), metric)
    if result.feasible:
        require_consistent(result.cost, result.lower_bound)
    return replace(result, names=metric.names, reading=metric.reading)


def require_compatible(
    objective: Objective,
    method: Method,
    centers: Centers,
    guesses: int | None,
    trace: bool,
    tariff: Tariff = PLAIN,
) -> None:
    """Refuse choices that make no sense on any input."""
    for name, value, kind in (
        ("the objective", objective, Objective),
        ("the method", method, Method),
        ("centers", centers, Centers),
    ):
        if value not in get_args(kind):
            raise InputError(f"{name} must be {' or '.join(get_args(kind))}, not {value!r}")
    if guesses is not None and method != "paper":
        raise InputError(f"--guesses belongs to --method paper, not to --method {method}")
    if tariff != PLAIN:
        flag = flags_of(tariff, objective)[0]
        if method not in ("certified", "optimal"):
            raise InputError(
                f"--method {method} is for the plain sum; "
                f"{flag} goes with --method certified or optimal"
            )
        if trace:
            raise InputError(f"with {flag} no steps are run for --explain or --trace to show")
    if centers == "points":
        return
    if objective == "diameters":
        raise InputError("--centers free belongs to --objective radii: diameters have no centres")
    if method not in ("certified", "optimal"):
        raise InputError(
            f"--method {method} takes its centres from the points; "
            "--centers free goes with --method certified or optimal"
        )
    if trace:
        raise InputError("--centers free runs no steps for --explain or --trace to show")


def checked_time_limit(seconds: object) -> float | None:
    if seconds is None:
        return None
    if isinstance(seconds, bool) or not isinstance(seconds, Real) or not float(seconds) >= 0:
        raise InputError(f"the time limit must be a number of seconds, at least 0, not {seconds!r}")
    return float(seconds)


def positive_integer(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise InputError(f"{name} must be an integer, not {value!r}")
    if (number := operator.index(value)) < 1:
        raise InputError(f"{name} must be at least 1, not {number}")
    return number


def _noted(result: Result, metric: Metric) -> Result:
    """With a note, if the input was too large for the test of the triangle inequality."""
    if metric.known_metric or len(metric) <= MATRIX_POINTS:
        return result
    slack = metric.rows.slack
    most = "" if slack is None else f" and may fail by {exact_text(slack * metric.unit)}"
    note = (
        f"with over {MATRIX_POINTS} points the triangle inequality is not tested{most}; "
        "the lower bound does not need it"
    )
    return replace(result, notes=(*result.notes, note))


def tested_for_triangles(
    metric: Metric, method: Method, control: Control, tariff: Tariff = PLAIN
) -> Metric:
    """Mark a metric as one, so that the test is paid for once; warn if it is none.

    One that is too large for the test comes back unmarked, so that no ratio is promised for it.
    """
    if metric.known_metric or len(metric) > MATRIX_POINTS:
        return metric
    control.report(Progress(None, None, "triangle inequality"))
    try:
        triple = violating_triple(metric.distances, control.tick)
    except Stopped:
        return metric
    if triple is None:
        return replace(metric, known_metric=True)
    i, via, j = triple
    direct, first, second = (
        f"d({metric.names[a] if metric.names else a}, {metric.names[b] if metric.names else b})"
        f" = {exact_text(metric.distance(a, b))}"
        for a, b in ((i, j), (i, via), (via, j))
    )
    priced = "the steps run on shortest paths, the answer is priced on your distances"
    consequence = {
        "optimal": "the distances are used as given",
        "certified": f"{priced}, and only the proven ratio holds",
        "components": f"{priced}, and only the proven ratio holds",
        "paper": f"{priced}, and no ratio is promised",
    }[method if tariff == PLAIN else "optimal"]
    warn(
        f"the triangle inequality fails: {direct}, but {first} and {second}; {consequence} "
        "(--closure makes the input a metric)"
    )
    return metric
