"""What will keep orders out of any plan, said while the import can still be done again."""

from collections.abc import Iterator

from lto.files.tables.column import quoted
from lto.problems.pods.importing.sizing import Workload
from lto.problems.pods.importing.stock import Demand
from lto.problems.pods.instance import Instance
from lto.words import counted

# The workload allows each line a visit, and good plans share visits. So only work that is this
# many times the horizon surely doesn't fit.
_CLEARLY_MORE = 1.25


def cautions(instance: Instance, demand: Demand, workload: Workload) -> Iterator[str]:
    """Sentences for the user about the stock, the horizon and the terms that fall short."""
    yield from _about_stock(instance, demand)
    yield from _about_horizon(instance, workload)
    yield from _about_terms(instance)


def _about_stock(instance: Instance, demand: Demand) -> Iterator[str]:
    stock: dict[str, int] = {}
    for pod_stock in instance.inventory.values():
        for sku, units in pod_stock.items():
            stock[sku] = stock.get(sku, 0) + units

    short_skus = [sku for sku, units in demand.units.items() if units > stock.get(sku, 0)]
    if not short_skus:
        return
    example = quoted(short_skus[0])
    if stock.keys().isdisjoint(demand.units):
        yield (
            f"Warning: no ordered SKU is in stock. The orders have ids like {example}, "
            f"and the stock has ids like {quoted(next(iter(stock)))}."
        )
    else:
        skus = counted(len(short_skus), "SKU")
        yield f"Note: the orders want more than is in stock of {skus}, such as {example}."


def _about_horizon(instance: Instance, workload: Workload) -> Iterator[str]:
    most_periods = _CLEARLY_MORE * instance.warehouse.periods
    needed = workload.least_periods(len(instance.stations))
    if needed > most_periods:
        yield f"Note: the orders take about {needed:,.0f} periods, so a plan will serve only some."

    too_large = sum(periods > most_periods for periods in workload.by_order.values())
    if too_large:
        yield _orders_are(too_large, "too large for one station to pick in the horizon")


def _about_terms(instance: Instance) -> Iterator[str]:
    all_terms = instance.terms.values()
    horizon = instance.warehouse.periods

    too_late = sum((terms.release_period or 0) > horizon for terms in all_terms)
    if too_late:
        yield _orders_are(too_late, "released after the horizon; columns.release=none ignores that")

    overdue = sum(terms.due_period == 0 for terms in all_terms)
    if overdue:
        yield _orders_are(overdue, "due before the first pick; see start=")


def _orders_are(count: int, description: str) -> str:
    verb = "is" if count == 1 else "are"
    return f"Note: {counted(count, 'order')} {verb} {description}."
