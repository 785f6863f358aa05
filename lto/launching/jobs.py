"""One job: a stage's module, run with a validated configuration."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, cast

from hydra.errors import HydraException, MissingConfigException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue, OmegaConfBaseException

from lto.errors import InputError, unknown
from lto.files.bundled import CONF
from lto.files.documents import validate
from lto.keys import gather_problem_keys
from lto.launching.literals import quote


class Stage(NamedTuple):
    """A config file in `conf`, and a module with a `Config` and a `run(config, *folders)`."""

    name: str
    module: str
    conf: Path = CONF

    @property
    def search_path(self) -> list[str]:
        """The override by which a stage from outside the package uses its config groups."""
        return [] if self.conf == CONF else [f"hydra.searchpath=[{quote(f'file://{CONF}')}]"]

    def run(self, values: dict[str, Any], folders: Sequence[str]) -> int:
        module = import_module(self.module)
        config = validate(module.Config, gather_problem_keys(module.Config, values))
        return int(module.run(config, *map(Path, folders)) or 0)


def resolve(config: DictConfig) -> dict[str, Any]:
    with plain_errors():
        values = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    return cast(dict[str, Any], values)


@contextmanager
def plain_errors() -> Iterator[None]:
    try:
        yield
    except MissingMandatoryValue as error:
        raise InputError(f"{error.full_key}= is required") from error
    except MissingConfigException as error:
        group, _, name = str(error.missing_cfg_file).rpartition("/")
        if name.startswith("submitit_") and "submitit_local" not in (error.options or ()):
            raise InputError(
                f"{name} needs an extra. In lto's clone: pip install '.[slurm]'"
            ) from error
        raise unknown(group, name, error.options or ()) from error
    except (HydraException, OmegaConfBaseException) as error:
        raise InputError(f"bad override: {str(error).splitlines()[0]}") from error
