"""The six rules, checked on the plan as written, without any solver."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from lto.problems.faults import Fault, Rules
from lto.problems.pickers.instance import LOAD_UNITS, Instance, Load
from lto.problems.pickers.plan import Assignment, Pick, Plan, Stop, Walk
from lto.problems.pickers.timing import Deadlock, Timetable

RULES = Rules("rows", "loads", "picks", "stock", "pickers", "deadlock")


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """Every fault of the plan, by rule.

    The other rules need sound rows, so faults of rule 1 come alone. Rule 6 needs the plan's times,
    which only exist once all the others are kept.
    """
    faults = [
        *_each_order_has_a_row(instance, plan),
        *_ids_are_known(instance, plan),
        *_batches_are_numbered(instance, plan),
        *_no_row_is_repeated(plan),
    ]
    if faults:
        return faults

    faults = [
        *_robots_have_room(instance, plan),
        *_no_pick_is_empty(plan),
        *_robots_get_their_orders(instance, plan),
        *_stops_and_picks_match(plan),
        *_racks_have_stock(instance, plan),
        *_racks_have_a_picker(plan),
        *_pickers_keep_to_zones(instance, plan),
    ]
    return faults or list(_nobody_waits_for_ever(instance, plan))


def _each_order_has_a_row(instance: Instance, plan: Plan) -> Iterator[Fault]:
    needed = (f"order {order}" for order in instance.orders)
    found = (f"order {assignment.order}" for assignment in plan.assignments)
    yield from RULES.once_each(1, needed, found)


def _ids_are_known(instance: Instance, plan: Plan) -> Iterator[Fault]:
    known_ids: dict[str, Collection[str]] = {
        "robot": instance.robots,
        "picker": instance.pickers,
        "rack": instance.racks,
        "sku": instance.skus,
    }
    for row in _all_rows(plan):
        for column, cell in row._asdict().items():
            if column in known_ids and cell not in known_ids[column]:
                yield RULES.fault(1, f"batch {row.batch}", f"there is no {column} {cell}")


def _batches_are_numbered(instance: Instance, plan: Plan) -> Iterator[Fault]:
    is_one_batch = instance.warehouse.batch_period_s is None
    for batch in sorted({row.batch for row in _all_rows(plan)}):
        if batch < 1 or (batch > 1 and is_one_batch):
            detail = "batches count from 1, and more need batch_period_s"
            yield RULES.fault(1, f"batch {batch}", detail)


def _no_row_is_repeated(plan: Plan) -> Iterator[Fault]:
    places = []
    for stop in plan.stops:
        places.append(f"batch {stop.batch}, robot {stop.robot}, step {stop.step}")
    for stop in plan.stops:
        places.append(f"batch {stop.batch}, robot {stop.robot}, rack {stop.rack}")
    for stop in plan.stops:
        places.append(f"batch {stop.batch}, rack {stop.rack}, turn {stop.turn}")
    for pick in plan.picks:
        places.append(f"batch {pick.batch}, robot {pick.robot}, rack {pick.rack}, SKU {pick.sku}")
    for walk in plan.walks:
        places.append(f"batch {walk.batch}, picker {walk.picker}, step {walk.step}")
    yield from RULES.once_each(1, places, places)


def _robots_have_room(instance: Instance, plan: Plan) -> Iterator[Fault]:
    order_loads = defaultdict[tuple[int, str], list[Load]](list)
    for assignment in plan.assignments:
        order_loads[assignment.batch, assignment.robot].append(instance.load(assignment.order))

    capacity = instance.warehouse.capacity
    for (batch, robot), loads in order_loads.items():
        carried = Load(
            orders=len(loads),
            grams=sum(load.grams for load in loads),
            millilitres=sum(load.millilitres for load in loads),
        )
        for total, limit, unit in zip(carried, capacity, LOAD_UNITS, strict=True):
            if total > limit:
                detail = f"carries {total:,} {unit}, and the limit is {limit:,}"
                yield RULES.fault(2, _robot_in_batch(batch, robot), detail)


def _no_pick_is_empty(plan: Plan) -> Iterator[Fault]:
    for pick in plan.picks:
        if pick.quantity < 1:
            detail = f"takes no {pick.sku} at rack {pick.rack}"
            yield RULES.fault(3, _robot_in_batch(pick.batch, pick.robot), detail)


def _robots_get_their_orders(instance: Instance, plan: Plan) -> Iterator[Fault]:
    wanted = Counter[tuple[int, str, str]]()
    for assignment in plan.assignments:
        for sku, units in instance.orders[assignment.order].items():
            wanted[assignment.batch, assignment.robot, sku] += units

    picked = Counter[tuple[int, str, str]]()
    for pick in plan.picks:
        picked[pick.batch, pick.robot, pick.sku] += pick.quantity

    for batch, robot, sku in dict.fromkeys([*wanted, *picked]):
        units_picked = picked[batch, robot, sku]
        units_wanted = wanted[batch, robot, sku]
        if units_picked != units_wanted:
            detail = f"gets {units_picked} of {sku}, and its orders want {units_wanted}"
            yield RULES.fault(3, _robot_in_batch(batch, robot), detail)


def _stops_and_picks_match(plan: Plan) -> Iterator[Fault]:
    stopped_at = {(stop.batch, stop.robot, stop.rack) for stop in plan.stops}
    picked_at = {(pick.batch, pick.robot, pick.rack) for pick in plan.picks}
    for batch, robot, rack in sorted(stopped_at ^ picked_at):
        if (batch, robot, rack) in stopped_at:
            detail = f"has a stop without a pick at rack {rack}"
        else:
            detail = f"has a pick without a stop at rack {rack}"
        yield RULES.fault(3, _robot_in_batch(batch, robot), detail)


def _racks_have_stock(instance: Instance, plan: Plan) -> Iterator[Fault]:
    picked = Counter[tuple[str, str]]()
    for pick in plan.picks:
        picked[pick.rack, pick.sku] += pick.quantity

    for (rack, sku), units in picked.items():
        stock = instance.inventory.get(rack, {}).get(sku, 0)
        if units > stock:
            yield RULES.fault(4, f"rack {rack}", f"gives {units} of {sku}, and holds {stock}")


def _racks_have_a_picker(plan: Plan) -> Iterator[Fault]:
    needed = (f"batch {stop.batch}, picker at rack {stop.rack}" for stop in plan.stops)
    found = (f"batch {walk.batch}, picker at rack {walk.rack}" for walk in plan.walks)
    yield from RULES.once_each(5, needed, found)


def _pickers_keep_to_zones(instance: Instance, plan: Plan) -> Iterator[Fault]:
    for walk in plan.walks:
        if not instance.may_serve(walk.picker, walk.rack):
            place = f"batch {walk.batch}, picker {walk.picker}"
            yield RULES.fault(5, place, f"rack {walk.rack} is in another zone")


def _nobody_waits_for_ever(instance: Instance, plan: Plan) -> Iterator[Fault]:
    try:
        Timetable(instance, plan)
    except Deadlock as deadlock:
        stops = deadlock.stops
        circle = ", then ".join(f"robot {stop.robot} at rack {stop.rack}" for stop in stops)
        detail = f"these wait for each other in a circle: {circle}"
        yield RULES.fault(6, f"batch {stops[0].batch}", detail)


def _all_rows(plan: Plan) -> list[Assignment | Stop | Pick | Walk]:
    return [*plan.assignments, *plan.stops, *plan.picks, *plan.walks]


def _robot_in_batch(batch: int, robot: str) -> str:
    return f"batch {batch}, robot {robot}"
