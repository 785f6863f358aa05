// What each robot and station does, and the round of each tote.

const ACTIONS = ["fetch", "unload", "load", "store"];
// A timeline's steps count from 1.
const FIRST_SECOND = 1;

function draw({ endS, totes: listed, robots, stations }) {
  if (!endS) return;
  const totes = listed.map(([name, orders, entryS]) => ({ name, orders, entryS, stations: [] }));
  const rows = [
    ...robots.map((robot) => robotRow(robot, totes)),
    ...stations.map((station) => stationRow(station, totes)),
  ];
  const gantt = new Gantt({ rows, steps: endS, stepS: 1, zeroAt: FIRST_SECOND, describe });
  listTotes(totes, (tote) => gantt.reveal((it) => it.tote === tote));
}

function bar(fill, tote, fromS, toS) {
  return {
    fill,
    tote,
    label: tote?.name ?? "",
    from: FIRST_SECOND + fromS,
    to: FIRST_SECOND + toS,
  };
}

function robotRow([name, stops], totes) {
  const bars = stops.flatMap(([tote, action, departureS, arrivalS, startS, endS]) => {
    totes[tote][ACTIONS[action]] = { robot: name, startS, endS };
    return [
      bar("drive", null, departureS, arrivalS),
      bar(ACTIONS[action], totes[tote], startS, endS),
    ];
  });
  return { name, bars: bars.filter(({ from, to }) => from < to) };
}

function stationRow([name, picks], totes) {
  for (const [tote] of picks) totes[tote].stations.push(name);
  return { name, bars: picks.map(([tote, fromS, toS]) => bar("pick", totes[tote], fromS, toS)) };
}

function describe({ fill, tote, from, to }) {
  const when = `${clockTime(from - FIRST_SECOND)} to ${clockTime(to - FIRST_SECOND)}`;
  return tote ? `Tote ${tote.name}: ${fill}, ${when}` : `Driving, ${when}`;
}

function listTotes(totes, reveal) {
  const time = (title, value) => ({
    title,
    value,
    numeric: true,
    show: (it) => clockTime(value(it)),
  });
  const columns = [
    { title: "Tote", value: (it) => it.name, show: (it) => link(it.name, () => reveal(it)) },
    { title: "Orders", value: (tote) => tote.orders.join(", ") },
    { title: "Fetched by", value: (tote) => tote.fetch.robot },
    time("Enters", (tote) => tote.entryS),
    { title: "Stations", value: (tote) => tote.stations.join(", ") },
    time("Loaded", (tote) => tote.load.startS),
    { title: "Stored by", value: (tote) => tote.store.robot },
    time("Back", (tote) => tote.store.endS),
  ];
  const lastFirst = [...totes].sort((one, other) => other.store.endS - one.store.endS);
  new PagedTable(
    find("#totes .list"),
    columns,
    lastFirst,
    "Search by tote, order, robot or station",
  );
}
