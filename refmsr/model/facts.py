"""The comparisons that checkers make. They are no ``assert``, so ``python -O`` keeps them."""

import operator
from typing import Literal, NamedTuple, TypeAlias

from refmsr.model.ball import Ball
from refmsr.model.errors import Violation
from refmsr.model.numbers import Exact

Relation: TypeAlias = Literal["<", "<=", "=="]

SIGNS = {"<": "<", "<=": "≤", "==": "="}

_HOLDS = {"<": operator.lt, "<=": operator.le, "==": operator.eq}


class Fact(NamedTuple):
    """A comparison that was made and found true."""

    claim: str
    statement: str
    left: Exact
    relation: Relation
    right: Exact
    about: Ball | None
    is_length: bool


def require(
    claim: str,
    statement: str,
    left: Exact,
    relation: Relation,
    right: Exact,
    about: Ball | None = None,
) -> Fact:
    """Compare two lengths."""
    return _confirmed(Fact(claim, statement, left, relation, right, about, is_length=True))


def require_count(
    claim: str,
    statement: str,
    left: Exact,
    relation: Relation,
    right: Exact,
    about: Ball | None = None,
) -> Fact:
    """Compare two numbers that have no unit."""
    return _confirmed(Fact(claim, statement, left, relation, right, about, is_length=False))


def require_none(claim: str, what: str, count: int, about: Ball | None = None) -> Fact:
    """There are no ``what``; the checker found ``count`` of them."""
    return require_count(claim, f"no {what}", count, "==", 0, about)


def _confirmed(fact: Fact) -> Fact:
    if not _HOLDS[fact.relation](fact.left, fact.right):
        subject = "" if fact.about is None else f" (ball at point {fact.about.center})"
        raise Violation(
            fact.claim,
            fact.statement + subject,
            fact.left,
            fact.relation,
            fact.right,
            fact.is_length,
        )
    return fact
