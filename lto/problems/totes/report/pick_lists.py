"""The workbook of a tote plan: what each robot and each station does, in sequence."""

from lto.files.output.printed_sheets import Sheet
from lto.problems.totes.instance import Instance
from lto.problems.totes.plan import Plan
from lto.reporting.sheets import grouped_sheet
from lto.reporting.wording import Clock


def pick_lists(instance: Instance, plan: Plan, clock: Clock) -> list[Sheet]:
    """A sheet of the robots' stops, and one of the stations' picks with a row for each order."""
    return [_robots_sheet(instance, plan, clock), _stations_sheet(instance, plan, clock)]


def _robots_sheet(instance: Instance, plan: Plan, clock: Clock) -> Sheet:
    rows = []
    for stop in sorted(plan.stops):
        time = clock.time(stop.start_s)
        x_m, y_m = stop.point(instance)
        level = instance.totes[stop.tote].level
        rows.append((stop.robot, stop.step, time, stop.action, stop.tote, x_m, y_m, level))

    header = ("Robot", "Step", "Time", "Action", "Tote", "x (m)", "y (m)", "Level")
    return grouped_sheet("Robots", header, rows, group_through="Robot")


def _stations_sheet(instance: Instance, plan: Plan, clock: Clock) -> Sheet:
    station_of = {assignment.order: assignment.station for assignment in plan.assignments}
    rows = []
    for pick in sorted(plan.picks, key=lambda pick: (pick.station, pick.start_s)):
        for order in instance.wanted[pick.tote]:
            if station_of[order] == pick.station:
                rows.append((pick.station, clock.time(pick.start_s), pick.tote, order))

    header = ("Station", "Time", "Tote", "Order")
    return grouped_sheet("Stations", header, rows, group_through="Tote")
