"""A graph as a matrix, in which 0 means that there is no edge."""

from dataclasses import replace

import numpy as np

from refmsr.input.construct.graph import Edges, from_edge_list
from refmsr.input.construct.values import values_of
from refmsr.input.formats import matrix
from refmsr.input.formats.document import Document, recording
from refmsr.model.metric import Metric
from refmsr.model.wording import warn


def evidence(document: Document) -> None:
    """None before it is read: it is written as any matrix is. See ``question``."""


def question(metric: Metric) -> None:
    """Distances of 0 and 1 only, or many zeros between points that are no copies, suggest one."""
    distances, n = metric.distances, len(metric)
    zeros = distances == 0
    if zeros.sum() == n or zeros.all():
        return
    copies = (distances[zeros.argmax(axis=1)] == distances).all(axis=1)
    if (distances.max() == 1 == metric.unit and n > 2) or 2 * copies.sum() < n:
        warn(
            "0 was read as a distance, but this looks like an adjacency matrix; if 0 means that "
            "there is no edge, pass --format adjacency"
        )


def read(document: Document) -> Metric:
    given = matrix.read(document)
    ends = np.argwhere(np.triu(given.distances != 0))
    sizes, each = np.unique(given.distances[tuple(ends.T)], return_inverse=True)
    values = values_of([given.unit * size for size in sizes.tolist()], str)
    lengths = None if (values == 1).all() else values[each]
    edges = Edges(ends, given.names or range(len(given)), lengths, "edge {}".format)
    metric = from_edge_list(edges, "exact", None)
    rounding = given.rounding * (len(given) - 1)
    return recording(replace(metric, rounding=rounding), **given.reading)
