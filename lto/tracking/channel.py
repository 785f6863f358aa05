"""The command's end of the line to a `recorder` process.

Importing MLflow and creating its store take several seconds. In a process of its own, that
neither delays a plan nor holds up Ctrl-C, and a store that fails costs only a warning.
"""

import json
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import mkdtemp
from threading import Event, Thread

from lto.launching.terminal import note

PATIENCE_S = 60.0


class Channel:
    """Events go down one pipe, and files wait in a temporary folder.

    Up the other pipe come the id of the first run, and perhaps a warning. After a warning,
    nobody waits for the recorder any more.
    """

    def __init__(self, enabled: bool) -> None:
        self.patience_s = PATIENCE_S
        self._process: subprocess.Popen[str] | None = None
        self._first_run: str | None = None
        self._answered = Event()
        if enabled:
            self._start_recorder()
        self._listener = Thread(target=self._listen, daemon=True)
        self._listener.start()

    @property
    def is_open(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def send(self, **event: object) -> None:
        if self._process and self._process.stdin:
            # A recorder that has failed has said why.
            with suppress(OSError):
                self._process.stdin.write(json.dumps(event, default=str) + "\n")
                self._process.stdin.flush()

    def new_parcel(self) -> Path:
        """An empty folder for files, which the recorder removes."""
        return Path(mkdtemp(dir=self._spool))

    def first_run(self) -> str | None:
        """Waits for MLflow's id of the first run. None if it is not tracked."""
        self._answered.wait(PATIENCE_S)
        return self._first_run

    def close(self) -> None:
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()
            self._listener.join(self.patience_s)
            if self._listener.is_alive():
                note("Tracking is not finished yet. MLflow carries on in the background.")
            elif not self.is_open:
                shutil.rmtree(self._spool, ignore_errors=True)

    def _start_recorder(self) -> None:
        try:
            self._spool = mkdtemp(prefix="lto-tracking-")
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "lto.tracking.recorder", self._spool],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                encoding="utf-8",
                errors="replace",
                start_new_session=True,
            )
        except OSError as error:
            note(f"Warning: this run was not tracked. {error}")

    def _listen(self) -> None:
        if self._process and (warning := self._await_warning(self._process)):
            note(f"Warning: {warning}")
        self._answered.set()

    def _await_warning(self, recorder: subprocess.Popen[str]) -> str | None:
        for line in recorder.stdout or ():
            kind, _, text = line.strip().partition(" ")
            if kind == "warning":
                return text
            if kind == "run":
                self._first_run = text
                self._answered.set()
        status = recorder.wait()
        return f"this run was not tracked. The recorder ended with status {status}." * bool(status)
