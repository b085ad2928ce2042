"""Numbers on the page of ``--explain``, and in a trace."""

import pytest
from sympy import Rational

import refmsr
from refmsr.paper.running.writer import BriefWriter, Writer


@pytest.mark.parametrize(
    ("value", "whole", "brief"),
    [
        (Rational(5, 4), "1.25", "1.25"),
        (Rational(7, 3), "7/3", "7/3 (≈2.33333)"),
        (Rational(10**12, 7), "1000000000000/7", "≈1.42857143e+11"),
    ],
)
def test_only_the_page_rounds_and_it_says_so(value, whole, brief):
    metric = refmsr.Metric.from_points([0, 1])
    assert (Writer(metric).number(value), BriefWriter(metric).number(value)) == (whole, brief)
