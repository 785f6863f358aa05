// Draws the page of a sorting plan, from what page_data.py gives: the orders at their collection
// points, three charts of the wave, and the list of orders.

function draw(wave) {
  if (!wave.slots) return;
  const points = rowsOf(wave.points);
  const orders = rowsOf(wave.orders).map((order) => ({
    ...order,
    point: points[order.pointIndex],
    firstPickupS: order.firstSlot * wave.slotS,
    lastPickupS: order.lastSlot * wave.slotS,
  }));

  const gantt = drawPoints(wave, points, orders);
  drawCharts(wave);
  listOrders(orders, (order) => gantt.reveal((bar) => bar.order === order));
}

/** A row for each point, with a bar for each order. A step of the timeline is a slot. */
function drawPoints(wave, points, orders) {
  const rows = points.map((point) => ({ name: point.name, bars: [] }));
  for (const order of orders) {
    rows[order.pointIndex].bars.push({
      order,
      label: order.name,
      fill: colourOfSize(order.pieces),
      from: order.firstSlot,
      to: order.lastSlot + 1,
    });
  }
  return new Gantt({ rows, steps: wave.slots, stepS: wave.slotS, describe: describeBar });
}

/** The legend in report.html names the same sizes. */
function colourOfSize(pieces) {
  if (pieces <= 3) return "few";
  if (pieces <= 6) return "some";
  return "many";
}

function describeBar({ order }) {
  const times = clockTimes({ fromS: order.firstPickupS, toS: order.lastPickupS });
  return `Order ${order.name}: ${counted(order.pieces, "piece")}, ${times}`;
}

function drawCharts(wave) {
  function chart(selector, { steps, noun, limit }) {
    new StepChart(find(selector), {
      steps: rowsOf(steps),
      endS: (wave.slots + 1) * wave.slotS,
      limit,
      describe: ({ seconds, value }) => `${counted(value, noun)} at ${clockTime(seconds)}`,
    });
  }

  const fleet = { value: wave.robots, label: "Fleet" };
  chart("#handovers", { steps: wave.handovers, noun: "slot" });
  chart("#open-points", { steps: wave.openPoints, noun: "point" });
  chart("#busy-robots", { steps: wave.busyRobots, noun: "robot", limit: fleet });
}

/** Lists the earliest first. `reveal` gets the order whose link is clicked. */
function listOrders(orders, reveal) {
  const columns = [
    linkColumn("Order", (order) => order.name, reveal),
    textColumn("Point", (order) => order.point.name),
    numberColumn("Round trip (slots)", (order) => order.point.tripSlots),
    numberColumn("Pieces", (order) => order.pieces),
    timeColumn("First pickup", (order) => order.firstPickupS),
    timeColumn("Last pickup", (order) => order.lastPickupS),
  ];
  const earliestFirst = [...orders].sort((one, other) => one.firstSlot - other.firstSlot);
  new PagedTable(find("#orders .list"), columns, earliestFirst, "Search by order or point");
}
