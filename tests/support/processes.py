"""Running lto as a user does, in a process of its own."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest

LTO = [sys.executable, "-m", "lto"]


def run(*words, program=LTO, **options):
    """Run a command to its end, and capture what it prints."""
    words = [*program, *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True, timeout=300, **options)


def unprivileged(program=LTO):
    """Root may write anywhere, unless it gives up that capability."""
    if os.geteuid():
        return program
    setpriv = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    if not shutil.which("setpriv") or run("true", program=setpriv).returncode:
        pytest.skip("root ignores permissions, and setpriv cannot change that here")
    return [*setpriv, *program]


def make_read_only(folder):
    for path in (folder, *folder.rglob("*")):
        path.chmod(path.stat().st_mode & ~0o222)


def contents(folder):
    """By path within the folder: the bytes of a file, or False for a folder."""
    return {
        path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")
    }


@contextmanager
def started(*words, program=LTO, **options):
    """A process in a group of its own, none of which outlives the block."""
    with subprocess.Popen(
        [*program, *map(str, words)],
        text=True,
        start_new_session=True,
        # A test run that was started in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **options,
    ) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def eventually(condition):
    """The first true value of a function. The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + 180
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return value


def family_of(process):
    """Every process that this one has started, and those that they have."""
    return psutil.Process(process.pid).children(recursive=True)


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def stamps(folder, pattern):
    """What changes when a file is written again, even with the same content."""
    # Drafts are in hidden folders.
    found = (path for path in Path(folder).glob(pattern) if ".lto-" not in str(path))
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in found}
