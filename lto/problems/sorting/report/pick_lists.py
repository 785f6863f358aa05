"""The workbook of a sorting plan: where each piece goes, and the orders at each point."""

from collections import Counter

from lto.files.output.printed_sheets import Sheet
from lto.problems.sorting.report.activity import Activity
from lto.reporting.sheets import grouped_sheet
from lto.reporting.wording import Clock


def pick_lists(activity: Activity, clock: Clock) -> list[Sheet]:
    """A sheet of the pieces in the sequence of arrival, and one of the orders point by point."""
    return [_pieces_sheet(activity, clock), _orders_sheet(activity, clock)]


def _pieces_sheet(activity: Activity, clock: Clock) -> Sheet:
    instance = activity.instance
    pieces_in_all = {stay.order: stay.pieces for stay in activity.stays}
    pieces_so_far = Counter[str]()

    rows = []
    for delivery in activity.deliveries:
        order = delivery.order
        pieces_so_far[order] += 1
        time = clock.time(delivery.slot * instance.warehouse.slot_s)
        sku = instance.pieces[delivery.piece - 1]
        step = f"{pieces_so_far[order]} of {pieces_in_all[order]}"
        rows.append(
            (delivery.piece, delivery.slot, time, sku, order, step, delivery.point, delivery.robot)
        )

    header = ("Piece", "Slot", "Time", "SKU", "Order", "Step", "Point", "Robot")
    return Sheet(name="Pieces", header=header, rows=rows)


def _orders_sheet(activity: Activity, clock: Clock) -> Sheet:
    rows = []
    for stay in activity.stays:
        time = clock.time(stay.last.slot * activity.instance.warehouse.slot_s)
        rows.append((stay.point, stay.order, stay.pieces, stay.first.piece, stay.last.piece, time))

    header = ("Point", "Order", "Pieces", "First piece", "Last piece", "Last pickup")
    return grouped_sheet("Orders", header, rows, group_through="Point")
