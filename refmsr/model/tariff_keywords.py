"""From the user's keywords to a tariff and back, with one clear line for each kind of nonsense."""

from typing import SupportsFloat, TypeAlias, TypedDict

from sympy import Rational, multiplicity

from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.numbers import MAX_DIGITS, exact_text, parse_exact
from refmsr.model.result import Objective
from refmsr.model.tariff import MAX_POWER, PLAIN, Tariff
from refmsr.model.wording import counted

Number: TypeAlias = SupportsFloat | str
"""A float stands for its shortest decimal, so 0.1 is one tenth. Text may be a fraction."""

CAP_FLAGS = {"radii": "--max-radius", "diameters": "--max-diameter"}


class TariffKeywords(TypedDict, total=False):
    power: int
    opening_cost: Number
    max_radius: Number | None
    max_diameter: Number | None
    outliers: int


def checked_tariff(
    objective: Objective,
    power: Number = 1,
    opening_cost: Number = 0,
    max_radius: Number | None = None,
    max_diameter: Number | None = None,
    outliers: Number = 0,
) -> Tariff:
    """Raises ``InputError`` for what makes no sense on any input."""
    caps = {"radii": max_radius, "diameters": max_diameter}
    for other, cap in caps.items():
        if cap is not None and other != objective:
            raise InputError(
                f"{CAP_FLAGS[other]} belongs to --objective {other}, not to --objective {objective}"
            )
    if (exponent := _whole("--power", power, least=1)) > MAX_POWER:
        raise InputError(f"--power {power!s:.40} is too large to compute; the most is {MAX_POWER}")
    cap = caps.get(objective)
    return Tariff(
        power=exponent,
        opening_cost=_number("--opening-cost", opening_cost),
        cap=None if cap is None else _number(CAP_FLAGS[objective], cap),
        outliers=_whole("--outliers", outliers, least=0),
    )


def keywords_of(tariff: Tariff, objective: Objective) -> TariffKeywords:
    """The keywords that give this tariff, less those that are at their defaults. All are JSON."""
    keywords: TariffKeywords = {}
    if tariff.power != 1:
        keywords["power"] = tariff.power
    if tariff.opening_cost:
        keywords["opening_cost"] = exact_text(tariff.opening_cost)
    if tariff.cap is not None and objective == "radii":
        keywords["max_radius"] = exact_text(tariff.cap)
    elif tariff.cap is not None:
        keywords["max_diameter"] = exact_text(tariff.cap)
    if tariff.outliers:
        keywords["outliers"] = tariff.outliers
    return keywords


def flags_of(tariff: Tariff, objective: Objective) -> list[str]:
    """The same as words of a command."""
    pairs = keywords_of(tariff, objective).items()
    return [word for key, value in pairs for word in (f"--{key.replace('_', '-')}", str(value))]


def tariff_words(tariff: Tariff, objective: Objective) -> list[str]:
    """The same for people."""
    size = "radius" if objective == "radii" else "diameter"
    words = (
        tariff.power > 1 and f"power {tariff.power}",
        tariff.opening_cost > 0 and f"opening cost {exact_text(tariff.opening_cost)}",
        tariff.cap is not None and f"{size} at most {exact_text(tariff.cap)}",
        tariff.outliers > 0 and f"at most {counted(tariff.outliers, 'outlier')}",
    )
    return [word for word in words if word]


def require_limit(k: object, tariff: Tariff) -> None:
    """k may be left out, and is then the number of points, only where clusters cost to open."""
    if k is None and not tariff.opening_cost:
        raise InputError("-k is required, unless there is an --opening-cost above 0")


def require_computable(tariff: Tariff, metric: Metric) -> None:
    """Refuse a tariff under which a cost, or the ratio of two, may be too long for a result."""
    if tariff == PLAIN:
        return
    whole = tariff.in_units(metric.unit)
    dearest = len(metric) * whole.price(metric.rows.ceiling + 1) + 1
    if max(2 * _digits(dearest), _digits(dearest) + _characters(whole.unit)) >= MAX_DIGITS:
        flags = ["--power"] * (tariff.power > 1) + ["--opening-cost"] * bool(tariff.opening_cost)
        raise InputError(
            f"the exact costs on this input would be longer than the {MAX_DIGITS} digits that a "
            f"result can hold: lower {' or '.join([*flags, '--decimals'])}"
        )


def _number(flag: str, value: Number) -> Rational:
    try:
        text = str(value)
    except ValueError:  # Python refuses to write an integer of over 4,300 digits
        raise InputError(f"{flag}: a number of more than {MAX_DIGITS} characters") from None
    number = parse_exact(text, flag)
    if number < 0:
        raise InputError(f"{flag} must not be negative, but is {text[:40]}")
    if _characters(number) > MAX_DIGITS:
        raise InputError(f"{flag}: a number of more than {MAX_DIGITS} characters")
    return number


def _whole(flag: str, value: Number, least: int) -> int:
    number = _number(flag, value)
    if number.q != 1 or number < least:
        raise InputError(f"{flag} must be a whole number, at least {least}, not {str(value)[:40]}")
    return int(number)


def _digits(number: int) -> int:
    """At least as many as it has."""
    return number.bit_length() * 31 // 100 + 1


def _characters(number: Rational) -> int:
    """At least as many as it takes, whether as a decimal or as a fraction."""
    places = max(multiplicity(2, number.q), multiplicity(5, number.q))
    return _digits(number.p) + 2 + max(places, _digits(number.q))
