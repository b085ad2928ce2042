"""Any bytes give a metric or our own error, and a saved metric never comes back as another."""

import io
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from saved_files import exact, read
from test_graph_files import ROWS, explicit, nodes
from test_matrix_files import NAMED, PLAIN
from test_point_files import PLAIN as POINT_FILES

from refmsr import InputError, Metric
from refmsr.model.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("ignore::refmsr.model.errors.InputWarning")

SEEDS = [
    text.encode() if isinstance(text, str) else text
    for text in (
        *PLAIN.values(),
        *NAMED.values(),
        *(POINT_FILES[key] for key in ("German", "title", "npy", "JSON lines", "savetxt")),
        ROWS,
        "3 2 1\n1 2 5\n2 3 0.5\n",
        "lat,lon\n1.5,2\n-90,180\n",
        "point,cluster\n0,1\n2,a\n1,1\n",
        explicit("UPPER_ROW", "3 4 6 5 7 2"),
        nodes("GEO", [(0, 0), (1.3, 2)]),
    )
]
TOKENS = st.sampled_from(
    [
        token.encode()
        for token in (
            *'\n\n\n,,,; \t"#[]{}:.-/e0001123ax²',
            *("NaN", "inf", "1e-320", "1e308", "1e899", "9" * 30, "1/3", "0.12345678901234567"),
        )
    ]
)
FLAGS = st.fixed_dictionaries(
    {},
    optional={
        "format": st.sampled_from(["matrix", "points", "edges", "tsplib", "orlib"]),
        "decimals": st.sampled_from([-900, 0, 3, 400, "exact"]),
        "header": st.booleans(),
        "closure": st.booleans(),
    },
)


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SEEDS))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(TOKENS | st.just(b"")) + data[at + draw(st.integers(0, 3)) :]
    return data


BYTES = damaged() | st.lists(TOKENS, max_size=25).map(b"".join) | st.binary(max_size=40)


@given(BYTES, st.just({}) | FLAGS)
def test_any_bytes_give_a_metric_or_an_input_error(data, flags):
    try:
        metric = read(data, **flags)
    except InputError as error:
        assert str(error)
        return
    matrix = metric.distances
    assert (matrix == matrix.T).all() and matrix.min() == 0 and not matrix.diagonal().any()
    assert metric.unit > 0 and len(metric.names or matrix) == len(matrix)


def written(rows, delimiter, header, names):
    rows = [[f"p{i}"] * names + list(map(str, row)) for i, row in enumerate(rows)]
    return "\n".join(map(delimiter.join, [["name"] * names + header] * bool(header) + rows))


def read_unless_in_doubt(text):
    """The metric, or None if the reader refused or warned."""
    try:
        with warnings.catch_warnings(action="error", category=InputWarning):
            return read(text)
    except (InputError, InputWarning):
        return None


NUMBERS = st.sampled_from(
    [st.integers(1, 4), st.integers(1, 3000), st.integers(1, 99).map((0.25).__mul__)]
)
DELIMITERS = st.sampled_from(",;\t ")


@given(st.data(), st.integers(4, 7), NUMBERS, DELIMITERS, st.booleans(), st.booleans())
def test_a_matrix_is_always_read_as_itself(data, n, numbers, delimiter, header, names):
    count = n * (n - 1) // 2
    metric = Metric.from_matrix(data.draw(st.lists(numbers, min_size=count, max_size=count)))
    full = [[f"{float(d):g}" for d in row] for row in exact(metric)]
    part = data.draw(
        st.sampled_from([lambda i: slice(n), lambda i: slice(i + 1), lambda i: slice(i, n)])
    )
    rows = [row[part(i)] for i, row in enumerate(full)]
    text = written(rows, delimiter, [f"p{i}" for i in range(n)] * header, names)
    assert exact(read(text)) == exact(metric)


@given(st.data(), st.integers(1, 4), NUMBERS, DELIMITERS, st.booleans(), st.booleans())
def test_points_are_read_as_themselves_or_questioned(data, d, numbers, delimiter, header, names):
    point = st.lists(numbers, min_size=d, max_size=d)
    points = data.draw(st.lists(point, min_size=2, max_size=8))
    metric = read_unless_in_doubt(written(points, delimiter, list("abcd"[:d]) * header, names))
    if metric is None or metric.reading["format"] == "orlib":
        # A symmetric square is refused even with titles: it may be a matrix of similarities.
        assert not (header and names) or np.array_equal(points, np.transpose(points))
    else:
        assert exact(metric) == exact(Metric.from_points(points))


def test_an_array_header_cannot_ask_for_memory():
    file = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**9)}
    np.lib.format.write_array_header_1_0(file, header)
    with pytest.raises(InputError, match="cut short"):
        read(file.getvalue())
