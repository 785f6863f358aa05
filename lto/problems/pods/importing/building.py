"""Putting an instance together from what the user has and what is generated."""

from collections.abc import Mapping
from dataclasses import replace
from math import ceil, floor
from pathlib import Path

from lto.errors import InputError
from lto.files.documents import validate
from lto.files.orders.export import Export
from lto.files.orders.own_settings import ImportedSettings
from lto.files.tables.column import quoted
from lto.files.tables.numbers import LARGEST_NUMBER
from lto.problems.base import Imported
from lto.problems.pods.generate import PAPER_TIMING
from lto.problems.pods.importing.cautions import cautions
from lto.problems.pods.importing.floor import complete_floor
from lto.problems.pods.importing.options import Context, Options
from lto.problems.pods.importing.own_tables import OwnStation, read_pods, read_stations, read_stock
from lto.problems.pods.importing.sizing import HOUR_S, Workload
from lto.problems.pods.importing.stock import Demand, complete_stock
from lto.problems.pods.instance import Instance, Terms, Warehouse
from lto.problems.pods.tables import SETTINGS
from lto.words import counted

# The settings that decide how much a shift gets done. The user is told if they are assumed.
_PAPER_TIMING_KEYS = ("period_s", "pick_s", "pod_s", "speed_m_s")


def import_orders(file: Path, keys: Mapping[str, object]) -> Imported[Instance]:
    """Make an instance from the export in `file`, as the `keys` of ``lto import`` ask."""
    context = Context(file, keys, Options)
    export = context.export

    # What the user has.
    settings = _read_settings(context)
    pods = read_pods(context)
    stations = read_stations(context, settings.warehouse)
    stock = read_stock(context, pods)

    # What the orders need.
    workload = Workload(export.orders, settings.warehouse)
    demand = Demand(export.orders)
    releases = export.releases.in_periods(settings.warehouse.period_s, ceil)

    # The rest is generated to suit both.
    if stations is None:
        stations = _generate_stations(context, settings, workload)
    inventory = complete_stock(context, stock, pods, demand, len(stations))
    if pods is None:
        pods = dict.fromkeys(sorted(inventory, key=_in_counting_order))
    layout = complete_floor(context, settings, pods, stations)

    context.note_assumed(_assumed_pace(settings), value_format="g")
    warehouse = layout.warehouse
    if "periods" not in settings.given:
        warehouse = _with_horizon(context, warehouse, workload.periods(len(stations), releases))

    instance = Instance(
        warehouse=validate(Warehouse, vars(warehouse), "the floor around your positions"),
        stations=layout.stations,
        pods=layout.homes,
        inventory=inventory,
        orders=export.orders,
        terms=_terms(export, releases, settings.warehouse.period_s),
    )
    context.notes.extend(cautions(instance, demand, workload))
    _refuse_huge_sums(instance.orders, file)
    _refuse_huge_sums(instance.inventory, context.options.inventory or file)
    return Imported(instance=instance, notes=context.notes)


def _read_settings(context: Context) -> ImportedSettings[Warehouse]:
    """The user's settings, where the key ``periods`` counts before the setting of that name."""
    settings = context.read_settings(SETTINGS, usual=PAPER_TIMING)
    if context.options.periods is None:
        return settings
    return ImportedSettings(
        warehouse=replace(settings.warehouse, periods=context.options.periods),
        given=settings.given | {"periods"},
    )


def _generate_stations(
    context: Context, settings: ImportedSettings[Warehouse], workload: Workload
) -> dict[str, OwnStation]:
    """Enough stations for the orders, which have only their names so far."""
    periods = settings.warehouse.periods if "periods" in settings.given else None
    count = workload.stations(periods)
    context.note(f"Generated {counted(count, 'station')}; stations=FILE takes your own.")
    return {f"W{number}": OwnStation() for number in range(1, count + 1)}


def _in_counting_order(pod: str) -> tuple[int, str]:
    """A key that sorts P2 before P10."""
    return len(pod), pod


def _assumed_pace(settings: ImportedSettings[Warehouse]) -> dict[str, object]:
    assumed = settings.assumed
    return {key: assumed[key] for key in _PAPER_TIMING_KEYS if key in assumed}


def _with_horizon(context: Context, warehouse: Warehouse, periods: int) -> Warehouse:
    hours = periods * warehouse.period_s / HOUR_S
    context.note(f"Chose a horizon of {periods:,} periods ({hours:.2g} h); periods= sets another.")
    return replace(warehouse, periods=periods)


def _terms(export: Export, releases: Mapping[str, int], period_s: float) -> dict[str, Terms]:
    """By order, for those that have any: its terms. The `releases` are in periods already."""
    dues = export.dues.in_periods(period_s, floor)
    priorities = export.priorities
    return {
        order: Terms(
            release_period=releases.get(order),
            due_period=dues.get(order),
            priority=priorities.get(order, 0),
        )
        for order in export.orders
        if order in releases or order in dues or priorities.get(order)
    }


def _refuse_huge_sums(holders: Mapping[str, Mapping[str, int]], file: Path) -> None:
    """Rows add up, and a sum past the limit could be written but not read."""
    for holder, units in holders.items():
        if max(units.values()) > LARGEST_NUMBER:
            raise InputError(
                f"{file}: a SKU of {quoted(holder)} adds up to more than {LARGEST_NUMBER:,} units"
            )
