import pytest

import lto
from tests.problems.pickers import figure_2
from tests.support.inputs import edited_folder


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("orders.csv", "O1,A,2,", "O1,A,2,5", "release_s needs a batch_period_s"),
        ("orders.csv", "O1,A,2,\nO1,B,1,", "O1,A,2,5\nO1,B,1,6", "differ in release_s"),
        ("orders.csv", "O1,A,2", "O1,Z,2", "row 2.*'Z' is not in skus.csv"),
        ("skus.csv", "A,1,2", "A,-1,2", "row 2.*not within 0 to"),
        ("pickers.csv", "P2", "P1", "'P1' is repeated"),
        ("warehouse.yaml", "handling_s", "handing_s", "did you mean 'handling_s'"),
    ],
)
def test_bad_input_is_named(file, old, new, message):
    folder = edited_folder(figure_2.INSTANCE, file, old, new)
    with pytest.raises(lto.InputError, match=f"{file}.*{message}"):
        lto.read_instance(folder)
