"""GeoJSON's points, with their properties."""

import re
from collections.abc import Mapping

from refmsr.input.table.records import table_of_records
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
    system = str(_member(_member(document.get("crs"), "properties"), "name") or "CRS84")
    code = re.search(r"EPSG\D*(\d+)$", system)
    srid = code[1] if code else "4326" if re.search(r"CRS\d\d$", system) else "0"
    features = document.get("features", document.get("geometries", [document]))
    rows: list[JsonObject] = []
    for at, feature in enumerate(features if isinstance(features, list) else (), 1):
        geometry = _member(feature, "geometry") or feature
        kind, places = _member(geometry, "type"), _member(geometry, "coordinates")
        if kind not in ("Point", "MultiPoint") or not isinstance(places, list):
            what = f"a {str(kind)[:40]}" if kind not in ("Feature", "Point") else "empty"
            raise InputError(f"GeoJSON feature {at} is {what}, and refmsr reads points alone")
        properties = _member(feature, "properties")
        known: JsonObject = {"id": name} if (name := _member(feature, "id")) is not None else {}
        known |= properties if isinstance(properties, Mapping) else {}
        for place in [places] if kind == "Point" else places:
            numbers = " ".join(map(str, place[:2])) if isinstance(place, list) else ""
            rows.append({**known, "geometry": f"SRID={srid};POINT ({numbers})"})
    table = table_of_records(rows, ["geometry"], are_keys=True)
    table.format = "points"
    return table


def _member(value: Json, key: str) -> Json:
    return value.get(key) if isinstance(value, Mapping) else None
