// Draws the page of an energy plan, from what page_data.py gives: the floor in a chosen wave, and
// the list of all visits.

function draw(data) {
  const visits = rowsOf(data.visits);
  if (!visits.length) return;

  const floor = new Floor({
    aisles: data.aisles,
    slots: rowsOf(data.slots),
    stations: rowsOf(data.stations),
    pods: rowsOf(data.pods),
    visits,
  });
  offerWaves(visits, (wave) => floor.show(wave));
  listVisits(visits);
}

/** Fills the menu with the waves that have visits. `show` gets the first, and each one chosen. */
function offerWaves(visits, show) {
  const waves = [...new Set(visits.map((visit) => visit.wave))];
  const menu = find("#wave");
  menu.append(...waves.map((wave) => element("option", {}, String(wave))));
  menu.onchange = () => show(Number(menu.value));
  show(waves[0]);
}

function listVisits(visits) {
  const columns = [
    numberColumn("Wave", (visit) => visit.wave),
    textColumn("Pod", (visit) => visit.pod),
    textColumn("From", (visit) => visit.fromSlot),
    textColumn("Station", (visit) => visit.station),
    textColumn("To", (visit) => visit.toSlot),
    numberColumn("kJ", (visit) => visit.energyKj),
  ];
  new PagedTable(find("#visits .list"), columns, visits, "Search by pod, slot or station");
}
