"""The paper's models, solved by CP-SAT: the whole of section 2.1, and the two of section 2.2."""

import numpy as np
from ortools.sat.python.cp_model import INFEASIBLE, CpModel, LinearExpr

from lto.arrays import Ints
from lto.errors import InputError
from lto.problems.sorting.baselines.dec import decompose, points_for
from lto.problems.sorting.fleet import pickups_for
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.models import Seating, Sharing
from lto.problems.sorting.pieces_to_orders import Belt
from lto.problems.sorting.planning import Incumbent, start_of
from lto.runtime.cp_sat import Value, flag, hinted
from lto.runtime.job import Job
from lto.runtime.whole_model import solve_within_limits

# Building a larger model would outlast a short time limit.
MOST_CHOICES = 60_000


def solve_whole_wave(indexed: IndexedInstance, job: Job) -> Allocation:
    """Robots are alike, so (4), (5) and (12) come to a limit on the trips that are under way."""
    _refuse_if_large(indexed, job)
    best, monitor = start_of(indexed, job), job.monitor
    model, orders = CpModel(), range(len(indexed.floor.orders))
    sharing = Sharing(model, indexed, best.allocation, orders)
    points = dict.fromkeys(orders, range(len(indexed.floor.points)))
    seating = Seating(model, best.allocation, sharing, points)
    _time_pickups(model, indexed, best, sharing, seating, int(monitor.bound or 0))

    def keep(value: Value) -> None:
        nonlocal best
        best = min(best, Incumbent(indexed, seating.read(value)))
        best.report(monitor)

    if outcome := solve_within_limits(model, job, keep):
        if outcome.solver.response_proto.status == INFEASIBLE and not best.fits:
            raise InputError(f"no plan fits the {len(indexed.floor.points):,} collection points")
        if outcome.found:
            monitor.prove(round(outcome.solver.best_objective_bound))
    return best.allocation


def solve_in_stages(indexed: IndexedInstance, job: Job) -> Allocation:
    """Each stage begins from its heuristic's answer. The first has half of the limits."""
    _refuse_if_large(indexed, job)
    owners = _least_spread(indexed, decompose(indexed, job.start, job.rng), job)
    return _least_travel(indexed, Allocation(owners, points_for(indexed, owners)), job)


def _time_pickups(
    model: CpModel,
    indexed: IndexedInstance,
    start: Incumbent,
    sharing: Sharing,
    seating: Seating,
    least: int,
) -> None:
    floor, now = indexed.floor, indexed.trips(start.allocation)
    shortest, longest = floor.trips.item(0), floor.trips.item(len(floor.points) - 1)
    latest = start.makespan if start.fits else len(now) * longest
    order_trips = [
        hinted(model, shortest, longest, trip)
        for trip in floor.trips[start.allocation.points].tolist()
    ]
    for order, trip in enumerate(order_trips):
        model.add(trip == seating.trip(indexed, order))
    trips = [hinted(model, shortest, longest, trip) for trip in now.tolist()]
    for (piece, order), takes in sharing.takes.items():
        model.add(trips[piece] == order_trips[order]).only_enforce_if(takes)
    slots, under_way = [], []
    for piece, slot in enumerate(pickups_for(indexed, now).slots.tolist()):
        slots.append(hinted(model, piece + 1, piece + 1 if piece < floor.robots else latest, slot))
        back = hinted(model, 0, latest + longest, slot + now.item(piece))
        under_way.append(model.new_interval_var(slots[-1], trips[piece], back, ""))
        if piece:
            model.add(slots[-1] > slots[-2])
    model.add_cumulative(under_way, [1] * len(trips), floor.robots)
    model.add(slots[-1] >= least)
    model.minimize(slots[-1])


def _least_spread(indexed: IndexedInstance, start: Allocation, job: Job) -> Ints:
    model, found = CpModel(), [start]
    sharing = Sharing(model, indexed, start, range(len(indexed.floor.orders)))
    tightest = Belt.of(indexed.floor.demand, indexed.sequence).least_spreads().tolist()
    for spread, least in zip(sharing.spread.values(), tightest, strict=True):
        model.add(spread >= least)
    model.minimize(LinearExpr.sum([*sharing.spread.values()]))
    solve_within_limits(model, job, lambda value: found.append(sharing.read(value)), share=0.5)
    return min(found, key=lambda it: np.diff(it.spreads(), axis=0).sum()).owners


def _least_travel(indexed: IndexedInstance, start: Allocation, job: Job) -> Allocation:
    """(21) to (24). An order never sits beyond as many points as there are orders in its way."""
    model, floor, (first, last) = CpModel(), indexed.floor, start.spreads()
    overlaps = (first[:, None] <= last) & (first <= last[:, None])
    sits = [
        [flag(model, point == own) for point in range(count)]
        for own, count in zip(start.points.tolist(), overlaps.sum(axis=1).tolist(), strict=True)
    ]
    for options in sits:
        model.add_exactly_one(options)
    # The most orders are open at the first end that follows a beginning.
    ends = np.sort(last)
    for end in np.unique(ends[np.searchsorted(ends, first)]):
        together = [sits[order] for order in np.flatnonzero((first <= end) & (end <= last))]
        for point in range(max(map(len, together))):
            model.add_at_most_one(options[point] for options in together if point < len(options))
    trips = (LinearExpr.weighted_sum(own, floor.trips[: len(own)].tolist()) for own in sits)
    model.minimize(LinearExpr.weighted_sum([*trips], floor.sizes.tolist()))
    found = [start.points]

    def keep(value: Value) -> None:
        found.append(np.array([[*map(value, options)].index(1) for options in sits]))

    solve_within_limits(model, job, keep)
    return start._replace(points=min(found, key=lambda points: floor.sizes @ floor.trips[points]))


def _refuse_if_large(indexed: IndexedInstance, job: Job) -> None:
    floor = indexed.floor
    choices = int(np.diff(indexed.sku_pieces)[floor.demand.line_sku].sum()) + len(floor.orders) ** 2
    if choices > MOST_CHOICES:
        raise InputError(
            f"method={job.method} is for small waves: this one's model has {choices:,} choices, "
            f"and the limit is {MOST_CHOICES:,}"
        )
