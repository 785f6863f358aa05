from dataclasses import replace

import pytest

import lto
from lto.problems.geometry import Point
from lto.problems.totes.generate import SIZES
from lto.problems.totes.indexed import IndexedInstance
from lto.problems.totes.plan import Assignment, Entry, Pick, Plan, Stop, figures, makespan
from tests.problems.totes.builders import racks, random_racks


def two_totes(orders=("A", "B"), stations=((2, 4, 8),), **settings):
    totes, settings = [(10, 0, 1, 5), (12, 0, 2, 5)], {"level_s": 1, "transfer_s": 1} | settings
    return racks(totes, orders, [(0, 0), (0, 0)], stations, **settings)


def worked_plan(**changes):
    """B waits 4 s at the station, and the robot 8 s and 4 s at the outlet."""
    stops = zip(
        ("fetch", "fetch", "unload", "unload", "load", "load", "store", "store"),
        "ABABABAB",
        (10, 13, 27, 28, 37, 42, 53, 56),
        strict=True,
    )
    rows = {
        "assignments": [Assignment("O1", "W1"), Assignment("O2", "W1")],
        "stops": [Stop("R1", step, *stop) for step, stop in enumerate(stops, 1)],
        "entries": [Entry("A", 28), Entry("B", 29)],
        "picks": [Pick("A", "W1", 30), Pick("B", "W1", 35)],
    }
    for table, (row, change) in changes.items():
        rows[table][row : row + 1] = [rows[table][row]._replace(**change)] if change else []
    return Plan(*map(tuple, rows.values()))


def broken(instance, plan):
    return [(fault.rule, fault.place) for fault in lto.check(instance, plan)]


def test_a_plan_worked_out_by_hand():
    assert (broken(two_totes(), worked_plan()), makespan(two_totes(), worked_plan())) == ([], 58)
    found = figures(two_totes(), worked_plan())
    assert found == {"driving_s": 36, "waiting_s": 12, "held_s": 0, "robots_used": 1}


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


def test_each_limit_of_an_instance_is_kept():
    assert broken(two_totes(capacity=1), worked_plan()) == [
        (4, f"robot R1, step {k}") for k in (2, 6)
    ]
    assert broken(two_totes(stations=[(2, 1, 2)]), worked_plan()) == []
    assert broken(two_totes(stations=[(2, 1, 1)]), worked_plan()) == [(6, "station W1, tote B")]
    sharing = two_totes(orders=("AB", "B"), stations=[(2, 1, 8)])
    assert broken(sharing, worked_plan()) == [(7, "station W1, at 35 s")]


def test_a_tote_may_not_jump_the_queue():
    plan = worked_plan()
    picks = Pick("A", "W1", 36), Pick("B", "W1", 31)
    assert (6, "station W1, tote B") in broken(two_totes(), replace(plan, picks=picks))


def test_robots_change_aisles_by_a_cross_aisle():
    house = two_totes(cross_aisles_x_m=(0, 19), speed_m_s=2).warehouse
    targets = Point(17, 0), Point(17, 3), Point(25, 3)
    assert [house.driving_s(Point(14, 0), target) for target in targets] == [2, 5, 7]


@pytest.mark.parametrize("seed", range(5))
def test_the_methods_and_the_check_agree_on_distances(seed):
    instance = random_racks(seed, totes=10)
    points = [tote.point for tote in instance.totes.values()]
    expected = [[instance.warehouse.driving_s(a, b) for b in points] for a in points]
    assert IndexedInstance(instance).floor.driving_s[:10, :10].tolist() == expected


def test_the_sizes_are_those_of_table_1():
    assert len(SIZES) == 27
    assert (SIZES["I-4"], SIZES["II-9"]) == ((4, 4, 5, 5, 4, 4), (10, 8, 28, 20, 10, 8))
    assert (SIZES["III-4"], SIZES["III-9"]) == (
        (12, 12, 110, 50, 25, 10),
        (14, 12, 270, 100, 50, 15),
    )
    instance = lto.generate("III-9", problem="totes")
    assert repr(instance) == "<100 orders, 270 totes, 50 robots, 15 stations>"
    assert (instance.warehouse.conveyor_s, instance.warehouse.cross_aisles_x_m[-1]) == (168, 228)
    lto.write_instance(instance, "house")
    assert lto.read_instance("house") == instance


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
def test_bad_input_is_named(command, tmp_path, file, old, new, message):
    lto.write_instance(two_totes(), "house")
    path = tmp_path / "house" / file
    path.write_text(path.read_text().replace(old, new))
    status, printed = command("solve", "house", "track=false")
    assert (status, message in printed) == (2, True), printed
