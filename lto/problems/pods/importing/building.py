"""Putting an instance together from what the user has and what is generated."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import ceil, floor
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import with_config

from lto.errors import InputError
from lto.files.documents import STRICT, validate
from lto.files.orders.export import Export, ExportOptions
from lto.files.orders.own_settings import OwnSettings
from lto.files.orders.reading import read_export
from lto.files.tables.column import quoted
from lto.files.tables.numbers import LARGEST_NUMBER
from lto.problems.base import Imported
from lto.problems.geometry import Point
from lto.problems.pods import ImportKeys
from lto.problems.pods.generate import PACE
from lto.problems.pods.importing.cautions import cautions
from lto.problems.pods.importing.floor import Streets, new_streets, streets_around
from lto.problems.pods.importing.own_tables import OwnStation, OwnStock, OwnWarehouse
from lto.problems.pods.importing.sizing import Workload, pod_count
from lto.problems.pods.importing.stock import SPARE_SHARE, Demand, spread
from lto.problems.pods.instance import Instance, Station, Terms, Warehouse
from lto.problems.pods.tables import FORMAT
from lto.words import counted

Homes = Mapping[str, Point | None]

OPEN_ORDERS = 3
_MODERATE_CAPACITY = 5.0
_PACE_KEYS = ("period_s", "pick_s", "pod_s", "speed_m_s")
_KEYS_BESIDE_THE_FLOOR = {"periods", "flexible_storage", "spare_places"}


@with_config(STRICT)
@dataclass(frozen=True)
class Options(ImportKeys, ExportOptions):
    """The keys of ``lto import`` for pods."""


def import_orders(file: Path, keys: Mapping[str, Any]) -> Imported[Instance]:
    notes: list[str] = []
    options = validate(Options, keys)
    export = read_export(file, options, notes)
    settings = OwnSettings(Instance.problem, FORMAT, PACE).read(options.warehouse, export, notes)
    own = OwnWarehouse(export, notes)
    pods = own.pods(options.pods)
    stations = own.stations(options.stations, replace(PACE, **settings))
    stock = own.stock(options.inventory, pods)
    if options.periods:
        settings["periods"] = options.periods
    instance = _Builder(export, settings, options.seed, notes).build(stock, pods, stations)
    _refuse_huge_sums(instance.orders, file)
    _refuse_huge_sums(instance.inventory, options.inventory or file)
    return Imported(instance, notes)


def _refuse_huge_sums(holders: dict[str, dict[str, int]], file: Path) -> None:
    """Rows add up, and a sum past the limit could be written but not read."""
    for holder, units in holders.items():
        if max(units.values()) > LARGEST_NUMBER:
            raise InputError(
                f"{file}: a SKU of {quoted(holder)} adds up to more than {LARGEST_NUMBER:,} units"
            )


class _Builder:
    def __init__(self, export: Export, given: dict[str, Any], seed: int, notes: list[str]) -> None:
        self._export, self._given, self._say = export, given, notes.append
        self._rng = np.random.default_rng(seed)
        self._house = replace(PACE, **given)
        self._work = Workload.of(export.orders, self._house)
        self._demand = Demand(export.orders)
        self._releases = export.releases.in_periods(self._house.period_s, ceil)

    def build(
        self, stock: OwnStock | None, pods: Homes | None, own: dict[str, OwnStation] | None
    ) -> Instance:
        own = own or self._new_stations()
        inventory = self._inventory(stock, pods, len(own))
        pods = pods or dict.fromkeys(sorted(inventory, key=lambda pod: (len(pod), pod)))
        streets, settings = self._streets(pods, own)
        homes, stations = self._homes(pods, streets), self._stations(own, streets)
        house = self._warehouse(settings, len(stations))
        instance = Instance(house, stations, homes, inventory, self._export.orders, self._terms())
        for caution in cautions(instance, self._demand, self._work):
            self._say(caution)
        return instance

    def _new_stations(self) -> dict[str, OwnStation]:
        count = self._work.stations(self._given.get("periods"))
        self._say(f"Generated {counted(count, 'station')}; stations=FILE takes your own.")
        return {f"W{k}": OwnStation() for k in range(1, count + 1)}

    def _inventory(
        self, stock: OwnStock | None, pods: Homes | None, stations: int
    ) -> dict[str, dict[str, int]]:
        locations = self._export.locations
        if stock and stock.by_pod:
            if locations:
                self._say("The stock's pods count, and the export's locations don't.")
            return stock.by_pod
        units = stock.by_sku if stock else self._demand.covering_stock()
        if not stock:
            self._say(
                f"Generated stock that covers the orders with about {SPARE_SHARE:.0%} to spare; "
                "inventory=FILE takes your own."
            )
        copies = {sku: self._demand.copies(sku, count) for sku, count in units.items()}
        names = self._pod_names(pods, pod_count(stations, copies.values()))
        where = "where the export picks it" if locations else "over the pods at random"
        self._say(f"Spread each SKU's stock {where}.")
        return spread(units, copies, locations, names, self._rng)

    def _pod_names(self, pods: Homes | None, count: int) -> list[str]:
        located = dict.fromkeys(pod for some in self._export.locations.values() for pod in some)
        if pods and (strays := [pod for pod in located if pod not in pods]):
            raise InputError(
                f"the export's location {quoted(strays[0])} is not in the table of pods"
            )
        return list(pods or located or (f"P{k}" for k in range(1, count + 1)))

    def _streets(self, pods: Homes, own: dict[str, OwnStation]) -> tuple[Streets, dict[str, Any]]:
        """The streets, and the settings that come with them."""
        homes = [home for home in pods.values() if home]
        points = [station.point for station in own.values() if station.point]
        made = streets_around(homes) if homes else new_streets(len(pods), len(own), points)
        settings: dict[str, Any] = {"streets_x_m": made.xs, "streets_y_m": made.ys}
        if settings.keys() - self._given.keys():
            # A limit on traffic is made up only for a floor that is made up as well.
            limited = not (homes or points or self._given.keys() - _KEYS_BESIDE_THE_FLOOR)
            settings["intersection_capacity"] = _MODERATE_CAPACITY if limited else None
            self._say(f"Generated a grid of {len(made.xs)} by {len(made.ys)} streets.")
        settings |= self._given
        return Streets(settings["streets_x_m"], settings["streets_y_m"]), settings

    def _homes(self, pods: Homes, streets: Streets) -> dict[str, Point]:
        if homes := {pod: home for pod, home in pods.items() if home}:
            return homes
        self._say(f"Generated homes for {counted(len(pods), 'pod')}; pods=FILE takes your own.")
        return dict(zip(pods, streets.homes(len(pods), self._rng), strict=True))

    def _stations(self, own: dict[str, OwnStation], streets: Streets) -> dict[str, Station]:
        if any(station.point is None for station in own.values()):
            self._say("Placed the stations along the edge of the floor.")
        if any(station.open_orders is None for station in own.values()):
            self._say(f"Assumed that a station holds {OPEN_ORDERS} open orders.")
        made = zip(own.items(), streets.station_points(len(own)), strict=True)
        return {
            name: Station(*(point or edge), OPEN_ORDERS if places is None else places, queue)
            for (name, (point, places, queue)), edge in made
        }

    def _warehouse(self, settings: dict[str, Any], stations: int) -> Warehouse:
        if assumed := [f"{k} {getattr(self._house, k):g}" for k in _PACE_KEYS if k not in settings]:
            self._say(f"Assumed {', '.join(assumed)}; warehouse=FILE takes your own.")
        if "periods" not in settings:
            periods = settings["periods"] = self._work.periods(stations, self._releases)
            hours = periods * self._house.period_s / 3_600
            self._say(
                f"Chose a horizon of {periods:,} periods ({hours:.2g} h); periods= sets another."
            )
        return validate(Warehouse, vars(self._house) | settings, "the floor around your positions")

    def _terms(self) -> dict[str, Terms]:
        export, releases = self._export, self._releases
        dues, priorities = export.dues.in_periods(self._house.period_s, floor), export.priorities
        return {
            order: Terms(releases.get(order), dues.get(order), priorities.get(order, 0))
            for order in export.orders
            if order in releases or order in dues or priorities.get(order)
        }
