"""Formulas as SMT-LIB 2, and z3's answer. z3 reads the very text that the audit exports."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import z3
from sympy import And, Basic, Not, Pow, Rational, Symbol, sympify

from refmsr.audit.symbolic import Implication

LOGIC = "QF_NRA"
TIMEOUT_MS = 120_000

_OPERATORS = {
    "Add": "+",
    "Mul": "*",
    "And": "and",
    "Or": "or",
    "Not": "not",
    "Implies": "=>",
    "Equality": "=",
    "Unequality": "distinct",
    "LessThan": "<=",
    "StrictLessThan": "<",
    "GreaterThan": ">=",
    "StrictGreaterThan": ">",
}
_CONSTANTS = {"BooleanTrue": "true", "BooleanFalse": "false"}


class Query(NamedTuple):
    """A script, and the answer that it must get: ``sat`` or ``unsat``."""

    script: str
    expected: str


def queries(implication: Implication) -> tuple[Query, Query]:
    """That the premises can hold, and that no conclusion can then fail or divide by zero."""
    premises = [sympify(premise, strict=True) for premise in implication.premises]
    conclusions = [sympify(conclusion, strict=True) for conclusion in implication.conclusions]
    formulas = [*premises, *conclusions]
    divisors = {p.base for formula in formulas for p in formula.atoms(Pow) if p.exp < 0}
    goals = [*map(_text, conclusions), *sorted(f"(distinct {_text(d)} 0.0)" for d in divisors)]
    assumed = list(map(_text, premises))
    return (
        _query(formulas, assumed, "sat"),
        _query(formulas, [*assumed, f"(not (and true {' '.join(goals)}))"], "unsat"),
    )


def satisfiability(formulas: Sequence[bool]) -> str:
    """z3's answer on whether the formulas can all hold."""
    return ask(queries(Implication([], [Not(And(*formulas))]))[1].script)[0]


def ask(script: str) -> tuple[str, str]:
    """``sat`` with a model, or ``unsat``, or ``unknown``.

    z3 runs in a thread of its own. Ctrl-C then reaches this one as KeyboardInterrupt, where z3 or
    its bindings would turn it into ``unknown`` or into some other error.
    """
    busy: list[z3.Context] = []
    with ThreadPoolExecutor(1) as worker:
        answer = worker.submit(_answer, script, busy)
        try:
            # Short waits, since after polars has set its handler no signal ends a long one.
            while wait([answer], timeout=0.05).not_done:
                pass
            return answer.result()
        finally:
            while wait([answer], timeout=0.01).not_done:
                for context in busy:
                    context.interrupt()


def _answer(script: str, busy: list[z3.Context]) -> tuple[str, str]:
    busy.append(z3.Context())
    try:
        solver = z3.SolverFor(LOGIC, busy[0])
        solver.set("timeout", TIMEOUT_MS)
        solver.set("ctrl_c", False)
        solver.from_string(script[script.index("(set-logic") :])
        answer = str(solver.check())
        return answer, " ".join(str(solver.model()).split()) if answer == "sat" else ""
    finally:
        busy.clear()


def _query(formulas: Sequence[Basic], assertions: Sequence[str], expected: str) -> Query:
    names = sorted({symbol.name for formula in formulas for symbol in formula.free_symbols})
    lines = [
        f"(set-info :status {expected})",
        f"(set-logic {LOGIC})",
        *(f"(declare-const {name} Real)" for name in names),
        *(f"(assert {assertion})" for assertion in assertions),
        "(check-sat)",
    ]
    return Query("\n".join(lines) + "\n", expected)


def _text(term: object) -> str:
    kind = type(term).__name__
    if isinstance(term, Symbol):
        return term.name
    if isinstance(term, Rational):
        size = f"{abs(term.p)}.0" if term.q == 1 else f"(/ {abs(term.p)}.0 {term.q}.0)"
        return f"(- {size})" if term.p < 0 else size
    if isinstance(term, Pow) and isinstance(term.exp, Rational) and term.exp.q == 1:
        factors = [_text(term.base)] * abs(term.exp.p)
        power = factors[0] if len(factors) == 1 else f"(* {' '.join(factors)})"
        return power if term.exp > 0 else f"(/ 1.0 {power})"
    if isinstance(term, Basic) and kind in _OPERATORS:
        return f"({_OPERATORS[kind]} {' '.join(map(_text, term.args))})"
    if kind in _CONSTANTS:
        return _CONSTANTS[kind]
    raise TypeError(f"{term} is not exact polynomial arithmetic")
