"""The benchmark of whole shifts. docs/results/pods.md gives the protocol and the results."""

import argparse
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

import lto
from experiments.benchmarks.commands import measure_command
from experiments.benchmarks.rival import run_rival
from experiments.common.cases import with_settings
from lto.launching.comparison import publish_table
from lto.problems.pods.generate import SCALES, generate_at
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Pick

SHIFT_LIMIT_S = 60
LONGER_PERIODS = 240

# The rival plans a shift in *windows* of so many periods, with so many seconds for each.
WINDOW_PERIODS = 30
WINDOW_LIMIT_S = 10

EIGHT_HOURS_PERIODS = 960
EIGHT_HOURS_ORDERS = 40_000
EIGHT_HOURS_LIMITS_S = (10, 60, 540)

FIGURES = ("last_pick_period", "visits")


def real_shifts(options: argparse.Namespace) -> pd.DataFrame:
    """Plan the user's shift, other orders on its floor, and a longer shift, with each seed."""
    floor: Instance = lto.read_instance(options.floor)
    longer = with_settings(floor, periods=LONGER_PERIODS)
    shifts = {options.floor.name: floor}
    for other in options.others:
        shifts[f"orders of {other.name}"] = with_orders_of(floor, lto.read_instance(other))
    shifts[f"{LONGER_PERIODS} periods"] = longer

    rows = []
    for seed in options.seeds:
        for name, instance in shifts.items():
            result = lto.solve(instance, time_limit=SHIFT_LIMIT_S * options.pace, seed=seed)
            row = {"shift": name, "seed": seed, "units": result.objective, "bound": result.bound}
            row |= {figure: result.figures[figure] for figure in FIGURES}
            if options.rival and instance is not longer:
                seconds = WINDOW_LIMIT_S * options.pace
                row["rival"] = rival_in_windows(instance, options.rival, seconds, seed)
            print(*row.values(), sep="; ", flush=True)
            rows.append(row)
    return pd.DataFrame(rows)


def eight_hours(options: argparse.Namespace) -> pd.DataFrame:
    """Plan a generated shift by whole commands, so that reading, checking and writing count."""
    scale = SCALES["full"]._replace(orders=EIGHT_HOURS_ORDERS)
    generated = generate_at(scale, "moderate", options.seeds[0])
    instance = with_settings(generated, periods=EIGHT_HOURS_PERIODS)
    lto.write_instance(instance, options.out / "eight-hours")

    rows = []
    for limit_s in EIGHT_HOURS_LIMITS_S:
        words = ["solve", "../eight-hours", "out=../plan", f"time_limit={limit_s * options.pace:g}"]
        cost = measure_command(*words, folder=options.out)
        summary = json.loads((options.out / "plan" / "summary.json").read_text(encoding="utf-8"))
        figures = {key: summary[key] for key in ("objective", "bound", *FIGURES)}
        rows.append(cost._asdict() | figures)
    return pd.DataFrame(rows)


def with_orders_of(floor: Instance, other: Instance) -> Instance:
    """The other's stock on this floor's pods, and as many units of its last orders as here."""
    stock_by_pod: dict[str, Counter[str]] = {pod: Counter() for pod in floor.pods}
    for pod, stock in zip(cycle(floor.pods), other.inventory.values()):
        stock_by_pod[pod].update(stock)
    inventory = {pod: dict(stock) for pod, stock in stock_by_pod.items()}

    units_left = sum(_units(lines) for lines in floor.orders.values())
    orders = {}
    for order, lines in reversed(other.orders.items()):
        units_left -= _units(lines)
        if units_left < 0:
            break
        orders[order] = lines
    return replace(floor, inventory=inventory, orders=orders)


def rival_in_windows(instance: Instance, rival: str, seconds: float, seed: int) -> int:
    """The units that the `rival` picks in a shift, with so many `seconds` for each window.

    Each window gets the orders and stock that are left. It is free of rule 7: it has no limit on
    robots or on queues.
    """
    stations = {
        name: station._replace(queue_places=None) for name, station in instance.stations.items()
    }
    window = with_settings(instance, periods=WINDOW_PERIODS, robots=None)
    window = replace(window, stations=stations)

    units = 0
    for _ in range(instance.warehouse.periods // WINDOW_PERIODS):
        with TemporaryDirectory() as folder:
            lto.write_instance(window, folder)
            picks = run_rival(rival, Path(folder), seconds, seed).picks
        units += sum(pick.quantity for pick in picks)
        window = _left_after(window, picks)
    return units


def _left_after(window: Instance, picks: Sequence[Pick]) -> Instance:
    stock_by_pod = {pod: Counter(stock) for pod, stock in window.inventory.items()}
    for pick in picks:
        stock_by_pod[pick.pod][pick.sku] -= pick.quantity
    # The plus drops the SKUs that have run out.
    inventory = {pod: dict(+stock) for pod, stock in stock_by_pod.items()}

    served = {pick.order for pick in picks}
    orders = {order: lines for order, lines in window.orders.items() if order not in served}
    return replace(window, inventory=inventory, orders=orders)


def _units(lines: Mapping[str, int]) -> int:
    return sum(lines.values())


def main() -> None:
    """Run the parts that the command line asks for, and write a table for each."""
    parts = {"real": real_shifts, "eight-hours": eight_hours}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("floor", type=Path, help="an instance with a shift of real orders")
    parser.add_argument("--others", type=Path, nargs="*", default=[], help="more real orders")
    parser.add_argument("--rival", help="a command, with {instance} {plan} {seconds} {seed}")
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--pace", type=float, default=1.0, help="scales every time limit")
    parser.add_argument("--out", type=Path, default=Path("outputs/shift"))
    options = parser.parse_args()

    lto.solve(lto.generate("small-tight"), iterations=1)  # Compiling is not measured.
    for part in options.parts:
        publish_table(parts[part](options), options.out / f"{part}.csv")


if __name__ == "__main__":
    main()
