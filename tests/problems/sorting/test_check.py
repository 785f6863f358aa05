from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lto
from lto.problems.sorting.plan import Delivery, Plan
from tests.problems.sorting.builders import wave, worked_example

# Two robots. O1 leaves C1 with piece 2, and O3 takes it with piece 4.
WAVE = wave(["AB", "AC", "B"], "ABABC", (2, 4), robots=2)
ROWS = [
    Delivery(1, "O1", "C1", 1, 1),
    Delivery(2, "O1", "C1", 2, 2),
    Delivery(3, "O2", "C2", 1, 3),
    Delivery(4, "O3", "C1", 2, 4),
    Delivery(5, "O2", "C2", 2, 6),
]


def faults(changes=(), rows=ROWS):
    changed = [row._replace(**dict(changes).get(row.piece, {})) for row in rows]
    return [str(fault) for fault in lto.check(WAVE, Plan(tuple(changed)))]


def test_a_plan_that_keeps_every_rule_in_any_sequence_of_rows():
    assert faults() == faults(rows=ROWS[::-1]) == faults({5: {"slot": 50}}) == []


@pytest.mark.parametrize(
    ("changes", "first_fault"),
    [
        ({5: {"piece": 6}}, "rule 1 (pieces), piece 6: the pieces are 1 to 5"),
        ({5: {"piece": 4}}, "rule 1 (pieces), piece 4: is delivered 2 times"),
        ({1: {"order": "O9"}}, "rule 1 (pieces), piece 1: there is no order O9"),
        ({1: {"point": "C9"}}, "rule 1 (pieces), piece 1: there is no point C9"),
        ({1: {"robot": 3}}, "rule 1 (pieces), piece 1: the robots are 1 to 2, not 3"),
        ({1: {"slot": 0}}, "rule 1 (pieces), piece 1: the first slot is 1, not 0"),
        ({4: {"order": "O1"}}, "rule 2 (orders), order O1, SKU B: gets 2 pieces, but wants 1"),
        ({5: {"point": "C1"}}, "rule 2 (orders), order O2: is split over C1 and C2"),
        (
            {4: {"point": "C2"}, 5: {"slot": 8}},
            "rule 3 (points), point C2, piece 4: order O3 begins before order O2 is complete",
        ),
        ({3: {"slot": 4}}, "rule 4 (sequence), piece 4: leaves in slot 4, but piece 3 in 4"),
        (
            {5: {"slot": 5}},
            "rule 5 (robots), robot 2, slot 5: takes piece 5, but is only back in slot 6",
        ),
    ],
)
def test_a_plan_that_breaks_a_rule(changes, first_fault):
    assert faults(changes)[0] == first_fault


def test_a_missing_piece_is_a_fault():
    assert faults(rows=ROWS[:-1])[0] == "rule 1 (pieces), piece 5: is delivered 0 times"


def test_the_round_trips_of_the_corridor():
    trips = list(lto.generate("eq-100", problem="sorting").points.values())
    assert (trips[:10], trips[99]) == ([7, 8, 8, 9, 9, 10, 10, 10, 11, 11], 47)


def test_generated_orders_follow_their_distributions():
    abc, eq, real = (lto.generate(f"{k}-2000", problem="sorting") for k in ("abc", "eq", "rw"))
    for instance, a_share in ((abc, 0.76), (eq, 0.2)):
        assert Counter(map(len, instance.orders.values()))[2] == pytest.approx(1000, abs=70)
        assert {n for lines in instance.orders.values() for n in lines.values()} == {1, 2, 3}
        is_a = np.isin(instance.pieces, ["S1", "S2", "S3", "S4"])
        assert (is_a.mean(), instance.warehouse.robots) == (pytest.approx(a_share, abs=0.02), 5)
    assert len(real.pieces) / 2000 == pytest.approx(4.4, abs=0.15)
    fleets = [lto.generate(f"rw-{n}", problem="sorting").warehouse.robots for n in (50, 200, 350)]
    assert fleets == [5, 15, 22]


def test_an_instance_and_its_plan_are_read_back(command):
    instance = replace(worked_example(), orders={"007": {"A": 3}, "=x": {"B": 3, "C": 2}})
    lto.write_instance(instance, "wave")
    assert lto.read_instance("wave") == instance
    assert command("solve", "wave", "method=dec", "track=false")[0] == 0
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
    assert (status, message in printed) == (2, True), printed


def test_a_key_of_another_problem_is_refused():
    with pytest.raises(lto.InputError, match="regions= has no meaning for the problem 'sorting'"):
        lto.solve(worked_example(), regions=2)
    with pytest.raises(lto.InputError, match="lookahead= has no meaning for the problem 'pods'"):
        lto.solve(lto.generate("small-tight"), lookahead=2)
