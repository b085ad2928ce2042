"""JSON as a table: arrays of rows, records, and what pandas and networkx write."""

import re
from collections.abc import Mapping, Sequence

from refmsr.files.json_text import parse_json
from refmsr.input.construct.columns import is_known_title, plain_title
from refmsr.input.construct.ends import titled_ends
from refmsr.input.construct.values import LIMITS
from refmsr.input.reading import Format, Reading
from refmsr.input.source import Source
from refmsr.input.table.geojson import geojson_table, is_geojson
from refmsr.input.table.notation import is_word
from refmsr.input.table.table import Row, Table
from refmsr.model.errors import InputError
from refmsr.model.json_value import Json

_KEYS: dict[str, Format | None] = {
    "distances": "matrix",
    "distance matrix": "matrix",
    "matrix": "matrix",
    "durations": "matrix",
    "edges": "edges",
    "links": "edges",
    "points": "points",
    "coordinates": "points",
    "data": None,
}
_MAX_ROWS = LIMITS["edges"] + LIMITS["vertices"] + 10
_CONSTANT = re.compile(r'("[^"\\]*(?:\\.[^"\\]*)*(?:"|\\?\Z))|(-?Infinity|NaN)', re.DOTALL)


def is_json(text: str) -> bool:
    start = r'\s*(\{\s*["}]|\[\s*([\[\]{"0-9\-]|null|NaN|Infinity))'
    return bool(re.match(start, _uncommented(text[:10_000])))


def _uncommented(text: str) -> str:
    return re.sub(r"(?m)^[ \t]*(//|#).*", "", text) if "//" in text or "#" in text else text


def json_table(source: Source, reading: Reading) -> Table:
    source.require_small()
    if sum(chunk.count(b"[") + chunk.count(b"{") for chunk in source.chunks()) > _MAX_ROWS:
        raise InputError(f"the JSON has more than {_MAX_ROWS} rows, which is beyond the limits")
    text = _uncommented("".join(source.texts()))
    if "NaN" in text or "Infinity" in text:  # as text, so that the error can name the cell
        text = _CONSTANT.sub(lambda found: found[1] or f'"{found[2]}"', text)
    if re.match(r"\s*(\{.*\}|\[.*\])[ \t]*\n\s*[{\[]", text[:100_000]):  # one value a line
        text = "[" + re.sub(r"(?<=[}\]])[ \t]*\n(?=\s*[{\[])", ",\n", text) + "]"
    document = parse_json(text, "the text")
    if isinstance(document, list) and any(map(is_geojson, document[:1])):
        return geojson_table({"features": document})
    table = _of_object(document, reading) if isinstance(document, Mapping) else _of_value(document)
    table.header = reading.header if table.header is None else table.header
    return table


def _of_object(document: Mapping[str, Json], reading: Reading) -> Table:
    if is_geojson(document):
        return geojson_table(document)
    fields = {plain_title(key): value for key, value in document.items()}
    keys = [key for key in _KEYS if isinstance(fields.get(key), list | dict)]
    if not keys:
        return _of_value(document)
    key = next((key for key in keys if _KEYS[key] == reading.format), keys[0])
    titles = _listed(fields.get("columns")) if key == "data" else None
    names = _listed(next((fields[k] for k in ("names", "labels", "index") if k in fields), None))
    if titles is not None and isinstance(rows := fields[key], list):  # pandas' "split"
        sides = [[name] for name in names] if names else [[]] * len(rows)
        if len(sides) != len(rows):
            raise InputError(f"{len(sides)} names for {len(rows)} rows")
        body = [side + _cells(row) for side, row in zip(sides, rows, strict=True)]
        return _table([[""] * bool(names) + titles, *body], header=True)
    table = _of_value(fields[key], _KEYS[key])
    table.format, table.names = _KEYS[key], names
    if table.format == "edges" and isinstance(nodes := fields.get("nodes"), list):
        table.names = [_cell(n.get("id") if isinstance(n, Mapping) else n) for n in nodes]
        table.has_attributes = True
    table.is_directed = fields.get("directed") is True
    table.notes.append(f'from the key "{key}"')
    return table


def _of_value(value: Json, kind: Format | None = None) -> Table:
    if isinstance(value, Mapping):
        return _of_mapping(value, kind)
    if not isinstance(value, list):
        raise InputError("the JSON holds no table")
    records = [item for item in value if isinstance(item, Mapping)]
    if not records:
        rows = [_cells(item) for item in value]
        if rows and not rows[0] and len(rows) > 1:  # a triangle's empty first row
            rows = rows[1:]
        return _table(rows, header=None if any(map(is_word, rows[0] if rows else ())) else False)
    if len(records) < len(value):
        raise InputError("the JSON array mixes objects with other values")
    titles = _keys(records)
    return _table([titles, *([_cell(r.get(t)) for t in titles] for r in records)], header=True)


def _of_mapping(document: Mapping[str, Json], kind: Format | None) -> Table:
    """Either each key is a column, or each key is a point; the keys must tell which."""
    outer = list(document)
    objects = [value for value in document.values() if isinstance(value, Mapping)]
    arrays = [value for value in document.values() if isinstance(value, list)]
    if not outer or len(outer) not in (len(objects), len(arrays)):
        keys = ", ".join(f'"{key}"' for key in ("distances", "points", "edges"))
        raise InputError(f"the JSON object has none of the keys {keys}")
    inner = _keys(objects)
    lines = [[_cell(o.get(key)) for key in inner] for o in objects] or list(map(_cells, arrays))
    texts = [any(map(is_word, line)) for line in lines]
    by_column = _are_titles(outer) or (any(texts) and not all(texts))
    by_column = by_column or (bool(inner) and all(key.isdigit() for key in inner))
    if not by_column:
        square = all(len(line) == len(outer) for line in lines)
        if not (kind or square or _are_titles(inner) or all(texts)):
            raise InputError(
                "the JSON object's keys could name columns or points: write an array of rows, "
                'or put named points under the key "points"'
            )
        rows = [[name, *line] for name, line in zip(outer, lines, strict=True)]
        return _table([["", *inner], *rows] if inner else rows, header=bool(inner))
    for title, line in zip(outer, lines, strict=True):
        if len(line) != len(lines[0]):
            raise InputError(f"{title[:40]!r} has {len(line)} values, not {len(lines[0])}")
    columns = [[title, *line] for title, line in zip(outer, lines, strict=True)]
    return _table(list(zip(*[["", *inner]] * bool(inner), *columns, strict=True)), header=True)


def _are_titles(keys: Sequence[str]) -> bool:
    return any(map(is_known_title, keys)) or titled_ends(keys) is not None


def _keys(objects: Sequence[Mapping[str, Json]]) -> list[str]:
    keys = list(dict.fromkeys(key for item in objects for key in item))
    if len(keys) * len(objects) > 10 * sum(map(len, objects)) + 10_000:
        raise InputError("the JSON objects have different keys")
    return keys


def _listed(value: Json) -> list[str] | None:
    return _cells(value) if isinstance(value, list) else None


def _cells(row: Json) -> list[str]:
    return [_cell(item) for item in row] if isinstance(row, list) else [_cell(row)]


def _cell(value: Json) -> str:
    if isinstance(value, Mapping) and "weight" in value:
        value = value["weight"]
    if isinstance(value, list) and not any(isinstance(item, list | Mapping) for item in value):
        return f"[{', '.join(map(_cell, value))}]"
    if isinstance(value, list | Mapping):
        raise InputError("the JSON is nested more deeply than a table")
    return "null" if value is None else str(value).strip()


def _table(rows: Sequence[Sequence[str]], header: bool | None) -> Table:
    cleaned = ([cell.replace("\0", "\\0") for cell in row] for row in rows)
    numbered = [Row(at, row) for at, row in enumerate(cleaned, 0 if header else 1)]
    for row in numbered[:-1]:
        if not row:
            raise InputError(f"row {row.number} is empty")
    table = Table.of(numbered, "row")
    table.header = header
    return table
