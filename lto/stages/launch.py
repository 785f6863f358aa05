"""From the command line, through Hydra, to a stage and its validated configuration."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from importlib import import_module
from keyword import iskeyword
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import hydra
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException, MissingConfigException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue, OmegaConfBaseException

from lto.errors import INTERRUPTED, InputError, unknown
from lto.files.bundled import CONF
from lto.files.documents import validate
from lto.stages import clock
from lto.stages.literals import as_typed


def launch(stage: str, folders: list[str], overrides: list[str], multirun: bool) -> int:
    """A stage is a module with a `Config`, and a `run` that takes it and the folders."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # An id or a path that the terminal's encoding lacks is spelt out, and is no error.
        sys.stdout.reconfigure(errors="backslashreplace")
    with _plain_errors():
        _refuse_unknown_keys(stage, overrides)
        overrides = [as_typed(stage, override, multirun) for override in overrides]
        if multirun:
            _sweep(stage, folders, overrides)
            return 0
        config = _compose(stage, overrides)
    status = _run(stage, folders, config)
    # A search that Ctrl-C cut short has still written its plan.
    return 0 if status == INTERRUPTED else status


def _compose(stage: str, overrides: list[str]) -> DictConfig:
    with hydra.initialize_config_dir(str(CONF), version_base="1.3"):
        return hydra.compose(stage, overrides)


def _run(stage: str, folders: list[str], config: DictConfig, job: int | None = None) -> int:
    with _plain_errors():
        values = cast(
            dict[str, Any], OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
        )
    if job is not None and isinstance(values.get("out"), str):
        out = Path(values["out"])
        values["out"] = out.parent / str(job) / out.name if stage == "fit" else out / str(job)
    module = import_module(f"lto.stages.{stage}{'_' * iskeyword(stage)}")
    return int(module.run(validate(module.Config, values), *map(Path, folders)) or 0)


def _run_job(stage: str, folders: list[str], config: DictConfig) -> None:
    clock.restart()
    if _run(stage, folders, config, job=HydraConfig.get().job.num) == INTERRUPTED:
        raise KeyboardInterrupt


def _sweep(stage: str, folders: list[str], overrides: list[str]) -> None:
    if stage in ("check", "report", "ui"):
        raise InputError(f"lto {stage} has nothing to sweep")
    here = Path.cwd()

    @hydra.main(str(CONF), stage, version_base="1.3")
    def job(config: DictConfig) -> None:
        with chdir(here):
            _run_job(stage, folders, config)

    # Hydra offers sweeps only through sys.argv, and hides errors from us unless told otherwise.
    os.environ["HYDRA_FULL_ERROR"] = "1"
    arguments, sys.argv = sys.argv, ["lto", "--multirun", *overrides]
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


def _refuse_unknown_keys(stage: str, overrides: list[str]) -> None:
    known = [str(key) for key in _compose(stage, [])]
    for override in overrides:
        key = re.split(r"[=./@]", override.lstrip("+~"))[0]
        if key != "hydra" and key not in known:
            raise unknown("key", key, known) if known else InputError(f"lto {stage} takes no keys")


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
