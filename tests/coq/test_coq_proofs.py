"""The development builds, passes Coq's independent checker and rests on no axiom."""

import re

import pytest
from coq_sources import CLOSED, sources, theorems_in

pytestmark = pytest.mark.coq


def module_of(path):
    return path.removesuffix(".v").replace("/", ".")


def print_assumptions(names):
    """Of all the names together, so that their shared lemmas are walked once."""
    return f"Definition all := ({', '.join(f'@{name}' for name in names)}).\nPrint Assumptions all."


def test_coqchk_accepts_every_file_and_finds_nothing_assumed(tool, built):
    """The standard library is taken as checked, which makes coqchk list its lemmas as axioms."""
    modules = [word for path in sources() for word in ("-norec", f"Refmsr.{module_of(path)}")]
    done = tool(built, "coqchk", "-silent", "-o", "-Q", ".", "Refmsr", *modules)
    summary = done.stdout + done.stderr
    assert done.returncode == 0, summary
    assert "* Axioms:" in summary
    assert re.findall(r"^ +(Refmsr\.\S+)", summary, re.MULTILINE) == []
    for escape in ("type-in-type", "unsafe (co)fixpoints", "positivity is assumed"):
        assert f"{escape}: <none>" in summary


def test_the_main_theorems_and_all_named_ones_are_closed(coq):
    main = re.findall(r"^Definition (main_\w+)", sources()["theorems.v"], re.MULTILINE)
    named = [
        f"Refmsr.{module_of(path)}.{name}"
        for path, text in sources().items()
        for name in theorems_in(text)
    ]
    assert {"main_certificate", "main_theorem3", "main_theorem4", "main_ratio3"} <= set(main)
    done = coq("theorems", print_assumptions(main + named))
    assert done.stdout.splitlines() == [CLOSED], done.stderr


def test_an_unfinished_proof_is_not_reported_as_closed(coq):
    gap = "Lemma gap : theorem3_statement 1. Admitted.\n"
    done = coq("theorems", gap + print_assumptions(["main_ratio3", "gap"]))
    assert done.stdout.startswith("Axioms:")
