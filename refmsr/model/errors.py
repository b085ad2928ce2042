"""The errors and the warning that refmsr raises on purpose."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sympy import Rational

    from refmsr.model.json_value import JsonObject


class InputError(ValueError):
    """Bad input or usage. The message is one line that names the cause and the place."""


class InputWarning(UserWarning):
    """The input is usable but not what the theorems assume, or it had to be rounded."""


class InternalError(Exception):
    """refmsr contradicts itself, as when a lower bound is above the cost of a valid clustering.

    That is a bug, and no verdict.
    """


class Violation(Exception):
    """A checker found one of the paper's statements false.

    ``left relation right`` is what should have held. Lengths are in the units of the integer
    matrix in ``instance``, which the pipeline attaches so that the run can be repeated.
    """

    def __init__(
        self,
        claim: str,
        statement: str,
        left: int | Rational,
        relation: str,
        right: int | Rational,
        is_length: bool = False,
    ) -> None:
        super().__init__(claim, statement, left, relation, right, is_length)
        self.claim = claim
        self.statement = statement
        self.left = left
        self.relation = relation
        self.right = right
        self.is_length = is_length
        self.instance: JsonObject | None = None

    def __str__(self) -> str:
        return f"{self.claim}: {self.statement}: {self.left} {self.relation} {self.right} is false"
