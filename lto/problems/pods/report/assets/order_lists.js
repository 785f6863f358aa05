// Draws the lists of the orders that are left out, and of those that are late.

function listUnserved(shift) {
  const orders = shift.orders.filter((order) => order.reason);
  if (!orders.length) return;

  const columns = [
    textColumn("Order", (order) => order.name),
    numberColumn("Units", (order) => order.units),
    ...termColumns(shift),
    textColumn("Reason", (order) => order.reason),
    textColumn("The order…", (order) => order.detail),
  ];
  new PagedTable(find("#unserved .list"), columns, orders, "Search by order, reason or short SKU");
}

/** Lists the latest first. `reveal` gets the order whose link is clicked. */
function listLate(shift, reveal) {
  const orders = shift.orders.filter((order) => order.periodsLate);
  if (!orders.length) return;
  orders.sort((one, other) => other.periodsLate - one.periodsLate);

  const columns = [
    linkColumn("Order", (order) => order.name, reveal),
    textColumn("Station", (order) => firstVisitOf(order).station.name),
    numberColumn("Units", (order) => order.units),
    ...termColumns(shift),
    periodColumn("Finished", (order) => order.finished, shift),
    numberColumn("Periods late", (order) => order.periodsLate),
  ];
  new PagedTable(find("#late .list"), columns, orders, "Search by order or station");
}

/** A column for each of the terms that any order has. */
function termColumns(shift) {
  const columns = {
    release: periodColumn("Released", (order) => order.release, shift),
    due: periodColumn("Due", (order) => order.due, shift),
    priority: numberColumn("Priority", (order) => order.priority),
  };
  return shift.terms.map((term) => columns[term]);
}

/** An order for which `periodOf` gives null has an empty cell, and is sorted after all others. */
function periodColumn(title, periodOf, shift) {
  const value = (order) => periodOf(order) ?? Number.MAX_SAFE_INTEGER;
  const show = (order) => (periodOf(order) === null ? "" : shift.timeAndPeriod(periodOf(order)));
  return numberColumn(title, value, show);
}
