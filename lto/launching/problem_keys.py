"""The keys that problems declare, as the commands offer them.

Hydra composes a command's keys before the problem is known, so a command has the keys of all the
problems that ship. The problem that runs then refuses a value for a key of another.

``lto --help`` uses this module, so it imports no library.
"""

from pathlib import Path

from lto.keys import Key
from lto.problems import keys_by_problem

# Problems that share a key of these commands declare it alike. For importing and generating, each
# has its own default and limits, which the command leaves to it.
_SOLVING_COMMANDS = ("solve", "evaluate")


def declared_keys(command: str) -> dict[str, list[Key]]:
    """By problem: the keys that it adds to a command, as it declares them."""
    if command != "evaluate":
        return keys_by_problem(command)
    return {
        problem: [key for key in keys if key.in_evaluate]
        for problem, keys in keys_by_problem("solve").items()
    }


def offered_keys(command: str) -> dict[str, Key]:
    """By name: those keys, with the types and defaults that they have on the command line."""
    keys = [key for keys in declared_keys(command).values() for key in keys]
    if command not in _SOLVING_COMMANDS:
        keys = [key._replace(default=None, annotation=_open_type(key)) for key in keys]
    return {key.name: _as_folder(key) if key.holds_plan else key for key in keys}


def is_path_key(command: str, name: str) -> bool:
    """Whether a problem adds a key of that name to the command, for a file or a folder."""
    key = offered_keys(command).get(name)
    return key is not None and key.is_path


def _open_type(key: Key) -> object:
    return Path | None if key.is_path else object


def _as_folder(key: Key) -> Key:
    return key._replace(annotation=Path | None)
