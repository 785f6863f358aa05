"""From the command line, through Hydra, to a stage and its validated configuration."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, cast

import hydra
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException, MissingConfigException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue, OmegaConfBaseException

from lto.errors import INTERRUPTED, InputError, unknown
from lto.files.bundled import CONF
from lto.files.documents import validate
from lto.stages import clock
from lto.stages.literals import as_typed, quote


class Stage(NamedTuple):
    """A config file in `conf`, and a module with a `Config` and a `run(config, *folders)`."""

    name: str
    module: str
    conf: Path = CONF


def launch(stage: Stage, folders: list[str], overrides: list[str], multirun: bool) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # An id or a path that the terminal's encoding lacks is spelt out, and is no error.
        sys.stdout.reconfigure(errors="backslashreplace")
    with _plain_errors():
        _refuse_unknown_keys(stage, overrides)
        overrides = [as_typed(stage.name, override, multirun) for override in overrides]
        if multirun:
            _sweep(stage, folders, overrides)
            return 0
        config = _compose(stage, overrides)
    status = _run(stage, folders, config)
    # A search that Ctrl-C cut short has still written its plan.
    return 0 if status == INTERRUPTED else status


def _compose(stage: Stage, overrides: list[str]) -> DictConfig:
    with hydra.initialize_config_dir(str(stage.conf), version_base="1.3"):
        return hydra.compose(stage.name, [*_search_path(stage), *overrides])


def _search_path(stage: Stage) -> list[str]:
    """A stage from outside the package may use the package's config groups."""
    return [] if stage.conf == CONF else [f"hydra.searchpath=[{quote(f'file://{CONF}')}]"]


def _run(stage: Stage, folders: list[str], config: DictConfig, job: int | None = None) -> int:
    with _plain_errors():
        values = cast(
            dict[str, Any], OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
        )
    if job is not None and isinstance(values.get("out"), str):
        out = Path(values["out"])
        values["out"] = out.parent / str(job) / out.name if stage.name == "fit" else out / str(job)
    module = import_module(stage.module)
    return int(module.run(validate(module.Config, values), *map(Path, folders)) or 0)


def _run_job(stage: Stage, folders: list[str], config: DictConfig) -> None:
    clock.restart()
    if _run(stage, folders, config, job=HydraConfig.get().job.num) == INTERRUPTED:
        raise KeyboardInterrupt


def _sweep(stage: Stage, folders: list[str], overrides: list[str]) -> None:
    if stage.name in ("check", "report", "ui"):
        raise InputError(f"lto {stage.name} has nothing to sweep")
    here = Path.cwd()

    @hydra.main(str(stage.conf), stage.name, version_base="1.3")
    def job(config: DictConfig) -> None:
        with chdir(here):
            _run_job(stage, folders, config)

    # Hydra offers sweeps only through sys.argv, and hides errors from us unless told otherwise.
    os.environ["HYDRA_FULL_ERROR"] = "1"
    arguments, sys.argv = sys.argv, ["lto", "--multirun", *_search_path(stage), *overrides]
    try:
        with _folder_fit_for_hydra(here):
            job()
    finally:
        sys.argv = arguments


@contextmanager
def _folder_fit_for_hydra(here: Path) -> Iterator[None]:
    """Hydra keeps a sweep's logs in the working directory, and interpolates its name."""
    if os.access(here, os.W_OK) and "${" not in str(here):
        yield
    else:
        with TemporaryDirectory() as elsewhere, chdir(elsewhere):
            yield


def _refuse_unknown_keys(stage: Stage, overrides: list[str]) -> None:
    known = [str(key) for key in _compose(stage, [])]
    for override in overrides:
        key = re.split(r"[=./@]", override.lstrip("+~"))[0]
        if key != "hydra" and key not in known:
            keyless = InputError(f"lto {stage.name} takes no keys")
            raise unknown("key", key, known) if known else keyless


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except MissingMandatoryValue as error:
        raise InputError(f"{error.full_key}= is required") from error
    except MissingConfigException as error:
        group, _, name = str(error.missing_cfg_file).rpartition("/")
        raise unknown(group, name, error.options or ()) from error
    except (HydraException, OmegaConfBaseException) as error:
        raise InputError(f"bad override: {str(error).splitlines()[0]}") from error
