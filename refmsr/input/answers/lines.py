"""Fewer lines than points: one row of labels, a wrapped one, or one cluster a line."""

from collections.abc import Sequence
from typing import TypeVar

from refmsr.input.answers.order import points_of
from refmsr.input.table.notation import is_number, is_word
from refmsr.model.errors import InputError
from refmsr.model.metric import Metric

AS_LABELS = "write one label a line, or clusters as JSON such as [[0, 1], [2]]"

_Label = TypeVar("_Label")


def labels_in(lines: Sequence[list[str]], metric: Metric, k: int | None) -> list[str]:
    """A label for each point, unless one row has another number of them."""
    n = len(metric)
    lines = [_after_colon(line) for line in lines]
    if len(lines) > 1 and sum(map(len, lines)) > n and all(map(is_word, lines[0])):
        lines = lines[1:]  # a title
    cells = [cell for line in lines for cell in line]
    if all(len(line) == 1 for line in lines):
        return cells
    if points := points_of(cells, metric):  # as labels, they would make n clusters
        if len(lines) == 1 and k is not None and k >= n:
            return cells
        if len(lines) == 1 and k != 1:
            raise InputError(f"this could be one cluster of {n} points or {n} labels; {AS_LABELS}")
        if len(lines) > 1 and _could_be_values(cells, points, metric):
            raise InputError(f"these could be the points' numbers or their values; {AS_LABELS}")
        return in_order(points, [str(at) for at, line in enumerate(lines) for _ in line])
    if len(lines) == 1:
        return cells
    names, labels = ([cell for line in lines[at::2] for cell in line] for at in (0, 1))
    if len(labels) == n and (points := points_of(names, metric)):  # as R prints a named vector
        return in_order(points, labels)
    few = len(set(cells)) <= (3 * n / 4 if k is None else k)
    if len(cells) == n and few and len(lines[0]) > len(lines[-1]) and all(map(is_number, cells)):
        return cells
    raise InputError(
        f"{len(lines)} lines are neither labels for {n} points nor clusters that hold each point "
        f"once; {AS_LABELS}"
    )


def _could_be_values(cells: list[str], points: list[int], metric: Metric) -> bool:
    """Whether the points lie on a line at these very numbers, but in another order."""
    if metric.coordinates is None or metric.coordinates.shape[1] > 1:
        return False
    values = [f"{value:.15g}" for value in metric.coordinates[points, 0].tolist()]
    return values != cells and set(values) == set(cells)


def paragraphs(text: str, metric: Metric) -> list[list[str]] | None:
    """Clusters as one point a line, with an empty line after each cluster."""
    if "\n\n" not in text:
        return None
    groups = [part.strip().split("\n") for part in text.split("\n\n") if part.strip()]
    return groups if points_of([cell for group in groups for cell in group], metric) else None


def _after_colon(line: list[str]) -> list[str]:
    """Without a beginning such as "Cluster 1:"."""
    at = next((at for at, cell in enumerate(line[:3]) if ":" in cell), None)
    return line if at is None else [*line[at].partition(":")[2].split(), *line[at + 1 :]]


def in_order(points: Sequence[int], labels: Sequence[_Label]) -> list[_Label]:
    by_point = dict(zip(points, labels, strict=True))
    return [by_point[point] for point in range(len(points))]
