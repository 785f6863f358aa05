from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lto
from lto.problems.geometry import Point, distance_m, distances_m
from lto.problems.pickers import PROBLEM
from lto.problems.pickers.instance import Site
from lto.problems.pickers.plan import Assignment, Pick, Plan, Stop, Walk
from tests.problems.pickers.builders import aisle

# The paper's Figure 2. Its racks lie 7 m from each other, and all begins and ends at the second.
FIGURE_2 = replace(
    aisle(
        [(0, "AAA"), (0, "BB"), (0, "BBBBCD"), (0, "AC")],
        ["AAB", "ABC", "BCD", "BBB"],
        robots=(-3.5, -3.5),
        pickers=(-3.5, -3.5),
        robot_speed_m_s=0.7,
        packing_m=(-3.5, 0),
    ),
    racks={"K1": Site(3.5, 0), "K2": Site(-3.5, 0), "K3": Site(0, 3.5), "K4": Site(0, -3.5)},
)
PICKS = ("R1 K1 A 2", "R1 K2 B 2", "R1 K3 C 1", "R1 K3 D 1", "R2 K3 B 4", "R2 K4 A 1", "R2 K4 C 1")


def figure_2(first="R2", route=("K1", "K2", "K4"), picks=PICKS):
    calls = [("R1", "K1"), ("R1", "K2"), ("R1", "K3"), ("R2", "K3"), ("R2", "K4")]
    return Plan(
        tuple(Assignment(f"O{k}", 1, f"R{2 - k % 2}") for k in range(1, 5)),
        tuple(Stop(1, r, k, rack, 1 if r == first else 2) for k, (r, rack) in enumerate(calls)),
        tuple(Pick(1, *it.split()[:3], int(it[-1])) for it in picks),
        (*(Walk(1, "P1", k, rack) for k, rack in enumerate(route)), Walk(1, "P2", 1, "K3")),
    )


def test_the_sequence_at_a_rack_sets_the_makespan():
    for first, seconds in (("R2", 80), ("R1", 120)):
        assert lto.check(FIGURE_2, figure_2(first)) == []
        assert PROBLEM.objective(FIGURE_2, figure_2(first)) == seconds


def test_a_deadlock_is_found_and_named():
    (fault,) = lto.check(FIGURE_2, figure_2("R1", ("K4", "K1", "K2")))
    assert (fault.rule, fault.name, fault.detail.count("robot")) == (6, "deadlock", 5)


@pytest.mark.parametrize(
    ("rule", "plan"),
    [
        (1, replace(figure_2(), assignments=figure_2().assignments[1:])),
        (1, replace(figure_2(), stops=tuple(it._replace(turn=1) for it in figure_2().stops))),
        (1, replace(figure_2(), walks=tuple(it._replace(batch=2) for it in figure_2().walks))),
        (1, figure_2(route=("K1", "K2", "nowhere"))),
        (3, figure_2(picks=PICKS[:-1])),
        (3, figure_2(picks=(*PICKS, "R1 K1 B 0"))),
        (3, figure_2(picks=(*PICKS[:-2], "R2 K1 A 1", PICKS[-1]))),
        (4, figure_2(picks=("R1 K1 A 2", "R1 K2 B 1", "R1 K3 B 1", *PICKS[2:]))),
        (5, figure_2(route=("K1", "K2"))),
        (5, figure_2(route=("K1", "K2", "K4", "K3"))),
    ],
)
def test_each_rule_is_checked(rule, plan):
    assert {fault.rule for fault in lto.check(FIGURE_2, plan)} == {rule}


@pytest.mark.parametrize(
    ("key", "enough", "too_little"),
    [("robot_orders", 2, 1), ("robot_kg", 6, 5.999), ("robot_dm3", 12, 11.9)],
)
def test_each_limit_of_a_robot_is_checked(key, enough, too_little):
    for limit, rules in ((enough, set()), (too_little, {2})):
        instance = replace(FIGURE_2, warehouse=replace(FIGURE_2.warehouse, **{key: limit}))
        assert {fault.rule for fault in lto.check(instance, figure_2())} == rules


def test_a_picker_keeps_to_its_zone():
    zoned = replace(FIGURE_2, pickers=FIGURE_2.pickers | {"P2": Site(0, 0, "back")})
    assert [fault.detail for fault in lto.check(zoned, figure_2())] == [
        "rack K3 is in another zone"
    ]


def test_both_ways_of_finding_a_distance_agree():
    points, crossings = np.random.default_rng(0).integers(-6, 7, (60, 2)).tolist(), (4, -2, 1)
    plain = [[distance_m(Point(*a), Point(*b), crossings) for b in points] for a in points]
    assert distances_m(points, points, crossings).tolist() == plain


@pytest.mark.parametrize(
    ("size", "counts"), [("isg1", (10, 2, 1, 5)), ("isg4x10", (400, 80, 40, 150))]
)
def test_generated_sizes_survive_the_disk(size, counts):
    it = lto.generate(size, problem="pickers")
    assert tuple(map(len, (it.orders, it.robots, it.pickers, it.racks))) == counts
    lto.write_instance(it, "house")
    assert lto.read_instance("house") == it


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
def test_bad_files_are_named(file, old, new, message):
    lto.write_instance(FIGURE_2, "house")
    path = Path("house", file)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(lto.InputError, match=f"{file}.*{message}"):
        lto.read_instance("house")
