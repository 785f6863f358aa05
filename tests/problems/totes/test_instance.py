from lto.problems.geometry import Point
from tests.problems.totes.builders import two_totes


def test_robots_change_aisles_by_a_cross_aisle():
    warehouse = two_totes(cross_aisles_x_m=(0, 19), speed_m_s=2).warehouse
    origin = Point(14, 0)
    assert warehouse.driving_s(origin, Point(17, 0)) == 2
    assert warehouse.driving_s(origin, Point(17, 3)) == 5
    assert warehouse.driving_s(origin, Point(25, 3)) == 7
