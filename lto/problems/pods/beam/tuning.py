"""The beam search's settings, tuned on instances that no benchmark uses."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """Rewards and prices, in units picked, and how far the search looks."""

    # Small orders fit anywhere. The more an order costs, the longer they are kept for the gaps.
    order_price: float = 0.16
    # For each unit of an order that its best pod doesn't hold. Where nearly every order must be
    # served, the hard ones can't be left for the end.
    hardness_reward: float = 0.46
    # What a unit earns besides in its due period. It is half as much so many periods before that.
    urgency_reward: float = 1.0
    urgency_periods: float = 5.0

    # A visit pays these. Its *distance* is each period of its drive after the first, and counts the
    # more, the higher `pressure_on_pods` is for its pod.
    visit_price: float = 0.74
    blocking_price: float = 0.3
    distance_price: float = 0.03
    pressed_distance_price: float = 0.43
    # For each period in which a pod is out, times the pressure on it.
    pressed_period_price: float = 0.2
    # For each such period too, where robots are limited.
    robot_price: float = 0.05

    # An order that begins takes on a *debt* for each line, which its picks pay back. The debt is a
    # base, more for a SKU that few pods hold, and a share of what the cheapest of them would pay.
    base_debt: float = -0.03
    scarcity_debt: float = 0.42
    blocking_debt: float = 0.1
    distance_debt: float = 2.1
    # A line's debt grows by so much if its order is still open when a stretch begins.
    interest: float = 0.29
    open_order_price: float = 0.18

    # The worth of a period's spare time, as a share of the units that would fit into it.
    room_share: float = 0.75
    # An order only begins if the horizon has the time for all that are open, at so many visits.
    visits_per_line: float = 0.77
    # That an order which a visit could begin is passed over, so that the beam holds other choices.
    passing_chance: float = 0.17
    # A pod comes so many periods early, if it can. That takes streets which are past use anyway.
    usual_wait: int = 6

    # Besides the pods that open orders need, a stretch tries so many of the most promising.
    promising_pods: int = 19
    # A stretch settles so many periods, and looks so many further.
    settled_periods: int = 6
    further_periods: int = 2


# What a floor is short of is hard to foresee, so each of these gets a trial.
TUNINGS = (
    # The pickers' time.
    Tuning(),
    # Pods, where a few hold most of what is wanted.
    Tuning(
        order_price=0.0,
        hardness_reward=0.56,
        visit_price=0.48,
        blocking_price=0.11,
        distance_price=0.01,
        pressed_distance_price=0.56,
        pressed_period_price=0.04,
        base_debt=-0.15,
        scarcity_debt=0.26,
        blocking_debt=0.4,
        distance_debt=3.1,
        interest=0.67,
        passing_chance=0.53,
        promising_pods=25,
        settled_periods=3,
        further_periods=1,
    ),
    # Streets.
    Tuning(
        order_price=0.3,
        hardness_reward=0.25,
        visit_price=1.28,
        blocking_price=0.37,
        distance_price=0.08,
        pressed_distance_price=0.9,
        pressed_period_price=0.37,
        base_debt=-0.17,
        scarcity_debt=0.59,
        blocking_debt=0.36,
        distance_debt=1.4,
        interest=0.62,
        open_order_price=0.0,
        room_share=0.37,
        visits_per_line=1.06,
        promising_pods=11,
        settled_periods=8,
        further_periods=1,
    ),
    # Robots, or pods that many stations want at once. The stations then take short turns.
    Tuning(
        order_price=0.4,
        hardness_reward=0.42,
        visit_price=0.82,
        blocking_price=0.24,
        distance_price=0.08,
        pressed_period_price=0.13,
        robot_price=0.04,
        base_debt=-0.46,
        scarcity_debt=0.33,
        blocking_debt=0.39,
        distance_debt=2.5,
        interest=1.43,
        open_order_price=-0.18,
        room_share=0.57,
        visits_per_line=0.55,
        passing_chance=0.35,
        settled_periods=1,
        further_periods=3,
    ),
)
