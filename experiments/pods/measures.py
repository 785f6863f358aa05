"""What the paper reports of a plan, besides the figures of its summary.

A *trip* takes a pod from storage to one or more stations, its *stops*, and back.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from statistics import fmean
from typing import TypeVar

import pandas as pd

from experiments.common.runs import Run, tabulate
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Pick, Plan, throughput

Key = TypeVar("Key", bound=Hashable)
PodsRun = Run[Instance, Plan]


def measured(solved: Iterable[PodsRun]) -> pd.DataFrame:
    """A row for each run, which includes the `measures` of its plan."""
    return tabulate(solved, "throughput", measures=lambda run: measures(run.instance, run.plan))


def measures(instance: Instance, plan: Plan) -> dict[str, float]:
    """How far a plan's pods travel, how long its orders stay open, and what its trips are like."""
    units = max(1, throughput(instance, plan))
    orders = grouped(plan.picks, lambda pick: pick.order).values()
    open_periods = sum(_periods_open(picks) for picks in orders)
    stops_by_pod = _stops_by_pod(instance, plan)
    stops_by_trip = [stops for trips in stops_by_pod for stops in trips]
    return {
        "metres_per_unit": sum(move.metres(instance) for move in plan.moves) / units,
        "single_unit_share": mean(units_of(picks) == 1 for picks in orders),
        "open_s_per_unit": open_periods * instance.warehouse.period_s / units,
        "stops_per_trip": mean(stops_by_trip),
        "units_per_trip": units / max(1, len(stops_by_trip)),
        "pods_with_several_stops": mean(max(trips) > 1 for trips in stops_by_pod),
        "pods_with_several_trips": mean(len(trips) > 1 for trips in stops_by_pod),
    }


def grouped(picks: Iterable[Pick], key: Callable[[Pick], Key]) -> dict[Key, list[Pick]]:
    """The picks, by their `key`."""
    groups = defaultdict(list)
    for pick in picks:
        groups[key(pick)].append(pick)
    return groups


def units_of(picks: Iterable[Pick]) -> int:
    """The units that some picks take in all."""
    return sum(pick.quantity for pick in picks)


def mean(values: Iterable[float]) -> float:
    """The mean of the values, or 0 if there are none."""
    return fmean(list(values) or [0])


def _periods_open(picks: list[Pick]) -> int:
    """The periods from an order's first pick to its last."""
    periods = [pick.period for pick in picks]
    return max(periods) - min(periods)


def _stops_by_pod(instance: Instance, plan: Plan) -> list[list[int]]:
    """For each pod that moves, the number of stops on each of its trips."""
    trips_begun: Counter[str] = Counter()
    stops_by_trip: dict[str, Counter[int]] = defaultdict(Counter)
    for move in sorted(plan.moves, key=lambda move: move.period):
        if move.origin in instance.stations:
            stops_by_trip[move.pod][trips_begun[move.pod]] += 1
        else:
            trips_begun[move.pod] += 1
    return [list(stops.values()) for stops in stops_by_trip.values()]
