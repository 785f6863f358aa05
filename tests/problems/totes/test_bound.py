import pytest

import lto
from tests.problems.totes.brute_force import optimum
from tests.problems.totes.builders import build_instance, solve


def test_robots_work_while_totes_go_round_so_the_papers_lb2_is_no_bound():
    instance = build_instance(totes=[(10, 0, 1, 1), (-10, 0, 1, 1)], orders=["A", "B"])
    exact = solve(instance, "exact")
    assert optimum(instance) == exact.objective == exact.bound == 70
    assert solve(instance, "rules").bound == 36


def test_a_tote_with_more_orders_than_the_stations_hold_is_refused():
    instance = build_instance(totes=[(1, 0, 1, 1)], orders=["A", "A", "A"], stations=[(2, 2, 8)])
    with pytest.raises(lto.InputError, match="3 orders need it, and the stations hold 2"):
        solve(instance, "anneal")
