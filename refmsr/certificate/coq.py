"""A result as a Coq file: its claims are theorems that Coq's kernel checks by computation.

The file carries the definitions and the verifier's soundness proof from ``proofs/``, so ``coqc``
needs nothing else. Only numbers are written into it, never names or other text from the input.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from sympy import Rational

from refmsr.certificate.radii.nodes import Leaf, Split, read_certificate
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric
from refmsr.model.result import Cluster, Result
from refmsr.model.text import printable

MAX_POINTS = 500
"""Coq's time and memory grow with the n² numerals that it has to read."""

_PIECE = 200
"""The most certificate nodes in one list literal; a long literal overflows Coq's stack."""

_REQUIRE = re.compile(r"^From (Coq|Refmsr)\S* Require (Import|Export) (.*)\.$", re.MULTILINE)

_HEADER = """\
(** A result of refmsr, as theorems. Check them with: coqc THIS_FILE.v

    Read two parts: the module [statements], which defines the terms, and [The result] at the end.
    The proofs between them are for Coq. *)
"""

_SETTINGS = """\
(* Leave no cache files behind, and do not warn of lemmas that Coq 8.20 has renamed. *)
Unset Lia Cache. Unset Nia Cache. Unset Nra Cache. Set Warnings "-deprecated".
"""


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


def export(metric: Metric, result: Result) -> str:
    """The text of a self-contained ``.v`` file. It compiles only if the result's claims hold."""
    claims = theorems(metric, result)
    return f"{_HEADER}\n{_library()}\n(** * The result *)\n\nImport verify statements.\n\n{claims}"


def theorems(metric: Metric, result: Result) -> str:
    """The result's data and theorems, for a file that has loaded ``Refmsr.certificate.verify``."""
    if len(metric) > MAX_POINTS:
        raise InputError(f"the Coq export takes at most {MAX_POINTS} points, not {len(metric)}")
    # With no certificate, the empty leaf proves the bound 0.
    nodes = [Leaf()] if result.certificate is None else read_certificate(metric, result.certificate)
    blocks = [*_data(metric, result, nodes), *_claims(result)]
    return "\n\n".join(blocks) + "\n"


def _data(metric: Metric, result: Result, nodes: Sequence[Split | Leaf]) -> Iterator[str]:
    rows = [f"{list_term(row)}%Z" for row in metric.distances.tolist()]
    yield _in_pieces("rows", "list Z", [[row] for row in rows])
    yield (
        f"Definition unit : Q := {rational_term(metric.unit)}.\n"
        "#[local] Instance input : Space := matrix_space unit rows."
    )
    k = min(result.k, len(metric))
    note = "" if k == result.k else " (* k is larger, but one cluster a point already costs 0. *)"
    yield f"Definition k : nat := {k}.{note}"
    terms = [node_term(node) for node in nodes]
    pieces = [terms[at : at + _PIECE] for at in range(0, len(terms), _PIECE)]
    yield _in_pieces("certificate", "node", pieces)
    if result.objective == "radii":
        yield f"Definition answer : list ball := {list_term(map(_ball, result.clusters))}."
    else:
        clusters = list_term(list_term(cluster.points) for cluster in result.clusters)
        yield f"Definition answer : list (list point) := {clusters}%nat."


def _claims(result: Result) -> Iterator[str]:
    objective, cost = result.objective, rational_term(result.cost)
    price = "cost" if objective == "radii" else "sum diameter"
    optimal = (result.optimal or result.optimal_by) and result.optimal_by != "search"
    bound = max(result.lower_bound or 0, result.cost if optimal else 0)
    every = f"forall other, {objective}_solution k other ->"
    computed = "vm_cast_no_check (eq_refl true)."
    statements = {
        "answer_is_valid": (
            f"{objective}_solution k answer /\\ {price} answer <= {cost}",
            f"apply (verify_{objective} unit rows). {computed}",
        ),
        "lower_bound": (
            f"{every} {rational_term(bound)} <= {price} other",
            f"apply (verify_{objective}_bound unit rows k certificate). {computed}",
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


def _in_pieces(name: str, item_type: str, pieces: Sequence[Sequence[str]]) -> str:
    """Define a long list through short ones."""
    names = [f"{name}_{at}" for at in range(len(pieces))]
    lines = [
        f"Definition {piece_name} : list ({item_type}) := {list_term(piece)}."
        for piece_name, piece in zip(names, pieces, strict=True)
    ]
    return "\n".join([*lines, f"Definition {name} := concat {list_term(names)}."])


def list_term(items: Iterable[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"


def rational_term(value: int | Rational) -> str:
    value = Rational(value)
    return f"({value.p} # {value.q})"


def node_term(node: Split | Leaf) -> str:
    if isinstance(node, Split):
        point, center = ("None" if i is None else f"(Some ({i}))" for i in node[1:])
        return f"(Split ({node.radius}) {point} {center})%Z"
    weights = list_term(map(list_term, node.weights))
    return f"(Leaf {list_term(node.demands)} {weights} ({node.scale}))%Z"


def _library() -> str:
    """The verifier and all that it needs from ``proofs/``, each file as a module."""
    modules: dict[str, str] = {}
    standard: set[str] = set()

    def inline(require: re.Match[str]) -> str:
        origin, command, names = require[1], require[2], require[3].split()
        if origin == "Coq":
            standard.update(names)
        else:
            names = [include(name) for name in names]
        return f"{command} {' '.join(names)}."

    def include(name: str) -> str:
        *folders, module = name.split(".")
        if module not in modules:
            source = proof_sources().joinpath(*folders, f"{module}.v").read_text(encoding="utf-8")
            modules[module] = f"Module {module}.\n{_REQUIRE.sub(inline, source)}End {module}.\n"
        return module

    include("certificate.verify")
    required = f"From Coq Require {' '.join(sorted(standard))}."
    return "\n".join([required, _SETTINGS, *modules.values()])
