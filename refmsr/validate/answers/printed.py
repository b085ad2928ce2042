"""Answers as a console prints them: numpy's, torch's and Python's reprs, pandas' and R's."""

import ast
import re
import warnings
from collections.abc import Mapping

from refmsr.model.errors import InputError
from refmsr.validate.answers.labels import NOISE

_SCALAR = re.compile(r"\b(?:np|numpy)\.\w+\(([^()\[\]]*)\)|\btensor\(([-\d.]+)\)")
_GROUP = re.compile(r"\[([^\[\]{}]*)\]|\{([^\[\]{}]*)\}")
_ITEM = re.compile(r"""'([^']*)'|"([^"]*)"|([^\s,;]+)""")
_ITEM_OF_R = r"(?:\[\[\d+\]\]|\$\S+)"
_FOOTER = re.compile(
    r"(?m)^(?:(?:Name: .*|Length: \d+, )?dtype: \w+(?:\nCategories .*)?|(?:\d+ )?Levels: .*)\s*\Z"
)


def without_console(text: str) -> str:
    """Less what pandas and R print around the values, such as positions and a last line."""
    if re.search(r"\.\.(?<![\w.]\.\.)\.?(?![\w.])", text) or "[ reached " in text:
        raise InputError("the labels were printed with a gap (...); save them all to a file")
    if "--" in text:  # Markdown's rule
        text = re.sub(r"(?m)^(?=.*\|)(?=.*--)[|:\- ]+\n", "", text)
    if '""' in text:  # pandas' blank, alone in its line
        text = re.sub(r'(?m)^""$', "NA", text)
    if vector := re.search(r"(?s)Clustering vector:\n(.*?)(?:\n\n|\Z)", text):
        text = vector[1]
    if "[1,]" in text and re.search(r"(?m)^ *\[1,\] ", text):  # a matrix
        text = re.sub(r"(?m)^ *\[\d+,\]|\[,\d+\]", "", text)
    if footer := _FOOTER.search(text, max(0, len(text) - 999)):
        text = text[: footer.start()]
        if "dtype" in footer[0]:  # a name may have spaces, but pandas puts more before its label
            text = re.sub(r"(?m)(?<=\S) {2,}(?=\S+$)", "\t", text)
    if re.match(rf"({_ITEM_OF_R}\n)? *\[1\] +[^\s\[]", text):
        items = re.split(rf"(?m)^{_ITEM_OF_R}$", re.sub(r"(?m)^ *\[[0-9]+\]", "", text))
        return "\n".join(" ".join(item.split()) for item in items)
    return re.sub(r"\A\s*c?\(([^()\[\]]*|\(.*\),?)\)\s*\Z", r"[\1]", text)  # a tuple


def literal(text: str) -> object:
    """A printed dict, or printed lists of coordinates. Flatter lists are for ``bracketed``."""
    plain = _without_types(text)
    if len(lines := re.findall(r"(?m)^[^][{}\n]*: *(\[[\[(].*\])$", plain)) > 1:  # each has a title
        plain = f"[{','.join(lines)}]"
    if not re.match(r"\s*(\{[^{}]*:|([\[{(]\s*){3})", plain):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):  # of escapes in its strings
            value = ast.literal_eval(plain.strip())
    except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError):
        return None
    return value if isinstance(value, Mapping | list | tuple) else None


def _without_types(text: str) -> str:
    plain = _SCALAR.sub(lambda found: found[1] or found[2] or "", text)
    return re.sub(r"\b(?:array|frozenset)\(([^()]*[\]}])(?:,\s+dtype=[^()]*)?\)", r"\1", plain)


def bracketed(text: str, points: int) -> list[list[str]] | None:
    """The innermost lists, if the text begins with a list or they hold one item for each point."""
    if "[" not in text and "{" not in text:
        return None
    plain = _without_types(text)
    if re.match(r"\s*\[\(", plain):  # a list of tuples
        plain = plain.replace("(", "[").replace(")", "]")
    groups = [["".join(item) for item in _ITEM.findall(a + b)] for a, b in _GROUP.findall(plain)]
    if len(full := [group for group in groups if len(group) == points]) == 1 < points:
        return full
    begins = re.match(r"\s*(?:[\w.]+\()?[\[{]", plain)
    if not groups or not (begins or sum(map(len, groups)) == points > 1):
        return None
    heads = [before.rpartition("\n")[2] for before in _GROUP.split(plain)[:-1:3]]
    return [
        ["noise:", *group] if NOISE.fullmatch(head) else group
        for head, group in zip(heads, groups, strict=True)
    ]
