"""Search for small metrics on which a method, or the one-guess bound, is far from the optimum.

    nice -n 19 python benchmarks/tightness.py --seconds 120 gap paper-radii-1

It anneals the entries of a distance matrix and prints each new record as a line of JSON, in the
form that refmsr/audit/ledger/tightness.py keeps. Floats only steer the search: the audit measures
every record again, exactly. A record is a lower bound on the worst case and nothing more.
"""

import argparse
import json
import math
import random
import time
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

from refmsr.audit.instances import lower_triangle
from refmsr.audit.measures import components_cost, one_guess_cost, paper_cost
from refmsr.model.metric import Metric
from refmsr.model.triangle import closure
from refmsr.oracle.exhaustive import optimum
from refmsr.paper.guess import candidate_balls
from refmsr.paper.instance import instance_of


def least_bound(instance):
    """The one-guess bound in floats, and the guesses that have it."""
    balls = sorted(candidate_balls(instance), key=lambda ball: ball.radius)
    radii = np.array([ball.radius for ball in balls])
    holds = np.array([instance.distances[center] <= radius for center, radius in balls])
    bounds, solved = {}, {}
    for ball, inside in zip(balls, holds, strict=True):
        if bounds and ball.radius > min(bounds.values()) + 1e-7:
            break
        key = ball.radius, inside.tobytes()
        if key not in solved:
            allowed = radii <= ball.radius
            solved[key] = fractional_cover(radii[allowed], holds[allowed][:, ~inside], instance.k)
        bounds[ball] = ball.radius + solved[key]
    least = min(bounds.values())
    return least, [ball for ball, bound in bounds.items() if bound <= least + 1e-7]


def fractional_cover(radii, holds, k):
    """The least cost at which k − 1 fractional balls cover the columns of ``holds``."""
    points = holds.shape[1]
    if points <= k - 1:
        return 0
    if (1 / (holds * holds.sum(axis=1, keepdims=True)).max(axis=0)).sum() > k - 1 + 1e-7:
        return math.inf  # a ball holds at most 1 of these weights
    rows = np.vstack([-holds.T.astype(float), np.ones(len(radii))])
    found = linprog(radii, A_ub=rows, b_ub=[-1] * points + [k - 1])
    return found.fun if found.success else math.inf


def gap(instance, best, floor):
    return best / least_bound(instance)[0]


def paper(instance, best, floor, g):
    return int(paper_cost(instance, g, floor * best)) / best


def pipeline(instance, best, floor):
    return int(one_guess_cost(instance, least_bound(instance)[1])) / best


def components(instance, best, floor):
    return int(components_cost(instance, least_bound(instance)[1])) / best


# For each target: the objective, the least k, and the ratio given the optimum. The ratio may be
# left unfinished once it is known to be below ``floor``.
TARGETS = {"gap": ("radii", 2, gap)}
for _objective in ("radii", "diameters"):
    TARGETS |= {
        f"paper-{_objective}-1": (_objective, 2, partial(paper, g=1)),
        f"paper-{_objective}-2": (_objective, 3, partial(paper, g=2)),
        f"pipeline-{_objective}": (_objective, 2, pipeline),
        f"components-{_objective}": (_objective, 2, components),
    }


def random_metric(chance, n):
    """Shortest paths in a random graph of a few parts. Few distinct lengths make many ties."""
    unit, parts = chance.choice([1, 1, 4, 10]), chance.choice([1, 1, 2, 3])
    lengths = np.full((n, n), unit * chance.choice([2, 3, 4, 8]))
    density = chance.uniform(0.1, 0.5) * parts
    for i in range(n):
        lengths[i, i] = 0
        for j in range(i):
            if i % parts == j % parts and chance.random() < density:
                lengths[i, j] = lengths[j, i] = unit + chance.randrange(unit) // 2
    return closure(lengths)


def neighbour(chance, distances):
    """Change one distance, or move one point, and restore the triangle inequality."""
    changed, top = distances.copy(), int(distances.max())
    i, j = chance.sample(range(len(changed)), 2)
    if chance.random() < 0.3:
        moved = changed[chance.choice([i, j])] + chance.choice([-1, 1, chance.randint(1, top)])
        changed[i] = changed[:, i] = np.maximum(moved, 1)
        changed[i, i] = 0
    else:
        length = chance.choice([changed[i, j] - 1, changed[i, j] + 1, chance.randint(1, top)])
        changed[i, j] = changed[j, i] = max(length, 1)
    return closure(changed)


def enlarged(chance, distances, k, n):
    """Perhaps a finer unit, and a far clique that takes the metric to n points and k to k + 1."""
    distances, old = distances * chance.choice([1, 1, 2]), len(distances)
    if n < old + 2:
        return distances, k
    larger = np.full((n, n), 2 * int(distances.max()))
    larger[:old, :old], larger[old:, old:] = distances, chance.randint(1, int(distances.max()))
    np.fill_diagonal(larger, 0)
    return larger, k + 1


def search(target, seconds, sizes, chance, starts):
    """Yield each metric that beats all before it. ``starts`` are earlier records to go on from."""
    objective, least_k, measure = TARGETS[target]
    deadline, record = time.process_time() + seconds, 1.0
    while time.process_time() < deadline:
        n = chance.randint(*sizes)
        k = chance.randint(least_k, max(least_k, 2 * n // 3))
        current, score, idle, peak = None, 0.0, 0, 1.0
        if starts:
            start = chance.choice(starts)
            current, k = enlarged(chance, lower_triangle(start["distances"]), start["k"], n)
        while idle < 30 + 600 * (peak - 1) and time.process_time() < deadline:
            trial = random_metric(chance, n) if current is None else neighbour(chance, current)
            floor = max(score + 0.02 * math.log(1 - chance.random()), 1 + 1e-6)
            best = int(optimum(Metric(trial), k, objective))
            ratio = measure(instance_of(trial, k, objective), best, floor)
            idle += 1
            if ratio >= floor:
                current, score = trial, ratio
            if score > peak + 1e-6:
                peak, idle = score, 0
            if score > record + 1e-6:
                record = score
                rows = "; ".join(" ".join(map(str, row[:i])) for i, row in enumerate(current) if i)
                yield {"target": target, "ratio": round(record, 4), "k": k, "distances": rows}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("targets", nargs="+", choices=TARGETS, metavar="TARGET", help="%(choices)s")
    parser.add_argument("--seconds", type=float, default=60, help="CPU time for each target")
    parser.add_argument("--points", type=int, nargs=2, default=(6, 10), metavar=("FROM", "TO"))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--start", type=Path, help="a file of records, as printed, to go on from")
    arguments = parser.parse_args()
    lines = arguments.start.read_text().splitlines() if arguments.start else []
    starts = [json.loads(line) for line in lines]
    for target in arguments.targets:
        chance = random.Random(arguments.seed)
        for found in search(target, arguments.seconds, arguments.points, chance, starts):
            print(json.dumps(found), flush=True)


if __name__ == "__main__":
    main()
