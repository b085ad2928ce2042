"""Small pieces of descriptions and messages."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str], most: int = 6) -> str:
    """The first few of ``words``, each cut to a readable length."""
    shown = ", ".join(word if len(word) <= 40 else f"{word[:37]}..." for word in words[:most])
    return shown if len(words) <= most else f"{shown} and {len(words) - most} more"
