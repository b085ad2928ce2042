"""Writing a file whole or not at all."""

import os
import re
import secrets
import shutil
import sys
from pathlib import Path

from refmsr.model.errors import InputError

_MAX_LINKS = 40


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write beside ``path``, then rename over it. Text is written as UTF-8.

    A symbolic link is followed, and an existing file keeps its permissions. A device, a pipe and
    a stream that is open already (``/dev/stdout``, ``/dev/fd/3``) are written to, not replaced.
    """
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    target = Path(path)
    try:
        if (stream := _stream(target)) is not None:
            for printed in filter(None, (sys.stdout, sys.stderr)):
                printed.flush()
            with open(os.dup(stream) if isinstance(stream, int) else stream, "ab") as file:
                file.write(data)
        else:
            _replace(target.resolve(), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def require_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a hopeless output path before the work is done, not after."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if isinstance(stream := _stream(target), int):
        try:
            os.write(stream, b"")
        except OSError:
            raise InputError(f"cannot write {path}: it is not open for writing") from None
    elif not target.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {target.parent}")
    elif not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


def _stream(target: Path) -> int | Path | None:
    """Our own descriptor that ``target`` names, or a path to append to; None for a plain file.

    To open a descriptor's name again would lose its position, and the mode in which the shell
    opened it.
    """
    path = target
    for _ in range(_MAX_LINKS):
        path = Path(os.path.realpath(path.parent), path.name)
        if found := re.fullmatch(r"/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd/(\d{1,9})", str(path)):
            return int(found[2]) if found[1] in (None, str(os.getpid())) else path
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return target if target.exists() and not target.is_file() else None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".refmsr-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
