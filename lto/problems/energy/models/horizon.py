"""The integrated model of one wave or of several: (4) to (17), and (29) to (33).

A pod's way to a station and its way back are chosen apart, so the model needs no products.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from lto.arrays import Ints
from lto.problems.energy.indexed import Picking, Step, Wave
from lto.problems.energy.models.serving import Serving
from lto.problems.energy.parking import park, park_cheapest
from lto.runtime.cp_sat import Value, flag, hinted

# By pod and place: whether it is there.
Whereabouts = Sequence[Mapping[int, LinearExprT]]
Ends = list[dict[int, IntVar]]


class _Stage(NamedTuple):
    wave: Wave
    serving: Serving
    ends: Ends


class Horizon:
    """Each wave comes with the homes that the hinted steps before it leave."""

    def __init__(self, waves: list[Wave], hints: list[Step], goes_on: bool = False) -> None:
        """If more waves follow, it matters which pod parks where."""
        self.model, self._floor, self._stages = CpModel(), waves[0].floor, list[_Stage]()
        self._place, self._terms = self._floor.slot_place, list[LinearExprT]()
        _, some_slot, self._room = np.unique(self._place, return_index=True, return_counts=True)
        self._fetch_j, self._back_j = (
            it[:, some_slot] for it in (self._floor.fetch_j, self._floor.back_j)
        )
        starts: Whereabouts = [{place: 1} for place in self._place[waves[0].homes].tolist()]
        for wave, hint in zip(waves, hints, strict=True):
            is_last = wave is waves[-1] and not goes_on
            pods = wave.useful_pods if is_last and len(waves) == 1 else np.arange(len(wave.homes))
            serving = Serving(self.model, wave, pods, hint.picking).with_all_rules()
            stays = self._fetch(wave, serving, starts, hint)
            if is_last:
                self._park_any(serving, stays, hint)
            starts = ends = [] if is_last else self._park_each(serving, stays, hint)
            self._stages.append(_Stage(wave, serving, ends))
        self.energy_j = LinearExpr.sum(self._terms)

    def leaves(self, step: Step) -> list[IntVar]:
        """The literals which say that the last wave leaves every pod where the step does."""
        ends = self._stages[-1].ends
        return [own[place] for own, place in zip(ends, self._place[step.homes], strict=True)]

    def read(self, value: Value) -> list[Step]:
        steps: list[Step] = []
        for wave, serving, ends in self._stages:
            wave, picking = wave.after(steps[-1]) if steps else wave, serving.read(value)
            parked = self._as_chosen(wave, picking, ends, value) if ends else None
            steps.append(parked or park_cheapest(wave, picking))
        return steps

    def _as_chosen(self, wave: Wave, picking: Picking, ends: Ends, value: Value) -> Step:
        places = np.full(len(ends), 0)
        for pod in picking.visitors:
            places[pod] = next(place for place, there in ends[pod].items() if value(there))
        return park(wave, picking, lambda pods, slots: places[pods] != self._place[slots])

    def _fetch(self, wave: Wave, serving: Serving, starts: Whereabouts, hint: Step) -> Whereabouts:
        """Returns where each pod stays behind."""
        stays = [dict(own) for own in starts]
        for pod, visits in serving.visits.items():
            was = self._place[wave.homes[pod]]
            for place, leaving in self._ways(visits, list(starts[pod]), hint, pod, was).items():
                stays[pod][place] = LinearExpr.sum([stays[pod][place], -sum(leaving)])
                self.model.add(stays[pod][place] >= 0)
                self._charge(leaving, self._fetch_j[:, place])
        return stays

    def _park_each(self, serving: Serving, stays: Whereabouts, hint: Step) -> Ends:
        ends: Ends = []
        for pod, visits in serving.visits.items():
            to, places = self._place[hint.homes[pod]], list(range(len(self._room)))
            ends.append({place: flag(self.model, place == to) for place in places})
            for place, coming in self._ways(visits, places, hint, pod, to).items():
                self.model.add(
                    ends[pod][place] == LinearExpr.sum([stays[pod].get(place, 0), *coming])
                )
                self._charge(coming, self._back_j[:, place])
        for place, room in enumerate(self._room):
            self.model.add(LinearExpr.sum([own[place] for own in ends]) <= room)
        return ends

    def _park_any(self, serving: Serving, stays: Whereabouts, hint: Step) -> None:
        """With the cut (18), which holds only if no wave follows."""
        pods_in = defaultdict(list)
        for own in stays:
            for place, there in own.items():
                pods_in[place].append(there)
        for station, back_j in enumerate(self._back_j):
            went = self._place[hint.homes[hint.picking.pod_station == station]]
            places = np.flatnonzero(back_j <= np.sort(self._floor.back_j[station])[len(stays) - 1])
            counts = [hinted(self.model, 0, self._room[it], (went == it).sum()) for it in places]
            self.model.add(sum(counts) == sum(own[station] for own in serving.visits.values()))
            self._charge(counts, back_j[places])
            for place, count in zip(places.tolist(), counts, strict=True):
                pods_in[place].append(count)
        for place, pods in pods_in.items():
            self.model.add(LinearExpr.sum(pods) <= self._room[place])

    def _ways(
        self, visits: list[IntVar], places: list[int], hint: Step, pod: int, hinted_place: int
    ) -> dict[int, list[IntVar]]:
        """By place and station: whether a pod's visit goes between the two."""
        if len(places) == 1:
            return {places[0]: visits}
        taken, stations = (hinted_place, hint.picking.pod_station[pod]), range(len(visits))
        ways = {it: [flag(self.model, (it, k) == taken) for k in stations] for it in places}
        for station, visit in enumerate(visits):
            self.model.add_exactly_one([~visit, *(own[station] for own in ways.values())])
        return ways

    def _charge(self, choices: list[IntVar], joules: Ints) -> None:
        self._terms.append(LinearExpr.weighted_sum(choices, joules.tolist()))
