// What each robot and picker does, and when each order reaches packing.

// A timeline's steps count from 1.
const FIRST_SECOND = 1;

function draw({ endS, robots, pickers, meetings, returns, orders }) {
  if (!endS) return;
  const [drives, walks] = [robots, pickers].map((names) => new Map(names.map((it) => [it, []])));
  for (const [robot, picker, rack, ...times] of meetings) {
    const pick = { ...bar("pick", times.slice(4)), label: rack, robot, picker };
    drives.get(robot).push(bar("drive", times.slice(0, 2)), pick);
    walks.get(picker).push(bar("drive", times.slice(2, 4)), pick);
  }
  for (const [, robot, ...times] of returns) drives.get(robot).push(bar("drive", times));
  const rows = [...drives, ...walks].map(([name, bars]) => ({
    name,
    bars: bars.filter(({ from, to }) => from < to).sort((one, other) => one.from - other.from),
  }));
  const gantt = new Gantt({
    rows,
    steps: Math.ceil(endS),
    stepS: 1,
    zeroAt: FIRST_SECOND,
    describe,
  });
  listOrders(orders, returns, (robot) => gantt.reveal((it) => it.robot === robot));
}

function bar(fill, [fromS, toS]) {
  return { fill, label: "", from: FIRST_SECOND + fromS, to: FIRST_SECOND + toS };
}

function describe({ fill, label, robot, picker, from, to }) {
  const when = `${clockTime(from - FIRST_SECOND)} to ${clockTime(to - FIRST_SECOND)}`;
  return fill === "pick"
    ? `Rack ${label}: ${picker} loads ${robot}, ${when}`
    : `On the way, ${when}`;
}

function listOrders(orders, returns, reveal) {
  const backS = new Map(
    returns.map(([batch, robot, , arrivalS]) => [`${batch} ${robot}`, arrivalS]),
  );
  const rows = orders.map(([name, batch, robot]) => ({
    name,
    batch,
    robot,
    backS: backS.get(`${batch} ${robot}`),
  }));
  const columns = [
    { title: "Order", value: (it) => it.name },
    { title: "Batch", value: (it) => it.batch, numeric: true },
    {
      title: "Robot",
      value: (it) => it.robot,
      show: (it) => link(it.robot, () => reveal(it.robot)),
    },
    {
      title: "At packing",
      value: (it) => it.backS,
      numeric: true,
      show: (it) => clockTime(it.backS),
    },
  ];
  new PagedTable(find("#orders .list"), columns, rows, "Search by order or robot");
}
