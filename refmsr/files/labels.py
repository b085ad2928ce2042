"""A result as a table of labels."""

import csv
import io
import os
import re

from refmsr.files.atomic import write_atomically
from refmsr.model.numbers import NUMBER, exact_text
from refmsr.model.result import Cluster, Result


def labels_text(result: Result) -> str:
    """CSV with a row for each point: its number, its name if it has one, and its cluster.

    An outlier's cluster is −1, and its other cells are empty.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    about = [_about(cluster) for cluster in result.clusters]
    titles = list(about[0]) if about else []
    about.append(dict.fromkeys(titles, ""))  # the label −1 finds this
    writer.writerow(["point", *["name"] * bool(result.names), "cluster", *titles])
    for point, label in enumerate(result.labels):
        name = [inert(result.names[point])] if result.names else []
        # A spreadsheet that splits at semicolons or tabs must not find a formula after one.
        risky = name and (";" in name[0] or "|" in name[0])
        (quoting if risky else writer).writerow([point, *name, label, *about[label].values()])
    return text.getvalue()


def inert(name: str) -> str:
    """A name that a spreadsheet shows as text, and that sends a terminal no commands."""
    if not name.isprintable():
        name = re.sub(
            r"[\x00-\x1f\x7f-\x9f]", lambda c: c[0].encode("unicode_escape").decode(), name
        )
    formula = name.lstrip().startswith(tuple("=+-@＝＋－＠")) and not NUMBER.fullmatch(name)
    return f"'{name}" if formula else name


def _about(cluster: Cluster) -> dict[str, int | str]:
    size = exact_text(cluster.cost)
    if isinstance(cluster.center, tuple):
        axes = {f"center_{at}": exact_text(x) for at, x in enumerate(cluster.center, 1)}
        return {**axes, "radius": size}
    if cluster.center is None:
        return {"diameter": size}
    return {"center": cluster.center, "radius": size}


def write_labels(result: Result, path: str | os.PathLike[str]) -> None:
    write_atomically(path, labels_text(result))
