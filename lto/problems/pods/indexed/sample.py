"""A tiny instance. Running a kernel on it compiles the kernel for every other instance too."""

from dataclasses import replace

from lto.problems.geometry import Point
from lto.problems.pods.generate import PAPER_TIMING
from lto.problems.pods.indexed.instance import IndexedInstance
from lto.problems.pods.instance import Instance, Station


def sample_instance() -> IndexedInstance:
    """Two stations, two pods and two orders."""
    instance = Instance(
        warehouse=replace(PAPER_TIMING, periods=3, streets_x_m=(0.0, 5.0), streets_y_m=(0.0, 5.0)),
        stations={"W1": Station(0.0, 5.0, open_orders=1), "W2": Station(5.0, 5.0, open_orders=1)},
        pods={"P1": Point(0.0, 0.0), "P2": Point(5.0, 0.0)},
        inventory={"P1": {"A": 1}, "P2": {"B": 1}},
        orders={"O1": {"A": 1}, "O2": {"B": 1}},
    )
    return IndexedInstance(instance)
