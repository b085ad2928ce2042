"""Numbers, lists and the nodes of a certificate, as Coq spells them."""

from collections.abc import Iterable
from typing import TypeAlias

from sympy import Rational

from refmsr.certificate.diameters import nodes as diameters
from refmsr.certificate.radii import nodes as radii

Node: TypeAlias = radii.Split | radii.Leaf | diameters.Split | diameters.Leaf


def term(value: object) -> str:
    """A sequence as a list, an integer as a numeral, and a text as it is."""
    if isinstance(value, list | tuple):
        return list_term(value)
    if not isinstance(value, int):
        return str(value)
    numeral = hex(value) if value.bit_length() > 2048 else str(value)  # str() has a longest input
    return f"({numeral})" if value < 0 else numeral


def list_term(items: Iterable[object]) -> str:
    return f"[{'; '.join(map(term, items))}]"


def rational_term(value: int | Rational) -> str:
    value = Rational(value)
    return f"({term(value.p)} # {term(value.q)})"


def node_term(node: Node) -> str:
    match node:
        case radii.Split(radius, point, center):
            return _applied("Split", "Reach", radius, _option(point), _option(center))
        case radii.Leaf(demands, weights, scale):
            amounts = [[y[at] for y in weights] for at in range(len(demands))]
            return _applied("Leaf", "Vectors", _tuples(demands, amounts), scale)
        case diameters.Wide(diameter, points):
            return _applied("Split", "Wide", diameter, points)
        case diameters.Together(first, second):
            return _applied("Split", "Together", first, second)
    if node.positions is None:
        return _applied("Leaf", "Weighing", _tuples(node.demands, node.weights), node.scale)
    links = _tuples(node.demands, node.weights, node.positions)
    return _applied("Leaf", "Chain", links, node.scale)


def _applied(kind: str, constructor: str, *fields: object) -> str:
    return f"{kind} ({constructor} {' '.join(map(term, fields))})%Z"


def _option(value: int | None) -> str:
    return "None" if value is None else f"(Some {term(value)})"


def _tuples(*columns: Iterable[object]) -> str:
    return list_term(f"({', '.join(map(term, row))})" for row in zip(*columns, strict=True))
