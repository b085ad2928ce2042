"""Every claim of the paper, in the paper's order, each beside its evidence.

A proof calls the formulas of ``refmsr.paper`` on symbols when it runs, and also compares them with
the formula as the paper has it. So a constant changed in the code, either way, breaks a proof.
"""

from difflib import get_close_matches

from refmsr.audit.entry import Entry
from refmsr.audit.ledger import (
    binary_search,
    bipoint,
    choosing,
    components,
    conclusion,
    consolidating,
    diameters,
    guessing,
    introduction,
    merging,
    radii,
    rounding,
    tightness,
)
from refmsr.model.errors import InputError

SECTIONS: dict[str, tuple[Entry, ...]] = {
    "Section 1: introduction": introduction.ENTRIES,
    "Sections 2.1 and 2.2: guessing": guessing.ENTRIES,
    "Section 2.3: the bipoint": bipoint.ENTRIES,
    "Section 2.4: covering a group": merging.ENTRIES,
    "Section 2.4: choosing the groups": choosing.ENTRIES,
    "Section 2.4: the ratio for radii": radii.ENTRIES,
    "Section 3: diameters": diameters.ENTRIES,
    "Section 4.1: rounding": rounding.ENTRIES,
    "Section 4.2: consolidating": consolidating.ENTRIES,
    "Section 4.2: the binary search": binary_search.ENTRIES,
    "Section 5: concluding remarks": conclusion.ENTRIES,
    "Beyond the paper: ratios 3 and 4": components.ENTRIES,
    "Beyond the paper: how tight it is": tightness.ENTRIES,
}

LEDGER: dict[str, Entry] = {entry.id: entry for found in SECTIONS.values() for entry in found}


def entry_named(claim: str) -> Entry:
    if claim in LEDGER:
        return LEDGER[claim]
    plain = _plain(claim)
    near = [name for name in LEDGER if plain and plain in _plain(name)]
    near = near[:8] or get_close_matches(claim.lower(), LEDGER)
    advice = f"did you mean {', '.join(near)}? " if near else ""
    raise InputError(
        f"no claim is named {claim[:60]!r}; {advice}refmsr audit --list names them all"
    )


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))
