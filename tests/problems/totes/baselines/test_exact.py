import pytest

import lto
from tests.problems.totes.builders import build_instance, solve


def test_a_large_instance_is_refused():
    with pytest.raises(lto.InputError, match="up to 40 totes"):
        solve(lto.generate("III-2", problem="totes"), "exact")


@pytest.mark.parametrize(
    ("buffers", "x_m", "pick_s", "orders", "optimum"),
    [
        ((2, 3, 3), (5, 1, 0), (6, 7, 6), ("BC", "ABC", "ABC"), 40),
        ((2, 2, 2), (3, 3, 3), (4, 1, 11), ("ABC", "B", "AB"), 34),
    ],
)
def test_a_later_pick_does_not_delay_a_totes_arrival_at_an_earlier_station(
    buffers, x_m, pick_s, orders, optimum
):
    instance = build_instance(
        totes=[(x, 0, 0, seconds) for x, seconds in zip(x_m, pick_s, strict=True)],
        orders=orders,
        robots=[(0, 0), (0, 0)],
        stations=[(place, 1, buffer) for place, buffer in zip((1, 4, 7), buffers, strict=True)],
        capacity=4,
        conveyor_s=9,
    )
    result = solve(instance, "exact")
    assert result.objective == result.bound == solve(instance, "anneal").objective == optimum
