import runpy
import subprocess
import sys
from unittest.mock import Mock

import pytest

from tests.support import ROOT

# By released name: the benchmark's module.
MODULES = {
    "benchmark": "throughput",
    "costs": "costs",
    "importing": "importing",
    "parallel": "parallel",
    "scaling": "scaling",
    "shift": "shift",
}


@pytest.mark.parametrize("name", MODULES)
def test_a_released_name_runs_its_benchmark_as_a_script_and_as_a_module(name, monkeypatch):
    main = Mock()
    monkeypatch.setattr(f"experiments.benchmarks.{MODULES[name]}.main", main)
    monkeypatch.setattr(sys, "path", list(sys.path))

    runpy.run_path(str(ROOT / "experiments" / f"{name}.py"), run_name="__main__")
    runpy.run_module(f"experiments.{name}", run_name="__main__")

    assert main.call_count == 2


@pytest.mark.slow
def test_a_released_script_takes_its_flags_from_any_folder():
    command = [sys.executable, ROOT / "experiments" / "costs.py", "--help"]

    done = subprocess.run(command, capture_output=True, text=True, check=True)

    assert "--samples" in done.stdout
