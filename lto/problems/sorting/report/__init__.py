"""A sorting plan as a page and as lists."""

from collections import Counter
from collections.abc import Iterator
from math import ceil
from pathlib import Path
from typing import Any

import numpy as np

from lto.arrays import Ints
from lto.files.output.printed_sheets import Sheet
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Plan, figures, makespan, spreads
from lto.problems.sorting.timeline import Timeline
from lto.reporting.parts import Figure, Report
from lto.reporting.wording import Clock, duration
from lto.words import amount, counted

_MOST_CHART_STEPS = 60
_PIECES = ("Piece", "Slot", "Time", "SKU", "Order", "Step", "Point", "Robot")
_ORDERS = ("Point", "Order", "Pieces", "First piece", "Last piece", "Last pickup")


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    wave = _Wave(instance, Plan(tuple(sorted(plan.deliveries))), clock)
    return Report(
        title="Sorting plan",
        facts=wave.facts(),
        figures=wave.headline(),
        unit="slots",
        assets=Path(__file__).with_name("assets"),
        context={"house": instance.warehouse, "is_empty": not plan.deliveries},
        data=wave.data(),
        sheets=[
            Sheet("Pieces", _PIECES, list(wave.piece_rows())),
            Sheet("Orders", _ORDERS, list(wave.order_rows()), group_by=1),
        ],
    )


class _Wave:
    def __init__(self, instance: Instance, plan: Plan, clock: Clock) -> None:
        self._instance, self._plan, self._clock = instance, plan, clock
        self._house, self._timeline = instance.warehouse, Timeline.of(instance, plan)
        self._sizes = Counter(delivery.order for delivery in plan.deliveries)
        used = {delivery.point for delivery in plan.deliveries}
        nearest_first = sorted(instance.points, key=instance.points.__getitem__)
        self._rows = {point: k for k, point in enumerate(filter(used.__contains__, nearest_first))}
        ends = ((plan.deliveries[a - 1], plan.deliveries[b - 1]) for a, b in spreads(plan).values())
        self._ends = sorted(ends, key=lambda it: (self._rows[it[0].point], it[0].piece))

    def facts(self) -> list[str]:
        return [
            counted(len(self._instance.orders), "order"),
            counted(len(self._instance.pieces), "piece"),
            counted(self._house.robots, "robot"),
            f"slots of {duration(self._house.slot_s)}",
        ]

    def headline(self) -> list[Figure]:
        found, end = figures(self._instance, self._plan), makespan(self._instance, self._plan)
        pieces, points = len(self._instance.pieces), len(self._instance.points)
        waiting = duration((end - pieces) * self._house.slot_s)
        most_open = (
            f"of {points:,}, and up to {self._timeline.open_points.max(initial=0):,} at once"
        )
        trip = duration(found["travel"] / max(1, pieces) * self._house.slot_s)
        return [
            Figure("Last pickup", self._time(end), f"in slot {end:,}"),
            Figure("Throughput loss", f"{found['throughput_loss']:.0%}", f"{waiting} of waiting"),
            Figure("Points in use", amount(len(self._rows)), most_open, len(self._rows) / points),
            Figure("Round trip", trip, "for a piece, on average"),
        ]

    def data(self) -> dict[str, Any]:
        timeline, trips = self._timeline, self._instance.points
        firsts, lasts = ([it[end] for it in self._ends] for end in (0, 1))
        return {
            "slotS": self._house.slot_s,
            "slots": makespan(self._instance, self._plan),
            "robots": self._house.robots,
            "points": [[point, trips[point]] for point in self._rows],
            "orders": {
                "name": [first.order for first in firsts],
                "row": [self._rows[first.point] for first in firsts],
                "pieces": [self._sizes[first.order] for first in firsts],
                "first": [first.slot for first in firsts],
                "last": [last.slot for last in lasts],
            },
            "openPoints": self._chart(timeline.open_points),
            "busyRobots": self._chart(timeline.busy_robots),
            "handovers": self._chart(timeline.handovers),
        }

    def piece_rows(self) -> Iterator[tuple[str | int, ...]]:
        done = Counter[str]()
        for piece, order, point, robot, slot in self._plan.deliveries:
            done[order] += 1
            sku, step = self._instance.pieces[piece - 1], f"{done[order]} of {self._sizes[order]}"
            yield piece, slot, self._time(slot), sku, order, step, point, robot

    def order_rows(self) -> Iterator[tuple[str | int, ...]]:
        for first, last in self._ends:
            size = self._sizes[first.order]
            yield first.point, first.order, size, first.piece, last.piece, self._time(last.slot)

    def _chart(self, values: Ints) -> list[tuple[float, float]]:
        """The seconds at which each run of pieces begins, and its mean."""
        starts = np.arange(0, len(values), ceil(len(values) / _MOST_CHART_STEPS) or 1)
        means = np.add.reduceat(values, starts) / np.diff(starts, append=len(values))
        seconds = self._timeline.slots[starts] * self._house.slot_s
        return list(zip(seconds.round(3).tolist(), means.round(2).tolist(), strict=True))

    def _time(self, slot: int) -> str:
        return self._clock.time(slot * self._house.slot_s)
