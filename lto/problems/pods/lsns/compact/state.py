"""The arrays in which a kernel builds one repair."""

from typing import NamedTuple

import numpy as np

from lto.annealing.random_numbers import RandomState
from lto.annealing.scalars import scalar
from lto.annealing.sets import IndexSet
from lto.arrays import Floats, Ints
from lto.lsns.bulk import Programme
from lto.problems.pods.floor.footprints import Trace
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.compact.prices import Prices
from lto.problems.pods.lsns.site import Site

# The most periods for which a pod queues before a visit.
LONGEST_WAIT = 10
_USES_PER_VARIABLE = 16


class Ledger(NamedTuple):
    """The limits that a repair touches. Each kind is numbered from its own ``first_`` on.

    Attributes
    ----------
    spare
        By limit: what the part of the plan that stays has left of it.
    claimed
        By limit: the most that the repair's variables could use together.
    last_use
        By limit: the head of a linked list of uses.
    use_before, use_variable, use_amount
        By use: the next of that list, and how much of the limit each 1 of a variable takes.
    """

    first_open: int
    first_queue: int
    first_robots: int
    first_traffic: int
    first_stock: int
    first_pod_time: int
    touched: IndexSet
    spare: Ints
    claimed: Ints
    last_use: Ints
    use_before: Ints
    use_variable: Ints
    use_amount: Ints
    uses: Ints


class Stops(NamedTuple):
    """Those whose drives the repair decides. Each pod's stand together, and in sequence.

    Attributes
    ----------
    pod_first, pod_end
        By pod that is routed: its stops.
    leg
        By stop: the plan's leg that leaves it, or `NONE` for a new one.
    is_wanted
        By stop: whether the plan has it, or an option comes from it.
    variable
        By stop that is wanted: whether the pod makes it.
    """

    pod_first: Ints
    pod_end: Ints
    station: Ints
    period: Ints
    leg: Ints
    is_wanted: Ints
    variable: Ints
    size: Ints


class Drives(NamedTuple):
    """The legs that the repair may drive.

    Attributes
    ----------
    pod, period, origin, target
        As in `Leg`.
    end
        The period of the visit that it leads to, or in which it gets home.
    leaves, reaches
        The stops at its ends, or `NONE` for home.
    is_planned
        Whether the present plan drives it.
    """

    pod: Ints
    period: Ints
    origin: Ints
    target: Ints
    end: Ints
    leaves: Ints
    reaches: Ints
    is_planned: Ints
    variable: Ints
    size: Ints


class Options(NamedTuple):
    """The picks that the repair may make.

    Attributes
    ----------
    line, bin, station, period
        As in `IndexedPick`.
    most, planned
        The most units that it could have, and those that it has in the present plan.
    stop
        The one that it needs, or `NONE` if its visit stays anyway.
    variable
        Its units, or `NONE` if its order can't be completed at its station.
    """

    line: Ints
    bin: Ints
    station: Ints
    period: Ints
    most: Ints
    planned: Ints
    stop: Ints
    variable: Ints
    size: Ints


class Freed(NamedTuple):
    """What a repair plans afresh.

    Attributes
    ----------
    orders, pods
        The neighbourhood's, with the guests.
    routed
        The pods whose legs may change: those of the neighbourhood, and those of freed picks.
    picks, legs
        Rows of the plan.
    dispensable
        The legs that leave a visit whose picks are all freed.
    needed
        The legs that leave any other visit of a routed pod.
    """

    orders: IndexSet
    pods: IndexSet
    routed: IndexSet
    picks: IndexSet
    legs: IndexSet
    dispensable: IndexSet
    needed: IndexSet


class Workshop(NamedTuple):
    """Room for building one repair after another.

    Attributes
    ----------
    noise
        By variable: the part of its worth that is chance.
    weighted_units
        By variable: those that each 1 of it serves.
    slot_odds
        By slot: how likely a pod that joins is to be offered it.
    stations
        Those at which the order at hand has options.
    """

    programme: Programme
    noise: Ints
    weighted_units: Ints
    ledger: Ledger
    freed: Freed
    stops: Stops
    drives: Drives
    options: Options
    trace: Trace
    slot_odds: Floats
    stations: IndexSet


class Builder(NamedTuple):
    """All that the kernels need.

    Attributes
    ----------
    blocking, pressure
        As `IndexedInstance.blocking` and `pressure_on_pods` give them.
    """

    site: Site
    shop: Workshop
    prices: Prices
    blocking: Floats
    pressure: Floats
    random_state: RandomState


def empty_workshop(indexed: IndexedInstance, room: int) -> Workshop:
    """With `room` for so many variables, and for a plan of so many picks or legs."""
    pods = len(indexed.pods)
    freed = Freed(
        orders=IndexSet.empty(len(indexed.orders)),
        pods=IndexSet.empty(pods),
        routed=IndexSet.empty(pods),
        picks=IndexSet.empty(room),
        legs=IndexSet.empty(room),
        dispensable=IndexSet.empty(room),
        needed=IndexSet.empty(room),
    )
    stops = Stops(
        pod_first=_zeros(pods),
        pod_end=_zeros(pods),
        station=_zeros(room),
        period=_zeros(room),
        leg=_zeros(room),
        is_wanted=_zeros(room),
        variable=_zeros(room),
        size=scalar(),
    )
    return Workshop(
        programme=Programme.empty(room),
        noise=_zeros(room),
        weighted_units=_zeros(room),
        ledger=_empty_ledger(indexed, _USES_PER_VARIABLE * room),
        freed=freed,
        stops=stops,
        drives=Drives._make([*(_zeros(room) for _ in Drives._fields[:-1]), scalar()]),
        options=Options._make([*(_zeros(room) for _ in Options._fields[:-1]), scalar()]),
        trace=Trace.empty(indexed.warehouse),
        slot_odds=np.zeros(len(indexed.stations) * (indexed.warehouse.periods + 1)),
        stations=IndexSet.empty(len(indexed.stations)),
    )


def _empty_ledger(indexed: IndexedInstance, uses: int) -> Ledger:
    periods = indexed.warehouse.periods + 1
    slots = len(indexed.stations) * periods
    # The slots' work comes first.
    first_open = slots
    first_queue = first_open + slots
    first_robots = first_queue + slots
    first_traffic = first_robots + periods
    first_stock = first_traffic + indexed.warehouse.traffic_cells
    first_pod_time = first_stock + len(indexed.demand.bin_pod)
    limits = first_pod_time + len(indexed.pods) * periods
    return Ledger(
        first_open=first_open,
        first_queue=first_queue,
        first_robots=first_robots,
        first_traffic=first_traffic,
        first_stock=first_stock,
        first_pod_time=first_pod_time,
        touched=IndexSet.empty(limits),
        spare=_zeros(limits),
        claimed=_zeros(limits),
        last_use=_zeros(limits),
        use_before=_zeros(uses),
        use_variable=_zeros(uses),
        use_amount=_zeros(uses),
        uses=scalar(),
    )


def _zeros(length: int) -> Ints:
    return np.zeros(length, np.int64)
