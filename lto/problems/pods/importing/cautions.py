"""What will keep orders out of any plan, said while the import can still be done again."""

from collections.abc import Iterator

from lto.files.tables.column import quoted
from lto.problems.pods.importing.sizing import Workload
from lto.problems.pods.importing.stock import Demand
from lto.problems.pods.instance import Instance
from lto.words import counted

# The workload allows each line a visit, and good plans share visits.
_CLEARLY_MORE = 1.25


def cautions(instance: Instance, demand: Demand, work: Workload) -> Iterator[str]:
    yield from _shortages(instance, demand)
    periods, terms = instance.warehouse.periods, instance.terms.values()
    if (needed := work.least_periods(len(instance.stations))) > _CLEARLY_MORE * periods:
        yield f"Note: the orders take about {needed:,.0f} periods, so a plan will serve only some."
    counts = {
        "too large for one station to pick in the horizon": sum(
            own > _CLEARLY_MORE * periods for own in work.by_order.values()
        ),
        "released after the horizon; columns.release=none ignores that": sum(
            (own.release_period or 0) > periods for own in terms
        ),
        "due before the first pick; see start=": sum(own.due_period == 0 for own in terms),
    }
    for reason, count in counts.items():
        if count:
            yield f"Note: {counted(count, 'order')} {'is' if count == 1 else 'are'} {reason}."


def _shortages(instance: Instance, demand: Demand) -> Iterator[str]:
    stock: dict[str, int] = {}
    for shelf in instance.inventory.values():
        for sku, units in shelf.items():
            stock[sku] = stock.get(sku, 0) + units
    short = [sku for sku, units in demand.units.items() if units > stock.get(sku, 0)]
    if stock.keys().isdisjoint(demand.units):
        yield (
            f"Warning: no ordered SKU is in stock. The orders have ids like {quoted(short[0])}, "
            f"and the stock has ids like {quoted(next(iter(stock)))}."
        )
    elif short:
        skus = counted(len(short), "SKU")
        yield f"Note: the orders want more than is in stock of {skus}, such as {quoted(short[0])}."
