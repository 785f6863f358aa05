"""The gap and the progress of the search behind a plan."""

from pathlib import Path

import pytest

from lto.reporting.search import Search, Step, read_search


@pytest.mark.parametrize(
    ("bound", "gap"),
    [(None, "unknown"), (8000, "0%"), (8001, "< 0.1%"), (10_000, "20.0%"), (6000, "25.0%")],
)
def test_the_gap_is_a_share_of_the_larger_of_objective_and_bound(bound, gap):
    assert Search(objective=8000, bound=bound).gap("units").value == gap


def test_a_long_record_of_progress_is_thinned_out_and_keeps_its_ends():
    progress = Path("progress.csv")
    lines = [f"{second},{2 * second}" for second in reversed(range(2502))]
    progress.write_text("\n".join(["seconds,objective", *lines]))

    search = read_search(Path("absent.json"), progress, {"objective": 5002}, warn=pytest.fail)
    assert len(search.steps) <= 1001
    assert search.steps[0] == Step(seconds=0, objective=0)
    assert search.steps[-1] == Step(seconds=2501, objective=5002)
