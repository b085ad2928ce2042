"""The arguments that say how to read a file, checked, whether a user or a result gave them."""

import codecs
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Literal, TypeAlias, TypeVar, get_args

from refmsr.geometry.scale import Decimals
from refmsr.input.construct.noise import Symmetrize, checked_symmetrize
from refmsr.input.construct.points import Distance, checked_distance
from refmsr.input.construct.precision import checked_decimals
from refmsr.input.construct.values import one_of
from refmsr.input.edition import EDITION
from refmsr.model.errors import InputError

Format: TypeAlias = Literal[
    "matrix",
    "points",
    "edges",
    "pairs",
    "adjacency",
    "chart",
    "phylip",
    "mtx",
    "dimacs",
    "arff",
    "tsplib",
    "orlib",
    "pmedcap",
]

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
DECIMAL_MARKS = {"point": ".", "comma": ","}

_Kind = TypeVar("_Kind")


@dataclass(frozen=True)
class Reading:
    """The keyword arguments of ``load``. None leaves a choice to the file's contents."""

    format: Format | None = None
    distance: Distance | None = None
    decimals: Decimals | None = None
    closure: bool = False
    columns: str | tuple[str | int, ...] | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    symmetrize: Symmetrize | None = None
    edition: int = EDITION


def checked_reading(arguments: Mapping[str, object]) -> Reading:
    """Refuse unknown keys and wrong values. What passes can only choose among ways to read."""
    known = [field.name for field in fields(Reading)]
    for key in arguments:
        if key not in known:
            raise InputError(f"this version of refmsr knows no reading option {str(key)[:40]!r}")
    return Reading(
        format=one_of(get_args(Format), arguments.get("format"), "format"),
        distance=checked_distance(arguments.get("distance")),
        decimals=checked_decimals(arguments.get("decimals")),
        closure=bool(_typed(arguments, "closure", bool, "true or false")),
        columns=_columns(arguments.get("columns")),
        header=_typed(arguments, "header", bool, "true or false"),
        delimiter=_character(arguments, "delimiter", DELIMITERS),
        decimal_mark=_character(arguments, "decimal_mark", DECIMAL_MARKS),
        encoding=_encoding(_typed(arguments, "encoding", str, "a name")),
        sheet=_typed(arguments, "sheet", str, "a name"),
        symmetrize=checked_symmetrize(arguments.get("symmetrize")),
        edition=_edition(arguments),
    )


def overridden(recorded: Mapping[str, object], given: Mapping[str, object]) -> dict[str, object]:
    """What a result records, under what the user says now. Another format voids the record."""
    explicit = {key: value for key, value in given.items() if value is not None}
    other = explicit.get("format", recorded.get("format")) != recorded.get("format")
    kept = {k: v for k, v in recorded.items() if not other or k in ("decimals", "closure")}
    if kept.get("decimals") == "exact" and (other or "distance" in explicit):
        del kept["decimals"]
    return kept | ({"edition": EDITION} if other or not recorded else {}) | explicit


def _edition(arguments: Mapping[str, object]) -> int:
    """A recorded reading is known by leaving nothing open, and names any edition but the first."""
    recorded = all(arguments.get(key) is not None for key in ("format", "decimals", "closure"))
    edition = _typed(arguments, "edition", int, "a number") or (1 if recorded else EDITION)
    if not 1 <= edition <= EDITION:
        raise InputError(f"this version of refmsr knows no edition {edition}")
    return edition


def _typed(arguments: Mapping[str, object], key: str, kind: type[_Kind], what: str) -> _Kind | None:
    value = arguments.get(key)
    if value is None or isinstance(value, kind):
        return value
    raise InputError(f"{key} must be {what}")


def _columns(value: object) -> str | tuple[str | int, ...] | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Iterable) and not isinstance(value, Mapping):
        keys = list(value)
        valid = tuple(key for key in keys if isinstance(key, str) or type(key) is int)
        if len(valid) == len(keys):
            return valid
    raise InputError("columns must be a list of names or of positions from 1")


def _character(arguments: Mapping[str, object], key: str, names: Mapping[str, str]) -> str | None:
    """A character by its name, or as itself."""
    value = _typed(arguments, key, str, "text")
    spelled = {r"\t": "tab"} | {character: name for name, character in names.items()}
    name = one_of(list(names), value and spelled.get(value, value), key)
    return name and names[name]


def _encoding(name: str | None) -> str | None:
    if name is None:
        return None
    try:
        codec = codecs.lookup(name).name
        "x".encode(codec)
    except (LookupError, ValueError):
        codec = None
    if codec in (None, "idna", "punycode", "unicode-escape", "raw-unicode-escape"):
        raise InputError(f"unknown encoding {name[:40]!r}; try utf-8, utf-16, cp1252 or cp1251")
    return codec
