"""A table seen as a matrix, with or without the points' names above it and beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from refmsr.input.construct.columns import counts_up, names_rows
from refmsr.input.table.notation import is_blank, is_number, is_word
from refmsr.input.table.table import Row, Table
from refmsr.model.errors import InputError


@dataclass(frozen=True)
class Grid:
    """The names, if any, and the rows of distances."""

    table: Table
    body: list[Row]
    column_names: list[str] | None
    row_names: list[str] | None

    def cells(self, at: int) -> Sequence[str]:
        """The distances of one row."""
        cells = self.body[at].filled[self.row_names is not None :]
        return self.table.notation.respell_all("\0".join(cells)).split("\0")[: len(cells)]

    def place(self, at: int, column: int | None) -> str:
        shifted = None if column is None else column + (self.row_names is not None)
        return self.table.place(self.body[at], shifted)

    @property
    def is_vector(self) -> bool:
        """Whether it is a single row or column of numbers."""
        column = all(len(row.filled) == 1 for row in self.body)
        row = len(self.body) == 1 and self.column_names is None
        return self.row_names is None and (column or row) and len(self.column_names or "") < 2


def grid_of(table: Table) -> Grid:
    header = _has_names_above(table)
    if header and len(table.rows) > 2:
        table = _names_first(table)
    body = table.rows[header:]
    if not body:
        raise InputError("there is a header but no data")
    titles = table.rows[0].filled if header else None
    beside = _has_names_beside(titles, body)
    if titles is not None and beside:
        widest = max(len(row.filled) for row in body)
        side = [row.first for row in body]
        cornered = not titles[0] or (
            len(titles) >= widest and side not in (titles, [*titles[1:], side[-1]])
        )
        titles = titles[1:] if cornered else titles
    return Grid(table, body, titles, [row.first for row in body] if beside else None)


def _names_first(table: Table) -> Table:
    """If one column repeats the header's names, move it to the front and drop other text."""
    titles, top = table.rows[0].cells, table.rows[1].cells
    if len(top) != len(titles) or not 2 < len(table.rows) <= len(titles):
        return table
    words = [at for at, cell in enumerate(top) if is_word(cell)][:20]
    text = {at: ["".join(row.cells[at : at + 1]) for row in table.rows[1:]] for at in words}
    side = next((at for at in words if set(text[at]) <= set(titles)), None)
    if side is None:
        return table
    others = {at for at in words if at != side and titles[at] not in text[side]}
    if side == 0 and not others:
        return table
    order = [side, *(at for at in range(len(titles)) if at != side and at not in others)]
    rows = []
    for row in table.rows:
        if len(cells := row.cells) != len(titles):
            raise InputError(f"{table.place(row)} has {len(cells)} cells, not {len(titles)}")
        rows.append(Row(row.number, [cells[at] for at in order]))
    ignored = [f"ignored column {titles[at][:40] or at + 1}" for at in sorted(others)]
    table.notes += [note for note in ignored if note not in table.notes]
    return replace(table, rows=rows, moved=order)


def is_zero(cell: str) -> bool:
    """Zero, or float noise around it."""
    try:
        size = abs(float(cell.replace(",", ".")))
    except ValueError:
        return False
    return size == 0 or (size < 1e-5 and len(cell) > 9)


def _has_zero_diagonal(rows: Sequence[Row], shift: int) -> bool:
    diagonal = [row.cells[at + shift :][:1] for at, row in enumerate(rows[:50])]
    return all(cell and is_zero(cell[0]) for cell in diagonal)


def _has_names_above(table: Table) -> bool:
    if table.header is not None:
        return table.header
    first, body = table.rows[0].filled, table.rows[1:]
    side = [row.first for row in body]
    if not body or (len(first) == 1 and is_word(side[0])):
        return False
    if 2 * sum(map(is_word, first[1:] or first)) > len(first[1:] or first):
        return len(first) != 2 or not is_number(first[0]) or first[1:] == side
    cornered = not first[0] or (is_word(first[0]) and not any(map(str.isdigit, first[0])))
    if first[1:] == side and cornered and len(set(side)) == len(side):
        triangle = 1 in (len(body[0].filled), len(body[-1].filled)) and counts_up(side)
        return bool(first[0]) or triangle or not _has_blank_diagonal(body)
    if _is_numbered_dist(first, body):
        return True
    widths = {len(row.filled) for row in body}
    if not first[0] and counts_up(first[1:]) and widths == {len(first)} == {len(body) + 1}:
        return _has_zero_diagonal(body, 1)
    if len(first) == len(body) > 1 and len(set(first)) == len(first):
        if first == side and max(widths) >= len(first) + (len(first) < 3):
            return True
        return counts_up(first) and widths == {len(first)} and _has_zero_diagonal(body, 0)
    return False


def _is_numbered_dist(titles: Sequence[str], body: Sequence[Row]) -> bool:
    """As R prints a dist: columns 1 to n − 1 above rows 2 to n."""
    shape = [(row.first, len(row.filled)) for row in body]
    expected = [(str(n), n) for n in range(2, len(titles) + 2)]
    return len(titles) > 1 and counts_up(titles, [1]) and shape == expected


def _has_blank_diagonal(body: Sequence[Row]) -> bool:
    return all(is_blank("".join(row.cells[at + 1 : at + 2])) for at, row in enumerate(body[:50]))


def _has_names_beside(titles: list[str] | None, body: list[Row]) -> bool:
    side = [row.first for row in body]
    if 2 * sum(map(is_word, side)) > len(side):
        return True
    if len(set(side)) < len(side) or not all(side):
        return False
    if titles is not None and (not titles[0] or side in (titles, titles[1:])):
        return True
    if max(len(row.filled) for row in body) != len(body) + 1:
        return False
    if titles is not None and (len(titles) == len(body) or names_rows(titles[0])):
        return True
    return len(body) > 2 and counts_up(side) and _has_zero_diagonal(body, 1)
