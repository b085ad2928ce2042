"""Fewer lines than points: one cluster a line, or labels in one row or in a wrapped one."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from refmsr.input.construct.columns import plain_title
from refmsr.input.table.notation import is_number, is_word
from refmsr.model.errors import InputError
from refmsr.validate.answers.answer import Labels
from refmsr.validate.answers.columns import MEMBERS
from refmsr.validate.answers.labels import NOISE, labels_from, marks_outliers, written_labels
from refmsr.validate.answers.points import Match, Points

AS_LABELS = "write one label a line, or clusters as JSON such as [[0, 1], [2]]"

_NUMBERED = re.compile(r"(cluster|group|class|c) ?(\d+|[a-z])")

Lines = Sequence[list[str]]


def labels_in_lines(lines: Lines, points: Points) -> Labels:
    """A label for each point, unless one row has another number of them."""
    n, k = points.n, points.k
    headed = [_headed(line) for line in _by_cluster(lines, points)]
    noise = [bool(NOISE.fullmatch(head)) for head, _ in headed]
    lines = [list(filter(None, line)) for _, line in headed]
    names, labels = ([cell for line in lines[at::2] for cell in line] for at in (0, 1))
    named = points.named(names) if len(labels) == len(names) == n else None
    if named and points.are_listed(named):  # as R prints a named vector
        return points.labelled(written_labels(labels, points), named)
    if len(lines) > 1 and sum(map(len, lines)) > n and all(map(is_word, lines[0])):
        if len(lines) > 2 and 1 < len(lines[0]) == len(lines[1]) == max(map(len, lines)):
            raise InputError(f"its rows or its columns could be the clusters; {AS_LABELS}")
        lines, noise = lines[1:], noise[1:]  # a title
    cells = [cell for line in lines for cell in line]
    single = all(len(line) == 1 for line in lines)
    if (single and len(cells) >= n) or (len(lines) == 1 and k >= n):
        return written_labels(cells, points)
    for clusters, match in _as_clusters(lines, points):  # as labels, they would make n clusters
        if len(lines) == 1 and k != 1:
            raise InputError(f"this could be one cluster of {n} points or {n} labels; {AS_LABELS}")
        if len(lines) > 1 and _could_be_values(cells, match, points):
            raise InputError(f"these could be the points' numbers or their values; {AS_LABELS}")
        if sum(map(len, clusters)) < len(cells):  # a label stood in front
            noise = [marks_outliers("".join(line[:1]), points) for line in lines]
        return labels_of_groups(list(map(len, clusters)), noise, match, points)
    few = len(set(cells)) <= min(k + bool(points.outliers), 3 * n / 4)
    wrapped = len(cells) == n and len(lines[0]) > len(lines[-1]) and all(map(is_number, cells))
    if single or len(lines) == 1 or (few and wrapped):
        return written_labels(cells, points)
    points.refuse_near_miss(cells, len(cells) // 2)
    raise InputError(
        f"{len(lines)} lines are neither labels for {n} points nor clusters that hold each point "
        f"once; {AS_LABELS}"
    )


def _by_cluster(lines: Lines, points: Points) -> Lines:
    """Under titles such as "Cluster 1", each column is one. Under "members", each cell."""
    titles = [plain_title(cell) for cell in lines[0]]
    if len(lines) > 1 and len(titles) == 2 and MEMBERS.fullmatch(titles[1]):
        return [line[1:] for line in lines[1:]]
    titled = [at for at, title in enumerate(titles) if title]
    numbered = len(titled) > 1 and all(_NUMBERED.fullmatch(titles[at]) for at in titled)
    if len(lines) == 1 or not numbered or points.named([lines[0][at] for at in titled]):
        return lines
    return [[cell for line in lines[1:] for cell in line[at : at + 1]] for at in titled]


def labels_of_groups(sizes: list[int], noise: list[bool], match: Match, points: Points) -> Labels:
    """For groups of these sizes, whose points ``match`` lists. Noise is no cluster."""
    numbers = np.where(noise, -1, np.arange(len(sizes)))
    return points.labelled(labels_from(np.repeat(numbers, sizes), points), match)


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
