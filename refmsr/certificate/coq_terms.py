"""Numbers, lists and the nodes of a certificate, as Coq spells them."""

from collections.abc import Iterable
from typing import TypeAlias

from sympy import Rational

from refmsr.certificate.diameters import nodes as diameters
from refmsr.certificate.radii import nodes as radii

Node: TypeAlias = radii.Split | radii.Leaf | diameters.Split | diameters.Leaf

_CONSTRUCTORS = {
    radii.Split: "Reach",
    radii.Leaf: "Vectors",
    diameters.Wide: "Wide",
    diameters.Together: "Together",
    diameters.Leaf: "Weighing",
}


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
    kind = "Leaf" if isinstance(node, radii.Leaf | diameters.Leaf) else "Split"
    return f"{kind} {content_term(node)}"


def content_term(node: Node) -> str:
    """What a split asks, or what a leaf holds."""
    fields = list(map(term, node))
    if isinstance(node, radii.Split):
        fields[1:] = ["None" if i is None else f"(Some {term(i)})" for i in node[1:]]
    return f"({_CONSTRUCTORS[type(node)]} {' '.join(fields)})%Z"
