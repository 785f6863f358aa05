"""A multirun: Hydra's launcher runs the jobs, under one tracked run."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, chdir, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig

from lto.errors import EXPECTED, INTERRUPTED, InputError, UnfinishedError, complaint
from lto.launching import clock
from lto.launching.hydra_errors import resolve
from lto.launching.launchers import allocate, limit_cores, read_sweep
from lto.launching.stage import Stage
from lto.notes import note
from lto.runtime.workers import serve
from lto.tracking.client import Record, tracked, under

# By stage: the suffixes with which its ``out`` names a file, and no folder.
_FILE_SUFFIXES = {"fit": (".json",), "report": (".html", ".htm")}


class _Outcome(NamedTuple):
    """A job's exit status, with the message of the error that ended it."""

    status: int
    message: str = ""


@dataclass(frozen=True)
class _RunParameters:
    """What the run of a multirun records, and that of a job whose stage tracks nothing itself."""

    folders: list[str]
    overrides: list[str]
    track: bool


def run_multirun(stage: Stage, paths: list[str], overrides: list[str], tracks_itself: bool) -> int:
    """Run every job, even if some fail, and return the highest exit status of any.

    Parameters
    ----------
    stage, paths
        As for `launch`.
    overrides
        With their paths and names quoted already.
    tracks_itself
        Whether the stage has the key ``track``. If not, each job is tracked from here.
    """
    if stage.name == "ui":
        raise InputError("lto ui has nothing to sweep")
    added_keys = [] if tracks_itself else ["+track=true"]
    all_overrides = [*stage.search_path, *added_keys, *overrides]
    sweep = read_sweep(stage.name, all_overrides)
    allocation = allocate(sweep)

    parameters = _RunParameters(folders=paths, overrides=overrides, track=sweep.is_tracked)
    with tracked("multirun", f"{stage.name} multirun", parameters) as record, under(record):
        job = _Job(
            stage=stage,
            paths=paths,
            tracks_itself=tracks_itself,
            working_directory=Path.cwd(),
            launching_process=os.getpid(),
            parent_run_id=None if allocation.in_sequence else record.stored_id(),
            cores=allocation.cores_each,
        )
        with _in_a_folder_for_hydras_logs():
            outcomes = _launch(job, [*all_overrides, *allocation.overrides])
        _report_failures(outcomes, record)
    return max(outcome.status for outcome in outcomes)


@dataclass(frozen=True, kw_only=True)
class _Job:
    """What a launcher calls: in this process, in another, or on another machine.

    Attributes
    ----------
    stage, paths, tracks_itself
        As for `run_multirun`.
    working_directory, launching_process
        The command's folder and process id.
    parent_run_id
        MLflow's id of the multirun's run. A job in the command's own process needs none.
    cores
        The job's share. None is all that it finds.
    """

    stage: Stage
    paths: list[str]
    tracks_itself: bool
    working_directory: Path
    launching_process: int
    parent_run_id: str | None
    cores: int | None

    def __call__(self, config: DictConfig) -> _Outcome:
        clock.restart()
        try:
            with self._as_part_of_the_command():
                values = self._with_own_out(resolve(config))
                status = self._run(values)
        except EXPECTED as error:
            status, message = complaint(error)
            return _Outcome(status, message)
        if status == INTERRUPTED:
            raise KeyboardInterrupt
        return _Outcome(status)

    @contextmanager
    def _as_part_of_the_command(self) -> Iterator[None]:
        """Work in the command's folder, under its run and within the job's share of the cores."""
        with ExitStack() as stack:
            stack.enter_context(chdir(self.working_directory))
            if os.getppid() == self.launching_process:
                serve(self.launching_process)
            if self.parent_run_id:
                stack.enter_context(under(self.parent_run_id))
            if self.cores:
                stack.enter_context(limit_cores(self.cores))
            yield

    def _with_own_out(self, values: dict[str, object]) -> dict[str, object]:
        """Job k writes to ``out/k``, or to a folder ``k`` beside `out` if that is a file."""
        shared_out = values.get("out")
        if not isinstance(shared_out, str):
            return values
        out = Path(shared_out)
        number = str(HydraConfig.get().job.num)
        is_file = out.suffix.lower() in _FILE_SUFFIXES.get(self.stage.name, ())
        own_out = out.parent / number / out.name if is_file else out / number
        return values | {"out": own_out}

    def _run(self, values: dict[str, object]) -> int:
        if self.tracks_itself:
            return self.stage.run(values, self.paths)

        track = bool(values.pop("track"))
        parameters = _RunParameters(folders=self.paths, overrides=[], track=track)
        with tracked(self.stage.name, self.stage.name, parameters, **values) as record:
            status = self.stage.run(values, self.paths)
            if status:
                record.status = "FAILED"
        return status


def _launch(job: _Job, overrides: list[str]) -> list[_Outcome]:
    # `hydra.main` would read sys.argv, and drop what the jobs return.
    runner = GlobalHydra.instance().hydra
    assert runner is not None
    try:
        batches = runner.multirun(job.stage.name, job, [*overrides, "hydra.mode=MULTIRUN"])
    except RuntimeError as error:
        is_from_launcher = type(error).__module__.startswith(("submitit.", "joblib."))
        if not is_from_launcher:
            raise
        raise UnfinishedError(f"the launcher lost a job: {str(error).splitlines()[0]}") from error
    return [finished.return_value for batch in batches for finished in batch]


def _report_failures(outcomes: list[_Outcome], record: Record) -> None:
    failed_jobs = 0
    for number, outcome in enumerate(outcomes):
        if outcome.status:
            reason = outcome.message or f"exit status {outcome.status}"
            note(f"lto: job {number}: {reason}")
            record.status = "FAILED"
            failed_jobs += 1
    record.metrics({"jobs": len(outcomes), "failed_jobs": failed_jobs})


@contextmanager
def _in_a_folder_for_hydras_logs() -> Iterator[None]:
    """Hydra keeps a multirun's logs in the working directory, and interpolates its name."""
    here = Path.cwd()
    if os.access(here, os.W_OK) and "${" not in str(here):
        yield
    else:
        with TemporaryDirectory() as elsewhere, chdir(elsewhere):
            yield
