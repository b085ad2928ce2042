"""Chains: exact on lines however they are given, close on curves, and sound on anything."""

import numpy as np
import pytest
from sympy import Rational
from test_diameters_tariffs import any_case

import refmsr
from refmsr.certificate.diameters.bound import require_bound
from refmsr.certificate.diameters.nodes import CHAIN_FORMAT
from refmsr.model.control import Control
from refmsr.model.tariff import PLAIN, Tariff
from refmsr.oracle.exhaustive import optimum
from refmsr.search.diameters import bounder, chaining
from refmsr.search.diameters.best import BestPartition
from refmsr.search.diameters.meter import Meter

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")

LINE = np.sort(np.random.default_rng(0).integers(0, 10**4, 300))
GAPS = np.diff(LINE)


def chained(metric, k, tariff=PLAIN):
    """The best clustering and the best chain, which the verifier has passed."""
    whole = tariff.in_units(metric.unit)
    best = BestPartition(metric, min(k, len(metric)), whole, Meter(Control()))
    best.seed()
    proof = chaining.best_chain(best, 0, 10**7)
    require_bound(metric.rows, k, [proof.leaf], proof.bound, whole)
    return best, proof


@pytest.mark.parametrize("form", ["points", "matrix", "graph"])
def test_a_line_is_cut_at_its_widest_gaps(monkeypatch, form):
    metric = {
        "points": lambda: refmsr.Metric.from_points(LINE[::-1]),
        "matrix": lambda: refmsr.Metric.from_matrix(abs(LINE[:, None] - LINE)),
        "graph": lambda: refmsr.Metric.from_edges([(i, i + 1, int(g)) for i, g in enumerate(GAPS)]),
    }[form]()
    monkeypatch.setattr(bounder, "_CHAIN_TRIES", [bounder._ChainTry(0, 0)])
    result = refmsr.solve(metric, 12, "diameters", "optimal")
    assert result.cost == np.sort(GAPS)[:-11].sum()
    assert result.certificate["format"] == CHAIN_FORMAT
    assert refmsr.verify(metric, result).optimal
    assert len(result.certificate["nodes"][0]["demands"]) < len(LINE) / 2


def test_in_a_large_graph_a_chain_needs_few_runs_of_shortest_paths(monkeypatch):
    monkeypatch.setattr(chaining, "_CANDIDATES", 200)
    monkeypatch.setattr(chaining, "_WORK_ON_PATHS", 30_000)
    monkeypatch.setattr("refmsr.geometry.computed.MATRIX_POINTS", 200)
    best, proof = chained(refmsr.Metric.from_edges([(i, i + 1, 1) for i in range(300)]), 2)
    assert len(proof.leaf.demands) < 50 and proof.bound > 0.9 * best.cost


def test_an_opening_cost_cuts_every_gap_that_is_wider():
    best, proof = chained(refmsr.Metric.from_points(LINE), 300, Tariff(1, Rational(90)))
    assert proof.bound == best.cost == 90 + np.minimum(GAPS, 90).sum()


def test_on_a_curve_the_gaps_are_evened_out():
    along = np.random.default_rng(0).uniform(0, np.pi, 400)
    points = (1e4 * np.column_stack([np.cos(along), np.sin(along)])).round()
    best, proof = chained(refmsr.Metric.from_points(points, decimals=0), 10)
    assert np.sort(np.diff(np.sort(points[:, 0])))[:-9].sum() < 0.95 * proof.bound
    assert best.cost < 1.06 * proof.bound


@pytest.mark.parametrize("candidates", [3, 99])
def test_no_chain_proves_more_than_the_optimum(monkeypatch, candidates):
    monkeypatch.setattr(chaining, "_CANDIDATES", candidates)
    proving = 0
    for seed in range(60):
        metric, k, tariff = any_case(seed)
        least, unit = optimum(metric, k, "diameters", tariff), tariff.in_units(metric.unit).unit
        if least != 0:
            bound = chained(metric, k, tariff)[1].bound
            assert least is None or bound * unit <= least
            proving += bound > 0
    assert proving > 10
