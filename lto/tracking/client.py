"""Tracking runs in MLflow, by sending events down a `Channel`."""

import shutil
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal
from uuid import uuid4

from lto.keys import spread_problem_keys
from lto.launching.terminal import note
from lto.tracking.channel import Channel

if TYPE_CHECKING:
    from lto.solving import AnyResult

FORMAT = 1
PATIENCE_AFTER_CTRL_C_S = 0.5
MOST_MEGABYTES = 100


class Record:
    """One MLflow run."""

    def __init__(self, channel: Channel, parent: "Record | str | None" = None) -> None:
        self.status: Literal["FINISHED", "FAILED", "KILLED"] = "FINISHED"
        self._channel, self._parent, self._id = channel, parent, uuid4().hex

    def wait_at_most(self, seconds: float) -> None:
        """How long the command waits, as it ends, for the store to catch up.

        A job of a multirun has no say: a cluster would kill a recorder that outlives its job.
        """
        if self._parent is None:
            self._channel.patience_s = seconds

    def metrics(self, values: Mapping[str, float], step: int = 0) -> None:
        self._send("metrics", points=[(name, float(n), step) for name, n in values.items()])

    def file(self, path: Path, folder: str | None = None) -> None:
        self.files([path], path.parent, folder)

    def files(self, paths: Iterable[Path], root: Path, folder: str | None) -> None:
        """Stores files in a folder of the run, under the names that they have below `root`."""

        def copy(parcel: Path) -> None:
            found = [path for path in paths if path.is_file()]
            if self._fit(found, folder or root.name):
                for path in found:
                    target = parcel / path.relative_to(root)
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, target)

        self.write(copy, folder)

    def write(self, fill: Callable[[Path], object], folder: str | None = None) -> None:
        """Stores what `fill` writes into an empty folder. An untracked run never calls it."""
        if self._channel.is_open:
            try:
                fill(parcel := self._channel.new_parcel())
                self._send("files", parcel=parcel, folder=folder)
            except OSError as error:
                note(f"Warning: some files were not tracked. {error}")

    def result(self, result: "AnyResult", plan_folder: Path) -> None:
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
        self.files(plan_folder.iterdir(), plan_folder, "plan")
        if result.stopped_by == "interrupt":
            self.status = "KILLED"

    def finishes_with(self, path: Path, text: str) -> None:
        """Should the command be killed now, the run is finished if the file holds the text."""
        self._send("last_step", path=path.absolute(), text=text)

    @contextmanager
    def child(
        self, stage: str, name: str, config: Any, /, *, took_s: float = 0, **settled: object
    ) -> Iterator["Record"]:
        """`took_s` dates back the run of work that a worker has just finished."""
        values = spread_problem_keys(config) | settled
        with Record(self._channel, self).running(stage, name, values, took_s) as record:
            yield record

    @contextmanager
    def running(
        self, stage: str, name: str, values: Mapping[str, object], took_s: float = 0
    ) -> Iterator["Record"]:
        parent = self._parent._id if isinstance(self._parent, Record) else self._parent
        tags = {"format": str(FORMAT), "stage": stage}
        self._send("start", took_s, name=name, config=values, tags=tags, parent=parent)
        try:
            yield self
        except KeyboardInterrupt:
            self.status = "KILLED"
            self.wait_at_most(PATIENCE_AFTER_CTRL_C_S)
            raise
        except BaseException:
            self.status = "FAILED"
            raise
        finally:
            self._send("end", status=self.status)

    def stored_id(self) -> str | None:
        """Waits for the id by which other processes know the command's outermost run."""
        return self._channel.first_run()

    def _fit(self, paths: list[Path], what: str) -> bool:
        megabytes = sum(path.stat().st_size for path in paths) / 1e6
        if megabytes > MOST_MEGABYTES:
            reason = f"{megabytes:,.0f} MB, over the limit of {MOST_MEGABYTES:g} MB"
            self._send("tag", key=f"left_out.{what.partition('/')[0]}", value=reason)
            note(f"The tracked run leaves out its {what}: {reason}.")
        return megabytes <= MOST_MEGABYTES

    def _send(self, kind: str, ago_s: float = 0, **details: object) -> None:
        time_ms = int(1000 * (time.time() - ago_s))
        self._channel.send(kind=kind, run=self._id, time_ms=time_ms, **details)


_multirun: ContextVar[Record | str | None] = ContextVar("multirun", default=None)


@contextmanager
def under(parent: Record | str | None) -> Iterator[None]:
    """Runs that start in the block are children: of a run of this process, or of a stored id."""
    token = _multirun.set(parent)
    try:
        yield
    finally:
        _multirun.reset(token)


@contextmanager
def tracked(stage: str, name: str, config: Any, /, **settled: object) -> Iterator[Record]:
    """A run for a stage. `settled` holds what the config doesn't, such as the default method."""
    values, parent = spread_problem_keys(config) | settled, _multirun.get()
    with ExitStack() as stack:
        if isinstance(parent, Record) and config.track:
            channel = parent._channel
        else:
            channel = stack.enter_context(closing(Channel(config.track)))
        yield stack.enter_context(Record(channel, parent).running(stage, name, values))
