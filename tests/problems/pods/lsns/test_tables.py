import numpy as np

from lto.problems.pods.indexed.schedule import Leg
from lto.problems.pods.lsns.tables import Table, rows_of


def legs(pod, *periods):
    return [Leg(pod=pod, period=period, origin=0, target=1) for period in periods]


TABLE = Table.empty(Leg).replace({7: legs(7, 5, 1), 2: legs(2, 3), 4: legs(4, 1, 2, 3)})


def test_rows_stand_by_owner_and_otherwise_as_they_were_given():
    assert TABLE.rows() == legs(2, 3) + legs(4, 1, 2, 3) + legs(7, 5, 1)
    assert TABLE.owners.tolist() == [2, 4, 4, 4, 7, 7]
    assert (list(TABLE), len(TABLE)) == ([2, 4, 7], 3)
    assert (TABLE[7], TABLE.get(3)) == (legs(7, 5, 1), None)


def test_replacing_adds_changes_and_removes_owners_in_a_copy():
    replaced = TABLE.replace({3: legs(3, 9), 7: legs(7, 0), 4: [], 8: []})
    assert dict(replaced) == {2: legs(2, 3), 3: legs(3, 9), 7: legs(7, 0)}
    assert len(TABLE.rows()) == 6


def test_rows_are_left_out_by_their_number_in_the_whole_table():
    assert TABLE.rows_without(4, is_left_out=np.array([1, 0, 1, 0, 0, 0, 1])) == legs(4, 1, 3)


def test_a_kernel_finds_the_rows_of_an_owner():
    found = {owner: list(rows_of.py_func(TABLE.owners, owner)) for owner in (0, 2, 4, 5, 7, 8)}
    assert found == {0: [], 2: [0], 4: [1, 2, 3], 5: [], 7: [4, 5], 8: []}
