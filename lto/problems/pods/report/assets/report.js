// Draws the page of a pod plan, from what page_data.py gives.

function draw(data) {
  const shift = new Shift(data.shift);
  const inspector = new Inspector(shift);
  listUnserved(shift);
  listLate(shift, (order) => inspector.reveal(order));
  new Traffic(data.traffic, new FloorPlan(data.floor));
  chartRobots(data.traffic, shift);
}
