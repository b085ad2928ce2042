"""A constant changed in one of the code's formulas, up or down, breaks a proof."""

import ast
import inspect
from importlib import import_module

import pytest
from sympy import Rational

from refmsr.audit.evidence import Proof, outcome_of
from refmsr.audit.ledger import LEDGER

FORMULAS = {
    "centers.radius_at_i1": "center_i1",
    "centers.radius_at_i2": "center_i2",
    "centers.radius_at_i3": "center_i3",
    **{f"cases.case{n}.{f}": f"case{n}" for n in range(1, 5) for f in ("applies", "bound")},
    "group_bound.group_bound": "group_bound",
    "group_bound.crude_bound": "group_bound_21",
    "diameter_bound.diameter_bound": "diameter_bound",
    "lemma7_choose.balls_used": "choose_feasible_point",
    "lemma7_choose.value": "choose_feasible_point",
    "lemma9_consolidate.consolidated_radius": "lemma9_3",
    "lemma9_consolidate.large_multiplier": "lemma9_1",
    "averaging.mixing_weight": "averaging",
    "averaging.ratio_at": "averaging",
    "averaging.worst_ratio": "averaging",
    "instance.radius_factor": "theorem3",
    "theorem3_radii.guess_factor": "theorem3",
    "theorem4_diameters.guess_factor": "theorem4",
    "components.center_lemma.lemma_bound": "center_lemma",
    "components.cluster_radius.radius_bound": "ratio3_radii",
    "components.cluster_diameter.chain_bound": "cluster_diameter",
    "components.cluster_diameter.diameter_bound": "ratio4_diameters",
}

CONSTANTS = {
    "group_bound.BETA": "group_bound",
    "group_bound.SHARP_BETA": "group_bound_sharp",
    "diameter_bound.BETA": "diameter_bound",
    "theorem3_radii.STRETCH": "theorem3",
    "theorem3_radii.RATIO": "theorem3",
    "theorem3_radii.SHARP_RATIO": "theorem3_sharp",
    "theorem4_diameters.STRETCH": "theorem4",
    "theorem4_diameters.RATIO": "theorem4",
}


def located(path):
    module, _, name = path.rpartition(".")
    package = "refmsr" if module.startswith("components.") else "refmsr.paper"
    return import_module(f"{package}.{module}"), name


def is_proved(claim):
    proofs = [one for one in LEDGER[claim].evidence if isinstance(one, Proof)]
    return all(outcome_of(proof, None).passed for proof in proofs)


def mutants(function):
    """The function's text and code, with each integer in turn one higher and one lower."""
    tree = ast.parse(inspect.getsource(function))
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and type(node.value) is int:
            for step in (1, -1):
                node.value += step
                scope = dict(function.__globals__)
                exec(compile(tree, "<mutant>", "exec"), scope)
                yield ast.unparse(tree), scope[function.__name__].__code__
                node.value -= step


@pytest.mark.parametrize(("path", "claim"), FORMULAS.items())
def test_a_changed_number_in_a_formula_breaks_its_proof(path, claim, monkeypatch):
    function = getattr(*located(path))
    changed = list(mutants(function))
    assert changed
    assert is_proved(claim)
    for text, code in changed:
        monkeypatch.setattr(function, "__code__", code)
        assert not is_proved(claim), text


@pytest.mark.parametrize("step", [Rational(1, 1000), Rational(-1, 1000)])
@pytest.mark.parametrize(("path", "claim"), CONSTANTS.items())
def test_a_changed_constant_breaks_its_proof(path, claim, step, monkeypatch):
    module, name = located(path)
    monkeypatch.setattr(module, name, getattr(module, name) + step)
    assert not is_proved(claim)
