import pytest

from tests.problems.sorting.brute_force import (
    every_piece_assignment,
    every_point_assignment,
    total_spread,
)
from tests.problems.sorting.builders import piece_orders, random_wave, solve, worked_example


def spreads_of_every_assignment(instance):
    return {total_spread(orders) for orders in every_piece_assignment(instance)}


def travels_of_every_assignment(instance, orders):
    return sorted({sum(trips) for trips in every_point_assignment(instance, orders)})


def test_the_worked_example_has_the_figures_of_the_papers():
    example = worked_example()
    spreads = spreads_of_every_assignment(example)
    assert min(spreads) == 10
    assert 13 in spreads

    tightest = [orders for orders in every_piece_assignment(example) if total_spread(orders) == 10]
    two_least_travels = [travels_of_every_assignment(example, orders)[:2] for orders in tightest]
    assert [20, 22] in two_least_travels


def test_the_worked_example_gets_one_of_its_two_tightest_assignments():
    result = solve(worked_example(), "dec-exact")
    assert result.figures["total_spread"] == 10
    assert result.objective in (17, 19)


@pytest.mark.parametrize("seed", range(8))
def test_each_stage_is_optimal(seed):
    instance = random_wave(seed)
    result = solve(instance, "dec-exact")

    travels = travels_of_every_assignment(instance, piece_orders(result))
    assert result.figures["total_spread"] == min(spreads_of_every_assignment(instance))
    assert result.figures["travel"] == min(travels)
