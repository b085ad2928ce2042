"""Names that were meant to be the same."""

import unicodedata
from collections.abc import Sequence

from refmsr.model.wording import warn


def loosely(name: str) -> str:
    """A name without regard to letter case, spacing, a final stop, or how accents are stored."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def unified(names: Sequence[str]) -> list[str]:
    """Each name in its first spelling, with a warning.

    Kiel, KIEL and kiel are one word. Codes such as a and A, or xYz and xyZ, stay apart.
    """
    first: dict[str, str] = {}
    spelling: dict[str, str] = {}
    notice = None
    for name in dict.fromkeys(names):
        earlier = first.setdefault(loosely(name), name)
        same = unicodedata.normalize("NFC", earlier) == unicodedata.normalize("NFC", name)
        spelling[name] = earlier if same or (_is_word(earlier) and _is_word(name)) else name
        if not same and notice is None:
            taken = "different" if spelling[name] == name else "the same"
            notice = f"{earlier[:40]!r} and {name[:40]!r} were read as {taken}"
    if notice:
        warn(notice)
    return [spelling[name] for name in names]


def _is_word(name: str) -> bool:
    ordinary = all(word[1:].islower() or word.isupper() or not word[1:] for word in name.split())
    return ordinary and sum(map(str.isalpha, name)) > 2
