"""The format ``refmsr-diameters-certificate/1``: a bound, and a binary tree listed in preorder."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from refmsr.certificate.document import (
    InvalidCertificate,
    entries_of,
    headed,
    integer,
    integers,
    read_tree,
)
from refmsr.model.json_value import Json, JsonObject
from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text

FORMAT = "refmsr-diameters-certificate/1"
MAX_NUMBER = 2**16384
MAX_SCALE = 2**32


class Wide(NamedTuple):
    """Has some cluster at least this diameter (and holds one of ``points``)?"""

    diameter: int
    points: tuple[int, ...] = ()


class Together(NamedTuple):
    """Do the two points share a cluster?"""

    first: int
    second: int


Split: TypeAlias = Wide | Together


class Leaf(NamedTuple):
    """Weights, in multiples of unit / ``scale``, on the listed demands."""

    demands: tuple[int, ...] = ()
    weights: tuple[int, ...] = ()
    scale: int = 1


def write_certificate(metric: Metric, nodes: Iterable[Split | Leaf], bound: int) -> JsonObject:
    unit = exact_text(metric.unit)
    return {"format": FORMAT, "unit": unit, "bound": bound, "nodes": entries_of(nodes)}


def read_certificate(metric: Metric, certificate: Json) -> tuple[list[Split | Leaf], int]:
    """The nodes and the claimed bound of an untrusted certificate, every number in its range."""
    document, n = headed(certificate, FORMAT, metric), len(metric)
    bound = integer(document.get("bound"), 0, MAX_NUMBER, '"bound"')
    nodes = read_tree(document, Leaf, lambda entry, yes, at: _node(entry, n, n + yes, at))
    return nodes, bound


def _node(entry: Json, n: int, demands: int, place: str) -> Split | Leaf:
    fields = entry if isinstance(entry, Mapping) else {}
    if fields.keys() == set(Wide._fields):
        diameter = integer(fields["diameter"], 0, MAX_NUMBER, f"{place} the diameter")
        return Wide(diameter, integers(fields["points"], n - 1, f"{place} the points"))
    if fields.keys() == set(Together._fields):
        return Together(*integers([fields["first"], fields["second"]], n - 1, f"{place} the pair"))
    if fields.keys() != set(Leaf._fields):
        raise InvalidCertificate(f"{place} neither a split nor a leaf")
    chosen = integers(fields["demands"], demands - 1, f"{place} the demands")
    weights = integers(fields["weights"], MAX_NUMBER, f"{place} the weights")
    if not len(weights) == len(chosen) == len(set(chosen)):
        raise InvalidCertificate(f"{place} a leaf needs one weight for each distinct demand")
    return Leaf(chosen, weights, integer(fields["scale"], 1, MAX_SCALE, f"{place} the scale"))
