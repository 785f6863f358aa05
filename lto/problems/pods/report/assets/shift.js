// The plan as objects that point at each other, and the parts of the page that show them.

function draw(data) {
  const shift = linkShift(data.shift);
  const inspector = new Inspector(shift);
  listUnserved(find("#unserved .list"), shift);
  listLate(find("#late .list"), shift, (order) => inspector.reveal(order));
  new Traffic(data.floor, shift);
}

/** Picks come in the order of their visits, and visits in that of their stations. */
function linkShift(data) {
  const [stations, visits, picks, orders] = [
    data.stations,
    data.visits,
    data.picks,
    data.orders,
  ].map(rowsOf);
  for (const order of orders) order.picks = [];
  dealOut(visits, stations, "visits", "station");
  dealOut(picks, visits, "picks", "visit");
  for (const pick of picks) {
    pick.order = orders[pick.order];
    pick.order.picks.push(pick);
  }
  for (const { order, ...why } of rowsOf(data.unserved)) Object.assign(orders[order], why);
  for (const order of orders) classify(order);
  return {
    ...data,
    stations,
    orders,
    terms: ["release", "due", "priority"].filter((term) => term in data.orders),
    time: (period) => clockTime(period * data.periodS),
    when: (period) => `${clockTime(period * data.periodS)} (period ${amount(period)})`,
  };
}

/** Replaces each owner's count of items by those items. */
function dealOut(items, owners, owned, owning) {
  let next = 0;
  for (const owner of owners) {
    owner[owned] = items.slice(next, (next += owner[owned]));
    for (const item of owner[owned]) item[owning] = owner;
  }
}

function classify(order) {
  order.finished = order.picks.at(-1)?.visit.period;
  order.periodsLate = Math.max(0, (order.finished ?? 0) - (order.due ?? Infinity));
  order.kind = order.periodsLate ? "late" : order.units === 1 ? "single" : "several";
}

function visitsBetween(station, first, end) {
  const from = (period) => firstWhere(station.visits, (visit) => visit.period >= period);
  return station.visits.slice(from(first), from(end));
}

/** What the picker does for these visits, one thing after another. */
function* tasksOf(visits, shift) {
  let [period, offsetS] = [null, 0];
  for (const visit of visits) {
    if (visit.period !== period) [period, offsetS] = [visit.period, 0];
    for (const pick of [null, ...visit.picks]) {
      const seconds = pick ? pick.quantity * shift.pickS : shift.podS;
      yield { visit, pick, kind: pick?.order.kind ?? "change", offsetS, seconds };
      offsetS += seconds;
    }
  }
}

const busySeconds = (visits, shift) => sum([...tasksOf(visits, shift)].map((task) => task.seconds));
