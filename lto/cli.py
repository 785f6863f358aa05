"""The ``lto`` command. It imports a stage only to run it, so that help is quick."""

import json
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from keyword import iskeyword
from typing import NamedTuple

from lto.errors import BAD_INPUT, EXPECTED, INTERRUPTED, InputError, complaint, unknown
from lto.files.bundled import CONF
from lto.launching import clock
from lto.launching.problem_keys import command_keys


class Command(NamedTuple):
    folders: tuple[str, ...]
    options: str
    purpose: str


COMMANDS = {
    "import": Command(
        ("FILE",),
        "out=INSTANCE [columns.order=NAME] [columns.sku=NAME] [columns.quantity=NAME]",
        "Make an instance from an order export.",
    ),
    "solve": Command(
        ("INSTANCE",),
        "out=PLAN [method=NAME] [time_limit=SECONDS] [seed=N] [workers=N]",
        "Plan an instance.",
    ),
    "check": Command(("INSTANCE", "PLAN"), "", "Check a plan against every rule."),
    "report": Command(
        ("INSTANCE", "PLAN"),
        "[out=FOLDER] [start=HH:MM]",
        "Draw a plan as a page, and write its pick lists.",
    ),
    "route": Command(
        ("INSTANCE", "PLAN"),
        "[out=FOLDER]",
        "Drive a plan on real paths, and measure its delay.",
    ),
    "generate": Command((), "size=NAME [seed=N] out=INSTANCE", "Make a random instance."),
    "collect": Command((), "[samples=N] [instances=FOLDER]", "Solve subproblems to learn from."),
    "fit": Command((), "[data=FOLDER] [out=MODEL]", "Fit a model to collected samples."),
    "train": Command((), "[samples=N] [rounds=N]", "Collect and fit in turns."),
    "evaluate": Command((), "[methods=[A,B]] [time_limit=SECONDS]", "Compare methods."),
    "ui": Command((), "[port=N]", "Serve the MLflow dashboard on this machine."),
}
_HELP = {"-h", "--help"}
_MULTIRUN = {"-m", "--multirun"}


def main(arguments: Sequence[str] | None = None) -> int:
    return exit_status(lambda: _run(list(sys.argv[1:] if arguments is None else arguments)))


def exit_status(command: Callable[[], int]) -> int:
    """An error that a user can mend gets a line, and no traceback."""
    clock.restart()
    try:
        return command()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BAD_INPUT
    except EXPECTED as error:
        status, message = complaint(error)
        print(f"lto: {message}", file=sys.stderr)
        return status
    except KeyboardInterrupt:
        print("lto: interrupted", file=sys.stderr)
        return INTERRUPTED


def _run(arguments: list[str]) -> int:
    if not arguments or arguments[0] in _HELP:
        print(_overview(), file=sys.stdout if arguments else sys.stderr)
        return 0 if arguments else BAD_INPUT
    name, *rest = arguments
    if name == "--version":
        from importlib.metadata import version

        print(f"lto {version('lto')}")
        return 0
    if name not in COMMANDS:
        raise unknown("command", name, COMMANDS)
    if _HELP.intersection(rest):
        print(_help(name))
        return 0
    words, count = [word for word in rest if word not in _MULTIRUN], len(COMMANDS[name].folders)
    folders, overrides = words[:count], words[count:]
    if len(folders) < count or not all("=" in word or word[:1] == "~" for word in overrides):
        raise InputError(f"usage: {_usage(name)}")

    from lto.launching.launch import Stage, launch

    stage = Stage(name, f"lto.stages.{name}{'_' * iskeyword(name)}")
    return launch(stage, folders, overrides, multirun=len(words) < len(rest))


def _usage(name: str) -> str:
    return " ".join(("lto", name, *COMMANDS[name].folders, COMMANDS[name].options)).strip()


def _overview() -> str:
    commands = "\n".join(f"  {_usage(name)}\n      {c.purpose}" for name, c in COMMANDS.items())
    return (
        f"A learn-then-optimize planner for robotic warehouses.\n\n{commands}\n\n"
        "Every key=value is a Hydra override, and -m starts a multirun.\n"
        "lto COMMAND --help lists a command's keys.\n"
        "Exit status: 0 done, 1 the plan breaks a rule, 2 bad input or usage."
    )


def _help(name: str) -> str:
    keys = (CONF / f"{name}.yaml").read_text(encoding="utf-8").partition("- _self_\n")[2].strip()
    keys += "".join(f"\n{line}" for line in _problem_keys(name))
    heading = f"usage: {_usage(name)}\n\n{COMMANDS[name].purpose}"
    return f"{heading} Its keys and their defaults:\n\n{keys}" if keys else heading


def _problem_keys(command: str) -> Iterator[str]:
    for problem, keys in command_keys(command).items():
        if keys:
            yield f"\n# For {problem}."
        for key in keys:
            default = key.default if isinstance(key.default, str) else json.dumps(key.default)
            yield f"{f'{key.name}: {default}':18}  # {key.help}"
