"""The user's own stock, from a file or from a sheet of the export."""

from lto.files.orders.own_tables import stock_table
from lto.files.tables.table import ids_by_holder
from lto.problems.energy.importing.options import Context
from lto.problems.energy.limits import MOST_SLOTS

_STOCK = stock_table(required=("pod", "sku"))

# The generated floor has more slots than pods, and must stay within the limit.
_MOST_PODS = int(0.8 * MOST_SLOTS)


def read_stock(context: Context) -> dict[str, tuple[str, ...]] | None:
    """By pod: the SKUs of which it holds any. None if the user has no such table."""
    header = context.own_tables.header(_STOCK, context.options.inventory)
    if header is None:
        return None

    rows = context.own_tables.read_rows(_STOCK, header, "stock row")
    rows.drop_empty("pod", "a pod")
    rows.drop_empty("sku", "a SKU")
    if "quantity" in rows.columns:
        # Stock is taken to be ample, so a quantity only decides whether its row stays.
        rows.positive_quantities("with a negative quantity")

    stock = ids_by_holder(zip(rows.ids("pod"), rows.ids("sku"), strict=True))
    if len(stock) > _MOST_PODS:
        raise header.error(f"it has {len(stock):,} pods, and the limit is {_MOST_PODS:,}")
    return stock
