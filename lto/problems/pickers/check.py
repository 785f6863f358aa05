"""The six rules, checked on the plan as written, without any solver."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import Any

from lto.problems.faults import Fault, Rules
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.plan import Plan
from lto.problems.pickers.timing import Deadlock, Timetable

RULES = Rules("rows", "loads", "picks", "stock", "pickers", "deadlock")


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """Every fault of the plan, by rule. The first rule comes before all, and the last after."""
    if faults := list(_faults_of_rows(instance, plan)):
        return faults
    rules = _robots_have_room, _robots_get_their_orders, _racks_have_stock, _racks_have_a_picker
    faults = [fault for rule in rules for fault in rule(instance, plan)]
    return faults or list(_nobody_waits_for_ever(instance, plan))


def _faults_of_rows(instance: Instance, plan: Plan) -> Iterator[Fault]:
    orders = (f"order {row.order}" for row in plan.assignments)
    yield from RULES.once_each(1, (f"order {order}" for order in instance.orders), orders)
    known: dict[str, Collection[str]] = {"robot": instance.robots, "picker": instance.pickers}
    known |= {"rack": instance.racks, "sku": instance.skus}
    rows: list[Any] = [*plan.assignments, *plan.stops, *plan.picks, *plan.walks]
    for row in rows:
        for kind, name in row._asdict().items():
            if kind in known and name not in known[kind]:
                yield RULES.fault(1, f"batch {row.batch}", f"there is no {kind} {name}")
    for batch in sorted({row.batch for row in rows}):
        if batch < 1 or (batch > 1 and instance.warehouse.batch_period_s is None):
            yield RULES.fault(
                1, f"batch {batch}", "batches count from 1, and more need batch_period_s"
            )
    keys = [
        *(f"batch {it.batch}, robot {it.robot}, step {it.step}" for it in plan.stops),
        *(f"batch {it.batch}, robot {it.robot}, rack {it.rack}" for it in plan.stops),
        *(f"batch {it.batch}, rack {it.rack}, turn {it.turn}" for it in plan.stops),
        *(f"batch {it.batch}, robot {it.robot}, rack {it.rack}, SKU {it.sku}" for it in plan.picks),
        *(f"batch {it.batch}, picker {it.picker}, step {it.step}" for it in plan.walks),
    ]
    yield from RULES.once_each(1, keys, keys)


def _robots_have_room(instance: Instance, plan: Plan) -> Iterator[Fault]:
    loads, units = defaultdict(list), ("orders", "g", "ml")
    for order, batch, robot in plan.assignments:
        loads[batch, robot].append(instance.load(order))
    for (batch, robot), own in loads.items():
        totals = map(sum, zip(*own, strict=True))
        for total, limit, unit in zip(totals, instance.warehouse.capacity, units, strict=True):
            if total > limit:
                detail = f"carries {total:,} {unit}, and the limit is {limit:,}"
                yield RULES.fault(2, f"batch {batch}, robot {robot}", detail)


def _robots_get_their_orders(instance: Instance, plan: Plan) -> Iterator[Fault]:
    wanted, picked = Counter[tuple[int, str, str]](), Counter[tuple[int, str, str]]()
    for order, batch, robot in plan.assignments:
        wanted.update({(batch, robot, sku): units for sku, units in instance.orders[order].items()})
    for batch, robot, rack, sku, quantity in plan.picks:
        picked[batch, robot, sku] += quantity
        if quantity < 1:
            yield RULES.fault(3, f"batch {batch}, robot {robot}", f"takes no {sku} at rack {rack}")
    for key in dict.fromkeys([*wanted, *picked]):
        if picked[key] != wanted[key]:
            detail = f"gets {picked[key]} of {key[2]}, and its orders want {wanted[key]}"
            yield RULES.fault(3, f"batch {key[0]}, robot {key[1]}", detail)
    stops = {(it.batch, it.robot, it.rack) for it in plan.stops}
    for batch, robot, rack in sorted(stops ^ {pick[:3] for pick in plan.picks}):
        detail = (
            "a stop without a pick" if (batch, robot, rack) in stops else "a pick without a stop"
        )
        yield RULES.fault(3, f"batch {batch}, robot {robot}", f"has {detail} at rack {rack}")


def _racks_have_stock(instance: Instance, plan: Plan) -> Iterator[Fault]:
    taken = Counter[tuple[str, str]]()
    for pick in plan.picks:
        taken[pick.rack, pick.sku] += pick.quantity
    for (rack, sku), units in taken.items():
        if units > (stock := instance.inventory.get(rack, {}).get(sku, 0)):
            yield RULES.fault(4, f"rack {rack}", f"gives {units} of {sku}, and holds {stock}")


def _racks_have_a_picker(instance: Instance, plan: Plan) -> Iterator[Fault]:
    needed = (f"batch {it.batch}, picker at rack {it.rack}" for it in plan.stops)
    found = (f"batch {it.batch}, picker at rack {it.rack}" for it in plan.walks)
    yield from RULES.once_each(5, needed, found)
    for batch, picker, _, rack in plan.walks:
        if not instance.may_serve(picker, rack):
            yield RULES.fault(
                5, f"batch {batch}, picker {picker}", f"rack {rack} is in another zone"
            )


def _nobody_waits_for_ever(instance: Instance, plan: Plan) -> Iterator[Fault]:
    try:
        Timetable(instance, plan)
    except Deadlock as deadlock:
        circle = ", then ".join(f"robot {it.robot} at rack {it.rack}" for it in deadlock.stops)
        detail = f"these wait for each other in a circle: {circle}"
        yield RULES.fault(6, f"batch {deadlock.stops[0].batch}", detail)
