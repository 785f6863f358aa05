import pandas as pd
import pytest

from experiments.common.tables import compared

STUDENTS_FACTOR_FOR_TWO = 12.706


def test_changes_are_paired_by_instance():
    runs = pd.DataFrame(
        [("a", "x", 100), ("a", "y", 110), ("b", "y", 260), ("b", "x", 200)],
        columns=["instance", "way", "units"],
    )

    table = compared(runs, ["way"], ["units"], base="x")

    # The changes are 10% and 30%, so their standard error is 10.
    assert list(table.columns) == ["units", "change_pct", "interval_pct"]
    interval = pytest.approx(STUDENTS_FACTOR_FOR_TWO * 10, abs=0.1)
    assert table.loc["y"].tolist() == [185, 20, interval]
