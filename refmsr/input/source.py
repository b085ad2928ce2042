"""A file's bytes, and its text in whichever encoding it was saved."""

import codecs
import os
import re
import sys
from typing import BinaryIO

from refmsr.model.errors import InputError

MAX_BYTES = 2**30
"""Room for the largest matrix that we take, written with 25 characters a cell."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FILES = {
    b"\x1f\x8b": "it is compressed; unpack it, or pipe it in as -",
    b"\xfd7zXZ": "it is compressed; unpack it, or pipe it in as -",
    b"\xd0\xcf\x11\xe0": "it is an old or encrypted Office file; save it as .xlsx or CSV",
    b"PAR1": "it is a Parquet file; read it with pandas, or save it as CSV",
    b"%PDF": "it is a PDF, not a table",
}
_CP1252 = {0xDC00 + b: bytes([b]).decode("cp1252", errors="replace") for b in range(128, 256)}
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def name_of(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The contents of a file, or of standard input if ``path`` is "-"."""
    try:
        if path == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            return _bounded(sys.stdin.buffer)
        with open(path, "rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise InputError("it is larger than 1 GiB")
            return _bounded(file)
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"cannot read {name_of(path)}: {cause}") from None


def _bounded(file: BinaryIO) -> bytes:
    chunks = [file.read(2**20)]
    if len(chunks[0]) == 2**20 and not chunks[0].strip(b"\0"):
        raise InputError("it begins with a megabyte of zero bytes")
    while chunks[-1] and len(chunks) <= MAX_BYTES // 2**20 + 1:
        chunks.append(file.read(2**20) if len(chunks[-1]) == 2**20 else b"")
    if chunks[-1]:
        raise InputError("it is larger than 1 GiB")
    return b"".join(chunks)


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Text with "\\n" for every line ending. A guess at the encoding is added to ``notes``."""
    for magic, advice in _OTHER_FILES.items():
        if data.startswith(magic):
            raise InputError(advice)
    codec = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    codec = codec or _unmarked_utf16(data)
    try:
        text = data.decode(codec or "utf-8")
    except UnicodeError as error:
        if codec:
            at = f"byte {error.start}" if isinstance(error, UnicodeDecodeError) else "the text"
            raise InputError(f"{at} is not valid {codec}") from None
        # Digits and delimiters are the same in every code page; only names can come out wrong.
        text = data.decode("utf-8", errors="surrogateescape").translate(_CP1252)
        notes.append("not UTF-8, so read as Windows-1252 (see --encoding)")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"line {line} has the byte {ord(control[0]):#04x}: this is not a text file"
        )
    return _FENCE.sub("", text) if "```" in text else text


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly-ASCII text in UTF-16 has a zero in every other byte."""
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if 4 * max(even, odd) > len(head) and 4 * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
