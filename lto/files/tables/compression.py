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

ZIP_START = b"PK\x03\x04"
_GZIP_START = b"\x1f\x8b"
_XZ_START = b"\xfd7zXZ"
_BZIP2_START = re.compile(rb"BZh\d1AY")
SIGNATURE_BYTES = 8

_FOLDER_OR_MACOS_METADATA = re.compile(r"/$|^__MACOSX/")
_READ_ERRORS = (
    OSError,
    EOFError,
    RuntimeError,  # From zipfile, for a password or an unknown method.
    UnicodeError,
    BadZipFile,
    zlib.error,
    lzma.LZMAError,
)


def first_bytes(path: Path) -> bytes:
    """Enough of a file's start to tell its kind. Anything but a regular file is refused."""
    with _as_input_errors(path):
        mode = path.stat().st_mode
        if not stat.S_ISREG(mode):
            kind = "folder" if stat.S_ISDIR(mode) else "pipe or a device"
            raise InputError(f"{path}: this is a {kind}, and a file is needed")
        with path.open("rb") as file:
            return file.read(SIGNATURE_BYTES)


@contextmanager
def open_unpacked(path: Path) -> Iterator[IO[bytes]]:
    """Open a file that may be packed by gzip, bzip2 or xz, or be alone in a zip archive."""
    start = first_bytes(path)
    with _as_input_errors(path), ExitStack() as files:
        if start.startswith(_GZIP_START):
            yield cast(IO[bytes], files.enter_context(gzip.open(path)))
        elif _BZIP2_START.match(start):
            yield files.enter_context(bz2.open(path))
        elif start.startswith(_XZ_START):
            yield files.enter_context(lzma.open(path))
        elif start.startswith(ZIP_START):
            archive = files.enter_context(ZipFile(path))
            yield files.enter_context(archive.open(_only_member(path)))
        else:
            check_size(path, path.stat().st_size)
            yield files.enter_context(path.open("rb"))


def zip_member_sizes(path: Path) -> dict[str, int]:
    """By name: the unpacked bytes of each file in a zip archive. Too large a sum is refused."""
    with _as_input_errors(path), ZipFile(path) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
    check_size(path, sum(sizes.values()), most_unpacked_bytes(path))
    return sizes


def verify_zip(path: Path) -> None:
    """Refuse an archive whose files don't have the checksums and sizes that it declares."""
    with _as_input_errors(path), ZipFile(path) as archive:
        if damaged := archive.testzip():
            raise BadZipFile(f"{damaged!r} fails its checksum")


def _only_member(path: Path) -> str:
    names = [name for name in zip_member_sizes(path) if not _FOLDER_OR_MACOS_METADATA.search(name)]
    if len(names) != 1:
        raise InputError(f"{path}: the archive holds {len(names)} files; unpack the one to read")
    return names[0]


@contextmanager
def _as_input_errors(path: Path) -> Iterator[None]:
    """Turn a failure to read or unpack into an `InputError` that names the file."""
    try:
        yield
    except _READ_ERRORS as error:
        reason = getattr(error, "strerror", None) or f"the file is damaged ({error})"
        raise InputError(f"{path}: {reason}") from error
