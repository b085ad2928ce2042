"""Shared by the readers' tests: a file from its contents, and a metric as exact numbers."""

import io

import pytest

from refmsr import InputError
from refmsr.input.load import parse
from refmsr.input.reading import checked_reading

D = [[0, 3, 4, 6], [3, 0, 5, 7], [4, 5, 0, 2], [6, 7, 2, 0]]


def saved(save, **options):
    file = io.BytesIO()
    save(file, **options)
    return file.getvalue()


def exact(metric):
    return [[entry * metric.unit for entry in row] for row in metric.distances.tolist()]


def read(content, **flags):
    """Parse a file, and confirm that the recorded reading gives the same metric again."""
    data = content.encode() if isinstance(content, str) else content
    metric = parse(io.BytesIO(data), checked_reading(flags))
    again = parse(io.BytesIO(data), checked_reading(metric.reading))
    assert (again.distances.tolist(), again.unit) == (metric.distances.tolist(), metric.unit)
    assert (again.names, again.reading) == (metric.names, metric.reading)
    return metric


def refusal(content, **flags):
    with pytest.raises(InputError) as caught:
        read(content, **flags)
    return str(caught.value)
