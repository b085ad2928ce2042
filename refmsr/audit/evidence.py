"""The three kinds of evidence, and what comes of running one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Literal, TypeAlias

from refmsr.audit import smt
from refmsr.audit.samples import Samples
from refmsr.audit.symbolic import Implication
from refmsr.model.errors import Violation
from refmsr.model.facts import SIGNS, Fact, Relation, require_count
from refmsr.model.numbers import Exact

Kind: TypeAlias = Literal["proved", "witness", "tested", "coq"]


class Failure(Exception):
    """A piece of evidence did not come out as the ledger says."""


@dataclass(frozen=True)
class Outcome:
    """``passed`` is None for evidence that was not run. ``count`` is that of a test."""

    kind: Kind
    statement: str
    passed: bool | None
    details: tuple[str, ...] = ()
    count: int | None = None


@dataclass(frozen=True)
class Proof:
    """z3 proves each implication, and shows that its premises can hold."""

    kind: ClassVar[Kind] = "proved"
    statement: str
    implications: Callable[[], Iterable[Implication]]

    def queries(self) -> list[smt.Query]:
        return [query for one in self.implications() for query in smt.queries(one)]

    def run(self, samples: Samples) -> Outcome:
        queries = self.queries()
        if not queries:
            raise Failure("there is nothing to prove")
        for script, expected in queries:
            answer, model = smt.ask(script)
            if answer != expected:
                reasons = {"sat": f"counterexample {model}", "unsat": "the premises cannot hold"}
                raise Failure(reasons.get(answer, f"z3 answered {answer}"))
        return Outcome(self.kind, self.statement, passed=True)


@dataclass(frozen=True)
class Witness:
    """One exact instance, replayed through the code."""

    kind: ClassVar[Kind] = "witness"
    statement: str
    replay: Callable[[], Iterable[Fact]]

    def run(self, samples: Samples) -> Outcome:
        details = tuple(
            f"{fact.statement}: {fact.left} {SIGNS[fact.relation]} {fact.right}"
            for fact in self.replay()
        )
        if not details:
            raise Failure("the witness shows nothing")
        return Outcome(self.kind, self.statement, passed=True, details=details)


@dataclass(frozen=True)
class Trial:
    """A claim tested on the samples.

    ``exercise`` raises if it fails anywhere, and counts the cases in which it could have failed.
    ``statement`` says what those cases are. ``checker`` is the claim id of the checker that did
    the testing, if one did.
    """

    kind: ClassVar[Kind] = "tested"
    statement: str
    exercise: Callable[[Samples], int]
    checker: str | None = None

    def run(self, samples: Samples) -> Outcome:
        count = self.exercise(samples)
        if count == 0:
            raise Failure("no sample exercised the claim")
        return Outcome(self.kind, self.statement, passed=True, count=count)


Evidence: TypeAlias = Proof | Witness | Trial


def outcome_of(evidence: Evidence, samples: Samples) -> Outcome:
    """Run the evidence. Whatever goes wrong in it is a failure of that evidence alone."""
    try:
        return evidence.run(samples)
    except Violation as violation:
        details = [str(violation), *([f"on {violation.instance}"] if violation.instance else [])]
    except Failure as failure:
        details = [str(failure)]
    except Exception as error:
        details = [f"{type(error).__name__}: {error}"]
    return Outcome(evidence.kind, evidence.statement, passed=False, details=tuple(details))


def proof(statement: str) -> Callable[[Callable[[], Iterable[Implication]]], Proof]:
    return partial(Proof, statement)


def witness(statement: str) -> Callable[[Callable[[], Iterable[Fact]]], Witness]:
    return partial(Witness, statement)


def trial(statement: str) -> Callable[[Callable[[Samples], Iterable[Fact]]], Trial]:
    """For a function that confirms one fact on each case that exercises the claim."""
    return lambda cases: Trial(statement, lambda samples: len(list(cases(samples))))


def confirm(statement: str, left: Exact, relation: Relation, right: Exact) -> Fact:
    """One comparison of a witness or a trial; it raises if it is false."""
    return require_count("evidence", statement, left, relation, right)
