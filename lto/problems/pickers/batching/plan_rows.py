"""From the numbered solutions of batches to the rows of a plan."""

from collections import Counter
from itertools import chain
from typing import NamedTuple

from lto.problems.pickers.instance import Instance
from lto.problems.pickers.lsns.solution import Solution
from lto.problems.pickers.plan import Assignment, Pick, Plan, Stop, Walk


class BatchIds(NamedTuple):
    """The ids of a batch's orders and SKUs, by their numbers in the batch."""

    orders: list[str]
    skus: list[str]


def plan_of_batch(instance: Instance, solution: Solution, ids: BatchIds, number: int) -> Plan:
    """The rows of the batch that has this `number` in the plan."""
    return Plan(
        assignments=tuple(_assignments(instance, solution, ids, number)),
        stops=tuple(sorted(_stops(instance, solution, number))),
        picks=tuple(sorted(_picks(instance, solution, ids, number))),
        walks=tuple(sorted(_walks(instance, solution, number))),
    )


def joined(plans: list[Plan]) -> Plan:
    """One plan with the rows of all the given ones."""
    return Plan(
        assignments=tuple(chain.from_iterable(plan.assignments for plan in plans)),
        stops=tuple(chain.from_iterable(plan.stops for plan in plans)),
        picks=tuple(chain.from_iterable(plan.picks for plan in plans)),
        walks=tuple(chain.from_iterable(plan.walks for plan in plans)),
    )


def _assignments(
    instance: Instance, solution: Solution, ids: BatchIds, number: int
) -> list[Assignment]:
    robot_ids = list(instance.robots)
    return [
        Assignment(order=order, batch=number, robot=robot_ids[robot])
        for order, robot in zip(ids.orders, solution.order_robot, strict=True)
    ]


def _stops(instance: Instance, solution: Solution, number: int) -> list[Stop]:
    robot_ids = list(instance.robots)
    rack_ids = list(instance.racks)
    robot_steps = Counter[int]()
    rack_turns = Counter[int]()

    rows = []
    for stop in solution.stops:
        robot_steps[stop.robot] += 1
        rack_turns[stop.rack] += 1
        row = Stop(
            batch=number,
            robot=robot_ids[stop.robot],
            step=robot_steps[stop.robot],
            rack=rack_ids[stop.rack],
            turn=rack_turns[stop.rack],
        )
        rows.append(row)
    return rows


def _picks(instance: Instance, solution: Solution, ids: BatchIds, number: int) -> list[Pick]:
    robot_ids = list(instance.robots)
    rack_ids = list(instance.racks)

    rows = []
    for stop in solution.stops:
        for bin_, units in stop.picks.items():
            row = Pick(
                batch=number,
                robot=robot_ids[stop.robot],
                rack=rack_ids[stop.rack],
                sku=ids.skus[solution.batch.bins[bin_].sku],
                quantity=units,
            )
            rows.append(row)
    return rows


def _walks(instance: Instance, solution: Solution, number: int) -> list[Walk]:
    picker_ids = list(instance.pickers)
    rack_ids = list(instance.racks)
    picker_steps = Counter[int]()

    rack_rows: dict[int, Walk] = {}
    for stop in solution.stops:
        if stop.rack not in rack_rows:
            picker_steps[stop.picker] += 1
            rack_rows[stop.rack] = Walk(
                batch=number,
                picker=picker_ids[stop.picker],
                step=picker_steps[stop.picker],
                rack=rack_ids[stop.rack],
            )
    return list(rack_rows.values())
