from dataclasses import replace
from pathlib import Path

import pytest

import lto
from tests.problems.sorting.builders import worked_example


def test_an_instance_and_its_plan_are_read_back(command):
    instance = replace(worked_example(), orders={"007": {"A": 3}, "=x": {"B": 3, "C": 2}})
    lto.write_instance(instance, "wave")
    assert lto.read_instance("wave") == instance

    status, _ = command("solve", "wave", "method=dec", "track=false")
    assert status == 0
    assert command("check", "wave", "plan") == (0, "The plan keeps every rule: makespan 21.\n")


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("pieces.csv", "8,B", "8,C", "no plan can sort SKU 'B': the orders want 3, and 2 arrive"),
        ("pieces.csv", "8,B", "7,B", "pieces.csv, row 9, column piece: number the pieces 1 to 8"),
        ("points.csv", "C2,4", "C2,0", "row 3, column round_trip: the trip to 'C2' must take 1"),
        ("points.csv", "C2,4", "C1,4", "'C1' is repeated"),
        ("warehouse.yaml", "robots: 1", "robots: 0", "robots: input should be greater"),
        ("warehouse.yaml", "robots", "robot", "did you mean 'robots'?"),
    ],
)
def test_bad_input_names_its_cause(command, file, old, new, message):
    lto.write_instance(worked_example(), "wave")
    path = Path("wave", file)
    path.write_text(path.read_text().replace(old, new))

    status, printed = command("solve", "wave", "track=false")
    assert status == 2
    assert message in printed
