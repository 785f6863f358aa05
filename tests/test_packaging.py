import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import lto

ROOT = Path(__file__).parents[1]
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


def test_the_wheel_solves_and_compiles_only_once(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    subprocess.run([*PIP, "wheel", *OFFLINE, ROOT], check=True)
    subprocess.run([*PIP, "install", *OFFLINE, "--target=site", *Path().glob("*.whl")], check=True)
    assert "Compiling" in solve_from(tmp_path / "site", "iterations=100")
    assert "Compiling" not in solve_from(tmp_path / "site", "iterations=100")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_it_installs_from_a_git_url(tmp_path):
    subprocess.run([*PIP, "install", *OFFLINE, "--target=site", f"git+{ROOT.as_uri()}"], check=True)
    assert "method=lto" in solve_from(tmp_path / "site", "method=lto", "iterations=2")


def test_the_public_names_are_those_in_the_docs():
    page = (ROOT / "docs" / "api.md").read_text()
    assert sorted(re.findall(r"^\| `lto\.(\w+)", page, re.MULTILINE)) == sorted(lto.__all__)
    assert all(getattr(lto, name).__doc__ for name in lto.__all__)


def test_the_example_in_the_docs_runs(tmp_path):
    (tmp_path / "data").symlink_to(ROOT / "data")
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(), re.DOTALL)
    exec(code[1].replace("time_limit=5", "iterations=500"), {})
    assert Path("plan/picks.csv").exists()
