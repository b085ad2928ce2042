"""The format ``refmsr-certificate/1``: a binary tree, listed in preorder."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from refmsr.certificate.document import (
    InvalidCertificate,
    entries_of,
    headed,
    integer,
    integers,
    listed,
    read_tree,
)
from refmsr.model.json_value import Json, JsonObject
from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text
from refmsr.model.tariff import PLAIN, Tariff

FORMAT = "refmsr-certificate/1"
MAX_SCALE = 2**32
MAX_WEIGHT_FACTOR = 2**96


class Split(NamedTuple):
    """Has some ball at least this radius (and holds ``point``, and has this ``center``)?"""

    radius: int
    point: int | None = None
    center: int | None = None


class Leaf(NamedTuple):
    """Vectors of weights, in multiples of 1 / ``scale`` of a price, on the listed demands."""

    demands: tuple[int, ...] = ()
    weights: tuple[tuple[int, ...], ...] = ()
    scale: int = 1


def write_certificate(metric: Metric, nodes: Iterable[Split | Leaf]) -> JsonObject:
    return {"format": FORMAT, "unit": exact_text(metric.unit), "nodes": entries_of(nodes)}


def read_certificate(
    metric: Metric, certificate: Json, tariff: Tariff = PLAIN
) -> list[Split | Leaf]:
    """The nodes of an untrusted certificate: one whole tree, with every number in its range."""
    document = headed(certificate, FORMAT, metric)
    n, whole = len(metric), tariff.in_units(metric.unit)

    def read(far: int) -> list[Split | Leaf]:
        heaviest = MAX_WEIGHT_FACTOR * whole.price(far)
        return read_tree(
            document, Leaf, lambda entry, yes, at: _node(entry, n, n + yes, far, heaviest, at)
        )

    with suppress(InvalidCertificate):  # the largest distance is dear, and one row's mostly serves
        return read(int(metric.rows.row(0).max()))
    read(metric.rows.ceiling)
    return read(metric.rows.widest(range(n)).length)


def _node(entry: Json, n: int, demands: int, far: int, heaviest: int, place: str) -> Split | Leaf:
    if isinstance(entry, Mapping) and {"radius"} <= entry.keys() <= set(Split._fields):
        point, center = (
            integer(entry[key], 0, n - 1, f"{place} the {key}") if key in entry else None
            for key in ("point", "center")
        )
        return Split(integer(entry["radius"], 0, far, f"{place} the radius"), point, center)
    if not isinstance(entry, Mapping) or entry.keys() != set(Leaf._fields):
        raise InvalidCertificate(f"{place} neither a split nor a leaf")
    chosen = integers(entry["demands"], demands - 1, f"{place} the demands")
    weights = tuple(
        integers(vector, heaviest, f"{place} the weights")
        for vector in listed(entry["weights"], f"{place} the weights")
    )
    if any(len(each) != len(chosen) for each in (set(chosen), *weights)):
        raise InvalidCertificate(f"{place} a vector needs one weight for each distinct demand")
    return Leaf(chosen, weights, integer(entry["scale"], 1, MAX_SCALE, f"{place} the scale"))
