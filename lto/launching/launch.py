"""From the command line, through Hydra, to a stage and its validated configuration."""

import io
import re
import sys
from collections.abc import Collection

import hydra
from hydra.core.config_store import ConfigStore

from lto.errors import INTERRUPTED, InputError, unknown
from lto.files.bundled import CONF
from lto.launching.jobs import Stage, plain_errors, resolve
from lto.launching.literals import as_typed
from lto.launching.problem_keys import hydra_defaults

__all__ = ["Stage", "launch"]


def launch(stage: Stage, folders: list[str], overrides: list[str], multirun: bool) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # An id or a path that the terminal's encoding lacks is spelt out, and is no error.
        sys.stdout.reconfigure(errors="backslashreplace")
    with plain_errors(), hydra.initialize_config_dir(str(stage.conf), "lto", version_base="1.3"):
        _offer_installed_problems(overrides)
        ConfigStore.instance().store("problem_keys", hydra_defaults(stage.name))
        keys = [str(key) for key in hydra.compose(stage.name, stage.search_path)]
        _refuse_unknown_keys(stage, overrides, [*keys, "track"] if multirun else keys)
        typed = [as_typed(stage.name, override, multirun) for override in overrides]
        if multirun:
            from lto.launching.multiruns import sweep

            return sweep(stage, folders, typed, tracks_itself="track" in keys)
        config = hydra.compose(stage.name, [*stage.search_path, *typed])
    status = stage.run(resolve(config), folders)
    # A search that Ctrl-C cut short has still written its plan.
    return 0 if status == INTERRUPTED else status


def _offer_installed_problems(overrides: list[str]) -> None:
    """A problem of another package has no file in the config group."""
    for key, _, names in (override.partition("=") for override in overrides):
        for name in re.split(", ?", names) if key == "problem" else ():
            if re.fullmatch(r"[\w-]+", name) and not (CONF / "problem" / f"{name}.yaml").exists():
                from lto.problems import load_problem

                problem = load_problem(name)
                sizes = {f"{use}_sizes": [*problem.sizes] for use in ("training", "evaluation")}
                node = {"name": name, "evaluation_methods": problem.method_names, **sizes}
                ConfigStore.instance().store(name, node, group="problem")


def _refuse_unknown_keys(stage: Stage, overrides: list[str], known: Collection[str]) -> None:
    for override in overrides:
        key = re.split(r"[=./@]", override.lstrip("+~"))[0]
        if key != "hydra" and key not in known:
            keyless = InputError(f"lto {stage.name} takes no keys")
            raise unknown("key", key, known) if known else keyless
