from dataclasses import replace

import pytest

import lto
from tests.problems.sorting.builders import worked_example
from tests.support.inputs import edited_folder


@pytest.mark.slow
def test_ids_stay_text_from_the_instance_to_the_check(command):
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
def test_bad_input_is_named(command, file, old, new, message):
    folder = edited_folder(worked_example(), file, old, new)
    status, printed = command("solve", folder, "track=false")
    assert status == 2, printed
    assert message in printed
