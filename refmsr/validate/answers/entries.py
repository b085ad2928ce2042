"""An object's entries under their usual names, and which of them have been read."""

from collections.abc import Callable, Collection
from typing import TypeVar

from refmsr.model.wording import listed
from refmsr.validate.values import fields

_SPELLINGS = {
    "centre": "center",
    "centres": "centers",
    "cluster_centers": "centers",
    "cluster_radii": "radii",
    "cluster_diameters": "diameters",
    "r": "radius",
}

_Value = TypeVar("_Value")


class Entries:
    def __init__(self, value: object, place: str) -> None:
        self.place, self.given = place, fields(value, place)
        self.keys = listed([repr(key[:20]) for key in self.given]) or "none"
        bare = {key.removesuffix("_"): key for key in self.given}  # scikit-learn's "labels_"
        self._spelled = {_SPELLINGS.get(name, name): key for name, key in bare.items()}
        self._spelled |= {key: key for key in self.given}
        self._read: set[str] = set()

    def key(self, name: str) -> str:
        """As the object spells it."""
        return self._spelled.get(name, name)

    def peek(self, name: str) -> object:
        return self.given.get(self.key(name))

    def get(self, name: str, read: Callable[[object, str], _Value]) -> _Value | None:
        if (entry := self.take(name)) is None:
            return None
        return read(entry, f'{self.place}, "{self.key(name)}"')

    def take(self, name: str) -> object:
        self._read.add(self.key(name))
        return self.peek(name)

    def says(self, name: str, word: str) -> bool:
        is_word = isinstance(entry := self.peek(name), str) and entry == word
        return is_word and self.take(name) is not None

    def unread(self, known: Collection[str] = ()) -> list[str]:
        return [key for key in self.given if key not in self._read and key not in known]
