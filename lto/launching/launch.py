"""From the command line, through Hydra, to a stage."""

import io
import re
import sys
from collections.abc import Collection
from functools import cache

import hydra
from hydra.core.config_store import ConfigStore

from lto.errors import INTERRUPTED, InputError, unknown
from lto.files.bundled import CONF
from lto.launching.hydra_errors import plain_errors, resolve
from lto.launching.literals import as_typed
from lto.launching.problem_keys import offered_keys
from lto.launching.stage import Stage
from lto.problems import load_problem

__all__ = ["Stage", "launch"]


def launch(stage: Stage, paths: list[str], overrides: list[str], multirun: bool) -> int:
    """Compose a stage's configuration, run the stage, and return the exit status.

    Parameters
    ----------
    stage
        What to run.
    paths
        The arguments before the keys, such as the instance of ``lto solve``.
    overrides
        Each ``key=value``, as the user typed it.
    multirun
        Whether to run a job for each combination of the values that the overrides list.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        # An id or a path that the terminal's encoding lacks is spelt out, and is no error.
        sys.stdout.reconfigure(errors="backslashreplace")

    with plain_errors(), hydra.initialize_config_dir(str(stage.conf), "lto", version_base="1.3"):
        _offer_installed_problems(overrides)
        _offer_problem_keys(stage)
        keys = _keys_of(stage)
        # Every multirun is tracked, even that of a stage which otherwise is not.
        _refuse_unknown_keys(stage, overrides, known=[*keys, "track"] if multirun else keys)
        quoted = [as_typed(stage.name, override, multirun) for override in overrides]
        if multirun:
            # Its libraries are slow to import.
            from lto.launching.multiruns import run_multirun

            return run_multirun(stage, paths, quoted, tracks_itself="track" in keys)
        config = hydra.compose(stage.name, [*stage.search_path, *quoted])

    status = stage.run(resolve(config), paths)
    # A search that Ctrl-C cut short has still written its plan.
    return 0 if status == INTERRUPTED else status


def _offer_installed_problems(overrides: list[str]) -> None:
    """Add to the config group ``problem`` each that is asked for, but has no file there."""
    names = []
    for override in overrides:
        key, _, value = override.partition("=")
        if key == "problem":
            names += re.split(", ?", value)

    for name in names:
        # Anything but a plain name is Hydra's syntax, such as choice(A,B).
        is_plain = re.fullmatch(r"[\w-]+", name)
        if is_plain and not (CONF / "problem" / f"{name}.yaml").exists():
            problem = load_problem(name)
            values = {
                "name": name,
                "evaluation_methods": problem.method_names,
                "training_sizes": list(problem.sizes),
                "evaluation_sizes": list(problem.sizes),
            }
            ConfigStore.instance().store(name, values, group="problem")


def _offer_problem_keys(stage: Stage) -> None:
    """Give Hydra the ``problem_keys`` that the stage's config file may list among its defaults."""
    defaults = {key.name: key.default for key in offered_keys(stage.name).values()}
    ConfigStore.instance().store("problem_keys", defaults)


@cache  # Composing is slow, and one process may run many commands.
def _keys_of(stage: Stage) -> tuple[str, ...]:
    """The stage's keys as messages list them: its own, then the problems', then ``track``."""
    keys = [str(key) for key in hydra.compose(stage.name, stage.search_path)]
    problem_keys = offered_keys(stage.name)
    if problem_keys:
        keys.sort(key=lambda key: (key == "track", key in problem_keys))
    return tuple(keys)


def _refuse_unknown_keys(stage: Stage, overrides: list[str], known: Collection[str]) -> None:
    """Hydra would add a key that has a ``+``, and would suggest no other for one that has none."""
    for override in overrides:
        top_key, *_ = re.split(r"[=./@]", override.lstrip("+~"))
        if top_key == "hydra" or top_key in known:
            continue
        if not known:
            raise InputError(f"lto {stage.name} takes no keys")
        raise unknown("key", top_key, known)
