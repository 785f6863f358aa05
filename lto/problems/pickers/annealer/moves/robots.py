"""Moves that give orders to other robots. They may overload a robot."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put
from lto.annealing.random_numbers import happens, random_below
from lto.arrays import NONE
from lto.problems.pickers.annealer.moves.bins import move_units
from lto.problems.pickers.annealer.moves.keys import BEFORE_ALL_KEYS, random_delay
from lto.problems.pickers.annealer.moves.parts import part_near, part_of_robot, part_of_same_sku
from lto.problems.pickers.annealer.state import (
    Chain,
    part_count,
    rack_of,
    robot_count,
    robot_of,
    sku_of,
)
from lto.problems.pickers.indexed import MEASURES

_UP_TO_ANY_ROBOT = 5
_UP_TO_SWAP_ROUTES = _UP_TO_ANY_ROBOT + 4
_UP_TO_SWAP_TAILS = _UP_TO_SWAP_ROUTES + 11
_UP_TO_HAND_OVER = _UP_TO_SWAP_TAILS + 30

# One partner in so many is drawn for its SKU, and the others for being near.
_SAME_SKU_ONE_IN = 3

# The chance that the orders which share a pick are handed over together.
_WHOLE_PICK_CHANCE = 0.7

# How far from the part's key two routes may be cut, in handling times.
_MOST_CUT_DELAY = 1.0


@inlined
def change_robots(chain: Chain, part: int) -> None:
    """Make a random move between the part's robot and another, mostly that of a partner part."""
    draw = random_below(chain.random_state, 100)
    robot = robot_of(chain, part)
    if draw % _SAME_SKU_ONE_IN == 0:
        partner = part_of_same_sku(chain, part)
    else:
        partner = part_near(chain, part)
    partner_robot = robot_of(chain, partner)
    whole_pick = happens(chain.random_state, _WHOLE_PICK_CHANCE)

    if draw < _UP_TO_ANY_ROBOT:
        _give_to_any_robot(chain, part)
    elif draw < _UP_TO_SWAP_ROUTES:
        any_robot = random_below(chain.random_state, robot_count(chain))
        _swap_tails(chain, robot, any_robot, BEFORE_ALL_KEYS)
    elif draw < _UP_TO_SWAP_TAILS:
        from_key = chain.state.part_key[part] + random_delay(chain, _MOST_CUT_DELAY)
        _swap_tails(chain, robot, partner_robot, from_key)
    elif draw < _UP_TO_HAND_OVER:
        _hand_over(chain, part, partner, whole_pick)
    else:
        # A trade: the partner's robot hands an order back.
        returned_part = part_of_robot(chain, partner_robot, part)
        its_partner = part_of_robot(chain, robot, part)
        _hand_over(chain, part, partner, whole_pick)
        if returned_part != NONE and its_partner != NONE:
            _hand_over(chain, returned_part, its_partner, whole_pick)


@kernel
def _give_to_any_robot(chain: Chain, part: int) -> None:
    robot = random_below(chain.random_state, robot_count(chain))
    _set_robot(chain, chain.constants.part_order[part], robot)


@kernel
def _swap_tails(chain: Chain, one: int, other: int, from_key: int) -> None:
    """Two robots trade the orders whose first part has at least this key."""
    last_order = NONE
    for part in range(part_count(chain)):
        order = chain.constants.part_order[part]
        robot = robot_of(chain, part)
        if order != last_order and robot in (one, other) and chain.state.part_key[part] >= from_key:
            _set_robot(chain, order, other if robot == one else one)
        last_order = order


@kernel
def _hand_over(chain: Chain, part: int, partner: int, whole_pick: bool) -> None:
    """Give the part's order to the partner's robot, and let the two share a bin if they can.

    With `whole_pick`, the old robot's other orders from the part's bin go along.
    """
    old_robot = robot_of(chain, part)
    new_robot = robot_of(chain, partner)
    rack = rack_of(chain, part)
    _set_robot(chain, chain.constants.part_order[part], new_robot)

    if whole_pick:
        for other in range(part_count(chain)):
            shares_bin = chain.state.part_bin[other] == chain.state.part_bin[part]
            if shares_bin and robot_of(chain, other) == old_robot:
                _set_robot(chain, chain.constants.part_order[other], new_robot)

    if sku_of(chain, part) == sku_of(chain, partner) and rack != rack_of(chain, partner):
        move_units(chain, part, chain.state.part_bin[partner], partner)


@kernel
def _set_robot(chain: Chain, order: int, robot: int) -> None:
    """Put an order on a robot, and move its load there."""
    state = chain.state
    for measure in range(MEASURES):
        size = chain.constants.loads[order, measure]
        add(chain.journal, state.robot_load, MEASURES * state.order_robot[order] + measure, -size)
        add(chain.journal, state.robot_load, MEASURES * robot + measure, size)
    put(chain.journal, state.order_robot, order, robot)
