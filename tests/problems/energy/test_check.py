from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lto
from lto.problems.energy import PROBLEM
from lto.problems.energy.aisles import Aisle, Berth
from lto.problems.energy.bound import fewest_visits
from lto.problems.energy.generate import Assortment
from lto.problems.energy.indexed import Floor, Wave
from lto.problems.energy.instance import Station, Warehouse
from lto.problems.energy.plan import Assignment, Plan, Visit
from tests.problems.energy.builders import corridor

HOUSE = corridor([4, 10, 1], ["ab", "bc"], [["a", "bc"], ["c"]], (0, 20), 2, balance_lines=1)
SEATS = (("O1", 1, "W1"), ("O2", 1, "W2"), ("O3", 2, "W1"))
VISITS = ((1, "P1", "W1", "L2"), (1, "P2", "W2", "L1"), (2, "P2", "W1", "L3"))


def plan_of(seats=SEATS, visits=VISITS):
    return Plan(tuple(Assignment(*it) for it in seats), tuple(Visit(*it) for it in visits))


def test_the_worked_legs():
    assert Warehouse(1).leg_j([1, 4, 10]).tolist() == [800, 1600, 2800]
    brisk = Warehouse(1, power_kw=1, speed_m_s=3, acceleration_m_s2=2)
    assert brisk.leg_j([2, 4.5, 9]).tolist() == [2000, 3000, 4500]


def test_the_worked_demand():
    shares = (Assortment(10, 3, skew).shares[:2].sum() for skew in (0.067, 0.333, 1))
    assert [round(share, 3) for share in shares] == [0.799, 0.5, 0.333]
    drawn = (lto.generate("large", problem="energy", seed=seed).orders for seed in range(40))
    lines = np.array([len(order.skus) for orders in drawn for order in orders.values()])
    assert (lines.mean(), (lines == 1).mean()) == pytest.approx((1.599, 0.597), abs=0.03)


def test_nine_skus_on_pods_of_four_need_three_visits():
    instance = corridor([1, 2, 3, 4], ["abcd", "efgh", "abci", "defg"], [["abcdefghi"]])
    assert fewest_visits(Wave.of(instance, Floor(instance), ["O1"])) == 3


def test_a_pod_goes_round_a_one_way_block():
    aisles = {
        "east": Aisle(0, 0, 4, 0, 1),
        "further east": Aisle(4, 0, 10, 0, 1),
        "north": Aisle(10, 0, 10, 4, 1),
        "west": Aisle(10, 4, 0, 4, 1),
        "south": Aisle(0, 4, 0, 0, 1),
    }
    slots, stations = {"L1": Berth(1, 1, "east")}, {"W": Station(0, 0, "east", 1)}
    instance = replace(HOUSE, aisles=aisles, slots=slots, stations=stations)
    # The lift, 1 m to the aisle, and 9, 4, 10 and 4 m. Then 1 m twice, and the drop.
    assert [it.item() for it in instance.trips] == [800 + 800 + 2600 + 1600 + 2800 + 1600, 2400]


def test_the_energy_of_a_plan():
    assert lto.check(HOUSE, plan_of()) == []
    # Each visit lifts, drops and crosses to the aisle twice. The legs are 4, 10, 10, 16, 4 and 1 m.
    assert PROBLEM.objective(HOUSE, plan_of()) == pytest.approx(3 * 3.2 + 13.6)
    assert PROBLEM.figures(HOUSE, plan_of())["first_wave_kj"] == 17.6


@pytest.mark.parametrize(
    ("rules", "seats", "visits"),
    [
        ({1}, SEATS[1:], VISITS),
        ({1}, (*SEATS, SEATS[0]), VISITS),
        ({1}, SEATS, (*VISITS, (2, "P1", "W1", "nowhere"))),
        ({2}, (*SEATS[1:], ("O1", 2, "W2")), (*VISITS, (2, "P1", "W2", "L2"))),
        ({2}, SEATS, (*VISITS, (3, "P1", "W1", "L2"))),
        ({4}, (("O2", 1, "W1"), *SEATS[::2]), ((1, "P2", "W1", "L1"), *VISITS[::2])),
        ({5}, SEATS, VISITS[:2]),
        ({6}, SEATS, (*VISITS, (2, "P2", "W2", "L3"))),
        ({7}, SEATS, (*VISITS[:2], (2, "P2", "W1", "L2"))),
    ],
)
def test_each_rule_is_checked(rules, seats, visits):
    house = replace(HOUSE, warehouse=Warehouse(2, balance_lines=2))
    assert {fault.rule for fault in lto.check(house, plan_of(seats, visits))} == rules


def test_a_full_station():
    full = replace(HOUSE, stations=HOUSE.stations | {"W2": Station(20, 0, "A", 0)})
    assert [str(fault) for fault in lto.check(full, plan_of())] == [
        "rule 3 (capacity), station W2, wave 1: has 1 orders, and the limit is 0"
    ]


def test_a_plan_that_waits_keeps_the_sizes_of_the_waves():
    visits = ((2, "P1", "W1", "L1"), (2, "P2", "W2", "L2"), (3, "P2", "W2", "L2"))
    house = replace(HOUSE, warehouse=Warehouse(2))
    assert not lto.check(
        house, plan_of((("O1", 2, "W1"), ("O3", 2, "W2"), ("O2", 3, "W2")), visits)
    )
    late = plan_of((("O1", 2, "W1"), ("O3", 3, "W2"), ("O2", 3, "W2")), visits)
    assert [fault.rule for fault in lto.check(house, late)] == [2, 2]


@pytest.mark.parametrize(
    ("size", "counts"),
    [
        ("tiny", (16, 13, 10)),
        ("small", (72, 61, 20)),
        ("medium", (200, 170, 50)),
        ("large", (504, 428, 200)),
    ],
)
def test_generated_sizes_survive_the_disk(size, counts):
    instance = lto.generate(size, problem="energy", seed=3)
    skus = {sku for own in instance.inventory.values() for sku in own}
    assert (len(instance.slots), len(instance.pods), len(skus)) == counts
    lto.write_instance(instance, "house")
    assert lto.read_instance("house") == instance


def test_the_other_settings_of_a_row_are_overrides(command):
    words = "generate", "size=small", "skus=40", "skus_per_pod=10", "skew=1", "out=a", "track=false"
    assert command(*words, "problem=energy")[0] == 0
    instance = lto.read_instance("a")
    assert (len(instance.demand), len(instance.inventory["P1"])) == (40, 10)
    status, printed = command(*words, "problem=totes")
    assert (status, "has no meaning" in printed) == (2, True)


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
def test_bad_files_are_named(file, old, new, message):
    lto.write_instance(HOUSE, "house")
    path = Path("house", file)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(lto.InputError, match=f"{file}.*{message}"):
        lto.read_instance("house")
