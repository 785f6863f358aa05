"""The limits that several pods or orders share: equations (3) to (8), and rule 7.

Each has the same row: what the variables use of it is at most what is spare. The functions that end
in ``_limit`` give a limit's number, and on first asking note what the present plan leaves of it.
"""

from math import gcd

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.sets import include
from lto.arrays import NONE
from lto.lsns.bulk import UNBOUNDED, add_term, end_row, next_place
from lto.problems.pods.lsns.compact.state import Builder, Ledger
from lto.problems.pods.lsns.site import slot_of


@inlined
def work_limit(builder: Builder, station: int, period: int) -> int:
    """Equation (4), rule 4: a station's units and visits take no longer than the period."""
    slot = slot_of(builder.site, station, period)
    return _touch(builder.shop.ledger, slot, builder.site.plan.room[slot])


@inlined
def open_limit(builder: Builder, station: int, period: int) -> int:
    """Equation (3), rule 5: a station has no more orders open than its limit."""
    site = builder.site
    slot = slot_of(site, station, period)
    spare = site.warehouse.open_limit[station] - site.plan.open_orders[slot]
    return _touch(builder.shop.ledger, builder.shop.ledger.first_open + slot, spare)


@inlined
def queue_limit(builder: Builder, station: int, period: int) -> int:
    """Rule 7: no more pods wait at a station than its queue has places."""
    site = builder.site
    slot = slot_of(site, station, period)
    spare = site.warehouse.queue_limit[station] - site.plan.waiting[slot]
    return _touch(builder.shop.ledger, builder.shop.ledger.first_queue + slot, spare)


@inlined
def robots_limit(builder: Builder, period: int) -> int:
    """Rule 7: no more pods are away in a period than there are robots."""
    spare = builder.site.warehouse.robots - builder.site.plan.away[period]
    return _touch(builder.shop.ledger, builder.shop.ledger.first_robots + period, spare)


@inlined
def traffic_limit(builder: Builder, cell: int) -> int:
    """Equation (8), rule 6: no intersection carries more than its capacity in a traffic slot."""
    spare = builder.site.warehouse.capacity - builder.site.plan.traffic[cell]
    return _touch(builder.shop.ledger, builder.shop.ledger.first_traffic + cell, spare)


@inlined
def stock_limit(builder: Builder, source: int) -> int:
    """Equation (7), rule 2: a bin gives no more than it holds."""
    spare = builder.site.plan.bin_left[source]
    return _touch(builder.shop.ledger, builder.shop.ledger.first_stock + source, spare)


@inlined
def pod_time_limit(builder: Builder, pod: int, period: int) -> int:
    """Equations (5) and (6), rule 1: a pod is on one leg at a time.

    Unlike the others, it starts without the plan's own legs. `freeing` takes those that stay off.
    """
    ledger = builder.shop.ledger
    limit = ledger.first_pod_time + pod * (builder.site.warehouse.periods + 1) + period
    return _touch(ledger, limit, 1 - builder.site.pod_out[pod, period])


@inlined
def _touch(ledger: Ledger, limit: int, spare: int) -> int:
    if not ledger.touched.holds[limit]:
        include(ledger.touched, limit)
        ledger.spare[limit] = spare
        ledger.claimed[limit] = 0
        ledger.last_use[limit] = NONE
    return limit


@inlined
def spare_of(builder: Builder, limit: int) -> int:
    """What the part of the plan that stays has left of a limit."""
    return int(builder.shop.ledger.spare[limit])


@inlined
def release(builder: Builder, limit: int, amount: int) -> None:
    """Give back what a freed part of the plan has used."""
    builder.shop.ledger.spare[limit] += amount


@kernel
def use(builder: Builder, limit: int, variable: int, amount: int, most: int) -> None:
    """Let each 1 of a variable take an `amount` of a limit. That adds `most` to what could go."""
    ledger = builder.shop.ledger
    entry = next_place(ledger.uses, len(ledger.use_before))
    ledger.use_before[entry] = ledger.last_use[limit]
    ledger.use_variable[entry] = variable
    ledger.use_amount[entry] = amount
    ledger.last_use[limit] = entry
    ledger.claimed[limit] += most


@kernel
def add_limit_rows(builder: Builder) -> None:
    """Add the row of each limit that the variables could break."""
    ledger = builder.shop.ledger
    previous = NONE
    for at in range(ledger.touched.size[0]):
        limit = ledger.touched.items[at]
        if ledger.claimed[limit] <= ledger.spare[limit] or _are_alike(ledger, limit, previous):
            continue
        previous = limit

        # Loads in ticks are huge, and mostly have a large factor in common.
        factor = 0
        entry = ledger.last_use[limit]
        while entry != NONE:
            factor = gcd(factor, ledger.use_amount[entry])
            entry = ledger.use_before[entry]
        factor = max(1, factor)

        entry = ledger.last_use[limit]
        while entry != NONE:
            weight = ledger.use_amount[entry] // factor
            add_term(builder.shop.programme, ledger.use_variable[entry], weight)
            entry = ledger.use_before[entry]
        end_row(builder.shop.programme, -UNBOUNDED, ledger.spare[limit] // factor)


@inlined
def _are_alike(ledger: Ledger, limit: int, other: int) -> bool:
    """Whether two limits have the same row, as those of a pod's successive periods often do."""
    if other == NONE or ledger.spare[limit] != ledger.spare[other]:
        return False
    entry = ledger.last_use[limit]
    twin = ledger.last_use[other]
    while entry != NONE and twin != NONE:
        is_same_variable = ledger.use_variable[entry] == ledger.use_variable[twin]
        if not is_same_variable or ledger.use_amount[entry] != ledger.use_amount[twin]:
            return False
        entry = ledger.use_before[entry]
        twin = ledger.use_before[twin]
    return bool(entry == twin)
