"""The benchmark of whole shifts. docs/benchmarks.md gives the protocol and the results."""

import argparse
import json
from collections import Counter
from dataclasses import replace
from itertools import accumulate, cycle
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
from contest import run_rival
from costs import measure

import lto
from lto.launching.comparison import publish_table
from lto.problems.pods.generate import SCALES, generate_at
from lto.problems.pods.instance import Instance

RIVAL_PERIODS, RIVAL_SECONDS = 30, 10
LONGER_PERIODS = 240
EIGHT_HOURS, EIGHT_HOURS_ORDERS = 960, 40_000
FIGURES = ("last_pick_period", "visits")


def with_settings(instance: Instance, **settings: int | None) -> Instance:
    return replace(instance, warehouse=replace(instance.warehouse, **settings))


def with_orders_of(floor: Instance, other: Instance) -> Instance:
    """The other's stock on this floor's pods, and as many units of its last orders as here."""
    shelves: dict[str, Counter[str]] = {pod: Counter() for pod in floor.pods}
    for pod, stock in zip(cycle(floor.pods), other.inventory.values()):
        shelves[pod].update(stock)
    wanted = sum(sum(lines.values()) for lines in floor.orders.values())
    newest = [*reversed(other.orders.items())]
    so_far = accumulate(sum(lines.values()) for _, lines in newest)
    orders = dict(order for order, units in zip(newest, so_far, strict=True) if units <= wanted)
    return replace(floor, inventory={p: dict(s) for p, s in shelves.items()}, orders=orders)


def rival_in_windows(instance: Instance, rival: str, seconds: float, seed: int) -> int:
    """Each window gets the orders and stock that are left, and is free of rule 7."""
    stations = {name: it._replace(queue_places=None) for name, it in instance.stations.items()}
    window = replace(with_settings(instance, periods=RIVAL_PERIODS, robots=None), stations=stations)
    units = 0
    for _ in range(instance.warehouse.periods // RIVAL_PERIODS):
        with TemporaryDirectory() as folder:
            lto.write_instance(window, folder)
            picks = run_rival(rival, Path(folder), seconds, seed).picks
        shelves = {pod: Counter(stock) for pod, stock in window.inventory.items()}
        for pick in picks:
            shelves[pick.pod][pick.sku] -= pick.quantity
        served = {pick.order for pick in picks}
        orders = {order: lines for order, lines in window.orders.items() if order not in served}
        window = replace(window, inventory={p: dict(+s) for p, s in shelves.items()}, orders=orders)
        units += sum(pick.quantity for pick in picks)
    return units


def real_shifts(options: argparse.Namespace) -> pd.DataFrame:
    floor, rows = lto.read_instance(options.floor), []
    shifts = {options.floor.name: floor}
    for other in options.others:
        shifts[f"orders of {other.name}"] = with_orders_of(floor, lto.read_instance(other))
    shifts[f"{LONGER_PERIODS} periods"] = longer = with_settings(floor, periods=LONGER_PERIODS)
    for seed in options.seeds:
        for name, instance in shifts.items():
            result = lto.solve(instance, time_limit=60 * options.pace, seed=seed)
            row = {"shift": name, "seed": seed, "units": result.objective, "bound": result.bound}
            row |= {figure: result.figures[figure] for figure in FIGURES}
            if options.rival and instance is not longer:
                seconds = RIVAL_SECONDS * options.pace
                row["rival"] = rival_in_windows(instance, options.rival, seconds, seed)
            print(*row.values(), sep="; ", flush=True)
            rows.append(row)
    return pd.DataFrame(rows)


def eight_hours(options: argparse.Namespace) -> pd.DataFrame:
    """Whole commands, so that reading, checking and writing count."""
    scale, folder, rows = SCALES["full"]._replace(orders=EIGHT_HOURS_ORDERS), options.out, []
    instance = generate_at(scale, "moderate", options.seeds[0])
    lto.write_instance(with_settings(instance, periods=EIGHT_HOURS), folder / "eight-hours")
    for limit in (10, 60, 540):
        words = "solve", "../eight-hours", "out=../plan", f"time_limit={limit * options.pace:g}"
        command, seconds, peak_mb = measure(*words, folder=folder)
        summary = json.loads((folder / "plan" / "summary.json").read_text(encoding="utf-8"))
        row = {"command": command, "seconds": seconds, "peak_mb": peak_mb}
        rows.append(row | {key: summary[key] for key in ("objective", "bound", *FIGURES)})
    return pd.DataFrame(rows)


def main() -> None:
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
