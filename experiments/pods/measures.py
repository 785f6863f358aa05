"""What the paper reports of a plan, besides the figures of its summary."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from statistics import fmean
from typing import Any

import pandas as pd

from experiments.study import Run
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Pick, Plan


def with_settings(instance: Instance, **settings: Any) -> Instance:
    return replace(instance, warehouse=replace(instance.warehouse, **settings))


def frame(runs: Iterable[Run]) -> pd.DataFrame:
    rows = (run.row(**measures(run.case.instance, run.result.plan)) for run in runs)
    return pd.DataFrame(rows).rename(columns={"objective": "throughput"})


def measures(instance: Instance, plan: Plan) -> dict[str, float]:
    units, stops = max(1, sum(pick.quantity for pick in plan.picks)), _stops(instance, plan)
    trips = [count for own in stops.values() for count in own]
    orders = grouped(plan.picks, "order").values()
    open_periods = sum(max(p.period for p in own) - min(p.period for p in own) for own in orders)
    return {
        "metres_per_unit": sum(move.metres(instance) for move in plan.moves) / units,
        "single_unit_share": mean(sum(pick.quantity for pick in own) == 1 for own in orders),
        "open_s_per_unit": open_periods * instance.warehouse.period_s / units,
        "stops_per_trip": mean(trips),
        "units_per_trip": units / max(1, len(trips)),
        "pods_with_several_stops": mean(max(own) > 1 for own in stops.values()),
        "pods_with_several_trips": mean(len(own) > 1 for own in stops.values()),
    }


def grouped(picks: Iterable[Pick], *keys: str) -> dict[tuple[Any, ...], list[Pick]]:
    groups = defaultdict(list)
    for pick in picks:
        groups[tuple(getattr(pick, key) for key in keys)].append(pick)
    return groups


def mean(values: Iterable[float]) -> float:
    return fmean(list(values) or [0])


def _stops(instance: Instance, plan: Plan) -> dict[str, list[int]]:
    """By pod that moves: the visits of each of its trips."""
    trips: Counter[str] = Counter()
    stops: dict[str, Counter[int]] = defaultdict(Counter)
    for move in sorted(plan.moves, key=lambda move: move.period):
        if move.origin in instance.stations:
            stops[move.pod][trips[move.pod]] += 1
        else:
            trips[move.pod] += 1
    return {pod: list(own.values()) for pod, own in stops.items()}
