import gc
import os
from pathlib import Path

import pytest

import lto
from lto.cli import main
from tests.support.pages import browser, open_report  # noqa: F401

gc.set_threshold(50_000)  # With every library imported, frequent collections take 4% of the time.


@pytest.fixture(autouse=True)
def _own_working_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    monkeypatch.setenv("MLFLOW_DISABLE_TELEMETRY", "true")


@pytest.fixture
def shared():
    """The reference material beside the checkout, which is not part of the project."""
    folder = Path(os.environ.get("LTO_SHARED", Path(__file__).parents[2] / "shared"))
    if not (folder / "referee.py").exists():
        pytest.skip("the reference folder, with its referee and instances, is absent")
    return folder


@pytest.fixture
def small(tmp_path):
    lto.write_instance(lto.generate("small-moderate", seed=7), tmp_path / "small")
    return tmp_path / "small"


@pytest.fixture
def command(capsys):
    """Runs lto in this process, and returns its exit status and all that it printed."""

    def run(*words):
        status = main([str(word) for word in words])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return run
