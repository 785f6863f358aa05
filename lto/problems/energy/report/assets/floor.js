// The floor in one wave, and the list of all visits.

function draw({ aisles, slots, stations, homes, visits: listed }) {
  if (!listed.length) return;
  const visits = listed.map(([wave, station, pod, from, to, kj]) => ({
    wave,
    station,
    pod,
    from,
    to,
    kj,
  }));
  const floor = new Floor({ aisles, slots, stations, homes, visits });
  const choice = find("#wave");
  const waves = [...new Set(visits.map((visit) => visit.wave))];
  choice.append(...waves.map((wave) => element("option", {}, String(wave))));
  choice.onchange = () => floor.show(Number(choice.value));
  floor.show(waves[0]);
  const columns = [
    { title: "Wave", value: (visit) => visit.wave, numeric: true },
    { title: "Pod", value: (visit) => visit.pod },
    { title: "From", value: (visit) => visit.from },
    { title: "Station", value: (visit) => visit.station },
    { title: "To", value: (visit) => visit.to },
    { title: "kJ", value: (visit) => visit.kj, numeric: true },
  ];
  new PagedTable(find("#visits .list"), columns, visits, "Search by pod, slot or station");
}

class Floor {
  constructor(given) {
    Object.assign(this, given);
    this.places = new Map(this.slots.map(([name, ...point]) => [name, point]));
    const ends = this.aisles.flatMap((aisle) => [aisle.slice(0, 2), aisle.slice(2, 4)]);
    this.points = [...this.places.values(), ...this.stations.map((it) => it.slice(1)), ...ends];
    const canvas = find("#floor canvas");
    this.repaint = surface(canvas, (pen, width, height) => this.paint(pen, width, height));
    explainOnHover(canvas, (x, y) => this.describe(x, y));
  }

  show(wave) {
    const homes = new Map(this.homes);
    for (const visit of this.visits) if (visit.wave < wave) homes.set(visit.pod, visit.to);
    this.podIn = new Map([...homes].map(([pod, slot]) => [slot, pod]));
    this.moving = this.visits.filter((visit) => visit.wave === wave);
    const kj = amount(sum(this.moving.map((visit) => visit.kj)));
    find("#wave-total").textContent = `${counted(this.moving.length, "visit")}, ${kj} kJ`;
    this.repaint();
  }

  paint(pen, width, height) {
    this.view = fittedView(this.points, width, height);
    const { at, cell } = this.view;
    for (const [fromX, fromY, toX, toY, directions] of this.aisles) {
      line(pen, "line", at([fromX, fromY]), at([toX, toY]), { head: directions === 1 });
    }
    const square = (fill, slot, size) =>
      centredBox(pen, fill, at(this.places.get(slot)), size * cell);
    for (const slot of this.places.keys())
      square(this.podIn.has(slot) ? "parked" : "wash", slot, 0.85);
    for (const { from } of this.moving) square("fetched", from, 0.85);
    for (const { to } of this.moving) square("returned", to, 0.55);
    for (const { from, to } of this.moving) {
      if (from !== to)
        line(pen, "quiet", at(this.places.get(from)), at(this.places.get(to)), { head: true });
    }
    for (const [name, ...point] of this.stations) {
      const [x, y] = at(point);
      centredBox(pen, "accent", [x, y], cell);
      write(pen, name, x + cell / 2 + 4, y, { fill: "ink", room: 80 });
    }
  }

  describe(x, y) {
    const [slot] = [...this.places].find(([, point]) => this.view.covers(point, x, y)) ?? [];
    if (slot === undefined) return null;
    const visits = this.moving.filter(({ from, to }) => from === slot || to === slot);
    const lines = visits.map((it) => `Pod ${it.pod}: ${it.from}, station ${it.station}, ${it.to}`);
    const resting = this.podIn.has(slot) ? `Pod ${this.podIn.get(slot)}` : "Free";
    return [`Slot ${slot}`, ...(lines.length ? lines : [resting])].join("\n");
  }
}
