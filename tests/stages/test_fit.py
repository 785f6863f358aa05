import pytest

import lto
from tests.support.commands import SMALL_GRID, UNTRACKED, read_json


@pytest.mark.slow
def test_it_reports_held_out_scores_and_writes_a_model_that_solves(command, own_instances):
    command("collect", own_instances, "samples=24", "workers=1", UNTRACKED)
    status, printed = command("fit", "out=m.json", "workers=1", UNTRACKED, *SMALL_GRID)
    assert status == 0
    assert "ordinary least squares" in printed

    model = read_json("m.json")
    assert model["format"] == 1
    assert model["training"]["samples"] == 24
    assert 0 < len(model["terms"]) <= 3
    instance = lto.read_instance("own/day 3")
    assert lto.solve(instance, method="lto", model="m.json", iterations=3).objective > 0
