"""What can be told about the Coq development without Coq."""

import ast
import re
from pathlib import Path

from coq_sources import sources, theorems_in

import refmsr

PACKAGE = Path(refmsr.__file__).parent


def claims_checked_in(module):
    """The ids that a module passes to ``require`` and its kin, directly or as ``claim``."""
    for node in ast.walk(ast.parse(module.read_text(encoding="utf-8"))):
        match node:
            case ast.Call(ast.Name(name), [ast.Constant(claim), *_]) if name.startswith("require"):
                yield claim
            case ast.Assign([ast.Name("claim")], ast.Constant(claim)):
                yield claim
            case ast.Assign([ast.Tuple([ast.Name("claim"), *_])], ast.Tuple([ast.Constant(c), *_])):
                yield c


def test_each_checked_claim_is_a_theorem_in_the_file_named_after_its_module():
    proofs = sources()
    claims = {
        (module.relative_to(PACKAGE).with_suffix(".v").as_posix(), claim)
        for folder in ("paper", "components")
        for module in (PACKAGE / folder).rglob("*.py")
        for claim in claims_checked_in(module)
    }
    assert len(claims) >= 59
    assert [(f, claim) for f, claim in claims if claim not in theorems_in(proofs.get(f, ""))] == []


def test_every_statement_has_a_main_theorem():
    proofs = sources()
    stated = set(
        re.findall(r"^Definition (\w+_statement|sound\w*)\b", proofs["statements.v"], re.M)
    )
    proved = set(
        re.findall(
            r"^Definition main_\w+ : statements\.(?:\w+\.)?(\w+)", proofs["theorems.v"], re.M
        )
    )
    assert stated == proved != set()


def test_the_statements_depend_on_no_other_file():
    assert "Refmsr" not in sources()["statements.v"]


def test_nothing_is_assumed_and_no_kernel_check_is_switched_off():
    escape = r"\b(Axioms?|Parameters?|Conjecture|Admitted|admit|bypass_check|Unset \w+ Checking)\b"
    assert [name for name, text in sources().items() if re.search(escape, text)] == []
