"""How many jobs of a multirun Hydra's launcher runs at once, and each one's share of the cores."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from math import prod
from typing import NamedTuple

import hydra
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.utils import env_override
from joblib import ParallelBackendBase, effective_n_jobs
from omegaconf import DictConfig, OmegaConf
from threadpoolctl import threadpool_limits

from lto.errors import InputError
from lto.launching.parallel import cores_each

# By key: the values that the jobs give it, as Hydra spells them.
Choices = dict[str, list[str]]


class Sweep(NamedTuple):
    """The jobs of a multirun, before any has run.

    Attributes
    ----------
    first_job
        Its configuration, with Hydra's own part.
    choices
        The values of each key that the user or the config file overrides.
    """

    first_job: DictConfig
    choices: Choices

    @property
    def job_count(self) -> int:
        """The number of combinations of the choices."""
        return prod(len(values) for values in self.choices.values())

    @property
    def is_tracked(self) -> bool:
        """Whether any job is."""
        values = [value.lower() for value in self.choices.get("track", ())]
        return self.first_job.track is True or "true" in values

    @property
    def most_workers(self) -> int:
        """The most workers that a job asks for, or 1 if none does."""
        values = self.choices.get("workers", [str(self.first_job.get("workers"))])
        return max([1, *(int(value) for value in values if value.isdecimal())])


class Allocation(NamedTuple):
    """How the jobs of a multirun share the cores.

    Attributes
    ----------
    cores_each
        A job's cores. None is all that it finds.
    overrides
        Those that hold the launcher to its number of jobs at once.
    in_sequence
        Whether the jobs run in this process, one after another.
    """

    cores_each: int | None
    overrides: tuple[str, ...] = ()
    in_sequence: bool = False


def read_sweep(config_name: str, overrides: list[str]) -> Sweep:
    """Work out the jobs from the overrides, and from any sweep that the config file holds."""
    first_values = [f"{key}={values[0]}" for key, values in _choices(overrides).items()]
    first_job = hydra.compose(config_name, first_values, return_hydra_config=True)
    swept_in_file = first_job.hydra.sweeper.params or {}
    file_overrides = [f"{key}={values}" for key, values in swept_in_file.items()]
    return Sweep(first_job=first_job, choices=_choices([*file_overrides, *overrides]))


def allocate(sweep: Sweep) -> Allocation:
    """Share the cores among the jobs, as far as the chosen launcher leaves that to us."""
    launcher = sweep.first_job.hydra.launcher
    _, _, launcher_class = launcher._target_.rpartition(".")
    batch_size = _job_limit(sweep, "hydra.sweeper.max_batch_size")
    # Unless the user says how many jobs run at once, it is as many as their workers leave room for.
    room = cores_each(sweep.most_workers)

    if launcher_class == "JoblibLauncher":
        wanted = _job_limit(sweep, "hydra.launcher.n_jobs") or room
        at_once = min(wanted, sweep.job_count, batch_size or sweep.job_count)
        return Allocation(
            cores_each=cores_each(at_once),
            overrides=(f"hydra.launcher.n_jobs={at_once}", "hydra.launcher.batch_size=1"),
        )

    if launcher_class == "LocalLauncher":
        # Submitit starts all the jobs of a batch together.
        at_once = min(batch_size or room, sweep.job_count)
        return Allocation(
            cores_each=launcher.cpus_per_task or cores_each(at_once),
            overrides=(f"hydra.sweeper.max_batch_size={at_once}",),
        )

    if launcher_class == "SlurmLauncher" and not shutil.which("srun"):
        raise InputError("this machine has no Slurm; try hydra/launcher=submitit_local")
    return Allocation(
        cores_each=launcher.get("cpus_per_task"),
        in_sequence=launcher_class == "BasicLauncher",
    )


@contextmanager
def limit_cores(cores: int) -> Iterator[None]:
    """Hold the block to so many cores.

    That binds `joblib.cpu_count`, which is what ``workers: null`` means, and the threads of BLAS.
    """
    variables = ("LOKY_MAX_CPU_COUNT", *ParallelBackendBase.MAX_NUM_THREADS_VARS)
    # Numba refuses to see its variable change, and our kernels use none of its threads.
    limits = {name: str(cores) for name in variables if not name.startswith("NUMBA")}
    with env_override(limits), threadpool_limits(cores):
        yield


def _choices(overrides: list[str]) -> Choices:
    parser = OverridesParser.create(GlobalHydra.instance().config_loader())
    choices: Choices = {}
    for override in parser.parse_overrides(overrides):
        if not override.is_sweep_override():
            values = [override.get_value_element_as_str()]
        elif override.is_discrete_sweep():
            values = list(override.sweep_string_iterator())
        else:
            values = []
        if not values:
            raise InputError(f"{override.input_line}: a sweep needs a list or a range of values")
        choices[override.get_key_element()] = values
    return choices


def _job_limit(sweep: Sweep, key: str) -> int | None:
    """How many jobs at once a key of Hydra's allows. As in joblib, -2 is all cores but one.

    It is None for -1, which is Hydra's default.
    """
    value = OmegaConf.select(sweep.first_job, key)
    if value in (None, -1):
        return None
    if not value:
        raise InputError(f"{key}: at least one job must run at a time")
    return int(effective_n_jobs(value))
