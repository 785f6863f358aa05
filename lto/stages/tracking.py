"""Tracking runs in MLflow, by sending events to a `recorder` process.

Importing MLflow and creating its store take several seconds. In a process of its own, that
neither delays a plan nor holds up Ctrl-C, and a store that fails costs only a warning.
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from threading import Thread
from typing import Any
from uuid import uuid4

from lto.solving import Result
from lto.stages.terminal import note

FORMAT = 1
_PATIENCE_S = 60.0
PATIENCE_AFTER_CTRL_C_S = 0.5


class _Channel:
    """Events go down one pipe. A warning may come up the other, and then nobody waits any more."""

    def __init__(self, enabled: bool) -> None:
        self.patience_s = _PATIENCE_S
        self._process = _start_recorder() if enabled else None
        self._listener = Thread(target=self._relay_warning, daemon=True)
        self._listener.start()

    def send(self, **event: object) -> None:
        if self._process and self._process.stdin:
            # A recorder that has failed has said why.
            with suppress(OSError):
                self._process.stdin.write(json.dumps(event, default=str) + "\n")
                self._process.stdin.flush()

    def close(self) -> None:
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()
            self._listener.join(self.patience_s)
            if self._listener.is_alive():
                note("Tracking is not finished yet. MLflow carries on in the background.")

    def _relay_warning(self) -> None:
        if self._process and self._process.stdout:
            if warning := self._process.stdout.readline().strip():
                note(f"Warning: {warning}")
            elif status := self._process.wait():
                note(f"Warning: this run was not tracked. The recorder ended with status {status}.")


def _start_recorder() -> subprocess.Popen[str] | None:
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "lto.stages.recorder"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        )
    except OSError as error:
        note(f"Warning: this run was not tracked. {error}")
        return None


class Record:
    """One MLflow run."""

    def __init__(self, channel: _Channel) -> None:
        self._channel, self._id, self._status = channel, uuid4().hex, "FINISHED"

    def wait_at_most(self, seconds: float) -> None:
        """How long the command waits, as it ends, for the store to catch up."""
        self._channel.patience_s = seconds

    def metrics(self, values: Mapping[str, float], step: int = 0) -> None:
        self._send("metrics", points=[(name, float(n), step) for name, n in values.items()])

    def file(self, path: Path, folder: str | None = None) -> None:
        try:
            self._send("file", name=path.name, folder=folder, content=path.read_bytes().hex())
        except OSError as error:
            note(f"Warning: {path} was not tracked. {error.strerror}.")

    def result(self, result: Result, plan_folder: Path, model_file: Path) -> None:
        last = (result.iterations, result.seconds, result.objective)
        points = [
            (name, value, iteration)
            for iteration, seconds, objective in (*result.history, last)
            for name, value in (("objective", objective), ("seconds", seconds))
        ]
        self._send("metrics", points=points)
        proof = {"bound": result.bound, "gap": result.gap}
        figures = {name: n for name, n in proof.items() if n is not None} | result.figures
        self.metrics({"iterations": result.iterations, **figures}, result.iterations)
        self.file(model_file, "model")
        for path in sorted(plan_folder.iterdir()):
            self.file(path, "plan")
        if result.stopped_by == "interrupt":
            self._status = "KILLED"

    @contextmanager
    def child(self, stage: str, name: str, config: Any, **settled: object) -> Iterator["Record"]:
        with Record(self._channel).running(stage, name, config, settled, self._id) as record:
            yield record

    @contextmanager
    def running(
        self, stage: str, name: str, config: Any, settled: dict[str, object], parent: str | None
    ) -> Iterator["Record"]:
        tags = {"format": str(FORMAT), "stage": stage}
        self._send("start", name=name, config=asdict(config) | settled, tags=tags, parent=parent)
        try:
            yield self
        except KeyboardInterrupt:
            self._status = "KILLED"
            self.wait_at_most(PATIENCE_AFTER_CTRL_C_S)
            raise
        except BaseException:
            self._status = "FAILED"
            raise
        finally:
            self._send("end", status=self._status)

    def _send(self, kind: str, **details: object) -> None:
        self._channel.send(kind=kind, run=self._id, time_ms=int(1000 * time.time()), **details)


@contextmanager
def tracked(stage: str, name: str, config: Any, **settled: object) -> Iterator[Record]:
    """A run for a stage. `settled` holds what the config doesn't, such as the default method."""
    channel = _Channel(config.track)
    try:
        with Record(channel).running(stage, name, config, settled, None) as record:
            yield record
    finally:
        channel.close()
