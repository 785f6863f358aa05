import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT
from tests.support.processes import contents, make_read_only, run, unprivileged

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def solve_from(installed, *options):
    environment = os.environ | {"PYTHONPATH": str(installed)}
    where = [sys.executable, "-c", "import lto; print(lto.__file__)"]
    assert subprocess.check_output(where, env=environment, text=True).startswith(str(installed))
    example = installed / "lto" / "data" / "examples" / "bookshop"
    words = [installed / "bin" / "lto", "solve", example, "track=false", *options]
    done = subprocess.run(words, env=environment, capture_output=True, text=True, check=True)
    assert json.loads(Path("plan/summary.json").read_text())["objective"] > 0
    return done.stderr


@pytest.mark.slow
def test_the_wheel_works_and_compiles_only_once_though_it_and_the_home_are_read_only(tmp_path):
    subprocess.run([*PIP, "wheel", *OFFLINE, ROOT], check=True)
    subprocess.run([*PIP, "install", *OFFLINE, "--target=site", *Path().glob("*.whl")], check=True)
    site, home, scratch, out = (tmp_path / name for name in ("site", "home", "scratch", "out"))
    for folder in (home, scratch):
        folder.mkdir()
    for folder in (home, site):
        make_read_only(folder)
    environment = {"HOME": str(home), "TMPDIR": str(scratch), "PYTHONPATH": str(site)}
    environment["PATH"] = os.environ["PATH"]
    example = site / "lto" / "data" / "examples" / "bookshop"
    before = contents(site)

    def lto_at_home(*words):
        done = run(*words, program=unprivileged([site / "bin" / "lto"]), env=environment, cwd=home)
        assert done.returncode == 0, done.stderr
        return done.stderr

    first = lto_at_home("solve", example, "iterations=100", f"out={out}/plan")
    assert ("Compiling" in first, "this run was not tracked" in first) == (True, True)
    sweep = ("-m", "iterations=100", f"out={out}/sweep", "track=false")
    assert "Compiling" not in lto_at_home("solve", example, *sweep)
    lto_at_home("report", example, out / "sweep" / "0", f"out={out}/report")
    assert "function drawConvergence" in (out / "report" / "report.html").read_text("utf-8")
    environment["MLFLOW_TRACKING_URI"] = f"sqlite:///{out}/runs.db"
    trial = (f"instances={example}", "methods=random", "iterations=1", f"out={out}/trial")
    assert len(lto_at_home("evaluate", *trial).splitlines()) == 1
    assert list(out.glob("mlruns/*/*/artifacts/convergence.png"))
    assert (contents(site), contents(home)) == (before, {})


@pytest.mark.slow
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_it_installs_from_a_git_url(tmp_path):
    subprocess.run([*PIP, "install", *OFFLINE, "--target=site", f"git+{ROOT.as_uri()}"], check=True)
    assert "method=lto" in solve_from(tmp_path / "site", "method=lto", "iterations=2")
