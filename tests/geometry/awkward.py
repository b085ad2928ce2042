"""Hypothesis strategies for small input on which floats and 64-bit integers go wrong."""

import math

from hypothesis import settings
from hypothesis import strategies as st
from sympy import Rational

NORMS = st.sampled_from(["euclidean", "manhattan", "chebyshev"])
DECIMALS = st.sampled_from([None, None, -2, 0, 1, 3, 9, 15, 17, 25])
RANDOMS = st.randoms(use_true_random=True)

_SCALES = [1, 1, 1, 1, 0.1, 1e3, 1e-7, 1e9, 1e15, 1e-120, 1e-320, 1e150, 1e300]
_WIDTHS = [7, 8, 15, 16, 24, 31, 32, 40, 47, 48, 51, 52, 53, 60, 62, 63, 64, 70, 128, 1100]


def examples(percent):
    """A share of the profile's examples, so that ``explore`` scales every test alike."""
    return settings(max_examples=settings().max_examples * percent // 100)


def _scattered(random, n, columns):
    return [[random.uniform(-1, 1) for _ in range(columns)] for _ in range(n)]


def _grid(random, n, columns):
    """Many ties and repeats, and 3-4-5 triangles."""
    return [[random.choice([0, 1, 3, 4, 6, 8]) for _ in range(columns)] for _ in range(n)]


def _collinear(random, n, columns):
    direction = [random.choice([0, 1, 3, -4]) for _ in range(columns)]
    places = [random.choice([random.randrange(9), random.random()]) for _ in range(n)]
    return [[place * x for x in direction] for place in places]


def _ring(random, n, columns):
    """Every point has an opposite that is about as far as any."""
    angles = [2 * math.pi * i / n for i in random.sample(range(n), n)]
    return [[math.cos(a), math.sin(a), *[0] * columns][:columns] for a in angles]


def _near_duplicates(random, n, columns):
    """A few places, each repeated with changes in the last digits."""
    places, blur = _scattered(random, 3, columns), random.choice([2e-16, 1e-13, 1e-9])
    return [[x * (1 + blur * random.randrange(4)) for x in random.choice(places)] for _ in range(n)]


def _mixed_scale(random, n, columns):
    most = random.choice([4, 8, 20, 150])
    points = _scattered(random, n, columns)
    return [[x * 10.0 ** random.randint(-most, most // 2) for x in point] for point in points]


def _around_a_power_of_two(random, n, columns):
    """Integers on both sides of the limit of some type, beside small ones."""
    limit = 2 ** random.choice(_WIDTHS)
    sizes = [0, limit, random.choice([limit // 2, -limit, limit // columns])]
    return [
        [random.choice(sizes) + random.randint(-2, 2) for _ in range(columns)] for _ in range(n)
    ]


def near_ties(random, n, columns):
    """The corners of a cube, each moved by about the last bit of a float."""
    side = random.randrange(2**55, 2**56)
    corners = [[random.choice([0, side]) for _ in range(columns)] for _ in range(n)]
    return [[x + random.randrange(12) for x in corner] for corner in corners]


def _fractions(random, n, columns):
    return [[Rational(x, random.choice([1, 3, 7])) for x in p] for p in _grid(random, n, columns)]


_SCALABLE = [_scattered, _grid, _collinear, _ring, _near_duplicates]
_SHAPES = [*_SCALABLE, _mixed_scale, _around_a_power_of_two, near_ties, _fractions]


@st.composite
def coordinates(draw, most_points=12, columns=(1, 2, 2, 2, 3, 5)):
    """A list of points: huge, tiny, far from the origin, typed with few digits or computed."""
    shape, random = draw(st.sampled_from(_SHAPES)), draw(RANDOMS)
    points = shape(random, random.randint(1, most_points), draw(st.sampled_from(columns)))
    if shape in _SCALABLE:
        scale = draw(st.sampled_from(_SCALES))
        shift = draw(st.sampled_from([0, 0, 0, 100, -1e6, 1e12])) * min(scale, 1e200)
        points = [[x * scale + shift for x in point] for point in points]
    digits = draw(st.sampled_from([17, 17, 15, 12, 3]))
    return [[float(f"{x:.{digits}g}") if isinstance(x, float) else x for x in p] for p in points]


@st.composite
def graphs(draw, most_vertices=10):
    """(n, edges): a path, a cycle, a star or a tree, with chords, zeros and huge lengths."""
    random = draw(RANDOMS)
    n = random.randint(2, most_vertices)
    parent = draw(st.sampled_from([lambda v: v - 1, lambda v: 0, random.randrange]))
    pairs = {(parent(v), v) for v in range(1, n)}
    pairs |= {(0, n - 1)} if draw(st.booleans()) else set()
    for _ in range(draw(st.sampled_from([0, 0, 2, 20]))):
        pairs.add(tuple(sorted(random.sample(range(n), 2))))
    huge = 2 ** draw(st.sampled_from(_WIDTHS))
    kinds = [
        [1],
        [0, 1, 2, 7],
        [0.1, 0.25, 3, 1e-9],
        [Rational(1, 3), Rational(2, 7), 1],
        [0, 1, huge - 1, huge, huge + 1, huge // n],
    ]
    lengths = draw(st.sampled_from(kinds))
    order = random.sample(range(n), n)
    edges = [(order[u], order[v], random.choice(lengths)) for u, v in sorted(pairs)]
    return n, [(*edges[0][:2], max(lengths)), *edges[1:]]


@st.composite
def places(draw, most_points=7):
    """Latitudes and longitudes: repeated, nearly repeated, opposite, at a pole or the date line."""
    random = draw(RANDOMS)
    anywhere = [(round(random.uniform(-89, 89), 2), random.uniform(0, 179)) for _ in range(2)]
    special = [(90, 0), (90, 77), (-90, 5), (0, 180), (0, -180), (0, 0), (0, 360), (45, 0)]
    choices = [*anywhere, *((-a, b - 180) for a, b in anywhere), *random.sample(special, 3)]
    chosen = random.choices(choices[: draw(st.sampled_from([1, 4, 7]))], k=most_points)
    blur = draw(st.sampled_from([0, 0, 1e-15, 1e-9, 0.3]))
    found = [[x * (1 - blur * random.randrange(3)) for x in place] for place in chosen]
    return found[: random.randint(1, most_points)]


@st.composite
def matrices(draw, most_points=9):
    """Symmetric, seldom metric, with repeats, and with sums at the limit of some type."""
    random, half = draw(RANDOMS), 2 ** draw(st.sampled_from(_WIDTHS)) // 2
    sizes = draw(
        st.sampled_from([[0, 1, 2, 5], [half - 1, half, 2 * half - 1], [half, 2 * half + 1]])
    )
    n = random.randint(1, most_points)
    upper = [[random.choice(sizes) * (i < j) for j in range(n)] for i in range(n)]
    copies = random.choices(range(n), k=n) if draw(st.booleans()) else range(n)
    return [[upper[i][j] + upper[j][i] for j in copies] for i in copies]
