import pytest

import lto
from tests.problems.energy.builders import TWO_WAVES
from tests.support.inputs import edited_folder


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("aisles.csv", "100,0,2", "100,0,1", "no way for the pod of slot 'L1' to station 'W1'"),
        ("aisles.csv", "100,0,2", "100,5,2", "must run along either x or y"),
        ("slots.csv", "L2,10", "L2,110", "slot 'L2' lies past an end of aisle 'A'"),
        ("pods.csv", "P2,L2", "P2,L1", "row 3.*'L1' is repeated"),
        ("orders.csv", "O1,a", "O1,z", "row 2.*'z' is not in inventory.csv"),
        ("orders.csv", "O2,c,1", "O2,c,2", "order 'O2' is in waves 1 and 2"),
        ("orders.csv", "O3,c,2", "O3,c,3", "not within 1 to 2"),
        ("warehouse.yaml", "waves: 2", "waves: 2\nspeed_m_s: 0", "speed_m_s"),
    ],
)
def test_bad_input_is_named(file, old, new, message):
    folder = edited_folder(TWO_WAVES, file, old, new)
    with pytest.raises(lto.InputError, match=f"{file}.*{message}"):
        lto.read_instance(folder)
