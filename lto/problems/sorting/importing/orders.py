"""Choosing which of the export's orders to sort."""

import numpy as np

from lto.errors import InputError
from lto.problems.sorting.generate import REAL_MOST
from lto.problems.sorting.importing.options import Context
from lto.problems.sorting.instance import Orders
from lto.problems.sorting.limits import refuse_too_large
from lto.words import counted


def choose_orders(context: Context) -> Orders:
    """The orders that the keys ``sortable`` and ``sample`` leave. Too many are refused."""
    orders = context.export.orders
    if context.options.sortable:
        orders = _sortable(context, orders)
    else:
        _note_orders_of_one_sku(context, orders)
    if context.options.sample is not None:
        orders = _sample(context, orders, context.options.sample)

    try:
        refuse_too_large(orders)
    except InputError as error:
        raise context.error(f"{error}; sortable= or sample= takes fewer") from error
    return orders


def _sortable(context: Context, orders: Orders) -> Orders:
    """The paper's filter in section 4.1: several SKUs, but not many, nor many pieces of one."""
    of_several_skus = {order: lines for order, lines in orders.items() if len(lines) > 1}
    kept = {
        order: lines
        for order, lines in of_several_skus.items()
        if len(lines) <= REAL_MOST and max(lines.values()) <= REAL_MOST
    }

    too_small = len(orders) - len(of_several_skus)
    too_large = len(of_several_skus) - len(kept)
    left_out = (
        f"{counted(too_small, 'order')} of one SKU, and "
        f"{too_large:,} of over {REAL_MOST} SKUs or {REAL_MOST} pieces of one"
    )
    if not kept:
        raise context.error(f"no order is sortable; left out {left_out}")
    context.note(f"Left out {left_out}.")
    return kept


def _note_orders_of_one_sku(context: Context, orders: Orders) -> None:
    count = sum(len(lines) == 1 for lines in orders.values())
    if count:
        context.note(f"Kept {counted(count, 'order')} of one SKU; sortable=true leaves such out.")


def _sample(context: Context, orders: Orders, size: int) -> Orders:
    """So many orders at random, in the sequence of the export."""
    all_orders = counted(len(orders), "order")
    if size > len(orders):
        raise context.error(f"sample={size} is more than the {all_orders}")
    context.note(f"Took {size:,} of {all_orders} at random.")

    names = list(orders)
    chosen = np.sort(context.rng.choice(len(names), size, replace=False))
    return {names[index]: orders[names[index]] for index in chosen}
