import pytest

from tests.problems.energy.builders import corridor, solve


def test_two_phase_forgets_the_way_back():
    # Two pods at 1 m cost 4.8 kJ to fetch, and as much to return. One at 15 m costs 5.4, and 2.4.
    instance = corridor(slots=[1, 1, 15, 1], pods=["a", "b", "ab"], waves=[["ab"]])

    assert solve(instance, "two-phase").objective == 9.6
    for method in ("integrated", "matheuristic", "fewest-visits"):
        assert solve(instance, method).objective == 7.8


def test_the_nearest_slot_can_be_the_wrong_one():
    instance = corridor(
        slots=[26, 100, 52], pods=["a", "b"], waves=[["a", "b"]], stations=[40, 52], capacity=1
    )
    result = solve(instance, "two-phase")

    # P1 takes the slot at 52, and leaves P2 a leg of 26 m. Their other choice costs 3.6 kJ.
    assert result.figures["parking_loss_kj"] == pytest.approx(3.2 + 6.0 - 3.6)
