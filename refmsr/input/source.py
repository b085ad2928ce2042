"""A file's bytes, and its text in whichever encoding it was saved, a block at a time."""

import codecs
import gzip
import io
import os
import re
import sys
import warnings
import zlib
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from itertools import accumulate
from tempfile import SpooledTemporaryFile
from typing import IO

from refmsr.input.edition import note
from refmsr.model.errors import InputError

MAX_BYTES = 2**30
"""Room for the largest matrix that we take, written with 25 characters a cell."""

_CHUNK = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CP1252 = {0xDC00 + b: bytes([b]).decode("cp1252", errors="replace") for b in range(128, 256)}
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)
_CONTROLS = [chr(code) for code in (*range(9), *range(14, 26), *range(28, 32))]


def name_of(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file, or standard input if ``path`` is "-", that can be read more than once."""
    with ExitStack() as stack:
        try:
            if path == "-" and sys.stdin is None:
                raise ValueError("it is closed")
            file: IO[bytes] = (
                sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            )
            if path == "-" or not file.seekable():
                file = stack.enter_context(_Remembered(file))
            elif os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise ValueError("it is larger than 1 GiB")
        except (OSError, ValueError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            raise InputError(f"cannot read {name_of(path)}: {cause}") from None
        yield file


@contextmanager
def damaged(noun: str) -> Iterator[None]:
    """Around a library's reader, which fails in many ways and warns of what does not concern us."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except MemoryError:
        raise InputError(f"the {noun} is damaged, or too large for the memory") from None
    except Exception as error:
        cause = " ".join(str(error).split())[:100] or type(error).__name__
        raise InputError(f"the {noun} is damaged or cut short ({cause})") from None


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    with opened(path) as file:
        try:
            return Source(file).data()
        except InputError as error:
            raise InputError(f"cannot read {name_of(path)}: {error}") from None


class _Remembered(SpooledTemporaryFile[bytes]):
    """A pipe, read only as far as is asked. What came through it is kept, on disk if it is much."""

    def __init__(self, pipe: IO[bytes]) -> None:
        super().__init__(16 * _CHUNK)
        self._chunks = iter(lambda: pipe.read(_CHUNK), b"")

    def read(self, size: int = -1, /) -> bytes:
        at = self.tell()
        while self.seek(0, io.SEEK_END) < at + size and (chunk := next(self._chunks, b"")):
            self.write(chunk)
            if len(chunk) < _CHUNK:  # a terminal would wait for more
                self._chunks = iter(())
        self.seek(at)
        return super().read(size)


class Source:
    """The contents of a file, unpacked if it is gzip."""

    def __init__(self, file: IO[bytes], encoding: str | None = None) -> None:
        self._file: IO[bytes] | gzip.GzipFile = file
        self.head = next(self.chunks(), b"")
        if self.head.startswith(b"\x1f\x8b"):
            file.seek(0)
            self._file = gzip.GzipFile(fileobj=file, mode="rb")
            self.head = next(self.chunks(), b"")
        if len(self.head) == _CHUNK and not self.head.strip(b"\0"):
            raise InputError("it begins with a megabyte of zero bytes")
        marked = next((name for mark, name in _MARKS if self.head.startswith(mark)), encoding)
        self._codec = marked or _unmarked_utf16(self.head)

    def chunks(self) -> Iterator[bytes]:
        for start in range(0, MAX_BYTES + 1, _CHUNK):
            try:
                self._file.seek(start)
                chunk = self._file.read(_CHUNK)
            except (EOFError, zlib.error, gzip.BadGzipFile):
                raise InputError("the gzip file is damaged or cut short") from None
            except OSError as error:
                raise InputError(error.strerror) from None
            yield chunk
            if len(chunk) < _CHUNK:
                return
        raise InputError("it holds more than 1 GiB")

    def require_small(self) -> None:
        """Refuse too much before any of it is held."""
        deque(self.chunks(), maxlen=0)

    def data(self) -> bytes:
        self.require_small()
        return b"".join(self.chunks())

    @cached_property
    def start(self) -> str:
        """The first lines: all of them, unless the file is large."""
        return next(self.texts())

    def texts(self) -> Iterator[str]:
        """Whole lines, with "\\n" for every line ending. No block ends within quotes."""
        pending: list[str] = []
        for text, last in self._decoded():
            pending.append(text)
            if last or "\n" in text:
                block = "".join(pending)
                end = len(block) if last else _last_break(block)
                yield _FENCE.sub("", block[:end]) if "`" in block else block[:end]
                pending = [block[end:]]
            if len(pending) == 16:
                self.require_small()

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, with their numbers."""
        every = (line for text in self.texts() for line in text.removesuffix("\n").split("\n"))
        return ((at, line) for at, line in enumerate(every, 1) if line.strip())

    def exceeds(self, rows: int) -> bool:
        """Whether it has more lines than this that are neither empty nor comments."""
        ends = (chunk.count(b"\n") or chunk.count(b"\r") for chunk in self.chunks())
        counts = (len(re.findall(r"\n[^\n#%]", "\n" + text)) for text in self.texts())
        return all(any(total > rows for total in accumulate(each)) for each in (ends, counts))

    def _decoded(self) -> Iterator[tuple[str, bool]]:
        errors = "strict" if self._codec else "surrogateescape"
        decoder = codecs.getincrementaldecoder(self._codec or "utf-8")(errors)
        newlines, line = io.IncrementalNewlineDecoder(decoder, translate=True), 1
        for at, chunk in enumerate(self.chunks()):
            try:
                text = newlines.decode(chunk, last := len(chunk) < _CHUNK)
            except UnicodeError as error:
                byte = at * _CHUNK + getattr(error, "start", 0)
                raise InputError(f"byte {byte} is not valid {self._codec}") from None
            if not text.isascii() and re.search("[\udc80-\udcff]", text):
                # Digits and delimiters are the same in every code page; only names can be wrong.
                text = text.translate(_CP1252)
                note("not UTF-8, so read as Windows-1252 (see --encoding)")
            if controls := [text.index(code) for code in _CONTROLS if code in text]:
                line += text.count("\n", 0, first := min(controls))
                code = f"{ord(text[first]):#04x}"
                raise InputError(
                    f"line {line} has the control byte {code}; if this is a text file, remove it"
                )
            line += text.count("\n")
            yield text.replace("\ufeff", "").rstrip("\x1a" * last), last


def _last_break(text: str) -> int:
    """The end of the last line that ends outside quotes, unless a quote is simply astray."""
    end = at = text.rfind("\n") + 1
    quotes = text.count('"', 0, end)
    while quotes % 2 and at > max(end - 9999, 0):
        start = text.rfind("\n", 0, at - 1) + 1
        at, quotes = start, quotes - text.count('"', start, at)
    return end if quotes % 2 or not at else at


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly-ASCII text in UTF-16 has a zero in every other byte."""
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if 4 * max(even, odd) > len(head) and 4 * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
