// The orders at their points, the course of the wave, and the list of orders.

function draw(wave) {
  if (!wave.slots) return;
  const orders = rowsOf(wave.orders);
  const time = (slot) => clockTime(slot * wave.slotS);
  const gantt = drawPoints(wave, orders, time);
  drawCourse(wave);
  listOrders(wave, orders, time, (order) => gantt.reveal((bar) => bar.order === order));
}

function drawPoints({ points, slots, slotS }, orders, time) {
  const rows = points.map(([name]) => ({ name, bars: [] }));
  for (const order of orders) {
    const { name: label, first: from, last, pieces } = order;
    const fill = pieces <= 3 ? "few" : pieces <= 6 ? "some" : "many";
    rows[order.row].bars.push({ label, fill, from, to: last + 1, order });
  }
  const describe = ({ order: { name, pieces, first, last } }) =>
    `Order ${name}: ${counted(pieces, "piece")}, ${time(first)} to ${time(last)}`;
  return new Gantt({ rows, steps: slots, stepS: slotS, describe });
}

function drawCourse(wave) {
  const chart = (selector, steps, noun, limit) =>
    stepChart(find(selector), {
      steps,
      limit,
      endS: (wave.slots + 1) * wave.slotS,
      ticks: clockTicks,
      describe: (at, value) => `${counted(value, noun)} at ${clockTime(at)}`,
    });
  chart("#handovers", wave.handovers, "slot");
  chart("#open-points", wave.openPoints, "point");
  chart("#busy-robots", wave.busyRobots, "robot", [wave.robots, "Fleet"]);
}

function listOrders({ points }, orders, time, reveal) {
  const pickup = (title, end) => ({
    title,
    numeric: true,
    value: (order) => order[end],
    show: (order) => time(order[end]),
  });
  const columns = [
    { title: "Order", value: (it) => it.name, show: (it) => link(it.name, () => reveal(it)) },
    { title: "Point", value: (order) => points[order.row][0] },
    { title: "Round trip (slots)", value: (order) => points[order.row][1], numeric: true },
    { title: "Pieces", value: (order) => order.pieces, numeric: true },
    pickup("First pickup", "first"),
    pickup("Last pickup", "last"),
  ];
  const byStart = [...orders].sort((one, other) => one.first - other.first);
  new PagedTable(find("#orders .list"), columns, byStart, "Search by order or point");
}
