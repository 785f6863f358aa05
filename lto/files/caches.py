"""A place for what is slow to make again, even where the home folder is read-only."""

import os
import stat
import tempfile
from contextlib import suppress
from functools import partial
from pathlib import Path


def cache_folder(name: str, preferred: str | None = None) -> Path | None:
    """A writable folder that lasts from run to run, if there is one."""
    for root in (partial(_usual_folder, preferred), _private_temporary_folder):
        with suppress(OSError, RuntimeError):
            folder = root() / name
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _usual_folder(preferred: str | None) -> Path:
    return Path(preferred or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "lto")


def _private_temporary_folder() -> Path:
    """Cached kernels are run as they are found, so nobody else may be able to put one there."""
    if os.name != "posix":
        return Path(tempfile.gettempdir(), "lto")  # Which is the user's own.
    folder = Path(tempfile.gettempdir(), f"lto-{os.geteuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.geteuid() or found.st_mode & 0o077:
        raise PermissionError(f"{folder} is not private")
    return folder
