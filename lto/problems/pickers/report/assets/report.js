// Draws the page of a picking plan, from what page_data.py gives: a timeline of what each robot and
// picker does, and the list of when each order reaches packing.

function draw(data) {
  if (!data.endS) return;
  const gantt = Gantt.inSeconds({ rows: workRows(data), endS: data.endS, describe: describeBar });
  const revealPicks = (order) => gantt.reveal((bar) => bar.meeting?.robot === order.robot);
  listOrders(rowsOf(data.orders), revealPicks);
}

/** A row for each robot, and then one for each picker. A pick stands in the rows of both. */
function workRows(data) {
  const robotRows = new GanttRows(data.robots);
  const pickerRows = new GanttRows(data.pickers);
  for (const meeting of rowsOf(data.meetings)) {
    robotRows.add(meeting.robot, travelBar(meeting.driveFromS, meeting.driveToS));
    robotRows.add(meeting.robot, pickBar(meeting));
    pickerRows.add(meeting.picker, travelBar(meeting.walkFromS, meeting.walkToS));
    pickerRows.add(meeting.picker, pickBar(meeting));
  }
  for (const drive of rowsOf(data.returns)) {
    robotRows.add(drive.robot, travelBar(drive.fromS, drive.toS));
  }

  return [...robotRows, ...pickerRows].map(({ name, bars }) => {
    const lastingBars = bars.filter((bar) => bar.fromS < bar.toS);
    lastingBars.sort((one, other) => one.fromS - other.fromS);
    return { name, bars: lastingBars };
  });
}

function travelBar(fromS, toS) {
  return { fill: "drive", label: "", fromS, toS };
}

function pickBar(meeting) {
  const { rack, pickFromS, pickToS } = meeting;
  return { meeting, fill: "pick", label: rack, fromS: pickFromS, toS: pickToS };
}

function describeBar(bar) {
  if (!bar.meeting) return `On the way, ${clockTimes(bar)}`;
  const { rack, picker, robot } = bar.meeting;
  return `Rack ${rack}: ${picker} loads ${robot}, ${clockTimes(bar)}`;
}

/** `reveal` gets the order whose robot's link is clicked. */
function listOrders(orders, reveal) {
  const columns = [
    textColumn("Order", (order) => order.name),
    numberColumn("Batch", (order) => order.batch),
    linkColumn("Robot", (order) => order.robot, reveal),
    timeColumn("At packing", (order) => order.atPackingS),
  ];
  new PagedTable(find("#orders .list"), columns, orders, "Search by order or robot");
}
