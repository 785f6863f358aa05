// A row for each station. Close up, each task is a box; from afar, a bar shows how time is shared.

const KINDS = ["several", "single", "late", "change"];
const AXIS_HEIGHT = 36;
const NARROWEST_PERIOD_WITH_BOXES = 18;
const NARROWEST_BAR = 10;

class TimelinePicture {
  constructor(view) {
    const rows = view.shift.stations.length;
    Object.assign(this, { view, shift: view.shift });
    // A canvas can't be taller than about 16,000 pixels.
    this.rowHeight = Math.min(clamp(Math.floor(480 / rows), 22, 72), 5000 / rows);
    this.height = AXIS_HEIGHT + rows * this.rowHeight;
  }

  x(moment) {
    return this.left + (moment - this.view.from) * this.stepWidth;
  }

  momentAt(x) {
    return this.view.from + (x - this.left) / this.stepWidth;
  }

  /** The top and the height of a station's band. */
  band(row) {
    const gap = Math.round(this.rowHeight / 14);
    return [AXIS_HEIGHT + row * this.rowHeight + gap, this.rowHeight - 2 * gap];
  }

  placeAt(x, y) {
    const row = Math.floor((y - AXIS_HEIGHT) / this.rowHeight);
    const inside = row in this.shift.stations && x >= this.left;
    return inside ? { row, moment: Math.min(this.momentAt(x), this.shift.periods + 0.999) } : null;
  }

  get showsBoxes() {
    return this.stepWidth >= NARROWEST_PERIOD_WITH_BOXES;
  }

  paint(pen, width) {
    const { stations } = this.shift;
    const widest = largest(stations.map(({ name }) => pen.measureText(name).width));
    this.left = Math.round(clamp(widest, 40, 130)) + 10;
    this.stepWidth = Math.max(1, width - this.left - 1) / this.view.span;
    this.paintAxis(pen, width);
    stations.forEach((station, row) => {
      const [top, height] = this.band(row);
      write(pen, station.name, 0, top + height / 2, { fill: "ink", room: this.left - 9 });
      box(pen, "idle", this.left, top, width, height);
    });
    clipped(pen, [this.left, 0, width, this.height], () => {
      stations.forEach((station, row) => {
        if (this.showsBoxes) this.paintBoxes(pen, station, this.band(row));
        else this.paintBars(pen, station, this.band(row));
      });
      this.paintChoice(pen);
    });
  }

  paintAxis(pen, width) {
    const { from, span } = this.view;
    write(pen, "Time", 0, 8);
    write(pen, "Period", 0, 25);
    const { periodS } = this.shift;
    const most = Math.min(span, (span * this.stepWidth) / 64);
    const ticks = this.showsBoxes
      ? multiples(Math.ceil(span / most), from, from + span).map((p) => [
          p * periodS,
          this.shift.time(p),
        ])
      : clockTicks(from * periodS, (from + span) * periodS, most);
    for (const [seconds, time] of ticks) {
      const x = Math.round(this.x(seconds / periodS));
      if (x + pen.measureText(time).width + 4 > width) continue;
      box(pen, "line", x, 0, 1, this.height);
      write(pen, time, x + 4, 8, { fill: "ink" });
      write(pen, amount(Math.floor(seconds / periodS + 1e-6)), x + 4, 25);
    }
  }

  paintBoxes(pen, station, [top, height]) {
    const { from, span, order } = this.view;
    const secondWidth = this.stepWidth / this.shift.periodS;
    for (const task of tasksOf(visitsBetween(station, Math.floor(from), from + span), this.shift)) {
      const x = this.x(task.visit.period) + task.offsetS * secondWidth;
      const [left, right] = [x, x + task.seconds * secondWidth].map(Math.round);
      pen.globalAlpha = order && task.pick?.order !== order ? 0.22 : 1;
      box(pen, task.kind, left, top, Math.max(1, right - left - 1), height);
      this.label(pen, task, [left, top, right - left - 1, height]);
    }
    pen.globalAlpha = 1;
  }

  /** The pod or the order, if it fits whole, lying or standing. */
  label(pen, { kind, pick, visit }, [x, y, width, height]) {
    if (width < 12) return;
    const name = pick ? pick.order.name : visit.pod;
    const length = pen.measureText(name).width + 4;
    if (length > Math.max(width, height)) return;
    pen.save();
    pen.translate(x + width / 2, y + height / 2);
    if (length > width) pen.rotate(-Math.PI / 2);
    write(pen, name, 0, 0, {
      align: "center",
      fill: ["several", "late"].includes(kind) ? "paper" : "ink",
    });
    pen.restore();
  }

  paintBars(pen, station, [top, height]) {
    const { from, span } = this.view;
    const length = Math.ceil(NARROWEST_BAR / this.stepWidth);
    const start = from - 1 - ((from - 1) % length);
    for (const first of multiples(length, start, from + span - 1).map((before) => before + 1)) {
      const end = Math.min(first + length, this.shift.periods + 1);
      const seconds = Object.fromEntries(KINDS.map((kind) => [kind, 0]));
      for (const task of tasksOf(visitsBetween(station, first, end), this.shift)) {
        seconds[task.kind] += task.seconds;
      }
      const [left, right] = [this.x(first), this.x(end)].map(Math.round);
      let y = top + height;
      for (const kind of KINDS.filter((kind) => seconds[kind])) {
        const share = (height * seconds[kind]) / ((end - first) * this.shift.periodS);
        box(pen, kind, left, (y -= share), right - left, share);
      }
    }
  }

  paintChoice(pen) {
    const { row, period, order } = this.view;
    const [top, height] = this.band(row);
    const width = ((order?.finished ?? period) + 1 - period) * this.stepWidth;
    Object.assign(pen, { strokeStyle: colour("ink"), lineWidth: 2 });
    pen.strokeRect(Math.round(this.x(period)), top - 1, Math.max(2, width - 1), height + 2);
  }

  describe(x, y) {
    const place = this.placeAt(x, y);
    if (!place) return null;
    const [station, period] = [this.shift.stations[place.row], Math.floor(place.moment)];
    const visits = visitsBetween(station, period, period + 1);
    const heading = `${station.name}, ${this.shift.when(period)}\n`;
    const atS = (place.moment - period) * this.shift.periodS;
    const task = [...tasksOf(visits, this.shift)].find((t) => atS < t.offsetS + t.seconds);
    if (!this.showsBoxes) return heading + workload(visits, this.shift);
    if (!task) return `${heading}Idle`;
    if (!task.pick) return `${heading}Changing to pod ${task.visit.pod}`;
    const { order, quantity, sku } = task.pick;
    return `${heading}Order ${order.name}: ${quantity} × ${sku} from pod ${task.visit.pod}`;
  }
}

function workload(visits, shift) {
  if (!visits.length) return "Idle";
  const units = sum(visits.flatMap((visit) => visit.picks.map((pick) => pick.quantity)));
  const busy = `${amount(busySeconds(visits, shift))} s of ${amount(shift.periodS)} s`;
  return `${counted(units, "unit")} from ${counted(visits.length, "pod")}, busy for ${busy}`;
}
