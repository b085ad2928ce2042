"""The quick ways give what the slow ones give, and too much input is refused unread."""

import gzip
import io
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from saved_files import saved

import refmsr
from refmsr import InputError
from refmsr.input import source
from refmsr.input.construct import digits, values
from refmsr.input.load import parse
from refmsr.input.reading import Reading
from refmsr.input.table import delimited

pytestmark = pytest.mark.filterwarnings("error")

N = 6600
POINTS = np.random.default_rng(0).normal(size=(N, 2))


def parsed(text, **flags):
    return parse(io.BytesIO(text.encode() if isinstance(text, str) else text), Reading(**flags))


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(source, "_CHUNK", 4096)


def nudged(value, style, step):
    text = format(value, style)
    return (
        str(Decimal(text) + step * Decimal(1).scaleb(Decimal(text).as_tuple().exponent))
        if step
        else text
    )


CELLS = st.builds(
    nudged,
    st.floats(-1e20, 1e20) | st.floats(-2, 2) | st.floats(-9, 9, width=32),
    st.sampled_from(["", ".18e", ".17g", ".16g", ".15e", ".19e", ".17f", ".3f", ".0f", ".16E"]),
    st.sampled_from([0, 0, 1, -1]),
) | st.builds(
    "{}.{}e{}".format, st.integers(-999, 999), st.integers(0, 10**18), st.integers(-30, 9)
)


@given(st.lists(CELLS, min_size=1, max_size=8))
def test_text_gives_the_same_numbers_at_once_as_one_by_one(cells):
    def exact(found):
        return [
            Decimal(repr(v)).as_integer_ratio() if isinstance(v, int | float) else (v.p, v.q)
            for v in found
        ]

    assert exact(values._as_floats(cells, str).tolist()) == exact(map(values._value_of, cells))


@pytest.mark.parametrize("style", ["", ".18e", ".17g"])
def test_printed_floats_seldom_need_the_slow_way(style):
    floats = POINTS[:, 0] * 10.0 ** (np.arange(N) % 30 - 20)
    found, unsure = digits.parsed("\0".join(format(value, style) for value in floats.tolist()))
    assert (found == floats).all() and unsure.mean() < 0.01


def test_float32_stands_for_its_shortest_decimal():
    bits = np.random.default_rng(0).integers(0, 2**32, 30_000, dtype=np.uint32).view(np.float32)
    singles = np.r_[bits[np.isfinite(bits)], np.arange(-999, 999) / 64, POINTS[:, 0]].astype(
        np.float32
    )
    assert (values.values_of(singles, str) == singles.astype(str).astype(float)).all()


@given(
    st.lists(
        st.lists(st.text('1a "#\t\xa0,', max_size=3), min_size=2, max_size=2),
        min_size=1,
        max_size=3,
    ),
    st.sampled_from(",\t "),
)
def test_a_block_has_the_cells_of_its_rows(rows, delimiter):
    text = "".join(delimiter.join(row) + "\n" for row in rows)
    slow = [(row.number, row.cells) for row in delimited._rows(text, 5, delimiter, []) if row]
    if block := delimited._block(text, 5, delimiter):
        assert [(row.number, row.cells) for row in block] == slow


@pytest.mark.parametrize(
    "row, ending",
    [
        ("p{2},{0},{1}\n", ""),
        ('"p{2}" {0:.18e}  {1:.18e}\r\n', "# the end"),
        ('"p{2}";{0};{1};\n', ";;;\n"),
        ('"p\n{2}",{0},{1}\n', ""),
        ("p{2}\t{0}\t{1}\n", "Total\t{}\t{}".format(*POINTS.sum(axis=0))),
    ],
)
def test_a_long_table_of_points(small_blocks, row, ending):
    text = "".join(row.format(*point, at) for at, point in enumerate(POINTS.tolist())) + ending
    metric = parsed(
        gzip.compress((text.replace(".", ",") if ";" in row else text).encode(), 1, mtime=0)
    )
    assert (metric.coordinates == POINTS).all() and metric.names[-1].endswith(str(N - 1))


@pytest.mark.parametrize(
    "last, message",
    [
        ("1,x", f"line {N + 1}, column 2: 'x'"),
        ("1", f"line {N + 1} has 1 cell"),
        ("\1", f"line {N + 1} has the control byte 0x01"),
    ],
)
def test_a_fault_far_down_is_named(small_blocks, last, message):
    with pytest.raises(InputError, match=message):
        parsed("1.5,2\n" * N + last + "\n")


def test_long_arrays_and_long_lines_of_points():
    assert (parsed(saved(lambda file: np.save(file, POINTS))).coordinates == POINTS).all()
    assert len(parsed("1.5\n2\n" * (N // 2))) == N
    assert len(parsed("1.5\n2\n" * (N // 2) + "2\n" * 70)) == 116  # a condensed matrix


def test_a_long_edge_list_through_a_pipe(small_blocks, monkeypatch):
    text = "".join(f"v{at},v{at + 1},2\n" for at in range(N))
    monkeypatch.setattr(
        "sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(text.encode(), mtime=0)))
    )
    assert refmsr.load("-").distance(0, N) == 2 * N
    monkeypatch.setitem(values.LIMITS, "vertices", N)
    with pytest.raises(InputError, match=f"more than {N} vertices"):
        parsed(text)


def header(shape):
    fields = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(lambda file: np.lib.format.write_array_header_1_0(file, fields))


@pytest.mark.parametrize(
    "start, part, message",
    [
        (b"", gzip.compress(b"1.5,2.5\n" * 2**15, mtime=0), "more than 9000 lines"),
        (b"", gzip.compress(b"a,b,1\n" * 2**15, mtime=0), "more than 10000 lines"),
        (header((10**7, 2)), bytes(2**17), "the limit is 9000"),
        (header((7000, 7000)), bytes(2**17), "the limit is 6000"),
        (b"DIMENSION: 9999999\nNODE_COORD_SECTION\n", b"1 2 3\n" * 20_000, "the limit is 9000"),
    ],
    ids=["points", "edges", "array", "matrix", "TSPLIB"],
)
def test_too_much_is_refused_unread(monkeypatch, start, part, message):
    monkeypatch.setitem(values.LIMITS, "points", 9000)
    monkeypatch.setitem(values.LIMITS, "edges", 10_000)
    monkeypatch.setattr(source, "_CHUNK", 2**14)
    file = io.BytesIO(start + part * (2**22 // len(part)))
    with pytest.raises(InputError, match=message):
        parse(file, Reading())
    assert file.tell() < len(file.getvalue()) / 4


@pytest.mark.slow
def test_a_matrix_that_is_too_large_is_known_by_its_corner():
    rows = (" ".join(map(str, abs(np.arange(7000) - i).tolist())) + "\n" for i in range(300))
    with pytest.raises(InputError, match="more than 6000 points"):
        parsed("".join(rows) + "0\n" * 6700)


def test_gzip_cannot_unpack_to_more_than_a_file_may_hold(monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 2**25)
    with pytest.raises(InputError, match="more than 1 GiB"):
        parsed(gzip.compress(b"1" * 2**20, mtime=0) * 40)
