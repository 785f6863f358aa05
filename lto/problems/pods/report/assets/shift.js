// The plan as objects that point at each other. This file draws nothing.
//
//   station   name, visits
//   visit     station, period, pod, periodsWaited, picks
//   pick      visit, order, sku, quantity
//   order     name, units, picks, kind, periodsLate, and the shift's `terms`.
//             If it is served, the period in which it is `finished`; if not, reason and detail.
//
// A task is one thing that a picker does: a change of pods, or a pick. Its kind, which names its
// colour, is "change" or else that of the pick's order: "single", "several" or "late".

class Shift {
  constructor(data) {
    this.periods = data.periods;
    this.periodS = data.periodS;
    this.pickS = data.pickS;
    this.podS = data.podS;
    // Those of "release", "due" and "priority" that any order has.
    this.terms = data.terms;
    this.stations = rowsOf(data.stations);
    this.orders = rowsOf(data.orders);

    const visits = rowsOf(data.visits);
    const picks = rowsOf(data.picks);
    linkStationsAndVisits(this.stations, visits);
    linkVisitsAndPicks(visits, picks);
    linkOrdersAndPicks(this.orders, picks);

    for (const { orderIndex, reason, detail } of rowsOf(data.unserved)) {
      this.orders[orderIndex].reason = reason;
      this.orders[orderIndex].detail = detail;
    }
    for (const order of this.orders) addOutcome(order);
  }

  /** When a period begins, such as "06:01:30". */
  time(period) {
    return clockTime(period * this.periodS);
  }

  /** Such as "06:01:30 (period 3)". */
  timeAndPeriod(period) {
    return `${this.time(period)} (period ${amount(period)})`;
  }

  /** The tasks of these visits, one after another. `offsetS` counts from a period's beginning. */
  tasksOf(visits) {
    const tasks = [];
    let period = null;
    let offsetS = 0;
    for (const visit of visits) {
      if (visit.period !== period) {
        period = visit.period;
        offsetS = 0;
      }
      tasks.push({ visit, pick: null, kind: "change", offsetS, seconds: this.podS });
      offsetS += this.podS;

      for (const pick of visit.picks) {
        const seconds = pick.quantity * this.pickS;
        tasks.push({ visit, pick, kind: pick.order.kind, offsetS, seconds });
        offsetS += seconds;
      }
    }
    return tasks;
  }

  /** Sums up in words the visits of one station in one period. */
  describeWork(visits) {
    if (!visits.length) return "Idle";
    const picks = visits.flatMap((visit) => visit.picks);
    const units = sum(picks.map((pick) => pick.quantity));
    const busyS = sum(this.tasksOf(visits).map((task) => task.seconds));
    const work = `${counted(units, "unit")} from ${counted(visits.length, "pod")}`;
    return `${work}, busy for ${amount(busyS)} s of ${amount(this.periodS)} s`;
  }
}

/** Visits come in the sequence of their stations. */
function linkStationsAndVisits(stations, visits) {
  let next = 0;
  for (const station of stations) {
    station.visits = visits.slice(next, next + station.visitCount);
    next += station.visitCount;
    for (const visit of station.visits) visit.station = station;
  }
}

/** Picks come in the sequence of their visits. */
function linkVisitsAndPicks(visits, picks) {
  let next = 0;
  for (const visit of visits) {
    visit.picks = picks.slice(next, next + visit.pickCount);
    next += visit.pickCount;
    for (const pick of visit.picks) pick.visit = visit;
  }
}

function linkOrdersAndPicks(orders, picks) {
  for (const order of orders) order.picks = [];
  for (const pick of picks) {
    pick.order = orders[pick.orderIndex];
    pick.order.picks.push(pick);
  }
}

/** Works out when an order is finished, how late that is, and so its kind. */
function addOutcome(order) {
  order.finished = order.picks.at(-1)?.visit.period;
  order.periodsLate = Math.max(0, (order.finished ?? 0) - (order.due ?? Infinity));
  if (order.periodsLate) order.kind = "late";
  else order.kind = order.units === 1 ? "single" : "several";
}

/** A station's visits from the period `first` up to `end`, which is left out. */
function visitsBetween(station, first, end) {
  const indexOf = (period) => firstWhere(station.visits, (visit) => visit.period >= period);
  return station.visits.slice(indexOf(first), indexOf(end));
}

const visitsIn = (station, period) => visitsBetween(station, period, period + 1);

/** The visit at which a served order is begun. All its picks are at that station. */
const firstVisitOf = (order) => order.picks[0].visit;
