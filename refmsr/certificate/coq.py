"""A result as a Coq file: its claims are theorems that Coq's kernel checks by computation.

The file carries the definitions and the verifier's soundness proof from ``proofs/``, so ``coqc``
needs nothing else. Only numbers are written into it, never names or other text from the input.
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from sympy import Rational

from refmsr.certificate.coq_terms import Node, list_term, node_term, rational_term, term
from refmsr.certificate.diameters import nodes as diameters
from refmsr.certificate.lower_bound import is_for_diameters
from refmsr.certificate.radii import nodes as radii
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.numbers import ceiling
from refmsr.model.result import Cluster, Result
from refmsr.model.tariff import PLAIN
from refmsr.model.text import printable

MAX_POINTS = 500
"""Coq's time and memory grow with the n² numerals that it has to read."""

_PIECE = 200
"""The most certificate nodes in one list literal; a long literal overflows Coq's stack."""

_REQUIRE = re.compile(r"^From (Coq|Refmsr)\S* Require (?:(Import|Export) )?(.*)\.$", re.MULTILINE)

_HEADER = """\
(** A result of refmsr, as theorems. Check them with: coqc THIS_FILE.v
    or, from Rocq 9 on: rocq compile THIS_FILE.v

    Read two parts: the module [statements], which defines the terms, and [The result] at the end.
    The proofs between them are for Coq. *)
"""

_PREAMBLE = """\
(* Do not warn of what later versions have renamed, and leave no cache files behind. *)
Set Warnings "-deprecated".
From Coq Require {}.
Unset Lia Cache. Unset Nia Cache. Unset Nra Cache.
"""


class _Verifier(NamedTuple):
    """A verifier in ``proofs/``: its name, and that of its soundness."""

    name: str
    soundness: str


_RADII = _Verifier("proven_bound", "certificate_sound")
_DIAMETERS = _Verifier("confirmed_bound", "diameters_certificate_sound")


def proof_sources() -> Path:
    """The folder with the Coq development, in an installed package or in a checkout."""
    package = Path(__file__).resolve().parents[1]
    shipped = package / "proofs"
    return shipped if shipped.is_dir() else package.parent / "proofs"


def check_file_name(path: str | Path) -> None:
    """Coq names a module after its file, and so refuses most file names."""
    name = Path(path).name
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*\.v", name):
        raise InputError(
            f"{printable(name)}: Coq needs a file name like result_1.v"
            " (a letter, then letters, digits or _, then .v)"
        )


def require_exportable(result: Result) -> None:
    """The file's theorems are about the paper's two problems."""
    if result.centers == "free":
        raise InputError("--coq takes no free centres; --proved does")
    if result.tariff != PLAIN:
        raise InputError("--coq takes no power, opening cost, cap or outliers; --proved does")


def export(metric: Metric, result: Result) -> str:
    """The text of a self-contained ``.v`` file. It compiles only if the result's claims hold."""
    claims = theorems(metric, result)
    library = _library("certificate.verify", "certificate.matrices", "statements")
    return f"{_HEADER}\n{library}\n(** * The result *)\n\n{claims}"


def theorems(metric: Metric, result: Result) -> str:
    """The result's data and theorems, for a file that has loaded the verifier's soundness."""
    require_exportable(result)
    if len(metric) > MAX_POINTS:
        raise InputError(
            f"the Coq export takes at most {MAX_POINTS} points, not {len(metric)}; see --proved"
        )
    return "\n\n".join([*_data(metric, result), *_claims(result)]) + "\n"


def _verifier_of(result: Result) -> _Verifier:
    return _DIAMETERS if is_for_diameters(result.certificate) else _RADII


def _data(metric: Metric, result: Result) -> Iterator[str]:
    rows = [f"{list_term(metric.rows.row(i).tolist())}%Z" for i in range(len(metric))]
    yield _in_pieces("rows", "list Z", rows, 1)
    yield (
        f"Definition unit : Q := {rational_term(metric.unit)}.\n"
        "#[local] Instance input : Space := matrix_space unit rows."
    )
    k = min(result.k, len(metric))
    note = "" if k == result.k else " (* k is larger, but one cluster a point already costs 0. *)"
    yield f"Definition k : nat := {k}.{note}"
    yield _certificate(metric, result)
    if result.objective == "radii":
        yield f"Definition answer : list ball := {list_term(map(_ball, result.clusters))}."
    else:
        clusters = list_term(list_term(cluster.points) for cluster in result.clusters)
        yield f"Definition answer : list (list point) := {clusters}%nat."


def _certificate(metric: Metric, result: Result) -> str:
    """A bound and its nodes. With no certificate, the empty leaf proves the bound 0."""
    given, tree = result.certificate, list[Node]()
    if is_for_diameters(given):
        read, bound = diameters.read_certificate(metric, given)
        kind = "node question weighing"
        tree += read
    else:
        bound, kind = ceiling(_claimed_bound(result) / metric.unit), "node reach vectors"
        tree += [radii.Leaf()] if given is None else radii.read_certificate(metric, given)
    nodes = _in_pieces("nodes", kind, map(node_term, tree), _PIECE)
    return f"{nodes}\nDefinition certificate := ({term(bound)}%Z, nodes)."


def _claimed_bound(result: Result) -> Rational:
    optimal = (result.optimal or result.optimal_by) and result.optimal_by != "search"
    return max(result.lower_bound or Rational(0), result.cost if optimal else Rational(0))


def _claims(result: Result) -> Iterator[str]:
    objective, cost = result.objective, rational_term(result.cost)
    price = "cost" if objective == "radii" else "sum diameter"
    bound = _claimed_bound(result)
    every = f"forall other, {objective}_solution k other ->"
    computed = "vm_cast_no_check (eq_refl true)."
    verifier = _verifier_of(result)
    sound = verifier.soundness
    if objective == "diameters" and verifier is _RADII:
        sound = f"(also_for_diameters _ {sound})"
    statements = {
        "answer_is_valid": (
            f"{objective}_solution k answer /\\ {price} answer <= {cost}",
            f"apply (verify_{objective} unit rows). {computed}",
        ),
        "lower_bound": (
            f"{every} {rational_term(bound)} <= {price} other",
            f"apply (verify_{objective}_bound unit rows k {verifier.name} certificate _\n"
            f"  {sound}). {computed}",
        ),
    }
    if bound == result.cost:
        statements["answer_is_optimal"] = (
            f"{every} {price} answer <= {price} other",
            "intros other ?%lower_bound. now apply Qle_trans with (1 := proj2 answer_is_valid).",
        )
    for name, (statement, proof) in statements.items():
        yield f"Theorem {name} :\n  {statement}.\nProof. {proof} Qed."
    yield "\n".join(f"Check {name}.\nPrint Assumptions {name}." for name in statements)


def _ball(cluster: Cluster) -> str:
    return f"@Ball input {cluster.center}%nat {rational_term(cluster.cost)}"


def _in_pieces(name: str, item_type: str, terms: Iterable[str], size: int) -> str:
    """Define a long list through short ones."""
    items = list(terms)
    pieces = [items[at : at + size] for at in range(0, len(items), size)]
    names = [f"{name}_{at}" for at in range(len(pieces))]
    lines = [
        f"Definition {piece_name} : list ({item_type}) := {list_term(piece)}."
        for piece_name, piece in zip(names, pieces, strict=True)
    ]
    return "\n".join([*lines, f"Definition {name} := concat {list_term(names)}."])


def _library(*wanted: str) -> str:
    """These files of ``proofs/`` and all that they need, each as a module, and their import."""
    modules: dict[str, str] = {}
    standard: set[str] = set()

    def inline(require: re.Match[str]) -> str:
        origin, command, names = require[1], require[2], require[3].split()
        if origin == "Coq":
            standard.update(names)
        else:
            names = [include(name) for name in names]
        return f"{command} {' '.join(names)}." if command else ""

    def include(name: str) -> str:
        module = name.replace(".", "_")
        if module not in modules:
            source = (proof_sources() / f"{name.replace('.', '/')}.v").read_text(encoding="utf-8")
            modules[module] = f"Module {module}.\n{_REQUIRE.sub(inline, source)}End {module}.\n"
        return module

    imported = f"Import {' '.join(map(include, wanted))}.\n"
    return "\n".join([_PREAMBLE.format(" ".join(sorted(standard))), *modules.values(), imported])
