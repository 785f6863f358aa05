"""What a picking costs with its best parking, and prices of slots that bound this from below.

Pods that leave one station are alike, so parking is a transport problem from stations to slots.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE
from lto.problems.energy.annealer.state import Chain


@kernel
def cost(chain: Chain) -> int:
    facts, scratch, total = chain.facts, chain.scratch, 0
    for station in range(len(facts.capacity)):
        scratch.cursor[station] = 0
    for visit in range(chain.visitors.size[0]):
        pod = chain.visitors.items[visit]
        total += facts.fetch[chain.state.pod_station[pod], pod]
        if facts.back.size:
            total += _park_one_more(chain, chain.state.pod_station[pod], visit)
    for visit in range(chain.visitors.size[0]):
        scratch.slot_is_taken[scratch.parked_slot[visit]] = 0
    return total


@inlined
def priced(chain: Chain) -> int:
    """By weak duality, the cost is at least this less the prices of the free slots."""
    total = 0
    for visit in range(chain.visitors.size[0]):
        pod = chain.visitors.items[visit]
        total += chain.scratch.prices[chain.state.pod_station[pod], pod]
    return total


@kernel
def reprice(chain: Chain) -> int:
    """Sets prices by the last parking, and returns their sum over the free slots."""
    facts, scratch, total = chain.facts, chain.scratch, 0
    for slot in range(facts.back.shape[1]):
        price = 0
        for station in range(len(facts.capacity)):
            price = max(price, scratch.marginal[station] - facts.back[station, slot])
        scratch.slot_price[slot], total = price, total + price
    for pod in range(len(facts.homes)):
        vacated = scratch.slot_price[facts.homes[pod]]
        total -= vacated
        for station in range(len(facts.capacity)):
            returning = scratch.marginal[station] - vacated
            scratch.prices[station, pod] = facts.fetch[station, pod] + returning
    return total


@inlined
def _park_one_more(chain: Chain, station: int, parked: int) -> int:
    """A shortest augmenting path: it may take another station's slot, which then needs one."""
    scratch = chain.scratch
    _price_open_slots(chain)
    while _price_trades(chain, parked):
        pass
    added = scratch.marginal[station]
    while scratch.via[station] != NONE:
        visit = scratch.via[station]
        scratch.parked_for[visit], station = station, scratch.parked_for[visit]
    slot = chain.facts.nearest[station, scratch.cursor[station]]
    scratch.parked_slot[parked], scratch.parked_for[parked] = slot, station
    scratch.slot_is_taken[slot] = 1
    return int(added)


@inlined
def _price_open_slots(chain: Chain) -> None:
    facts, scratch = chain.facts, chain.scratch
    for station in range(len(facts.capacity)):
        while not _is_open(chain, facts.nearest[station, scratch.cursor[station]]):
            scratch.cursor[station] += 1
        slot = facts.nearest[station, scratch.cursor[station]]
        scratch.marginal[station], scratch.via[station] = facts.back[station, slot], NONE


@inlined
def _is_open(chain: Chain, slot: int) -> bool:
    return bool(chain.state.slot_is_open[slot] > chain.scratch.slot_is_taken[slot])


@inlined
def _price_trades(chain: Chain, parked: int) -> bool:
    back, scratch, has_changed = chain.facts.back, chain.scratch, False
    for visit in range(parked):
        slot, owner = scratch.parked_slot[visit], scratch.parked_for[visit]
        for_owner = scratch.marginal[owner] - back[owner, slot]
        for station in range(len(scratch.marginal)):
            if for_owner + back[station, slot] < scratch.marginal[station]:
                scratch.marginal[station] = for_owner + back[station, slot]
                scratch.via[station], has_changed = visit, True
    return has_changed
