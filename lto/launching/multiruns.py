"""A multirun: Hydra's launcher runs the jobs, under one tracked run."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, chdir, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from lto.errors import EXPECTED, INTERRUPTED, InputError, UnfinishedError, complaint
from lto.launching import clock
from lto.launching.jobs import Stage, resolve
from lto.launching.launchers import limit_cores, survey
from lto.launching.terminal import note
from lto.runtime.workers import serve
from lto.tracking.client import tracked, under

# Where `out` names a file of such a kind, the jobs' folders are beside it.
_FILE_OUTPUTS = {"fit": (".json",), "report": (".html", ".htm")}


class _Outcome(NamedTuple):
    status: int
    message: str = ""


@dataclass(frozen=True)
class _Parameters:
    folders: list[str]
    overrides: list[str]
    track: bool


def sweep(stage: Stage, folders: list[str], overrides: list[str], tracks_itself: bool) -> int:
    """The highest exit status of any job. One that fails doesn't stop the others."""
    if stage.name == "ui":
        raise InputError("lto ui has nothing to sweep")
    every = [*stage.search_path, *([] if tracks_itself else ["+track=true"]), *overrides]
    plan, here = survey(stage.name, every), Path.cwd()
    parameters = _Parameters(folders, overrides, plan.is_tracked)
    with tracked("multirun", f"{stage.name} multirun", parameters) as record, under(record):
        parent = None if plan.in_sequence else record.stored_id()
        job = _Job(stage, folders, tracks_itself, here, os.getpid(), parent, plan.cores_each)
        with _folder_fit_for_hydra(here):
            outcomes = _launch(job, [*every, *plan.overrides])
        for number, (status, message) in enumerate(outcomes):
            if status:
                note(f"lto: job {number}: {message or f'exit status {status}'}")
                record.status = "FAILED"
        record.metrics({"jobs": len(outcomes), "failed_jobs": sum(o.status > 0 for o in outcomes)})
    return max(outcome.status for outcome in outcomes)


def _launch(job: "_Job", overrides: list[str]) -> list[_Outcome]:
    # `hydra.main` would read sys.argv, and drop what the jobs return.
    runner = GlobalHydra.instance().hydra
    assert runner is not None
    try:
        batches = runner.multirun(job.stage.name, job, [*overrides, "hydra.mode=MULTIRUN"])
    except RuntimeError as error:
        if not type(error).__module__.startswith(("submitit.", "joblib.")):
            raise
        raise UnfinishedError(f"the launcher lost a job: {str(error).splitlines()[0]}") from error
    return [done.return_value for batch in batches for done in batch]


@dataclass(frozen=True)
class _Job:
    """What a launcher calls: in this process, in another, or on another machine."""

    stage: Stage
    folders: list[str]
    tracks_itself: bool
    working_directory: Path
    launching_process: int
    parent_run: str | None
    cores: int | None

    def __call__(self, config: DictConfig) -> _Outcome:
        clock.restart()
        try:
            with self._surroundings():
                status = self._run(self._with_own_folder(resolve(config)))
        except EXPECTED as error:
            return _Outcome(*complaint(error))
        if status == INTERRUPTED:
            raise KeyboardInterrupt
        return _Outcome(status)

    @contextmanager
    def _surroundings(self) -> Iterator[None]:
        with ExitStack() as stack:
            stack.enter_context(chdir(self.working_directory))
            if os.getppid() == self.launching_process:
                serve(self.launching_process)
            if self.parent_run:
                stack.enter_context(under(self.parent_run))
            if self.cores:
                stack.enter_context(limit_cores(self.cores))
            yield

    def _with_own_folder(self, values: dict[str, Any]) -> dict[str, Any]:
        if not isinstance(values.get("out"), str):
            return values
        out, job = Path(values["out"]), str(HydraConfig.get().job.num)
        is_file = out.suffix.lower() in _FILE_OUTPUTS.get(self.stage.name, ())
        return values | {"out": out.parent / job / out.name if is_file else out / job}

    def _run(self, values: dict[str, Any]) -> int:
        if self.tracks_itself:
            return self.stage.run(values, self.folders)
        parameters = _Parameters(self.folders, [], bool(values.pop("track")))
        with tracked(self.stage.name, self.stage.name, parameters, **values) as record:
            if status := self.stage.run(values, self.folders):
                record.status = "FAILED"
        return status


@contextmanager
def _folder_fit_for_hydra(here: Path) -> Iterator[None]:
    """Hydra keeps a sweep's logs in the working directory, and interpolates its name."""
    if os.access(here, os.W_OK) and "${" not in str(here):
        yield
    else:
        with TemporaryDirectory() as elsewhere, chdir(elsewhere):
            yield
