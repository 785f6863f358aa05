"""The ``lto`` command. It imports a stage only to run it, so that help is quick."""

import json
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from keyword import iskeyword
from textwrap import wrap
from typing import NamedTuple

from lto.errors import BAD_INPUT, EXPECTED, INTERRUPTED, InputError, complaint, unknown
from lto.files.bundled import CONF
from lto.keys import Key
from lto.launching import clock
from lto.launching.problem_keys import declared_keys


class Command(NamedTuple):
    """A command, as its help shows it.

    Attributes
    ----------
    purpose
        What it does, in a sentence.
    paths
        The names of the files and folders that it takes before any key.
    main_keys
        The keys that its line of usage shows.
    """

    purpose: str
    paths: tuple[str, ...] = ()
    main_keys: str = ""


COMMANDS = {
    "import": Command(
        purpose="Make an instance from an order export.",
        paths=("FILE",),
        main_keys="out=INSTANCE [columns.order=NAME] [columns.sku=NAME] [columns.quantity=NAME]",
    ),
    "solve": Command(
        purpose="Plan an instance.",
        paths=("INSTANCE",),
        main_keys="out=PLAN [method=NAME] [time_limit=SECONDS] [seed=N] [workers=N]",
    ),
    "check": Command(
        purpose="Check a plan against every rule.",
        paths=("INSTANCE", "PLAN"),
    ),
    "report": Command(
        purpose="Draw a plan as a page, and write its pick lists.",
        paths=("INSTANCE", "PLAN"),
        main_keys="[out=FOLDER] [start=HH:MM]",
    ),
    "route": Command(
        purpose="Drive a plan on real paths, and measure its delay.",
        paths=("INSTANCE", "PLAN"),
        main_keys="[out=FOLDER]",
    ),
    "generate": Command(
        purpose="Make a random instance.",
        main_keys="size=NAME [seed=N] out=INSTANCE",
    ),
    "collect": Command(
        purpose="Solve subproblems to learn from.",
        main_keys="[samples=N] [instances=FOLDER]",
    ),
    "fit": Command(
        purpose="Fit a model to collected samples.",
        main_keys="[data=FOLDER] [out=MODEL]",
    ),
    "train": Command(
        purpose="Collect and fit in turns.",
        main_keys="[samples=N] [rounds=N]",
    ),
    "evaluate": Command(
        purpose="Compare methods.",
        main_keys="[methods=[A,B]] [time_limit=SECONDS]",
    ),
    "ui": Command(
        purpose="Serve the MLflow dashboard on this machine.",
        main_keys="[port=N]",
    ),
}

_HELP_FLAGS = {"-h", "--help"}
_MULTIRUN_FLAGS = {"-m", "--multirun"}
_HELP_WIDTH = 100


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default that of this process, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    return exit_status(lambda: _run(words))


def exit_status(command: Callable[[], int]) -> int:
    """Call a command and return its status. An error that a user can mend gets no traceback."""
    clock.restart()
    try:
        return command()
    except BrokenPipeError:
        # Python flushes stdout as it exits, which would fail once more.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BAD_INPUT
    except EXPECTED as error:
        status, message = complaint(error)
        print(f"lto: {message}", file=sys.stderr)
        return status
    except KeyboardInterrupt:
        print("lto: interrupted", file=sys.stderr)
        return INTERRUPTED


def _run(words: list[str]) -> int:
    if not words:
        print(_overview(), file=sys.stderr)
        return BAD_INPUT

    name, *arguments = words
    if name in _HELP_FLAGS:
        print(_overview())
    elif name == "--version":
        print(_version())
    elif name not in COMMANDS:
        raise unknown("command", name, COMMANDS)
    elif _HELP_FLAGS.intersection(arguments):
        print(_help(name))
    else:
        return _launch(name, arguments)
    return 0


def _launch(name: str, arguments: list[str]) -> int:
    is_multirun = bool(_MULTIRUN_FLAGS.intersection(arguments))
    words = [word for word in arguments if word not in _MULTIRUN_FLAGS]
    path_count = len(COMMANDS[name].paths)
    paths = words[:path_count]
    overrides = words[path_count:]
    if len(paths) < path_count or not all(map(_is_override, overrides)):
        raise InputError(f"usage: {_usage(name)}")

    from lto.launching.launch import Stage, launch

    module = f"{name}_" if iskeyword(name) else name
    return launch(Stage(name, f"lto.stages.{module}"), paths, overrides, is_multirun)


def _is_override(word: str) -> bool:
    """Whether the word sets a key, or deletes one as ``~key`` does."""
    return "=" in word or word.startswith("~")


def _version() -> str:
    from importlib.metadata import version

    return f"lto {version('lto')}"


def _usage(name: str) -> str:
    command = COMMANDS[name]
    return " ".join(("lto", name, *command.paths, command.main_keys)).strip()


def _overview() -> str:
    lines = ["A learn-then-optimize planner for robotic warehouses.", ""]
    for name, command in COMMANDS.items():
        lines.append(f"  {_usage(name)}")
        lines.append(f"      {command.purpose}")
    lines += [
        "",
        "Every key=value is a Hydra override, and -m starts a multirun.",
        "lto COMMAND --help lists a command's keys.",
        "Exit status: 0 done, 1 the plan breaks a rule, 2 bad input or usage.",
    ]
    return "\n".join(lines)


def _help(name: str) -> str:
    """The command's config file, comments and all, and then the keys that problems add."""
    heading = f"usage: {_usage(name)}\n\n{COMMANDS[name].purpose}"
    config_file = (CONF / f"{name}.yaml").read_text(encoding="utf-8")
    # Hydra's list of defaults comes first in the file, and ends with this entry.
    _, _, own_keys = config_file.partition("- _self_\n")
    keys = "\n".join([own_keys.strip(), *_problem_key_lines(name)])
    return f"{heading} Its keys and their defaults:\n\n{keys}" if keys else heading


def _problem_key_lines(command: str) -> Iterator[str]:
    """Each problem's keys, written as a config file would have them."""
    for problem, keys in declared_keys(command).items():
        if not keys:
            continue
        yield f"\n# For {problem}."
        width = max(len(_key_with_default(key)) for key in keys)
        for key in keys:
            yield from wrap(
                key.help,
                width=_HELP_WIDTH,
                initial_indent=f"{_key_with_default(key):{width}}  # ",
                subsequent_indent=f"{'':{width}}  # ",
            )


def _key_with_default(key: Key) -> str:
    default = key.default if isinstance(key.default, str) else json.dumps(key.default)
    return f"{key.name}: {default}"
