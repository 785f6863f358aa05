"""The keys that problems declare, as Hydra and ``--help`` see them."""

from lto.keys import Key
from lto.problems import keys_by_problem


def command_keys(command: str) -> dict[str, list[Key]]:
    """The keys that each of the problems that ship adds to a command."""
    if command != "evaluate":
        return keys_by_problem(command)
    return {
        problem: [key for key in keys if key.in_evaluate]
        for problem, keys in keys_by_problem("solve").items()
    }


def hydra_defaults(command: str) -> dict[str, object]:
    """The values of those keys when the user gives none.

    Problems differ in their defaults for importing and generating, so there null leaves it to them.
    """
    has_shared_defaults = command in ("solve", "evaluate")
    return {
        key.name: key.default if has_shared_defaults else None
        for keys in command_keys(command).values()
        for key in keys
    }


def is_path_key(command: str, name: str) -> bool:
    """Whether a problem adds a key of that name to the command, for a file or a folder."""
    every_key = (key for keys in command_keys(command).values() for key in keys)
    return any(key.name == name and key.is_path for key in every_key)
