"""The seven rules, checked on the plan as written, without any solver."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from lto.problems.energy.instance import Instance
from lto.problems.energy.plan import Plan, Visit, waves_waited
from lto.problems.faults import Fault, Rules

RULES = Rules("rows", "waves", "capacity", "balance", "supply", "visits", "parking")


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """Every fault of the plan, by rule. The later rules mean nothing while the first is broken."""
    faults_of_rows = [*_each_order_has_one_row(instance, plan), *_ids_are_known(instance, plan)]
    if faults_of_rows:
        return faults_of_rows

    return [
        *_rows_lie_in_the_plans_waves(instance, plan),
        *_orders_are_picked_on_time(instance, plan),
        *_stations_have_room(instance, plan),
        *_stations_have_equal_work(instance, plan),
        *_pods_supply_every_line(instance, plan),
        *_pods_visit_once_a_wave(plan),
        *_slots_hold_one_pod(instance, plan),
    ]


def _each_order_has_one_row(instance: Instance, plan: Plan) -> Iterator[Fault]:
    rows = Counter(assignment.order for assignment in plan.assignments)
    for order in instance.orders:
        if rows[order] != 1:
            yield RULES.fault(1, f"order {order}", f"has {rows[order]} rows, and needs one")


def _ids_are_known(instance: Instance, plan: Plan) -> Iterator[Fault]:
    known_ids: dict[str, Collection[str]] = {
        "order": instance.orders,
        "pod": instance.pods,
        "station": instance.stations,
        "slot": instance.slots,
    }
    for row in plan.rows:
        for column, value in row._asdict().items():
            if column in known_ids and value not in known_ids[column]:
                yield RULES.fault(1, f"wave {row.wave}", f"there is no {column} {value}")


def _rows_lie_in_the_plans_waves(instance: Instance, plan: Plan) -> Iterator[Fault]:
    waited = waves_waited(instance, plan)
    first = waited + 1
    last = waited + instance.warehouse.waves
    other_waves = {row.wave for row in plan.rows} - set(range(first, last + 1))
    for wave in sorted(other_waves):
        yield RULES.fault(2, f"wave {wave}", f"the plan's waves are {first} to {last}")


def _orders_are_picked_on_time(instance: Instance, plan: Plan) -> Iterator[Fault]:
    """A plan that waits may pick any orders in a wave, but only as many as arrived in one."""
    waited = waves_waited(instance, plan)
    if waited:
        picked = Counter(assignment.wave for assignment in plan.assignments)
        for wave, arrived in enumerate(instance.arrivals, start=waited + 1):
            if picked[wave] != len(arrived):
                detail = f"picks {picked[wave]} orders, but a plan that waits picks {len(arrived)}"
                yield RULES.fault(2, f"wave {wave}", detail)
    else:
        for assignment in plan.assignments:
            arrival = instance.orders[assignment.order].wave
            if assignment.wave != arrival:
                detail = f"is picked in wave {assignment.wave}, but arrives in {arrival}"
                yield RULES.fault(2, f"order {assignment.order}", detail)


def _stations_have_room(instance: Instance, plan: Plan) -> Iterator[Fault]:
    loads = Counter((assignment.wave, assignment.station) for assignment in plan.assignments)
    for (wave, station), orders in loads.items():
        limit = instance.stations[station].capacity
        if orders > limit:
            detail = f"has {orders} orders, and the limit is {limit}"
            yield RULES.fault(3, f"station {station}, wave {wave}", detail)


def _stations_have_equal_work(instance: Instance, plan: Plan) -> Iterator[Fault]:
    limit = instance.warehouse.balance_lines
    if limit is None:
        return

    by_wave: dict[int, dict[str, int]] = defaultdict(lambda: dict.fromkeys(instance.stations, 0))
    for assignment in plan.assignments:
        by_wave[assignment.wave][assignment.station] += len(instance.orders[assignment.order].skus)

    for wave, lines in by_wave.items():
        busiest = max(lines, key=lines.__getitem__)
        idlest = min(lines, key=lines.__getitem__)
        more = lines[busiest] - lines[idlest]
        if more > limit:
            detail = f"station {busiest} has {more} more lines than {idlest}"
            yield RULES.fault(4, f"wave {wave}", f"{detail}, and the limit is {limit}")


def _pods_supply_every_line(instance: Instance, plan: Plan) -> Iterator[Fault]:
    supplied: dict[tuple[int, str], set[str]] = defaultdict(set)
    for visit in plan.visits:
        supplied[visit.wave, visit.station].update(instance.inventory.get(visit.pod, ()))

    for order, wave, station in plan.assignments:
        for sku in instance.orders[order].skus:
            if sku not in supplied[wave, station]:
                detail = f"no pod brings {sku} to station {station} in wave {wave}"
                yield RULES.fault(5, f"order {order}", detail)


def _pods_visit_once_a_wave(plan: Plan) -> Iterator[Fault]:
    visit_counts = Counter((visit.wave, visit.pod) for visit in plan.visits)
    for (wave, pod), visits in visit_counts.items():
        if visits > 1:
            yield RULES.fault(6, f"pod {pod}, wave {wave}", f"makes {visits} visits")


def _slots_hold_one_pod(instance: Instance, plan: Plan) -> Iterator[Fault]:
    visits_by_wave: dict[int, list[Visit]] = defaultdict(list)
    for visit in plan.visits:
        visits_by_wave[visit.wave].append(visit)

    pod_slot = dict(instance.pods)
    pods_in = Counter(instance.pods.values())
    for wave, visits in sorted(visits_by_wave.items()):
        # All pods move before any slot is judged, since one may take the slot that another leaves.
        for visit in visits:
            pods_in[pod_slot[visit.pod]] -= 1
            pods_in[visit.slot] += 1
            pod_slot[visit.pod] = visit.slot

        for slot in dict.fromkeys(visit.slot for visit in visits):
            if pods_in[slot] > 1:
                yield RULES.fault(7, f"slot {slot}, wave {wave}", f"holds {pods_in[slot]} pods")
