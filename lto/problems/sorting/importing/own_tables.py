"""The user's own collection points and pieces, from files or from sheets of the export.

Each reader returns None if the user has no such table.
"""

import math
from dataclasses import replace

from lto.errors import InputError
from lto.files.orders import usual_names
from lto.files.orders.table_spec import TableSpec
from lto.files.orders.usual_names import UsualNames
from lto.files.tables.column import Column, quoted
from lto.files.tables.headers import name_words
from lto.files.tables.ids import KnownIds
from lto.files.tables.numbers import number
from lto.problems.sorting.importing.options import Context
from lto.problems.sorting.instance import Instance, refuse_mismatch, wanted_by
from lto.problems.sorting.tables import parse_points

_POINTS = TableSpec(
    roles={
        "point": UsualNames("point* collectionpoint* chute* destination*", "bin* id name"),
        "round_trip": UsualNames("roundtrip", keywords="trip roundtrip cycle"),
    },
    required=("point", "round_trip"),
    sheets=UsualNames("destinations", keywords="points chutes"),
)
_PIECES = TableSpec(
    roles={"piece": UsualNames("piece* sequence* seq* position"), "sku": usual_names.SKU},
    required=("sku",),
    sheets=UsualNames("sequence", keywords="pieces arrivals"),
    filled=("piece",),
)

_WORDS_FOR_SECONDS = {"s", "sec", "secs", "seconds"}
# Beyond these decimals, a count of slots holds only the noise of floating point.
_SLOT_DECIMALS = 6


def read_points(context: Context, slot_s: float) -> dict[str, int] | None:
    """By collection point: its round trip, in slots of `slot_s` seconds.

    The table counts slots too, unless the column's name says seconds, as in ``Round trip (s)``.
    """
    header = context.own_tables.header(_POINTS, context.options.points)
    if header is None:
        return None

    columns = context.own_tables.read_columns(_POINTS, header, "collection point")
    round_trips = columns["round_trip"]
    if _WORDS_FOR_SECONDS.intersection(name_words(round_trips.name)):
        context.note(f"Rounded the round trips up to slots of {slot_s:g} s.")
        columns["round_trip"] = _in_slots(round_trips, slot_s)
    return parse_points(columns)


def read_pieces(context: Context, instance: Instance) -> tuple[str, ...] | None:
    """The SKU of each piece, in the sequence of arrival. They must fit the orders of `instance`.

    The sequence is that of the pieces' numbers, or without those, that of the rows.
    """
    header = context.own_tables.header(_PIECES, context.options.pieces)
    if header is None:
        return None

    rows = context.own_tables.read_rows(_PIECES, header, "piece")
    rows.drop_empty("sku", "a SKU")
    sku_column = replace(rows.columns["sku"], cells=rows.ids("sku"))
    skus = KnownIds(wanted_by(instance.orders), listed_in="the orders").read(sku_column)
    if "piece" in rows.columns:
        skus = [skus[index] for index in _ascending_indices(rows.columns["piece"])]

    pieces = tuple(skus)
    try:
        refuse_mismatch(replace(instance, pieces=pieces))
    except InputError as error:
        raise header.error(str(error)) from error
    return pieces


def _in_slots(column: Column, slot_s: float) -> Column:
    """A column of seconds, as if it gave the slots that they take, rounded up."""
    cells = []
    for seconds in number.read(column):
        slots = round((seconds or 0) / slot_s, _SLOT_DECIMALS)
        cells.append(str(math.ceil(slots)))
    return replace(column, cells=cells)


def _ascending_indices(column: Column) -> list[int]:
    """The indices of the cells, sorted by their numbers. Those of a scanner's log may have gaps."""
    index_of: dict[float, int] = {}
    for index, value in enumerate(number.read(column)):
        first_index = index_of.setdefault(value or 0, index)
        if index != first_index:
            raise column.error(index, f"{quoted(column.cells[index])} is repeated")
    return [index_of[value] for value in sorted(index_of)]
