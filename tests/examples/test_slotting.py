import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from lto import kit
from tests.support import ROOT
from tests.support.processes import run

DOCS = ROOT / "docs"
PAGE = (DOCS / "guides" / "own-problem.md").read_text()


def test_the_example_goes_through_collect_fit_and_solve(tmp_path):
    pip = [sys.executable, "-m", "pip", "--quiet", "install", "--no-build-isolation", "--no-index"]
    subprocess.run([*pip, "--target=site", ROOT / "examples" / "slotting"], check=True)
    paths = filter(None, (str(tmp_path / "site"), os.environ.get("PYTHONPATH")))
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    steps = [shlex.split(line)[1:] for line in re.findall(r"^lto .*", PAGE.split("```")[1], re.M)]
    assert [step[0] for step in steps] == ["collect", "fit", "generate", "solve", "check"]
    blind = ["solve", "store", "method=random", "iterations=40", "out=blind"]
    for step in (*steps, blind):
        done = run(*step, *["track=false"] * (step[0] != "check"), env=environment)
        assert done.returncode == 0, done.stderr
        assert "lto report" not in done.stdout
    learned, random = (json.loads(Path(it, "summary.json").read_text()) for it in ("plan", "blind"))
    assert learned["objective"] < random["objective"]
    assert "has no report" in run("report", "store", "plan", env=environment).stderr


def test_a_file_cannot_name_code_that_is_not_installed_as_a_problem(command):
    Path("store").mkdir()
    Path("store/warehouse.yaml").write_text("format: 1\nproblem: this")
    status, printed = command("solve", "store")
    assert (status, "unknown problem 'this'" in printed) == (2, True)


def test_the_kit_is_what_its_page_lists():
    assert sorted(re.findall(r"`kit\.(\w+)", PAGE)) == sorted(kit.__all__)
