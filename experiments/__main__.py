"""Runs a study: ``python -m experiments pods/selectors [key=value ...] [-m]``."""

import sys
from pathlib import Path

from lto.cli import exit_status
from lto.errors import InputError, unknown
from lto.launching.launch import Stage, launch

HERE = Path(__file__).resolve().parent

# Every config file in a problem's folder is a study. Those in common/ hold the keys they share.
STUDIES = sorted(
    path.relative_to(HERE).with_suffix("").as_posix()
    for path in HERE.glob("*/**/*.yaml")
    if path.parent != HERE / "common"
)


def run(arguments: list[str]) -> int:
    """Run the study that the command line's `arguments` name, and return the exit status."""
    words = [word for word in arguments if word not in ("-m", "--multirun")]
    is_multirun = len(words) < len(arguments)
    if not words or "-h" in words or "--help" in words:
        print(__doc__, *STUDIES, sep="\n")
        return 0

    name, *overrides = words
    if name not in STUDIES:
        raise unknown("study", name, STUDIES)
    for override in overrides:
        if "=" not in override and not override.startswith("~"):
            raise InputError(f"{override!r} is no key=value")

    # The paper's setting of a study runs the same module as the quick one.
    module = "experiments." + name.replace("/paper/", "/").replace("/", ".")
    stage = Stage(name=name, module=module, conf=HERE)
    return launch(stage, paths=[], overrides=overrides, multirun=is_multirun)


if __name__ == "__main__":
    raise SystemExit(exit_status(lambda: run(sys.argv[1:])))
