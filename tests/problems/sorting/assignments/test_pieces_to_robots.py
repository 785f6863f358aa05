from itertools import product

import pytest

from tests.problems.sorting.brute_force import first_come_first_served
from tests.problems.sorting.builders import random_wave, solve


def makespan_with(piece_robots, trips):
    returns = dict.fromkeys(piece_robots, 0)
    slot = 0
    for robot, trip in zip(piece_robots, trips, strict=True):
        slot = max(slot + 1, returns[robot])
        returns[robot] = slot + trip
    return slot


@pytest.mark.parametrize("seed", range(8))
def test_no_choice_of_robots_beats_the_first_that_is_back(seed):
    instance = random_wave(seed, orders=3)
    robots = instance.warehouse.robots
    result = solve(instance, "dec")
    trips = [instance.points[delivery.point] for delivery in result.plan.deliveries]

    every_choice = product(range(robots), repeat=len(trips))
    best = min(makespan_with(piece_robots, trips) for piece_robots in every_choice)
    assert result.objective == best == first_come_first_served(trips, robots)
