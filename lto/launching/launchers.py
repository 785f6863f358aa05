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

# The values that the jobs give each key, as Hydra spells them.
Choices = dict[str, list[str]]


class Survey(NamedTuple):
    is_tracked: bool
    in_sequence: bool
    cores_each: int | None  # None is all that a job finds.
    overrides: list[str]  # For the launcher.


def survey(name: str, overrides: list[str]) -> Survey:
    config = _first_job(name, _choices(overrides))
    in_file = [f"{key}={values}" for key, values in (config.hydra.sweeper.params or {}).items()]
    choices, launcher = _choices([*in_file, *overrides]), config.hydra.launcher
    is_tracked = config.track is True or "true" in map(str.lower, choices.get("track", ()))
    jobs, batch = prod(map(len, choices.values())), _limit(config, "hydra.sweeper.max_batch_size")
    # Unless the user says how many jobs run at once, it is as many as their workers leave room for.
    workers = choices.get("workers", [str(config.get("workers"))])
    room = cores_each(max((int(n) for n in workers if n.isdecimal() and int(n)), default=1))
    match launcher._target_.rpartition(".")[2]:
        case "JoblibLauncher":
            at_once = min(jobs, batch or jobs, _limit(config, "hydra.launcher.n_jobs") or room)
            more = [f"hydra.launcher.n_jobs={at_once}", "hydra.launcher.batch_size=1"]
            return Survey(is_tracked, False, cores_each(at_once), more)
        case "LocalLauncher":
            at_once = min(jobs, batch or room)
            more = [f"hydra.sweeper.max_batch_size={at_once}"]
            return Survey(is_tracked, False, launcher.cpus_per_task or cores_each(at_once), more)
        case "SlurmLauncher" if not shutil.which("srun"):
            raise InputError("this machine has no Slurm; try hydra/launcher=submitit_local")
        case other:
            return Survey(is_tracked, other == "BasicLauncher", launcher.get("cpus_per_task"), [])


@contextmanager
def limit_cores(cores: int) -> Iterator[None]:
    """For `joblib.cpu_count`, which is what ``workers: null`` means, and for BLAS's threads."""
    names = ("LOKY_MAX_CPU_COUNT", *ParallelBackendBase.MAX_NUM_THREADS_VARS)
    # Numba refuses to see its variable change, and our kernels use none of its threads.
    limits = {name: str(cores) for name in names if not name.startswith("NUMBA")}
    with env_override(limits), threadpool_limits(cores):
        yield


def _choices(overrides: list[str]) -> Choices:
    choices: Choices = {}
    for parsed in OverridesParser.create(GlobalHydra.instance().config_loader()).parse_overrides(
        overrides
    ):
        key = parsed.get_key_element()
        if not parsed.is_sweep_override():
            choices[key] = [parsed.get_value_element_as_str()]
        elif not parsed.is_discrete_sweep() or not (values := [*parsed.sweep_string_iterator()]):
            raise InputError(f"{parsed.input_line}: a sweep needs a list or a range of values")
        else:
            choices[key] = values
    return choices


def _first_job(name: str, choices: Choices) -> DictConfig:
    overrides = [f"{key}={values[0]}" for key, values in choices.items()]
    return hydra.compose(name, overrides, return_hydra_config=True)


def _limit(config: DictConfig, key: str) -> int | None:
    """None for -1, which is Hydra's default. Like joblib, -2 is all cores but one."""
    if (value := OmegaConf.select(config, key)) in (None, -1):
        return None
    if not value:
        raise InputError(f"{key}: at least one job must run at a time")
    return int(effective_n_jobs(value))
