"""GeoJSON's points, with their properties."""

import re
from collections.abc import Mapping
from itertools import chain

from refmsr.input.construct.values import require_few_cells
from refmsr.input.table.records import table_of_columns
from refmsr.input.table.table import Table
from refmsr.model.errors import InputError
from refmsr.model.json_value import Json, JsonObject

_KIND = re.compile(r"Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon)")


def is_geojson(value: Json) -> bool:
    parts = ("features", "geometry", "geometries", "coordinates")
    typed = _KIND.fullmatch(str(_member(value, "type")))
    return bool(typed) and any(_member(value, part) is not None for part in parts)


def geojson_table(document: Mapping[str, Json]) -> Table:
    """The positions as WKT without heights, in the reference system that a file may name."""
    system = _member(_member(document.get("crs"), "properties"), "name")
    code = re.search(r"EPSG\D*(\d+)$", str(system))
    srid = code[1] if code else "4326" if system is None or "CRS84" in str(system) else "0"
    features = document.get("features", document.get("geometries", [document]))
    rows: list[JsonObject] = []
    for at, feature in enumerate(features if isinstance(features, list) else (), 1):
        geometry = _member(feature, "geometry") or feature
        kind, places = _member(geometry, "type"), _member(geometry, "coordinates")
        if kind not in ("Point", "MultiPoint") or not isinstance(places, list):
            what = f"a {str(kind)[:40]}" if kind != "Feature" else "empty"
            raise InputError(f"GeoJSON feature {at} is {what}, and refmsr reads points alone")
        properties = _member(feature, "properties")
        known: JsonObject = {"id": name} if (name := _member(feature, "id")) is not None else {}
        known |= properties if isinstance(properties, Mapping) else {}
        for place in [places] if kind == "Point" else places:
            numbers = " ".join(map(str, place[:2])) if isinstance(place, list) else ""
            rows.append({**known, "geometry": f"SRID={srid};POINT ({numbers})"})
    titles = list(dict.fromkeys(chain(["geometry"], *rows)))
    require_few_cells(len(rows), len(titles))
    cells = [[str(row.get(title, "")) for row in rows] for title in titles]
    table = table_of_columns(titles, cells, keys=len(titles))
    table.format = "points"
    return table


def _member(value: Json, key: str) -> Json:
    return value.get(key) if isinstance(value, Mapping) else None
