// Draws the floor in one wave: its aisles, slots and stations, and an arrow for each pod that ends
// in another slot. Places have an `x` and a `y` in metres, with y upwards.

const FLOOR_MARGIN = 30;
// The sides of squares, as shares of a cell. The smaller lies on the larger if a slot has both.
const SLOT_SIDE = 0.85;
const RETURNED_POD_SIDE = 0.55;
const ARROWHEAD = { length: 9, radians: 0.4 };

class Floor {
  constructor({ aisles, slots, stations, pods, visits }) {
    this.aisles = aisles;
    this.slots = slots;
    this.stations = stations;
    this.pods = pods;
    this.visits = visits;
    this.slotNamed = new Map(slots.map((slot) => [slot.name, slot]));

    const aisleEnds = aisles.flatMap((aisle) => [aisle.from, aisle.to]);
    this.places = [...slots, ...stations, ...aisleEnds];

    const canvas = find("#floor canvas");
    this.repaint = keepPainted(canvas, (pen, width, height) => this.paint(pen, width, height));
    explainOnHover(canvas, (x, y) => this.tooltipAt({ x, y }));
  }

  /** Shows where the pods stand as a wave begins, and where its visits take them. */
  show(wave) {
    const slotOfPod = new Map(this.pods.map((pod) => [pod.name, pod.firstSlot]));
    for (const visit of this.visits) {
      if (visit.wave < wave) slotOfPod.set(visit.pod, visit.toSlot);
    }
    this.podInSlot = new Map([...slotOfPod].map(([pod, slot]) => [slot, pod]));
    this.waveVisits = this.visits.filter((visit) => visit.wave === wave);

    const visitCount = counted(this.waveVisits.length, "visit");
    const energyKj = sum(this.waveVisits.map((visit) => visit.energyKj));
    find("#wave-total").textContent = `${visitCount}, ${amount(energyKj)} kJ`;
    this.repaint();
  }

  pixelOf(place) {
    const x = this.origin.x + this.pixelsPerMetre * place.x;
    const y = this.origin.y - this.pixelsPerMetre * place.y;
    return { x, y };
  }

  pixelOfSlot(name) {
    return this.pixelOf(this.slotNamed.get(name));
  }

  paint(pen, width, height) {
    this.layOut(width, height);
    this.paintAisles(pen);
    this.paintSlots(pen);
    this.paintVisits(pen);
    this.paintStations(pen);
  }

  /** Centres the floor, as large as fits. A `cell` is the pixels of a metre, within limits. */
  layOut(width, height) {
    const xs = this.places.map((place) => place.x);
    const ys = this.places.map((place) => place.y);
    const breadthM = Math.max(1, largest(xs) - smallest(xs));
    const depthM = Math.max(1, largest(ys) - smallest(ys));

    const across = width - 2 * FLOOR_MARGIN;
    const down = height - 2 * FLOOR_MARGIN;
    const pixelsPerMetre = Math.min(across / breadthM, down / depthM);
    this.pixelsPerMetre = pixelsPerMetre;
    this.cell = clamp(pixelsPerMetre, 3, FLOOR_MARGIN);
    this.origin = {
      x: (width - pixelsPerMetre * breadthM) / 2 - pixelsPerMetre * smallest(xs),
      y: (height + pixelsPerMetre * depthM) / 2 + pixelsPerMetre * smallest(ys),
    };
  }

  paintAisles(pen) {
    for (const aisle of this.aisles) {
      const from = this.pixelOf(aisle.from);
      const to = this.pixelOf(aisle.to);
      strokeLine(pen, "line", { from, to, isArrow: aisle.isOneWay });
    }
  }

  paintSlots(pen) {
    for (const slot of this.slots) {
      const fill = this.podInSlot.has(slot.name) ? "parked" : "wash";
      fillSquare(pen, fill, this.pixelOf(slot), SLOT_SIDE * this.cell);
    }
  }

  /** In three layers, since one visit may end in the slot that another has left. */
  paintVisits(pen) {
    for (const { fromSlot } of this.waveVisits) {
      fillSquare(pen, "fetched", this.pixelOfSlot(fromSlot), SLOT_SIDE * this.cell);
    }
    for (const { toSlot } of this.waveVisits) {
      fillSquare(pen, "returned", this.pixelOfSlot(toSlot), RETURNED_POD_SIDE * this.cell);
    }
    for (const { fromSlot, toSlot } of this.waveVisits) {
      if (fromSlot === toSlot) continue;
      const from = this.pixelOfSlot(fromSlot);
      const to = this.pixelOfSlot(toSlot);
      strokeLine(pen, "quiet", { from, to, isArrow: true });
    }
  }

  paintStations(pen) {
    for (const station of this.stations) {
      const centre = this.pixelOf(station);
      fillSquare(pen, "accent", centre, this.cell);
      const x = centre.x + this.cell / 2 + 4;
      writeText(pen, station.name, { x, y: centre.y, fill: "ink", room: 80 });
    }
  }

  slotAt(pointer) {
    const reach = this.cell / 2;
    return this.slots.find((slot) => {
      const { x, y } = this.pixelOf(slot);
      return Math.abs(x - pointer.x) <= reach && Math.abs(y - pointer.y) <= reach;
    });
  }

  /** The visits that begin or end in the slot, or else what stands in it. */
  tooltipAt(pointer) {
    const slot = this.slotAt(pointer);
    if (!slot) return null;
    const { name } = slot;

    const visits = this.waveVisits.filter(
      ({ fromSlot, toSlot }) => fromSlot === name || toSlot === name,
    );
    if (visits.length) return [`Slot ${name}`, ...visits.map(describeVisit)].join("\n");

    const content = this.podInSlot.has(name) ? `Pod ${this.podInSlot.get(name)}` : "Free";
    return `Slot ${name}\n${content}`;
  }
}

function describeVisit({ pod, fromSlot, station, toSlot }) {
  return `Pod ${pod}: ${fromSlot}, station ${station}, ${toSlot}`;
}

/** Draws a line between two pixels. An arrow points at `to`. */
function strokeLine(pen, stroke, { from, to, isArrow }) {
  pen.strokeStyle = colour(stroke);
  pen.lineWidth = 1.5;
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  pen.lineTo(to.x, to.y);

  if (isArrow) {
    const { length, radians } = ARROWHEAD;
    const direction = Math.atan2(to.y - from.y, to.x - from.x);
    for (const angle of [direction - radians, direction + radians]) {
      pen.moveTo(to.x, to.y);
      pen.lineTo(to.x - length * Math.cos(angle), to.y - length * Math.sin(angle));
    }
  }
  pen.stroke();
}
