"""An answer that is wrong as it was read, and may mean something else, is not failed."""

import numpy as np

from refmsr.model.errors import InputError
from refmsr.model.free_ball import space_of
from refmsr.model.matrix import Index
from refmsr.model.metric import Metric
from refmsr.validate.answers.answer import Answer, Labels
from refmsr.validate.answers.forms import COST_ALONE
from refmsr.validate.terms import Terms


def require_plain_layout(metric: Metric, k: int, terms: Terms, answer: Answer) -> None:
    """For an answer with a defect. A bare list has been taken for labels or for clusters."""
    numbers = [cluster.center for cluster in answer.clusters if isinstance(cluster.center, int)]
    if numbers and _may_be_coordinates(metric, numbers, terms):
        raise InputError(
            f"{answer.place}: the layout is in doubt, since a centre such as 52 is taken for the "
            "number of a point, and the answer is then wrong; write a coordinate as [52]"
        )
    if not answer.is_bare:
        return
    if answer.labels is not None:
        doubt = _doubt_of_labels(len(metric), k, answer.labels)
    else:
        doubt = _doubt_of_rows(metric, [c.points for c in answer.clusters if c.points is not None])
    if doubt:
        raise InputError(
            f'{answer.place}: the layout is in doubt, since {doubt}; write {{"labels": [0, 0, 1]}} '
            'with a label for each point, or {"clusters": [[0, 1], [2]]} with their numbers from 0'
        )


def _may_be_coordinates(metric: Metric, centers: list[int], terms: Terms) -> bool:
    """On a line: any free centres, and points' coordinates that are not all points' numbers."""
    if terms.centers == "free":
        return bool(space_of(metric).floats.shape[1] == 1)
    if (places := metric.coordinates) is None or places.shape[1] > 1:
        return False
    numbered = all(0 <= center <= len(metric) for center in centers)
    return not numbered and set(centers) <= set(places[:, 0].tolist())


def _doubt_of_labels(n: int, k: int, labels: Labels) -> str | None:
    count = len(labels.codes)
    if count == 1 < n:
        return f"it has one entry for {n} points ({COST_ALONE})"
    if 0 < count == len(labels.names) <= k and count < n:
        return f"{count} different entries for {n} points may be centres"
    return None


def _doubt_of_rows(metric: Metric, rows: list[Index]) -> str | None:
    n, widths = len(metric), {len(row) for row in rows}
    if not any(widths):
        return None
    entries = np.sort(np.concatenate(rows))
    if len(entries) == n and entries[0] in (0, 1) and (np.diff(entries) == 1).all():
        return None  # every point's number, once
    if len(widths) == 1 and len(rows) == n > 1:
        return "it has a row for each point"
    if len(entries) == n and len(rows) == 1:
        return "its one row has an entry for each point"
    if widths == {n} and entries[-1] <= 1:
        return "its rows may mark each cluster's points by 1"
    if entries[-1] < n and entries[0] >= 0:
        return None
    places = metric.coordinates
    if (
        places is not None
        and places.shape[1] == 1
        and np.array_equal(entries, np.sort(places[:, 0]))
    ):
        return "it lists the points by their coordinates"
    if places is None or len(entries) == n:
        return None
    if widths == {places.shape[1]}:
        return "its rows may be the coordinates of centres"
    if widths == {places.shape[1] + 1} and entries[-1] > n:
        return "its rows may be centres with their radii"
    return None
