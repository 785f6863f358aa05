"""Hidden folders in which output is made, and the moves that put it in place.

A *draft* is a file or folder that is still being written. It lies in a *staging folder* beside its
target, and so on the same file system, where a rename can move it in one step::

    .lto-RANDOM/
        lock      Held for as long as the run uses the folder
        draft     The new output
        aside/    The earlier output, between two renames
"""

import ctypes
import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from filelock import FileLock

STAGING_PREFIX = ".lto-"
_STAGING_NAME = re.compile(re.escape(STAGING_PREFIX) + "[0-9a-f]{32}")
_LOCK = "lock"
_DRAFT = "draft"
_ASIDE = "aside"

# How long a run may take from making its staging folder to locking it.
_LONGEST_SET_UP_S = 600

# From the C headers. The flag is RENAME_EXCHANGE on Linux, and RENAME_SWAP on macOS.
_AT_FDCWD = -100
_EXCHANGE_FLAG = 2


def is_staging_folder(path: Path) -> bool:
    """Whether a path has the name of a staging folder."""
    return bool(_STAGING_NAME.fullmatch(path.name))


@contextmanager
def draft_in(parent: Path) -> Iterator[Path]:
    """Yield an unused path in a new staging folder inside `parent`, and remove that afterwards.

    The staging folders that killed runs have left in `parent` are cleared first.
    """
    parent.mkdir(parents=True, exist_ok=True)
    _clear_abandoned(parent)

    staging = parent / f"{STAGING_PREFIX}{uuid4().hex}"
    staging.mkdir()
    try:
        with FileLock(staging / _LOCK):
            yield staging / _DRAFT
    finally:
        _clear(staging)


def save_to_disk(path: Path) -> None:
    """Wait until a file, or a folder's list of names, would survive a power cut."""
    if path.is_dir():
        # Not every system can open a folder, or flush one.
        with suppress(OSError):
            _flush(path)
    else:
        _flush(path)


def put_in_place(draft: Path, target: Path) -> None:
    """Move a finished draft to its target. If it replaces one, it takes over its permissions."""
    if target.exists():
        shutil.copymode(target, draft)

    replaces_folder = draft.is_dir() and target.is_dir()
    if not replaces_folder:
        draft.replace(target)
    elif not _exchange(draft, target):
        aside = draft.with_name(_ASIDE)
        aside.mkdir()
        target.rename(aside / target.name)
        draft.rename(target)
    save_to_disk(target.parent)


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY if os.name == "posix" else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step, as most file systems of Linux and macOS can. True if done."""
    if os.name != "posix":
        return False
    libc = ctypes.CDLL(None)
    if hasattr(libc, "renameat2"):
        status = libc.renameat2(_AT_FDCWD, bytes(one), _AT_FDCWD, bytes(other), _EXCHANGE_FLAG)
    elif hasattr(libc, "renamex_np"):
        status = libc.renamex_np(bytes(one), bytes(other), _EXCHANGE_FLAG)
    else:
        return False
    return bool(status == 0)


def _clear_abandoned(parent: Path) -> None:
    """A killed run leaves its staging folder unlocked."""
    for staging in filter(is_staging_folder, parent.glob(f"{STAGING_PREFIX}*")):
        # A lock that is held raises Timeout, which is an OSError.
        with suppress(OSError):
            if staging.is_symlink() or _may_be_about_to_be_locked(staging):
                continue
            with FileLock(staging / _LOCK, timeout=0):
                _clear(staging)


def _may_be_about_to_be_locked(staging: Path) -> bool:
    is_unused = all(entry.name == _LOCK for entry in staging.iterdir())
    return is_unused and time.time() - staging.stat().st_mtime < _LONGEST_SET_UP_S


def _clear(staging: Path) -> None:
    """Remove a staging folder. Earlier output that was set aside, and never replaced, goes back."""
    for earlier in (staging / _ASIDE).glob("*"):
        original_place = staging.parent / earlier.name
        if not original_place.exists():
            earlier.rename(original_place)
    shutil.rmtree(staging, ignore_errors=True)
