"""The stages in turn. Each is solved by search, as no solver finishes the paper's whole models."""

import time
from collections import defaultdict
from itertools import count

import numpy as np

from lto.arrays import Ints, ints
from lto.lsns.sizes import Sizes
from lto.problems.pods.annealer.run import anneal
from lto.problems.pods.baselines.stages.fewest_pods import source_afresh
from lto.problems.pods.baselines.stages.grouping import Balance, Grouping, Overlaps, spread_evenly
from lto.problems.pods.baselines.stages.sourcing import Share, Shares, Sourcing
from lto.problems.pods.demand import ANY_STATION
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.schedule import Schedule, Start, Take
from lto.runtime.effort import REPAIR_WORK, Effort
from lto.runtime.job import Job

# Of the time limit. Scheduling gets the rest.
GROUPING_SHARE, SOURCING_SHARE = 0.1, 0.3
ORDERS_AT_ONCE = 40
# Sourcing ends once every order has had so many turns, on average, without saving a pod.
PATIENCE = 8
# Iterations are steps of the annealer. Sourcing gets a turn for so many, and a few in any case.
STEPS_PER_TURN, FEWEST_TURNS = 50_000, 5


def decompose(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """What the start has planned keeps its stations and pods."""
    first = start()
    with job.monitor.interruptible():
        sourcing = assign(indexed, job, first)
    if job.monitor.interrupted:
        return first
    job.monitor.figures["pods_called"] = sourcing.calls
    return _schedule(sourcing, job, first)


def assign(indexed: IndexedInstance, job: Job, first: Schedule) -> Sourcing:
    """Every stage but the last."""
    sourcing, overlaps = _sourcing_of(indexed, first), Overlaps(indexed)
    orders, stations = _orders_in_stock(sourcing), sourcing.stations
    spread_evenly(indexed, stations, orders)
    Grouping(indexed, overlaps, stations, orders).improve(job.rng, _after(job, GROUPING_SHARE))
    appeal = (stations == np.arange(len(indexed.stations))[:, None]) @ overlaps.serves
    sourcing.add_greedily(orders.tolist(), appeal)
    if len(orders):
        _save_pods(sourcing, overlaps, orders, job)
    return sourcing


def _sourcing_of(indexed: IndexedInstance, schedule: Schedule) -> Sourcing:
    sourcing = Sourcing(indexed, np.full(len(indexed.orders), ANY_STATION))
    shares: dict[tuple[int, int], Shares] = defaultdict(Shares)
    for line, source, station, _, units in schedule.takes:
        shares[indexed.demand.line_order.item(line), station][line, source] += units
    for (order, station), own in shares.items():
        sourcing.add(order, station, own)
    return sourcing


def _orders_in_stock(sourcing: Sourcing) -> Ints:
    """The paper assigns every order, which stock may rule out. The most pressing go first."""
    demand, orders = sourcing.indexed.demand, []
    stock = demand.sku_stock(sourcing.bin_left)
    for order in demand.most_pressing_first().tolist():
        lines = sourcing.lines_of(order)
        skus, units = demand.line_sku[lines], demand.line_units[lines]
        if order not in sourcing.shares and (units <= stock[skus]).all():
            stock[skus] -= units
            orders.append(order)
    return ints(orders)


def _save_pods(sourcing: Sourcing, overlaps: Overlaps, orders: Ints, job: Job) -> None:
    _, iterations, stall = job.monitor.limits
    balance, sizes = Balance(sourcing.indexed, sourcing.stations), Sizes(shapes=1)
    deadline, idle_turns = _after(job, SOURCING_SHARE), 0
    steps = iterations or stall
    for _ in count() if steps is None else range(FEWEST_TURNS + steps // STEPS_PER_TURN):
        if time.monotonic() >= deadline or idle_turns > PATIENCE * len(orders):
            return
        size, calls = sizes.next(), sourcing.calls
        chosen = _related(sourcing, overlaps, orders, job)[: round(ORDERS_AT_ONCE * size.scale)]
        effort = Effort(REPAIR_WORK, deadline, seed=int(job.rng.integers(2**31)))
        sizes.adapt(size, source_afresh(sourcing, balance, chosen.tolist(), effort))
        idle_turns = 0 if sourcing.calls < calls else idle_turns + len(chosen)


def _related(sourcing: Sourcing, overlaps: Overlaps, orders: Ints, job: Job) -> Ints:
    """Orders that share pods with a random one. Only two stages mix those of two stations."""
    drawn = job.rng.choice(orders, 2 if job.method == "two-stage" else 1)
    nearby = orders[np.isin(sourcing.stations[orders], sourcing.stations[drawn])]
    shared = np.minimum(1, overlaps.with_order(drawn[0])[nearby]) + (nearby == drawn[0])
    return nearby[np.argsort(-shared - 2 * job.rng.random(len(nearby)))]


def _schedule(sourcing: Sourcing, job: Job, first: Schedule) -> Schedule:
    """Equations (54) to (65), by the annealer, which is the best scheduler that we have."""
    rows = sourcing.rows()
    indexed, lines = sourcing.indexed.assigned(sourcing.stations, rows), rows[:, 0]
    ours = [(line, source) for line, source, _ in rows.tolist()]
    tied = [(line, k) for k, line in enumerate(np.unique(lines, return_inverse=True)[1].tolist())]
    found = anneal(indexed, job, lambda: _renumbered(first, ours, tied))
    return _renumbered(found, tied, ours)


def _renumbered(schedule: Schedule, old: list[Share], new: list[Share]) -> Schedule:
    numbers = dict(zip(old, new, strict=True))
    takes = (Take(*numbers[take[:2]], *take[2:]) for take in schedule.takes)
    return Schedule.of(takes, schedule.legs)


def _after(job: Job, share: float) -> float:
    return time.monotonic() + share * job.monitor.seconds_left
