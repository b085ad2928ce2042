"""How a table spells its numbers: the decimal mark, and marks between thousands."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from refmsr.input.construct.values import INFINITE, MISSING, NO_VALUE, NUMBER
from refmsr.model.errors import InputError

_LOOKALIKES = str.maketrans("−–＋－．，０１２３４５６７８９", "--+-.,0123456789")
_UNUSUAL = re.compile(r"[^0-9.eE+\-\0]")


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{thousands} '’\u00a0\u202f\u2009][0-9]{{3}})+"
    return re.compile(
        rf"([+-]?)(?=[{decimal}]?[0-9])({grouped}|[0-9]*)(?:[{decimal}]([0-9]*))?"
        r"(?:[eED]([+-]?[0-9]+))?"
    )


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


@dataclass(frozen=True)
class Notation:
    decimal_mark: str = "."

    def respell(self, cell: str) -> str:
        """A number as Python writes it; any other cell as it is."""
        if self.decimal_mark == "." and not _UNUSUAL.search(cell):
            return cell
        found = _SPELLINGS[self.decimal_mark].fullmatch(cell.translate(_LOOKALIKES))
        if not found or re.fullmatch(r"[0-9]+D[0-9]+", cell):
            return cell
        sign, whole, places, exponent = found.groups()
        point = "" if places is None else f".{places}"
        return sign + re.sub(r"\D", "", whole) + point + (f"e{exponent}" if exponent else "")

    def respell_all(self, block: str) -> str:
        """Cells with zero bytes between them."""
        plain = f"0123456789eE+-\0{self.decimal_mark}".encode()
        if not block.encode(errors="replace").translate(None, plain):
            return block.replace(self.decimal_mark, ".")
        return "\0".join(map(self.respell, block.split("\0")))


def is_number(cell: str) -> bool:
    """Whether a cell is a number in any notation."""
    return bool(NUMBER.fullmatch(cell)) or any(
        NUMBER.fullmatch(Notation(mark).respell(cell)) for mark in ".,"
    )


def is_blank(cell: str) -> bool:
    """Whether a cell is empty or says that it is: NA, NaN, a dash."""
    return cell.lower() in MISSING


def is_word(cell: str) -> bool:
    return not (is_blank(cell) or cell.lower() in INFINITE or cell == NO_VALUE or is_number(cell))


def detect_notation(rows: Iterable[tuple[str, Sequence[str]]], delimiter: str) -> Notation:
    """The decimal mark that the cells show. Each row comes with its place.

    1.5 and 0.125 show a point, 1,5 and 1.234,5 a comma. 1,234 and 1.234 show nothing: if no other
    cell does, the delimiter's custom decides, or the file is refused.
    """
    shown: dict[str, str] = {}
    unclear: dict[str, str] = {}
    whole_columns, pointed_columns = set(), set()
    for place, cells in rows:
        for at, cell in enumerate(cells):
            if "," not in cell and ("." in shown or "." not in cell):
                if not shown and cell.isdigit() and cell != "0":
                    whole_columns.add(at)
                continue
            fits = [
                mark for mark in ".," if _SPELLINGS[mark].fullmatch(cell.translate(_LOOKALIKES))
            ]
            if len(fits) == 2:
                unclear.setdefault("," if "," in cell else ".", f"{cell} in {place}")
                pointed_columns.add(at)
            elif fits:
                shown.setdefault(fits[0], f"{cell[:40]} in {place}")
    advice = "say which with --decimal-mark point or --decimal-mark comma"
    if len(shown) == 2:
        raise InputError(f"{shown['.']} and {shown[',']} have different decimal marks; {advice}")
    if shown:
        return Notation(*shown)
    if "," in unclear and delimiter == ";" and "." not in unclear:
        return Notation(",")
    if "," in unclear or (delimiter == ";" and whole_columns & pointed_columns):
        example = unclear.get(",") or unclear["."]
        raise InputError(f"the mark in {example} could be for decimals or for thousands; {advice}")
    return Notation()
