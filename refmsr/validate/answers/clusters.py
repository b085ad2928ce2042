"""The clusters of an answer in JSON or Python: their points, centres and sizes."""

from collections.abc import Mapping, Set

from refmsr.model.errors import InputError
from refmsr.model.matrix import Index
from refmsr.model.result import Cluster
from refmsr.validate.answers.answer import Center, Claimed, stated
from refmsr.validate.answers.columns import MEMBERS, axis_titles
from refmsr.validate.answers.entries import Entries
from refmsr.validate.answers.points import Points
from refmsr.validate.answers.references import Mention, identified
from refmsr.validate.values import fields, is_list, is_number, items

COLUMNS = {"centers": "center", "radii": "radius", "diameters": "diameter"}
"""Lists with an entry for each cluster, as estimators report, and what one entry is."""


def joined(
    rows: list[object] | None, columns: Mapping[str, list[object]], place: str
) -> list[dict[str, object]]:
    """One object for each cluster, from ``clusters`` and the lists that run beside it."""
    counts = {name: len(columns[one]) for name, one in COLUMNS.items() if one in columns}
    counts |= {} if rows is None else {"clusters": len(rows)}
    if len(set(counts.values())) > 1:
        found = ", ".join(f'"{name}" has {count}' for name, count in counts.items())
        raise InputError(f"each list needs one entry for each cluster, but {found}")
    entries = []
    for at in range(max(counts.values(), default=0)):
        row, where = {} if rows is None else rows[at], f"{place}, cluster {at}"
        if isinstance(row, Cluster):
            row = vars(row)
        entry = {"points": row} if is_list(row) else fields(row, where)
        for key, column in columns.items():
            if column[at] is None:
                continue
            if _plain(entry.setdefault(key, column[at])) != _plain(column[at]):
                raise InputError(f"{where}: its {key} is given twice, and differently")
        entries.append(entry)
    return entries


def _plain(value: object) -> object:
    """To compare two values, however they are written."""
    if is_list(value):
        return list(map(_plain, items(value, "")))
    return stated(value, "").value if is_number(value) else str(value)


def claimed(
    entries: list[Entries], left_out: object, has_labels: bool, points: Points, ours: bool
) -> tuple[tuple[Claimed, ...], Index | None]:
    """The clusters and the outliers. If they are ``ours``, numbers can mean nothing but numbers."""
    members = [_members(entry, has_labels) for entry in entries]
    centers = [entry.get("center", lambda c, at: _center(c, at, points)) for entry in entries]
    mentions = [
        *(
            Mention(_cells(cells, e.place), e.place)
            for cells, e in zip(members, entries, strict=True)
        ),
        *(center if isinstance(center, Mention) else Mention([], "") for center in centers),
        Mention(_cells(left_out, ""), '"outliers"'),
    ]
    nodes = points.is_graph and any(
        isinstance(m, Set) or hasattr(m, "is_directed") for m in members
    )
    nodes |= any(
        listed is not None
        and any(listed is entry.peek(key) for key in ("ids", "nodes", "vertices"))
        for listed, entry in zip(members, entries, strict=True)
    )
    *found, outliers = identified(mentions, None if ours else points, nodes)
    clusters = tuple(
        Claimed(
            None if members[at] is None else found[at],
            int(found[len(entries) + at][0]) if isinstance(center, Mention) else center,
            entry.get("radius", stated),
            entry.get("diameter", stated),
        )
        for at, (entry, center) in enumerate(zip(entries, centers, strict=True))
    )
    return clusters, None if left_out is None else outliers


def _members(given: Entries, has_labels: bool) -> object:
    """A cluster's "points" or, where it needs some, its "members" or "nodes"."""
    is_ball = given.peek("center") is not None and given.peek("radius") is not None
    if given.peek("points") is not None or is_ball or has_labels:
        return given.take("points")
    for key, entry in given.given.items():
        if MEMBERS.fullmatch(key) and is_list(entry):
            return given.take(key)
    raise InputError(f'{given.place}: needs "points", or "center" and "radius"')


def _cells(value: object, place: str) -> list[object]:
    return [] if value is None else items(value, place)


def _center(value: object, place: str, points: Points) -> Mention | Center:
    """Coordinates, or else the mention of a point. Where points have none, a pair is a node."""
    if isinstance(value, Mapping) and (titles := axis_titles(points)):
        value = [value.get(title) for title in titles]
    if is_list(value) and not (points.keys and points.metric.coordinates is None):
        return tuple(stated(x, place) for x in items(value, place))
    if is_number(value) and stated(value, place).value.q != 1 and not points.by_key([str(value)]):
        raise InputError(
            f"{place}: must be a whole number, that of a point; "
            "with --centers free it may be a list of coordinates"
        )
    return Mention([value], place)
