"""Choosing the orders that the stock can serve, and cutting them into waves."""

import math
from collections.abc import Mapping

from lto.problems.energy.importing.options import Context
from lto.problems.energy.instance import Order
from lto.problems.energy.limits import MOST_WAVES
from lto.words import counted


def choose_orders(context: Context, inventory: Mapping[str, tuple[str, ...]]) -> dict[str, Order]:
    """The export's orders in waves, less those that want a SKU that no pod holds."""
    stocked_skus = {sku for skus in inventory.values() for sku in skus}
    return _in_waves(context, _servable(context, stocked_skus))


def _servable(context: Context, stocked_skus: set[str]) -> dict[str, tuple[str, ...]]:
    """By order, for those whose SKUs are all in stock: its SKUs."""
    orders = context.export.orders
    kept = {
        order: tuple(lines) for order, lines in orders.items() if stocked_skus.issuperset(lines)
    }
    if len(kept) == len(orders):
        return kept

    example = next(order for order in orders if order not in kept)
    missing_sku = next(sku for sku in orders[example] if sku not in stocked_skus)
    reason = f"a SKU that no pod holds, as {example!r} wants {missing_sku!r}"
    if not kept:
        raise context.error(f"every order wants {reason}")
    context.note(f"Left out {counted(len(orders) - len(kept), 'order')} with {reason}.")
    return kept


def _in_waves(context: Context, orders: Mapping[str, tuple[str, ...]]) -> dict[str, Order]:
    orders_per_wave = context.options.wave
    waves = math.ceil(len(orders) / orders_per_wave)
    if waves > MOST_WAVES:
        raise context.error(f"{waves:,} waves are over {MOST_WAVES:,}; wave= makes them larger")

    context.note(
        f"Cut the orders into {counted(waves, 'wave')} of up to {orders_per_wave:,}, in their "
        "sequence; wave= sets that size. Quantities don't count, since stock is taken to be ample."
    )
    return {
        name: Order(wave=1 + index // orders_per_wave, skus=skus)
        for index, (name, skus) in enumerate(orders.items())
    }
