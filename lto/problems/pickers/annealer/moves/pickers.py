"""Moves that give racks to other pickers. The simulation refuses those that break a zone."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import put
from lto.annealing.random_numbers import happens, random_below
from lto.arrays import NONE
from lto.problems.pickers.annealer.moves.keys import BEFORE_ALL_KEYS, delay_stops, random_delay
from lto.problems.pickers.annealer.moves.parts import part_near
from lto.problems.pickers.annealer.state import Chain, rack_of

_UP_TO_HAND_OVER = 40
_UP_TO_SWAP_RACKS = _UP_TO_HAND_OVER + 35
_UP_TO_SWAP_TAILS = _UP_TO_SWAP_RACKS + 20

# The chance that the other picker is a random one, who may have no work, and not the partner's.
_ANY_PICKER_CHANCE = 0.1

# The chance that a rack also moves to the time of its partner's.
_PARTNERS_TIME_CHANCE = 0.5

# How far a rack that is handed over may move besides, in handling times.
_MOST_EXTRA_DELAY = 1.0


@inlined
def change_pickers(chain: Chain, part: int) -> None:
    """Make a random move between the part's picker and another, mostly that of a near part."""
    state = chain.state
    draw = random_below(chain.random_state, 100)
    partner = part_near(chain, part)
    rack = rack_of(chain, part)
    partner_rack = rack_of(chain, partner)

    picker = state.rack_picker[rack]
    other_picker = state.rack_picker[partner_rack]
    if happens(chain.random_state, _ANY_PICKER_CHANCE):
        other_picker = random_below(chain.random_state, len(chain.scratch.picker_place))

    delay = 0
    if happens(chain.random_state, _PARTNERS_TIME_CHANCE):
        delay = state.part_key[partner] - state.part_key[part]

    if draw < _UP_TO_HAND_OVER:
        set_picker(chain, rack, other_picker)
        delay_stops(chain, rack, NONE, delay + random_delay(chain, _MOST_EXTRA_DELAY))
    elif draw < _UP_TO_SWAP_RACKS:
        set_picker(chain, rack, other_picker)
        set_picker(chain, partner_rack, picker)
        delay_stops(chain, rack, NONE, delay)
        delay_stops(chain, partner_rack, NONE, -delay)
    elif draw < _UP_TO_SWAP_TAILS:
        from_key = min(state.part_key[part], state.part_key[partner])
        _swap_tails(chain, picker, other_picker, from_key)
    else:
        _swap_tails(chain, picker, other_picker, BEFORE_ALL_KEYS)


@inlined
def set_picker(chain: Chain, rack: int, picker: int) -> None:
    """Have a picker serve a rack."""
    put(chain.journal, chain.state.rack_picker, rack, picker)


@kernel
def _swap_tails(chain: Chain, one: int, other: int, from_key: int) -> None:
    """Two pickers trade the racks whose first part has at least this key."""
    state = chain.state
    scratch = chain.scratch

    # The racks' queues are not in use, so their heads can mark the racks that have been seen.
    for part in scratch.sequence:
        rack = rack_of(chain, part)
        if state.part_units[part] and scratch.queue_first[rack] == NONE:
            scratch.queue_first[rack] = part
            picker = state.rack_picker[rack]
            if picker in (one, other) and state.part_key[part] >= from_key:
                set_picker(chain, rack, other if picker == one else one)

    for part in scratch.sequence:
        scratch.queue_first[rack_of(chain, part)] = NONE
