"""``--explain`` is a page, and the symbols are spelt where the encoding lacks them."""

import io
import json
import re
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import refmsr
from refmsr.cli.explain import explanation_lines
from refmsr.cli.letters import spell_missing_symbols
from refmsr.cli.main import main

CITIES = Path(__file__).parents[2] / "examples" / "cities.csv"


def test_the_page_has_each_multiplier_and_the_papers_steps_with_their_numbers(cli):
    trace = json.loads(cli("solve", CITIES, "-k", 8, "--trace").out)["trace"]
    page = cli("solve", CITIES, "-k", 8, "--explain").out.partition("sum of radii")[0]
    tried = [step for step in trace["steps"] if step["title"].startswith("Try λ")]
    assert len(re.findall(r"^ +λ = ", page, re.MULTILINE)) == len(tried) > 3
    assert len(page.splitlines()) < 50
    assert "✓" not in page
    largest = max(trace["groups"], key=lambda group: float(group["merged"]["radius"]))
    for text in (
        f"λ = {trace['lambda']} ",
        f"k₁ = {len(trace['b1'])}",
        f"a = {Fraction(trace['a'])}",
        f"case {largest['case']}",
        f"merged {largest['merged']['radius']}",
        f"cost ≤ 144/43·(guessed + rest):  {trace['cost']} ≤ ",
    ):
        assert text in page


def test_diameters_have_a_bipoint_and_groups_to_show(cli):
    page = cli("solve", CITIES, "-k", 8, "--objective", "diameters", "--explain").out
    for text in ("The bipoint", "diam(B′) ≤ 2·r + 6·C:", "cost ≤ 72/11·(guessed + rest):"):
        assert text in page


@pytest.mark.parametrize("objective", ["radii", "diameters"])
@pytest.mark.parametrize("method", ["certified", "components"])
def test_many_clusters_still_fit_on_a_page(method, objective):
    pairs = [[10**4 * at + end * (at + 1)] for at in range(24) for end in (0, 1)]
    trace = refmsr.solve(refmsr.Metric.from_points(pairs), 30, objective, method, trace=True).trace
    page = list(explanation_lines(trace, on_closure=False))
    assert len(page) < 60 < len(list(explanation_lines(trace, on_closure=False, in_full=True)))
    assert max(map(len, page)) <= 100
    assert any(re.match(r" +and \d+ more, which cost [1-9]", line) for line in page)


def written(encoding, monkeypatch, write):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        patch.setattr(sys, "stderr", stream)
        write()
    stream.flush()
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_no_escape_is_printed(encoding, monkeypatch):
    command = ["solve", str(CITIES), "-k", "8", "--method", "components", "--explain-all"]
    text = written(encoding, monkeypatch, lambda: main(command))
    assert "\\" not in text
    for spelt in ("Try lambda = 0", "|X'| = ", "Rm = ", "cost <= 3"):
        assert spelt in text


@pytest.mark.parametrize(
    ("text", "spelt"),
    [
        ("C⁽¹⁾ ≤ 11/8·R₁ − λ·k′", "C^(1) <= 11/8*R1 - lambda*k'"),
        ("n² ≈ 2⁻⁵¹ + 10¹⁵", "n^2 ~ 2^-51 + 10^15"),
        ("Mahé", r"Mah\xe9"),
        ("Σαλα", r"\u03a3\u03b1\u03bb\u03b1"),
    ],
)
def test_symbols_are_spelt_and_names_are_escaped(text, spelt, monkeypatch):
    def write():
        spell_missing_symbols()
        print(text, end="", file=sys.stderr)

    assert written("ascii", monkeypatch, write) == spelt


def test_every_symbol_of_the_audit_has_a_spelling(monkeypatch):
    def write():
        spell_missing_symbols()
        print(Path(__file__).parents[2].joinpath("docs/audit.md").read_text("utf-8"))

    assert set(re.findall(r"\\[xu]\w\w", written("ascii", monkeypatch, write))) <= {
        r"\xf6"
    }  # Röglin
