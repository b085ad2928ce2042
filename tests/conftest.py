"""Seeds hypothesis, and offers the fixtures that several folders need."""

import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from refmsr.cli.main import main

_SHARED = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", derandomize=True, max_examples=100, **_SHARED)
settings.register_profile("explore", derandomize=False, max_examples=5000, **_SHARED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run ``refmsr ARGUMENTS`` in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def no_work_on_diameters(monkeypatch):
    """The default method then takes its bound from a search for radii."""
    monkeypatch.setattr("refmsr.search.diameters.bounder._CHAIN_TRIES", ())
    for module in ("certified", "free.solve"):
        monkeypatch.setattr(f"refmsr.search.{module}.default_budget", lambda *_: (0, 0))
