"""Measuring the time and the memory of a whole command."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psutil

BYTES_PER_MB = 10**6
_SAMPLING_INTERVAL_S = 0.1


class Cost(NamedTuple):
    """What a command took.

    Attributes
    ----------
    command
        As a table shows it: without ``model=``, whose path differs between machines.
    seconds
        From its start to its end.
    peak_mb
        The largest sum of resident sizes over the command and every process that it starts.
    """

    command: str
    seconds: float
    peak_mb: int


def measure_command(*words: str, folder: Path) -> Cost:
    """Run ``lto`` with these `words` in a new folder within `folder`, and so with a new store."""
    started = time.monotonic()
    peak_bytes = 0
    command = [sys.executable, "-m", "lto", *words]
    with TemporaryDirectory(dir=folder, ignore_cleanup_errors=True) as new_folder:
        process = psutil.Popen(command, cwd=new_folder, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            # A process may end while it is being measured.
            with suppress(psutil.Error):
                peak_bytes = max(peak_bytes, _resident_bytes(process))
            with suppress(psutil.TimeoutExpired):
                process.wait(_SAMPLING_INTERVAL_S)
        seconds = time.monotonic() - started
    if process.returncode:
        raise SystemExit(f"lto {' '.join(words)} failed")

    shown = [word for word in words if not word.startswith("model=")]
    return Cost(
        command=" ".join(["lto", *shown]),
        seconds=round(seconds, 2),
        peak_mb=peak_bytes // BYTES_PER_MB,
    )


def _resident_bytes(process: psutil.Process) -> int:
    processes = [process, *process.children(recursive=True)]
    return sum(member.memory_info().rss for member in processes)
