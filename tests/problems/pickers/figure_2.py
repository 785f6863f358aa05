"""The example of the paper's Figure 2, with times of our own."""

from dataclasses import replace

from lto.problems.pickers.instance import Site
from lto.problems.pickers.plan import Assignment, Pick, Plan, Stop, Walk
from tests.problems.pickers.builders import aisle

# Its racks lie 7 m from each other, and all begins and ends at the second.
INSTANCE = replace(
    aisle(
        racks=[(0, "AAA"), (0, "BB"), (0, "BBBBCD"), (0, "AC")],
        orders=["AAB", "ABC", "BCD", "BBB"],
        robots=(-3.5, -3.5),
        pickers=(-3.5, -3.5),
        robot_speed_m_s=0.7,
        packing_m=(-3.5, 0),
    ),
    racks={"K1": Site(3.5, 0), "K2": Site(-3.5, 0), "K3": Site(0, 3.5), "K4": Site(0, -3.5)},
)

ORDER_ROBOTS = {"O1": "R1", "O2": "R2", "O3": "R1", "O4": "R2"}
ROBOT_ROUTES = {"R1": ("K1", "K2", "K3"), "R2": ("K3", "K4")}

# Each is a robot, a rack, a SKU and its units.
PICKS = ("R1 K1 A 2", "R1 K2 B 2", "R1 K3 C 1", "R1 K3 D 1", "R2 K3 B 4", "R2 K4 A 1", "R2 K4 C 1")


def plan(first_robot="R2", picker_route=("K1", "K2", "K4"), without_picks=(), more_picks=()):
    """The figure's plan. Both robots stop at K3, where P2 stays. P1 walks `picker_route`."""
    assignments = [
        Assignment(order=order, batch=1, robot=robot) for order, robot in ORDER_ROBOTS.items()
    ]

    stops = []
    for robot, route in ROBOT_ROUTES.items():
        turn = 1 if robot == first_robot else 2
        for step, rack in enumerate(route):
            stops.append(Stop(batch=1, robot=robot, step=step, rack=rack, turn=turn))

    picks = [_pick(words) for words in (*PICKS, *more_picks) if words not in without_picks]

    walks = [
        Walk(batch=1, picker="P1", step=step, rack=rack) for step, rack in enumerate(picker_route)
    ]
    walks.append(Walk(batch=1, picker="P2", step=1, rack="K3"))

    return Plan(
        assignments=tuple(assignments), stops=tuple(stops), picks=tuple(picks), walks=tuple(walks)
    )


def _pick(words):
    robot, rack, sku, units = words.split()
    return Pick(batch=1, robot=robot, rack=rack, sku=sku, quantity=int(units))
