// The lists of orders that are left out, or late.

const ORDER = { title: "Order", value: (order) => order.name };
const ORDER_UNITS = { title: "Units", value: (order) => order.units, numeric: true };

function periodColumn(title, field, shift) {
  return {
    title,
    numeric: true,
    value: (order) => order[field] ?? Number.MAX_SAFE_INTEGER,
    show: (order) => (order[field] === null ? "" : shift.when(order[field])),
  };
}

/** A column for each of the terms that any order has. */
function termColumns(shift) {
  const value = (order) => order.priority;
  const columns = {
    release: periodColumn("Released", "release", shift),
    due: periodColumn("Due", "due", shift),
    priority: { title: "Priority", numeric: true, value, show: (order) => amount(value(order)) },
  };
  return shift.terms.map((term) => columns[term]);
}

function listUnserved(holder, shift) {
  if (!holder) return;
  const reason = { title: "Reason", value: (order) => order.reason };
  const detail = { title: "The order…", value: (order) => order.detail };
  const columns = [ORDER, ORDER_UNITS, ...termColumns(shift), reason, detail];
  const orders = shift.orders.filter((order) => order.reason);
  new PagedTable(holder, columns, orders, "Search by order, reason or short SKU");
}

function listLate(holder, shift, reveal) {
  if (!holder) return;
  const columns = [
    { ...ORDER, show: (order) => link(order.name, () => reveal(order)) },
    { title: "Station", value: (order) => order.picks[0].visit.station.name },
    ORDER_UNITS,
    ...termColumns(shift),
    periodColumn("Finished", "finished", shift),
    { title: "Periods late", value: (order) => order.periodsLate, numeric: true },
  ];
  const orders = shift.orders.filter((order) => order.periodsLate);
  orders.sort((one, other) => other.periodsLate - one.periodsLate);
  new PagedTable(holder, columns, orders, "Search by order or station");
}
