"""A file's bytes, unpacked if it is compressed. Its content tells how, and its name doesn't."""

import bz2
import gzip
import lzma
import re
import stat
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, cast
from zipfile import BadZipFile, ZipFile

from lto.errors import InputError
from lto.files.tables.limits import check_size, most_unpacked_bytes

ZIP = b"PK\x03\x04"

_BZIP2 = re.compile(rb"BZh\d1AY")
# zipfile raises RuntimeError for a password or an unknown method.
_DAMAGE = (OSError, EOFError, RuntimeError, UnicodeError, BadZipFile, zlib.error, lzma.LZMAError)


def signature(path: Path) -> bytes:
    """The first bytes of a file."""
    with _naming_faults(path):
        mode = path.stat().st_mode
        if not stat.S_ISREG(mode):
            kind = "folder" if stat.S_ISDIR(mode) else "pipe or a device"
            raise InputError(f"{path}: this is a {kind}, and a file is needed")
        with path.open("rb") as file:
            return file.read(8)


@contextmanager
def unpacked(path: Path) -> Iterator[IO[bytes]]:
    start = signature(path)
    with _naming_faults(path), ExitStack() as files:
        if start.startswith(b"\x1f\x8b"):
            yield cast(IO[bytes], files.enter_context(gzip.open(path)))
        elif _BZIP2.match(start):
            yield files.enter_context(bz2.open(path))
        elif start.startswith(b"\xfd7zXZ"):
            yield files.enter_context(lzma.open(path))
        elif start.startswith(ZIP):
            archive = files.enter_context(ZipFile(path))
            yield files.enter_context(archive.open(_only_member(path)))
        else:
            check_size(path, path.stat().st_size)
            yield files.enter_context(path.open("rb"))


def zip_members(path: Path) -> dict[str, int]:
    """The unpacked size of each file in a zip archive."""
    with _naming_faults(path), ZipFile(path) as archive:
        sizes = {entry.filename: entry.file_size for entry in archive.infolist()}
    check_size(path, sum(sizes.values()), most_unpacked_bytes(path))
    return sizes


def verify_zip(path: Path) -> None:
    """Refuse an archive whose files don't have the checksums and sizes that it declares."""
    with _naming_faults(path), ZipFile(path) as archive:
        if damaged := archive.testzip():
            raise BadZipFile(f"{damaged!r} fails its checksum")


def _only_member(path: Path) -> str:
    names = [name for name in zip_members(path) if not re.search(r"/$|^__MACOSX/", name)]
    if len(names) != 1:
        raise InputError(f"{path}: the archive holds {len(names)} files; unpack the one to read")
    return names[0]


@contextmanager
def _naming_faults(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        reason = getattr(error, "strerror", None) or f"the file is damaged ({error})"
        raise InputError(f"{path}: {reason}") from error
