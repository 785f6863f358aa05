import lto
from lto.problems.totes.generate import SIZES, Shape


def test_the_sizes_are_those_of_table_1():
    assert len(SIZES) == 27
    assert SIZES["I-4"] == Shape(width=4, length=4, totes=5, orders=5, robots=4, stations=4)
    assert SIZES["II-9"] == Shape(width=10, length=8, totes=28, orders=20, robots=10, stations=8)
    assert SIZES["III-4"] == Shape(
        width=12, length=12, totes=110, orders=50, robots=25, stations=10
    )
    assert SIZES["III-9"] == Shape(
        width=14, length=12, totes=270, orders=100, robots=50, stations=15
    )


def test_an_instance_has_the_shape_of_its_size():
    instance = lto.generate("III-9", problem="totes")
    assert repr(instance) == "<100 orders, 270 totes, 50 robots, 15 stations>"
    assert instance.warehouse.conveyor_s == 168
    assert instance.warehouse.cross_aisles_x_m[-1] == 228


def test_the_largest_size_survives_the_disk():
    instance = lto.generate("III-9", problem="totes")
    lto.write_instance(instance, "instance")
    assert lto.read_instance("instance") == instance
