from dataclasses import dataclass

import pytest

from lto.tracking import client as tracking
from lto.tracking.client import tracked
from tests.support.commands import ONE_REPAIR
from tests.support.stores import client, download, run_named, runs

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("recorded_in_process")]


@dataclass
class Config:
    track: bool = True


def test_an_error_marks_the_run_as_failed():
    with pytest.raises(KeyError), tracked("generate", "bad", Config()):
        raise KeyError
    assert run_named("bad").info.status == "FAILED"


def test_a_run_says_what_was_too_large_to_store(command, small, monkeypatch):
    monkeypatch.setattr(tracking, "MOST_MEGABYTES", 0.05)
    status, printed = command("solve", small, *ONE_REPAIR)
    assert status == 0
    assert "leaves out its instance" in printed

    [run] = runs()
    assert "over the limit" in run.data.tags["left_out.instance"]
    stored = {entry.path for entry in client().list_artifacts(run.info.run_id)}
    assert stored == {"config.yaml", "model", "plan", "repeat.sh"}


def test_a_problems_keys_are_recorded_like_the_others(command, tiny):
    assert command("solve", tiny, *ONE_REPAIR, "regions=1.0", "multi_stop=no")[0] == 0
    [run] = runs()
    assert run.data.params.items() >= {"regions": "1", "multi_stop": "False"}.items()
    script = (download(run) / "repeat.sh").read_text()
    assert "candidates=16 regions=1 split=learned multi_stop=false window=null" in script
