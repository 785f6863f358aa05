import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support import ROOT
from tests.support.lowest_versions import lowest_versions, read_pyproject
from tests.support.processes import contents, make_read_only, run, unprivileged

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
PROJECT = read_pyproject()["project"]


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
    trial = (f"instances={example}", "methods=anneal", "iterations=1", f"out={out}/trial")
    assert len(lto_at_home("evaluate", *trial).splitlines()) == 1
    assert list(out.glob("mlruns/*/*/artifacts/convergence.png"))
    assert (contents(site), contents(home)) == (before, {})


@pytest.mark.slow
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_it_installs_from_a_git_url(tmp_path):
    subprocess.run([*PIP, "install", *OFFLINE, "--target=site", f"git+{ROOT.as_uri()}"], check=True)
    assert "method=lto" in solve_from(tmp_path / "site", "method=lto", "iterations=2")


def make(*words):
    """Runs make without the variables of the make that may be running these tests."""
    return subprocess.run(
        ["make", f"--directory={ROOT}", *words],
        env={"PATH": os.environ["PATH"]},
        capture_output=True,
        text=True,
    )


def test_the_lowest_versions_are_the_bounds_of_all_but_the_linters():
    project = {
        "name": "lto",
        "dependencies": ["numba<0.69,>=0.68", "rich >= 13; python_version >= '3.9'"],
        "optional-dependencies": {
            "dask": ["dask[distributed]>=2025.1"],
            "test": ["lto[dask]", "a-plug-in==1.4.0.dev6"],
            "dev": ["ruff"],
        },
    }
    expected = {"numba": "0.68", "rich": "13", "dask": "2025.1", "a-plug-in": "1.4.0.dev6"}
    assert lowest_versions(project) == expected


@pytest.mark.parametrize("requirement", ["rich", "rich<14", "rich; python_version >= '3.9'"])
def test_a_library_without_a_lower_bound_is_refused(requirement):
    project = {"name": "lto", "dependencies": [], "optional-dependencies": {"test": [requirement]}}
    with pytest.raises(SystemExit, match="give rich a lower bound"):
        lowest_versions(project)


def test_the_build_backend_has_the_bound_that_is_tested():
    lowest = lowest_versions(PROJECT)["hatchling"]
    assert read_pyproject()["build-system"]["requires"] == [f"hatchling>={lowest}"]


def test_every_library_is_pinned_to_a_version_that_is_allowed():
    pins = {}
    for line in (ROOT / "constraints.txt").read_text().splitlines():
        name, version = line.split("==")
        pins[canonicalize_name(name)] = version

    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for requirement in map(Requirement, group):
            if requirement.name != "lto":
                assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_make_tests_both_ends_of_the_pythons_that_we_claim():
    makefile = (ROOT / "Makefile").read_text()
    minor = dict(re.findall(r"^(LOWEST|NEWEST)_VERSION := 3\.(\d+)$", makefile, re.MULTILINE))
    assert PROJECT["requires-python"] == f">=3.{minor['LOWEST']},<3.{int(minor['NEWEST']) + 1}"


@pytest.mark.parametrize("end", ["LOWEST", "NEWEST"])
@pytest.mark.parametrize("name", ["absent", "old"])
def test_make_says_what_to_do_without_the_right_python(tmp_path, end, name):
    old = tmp_path / "old"
    old.write_text("#!/bin/sh\necho Python 3.9.18\n")
    old.chmod(0o755)
    venv = tmp_path / "venv"

    done = make(f"test-{end.lower()}", f"{end}_PYTHON={tmp_path / name}", f"{end}_VENV={venv}")
    assert done.returncode != 0
    assert f"add {end}_PYTHON=/path/to/python" in done.stderr
    assert not venv.exists()
