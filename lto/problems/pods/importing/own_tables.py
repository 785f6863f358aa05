"""The user's own stock, pods and stations, from files or from sheets of the export's workbook."""

from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

from lto.files.orders import usual_names as usual
from lto.files.orders.own_tables import OwnTables
from lto.files.orders.table_spec import TableSpec
from lto.files.orders.usual_names import UsualNames
from lto.files.tables.column import Column, Parser, quoted
from lto.files.tables.headers import Header, name_words
from lto.files.tables.ids import KnownIds, unique_identifier
from lto.files.tables.numbers import metres, optional_count
from lto.files.tables.table import parsed_rows, units_by_holder
from lto.problems.geometry import Point
from lto.problems.pods.instance import Warehouse

_METRES = {"mm": 0.001, "cm": 0.01, "ft": 0.3048, "feet": 0.3048, "in": 0.0254}
_PLACE = {
    f"{axis}_m": UsualNames(
        " ".join(name.format(axis) for name in ("{}", "{}m", "pos{}", "{}pos", "home{}"))
        + f" {axis}position position{axis} {axis}coord coord{axis} {axis}coordinate"
    )
    for axis in "xy"
}
_STOCK = TableSpec(
    {"pod": usual.LOCATION, "sku": usual.SKU, "quantity": usual.STOCK},
    required=("sku", "quantity"),
    sheets=usual.STOCK_SHEETS,
)
_PODS = TableSpec(
    {"pod": UsualNames(*usual.LOCATION_TIERS, "id name"), **_PLACE},
    required=("pod",),
    sheets=UsualNames("shelves racks locations", keywords="pod pods"),
    filled=_PLACE,
)
_STATIONS = TableSpec(
    {
        "station": UsualNames(
            "station* workstation* pickstation* pickingstation*", "stationname id name"
        ),
        **_PLACE,
        "open_orders": UsualNames("openorders maxopenorders orderslots putwallslots totes"),
        "queue_places": UsualNames(
            "queueplaces queue queuesize queuelength queuecapacity maxqueue"
        ),
    },
    required=("station",),
    sheets=UsualNames("workstations", keywords="station stations"),
    filled=_PLACE,
)


class OwnStock(NamedTuple):
    by_sku: dict[str, int]
    by_pod: dict[str, dict[str, int]] | None


class OwnStation(NamedTuple):
    point: Point | None = None
    open_orders: int | None = None
    queue_places: int | None = None


class OwnWarehouse(OwnTables):
    """Each method returns None if the user has no such table."""

    def pods(self, path: Path | None) -> dict[str, Point | None] | None:
        if not (header := self.header(_PODS, path)):
            return None
        columns = self.read_columns(_PODS, header, "pod")
        return dict(
            zip(unique_identifier.read(columns["pod"]), _points(header, columns), strict=True)
        )

    def stations(self, path: Path | None, house: Warehouse) -> dict[str, OwnStation] | None:
        if not (header := self.header(_STATIONS, path)):
            return None
        columns = self.read_columns(_STATIONS, header, "station")
        names = unique_identifier.read(columns["station"])
        for name in filter(house.is_storage, names):
            refusal = f"no station may be called {quoted(name)}, which means storage"
            raise columns["station"].error(names.index(name), refusal)
        parsers: dict[str, Parser] = dict.fromkeys(("open_orders", "queue_places"), optional_count)
        rows = zip(names, _points(header, columns), parsed_rows(columns, parsers), strict=True)
        return {name: OwnStation(point, *limits) for name, point, limits in rows}

    def stock(self, path: Path | None, pods: Collection[str] | None) -> OwnStock | None:
        if not (header := self.header(_STOCK, path)):
            return None
        sieve = self.read_rows(_STOCK, header, "stock row")
        sieve.drop_empty("sku", "a SKU")
        on_pods = "pod" in sieve.columns and any(sieve.columns["pod"].cells)
        if on_pods:
            sieve.drop_empty("pod", "a pod")
        units = sieve.positive_quantities("with negative stock")
        if not sieve:
            raise header.error("there is no stock")
        if on_pods and pods is not None:
            KnownIds(pods, "the table of pods").read(sieve.columns["pod"])
        skus = sieve.ids("sku")
        by_sku = units_by_holder(("all", *row) for row in zip(skus, units, strict=True))["all"]
        by_pod = (
            units_by_holder(zip(sieve.ids("pod"), skus, units, strict=True)) if on_pods else None
        )
        return OwnStock(by_sku, by_pod)


def _points(header: Header, columns: dict[str, Column]) -> list[Point | None]:
    axes: list[Any] = [_in_metres(columns[axis]) for axis in _PLACE if axis in columns]
    if len(axes) == 1:
        raise header.error(f"a position needs both x_m and y_m; found {header.listing}")
    return list(map(Point, *axes)) if axes else [None] * len(next(iter(columns.values())).cells)


def _in_metres(column: Column) -> list[float]:
    """A header such as ``X (ft)`` names another unit."""
    unit = "".join(name_words(column.name)[-1:])
    return [round((value or 0) * _METRES.get(unit, 1), 6) for value in metres.read(column)]
