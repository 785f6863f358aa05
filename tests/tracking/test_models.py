import json
from pathlib import Path

import pytest

import lto
from lto.files.bundled import DATA
from tests.support.commands import read_json


@pytest.mark.slow
def test_the_shipped_model_beats_random_selection_and_its_own_opposite():
    model = read_json(DATA / "models" / "pods.json")
    for term in model["terms"].values():
        term["coefficient"] *= -1
    Path("opposite.json").write_text(json.dumps(model))
    instances = [lto.generate("medium-moderate", seed=seed) for seed in (11, 12, 13)]

    def gain(**keys):
        """What the repairs add to the start, which is the same for all."""
        results = [lto.solve(its, iterations=30, workers=1, **keys) for its in instances]
        return sum(result.objective - result.history[0].objective for result in results)

    learned = gain(method="lto")
    assert learned > 1.15 * gain(method="random")
    assert learned > 1.15 * gain(method="lto", model="opposite.json")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "format 2 is newer"),
        ({"problem": "totes"}, "this model is for 'totes'"),
        ({"terms": {"idel": {"transform": "log", "coefficient": 1}}}, "did you mean 'idle'"),
        ({"terms": {"idle": {"transform": "cube", "coefficient": 1}}}, "unknown transform"),
        ({"terms": {"idle": {"transform": "log", "coefficient": "x"}}}, "idle.coefficient"),
    ],
)
def test_a_bad_model_is_named(tiny, change, message):
    Path("m.json").write_text(json.dumps({"format": 1, "problem": "pods", "terms": {}} | change))
    with pytest.raises(lto.InputError, match=message):
        lto.solve(lto.read_instance(tiny), model="m.json")


def test_asking_for_a_run_creates_no_store(command, tiny):
    status, printed = command("solve", tiny, "model=runs:/abc")
    assert status == 2
    assert "no such store" in printed
    assert not Path("mlflow.db").exists()
