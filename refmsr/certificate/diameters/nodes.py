"""The format ``refmsr-diameters-certificate``: a bound, and a binary tree listed in preorder."""

from collections.abc import Mapping, Sequence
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
CHAIN_FORMAT = "refmsr-diameters-certificate/2"
"""The same, but a leaf may be a chain. It is written only if one is."""
FORMATS = (FORMAT, CHAIN_FORMAT)

MAX_NUMBER = 10**4300 - 1
"""Python reads no longer integer from JSON."""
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
    """Weights, in multiples of a price's unit / ``scale``, on the listed demands."""

    demands: tuple[int, ...] = ()
    weights: tuple[int, ...] = ()
    scale: int = 1
    positions: tuple[int, ...] | None = None
    """They make it a *chain*: its demands are points, set out in this order along a line."""


def write_certificate(metric: Metric, nodes: Sequence[Split | Leaf], bound: int) -> JsonObject:
    chained = any(isinstance(node, Leaf) and node.positions is not None for node in nodes)
    version, unit = CHAIN_FORMAT if chained else FORMAT, exact_text(metric.unit)
    return {"format": version, "unit": unit, "bound": bound, "nodes": entries_of(nodes)}


def read_certificate(metric: Metric, certificate: Json) -> tuple[list[Split | Leaf], int]:
    """The nodes and the claimed bound of an untrusted certificate, every number in its range."""
    chains = isinstance(certificate, Mapping) and certificate.get("format") == CHAIN_FORMAT
    document, n = headed(certificate, CHAIN_FORMAT if chains else FORMAT, metric), len(metric)
    bound = integer(document.get("bound"), 0, MAX_NUMBER, '"bound"')

    def node(entry: Json, yeses: int, place: str) -> Split | Leaf:
        fields = entry if isinstance(entry, Mapping) else {}
        if fields.keys() == {"demands", "weights", "scale"}:
            return _leaf(fields, n + yeses, place)
        if fields.keys() == {"demands", "weights", "scale", "positions"} and chains:
            return _chain(fields, n, place)
        return _split(fields, n, place)

    return read_tree(document, Leaf, node), bound


def _split(fields: Mapping[str, Json], n: int, place: str) -> Split:
    if fields.keys() == set(Wide._fields):
        diameter = integer(fields["diameter"], 0, MAX_NUMBER, f"{place} the diameter")
        return Wide(diameter, integers(fields["points"], n - 1, f"{place} the points"))
    if fields.keys() == set(Together._fields):
        return Together(*integers([fields["first"], fields["second"]], n - 1, f"{place} the pair"))
    raise InvalidCertificate(f"{place} neither a split nor a leaf of this format")


def _leaf(fields: Mapping[str, Json], demands: int, place: str) -> Leaf:
    chosen = integers(fields["demands"], demands - 1, f"{place} the demands")
    weights = integers(fields["weights"], MAX_NUMBER, f"{place} the weights")
    if not len(weights) == len(chosen) == len(set(chosen)):
        raise InvalidCertificate(f"{place} a leaf needs one weight for each distinct demand")
    return Leaf(chosen, weights, integer(fields["scale"], 1, MAX_SCALE, f"{place} the scale"))


def _chain(fields: Mapping[str, Json], n: int, place: str) -> Leaf:
    leaf = _leaf(fields, n, place)
    positions = integers(fields["positions"], MAX_NUMBER, f"{place} the positions")
    if len(positions) != len(leaf.demands) or list(positions) != sorted(positions):
        raise InvalidCertificate(f"{place} a chain needs a position for each point, in order")
    return leaf._replace(positions=positions)
