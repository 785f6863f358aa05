"""A wave from an order export, with what the user has of a sorter, and the paper's for the rest."""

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
from lto.files.orders.usual_names import UsualNames
from lto.files.tables.column import Column, quoted
from lto.files.tables.headers import name_words
from lto.files.tables.ids import KnownIds
from lto.files.tables.numbers import number
from lto.problems.base import Imported
from lto.problems.sorting import ImportKeys
from lto.problems.sorting.generate import REAL_MOST, arrivals, corridor, fleet_for
from lto.problems.sorting.instance import Instance, Orders, Warehouse, refuse_mismatch, wanted_by
from lto.problems.sorting.limits import LONGEST_TRIP, refuse_too_large
from lto.problems.sorting.tables import FORMAT, points_in
from lto.words import counted

_POINTS = TableSpec(
    {
        "point": UsualNames("point* collectionpoint* chute* destination*", "bin* id name"),
        "round_trip": UsualNames("roundtrip", keywords="trip roundtrip cycle"),
    },
    required=("point", "round_trip"),
    sheets=UsualNames("destinations", keywords="points chutes"),
)
_PIECES = TableSpec(
    {"piece": UsualNames("piece* sequence* seq* position"), "sku": usual.SKU},
    required=("sku",),
    sheets=UsualNames("sequence", keywords="pieces arrivals"),
    filled=("piece",),
)
_SECONDS = ("s", "sec", "secs", "seconds")


@with_config(STRICT)
@dataclass(frozen=True)
class Options(ImportKeys, ExportOptions):
    unused_roles: ClassVar[tuple[str, ...]] = ("release", "due", "priority", "location")


def import_orders(file: Path, keys: Mapping[str, Any]) -> Imported[Instance]:
    notes: list[str] = []
    options = validate(Options, keys)
    export = read_export(file, options, notes)
    return Imported(_Builder(file, export, options, notes).build(), notes)


class _Builder:
    def __init__(self, file: Path, export: Export, options: Options, notes: list[str]) -> None:
        self._file, self._export, self._options, self._notes = file, export, options, notes
        self._own, self._rng = OwnTables(export, notes), np.random.default_rng(options.seed)

    def build(self) -> Instance:
        orders = self._sample(self._sortable(self._export.orders))
        try:
            refuse_too_large(orders)
        except InputError as error:
            raise InputError(f"{self._file}: {error}; sortable= or sample= takes fewer") from error
        house = self._warehouse(len(orders))
        instance = Instance(house, self._points(len(orders), house.slot_s), orders, pieces=())
        return self._with_own_pieces(instance) or self._with_new_pieces(instance)

    def _sortable(self, orders: Orders) -> Orders:
        """As in section 4.1."""
        if not self._options.sortable:
            if single := sum(len(lines) == 1 for lines in orders.values()):
                self._notes.append(
                    f"Kept {counted(single, 'order')} of one SKU; sortable=true leaves such out."
                )
            return orders
        several = {order: lines for order, lines in orders.items() if len(lines) > 1}
        kept = {o: it for o, it in several.items() if max(len(it), *it.values()) <= REAL_MOST}
        left_out = (
            f"{counted(len(orders) - len(several), 'order')} of one SKU, and "
            f"{len(several) - len(kept):,} of over {REAL_MOST} SKUs or {REAL_MOST} pieces of one"
        )
        if not kept:
            raise InputError(f"{self._file}: no order is sortable; left out {left_out}")
        self._notes.append(f"Left out {left_out}.")
        return kept

    def _sample(self, orders: Orders) -> Orders:
        if (size := self._options.sample) is None:
            return orders
        if size > len(orders):
            there = counted(len(orders), "order")
            raise InputError(f"{self._file}: sample={size} is more than the {there}")
        names = list(orders)
        self._notes.append(f"Took {size:,} of {counted(len(names), 'order')} at random.")
        chosen = np.sort(self._rng.choice(len(names), size, replace=False))
        return {names[k]: orders[names[k]] for k in chosen}

    def _warehouse(self, orders: int) -> Warehouse:
        usual_house = Warehouse(fleet_for(min(orders, self._options.wave)))
        own = OwnSettings(Instance.problem, FORMAT, usual_house)
        given = own.read(self._options.warehouse, self._export, self._notes)
        if assumed := [f"{k} {v:g}" for k, v in vars(usual_house).items() if k not in given]:
            self._notes.append(f"Assumed {', '.join(assumed)}; warehouse=FILE takes your own.")
        return replace(usual_house, **given)

    def _points(self, orders: int, slot_s: float) -> dict[str, int]:
        if header := self._own.header(_POINTS, self._options.points):
            columns = self._own.read_columns(_POINTS, header, "collection point")
            if not {*name_words(columns["round_trip"].name)}.isdisjoint(_SECONDS):
                self._notes.append(f"Rounded the round trips up to slots of {slot_s:g} s.")
                columns["round_trip"] = _in_slots(columns["round_trip"], slot_s)
            return points_in(columns)
        points = corridor(orders, slot_s)
        if max(points.values()) > LONGEST_TRIP:
            raise InputError(f"slot_s: at {slot_s:g}, a trip takes over {LONGEST_TRIP:,} slots")
        self._notes.append(
            f"Generated {counted(orders, 'collection point')} along a corridor; "
            "points=FILE takes your own."
        )
        return points

    def _with_own_pieces(self, instance: Instance) -> Instance | None:
        if not (header := self._own.header(_PIECES, self._options.pieces)):
            return None
        sieve = self._own.read_rows(_PIECES, header, "piece")
        sieve.drop_empty("sku", "a SKU")
        skus = replace(sieve.columns["sku"], cells=sieve.ids("sku"))
        pieces = KnownIds(wanted_by(instance.orders), "the orders").read(skus)
        if "piece" in sieve.columns:
            pieces = [pieces[k] for k in _ascending(sieve.columns["piece"])]
        instance = replace(instance, pieces=tuple(pieces))
        try:
            refuse_mismatch(instance)
        except InputError as error:
            raise header.error(str(error)) from error
        return instance

    def _with_new_pieces(self, instance: Instance) -> Instance:
        wave = self._options.wave
        waves = math.ceil(len(instance.orders) / wave)
        within = f" within {waves:,} waves of up to {wave:,} orders" if waves > 1 else ""
        self._notes.append(f"Shuffled the pieces{within}; pieces=FILE takes your own sequence.")
        return replace(instance, pieces=arrivals(instance.orders, wave, self._rng))


def _in_slots(seconds: Column, slot_s: float) -> Column:
    slots = (math.ceil(round((value or 0) / slot_s, 6)) for value in number.read(seconds))
    return replace(seconds, cells=list(map(str, slots)))


def _ascending(column: Column) -> list[int]:
    """The rows, by their numbers. Those of a scanner's log may have gaps."""
    rows: dict[float, int] = {}
    for row, value in enumerate(number.read(column)):
        if rows.setdefault(value or 0, row) != row:
            raise column.error(row, f"{quoted(column.cells[row])} is repeated")
    return [rows[value] for value in sorted(rows)]
