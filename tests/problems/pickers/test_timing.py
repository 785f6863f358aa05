import numpy as np
import pytest

import lto
from lto.problems.geometry import Point, distance_m, distances_m
from lto.problems.pickers.problem import PROBLEM
from tests.problems.pickers import figure_2


@pytest.mark.parametrize(("first_robot", "makespan_s"), [("R2", 80), ("R1", 120)])
def test_the_sequence_at_a_rack_sets_the_makespan(first_robot, makespan_s):
    plan = figure_2.plan(first_robot)
    assert lto.check(figure_2.INSTANCE, plan) == []
    assert PROBLEM.objective(figure_2.INSTANCE, plan) == makespan_s


def test_the_timetable_and_the_methods_find_the_same_distances():
    places = np.random.default_rng(0).integers(-6, 7, (60, 2)).tolist()
    points = [Point(x_m, y_m) for x_m, y_m in places]
    cross_aisles_x_m = (4, -2, 1)

    table = distances_m(points, points, cross_aisles_x_m).tolist()
    for origin, row in zip(points, table, strict=True):
        assert row == [distance_m(origin, target, cross_aisles_x_m) for target in points]
