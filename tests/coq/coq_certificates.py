"""What the tests that hold a verifier in Coq to the one in Python have in common."""

import re
from itertools import groupby

from refmsr.certificate.coq_terms import list_term, node_term
from refmsr.model.matrix import integer_matrix
from refmsr.model.metric import Metric


def random_matrix(rng, n, low, high):
    """Symmetric, and seldom a metric unless ``high`` is at most twice ``low``."""
    lower = [[rng.randint(low, high) for _ in range(i)] + [0] for i in range(n)]
    return Metric(
        integer_matrix([[lower[max(i, j)][min(i, j)] for j in range(n)] for i in range(n)])
    )


def replaced(items, at, *new):
    return type(items)([*items[:at], *new, *items[at + 1 :]])


def define_rows(metrics):
    return [
        f"Definition rows_{at} := {list_term(metric.distances.tolist())}%Z."
        for at, metric in enumerate(metrics)
    ]


def tree_term(nodes):
    """Coq is slow to read a long list, so a pair of nodes that comes again is written once."""
    pairs = groupby(list_term(map(node_term, nodes[at : at + 2])) for at in range(0, len(nodes), 2))
    runs = [(pair, len(list(run))) for pair, run in pairs]
    pieces = (pair if times == 1 else f"concat (repeat {pair} {times})" for pair, times in runs)
    return f"(concat {list_term(pieces)})"


def printed_bounds(done):
    """None stands for a refusal."""
    assert done.returncode == 0, done.stderr
    answers = re.findall(r"=\s+(?:None|Some\s+\(?(-?\d+))", done.stdout)
    return [int(answer) if answer else None for answer in answers]
