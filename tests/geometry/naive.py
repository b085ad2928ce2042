"""The definitions of the distances, in Python's integers and fractions, with no shortcut."""

from fractions import Fraction
from math import ceil, isqrt, sqrt

from refmsr.model.origin import Edges


def fraction(value):
    """A float stands for its shortest decimal."""
    return Fraction(str(value))


def squared_norm(first, second, norm):
    sizes = [abs(a - b) for a, b in zip(first, second, strict=True)]
    if norm == "euclidean":
        return sum(size * size for size in sizes)
    return (sum(sizes) if norm == "manhattan" else max(sizes)) ** 2


def rounded_root(square, nearest=False):
    """The least r with r² ≥ square; for the nearest, the least with (r + ½)² > square."""
    root = isqrt(int(square))
    return root + ((root + Fraction(1, 2)) ** 2 <= square if nearest else root**2 < square)


def between_points(points, norm, step, nearest=False, divisor=1):
    """The matrix, in steps."""
    exact = [[fraction(x) for x in point] for point in points]
    squared_step = fraction(step) ** 2 * divisor
    return [
        [rounded_root(squared_norm(a, b, norm) / squared_step, nearest) for b in exact]
        for a in exact
    ]


def closed(matrix):
    """Floyd and Warshall's shortest paths."""
    found = [list(row) for row in matrix]
    for via, onward in enumerate(found):
        for row in found:
            row[:] = [min(old, row[via] + rest) for old, rest in zip(row, onward, strict=True)]
    return found


def along_edges(n, edges, step):
    """The matrix, in steps, of a connected graph with edges (u, v, length)."""
    too_long = 1 + sum(fraction(length) for _, _, length in edges)
    matrix = [[too_long * (u != v) for v in range(n)] for u in range(n)]
    for u, v, length in edges:
        matrix[u][v] = matrix[v][u] = min(matrix[u][v], fraction(length))
    return [[ceil(length / fraction(step)) for length in row] for row in closed(matrix)]


def from_origin(origin):
    """The matrix that a ``Metric.origin()`` defines."""
    if isinstance(origin, Edges):
        listed = zip(origin.ends.tolist(), origin.lengths.tolist(), strict=True)
        edges = [(u, v, length * origin.unit) for (u, v), length in listed]
        return along_edges(origin.n, edges, origin.step)
    points = origin.values.tolist()
    return between_points(points, origin.norm, origin.step, origin.nearest, origin.divisor)


def diameter(matrix, points):
    return max(matrix[i][j] for i in points for j in points)


def breach(matrix):
    """The most by which a distance exceeds a detour."""
    points = range(len(matrix))
    return max(
        row[j] - row[via] - matrix[via][j] for row in matrix for via in points for j in points
    )


def in_doubles(points, norm, nearest, divisor):
    """The matrix that TSPLIB's C program computes."""

    def distance(a, b):
        sizes, total = [abs(float(x) - float(y)) for x, y in zip(a, b, strict=True)], 0.0
        for size in sizes:
            total += size * size if norm == "euclidean" else size
        length = {"euclidean": sqrt(total / divisor), "manhattan": total, "chebyshev": max(sizes)}
        return int(length[norm] + 0.5) if nearest else ceil(length[norm])

    return [[distance(a, b) for b in points] for a in points]
