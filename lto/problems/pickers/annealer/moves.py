"""The changes that the annealer tries. Each begins from a part, and most from a partner near it."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put
from lto.annealing.ragged import row_length, row_range
from lto.annealing.random_numbers import happens, random_below, random_item, uniform
from lto.arrays import NONE
from lto.problems.pickers.annealer.simulation import rack_of, robot_of
from lto.problems.pickers.annealer.state import Chain

_PARTS_PER_LOOK = 8


@kernel
def any_part(chain: Chain) -> int:
    while True:
        part = random_below(chain.random_state, len(chain.state.part_units))
        if chain.state.part_units[part]:
            return part


@kernel
def late_part(chain: Chain) -> int:
    one, other = any_part(chain), any_part(chain)
    return (
        one
        if chain.finishes[robot_of(chain, one)] > chain.finishes[robot_of(chain, other)]
        else other
    )


@kernel
def part_near(chain: Chain, part: int) -> int:
    """The nearest of a few."""
    drives, rack, found = chain.facts.drives, rack_of(chain, part), any_part(chain)
    for _ in range(
        random_below(chain.random_state, 1 + len(chain.state.part_units) // _PARTS_PER_LOOK)
    ):
        other = any_part(chain)
        is_nearer = drives[rack, rack_of(chain, other)] < drives[rack, rack_of(chain, found)]
        if is_nearer and other != part:
            found = other
    return found


@kernel
def part_alike(chain: Chain, part: int) -> int:
    """One of the same SKU, if there is any."""
    other = random_item(chain.random_state, chain.facts.sku_parts, _sku_of(chain, part))
    return other if other != part and chain.state.part_units[other] else part_near(chain, part)


@kernel
def hand_over(chain: Chain, part: int, other: int, whole_stop: bool) -> None:
    """Its order goes to the other's robot, and shares a bin there if it can."""
    robot, rack, to = robot_of(chain, part), rack_of(chain, part), robot_of(chain, other)
    _seat(chain, chain.facts.part_order[part], to)
    for mate in range(len(chain.state.part_bin) if whole_stop else 0):
        shares_bin = chain.state.part_bin[mate] == chain.state.part_bin[part]
        if shares_bin and robot_of(chain, mate) == robot:
            _seat(chain, chain.facts.part_order[mate], to)
    if _sku_of(chain, part) == _sku_of(chain, other) and rack != rack_of(chain, other):
        _rebin(chain, part, chain.state.part_bin[other], other)


@kernel
def part_of(chain: Chain, robot: int, unless: int) -> int:
    """A random one of a robot's parts, from another bin than the given part's."""
    found, seen, bins = NONE, 0, chain.state.part_bin
    for part in range(len(bins)):
        is_own = robot_of(chain, part) == robot and chain.state.part_units[part] > 0
        if is_own and bins[part] != bins[unless]:
            seen += 1
            found = found if random_below(chain.random_state, seen) else part
    return found


@kernel
def give_to_any_robot(chain: Chain, part: int) -> None:
    _seat(
        chain, chain.facts.part_order[part], random_below(chain.random_state, len(chain.finishes))
    )


@kernel
def exchange_robots(chain: Chain, one: int, other: int, after: int) -> None:
    """Two robots trade the orders that begin after a time."""
    last_order = NONE
    for part in range(len(chain.state.part_bin)):
        order, robot = chain.facts.part_order[part], robot_of(chain, part)
        if order != last_order and robot in (one, other) and chain.state.part_key[part] >= after:
            _seat(chain, order, one + other - robot)
        last_order = order


@kernel
def take_elsewhere(chain: Chain, part: int, for_all_robots: bool) -> None:
    """All parts that share its bin go to another, as far as the stock allows."""
    facts, taken, robot = chain.facts, chain.state.part_bin[part], robot_of(chain, part)
    sku = facts.bin_sku[taken]
    if row_length(facts.sku_bins, sku) > 1:
        to = taken
        while to == taken:
            to = random_item(chain.random_state, facts.sku_bins, sku)
        host = _host(chain, facts.bin_rack[to], part)
        for at in row_range(facts.sku_parts, sku):
            mate = facts.sku_parts.items[at]
            goes_along = for_all_robots or robot_of(chain, mate) == robot
            if goes_along and chain.state.part_bin[mate] == taken:
                _rebin(chain, mate, to, host)


@kernel
def leave_rack(chain: Chain, rack: int) -> None:
    for part in range(len(chain.state.part_bin)):
        if chain.state.part_units[part] and rack_of(chain, part) == rack:
            take_elsewhere(chain, part, True)


@kernel
def shift(chain: Chain, rack: int, robot: int, delay: int) -> None:
    """One robot's stop at a rack, or with NONE all of them."""
    for part in range(len(chain.state.part_bin)):
        if rack_of(chain, part) == rack and robot in (NONE, robot_of(chain, part)):
            add(chain.journal, chain.state.part_key, part, delay)


@kernel
def exchange_pickers(chain: Chain, one: int, other: int, after: int) -> None:
    """Two pickers trade the racks that they reach after a time."""
    state, times = chain.state, chain.times
    for part in times.sequence:
        rack = rack_of(chain, part)
        if state.part_units[part] and times.rack_first[rack] == NONE:
            times.rack_first[rack] = part
            if state.rack_picker[rack] in (one, other) and state.part_key[part] >= after:
                post(chain, rack, one + other - state.rack_picker[rack])
    for part in times.sequence:
        times.rack_first[rack_of(chain, part)] = NONE


@inlined
def post(chain: Chain, rack: int, picker: int) -> None:
    put(chain.journal, chain.state.rack_picker, rack, picker)


@inlined
def jitter(chain: Chain, handlings: float) -> int:
    return int((2 * uniform(chain.random_state) - 1) * handlings * chain.facts.handling)


@inlined
def _sku_of(chain: Chain, part: int) -> int:
    return int(chain.facts.bin_sku[chain.state.part_bin[part]])


@kernel
def _seat(chain: Chain, order: int, robot: int) -> None:
    state = chain.state
    for kind in range(3):
        size = chain.facts.loads[order, kind]
        add(chain.journal, state.robot_load, 3 * state.order_robot[order] + kind, -size)
        add(chain.journal, state.robot_load, 3 * robot + kind, size)
    put(chain.journal, state.order_robot, order, robot)


@kernel
def _host(chain: Chain, rack: int, guest: int) -> int:
    """A part at a rack. If it has none, the guest's picker comes along, or one from nearby."""
    for part in range(len(chain.state.part_bin)):
        if chain.state.part_units[part] and rack_of(chain, part) == rack:
            return part
    model = guest if happens(chain.random_state, 0.5) else part_near(chain, guest)
    if chain.facts.may_serve[chain.state.rack_picker[rack_of(chain, model)], rack]:
        post(chain, rack, chain.state.rack_picker[rack_of(chain, model)])
    return guest


@kernel
def _rebin(chain: Chain, part: int, to: int, host: int) -> None:
    """The units go to a part of the same line that is there, or empty, if they don't all fit."""
    state, journal, lines = chain.state, chain.journal, chain.facts.part_line
    units, receiver = min(state.part_units[part], state.bin_left[to]), NONE
    for other in range(max(0, part - 3), min(len(lines), part + 4)):
        suits = state.part_bin[other] == to or (receiver == NONE and not state.part_units[other])
        if suits and other != part and lines[other] == lines[part]:
            receiver = other
    if receiver == NONE and units == state.part_units[part]:
        receiver = part
    if receiver != NONE and units:
        add(journal, state.bin_left, state.part_bin[part], units)
        add(journal, state.bin_left, to, -units)
        add(journal, state.part_units, part, -units)
        add(journal, state.part_units, receiver, units)
        put(journal, state.part_bin, receiver, to)
        put(journal, state.part_key, receiver, state.part_key[host] + jitter(chain, 1.5))
