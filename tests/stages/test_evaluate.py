from pathlib import Path

import pandas as pd
import pytest

from tests.support.commands import UNTRACKED, summary


@pytest.mark.slow
def test_it_writes_a_table_a_plot_and_the_plans(command):
    keys = ("size=small-tight", "count=2", "iterations=1", "time_limit=null", UNTRACKED)
    status, printed = command("evaluate", "methods=[lto,random]", "out=e", *keys)
    assert status == 0
    assert "against best %" in printed

    runs = pd.read_csv("e/runs.csv")
    table = pd.read_csv("e/table.csv", index_col="method")
    assert len(runs) == 4
    assert table["throughput"].to_dict() == runs.groupby("method")["objective"].mean().to_dict()
    assert {"select_ms", "repair_ms", "utilization", "picks_per_visit"} < set(table.columns)
    assert Path("e/convergence.png").read_bytes().startswith(b"\x89PNG")

    first_run = runs.iloc[0]
    assert summary(f"e/plans/{first_run['instance']}/lto")["objective"] == first_run["objective"]
