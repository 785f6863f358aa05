"""The annealer's constants, tuned on instances that no benchmark uses.

Prices and temperatures are counted in visits: one visit costs 1.
"""

from typing import NamedTuple

RELOCATE, TOGGLE, INVITE, DISPLACE, REPICK, DISSOLVE, SHIFT, UNCROWD, REORDER = range(9)


class Tuning(NamedTuple):
    # Each pair is passed through geometrically.
    hot: float = 0.25
    cold: float = 0.19
    first_overload_price: float = 0.16
    last_overload_price: float = 2.6
    first_excess_open_price: float = 0.65
    last_excess_open_price: float = 1.5
    first_crowding_price: float = 0.45
    last_crowding_price: float = 1.0
    # The worth of a unit is steered so that an average slot's overload, or else an average
    # period's idle robots, follow these pairs.
    first_overload: float = 0.36
    last_overload: float = 0.02
    first_idle_robots: float = 2.0
    last_idle_robots: float = 0.4
    least_utilization: float = 0.82
    steering: float = 0.1
    most_unit_worth: float = 1.8
    closing_unit_worth: float = 3.0  # While the last period comes forward, no order should wait.
    closing_overload_share: float = 0.7  # Past this share of the target, it moves back again.
    punctuality_share: float = 0.6  # What a unit earns besides for being on time.

    # Past these amounts a slot, a limit's price grows at this rate over the run.
    tolerated_excess_open: float = 0.08
    tolerated_crowding: float = 0.2
    surcharge_rate: float = 12.0

    # The finish makes the broken limits too dear to keep, and gives the other prices up.
    finish_share: float = 0.25
    finish_price: float = 1.5
    finish_temperature: float = 0.1
    finish_visit_price: float = 0.7  # In lines.
    finish_trip_price: float = 0.4  # The most that blocking then adds to a visit.
    strict_share: float = 0.035

    # Orders of more work are swept in. Where they are this share of the units, every step is
    # strict, because one overloaded slot could cost a whole order.
    long_order_periods: float = 8.0
    strict_long_share: float = 0.3

    open_period_price: float = 0.085
    blocking_price: float = 0.11
    # For the square of each visit's units: a full visit and a thin one are nearer to saving a
    # visit than two middling ones.
    fullness_reward: float = 0.38
    awkward_price: float = 0.21

    # How often each change is tried, in proportion.
    relocate: float = 4.2
    toggle: float = 1.8
    invite: float = 0.42
    displace: float = 0.2
    repick: float = 1.15
    dissolve: float = 0.5
    shift: float = 3.7
    uncrowd: float = 0.3
    reorder: float = 0.5

    # A change that falls short by no more than this may shed overload, in so many tries.
    relief_margin: float = 0.45
    relief_tries: float = 6.0
    relief_by_shift: float = 0.4

    # Choosing a period or a visit.
    noise: float = 0.4
    switch_chance: float = 0.3

    # Choosing a pod, against noise between 0 and 1.
    appeal_weight: float = 0.2
    own_pull: float = 3.0
    blocking_cost: float = 0.65

    # Choosing an order to invite.
    invitation_noise: float = 1.6
    waiting_bonus: float = 0.55

    def changes(self) -> list[int]:
        """Each kind of change, as many times as it should be drawn."""
        often = self[self._fields.index("relocate") : self._fields.index("reorder") + 1]
        return [kind for kind, share in enumerate(often) for _ in range(round(25 * share))]
