"""The annealer's constants, tuned on instances that no benchmark uses."""

from typing import NamedTuple


class Tuning(NamedTuple):
    # Temperature falls geometrically, in units of the score.
    hot: float = 0.52
    cold: float = 0.1

    # The score is the units picked, less prices for what a plan uses up.
    visit_price: float = 0.9
    open_period_price: float = 0.11
    order_price: float = 0.4
    blocking_price: float = 0.3
    # For the square of each visit's units: a full visit and a thin one are nearer to saving a
    # visit than two middling ones.
    fullness_reward: float = 0.225
    # Prices would leave a lone unit unpicked even with time to spare, so they fade at the end.
    fading_share: float = 0.1
    last_price_level: float = 0.2

    # Ruin.
    most_removals: int = 4
    removal_reach: int = 3
    visit_removal_chance: float = 0.25
    order_removal_chance: float = 0.8

    # Recreate.
    guest_chance: float = 0.47
    guest_draws: int = 6
    stranger_chance: float = 0.4
    new_order_tries: int = 1
    spare_room_reach: int = 1
    new_order_reach: int = 4

    # Choosing a period and a pod, against noise between 0 and 1.
    stretch_cost: float = 0.1
    room_weight: float = 1.7
    appeal_weight: float = 0.27
    appeal_power: float = 0.45
    own_pull: float = 1.7
    damaged_pull: float = 1.4
    dropped_pull: float = 0.5
    blocking_cost: float = 0.5
    route_jam_cost: float = 5.0
    slot_jam_cost: float = 1.5
    jam_learning_rate: float = 0.3
    jam_fading: float = 0.1

    # Reordering.
    reorder_chance: float = 0.3
    reorder_reach: int = 3
