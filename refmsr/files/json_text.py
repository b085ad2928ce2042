"""Reading JSON that nobody vouches for, and writing JSON that people can read."""

import json
from collections.abc import Callable, Mapping, Sequence
from typing import NoReturn

from refmsr.model.errors import InputError
from refmsr.model.json_value import Json, JsonObject


def parse_json(data: str | bytes, place: str, real: Callable[[str], str] = str) -> Json:
    """Parse JSON in UTF-8, 16 or 32.

    A number with a point or an exponent stays exact, as the text that ``real`` makes of it.
    """

    def refuse(constant: str) -> NoReturn:
        raise InputError(f"{place}: {constant} is not a number")

    def unique(pairs: list[tuple[str, Json]]) -> JsonObject:
        found: JsonObject = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"{place}: the key {key[:40]!r} appears twice in one object")
            found[key] = value
        return found

    try:
        value: Json = json.loads(
            data, parse_float=real, parse_constant=refuse, object_pairs_hook=unique
        )
    except InputError:
        raise
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}, {where}: not JSON ({error.msg})") from None
    except UnicodeDecodeError as error:
        raise InputError(f"{place}, byte {error.start}: not JSON (not Unicode text)") from None
    except RecursionError:
        raise InputError(f"{place}: the JSON is nested too deeply") from None
    except ValueError:
        raise InputError(f"{place}: an integer has too many digits") from None
    return value


def json_text(value: Json, levels: int = 2) -> str:
    """JSON with one entry a line on the outer ``levels`` levels, and compact within."""
    return _indented(value, levels, "") + "\n"


def _holds_objects(items: Sequence[Json]) -> bool:
    return any(issubclass(kind, Mapping) for kind in set(map(type, items)))


def _indented(value: Json, levels: int, margin: str) -> str:
    inner = margin + "  "
    if levels and isinstance(value, Mapping) and value:
        brackets = "{}"
        lines = [f"{json.dumps(k)}: {_indented(v, levels - 1, inner)}" for k, v in value.items()]
    elif levels and isinstance(value, Sequence) and _holds_objects(value):
        brackets = "[]"
        lines = [json.dumps(v) for v in value]
    else:
        return json.dumps(value)
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{margin}{brackets[1]}"
