import pytest

from tests.problems.totes.builders import two_totes
from tests.support.inputs import edited_folder


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("orders.csv", "O2,B", "O2,Z", "row 3, column tote: 'Z' is not in totes.csv"),
        ("totes.csv", "B,12,0,2,5", "B,12,0,2,0", "column pick_s: '0' is not within 1 to"),
        ("totes.csv", "B,12", "A,12", "totes.csv, row 3"),
        ("stations.csv", "W1,2,", "W1,5,", "'5' is not within 0 to 4"),
        ("stations.csv", "W1,2,4,8", "W1,2,4,8\nW2,2,4,8", "the same from_inlet_s"),
        ("robots.csv", "R1,0,0\nR2,0,0\n", "", "it has 0 robots"),
        ("warehouse.yaml", "capacity: 8", "capacity: 0", "capacity"),
        ("warehouse.yaml", "level_s: 1", "level_s: 1.5", "level_s"),
    ],
)
def test_bad_input_is_named(command, file, old, new, message):
    folder = edited_folder(two_totes(), file, old, new)
    status, printed = command("solve", folder, "track=false")
    assert status == 2, printed
    assert message in printed
