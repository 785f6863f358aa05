"""A wave's picking as arrays, and the ways in which it changes. SKUs are the wanted ones."""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import Journal, add, put
from lto.annealing.ragged import RaggedArray, row_length, row_range
from lto.annealing.random_numbers import RandomState, new_random_state
from lto.annealing.scalars import scalar
from lto.arrays import NONE, Floats, Ints, ints
from lto.problems.energy.indexed import Costs, Picking, Wave

UNREACHED = 2**60


class Roll(NamedTuple):
    """A set whose changes can be undone. Its members are ``items[:size[0]]``."""

    items: Ints
    position: Ints
    size: Ints


class Facts(NamedTuple):
    order_skus: RaggedArray
    sku_orders: RaggedArray
    pod_skus: RaggedArray
    sku_pods: RaggedArray
    homes: Ints
    capacity: Ints
    fetch: Ints  # By station and pod.
    back: Ints  # By station and slot. It has no slots if parking is left for later.
    nearest: Ints  # By station: the slots, from the cheapest.
    balance: int
    may_wait: int  # Orders.


class State(NamedTuple):
    order_station: Ints
    pod_station: Ints
    need: Ints  # Orders, by SKU and station.
    supply: Ints  # Pods, likewise.
    station_orders: Ints
    station_lines: Ints
    slot_is_open: Ints


class Scratch(NamedTuple):
    worth: Floats  # By SKU and station.
    lacking: Ints  # By station.
    prices: Ints  # By station and pod: a visit's cost if the slots' prices are right.
    slot_price: Ints
    marginal: Ints  # By station: what one more slot would cost it.
    cursor: Ints
    via: Ints
    parked_slot: Ints
    parked_for: Ints
    slot_is_taken: Ints


class Chain(NamedTuple):
    facts: Facts
    state: State
    waiting: Roll
    visitors: Roll
    scratch: Scratch
    journal: Journal
    random_state: RandomState
    best: Ints
    best_cost: Ints

    @property
    def best_picking(self) -> Picking:
        orders, pods = len(self.state.order_station), len(self.state.pod_station)
        return Picking(self.best[:orders].copy(), self.best[orders : orders + pods].copy())


def facts_of(wave: Wave, costs: Costs) -> Facts:
    floor, lines = wave.floor, int(wave.sizes.sum())
    back = np.zeros((floor.stations, 0)) if costs.back is None else costs.back
    return Facts(
        order_skus=RaggedArray.of(wave.lines),
        sku_orders=RaggedArray.of(wave.lines.T),
        pod_skus=RaggedArray.of(wave.stock),
        sku_pods=RaggedArray.of(wave.stock.T),
        homes=ints(wave.homes),
        capacity=floor.capacity,
        fetch=ints(costs.fetch),
        back=ints(back),
        nearest=ints(np.argsort(back, kind="stable")),
        balance=lines if floor.balance is None else min(floor.balance, lines),
        may_wait=len(wave.orders) - wave.quota,
    )


def chain_at(wave: Wave, facts: Facts, picking: Picking, rng: np.random.Generator) -> Chain:
    stations, slots, pods = wave.floor.stations, wave.floor.slots, len(wave.homes)
    orders_at, pods_at = (np.equal.outer(np.arange(stations), it) * 1 for it in picking)
    need, supply = (orders_at @ wave.lines).T.ravel(), (pods_at @ wave.stock).T.ravel()
    loads = orders_at.sum(axis=1), orders_at @ wave.sizes
    arrays = [*picking, need, supply, *loads, wave.open_slots(picking.visitors)]
    for is_member in (picking.order_station == NONE, picking.pod_station != NONE):
        items = np.argsort(~is_member, kind="stable")
        arrays += [items, np.argsort(items), ints([is_member.sum()])]
    journal, views = Journal.over({str(k): array for k, array in enumerate(arrays)})
    own = list(views.values())
    shapes = (stations, (stations, pods), slots, stations, stations, stations, pods, pods, slots)
    scratch = Scratch(np.zeros(len(need)), *(np.zeros(shape, np.int64) for shape in shapes))
    best = np.concatenate(picking)
    parts = State(*own[:-6]), Roll(*own[-6:-3]), Roll(*own[-3:])
    return Chain(facts, *parts, scratch, journal, new_random_state(rng), best, scalar(UNREACHED))


@inlined
def cell_of(chain: Chain, station: int, sku: int) -> int:
    return sku * len(chain.facts.capacity) + station


@kernel
def seat(chain: Chain, order: int, station: int) -> None:
    _count_order(chain, order, station, 1)
    put(chain.journal, chain.state.order_station, order, station)
    _leave(chain.journal, chain.waiting, order)


@kernel
def unseat(chain: Chain, order: int) -> None:
    _count_order(chain, order, chain.state.order_station[order], -1)
    put(chain.journal, chain.state.order_station, order, NONE)
    _join(chain.journal, chain.waiting, order)


@kernel
def call(chain: Chain, pod: int, station: int) -> None:
    _count_pod(chain, pod, station, 1)
    put(chain.journal, chain.state.pod_station, pod, station)
    _join(chain.journal, chain.visitors, pod)


@kernel
def send_home(chain: Chain, pod: int) -> None:
    _count_pod(chain, pod, chain.state.pod_station[pod], -1)
    put(chain.journal, chain.state.pod_station, pod, NONE)
    _leave(chain.journal, chain.visitors, pod)


@kernel
def dismiss(chain: Chain, pod: int) -> None:
    """Orders that can't do without it lose their seats."""
    facts, state, station = chain.facts, chain.state, chain.state.pod_station[pod]
    send_home(chain, pod)
    for at in row_range(facts.pod_skus, pod):
        sku = facts.pod_skus.items[at]
        here = cell_of(chain, station, sku)
        if state.need[here] and not state.supply[here]:
            for line in row_range(facts.sku_orders, sku):
                if state.order_station[facts.sku_orders.items[line]] == station:
                    unseat(chain, facts.sku_orders.items[line])


@inlined
def lacks(chain: Chain, order: int, station: int) -> int:
    """How many of an order's SKUs no pod brings to a station."""
    count, skus = 0, chain.facts.order_skus
    for at in row_range(skus, order):
        count += chain.state.supply[cell_of(chain, station, skus.items[at])] == 0
    return count


@inlined
def _count_order(chain: Chain, order: int, station: int, sign: int) -> None:
    journal, state, skus = chain.journal, chain.state, chain.facts.order_skus
    for at in row_range(skus, order):
        add(journal, state.need, cell_of(chain, station, skus.items[at]), sign)
    add(journal, state.station_orders, station, sign)
    add(journal, state.station_lines, station, sign * row_length(skus, order))


@inlined
def _count_pod(chain: Chain, pod: int, station: int, sign: int) -> None:
    skus = chain.facts.pod_skus
    for at in row_range(skus, pod):
        add(chain.journal, chain.state.supply, cell_of(chain, station, skus.items[at]), sign)
    add(chain.journal, chain.state.slot_is_open, chain.facts.homes[pod], sign)


@inlined
def _join(journal: Journal, roll: Roll, item: int) -> None:
    _place(journal, roll, item, roll.size[0])
    add(journal, roll.size, 0, 1)


@inlined
def _leave(journal: Journal, roll: Roll, item: int) -> None:
    add(journal, roll.size, 0, -1)
    _place(journal, roll, item, roll.size[0])


@inlined
def _place(journal: Journal, roll: Roll, item: int, to: int) -> None:
    other, at = roll.items[to], roll.position[item]
    put(journal, roll.items, at, other)
    put(journal, roll.position, other, at)
    put(journal, roll.items, to, item)
    put(journal, roll.position, item, to)
