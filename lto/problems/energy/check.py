"""The seven rules, checked on the plan as written, without any solver."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from lto.problems.energy.instance import Instance
from lto.problems.energy.plan import Plan, waves_waited
from lto.problems.faults import Fault, Rules

RULES = Rules("rows", "waves", "capacity", "balance", "supply", "visits", "parking")


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """Every fault of the plan, by rule. The later rules mean nothing while the first is broken."""
    rules = (
        _orders_are_picked_in_their_waves,
        _stations_have_room,
        _stations_have_equal_work,
        _pods_supply_every_line,
        _pods_visit_once_a_wave,
        _slots_hold_one_pod,
    )
    faults = list(_faults_of_rows(instance, plan))
    return faults or [fault for rule in rules for fault in rule(instance, plan)]


def _faults_of_rows(instance: Instance, plan: Plan) -> Iterator[Fault]:
    rows = Counter(it.order for it in plan.assignments)
    for order in instance.orders:
        if rows[order] != 1:
            yield RULES.fault(1, f"order {order}", f"has {rows[order]} rows, and needs one")
    known: dict[str, Collection[str]] = {"order": instance.orders, "pod": instance.pods}
    known |= {"station": instance.stations, "slot": instance.slots}
    for row in plan.rows:
        for kind, name in row._asdict().items():
            if kind in known and name not in known[kind]:
                yield RULES.fault(1, f"wave {row.wave}", f"there is no {kind} {name}")


def _orders_are_picked_in_their_waves(instance: Instance, plan: Plan) -> Iterator[Fault]:
    waited = waves_waited(instance, plan)
    waves = range(waited + 1, waited + instance.warehouse.waves + 1)
    for wave in sorted({it.wave for it in plan.rows} - {*waves}):
        yield RULES.fault(2, f"wave {wave}", f"the plan's waves are {waves[0]} to {waves[-1]}")
    if waited:
        picked = Counter(it.wave for it in plan.assignments)
        for wave, arrived in zip(waves, instance.arrivals, strict=True):
            if picked[wave] != len(arrived):
                detail = f"picks {picked[wave]} orders, but a plan that waits picks {len(arrived)}"
                yield RULES.fault(2, f"wave {wave}", detail)
        return
    for order, wave, _ in plan.assignments:
        if wave != (own := instance.orders[order].wave):
            yield RULES.fault(
                2, f"order {order}", f"is picked in wave {wave}, but arrives in {own}"
            )


def _stations_have_room(instance: Instance, plan: Plan) -> Iterator[Fault]:
    for (wave, station), orders in Counter(it[1:] for it in plan.assignments).items():
        if orders > (limit := instance.stations[station].capacity):
            detail = f"has {orders} orders, and the limit is {limit}"
            yield RULES.fault(3, f"station {station}, wave {wave}", detail)


def _stations_have_equal_work(instance: Instance, plan: Plan) -> Iterator[Fault]:
    lines: dict[int, dict[str, int]] = defaultdict(lambda: dict.fromkeys(instance.stations, 0))
    for order, wave, station in plan.assignments:
        lines[wave][station] += len(instance.orders[order].skus)
    limit = instance.warehouse.balance_lines
    for wave, own in lines.items():
        most, least = max(own, key=own.__getitem__), min(own, key=own.__getitem__)
        if limit is not None and (more := own[most] - own[least]) > limit:
            detail = f"station {most} has {more} more lines than {least}, and the limit is {limit}"
            yield RULES.fault(4, f"wave {wave}", detail)


def _pods_supply_every_line(instance: Instance, plan: Plan) -> Iterator[Fault]:
    supplied: dict[tuple[int, str], set[str]] = defaultdict(set)
    for wave, pod, station, _ in plan.visits:
        supplied[wave, station].update(instance.inventory.get(pod, ()))
    for order, wave, station in plan.assignments:
        for sku in instance.orders[order].skus:
            if sku not in supplied[wave, station]:
                detail = f"no pod brings {sku} to station {station} in wave {wave}"
                yield RULES.fault(5, f"order {order}", detail)


def _pods_visit_once_a_wave(_: Instance, plan: Plan) -> Iterator[Fault]:
    for (wave, pod), visits in Counter(it[:2] for it in plan.visits).items():
        if visits > 1:
            yield RULES.fault(6, f"pod {pod}, wave {wave}", f"makes {visits} visits")


def _slots_hold_one_pod(instance: Instance, plan: Plan) -> Iterator[Fault]:
    homes = dict(instance.pods)
    pods_in = Counter(instance.pods.values())
    by_wave = defaultdict(list)
    for visit in plan.visits:
        by_wave[visit.wave].append(visit)
    for wave, visits in sorted(by_wave.items()):
        for _, pod, _, slot in visits:
            pods_in[homes[pod]] -= 1
            pods_in[slot] += 1
            homes[pod] = slot
        for slot in dict.fromkeys(visit.slot for visit in visits):
            if pods_in[slot] > 1:
                yield RULES.fault(7, f"slot {slot}, wave {wave}", f"holds {pods_in[slot]} pods")
