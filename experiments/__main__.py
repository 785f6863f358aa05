"""Runs a study: ``python -m experiments pods/selectors [key=value ...] [-m]``."""

import sys
from pathlib import Path

from lto.cli import exit_status
from lto.errors import InputError, unknown
from lto.launching.launch import Stage, launch

HERE = Path(__file__).resolve().parent
STUDIES = sorted(
    path.relative_to(HERE).with_suffix("").as_posix() for path in HERE.glob("*/**/*.yaml")
)


def run(arguments: list[str]) -> int:
    words = [word for word in arguments if word not in ("-m", "--multirun")]
    if not words or {"-h", "--help"} & {*words}:
        print(__doc__, *STUDIES, sep="\n")
        return 0
    name, *overrides = words
    if name not in STUDIES:
        raise unknown("study", name, STUDIES)
    if stray := [word for word in overrides if "=" not in word and word[:1] != "~"]:
        raise InputError(f"{stray[0]!r} is no key=value")
    problem, *_, study = name.split("/")
    stage = Stage(name, f"experiments.{problem}.{study}", HERE)
    return launch(stage, [], overrides, multirun=len(words) < len(arguments))


if __name__ == "__main__":
    raise SystemExit(exit_status(lambda: run(sys.argv[1:])))
