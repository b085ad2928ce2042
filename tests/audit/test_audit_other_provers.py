"""cvc5 confirms the export."""

import os
from importlib.util import find_spec

import pytest

from refmsr.audit.ledger import LEDGER
from refmsr.audit.run import smtlib_files


def need(tool, present):
    """Without the tool a newcomer's test is skipped, and CI's fails."""
    if not present:
        in_ci = os.environ.get("CI", "").lower() == "true"
        (pytest.fail if in_ci else pytest.skip)(f"{tool} is not installed")


def cvc5_answer(path):
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", "120000")
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer += command.invoke(solver, parser.getSymbolManager())
    return answer.strip()


@pytest.mark.slow
def test_cvc5_confirms_every_query(tmp_path):
    need("cvc5", find_spec("cvc5"))
    files = smtlib_files(list(LEDGER.values()))
    assert len(files) > 100
    for name, script in files.items():
        (tmp_path / name).write_text(script, "utf-8")
        assert cvc5_answer(tmp_path / name) == ("sat" if "-premises" in name else "unsat"), name
