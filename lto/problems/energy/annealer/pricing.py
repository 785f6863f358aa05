"""What a picking costs with its best parking, and prices that bound this cost from below.

A *return* is a pod's way from a station to a slot. Pods that leave one station are alike, so
parking is a transportation problem from stations to open slots. It is solved by successive shortest
paths, one return at a time. Its dual values are the *prices* of returns and of slots. By weak
duality, they give a bound for any other picking, which rules out most moves before their parking is
solved.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE
from lto.problems.energy.annealer.state import Chain, station_count


@kernel
def exact_cost(chain: Chain) -> int:
    """The cost of all visits, with the best parking. It leaves that parking's `return_price`."""
    constants = chain.constants
    scratch = chain.scratch
    visiting_pods = chain.state.visiting_pods
    for station in range(station_count(chain)):
        scratch.slots_passed[station] = 0

    total = 0
    for parked in range(visiting_pods.size[0]):
        pod = visiting_pods.items[parked]
        station = chain.state.pod_station[pod]
        total += constants.fetch_cost[station, pod]
        if constants.back_cost.size:
            total += _park_one_more(chain, station, parked)

    for parked in range(visiting_pods.size[0]):
        scratch.slot_is_taken[scratch.return_slot[parked]] = 0
    return total


@kernel
def update_prices(chain: Chain) -> int:
    """Set the prices of slots and visits, by the parking that `exact_cost` last found.

    Returns the sum of the prices of the slots that are empty as the wave begins.
    """
    constants = chain.constants
    scratch = chain.scratch
    empty_slots_price = 0
    for slot in range(constants.back_cost.shape[1]):
        price = 0
        for station in range(station_count(chain)):
            price = max(price, scratch.return_price[station] - constants.back_cost[station, slot])
        scratch.slot_price[slot] = price
        empty_slots_price += price

    for pod in range(len(constants.pod_slot)):
        own_slot_price = scratch.slot_price[constants.pod_slot[pod]]
        empty_slots_price -= own_slot_price
        for station in range(station_count(chain)):
            # A visit needs a slot to return to, but also opens the one that it leaves.
            parking_price = scratch.return_price[station] - own_slot_price
            scratch.visit_price[station, pod] = constants.fetch_cost[station, pod] + parking_price
    return empty_slots_price


@inlined
def cost_bound(chain: Chain, empty_slots_price: int) -> int:
    """A lower bound on `exact_cost`. `empty_slots_price` is what `update_prices` returned."""
    visiting_pods = chain.state.visiting_pods
    total = 0
    for at in range(visiting_pods.size[0]):
        pod = visiting_pods.items[at]
        total += chain.scratch.visit_price[chain.state.pod_station[pod], pod]
    return total - empty_slots_price


@inlined
def _park_one_more(chain: Chain, station: int, parked: int) -> int:
    """Add a return from a station to the `parked` ones, and give what that adds to the cost.

    It may take the slot of another station's return, which then needs another, and so on until one
    takes a free slot. The cheapest such path is found as by Bellman and Ford.
    """
    scratch = chain.scratch
    _price_free_slots(chain)
    while _price_displacements(chain, parked):
        pass
    added_cost = scratch.return_price[station]

    while scratch.displaced_return[station] != NONE:
        displaced = scratch.displaced_return[station]
        displaced_station = scratch.return_station[displaced]
        scratch.return_station[displaced] = station
        station = displaced_station

    slot = _first_slot_not_passed(chain, station)
    scratch.return_slot[parked] = slot
    scratch.return_station[parked] = station
    scratch.slot_is_taken[slot] = 1
    return int(added_cost)


@inlined
def _price_free_slots(chain: Chain) -> None:
    """Price each station's next return by its cheapest free slot."""
    scratch = chain.scratch
    for station in range(station_count(chain)):
        while not _is_free(chain, _first_slot_not_passed(chain, station)):
            scratch.slots_passed[station] += 1
        slot = _first_slot_not_passed(chain, station)
        scratch.return_price[station] = chain.constants.back_cost[station, slot]
        scratch.displaced_return[station] = NONE


@inlined
def _price_displacements(chain: Chain, parked: int) -> bool:
    """Lower a station's price where it pays to take another's slot. Returns whether any fell."""
    back_cost = chain.constants.back_cost
    scratch = chain.scratch
    has_changed = False
    for displaced in range(parked):
        slot = scratch.return_slot[displaced]
        owner = scratch.return_station[displaced]
        owners_loss = scratch.return_price[owner] - back_cost[owner, slot]
        for station in range(len(scratch.return_price)):
            price = owners_loss + back_cost[station, slot]
            if price < scratch.return_price[station]:
                scratch.return_price[station] = price
                scratch.displaced_return[station] = displaced
                has_changed = True
    return has_changed


@inlined
def _first_slot_not_passed(chain: Chain, station: int) -> int:
    return int(chain.constants.cheapest_slots[station, chain.scratch.slots_passed[station]])


@inlined
def _is_free(chain: Chain, slot: int) -> bool:
    """Whether a slot is open, and no return has taken it."""
    return bool(chain.state.slot_is_open[slot] > chain.scratch.slot_is_taken[slot])
