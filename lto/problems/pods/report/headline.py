"""The facts and figures at the top of a pod plan's page."""

from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import figures, throughput
from lto.problems.pods.report.activity import Activity
from lto.reporting.headline import count_facts, part_figure, percent_figure
from lto.reporting.parts import Figure
from lto.reporting.wording import Clock, duration
from lto.words import amount, counted


def facts(instance: Instance) -> list[str]:
    """The size of the instance, and the length of its shift."""
    warehouse = instance.warehouse
    counts = count_facts(
        order=len(instance.orders),
        station=len(instance.stations),
        pod=len(instance.pods),
    )
    periods = f"{counted(warehouse.periods, 'period')} of {duration(warehouse.period_s)}"
    shift = duration(warehouse.periods * warehouse.period_s)
    return [*counts, f"{periods} ({shift})"]


def headline_figures(activity: Activity, clock: Clock) -> list[Figure]:
    """How much is picked and by when, and how well the pickers and the visits are used."""
    instance = activity.instance
    measured = figures(instance, activity.plan)
    return [
        part_figure(
            "Units picked",
            part=throughput(instance, activity.plan),
            whole=sum(sum(lines.values()) for lines in instance.orders.values()),
            of_what="ordered",
        ),
        part_figure(
            "Orders served",
            part=measured["orders"],
            whole=len(instance.orders),
            of_what="orders",
        ),
        *_lateness(activity),
        _last_pick(instance, measured["last_pick_period"], clock),
        percent_figure(
            "Pickers busy",
            share=measured["utilization"],
            remark="of their time, picking or changing pods",
        ),
        Figure(
            "Units a visit",
            value=amount(measured["picks_per_visit"]),
            remark=f"over {counted(measured['visits'], 'pod visit')}",
        ),
    ]


def _lateness(activity: Activity) -> list[Figure]:
    """One figure, or none if no order has a due time."""
    instance = activity.instance
    due_orders = {order for order, terms in instance.terms.items() if terms.due_period is not None}
    if not due_orders:
        return []

    longest_s = max(activity.periods_late.values(), default=0) * instance.warehouse.period_s
    remark = f"by up to {duration(longest_s)}" if longest_s else "all served in time"
    if left_out := due_orders - activity.open_spans.keys():
        remark += f"; {len(left_out):,} with a due time not served"
    return [Figure("Orders served late", value=amount(len(activity.periods_late)), remark=remark)]


def _last_pick(instance: Instance, period: float, clock: Clock) -> Figure:
    if not period:
        return Figure("Last pick", value="none", remark="nothing is picked")

    warehouse = instance.warehouse
    return Figure(
        "Last pick",
        value=clock.time(period * warehouse.period_s),
        remark=f"in period {period:,} of {warehouse.periods:,}",
    )
