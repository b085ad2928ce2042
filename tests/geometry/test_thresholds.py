"""No threshold of the distance code is nameless, undocumented or beyond the tests' reach."""

import ast
from importlib import import_module
from pathlib import Path

import pytest
from geometry.lowered import FALLBACKS, LOW

import refmsr

MODEL = ["free_ball", "matrix", "metric", "parallel", "pruning", "roots", "rows", "triangle"]
MODULES = [
    *(f"geometry.{path.stem}" for path in Path(refmsr.__file__).parent.glob("geometry/[a-z]*.py")),
    *(f"model.{name}" for name in MODEL),
    "search.closure",
]

FACTS = {
    "geometry.frame.FLOAT_DIGITS",
    "geometry.frame._LAST_PLACE",
    "geometry.paths._WORDS_AN_INTEGER",
    "geometry.scale.FLOAT_DIGITS",
    "geometry.scale._INT64_DIGITS",
    "geometry.scale._LAST_FLOAT_POWER",
    "geometry.sphere._ANGLE_ERROR",
}
REFUSALS = {
    "geometry.scale.MAX_DECIMALS",
    "geometry.scale._MAX_TOTAL_DIGITS",
    "model.rows.MATRIX_POINTS",
}
PLAIN_NUMBERS = {180, 360, 2**63, 2**64}
"""Degrees, and arithmetic modulo the word."""


def tree_of(name):
    return ast.parse(Path(import_module(f"refmsr.{name}").__file__).read_text("utf-8"))


def constants_read_by(name):
    module = vars(import_module(f"refmsr.{name}"))
    nodes = (node for node in ast.walk(tree_of(name)) if isinstance(node, ast.Name))
    read = {node.id for node in nodes if isinstance(node.ctx, ast.Load) and node.id.isupper()}
    return {f"{name}.{id}" for id in read if isinstance(module.get(id), int | float | tuple)}


def large_numbers(tree):
    """The literals and their powers, inside functions, that are too large to be plain algebra."""
    functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    values = set()
    for node in (node for function in functions for node in ast.walk(function)):
        match node:
            case ast.Constant(int() | float() as value) if value > 100:
                values.add(value)
            case ast.BinOp(ast.Constant(base), ast.Pow(), ast.Constant(exponent)):
                values.add(base**exponent)
    return values - PLAIN_NUMBERS


def test_every_threshold_can_be_lowered():
    assert set().union(*map(constants_read_by, MODULES)) == {*LOW, *FALLBACKS, *FACTS, *REFUSALS}


def test_every_threshold_is_in_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "distances.md").read_text("utf-8")
    assert [name for name in LOW | FALLBACKS if f"`{name.rsplit('.', 1)[1]}`" not in page] == []


@pytest.mark.parametrize("name", MODULES)
def test_every_threshold_has_a_name(name):
    assert not large_numbers(tree_of(name))


def test_a_nameless_threshold_is_noticed():
    assert large_numbers(ast.parse("def f(n): return n > 400 or 2 * n < 2**20")) == {400, 2**20}
