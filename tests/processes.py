"""Running lto as a user does, in a process of its own."""

import os
import shutil
import subprocess
import sys

import pytest

LTO = [sys.executable, "-m", "lto"]


def run(*words, program=LTO, **options):
    words = [*program, *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True, timeout=300, **options)


def unprivileged(program=LTO):
    """Root may write anywhere, unless it gives up that capability."""
    if os.geteuid():
        return program
    humble = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    if not shutil.which("setpriv") or run("true", program=humble).returncode:
        pytest.skip("root ignores permissions, and setpriv cannot change that here")
    return [*humble, *program]


def make_read_only(folder):
    for path in (folder, *folder.rglob("*")):
        path.chmod(path.stat().st_mode & ~0o222)


def contents(folder):
    return {p.relative_to(folder): p.is_file() and p.read_bytes() for p in folder.rglob("*")}
