"""A place for what is slow to make again, even where the home folder is read-only."""

import os
import stat
import tempfile
from contextlib import suppress
from pathlib import Path

_OTHER_USERS_PERMISSIONS = stat.S_IRWXG | stat.S_IRWXO


def cache_folder(name: str, preferred: str | None = None) -> Path | None:
    """A writable folder that lasts from run to run, if there is one.

    It is ``lto/NAME`` in the `preferred` folder, or without one in the user's cache. If that can't
    be written, it is in the system's temporary folder.
    """
    # Path.home raises RuntimeError for a user who has none.
    with suppress(OSError, RuntimeError):
        root = preferred or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        return _make_writable_folder(Path(root, "lto", name))
    with suppress(OSError, RuntimeError):
        return _make_writable_folder(_private_temporary_folder() / name)
    return None


def _make_writable_folder(folder: Path) -> Path:
    """Raises OSError unless a file can really be made in it."""
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder


def _private_temporary_folder() -> Path:
    """Cached kernels are run as they are found, so nobody else may be able to put one there."""
    if os.name != "posix":
        return Path(tempfile.gettempdir(), "lto")  # Which is the user's own.

    user = os.geteuid()
    folder = Path(tempfile.gettempdir(), f"lto-{user}")
    folder.mkdir(mode=stat.S_IRWXU, exist_ok=True)

    status = folder.lstat()
    is_real_folder = stat.S_ISDIR(status.st_mode)
    is_open_to_others = status.st_mode & _OTHER_USERS_PERMISSIONS
    if not is_real_folder or status.st_uid != user or is_open_to_others:
        raise PermissionError(f"{folder} is not private")
    return folder
