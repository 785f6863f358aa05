"""The user's own stock, pods and stations, from files or from sheets of the export.

Each reader returns None if the user has no such table.
"""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from lto.files.orders import usual_names
from lto.files.orders.own_tables import stock_table
from lto.files.orders.table_spec import TableSpec
from lto.files.orders.usual_names import UsualNames
from lto.files.tables.column import Column
from lto.files.tables.headers import Header, name_words
from lto.files.tables.ids import KnownIds, unique_identifier
from lto.files.tables.numbers import metres, optional_count
from lto.files.tables.table import parsed_rows, units_by_holder
from lto.problems.geometry import Point
from lto.problems.pods.importing.options import Context
from lto.problems.pods.instance import Warehouse
from lto.problems.pods.tables import reserved_name_fault

# By pod: its home. Either all pods have one, or none.
OwnPods = Mapping[str, Point | None]

_METRES_PER_UNIT = {"mm": 0.001, "cm": 0.01, "ft": 0.3048, "feet": 0.3048, "in": 0.0254}
# Beyond these decimals, a converted length holds only the noise of floating point.
_METRE_DECIMALS = 6

_POSITION_ROLES = {
    "x_m": UsualNames("x xm posx xpos homex xposition positionx xcoord coordx xcoordinate"),
    "y_m": UsualNames("y ym posy ypos homey yposition positiony ycoord coordy ycoordinate"),
}
_STOCK = stock_table(required=("sku", "quantity"))
_PODS = TableSpec(
    roles={"pod": UsualNames(*usual_names.LOCATION_TIERS, "id name"), **_POSITION_ROLES},
    required=("pod",),
    sheets=UsualNames("shelves racks locations", keywords="pod pods"),
    filled=_POSITION_ROLES,
)
_STATIONS = TableSpec(
    roles={
        "station": UsualNames(
            "station* workstation* pickstation* pickingstation*", "stationname id name"
        ),
        **_POSITION_ROLES,
        "open_orders": UsualNames("openorders maxopenorders orderslots putwallslots totes"),
        "queue_places": UsualNames(
            "queueplaces queue queuesize queuelength queuecapacity maxqueue"
        ),
    },
    required=("station",),
    sheets=UsualNames("workstations", keywords="station stations"),
    filled=_POSITION_ROLES,
)


class OwnStock(NamedTuple):
    """The user's stock.

    Attributes
    ----------
    by_sku
        The units of each SKU in all.
    by_pod
        Units by pod and then SKU, or None if the table names no pods.
    """

    by_sku: dict[str, int]
    by_pod: dict[str, dict[str, int]] | None


class OwnStation(NamedTuple):
    """What the user says of a station. The fields are as in `Station`, and None if not given."""

    point: Point | None = None
    open_orders: int | None = None
    queue_places: int | None = None


def read_pods(context: Context) -> OwnPods | None:
    """The user's pods, with their homes if the table has positions."""
    header = context.own_tables.header(_PODS, context.options.pods)
    if header is None:
        return None

    columns = context.own_tables.read_columns(_PODS, header, "pod")
    names = unique_identifier.read(columns["pod"])
    return dict(zip(names, _points(header, columns, len(names)), strict=True))


def read_stations(context: Context, warehouse: Warehouse) -> dict[str, OwnStation] | None:
    """The user's stations by id. The `warehouse` tells which ids mean storage."""
    header = context.own_tables.header(_STATIONS, context.options.stations)
    if header is None:
        return None

    columns = context.own_tables.read_columns(_STATIONS, header, "station")
    names = unique_identifier.read(columns["station"])
    for index, name in enumerate(names):
        if warehouse.is_storage(name):
            raise columns["station"].error(index, reserved_name_fault(name))

    points = _points(header, columns, len(names))
    limits = parsed_rows(columns, {"open_orders": optional_count, "queue_places": optional_count})
    return {
        name: OwnStation(point=point, open_orders=open_orders, queue_places=queue_places)
        for name, point, (open_orders, queue_places) in zip(names, points, limits, strict=True)
    }


def read_stock(context: Context, pods: Collection[str] | None) -> OwnStock | None:
    """The user's stock. If they have a table of `pods`, the stock may name only those."""
    header = context.own_tables.header(_STOCK, context.options.inventory)
    if header is None:
        return None

    rows = context.own_tables.read_rows(_STOCK, header, "stock row")
    rows.drop_empty("sku", "a SKU")
    names_pods = "pod" in rows.columns and any(rows.columns["pod"].cells)
    if names_pods:
        rows.drop_empty("pod", "a pod")
    quantities = rows.positive_quantities("with negative stock")
    if not rows:
        raise header.error("there is no stock")
    if names_pods and pods is not None:
        KnownIds(pods, listed_in="the table of pods").read(rows.columns["pod"])

    skus = rows.ids("sku")
    by_sku: dict[str, int] = {}
    for sku, units in zip(skus, quantities, strict=True):
        by_sku[sku] = by_sku.get(sku, 0) + units

    by_pod = None
    if names_pods:
        by_pod = units_by_holder(zip(rows.ids("pod"), skus, quantities, strict=True))
    return OwnStock(by_sku=by_sku, by_pod=by_pod)


def _points(header: Header, columns: Mapping[str, Column], row_count: int) -> list[Point | None]:
    """By row: its position, or None in each if the table has no columns for one."""
    axes = {role: _in_metres(columns[role]) for role in _POSITION_ROLES if role in columns}
    if not axes:
        return [None] * row_count
    if len(axes) == 1:
        raise header.error(f"a position needs both x_m and y_m; found {header.listing}")
    return [Point(x_m=x, y_m=y) for x, y in zip(axes["x_m"], axes["y_m"], strict=True)]


def _in_metres(column: Column) -> list[float]:
    """The last word of a column's name may be another unit, as in ``X (ft)``."""
    last_word = "".join(name_words(column.name)[-1:])
    factor = _METRES_PER_UNIT.get(last_word, 1)
    return [round((length or 0) * factor, _METRE_DECIMALS) for length in metres.read(column)]
