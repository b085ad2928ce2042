"""The Coq and the Python verifier for diameters agree: on prices, on leaves and on whole trees."""

import json
import random
import re
from bisect import bisect_left

import numpy as np
import pytest
from coq_certificates import define_rows, printed_bounds, random_matrix, replaced, tree_term

from refmsr import Metric, solve
from refmsr.certificate.coq_terms import content_term, list_term, term
from refmsr.certificate.diameters.bound import Answers, demand_of, overpaid_sets, prices_of
from refmsr.certificate.diameters.cliques import Work, overpaid_cliques
from refmsr.certificate.diameters.nodes import (
    MAX_NUMBER,
    MAX_SCALE,
    Leaf,
    Together,
    Wide,
    read_certificate,
    write_certificate,
)
from refmsr.certificate.document import MAX_DEPTH, InvalidCertificate
from refmsr.certificate.lower_bound import certified_bound

pytestmark = pytest.mark.coq

VERIFIER = "certificate.diameters.bound"
SPANS = [(0, 3), (1, 30), (10, 20), (2**62, 2**70)]


def evaluated(coq, metrics, terms):
    """The values of terms that are made of lists, integers and booleans."""
    lines = ["Open Scope Z_scope.", "Set Printing Depth 10000.", *define_rows(metrics)]
    done = coq(VERIFIER, "\n".join(lines + [f"Eval vm_compute in {each}." for each in terms]))
    assert done.returncode == 0, done.stderr
    return [json.loads(text.replace(";", ",")) for text in re.findall(r"=([^:]*):", done.stdout)]


def context_term(at, bound, answers):
    yes, no = (list_term(map(content_term, splits)) for splits in answers)
    return f"rows_{at} {bound} (Branch {yes} {no})"


def search_terms(at, bound, answers, demands, weights):
    """The table of prices as a function, and the vertices."""
    context = context_term(at, bound, answers)
    widest = f"(most (map width {list_term(map(content_term, answers.yes))}))"
    return (
        f"(price_of {context} {widest})",
        f"(vertices_of {context} {term(demands)} {term(weights)})",
    )


def python_prices(metric, bound, answers, demands):
    every = [Wide(0, (j,)) for j in range(len(metric))] + list(map(demand_of, answers.yes))
    return prices_of(metric.rows, answers, [every[j] for j in demands], bound)


def least_excess(prices, weights, scale):
    def passes(excess):
        return not any(overpaid_cliques(prices, weights, scale, excess, Work(10**9)))

    return bisect_left(range(sum(weights)), True, key=passes)


def random_split(rng, n, low, high):
    if rng.random() < 0.5:
        return Together(rng.randrange(n), rng.randrange(n))
    return Wide(rng.randint(low, high), tuple(rng.choices(range(n), k=rng.randrange(4))))


def random_place(rng, metric, splits):
    """A bound, the answers above a leaf, and most of the demands that it may name."""
    n, far = len(metric), int(metric.distances.max())
    yes = tuple(random_split(rng, n, 0, far) for _ in range(rng.randint(0, splits)))
    no = tuple(random_split(rng, n, far // 2, 2 * far) for _ in range(rng.randint(0, splits)))
    demands = rng.sample(range(n + len(yes)), rng.randint((n + 1) // 2, n + len(yes)))
    return rng.randint(far // 2 + 1, 2 * far + 2), Answers(yes, no), tuple(demands)


def test_the_same_prices_and_limits(coq):
    rng = random.Random(1)
    metrics = [random_matrix(rng, n, *span) for n in (1, 4, 7) for span in SPANS]
    cases = [
        (at, *random_place(rng, metric, 5))
        for at, metric in enumerate(metrics)
        for _ in range(2 if len(metric) == 1 or metric.distances.dtype == object else 30)
    ]
    terms, expected = [], []
    for at, bound, answers, demands in cases:
        price, vertices = search_terms(at, bound, answers, demands, demands)
        terms.append(  # every price from the bound up means the same
            f"let all := {vertices} in"
            f" map ceiling all :: map (fun a => map (fun b => Z.min {bound} ({price} a b)) all) all"
        )
        table, limits = python_prices(metrics[at], bound, answers, demands)
        expected.append([limits.tolist(), *table.tolist()])
    assert evaluated(coq, metrics, terms) == expected


def agree_on_the_excess(coq, metrics, cases):
    """``cases`` are (index of a metric, bound, answers, leaf)."""
    terms = []
    for at, bound, answers, (demands, weights, scale) in cases:
        least = least_excess(python_prices(metrics[at], bound, answers, demands), weights, scale)
        price, vertices = search_terms(at, bound, answers, demands, weights)
        search = f"none_overpaid {price} {scale} excess {vertices}"
        terms += [f"map (fun excess => {search}) {term([least - 1, least])}"] * (least > 0)
    assert len(terms) >= 0.8 * len(cases)
    assert evaluated(coq, metrics, terms) == [[False, True]] * len(terms)


def test_both_searches_need_the_same_excess(coq):
    rng, cases = random.Random(2), []
    metrics = [random_matrix(rng, n, *span) for n in (6, 20) for span in SPANS[:3]]
    metrics.append(Metric.from_points(np.random.default_rng(2).integers(0, 99, (30, 2))))
    for at, metric in [*enumerate(metrics)] * 8:
        bound, answers, demands = random_place(rng, metric, 2)
        scale = rng.choice([1, 3, 1000])
        heavy = 1 + scale * bound * rng.choice([1, 3, 9]) // len(metric)
        weights = [rng.choice([0, heavy // 2, *rng.choices(range(heavy), k=6)]) for _ in demands]
        cases.append((at, bound, answers, Leaf(demands, weights, scale)))
    agree_on_the_excess(coq, metrics, cases)


def test_both_find_the_heaviest_clique_where_no_colouring_does(coq):
    """Only pairs at distance 3 clash. Their odd cycles make a search branch, and then split."""
    rng, metrics, cases, n = random.Random(5), [], [], 24
    for at, clashes in enumerate([1, 4, 9, 36]):
        rows = random_matrix(rng, n, 1, 2).distances.copy()
        rings = [(i, i - i % 5 + (i + 1) % 5) for i in range(20)]
        for i, j in rings + [rng.sample(range(n - 1), 2) for _ in range(clashes)]:
            rows[i, j] = rows[j, i] = 3
        rows[-1, :-1] = rows[:-1, -1] = 1  # only its limit keeps the last point out of a clique
        metrics.append(Metric(rows))
        for _ in range(5):
            narrow = Answers(no=(Wide(2, (rng.randrange(n), n - 1)),))
            cases.append((at, 3, narrow, Leaf(tuple(range(n)), rng.choices(range(20, 30), k=n))))
    agree_on_the_excess(coq, metrics, cases)


def test_a_leaf_holds_up_to_the_same_bound(coq):
    rng, cases, terms, expected = random.Random(3), [], [], []
    metrics = [random_matrix(rng, n, *span) for n in (3, 7) for span in SPANS[:3]]
    for at, metric in [*enumerate(metrics)] * 8:
        (far, answers, demands), scale = random_place(rng, metric, 3), rng.choice([1, 2, 7])
        leaf = Leaf(demands, tuple(rng.randint(0, scale * far) for _ in demands), scale)
        cases.append((at, rng.randint(1, 3), answers, leaf))
    # One wide cluster pays for its own demand, with an excess of 0 at the last bound that holds.
    cases += [(0, 2, Answers(yes=(Wide(9),)), Leaf((3,), (y,), 2)) for y in (15, 16, 17, 18, 19)]
    for at, k, answers, leaf in cases:
        bounds = range(1, 60)
        holds = f"leaf_holds {context_term(at, 'bound', answers)} {k} {content_term(leaf)}"
        terms.append(f"map (fun bound => {holds}) (map Z.of_nat (seq 1 {len(bounds)}))")
        found = (overpaid_sets(metrics[at].rows, k, answers, leaf, bound) for bound in bounds)
        expected.append([next(sets, None) is None for sets in found])
    assert evaluated(coq, metrics, terms) == expected
    assert sum(len(set(verdicts)) == 2 for verdicts in expected) >= 30


def python_verdict(metric, k, nodes, bound):
    try:
        return certified_bound(metric, k, "diameters", write_certificate(metric, nodes, bound))
    except InvalidCertificate:
        return None


def agreed_verdicts(coq, metrics, cases):
    """``cases`` are (index of a metric, k, nodes, bound). None stands for a refusal."""
    lines = define_rows(metrics) + [
        f"Eval vm_compute in confirmed_bound rows_{at} {k} ({term(bound)}%Z, {tree_term(nodes)})."
        for at, k, nodes, bound in cases
    ]
    verdicts = [python_verdict(metrics[at], *rest) for at, *rest in cases]
    assert printed_bounds(coq(VERIFIER, "\n".join(lines))) == verdicts
    return verdicts


def tampered(rng, nodes, n):
    """Ways to spoil a tree: some break the format, and some may only weaken the proof."""
    at = rng.choice([at for at, node in enumerate(nodes) if getattr(node, "weights", ())])
    leaf = nodes[at]
    y, j = leaf.weights, rng.randrange(len(leaf.demands))
    changes = [
        *({"weights": replaced(y, j, w)} for w in (-1, 0, y[j] + 1, 2 * y[j] + 1, 2**63)),
        *({"weights": weights} for weights in (y[1:], (*y, 0), y[::-1])),
        *({"scale": scale} for scale in (0, 1, leaf.scale + 1)),
        *({"demands": replaced(leaf.demands, j, i)} for i in (-1, n, 10**30, leaf.demands[j - 1])),
    ]
    yield from (replaced(nodes, at, leaf._replace(**change)) for change in changes)
    yield from (nodes[:-1], [*nodes, Leaf()], nodes[::-1], replaced(nodes, at, Leaf()))
    yield from (replaced(nodes, at, random_split(rng, n, 0, 100), leaf, leaf) for _ in range(3))
    for at in [at for at, node in enumerate(nodes) if isinstance(node, Wide)][:2]:
        for diameter in (nodes[at].diameter - 1, nodes[at].diameter + 1):
            yield replaced(nodes, at, nodes[at]._replace(diameter=diameter))


@pytest.mark.filterwarnings("ignore:the triangle inequality fails")
def test_the_solvers_certificates_valid_and_tampered(coq):
    rng, cases, costs, kinds = random.Random(4), [], {}, set()
    sizes = [(0, 1, 100), (1, 1, 100), (2, 1, 2), (3, 1, 3)]
    metrics = [random_matrix(random.Random(seed), 12, *span) for seed, *span in sizes]
    for at, metric in enumerate(metrics):
        result = solve(metric, k := 4, objective="diameters", method="optimal")
        nodes, bound = read_certificate(metric, result.certificate)
        kinds.update(map(type, nodes))
        costs[len(cases)] = result.cost
        cases += [(at, k + more, nodes, bound) for more in (0, 1, -1)]
        cases += [(at, k, nodes, other) for other in (-1, 0, bound - 1, bound + 1)]
        cases += [(at ^ 1, k, nodes, bound)]
        cases += [(at, k, bad, bound) for bad in tampered(rng, nodes, len(metric))]
    verdicts = agreed_verdicts(coq, metrics, cases)
    assert {at: verdicts[at] for at in costs} == costs
    assert kinds >= {Wide, Leaf}
    assert 60 <= verdicts.count(None) <= len(verdicts) - 25


def test_both_draw_the_same_line_around_the_format(coq):
    """With a bound of 0 every tree proves it, so only the format can be at fault."""
    metric, leaf = Metric.from_matrix([[0, 1], [1, 0]]), Leaf()
    pairs = [
        ([Wide(0), leaf, leaf], [Wide(-1), leaf, leaf]),
        ([Wide(MAX_NUMBER), leaf, leaf], [Wide(MAX_NUMBER + 1), leaf, leaf]),
        ([Wide(1, (1, 1)), leaf, leaf], [Wide(1, (1, 2)), leaf, leaf]),
        ([Wide(1, (0,)), leaf, leaf], [Wide(1, (-1,)), leaf, leaf]),
        ([Together(1, 1), leaf, leaf], [Together(2, 1), leaf, leaf]),
        ([Together(0, 1), leaf, leaf], [Together(0, 2), leaf, leaf]),
        ([Together(0, 1), Leaf((2,), (1,)), leaf], [Together(0, 1), leaf, Leaf((2,), (1,))]),
        ([Leaf((0, 1), (0, 0))], [Leaf((1, 1), (0, 0))]),
        ([Leaf((0,), (0,))], [Leaf((0,), (-1,))]),
        ([Leaf((0,), (MAX_NUMBER,))], [Leaf((0,), (MAX_NUMBER + 1,))]),
        ([Leaf(scale=1)], [Leaf(scale=0)]),
        ([Leaf(scale=MAX_SCALE)], [Leaf(scale=MAX_SCALE + 1)]),
        ([leaf], []),
        [[Wide(1), leaf] * depth + [leaf] for depth in (MAX_DEPTH, MAX_DEPTH + 1)],
    ]
    cases = [(0, 1, nodes, 0) for pair in pairs for nodes in pair]
    assert agreed_verdicts(coq, [metric], cases) == [0, None] * len(pairs)
