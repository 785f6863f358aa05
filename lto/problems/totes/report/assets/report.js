// Draws the page of a tote plan, from what page_data.py gives: a timeline of what each robot and
// station does, and the list of totes.

function draw(data) {
  if (!data.endS) return;
  const totes = rowsOf(data.totes);
  const withTote = (record) => ({ ...record, tote: totes[record.toteIndex] });
  const stops = rowsOf(data.stops).map(withTote);
  const picks = rowsOf(data.picks).map(withTote);

  const rows = [...robotRows(data.robots, stops), ...stationRows(data.stations, picks)];
  const gantt = Gantt.inSeconds({ rows, endS: data.endS, describe: describeBar });

  addStops(totes, stops);
  addStations(totes, data.stations, picks);
  listTotes(totes, (tote) => gantt.reveal((bar) => bar.tote === tote));
}

/** For each stop, a bar for the drive there and one for the action, if they take any time. */
function robotRows(robots, stops) {
  const rows = new GanttRows(robots);
  for (const stop of stops) {
    const drive = { fill: "drive", label: "", fromS: stop.departureS, toS: stop.arrivalS };
    for (const bar of [drive, toteBar(stop.action, stop)]) {
      if (bar.fromS < bar.toS) rows.add(stop.robot, bar);
    }
  }
  return rows;
}

function stationRows(stations, picks) {
  const rows = new GanttRows(stations);
  for (const pick of picks) rows.add(pick.station, toteBar("pick", pick));
  return rows;
}

/** The bar of a stop or a pick. Each action has a colour of its name. */
function toteBar(action, { tote, startS, endS }) {
  return { action, tote, fill: action, label: tote.name, fromS: startS, toS: endS };
}

function describeBar(bar) {
  if (!bar.tote) return `Driving, ${clockTimes(bar)}`;
  return `Tote ${bar.tote.name}: ${bar.action}, ${clockTimes(bar)}`;
}

/** Gives each tote its four `stops`, by action. */
function addStops(totes, stops) {
  for (const tote of totes) tote.stops = {};
  for (const stop of stops) stop.tote.stops[stop.action] = stop;
}

/** Gives each tote the `stations` that pick from it, in the sequence of the timeline's rows. */
function addStations(totes, stations, picks) {
  for (const tote of totes) tote.stations = [];
  for (const station of stations) {
    for (const pick of picks) {
      if (pick.station === station) pick.tote.stations.push(station);
    }
  }
}

/** Lists first the tote that is back last. `reveal` gets the tote whose link is clicked. */
function listTotes(totes, reveal) {
  const backS = (tote) => tote.stops.store.endS;
  const columns = [
    linkColumn("Tote", (tote) => tote.name, reveal),
    textColumn("Orders", (tote) => tote.orders.join(", ")),
    textColumn("Fetched by", (tote) => tote.stops.fetch.robot),
    timeColumn("Enters", (tote) => tote.entryS),
    textColumn("Stations", (tote) => tote.stations.join(", ")),
    timeColumn("Loaded", (tote) => tote.stops.load.startS),
    textColumn("Stored by", (tote) => tote.stops.store.robot),
    timeColumn("Back", backS),
  ];
  const lastFirst = [...totes].sort((one, other) => backS(other) - backS(one));
  const hint = "Search by tote, order, robot or station";
  new PagedTable(find("#totes .list"), columns, lastFirst, hint);
}
