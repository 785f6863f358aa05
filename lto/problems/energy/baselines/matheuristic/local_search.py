"""Algorithm 1: parking this wave's pods where that saves energy in scenarios of the next.

A move gives one visiting pod another slot, and so frees its old one. In each scenario, one pod may
then return to that old slot: the *follower*.

Two things are mended in the paper's version. The scenarios are averaged, where it sums them. And if
a scenario parks a pod in the new slot, that pod is the follower, where the paper lets the two meet.
"""

from typing import NamedTuple

import numpy as np

from lto.arrays import NONE, Floats, Ints, ints
from lto.problems.energy.indexed import WavePlan
from lto.runtime.monitor import Monitor

# A mean over scenarios has rounding errors, which must not pass for a saving.
_LEAST_SAVING_J = 1e-6


class _Move(NamedTuple):
    pod: int
    new_slot: int
    followers: list[int]  # By scenario: a pod, or NONE.


class _Effect(NamedTuple):
    """By new slot of a pod: the change in one scenario's energy, and its follower or NONE."""

    change_j: Floats
    follower: Ints


def reposition(wave_plan: WavePlan, scenario_plans: list[WavePlan], monitor: Monitor) -> None:
    """Make the best move until none saves energy, or time is up.

    It changes the slots in `wave_plan`, and in the plans of the scenarios that follow it, in place.
    """
    while not (monitor.interrupted or monitor.out_of_time):
        move = _best_move(wave_plan, scenario_plans)
        if move is None:
            return
        _make_move(move, wave_plan, scenario_plans)


def _best_move(wave_plan: WavePlan, scenario_plans: list[WavePlan]) -> _Move | None:
    is_free = wave_plan.wave.after(wave_plan).open_slots(leaving_pods=ints([]))
    free_slots = np.flatnonzero(is_free)
    if not len(free_slots):
        return None

    best_move = None
    best_change_j = -_LEAST_SAVING_J
    for pod in wave_plan.picking.visiting_pods:
        old_slot = wave_plan.pod_slot[pod]
        back_j = wave_plan.wave.indexed.back_j[wave_plan.picking.pod_station[pod]]
        effects = [_effect(plan, pod, old_slot, free_slots) for plan in scenario_plans]
        future_change_j = sum(effect.change_j for effect in effects) / max(1, len(effects))
        change_j = back_j[free_slots] - back_j[old_slot] + future_change_j

        best = change_j.argmin()
        if change_j[best] < best_change_j:
            best_change_j = change_j[best]
            followers = [effect.follower[best] for effect in effects]
            best_move = _Move(pod=pod, new_slot=free_slots[best], followers=followers)
    return best_move


def _effect(scenario_plan: WavePlan, pod: int, old_slot: int, new_slots: Ints) -> _Effect:
    """What it does to a scenario if a pod begins it in one of `new_slots`, not in `old_slot`."""
    indexed = scenario_plan.wave.indexed
    pod_station = scenario_plan.picking.pod_station
    is_fetched = pod_station[pod] != NONE

    # Any pod that visits in the scenario could follow.
    candidates = scenario_plan.picking.visiting_pods
    their_stations = pod_station[candidates]
    their_slots = scenario_plan.pod_slot[candidates]
    their_back_j = indexed.back_j[their_stations, their_slots]
    following_j = indexed.back_j[their_stations, old_slot] - their_back_j

    change_j = np.zeros(indexed.slot_count)
    follower = np.full(indexed.slot_count, NONE)
    # If the scenario fetches the pod, it may have refilled the old slot already.
    is_refilled = is_fetched and old_slot in scenario_plan.pod_slot
    best = following_j.argmin()
    if following_j[best] < 0 and not is_refilled:
        change_j[:] = following_j[best]
        follower[:] = candidates[best]

    if is_fetched:
        fetch_j = indexed.fetch_j[pod_station[pod]]
        change_j += fetch_j - fetch_j[old_slot]
    else:
        # The pod stays in its new slot, so one that would have parked there must follow.
        change_j[their_slots] = following_j
        follower[their_slots] = candidates
    return _Effect(change_j=change_j[new_slots], follower=follower[new_slots])


def _make_move(move: _Move, wave_plan: WavePlan, scenario_plans: list[WavePlan]) -> None:
    old_slot = wave_plan.pod_slot[move.pod]
    wave_plan.pod_slot[move.pod] = move.new_slot
    for scenario_plan, follower in zip(scenario_plans, move.followers, strict=True):
        if scenario_plan.picking.pod_station[move.pod] == NONE:
            scenario_plan.pod_slot[move.pod] = move.new_slot
        if follower != NONE:
            scenario_plan.pod_slot[follower] = old_slot
