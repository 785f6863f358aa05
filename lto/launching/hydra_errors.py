"""Hydra's and OmegaConf's errors, as messages of one line."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from hydra.errors import HydraException, MissingConfigException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue, OmegaConfBaseException

from lto.errors import InputError, unknown


@contextmanager
def plain_errors() -> Iterator[None]:
    """Raise an `InputError` for whatever Hydra or OmegaConf refuses in the block."""
    try:
        yield
    except MissingMandatoryValue as error:
        raise InputError(f"{error.full_key}= is required") from error
    except MissingConfigException as error:
        raise _unknown_choice(error) from error
    except (HydraException, OmegaConfBaseException) as error:
        raise InputError(f"bad override: {str(error).splitlines()[0]}") from error


def resolve(config: DictConfig) -> dict[str, object]:
    """The values as plain data. An `InputError` names one that is missing or can't be resolved."""
    with plain_errors():
        values = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    return cast(dict[str, object], values)


def _unknown_choice(error: MissingConfigException) -> InputError:
    """The error for a name that a config group lacks, such as ``problem=cats``."""
    group, _, name = str(error.missing_cfg_file).rpartition("/")
    choices = error.options or ()
    if name.startswith("submitit_") and "submitit_local" not in choices:
        return InputError(f"{name} needs an extra. In lto's clone: pip install '.[slurm]'")
    return unknown(group, name, choices)
