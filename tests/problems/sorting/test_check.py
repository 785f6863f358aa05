import pytest

import lto
from lto.problems.sorting.plan import Delivery, Plan
from tests.problems.sorting.builders import wave

# O1 leaves C1 with piece 2, and O3 takes it with piece 4.
WAVE = wave(["AB", "AC", "B"], "ABABC", trips=(2, 4), robots=2)
VALID = [
    Delivery(piece=1, order="O1", point="C1", robot=1, slot=1),
    Delivery(piece=2, order="O1", point="C1", robot=2, slot=2),
    Delivery(piece=3, order="O2", point="C2", robot=1, slot=3),
    Delivery(piece=4, order="O3", point="C1", robot=2, slot=4),
    Delivery(piece=5, order="O2", point="C2", robot=2, slot=6),
]


def faults(deliveries):
    return [str(fault) for fault in lto.check(WAVE, Plan(tuple(deliveries)))]


def changed(changes):
    """The valid deliveries, with new values by piece and then field."""
    return [delivery._replace(**changes.get(delivery.piece, {})) for delivery in VALID]


def test_a_valid_plan_has_no_faults_in_any_sequence_of_rows():
    assert faults(VALID) == []
    assert faults(reversed(VALID)) == []


def test_a_piece_may_leave_later_than_it_could():
    assert faults(changed({5: {"slot": 50}})) == []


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
    assert faults(changed(changes))[0] == first_fault


def test_a_missing_piece_is_a_fault():
    assert faults(VALID[:-1])[0] == "rule 1 (pieces), piece 5: is delivered 0 times"
