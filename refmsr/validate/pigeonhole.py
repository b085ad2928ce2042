"""A quick certificate: of k + 1 far-apart points that are no outliers, two share a cluster."""

import numpy as np

from refmsr.certificate.diameters import nodes as diameters
from refmsr.certificate.radii import nodes as radii
from refmsr.model.json_value import JsonObject
from refmsr.model.metric import Metric
from refmsr.model.result import Objective
from refmsr.model.rows import Tick
from refmsr.model.tariff import Tariff


def pigeonhole_certificate(
    metric: Metric, k: int, objective: Objective, tariff: Tariff, tick: Tick
) -> JsonObject | None:
    """One leaf, in which each point weighs the least that a cluster with two of them costs."""
    count, rows = k + 1 + tariff.outliers, metric.rows
    if count > len(metric):
        return None
    chosen = [int(rows.row(0).argmax())]
    nearest, second = rows.row(chosen[0]), None
    while len(chosen) < count:
        tick()
        chosen.append(int(nearest.argmax()))
        gap, row = int(nearest.max()), rows.row(chosen[-1])
        farther, nearest = np.maximum(nearest, row), np.minimum(nearest, row)
        second = farther if second is None else np.minimum(second, farther)
    if not gap or second is None:
        return None
    whole, size = (
        tariff.in_units(metric.unit),
        gap if objective == "diameters" else int(second.min()),
    )
    forbidden = whole.cap is not None and size > whole.cap
    weight = (whole.impossible(k) if forbidden else None) or whole.price(size)
    if objective == "diameters":
        leaf = diameters.Leaf(tuple(chosen), (weight,) * count)
        return diameters.write_certificate(metric, [leaf], weight)
    return radii.write_certificate(metric, [radii.Leaf(tuple(chosen), ((weight,) * count,))])
