"""Waves from an order export, on a generated floor, with the user's stock or a generated one."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from pydantic import with_config

from lto.errors import InputError
from lto.files.documents import STRICT, validate
from lto.files.orders import usual_names as usual
from lto.files.orders.export import Export, ExportOptions
from lto.files.orders.own_settings import OwnSettings
from lto.files.orders.own_tables import OwnTables
from lto.files.orders.reading import read_export
from lto.files.orders.table_spec import TableSpec
from lto.problems.base import Imported
from lto.problems.energy import ImportKeys
from lto.problems.energy.generate import FILLED_SHARE, SIZES, Shape, floor_plan, park_at_random
from lto.problems.energy.instance import Instance, Order, Warehouse
from lto.problems.energy.limits import MOST_SLOTS, MOST_WAVES
from lto.problems.energy.tables import FORMAT, distinct_by_holder
from lto.words import counted

Stock = dict[str, tuple[str, ...]]

_LARGE = SIZES["large"]
_FEWEST_PODS, _MOST_PODS, _SPARE_CAPACITY = 428, int(0.8 * MOST_SLOTS), 1.2
_STOCK = TableSpec(
    {"pod": usual.LOCATION, "sku": usual.SKU, "quantity": usual.STOCK},
    required=("pod", "sku"),
    sheets=usual.STOCK_SHEETS,
)


@with_config(STRICT)
@dataclass(frozen=True)
class Options(ImportKeys, ExportOptions):
    unused_roles: ClassVar[tuple[str, ...]] = ("release", "due", "priority", "location")


def import_orders(file: Path, keys: Mapping[str, Any]) -> Imported[Instance]:
    notes: list[str] = []
    options = validate(Options, keys)
    export, rng = read_export(file, options, notes), np.random.default_rng(options.seed)
    wanted = {order: tuple(lines) for order, lines in export.orders.items()}
    stock = _own_stock(export, options, notes)
    stock = _new_stock(wanted, rng, notes) if stock is None else stock
    orders = _in_waves(file, _stocked(file, wanted, stock, notes), options.wave, notes)
    house = _warehouse(max(it.wave for it in orders.values()), export, options, notes)
    aisles, slots, stations = floor_plan(_shape(len(stock), min(len(orders), options.wave)))
    notes.append(
        f"Generated a floor of {counted(len(slots), 'slot')} and {len(stations)} stations, and "
        "parked the pods at random; edit the instance's tables to make it your own."
    )
    homes = park_at_random(list(stock), list(slots), rng)
    return Imported(Instance(house, aisles, slots, stations, homes, stock, orders), notes)


def _own_stock(export: Export, options: Options, notes: list[str]) -> Stock | None:
    own = OwnTables(export, notes)
    if not (header := own.header(_STOCK, options.inventory)):
        return None
    sieve = own.read_rows(_STOCK, header, "stock row")
    sieve.drop_empty("pod", "a pod")
    sieve.drop_empty("sku", "a SKU")
    if "quantity" in sieve.columns:
        sieve.positive_quantities("with a negative quantity")
    stock = distinct_by_holder(zip(sieve.ids("pod"), sieve.ids("sku"), strict=True))
    if len(stock) > _MOST_PODS:
        raise header.error(f"it has {len(stock):,} pods, and the limit is {_MOST_PODS:,}")
    return stock


def _new_stock(orders: Stock, rng: np.random.Generator, notes: list[str]) -> Stock:
    """Each station could have a whole copy of the assortment, so that every wave has a plan."""
    skus = list(dict.fromkeys(sku for own in orders.values() for sku in own))
    copies = _LARGE.shape.stations
    room = min(len(skus), max(_LARGE.assortment.skus_per_pod, math.ceil(len(skus) / 1000)))
    drawn = copies * np.array_split(rng.permutation(len(skus)), math.ceil(len(skus) / room))
    drawn += [rng.choice(len(skus), room, False) for _ in range(_FEWEST_PODS - len(drawn))]
    notes.append(
        f"Generated {counted(len(drawn), 'pod')} of up to {counted(room, 'SKU')}, with each SKU on "
        f"at least {copies}; inventory=FILE takes your own."
    )
    return {f"P{k}": tuple(skus[sku] for sku in own) for k, own in enumerate(drawn, 1)}


def _stocked(file: Path, orders: Stock, stock: Stock, notes: list[str]) -> Stock:
    skus = {sku for own in stock.values() for sku in own}
    kept = {order: own for order, own in orders.items() if skus.issuperset(own)}
    if len(kept) < len(orders):
        order, sku = next((o, sku) for o, own in orders.items() for sku in own if sku not in skus)
        why = f"a SKU that no pod holds, as {order!r} wants {sku!r}"
        if not kept:
            raise InputError(f"{file}: every order wants {why}")
        notes.append(f"Left out {counted(len(orders) - len(kept), 'order')} with {why}.")
    return kept


def _in_waves(file: Path, orders: Stock, size: int, notes: list[str]) -> dict[str, Order]:
    if (waves := math.ceil(len(orders) / size)) > MOST_WAVES:
        raise InputError(
            f"{file}: {waves:,} waves are over {MOST_WAVES:,}; wave= makes them larger"
        )
    notes.append(
        f"Cut the orders into {counted(waves, 'wave')} of up to {size:,}, in their sequence; wave= "
        "sets that size. Quantities don't count, since stock is taken to be ample."
    )
    return {name: Order(1 + k // size, skus) for k, (name, skus) in enumerate(orders.items())}


def _warehouse(waves: int, export: Export, options: Options, notes: list[str]) -> Warehouse:
    own = OwnSettings(Instance.problem, FORMAT, usual_house := Warehouse(waves))
    given = own.read(options.warehouse, export, notes)
    if given.get("waves", waves) < waves:
        raise InputError(f"waves: the orders fill {waves:,}; wave= makes them larger")
    values = {key: "none" if value is None else value for key, value in vars(usual_house).items()}
    if assumed := [f"{key} {it}" for key, it in values.items() if key not in (*given, "waves")]:
        notes.append(f"Assumed {', '.join(assumed)}; warehouse=FILE takes your own.")
    return replace(usual_house, **given)


def _shape(pods: int, orders: int) -> Shape:
    """The large size's, or as much smaller or larger as the pods need."""
    large, pairs = _LARGE.shape, pods / FILLED_SHARE / (2 * _LARGE.shape.rows)
    aisles = max(2, round(math.sqrt(pairs * large.aisles / large.blocks)))
    capacity = math.ceil(_SPARE_CAPACITY * orders / large.stations)
    return large._replace(aisles=aisles, blocks=math.ceil(pairs / aisles), capacity=capacity)
