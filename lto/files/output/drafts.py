"""Hidden folders in which output is made, and the moves that put it in place."""

import ctypes
import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from uuid import uuid4

from filelock import FileLock

_BENCH = re.compile(r"\.lto-[0-9a-f]{32}")
_LONGEST_SET_UP_S = 600
_AT_FDCWD, _EXCHANGE = -100, 2


def is_bench(path: Path) -> bool:
    return bool(_BENCH.fullmatch(path.name))


@contextmanager
def draft_in(parent: Path) -> Iterator[Path]:
    """Yield an unused path on a hidden bench, which is locked for as long as it is in use."""
    parent.mkdir(parents=True, exist_ok=True)
    _clear_abandoned(parent)
    bench = parent / f".lto-{uuid4().hex}"
    bench.mkdir()
    try:
        with FileLock(bench / "lock"):
            yield bench / "draft"
    finally:
        _clear(bench)


def save_to_disk(path: Path) -> None:
    """Wait until a file, or a folder's list of names, would survive a power cut."""
    # Not every system can open a folder, or flush one.
    with suppress(OSError) if path.is_dir() else nullcontext():
        handle = os.open(path, os.O_RDONLY if os.name == "posix" else os.O_RDWR)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def put_in_place(draft: Path, target: Path) -> None:
    if target.exists():
        shutil.copymode(target, draft)
    if not (draft.is_dir() and target.is_dir()):
        draft.replace(target)
    elif not _exchange(draft, target):
        (aside := draft.with_name("aside")).mkdir()
        target.rename(aside / target.name)
        draft.rename(target)
    save_to_disk(target.parent)


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step, as most file systems of Linux and macOS can."""
    libc, paths = ctypes.CDLL(None) if os.name == "posix" else None, (bytes(one), bytes(other))
    if swap := getattr(libc, "renameat2", None):
        return not swap(_AT_FDCWD, paths[0], _AT_FDCWD, paths[1], _EXCHANGE)
    if swap := getattr(libc, "renamex_np", None):
        return not swap(*paths, _EXCHANGE)
    return False


def _clear_abandoned(parent: Path) -> None:
    """A killed run leaves its bench unlocked."""
    for bench in filter(is_bench, parent.glob(".lto-*")):
        with suppress(OSError):
            if not bench.is_symlink() and not _may_be_about_to_be_locked(bench):
                with FileLock(bench / "lock", timeout=0):
                    _clear(bench)


def _may_be_about_to_be_locked(bench: Path) -> bool:
    is_bare = all(entry.name == "lock" for entry in bench.iterdir())
    return is_bare and time.time() - bench.stat().st_mtime < _LONGEST_SET_UP_S


def _clear(bench: Path) -> None:
    """Earlier output that was set aside, and never replaced, goes back."""
    for earlier in (bench / "aside").glob("*"):
        if not (bench.parent / earlier.name).exists():
            earlier.rename(bench.parent / earlier.name)
    shutil.rmtree(bench, ignore_errors=True)
