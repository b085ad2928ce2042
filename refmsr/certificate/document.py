"""What the certificates' formats share: a heading, and one binary tree listed in preorder."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeVar

from refmsr.model.json_value import Json
from refmsr.model.metric import Metric
from refmsr.model.numbers import exact_text

MAX_DEPTH = 5000

_Node = TypeVar("_Node")


class InvalidCertificate(ValueError):
    """The certificate breaks the format, so it proves nothing."""


class Undecided(Exception):
    """Checking a leaf would take more than the limit on work, so it is neither true nor false."""


def headed(certificate: Json, version: str, metric: Metric) -> Mapping[str, Json]:
    """The certificate, if it has this format and the metric's unit."""
    if not isinstance(certificate, Mapping) or certificate.get("format") != version:
        raise InvalidCertificate(f'"format" must be "{version}"')
    if certificate.get("unit") != exact_text(metric.unit):
        raise InvalidCertificate(f'"unit" must be that of the input, "{exact_text(metric.unit)}"')
    return certificate


def read_tree(
    document: Mapping[str, Json], leaf: type, read: Callable[[Json, int, str], _Node]
) -> list[_Node]:
    """One whole tree. ``read`` gets an entry, the number of yeses above it, and its place."""
    nodes: list[_Node] = []
    waiting = [(0, 0)]  # the depth and the yeses of each subtree yet to come
    for at, entry in enumerate(listed(document.get("nodes"), '"nodes"')):
        if not waiting:
            raise InvalidCertificate(f"node {at} comes after the end of the tree")
        depth, yeses = waiting.pop()
        if depth > MAX_DEPTH:
            raise InvalidCertificate(f"node {at} lies below more than {MAX_DEPTH} splits")
        nodes.append(read(entry, yeses, f"node {at}:"))
        if not isinstance(nodes[-1], leaf):
            waiting += [(depth + 1, yeses), (depth + 1, yeses + 1)]
    if waiting:
        raise InvalidCertificate('"nodes" ends before the tree is whole')
    return nodes


def integer(value: Json, least: int, most: int, what: str) -> int:
    if type(value) is not int or not least <= value <= most:  # not a float, nor a boolean
        raise InvalidCertificate(f"{what}: not an integer in the allowed range")
    return value


def integers(values: Json, most: int, what: str) -> tuple[int, ...]:
    return tuple(integer(value, 0, most, what) for value in listed(values, what))


def listed(value: Json, what: str) -> list[Json]:
    if not isinstance(value, list | tuple):
        raise InvalidCertificate(f"{what} must be a list")
    return list(value)


def entries_of(nodes: Iterable[NamedTuple]) -> Json:
    """The nodes as JSON objects, less the fields that are None."""
    return [{key: _lists(v) for key, v in n._asdict().items() if v is not None} for n in nodes]


def _lists(value: Json) -> Json:
    return [_lists(item) for item in value] if isinstance(value, tuple) else value
