import pytest

import lto
from tests.problems.energy.builders import corridor, solve


@pytest.mark.parametrize(
    ("pods", "orders", "balance_lines", "message"),
    [
        (["a", "a"], ["a", "a", "a"], None, "it has 3 orders, and the stations hold 2"),
        (["abc", "a"], ["abc", "a"], 1, "there is no .* within balance_lines, 1"),
        (["ab"], ["a", "b"], None, "there is no .* a pod visits only one station"),
    ],
)
def test_a_wave_without_a_picking_is_refused(pods, orders, balance_lines, message):
    instance = corridor(
        slots=[1, 2],
        pods=pods,
        waves=[["a"], orders],
        stations=[0, 9],
        capacity=1,
        balance_lines=balance_lines,
    )
    with pytest.raises(lto.InputError, match=f"wave 2: {message}"):
        solve(instance, "anneal")
