"""Fewer lines than points: one cluster a line, or labels in one row or in a wrapped one."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from refmsr.input.construct.columns import plain_title
from refmsr.input.table.notation import is_number, is_word
from refmsr.model.errors import InputError
from refmsr.validate.answers.answer import Labels
from refmsr.validate.answers.labels import NOISE, labels_from, written_labels
from refmsr.validate.answers.points import Match, Points
from refmsr.validate.answers.table import MEMBERS

AS_LABELS = "write one label a line, or clusters as JSON such as [[0, 1], [2]]"

_NUMBERED = re.compile(r"(cluster|group|class|c) ?(\d+|[a-z])")

Lines = Sequence[list[str]]


def labels_in_lines(lines: Lines, points: Points) -> Labels:
    """A label for each point, unless one row has another number of them."""
    n, k = points.n, points.k
    headed = [_headed(line) for line in lines]
    noise, lines = [bool(NOISE.fullmatch(head)) for head, _ in headed], [line for _, line in headed]
    if len(lines) > 1 and len(lines[0]) > 1:
        titles = [plain_title(cell) for cell in lines[0]]
        if all(map(_NUMBERED.fullmatch, filter(None, titles))) and any(titles):
            if points.named(list(filter(None, lines[0]))) is None:  # one cluster a column
                columns = [at for at, title in enumerate(titles) if title]
                lines = [
                    [cell for line in lines[1:] for cell in line[at : at + 1]] for at in columns
                ]
        elif len(titles) == 2 and MEMBERS.fullmatch(titles[1]):
            lines = [line[1:] for line in lines[1:]]
    lines = [list(filter(None, line)) for line in lines]
    noise = noise if len(noise) == len(lines) else [False] * len(lines)
    if len(lines) > 1 and sum(map(len, lines)) > n and all(map(is_word, lines[0])):
        if 2 < len(lines[0]) == max(map(len, lines[1:])) == len(lines[1]):
            raise InputError(f"its rows or its columns could be the clusters; {AS_LABELS}")
        lines, noise = lines[1:], noise[1:]  # a title
    cells = [cell for line in lines for cell in line]
    if all(len(line) == 1 for line in lines) and len(lines) >= n:
        return written_labels(cells, points)
    for clusters, match in _as_clusters(lines, points):  # as labels, they would make n clusters
        if len(lines) == 1 and k >= n:
            break
        if len(lines) == 1 and k != 1:
            raise InputError(f"this could be one cluster of {n} points or {n} labels; {AS_LABELS}")
        if len(lines) > 1 and _could_be_values(cells, match, points):
            raise InputError(f"these could be the points' numbers or their values; {AS_LABELS}")
        return labels_of_groups(list(map(len, clusters)), noise, match, points)
    if len(lines) == 1 or all(len(line) == 1 for line in lines):
        return written_labels(cells, points)
    names, labels = ([cell for line in lines[at::2] for cell in line] for at in (0, 1))
    named = points.named(names) if len(labels) == len(names) == n else None
    if named and points.are_listed(named):  # as R prints a named vector
        return written_labels(labels, points).of(points.accept(named), n)
    few = len(set(cells)) <= k + bool(points.outliers)
    if len(cells) == n and few and len(lines[0]) > len(lines[-1]) and all(map(is_number, cells)):
        return written_labels(cells, points)
    points.refuse_near_miss(cells, len(cells) // 2)
    raise InputError(
        f"{len(lines)} lines are neither labels for {n} points nor clusters that hold each point "
        f"once; {AS_LABELS}"
    )


def labels_of_groups(sizes: list[int], noise: list[bool], match: Match, points: Points) -> Labels:
    """For groups of these sizes, whose points ``match`` lists. Noise is no cluster."""
    numbers = np.where(noise, -1, np.arange(len(sizes)))
    return labels_from(np.repeat(numbers, sizes)).of(points.accept(match), points.n)


def _as_clusters(lines: Lines, points: Points) -> Iterator[tuple[Lines, Match]]:
    """The lines as they are, or without a label in front, or with their cells split further."""
    split = [[part for cell in line for part in re.split(r" *[,;|] *", cell)] for line in lines]
    spaced = [" ".join(line).split() for line in split]
    for whole in (lines, split, spaced):
        for clusters in (whole, [line[1:] for line in whole])[: 1 + (len(lines) > 1)]:
            cells = [cell for line in clusters for cell in line]
            if len(cells) == points.n or (clusters is lines and len(cells) < points.n):
                match = points.named(cells)
                if match and points.are_listed(match):
                    yield clusters, match


def _could_be_values(cells: list[str], match: Match, points: Points) -> bool:
    """Whether the points lie on a line at these very numbers, but in another order."""
    given = points.metric.coordinates
    if given is None or given.shape[1] > 1:
        return False
    values = [f"{value:.15g}" for value in given[match.points, 0].tolist()]
    return values != cells and set(values) == set(cells)


def _headed(line: list[str]) -> tuple[str, list[str]]:
    """A beginning such as "Cluster 1:" or "Cluster 1 (3 points):", and the rest."""
    at = next(
        (at for at, cell in enumerate(line[:6]) if re.search(r":(?!\d\d\b)|^\D*:", cell)), None
    )
    if at is None:
        return "", line
    head, _, first = line[at].partition(":")
    return " ".join([*line[:at], head]), [first.strip(), *line[at + 1 :]]
