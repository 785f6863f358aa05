from dataclasses import replace

import pytest

import lto
from lto.problems.totes.plan import Assignment, Entry, Pick, Plan, Stop, figures, makespan
from tests.problems.totes.builders import two_totes


def worked_plan(**changes):
    """A plan for `two_totes`. B waits 4 s at the station, and the robot 8 s and 4 s at the outlet.

    A change names a table, and gives a row's index with its new fields, or None to drop the row.
    """
    tables = {
        "assignments": [Assignment("O1", "W1"), Assignment("O2", "W1")],
        "stops": [
            Stop("R1", 1, "fetch", "A", 10),
            Stop("R1", 2, "fetch", "B", 13),
            Stop("R1", 3, "unload", "A", 27),
            Stop("R1", 4, "unload", "B", 28),
            Stop("R1", 5, "load", "A", 37),
            Stop("R1", 6, "load", "B", 42),
            Stop("R1", 7, "store", "A", 53),
            Stop("R1", 8, "store", "B", 56),
        ],
        "entries": [Entry("A", 28), Entry("B", 29)],
        "picks": [Pick("A", "W1", 30), Pick("B", "W1", 35)],
    }
    for table, (index, fields) in changes.items():
        rows = tables[table]
        if fields is None:
            del rows[index]
        else:
            rows[index] = rows[index]._replace(**fields)
    return Plan(**{table: tuple(rows) for table, rows in tables.items()})


def broken(instance, plan):
    return [(fault.rule, fault.place) for fault in lto.check(instance, plan)]


def test_a_plan_worked_out_by_hand():
    assert broken(two_totes(), worked_plan()) == []
    assert makespan(two_totes(), worked_plan()) == 58
    expected = {"driving_s": 36, "waiting_s": 12, "held_s": 0, "robots_used": 1}
    assert figures(two_totes(), worked_plan()) == expected


@pytest.mark.parametrize(
    ("changes", "rule", "place"),
    [
        ({"stops": (7, None)}, 1, "store of tote B"),
        ({"stops": (7, {"robot": "R9"})}, 1, "robot R9, step 8"),
        ({"stops": (7, {"step": 7})}, 1, "robot R1, step 7"),
        ({"stops": (7, {"action": "drop"})}, 1, "robot R1, step 8"),
        ({"entries": (0, {"tote": "Z"})}, 1, "entry of tote Z"),
        ({"picks": (0, None)}, 1, "tote A at station W1"),
        ({"assignments": (0, {"station": "W9"})}, 1, "order O1"),
        ({"stops": (7, {"robot": "R2"})}, 2, "tote B"),
        ({"stops": (0, {"start_s": 9})}, 3, "robot R1, step 1"),
        ({"stops": (7, {"start_s": 55})}, 3, "robot R1, step 8"),
        ({"entries": (0, {"entry_s": 27})}, 5, "tote A"),
        ({"picks": (0, {"start_s": 29})}, 5, "tote A"),
        ({"stops": (5, {"start_s": 41})}, 5, "tote B"),
        ({"picks": (1, {"start_s": 34})}, 6, "station W1, tote B"),
    ],
)
def test_each_fault_of_a_plan_is_found(changes, rule, place):
    faults = broken(two_totes(), worked_plan(**changes))
    assert (rule, place) in faults
    assert {found for found, _ in faults} == {rule}


def test_a_robot_carries_no_more_than_its_capacity():
    faults = broken(two_totes(capacity=1), worked_plan())
    assert faults == [(4, "robot R1, step 2"), (4, "robot R1, step 6")]


def test_a_tote_waits_no_longer_than_the_buffer_allows():
    assert broken(two_totes(stations=[(2, 1, 2)]), worked_plan()) == []
    assert broken(two_totes(stations=[(2, 1, 1)]), worked_plan()) == [(6, "station W1, tote B")]


def test_a_station_has_only_so_many_orders_open():
    sharing = two_totes(orders=("AB", "B"), stations=[(2, 1, 8)])
    assert broken(sharing, worked_plan()) == [(7, "station W1, at 35 s")]


def test_a_tote_may_not_jump_the_queue():
    plan = replace(worked_plan(), picks=(Pick("A", "W1", 36), Pick("B", "W1", 31)))
    assert (6, "station W1, tote B") in broken(two_totes(), plan)
