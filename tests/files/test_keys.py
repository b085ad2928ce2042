"""A metric carries whatever else its input says about the points, for matching answers."""

import networkx as nx
import pandas as pd
import pytest
from saved_files import D, read

from refmsr import Metric

FRAME = pd.DataFrame({"id": [7, 9], "name": ["a", "b"], "x": [0, 1.5]}, index=[5, 4])


def keys(metric):
    return {title: " ".join(map(str, cells)) for title, cells in metric.keys}


@pytest.mark.parametrize(
    "build, expected",
    [
        (lambda: read(FRAME.to_csv()), {"": "5 4", "id": "7 9", "name": "a b"}),
        (lambda: Metric.from_points(FRAME), {"index": "5 4", "id": "7 9", "name": "a b"}),
        (lambda: Metric.from_points([[0], [1]]), {}),
        (
            lambda: Metric.from_matrix(pd.DataFrame(D, [3, 1, 2, 0], [3, 1, 2, 0])),
            {"index": "3 1 2 0"},
        ),
        (lambda: read(pd.DataFrame(D).to_csv()), {"id": "0 1 2 3"}),
        (lambda: Metric.from_edges(nx.Graph([(0, 2), (2, 1)])), {"node": "0 2 1"}),
        (lambda: read("source,target\n0,1\n1,2\n"), {"node": "0 1 2"}),
        (lambda: read("a,b,1\nb,c,1\na,c,5\n", format="pairs"), {"node": "a b c"}),
        (
            lambda: read("DIMENSION: 2\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"),
            {"node": "1 2"},
        ),
    ],
)
def test_keys(build, expected):
    assert keys(build()) == expected
