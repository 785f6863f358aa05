import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from lto import kit
from tests.docs.pages import code_blocks, read_page
from tests.support import ROOT
from tests.support.processes import run

PAGE = read_page("guides/own-problem.md")
EXAMPLE = ROOT / "examples" / "slotting"


def install_example(folder):
    """Returns an environment in which Python finds it."""
    pip = [sys.executable, "-m", "pip", "--quiet", "install", "--no-build-isolation", "--no-index"]
    subprocess.run([*pip, f"--target={folder}", EXAMPLE], check=True)
    paths = filter(None, (str(folder), os.environ.get("PYTHONPATH")))
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)}


def objective(plan):
    return json.loads(Path(plan, "summary.json").read_text())["objective"]


@pytest.mark.slow
def test_the_example_goes_through_collect_fit_and_solve(tmp_path):
    environment = install_example(tmp_path / "site")
    (commands,) = code_blocks(PAGE, "sh")
    steps = [shlex.split(line) for line in re.findall(r"^lto (.*)", commands, re.MULTILINE)]
    assert [step[0] for step in steps] == ["collect", "fit", "generate", "solve", "check"]

    without_model = ["solve", "store", "method=random", "iterations=40", "out=random-plan"]
    for name, *words in (*steps, without_model):
        untracked = [] if name == "check" else ["track=false"]
        done = run(name, *words, *untracked, env=environment)
        assert done.returncode == 0, done.stderr
        assert "lto report" not in done.stdout

    assert objective("plan") < objective("random-plan")
    assert "has no report" in run("report", "store", "plan", env=environment).stderr


def test_the_code_on_the_page_is_that_of_the_example():
    (feature,) = code_blocks(PAGE, "python")
    (entry_point,) = code_blocks(PAGE, "toml")
    assert feature in (EXAMPLE / "slotting.py").read_text()
    assert entry_point in (EXAMPLE / "pyproject.toml").read_text()


def test_the_kit_is_what_its_page_lists():
    _guide, heading, table = PAGE.partition("## The names in `lto.kit`")
    assert heading
    assert sorted(re.findall(r"`kit\.(\w+)", table)) == sorted(kit.__all__)
