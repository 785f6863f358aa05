"""The CP-SAT model of picking and parking together: (4) to (19), or (29) to (33) for one wave.

It differs from the paper's in two ways. A pod's way to a station and its way back are chosen apart,
so the objective needs no products of variables. And a pod that makes no visit may stay where it is,
which (32) as printed forbids.

Slots with equal energies form one *group*, as in section 4.1.4, and pods choose among groups.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from lto.arrays import Ints
from lto.errors import InputError
from lto.problems.energy.indexed import IndexedInstance, Picking, Wave, WavePlan
from lto.problems.energy.waves.parking import park, park_cheapest
from lto.problems.energy.waves.picking_model import PickingModel
from lto.runtime.cp_sat import Value, flag, hinted

MOST_CHOICES = 150_000

# By pod, and then by each group that it could be in: 1 if it is there.
Positions = Sequence[Mapping[int, LinearExprT]]

# The same, with a variable for every group. This is the paper's z.
PositionVariables = list[dict[int, IntVar]]


class _WaveVariables(NamedTuple):
    wave: Wave
    picking_model: PickingModel
    parked: PositionVariables  # After the wave. It is empty if no wave follows.


class HorizonModel:
    """The rules of one or more waves in a row. The caller sets the objective.

    Parameters
    ----------
    hints
        A plan for each wave, from which CP-SAT starts. Each begins where the one before it ends.
    more_waves_follow
        If so, it matters which pod parks where after the last of these waves too.

    Attributes
    ----------
    energy_j
        The energy of all these waves: (4).
    """

    def __init__(self, hints: list[WavePlan], more_waves_follow: bool = False) -> None:
        self.model = CpModel()
        self._indexed = hints[0].wave.indexed
        self._slot_group = self._indexed.slot_group
        _, first_slots, group_sizes = np.unique(
            self._slot_group, return_index=True, return_counts=True
        )
        self._group_size = group_sizes
        self._group_fetch_j = self._indexed.fetch_j[:, first_slots]
        self._group_back_j = self._indexed.back_j[:, first_slots]
        self._energy_terms: list[LinearExprT] = []
        self._waves: list[_WaveVariables] = []

        # With one wave alone, there is no gain in fetching a pod only to move it.
        is_myopic = len(hints) == 1 and not more_waves_follow
        first_groups = self._slot_group[hints[0].wave.pod_slot].tolist()
        positions: Positions = [{group: 1} for group in first_groups]
        for number, hint in enumerate(hints, start=1):
            pods = hint.wave.useful_pods if is_myopic else np.arange(self._indexed.pod_count)
            is_final = number == len(hints) and not more_waves_follow
            variables = self._add_wave(hint, pods, positions, is_final)
            self._waves.append(variables)
            positions = variables.parked
        self.energy_j = LinearExpr.sum(self._energy_terms)

    def parks_like(self, wave_plan: WavePlan) -> list[IntVar]:
        """The literals which say that the last wave leaves each pod where a given plan does."""
        parked = self._waves[-1].parked
        groups = self._slot_group[wave_plan.pod_slot]
        return [is_in[group] for is_in, group in zip(parked, groups, strict=True)]

    def read(self, value: Value) -> list[WavePlan]:
        """The plan of each wave in a solution."""
        wave_plans: list[WavePlan] = []
        for wave, picking_model, parked in self._waves:
            if wave_plans:
                wave = wave.after(wave_plans[-1])
            picking = picking_model.read(value)
            if parked:
                wave_plans.append(self._park_as_chosen(wave, picking, parked, value))
            else:
                wave_plans.append(park_cheapest(wave, picking))
        return wave_plans

    def _add_wave(
        self, hint: WavePlan, pods: Ints, positions: Positions, is_final: bool
    ) -> _WaveVariables:
        """Add all rules of a wave that may fetch the given `pods` from their `positions`."""
        picking_model = PickingModel(self.model, hint.wave, pods, hint.picking)
        picking_model.add_all_rules()
        staying = self._add_fetching(picking_model, positions, hint)

        parked: PositionVariables = []
        if is_final:
            returning = self._add_parking_by_station(picking_model, hint)
            self._add_room_in_groups([*staying, *returning])
        else:
            parked = self._add_parking_by_pod(picking_model, staying, hint)
            self._add_room_in_groups(parked)
        return _WaveVariables(wave=hint.wave, picking_model=picking_model, parked=parked)

    def _add_fetching(
        self, picking_model: PickingModel, positions: Positions, hint: WavePlan
    ) -> Positions:
        """A visit starts from the group that its pod is in. Without one, the pod stays: (14).

        Returns the positions of the pods that stay.
        """
        staying = [dict(is_in) for is_in in positions]
        for pod, visits in picking_model.visits.items():
            ways = self._add_one_way_per_visit(
                visits,
                groups=list(positions[pod]),
                hinted_group=self._slot_group[hint.wave.pod_slot[pod]],
                hinted_station=hint.picking.pod_station[pod],
            )
            for group, leaving in ways.items():
                staying[pod][group] = LinearExpr.sum([staying[pod][group], -sum(leaving)])
                self.model.add(staying[pod][group] >= 0)
                self._charge(leaving, self._group_fetch_j[:, group])
        return staying

    def _add_parking_by_pod(
        self, picking_model: PickingModel, staying: Positions, hint: WavePlan
    ) -> PositionVariables:
        """Each pod ends in the one group that it stays in or returns to: (13) and (14)."""
        groups = list(range(len(self._group_size)))
        parked: PositionVariables = []
        for pod, visits in picking_model.visits.items():
            hinted_group = self._slot_group[hint.pod_slot[pod]]
            is_in = {group: flag(self.model, group == hinted_group) for group in groups}
            ways = self._add_one_way_per_visit(
                visits,
                groups=groups,
                hinted_group=hinted_group,
                hinted_station=hint.picking.pod_station[pod],
            )
            for group, returning in ways.items():
                stays = staying[pod].get(group, 0)
                self.model.add(is_in[group] == LinearExpr.sum([stays, *returning]))
                self._charge(returning, self._group_back_j[:, group])
            parked.append(is_in)
        return parked

    def _add_parking_by_station(
        self, picking_model: PickingModel, hint: WavePlan
    ) -> list[dict[int, IntVar]]:
        """As many pods return from a station as visit it: (13), summed over its pods.

        That is enough if no wave follows. Returns their number, by station and group.
        """
        returning = []
        for station, back_j in enumerate(self._group_back_j):
            groups = self._near_groups(station)
            hinted_groups = self._slot_group[hint.pod_slot[hint.picking.pod_station == station]]
            counts = [
                hinted(self.model, 0, self._group_size[group], (hinted_groups == group).sum())
                for group in groups
            ]
            visit_count = sum(visits[station] for visits in picking_model.visits.values())
            self.model.add(sum(counts) == visit_count)
            self._charge(counts, back_j[groups])
            returning.append(dict(zip(groups.tolist(), counts, strict=True)))
        return returning

    def _near_groups(self, station: int) -> Ints:
        """The groups among a station's nearest slots, of which there are as many as pods: (18).

        One of those slots is always open, so no pod need go further, unless another wave follows.
        """
        furthest_j = np.sort(self._indexed.back_j[station])[self._indexed.pod_count - 1]
        return np.flatnonzero(self._group_back_j[station] <= furthest_j)

    def _add_room_in_groups(self, occupants: Positions) -> None:
        """A group holds no more pods than it has slots: (12), as merged in (19).

        Each of the `occupants` gives, by group, the number of pods that it puts there.
        """
        pods_in = defaultdict(list)
        for by_group in occupants:
            for group, pods in by_group.items():
                pods_in[group].append(pods)
        for group, terms in pods_in.items():
            self.model.add(LinearExpr.sum(terms) <= self._group_size[group])

    def _add_one_way_per_visit(
        self, visits: list[IntVar], groups: list[int], hinted_group: int, hinted_station: int
    ) -> dict[int, list[IntVar]]:
        """A pod's visit to a station takes the way between it and exactly one of the `groups`.

        This is ours, in place of the products in (4). Returns the ways, by group and station.
        """
        if len(groups) == 1:
            return {groups[0]: visits}

        ways = {}
        for group in groups:
            ways[group] = [
                flag(self.model, group == hinted_group and station == hinted_station)
                for station in range(len(visits))
            ]
        for station, visit in enumerate(visits):
            stations_ways = [ways[group][station] for group in groups]
            self.model.add_exactly_one([~visit, *stations_ways])
        return ways

    def _charge(self, variables: list[IntVar], joules: Ints) -> None:
        self._energy_terms.append(LinearExpr.weighted_sum(variables, joules.tolist()))

    def _park_as_chosen(
        self, wave: Wave, picking: Picking, parked: PositionVariables, value: Value
    ) -> WavePlan:
        """Give each visiting pod a slot of the group that the solution has for it."""
        pod_group = np.zeros(len(parked), np.int64)
        for pod in picking.visiting_pods:
            pod_group[pod] = next(group for group, is_in in parked[pod].items() if value(is_in))

        def is_wrong_group(pods: Ints, slots: Ints) -> ArrayLike:
            return np.not_equal(pod_group[pods], self._slot_group[slots])

        return park(wave, picking, is_wrong_group)


def refuse_large_model(indexed: IndexedInstance, open_ways: int, method: str) -> None:
    """Raise an `InputError` if a `HorizonModel` would have over `MOST_CHOICES` variables.

    `open_ways` counts the ways of one pod, to a station or back, for which it would choose a group.
    The message names the `method`.
    """
    group_count = indexed.slot_group.max() + 1
    choices = (1 + open_ways * group_count) * indexed.pod_count * indexed.station_count
    if choices > MOST_CHOICES:
        raise InputError(
            f"method={method} is for up to {MOST_CHOICES:,} choices of pod, station and slot, "
            f"and this instance has {choices:,}"
        )
