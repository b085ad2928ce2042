"""What goes wrong outside a verdict never ends with a verdict's exit status."""

from unittest.mock import Mock

import pytest

import refmsr


@pytest.mark.parametrize(
    "error, words",
    [
        (refmsr.InternalError("two bounds cross"), "internal error: two bounds cross;"),
        (ZeroDivisionError("oh"), "internal error: ZeroDivisionError('oh') at "),
    ],
)
def test_a_bug_is_not_reported_as_a_failed_result(cli, monkeypatch, error, words):
    monkeypatch.setattr("refmsr.cli.verify.run", Mock(side_effect=error))
    status, out, err = cli("verify", "points.csv", "result.json")
    assert (status, out, err.count("\n")) == (70, "", 1) and words in err


def test_an_unknown_flag_points_to_the_commands_own_help(cli):
    status, _, err = cli("verify", "points.csv", "result.json", "--outliers", 1)
    assert status == 2 and "--outliers 1 (see refmsr verify --help)" in err
