"""The search for diameters where its heuristics fail, and past the size of its sample."""

import numpy as np
import pytest
from search_instances import LENGTHS, random_distances, rings

import refmsr
from refmsr.model.control import Control
from refmsr.model.rows import MatrixRows
from refmsr.model.tariff import PLAIN
from refmsr.oracle.exhaustive import optimum
from refmsr.search import pool
from refmsr.search.diameters import best, improving, sample
from refmsr.search.diameters.meter import Meter
from refmsr.search.diameters.pool import SetPool
from refmsr.search.searching import search_for

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.InputWarning")


def certified_optimum(metric, k):
    result = refmsr.solve(metric, k, "diameters", "optimal")
    assert refmsr.verify(metric, result).optimal
    return result


def blobs(n, count, seed=0):
    rng = np.random.default_rng(seed)
    middles = rng.integers(0, 10**5, (count, 2))
    spread = rng.normal(0, 1000, (n, 2)).astype(int)
    return refmsr.Metric.from_points(middles[rng.integers(0, count, n)] + spread, decimals=0)


def test_a_tie_that_only_pairs_can_split():
    """Grötzsch's graph needs four colours, but a fractional colouring needs fewer than three."""
    apart = np.zeros((11, 11), dtype=np.int64)
    for i in range(5):
        apart[i, (i + 1) % 5] = apart[5 + i, [(i + 1) % 5, (i - 1) % 5, 10]] = 1
    result = certified_optimum(refmsr.Metric(apart | apart.T), 3)
    assert result.cost == 1
    assert any("first" in node for node in result.certificate["nodes"])


@pytest.mark.parametrize("family", LENGTHS)
def test_integers_alone_do_everything(monkeypatch, family):
    monkeypatch.setattr(pool.Pool, "optimum", lambda *_: None)
    monkeypatch.setattr(improving, "best_narrowing", lambda *_: None)
    for k in range(2, 5):
        metric = random_distances(k, 9, LENGTHS[family])
        assert certified_optimum(metric, k).cost == optimum(metric, k, "diameters")


def test_wrong_floats_and_no_pricing_change_no_answer(monkeypatch):
    honest, rng = pool.Pool.optimum, np.random.default_rng(0)

    def noisy(self, control):
        found = honest(self, control)
        return found and found._replace(weights=found.weights * rng.uniform(0.7, 1.5))

    monkeypatch.setattr(pool.Pool, "optimum", noisy)
    monkeypatch.setattr(SetPool, "price", lambda *_, **__: None)
    for k in range(2, 5):
        metric = random_distances(k, 10, LENGTHS["wild"])
        assert certified_optimum(metric, k).cost == optimum(metric, k, "diameters")


@pytest.mark.parametrize(
    "metric", [blobs(150, 3), random_distances(0, 30, LENGTHS["wild"])], ids=["blobs", "no metric"]
)
def test_a_sample_that_grows_finds_the_same_optimum(monkeypatch, metric):
    expected = certified_optimum(metric, 4).cost
    monkeypatch.setattr(sample, "_WHOLE", 10)
    monkeypatch.setattr(sample, "_TYPICAL", 2)
    monkeypatch.setattr(MatrixRows, "matrix", None)
    search = search_for(metric, 4, "diameters", Control())
    search.grow()
    assert search.certificate()[1] * metric.unit == expected
    assert sum(cluster.cost for cluster in search.bounder.clusters()) == expected


def test_the_gaps_of_separate_blobs_add_and_do_not_multiply():
    assert len(certified_optimum(blobs(160, 8), 12).certificate["nodes"]) < 60


def test_scaling_past_floats_scales_the_optimum():
    metric = rings((4, 3), 5)
    wide = refmsr.Metric(metric.distances.astype(object) * 3**60)
    assert certified_optimum(wide, 5).cost == certified_optimum(metric, 5).cost * 3**60


def test_a_limit_on_work_ends_the_root_with_a_bound():
    metric = blobs(300, 8)
    search = search_for(metric, 14, "diameters", Control())
    search.grow(6_000_000)
    certificate, bound = search.certificate()
    assert len(certificate["nodes"]) == 1
    assert search.bounder.cost // 2 < bound < search.bounder.cost


def test_spare_clusters_take_outliers_and_needless_ones_are_merged():
    line = refmsr.Metric.from_points([0, 10, 50, 51, 52, 53, 54, 100])
    found = best.BestPartition(line, 4, PLAIN.in_units(line.unit), Meter(Control()))
    found.sample.add(range(8))
    found.offer([np.array([0, 2, 4, 6, 7]), np.array([3, 5])])
    assert sorted(part.tolist() for part, _ in found.parts) == [[0], [1], [2, 3, 4, 5, 6], [7]]
