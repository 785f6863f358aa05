// Draws the station timelines, with a row for each station. Close up, each task is a box.
// From afar, a bar for every few periods shows how their time is shared among the kinds of task.

const KINDS_FROM_THE_BOTTOM = ["several", "single", "late", "change"];
const DARK_KINDS = ["several", "late"];
const NARROWEST_PERIOD_WITH_BOXES = 18;
const NARROWEST_LABELLED_BOX = 12;
const NARROWEST_BAR = 10;
const STATION_TICK_SPACING = 64;

class StationPicture extends TimelinePicture {
  constructor(view) {
    const rows = view.shift.stations.length;
    const rowHeight = clamp(Math.floor(480 / rows), 22, 72);
    super(view, { rows, rowHeight, axisHeight: 36 });
    this.shift = view.shift;
  }

  /** The `top` and the `height` of a row without its margins. */
  band(row) {
    const margin = Math.round(this.rowHeight / 14);
    return { top: this.rowTop(row) + margin, height: this.rowHeight - 2 * margin };
  }

  /** The `row` and the `period` at a pixel, and the `offsetS` into that period. Or null. */
  placeAt(x, y) {
    const row = this.rowAt(y);
    if (!this.shift.stations[row] || x < this.left) return null;

    const lastMoment = this.shift.periods + 0.999;
    const moment = Math.min(this.momentAt(x), lastMoment);
    const period = Math.floor(moment);
    return { row, period, offsetS: (moment - period) * this.shift.periodS };
  }

  get showsBoxes() {
    return this.stepWidth >= NARROWEST_PERIOD_WITH_BOXES;
  }

  paint(pen, width) {
    const { stations } = this.shift;
    const names = stations.map((station) => station.name);
    this.layOut(pen, width, { names, leastNameWidth: 40, mostNameWidth: 130 });

    this.paintAxis(pen);
    stations.forEach((station, row) => {
      const { top, height } = this.band(row);
      this.paintName(pen, station.name, top + height / 2);
      fillBox(pen, "idle", { left: this.left, top, width, height });
    });
    paintWithin(pen, this.plot, () => {
      stations.forEach((station, row) => {
        if (this.showsBoxes) this.paintBoxes(pen, station, this.band(row));
        else this.paintBars(pen, station, this.band(row));
      });
      this.paintChoice(pen);
    });
  }

  /** A line of times, and beneath it a line of periods. */
  paintAxis(pen) {
    const periodsY = 25;
    writeText(pen, "Time", { x: 0, y: 8 });
    writeText(pen, "Period", { x: 0, y: periodsY });

    for (const { seconds, label } of this.ticks()) {
      const moment = seconds / this.shift.periodS;
      const x = Math.round(this.x(moment));
      if (!this.tickLabelFits(pen, label, x)) continue;
      this.paintTickLine(pen, x);
      this.paintTickLabel(pen, label, x);
      writeText(pen, amount(wholePart(moment)), { x: x + TICK_LABEL_INDENT, y: periodsY });
    }
  }

  /** Close up they are at the beginnings of periods, and from afar at round times. */
  ticks() {
    const { from, to, span } = this.view;
    const { periodS } = this.shift;
    const mostTicks = Math.min(span, (span * this.stepWidth) / STATION_TICK_SPACING);
    if (!this.showsBoxes) return clockTicks(from * periodS, to * periodS, mostTicks);

    const periods = multiples(Math.ceil(span / mostTicks), from, to);
    return periods.map((period) => ({ seconds: period * periodS, label: this.shift.time(period) }));
  }

  paintBoxes(pen, station, { top, height }) {
    const { from, to, highlightedOrder } = this.view;
    const secondWidth = this.stepWidth / this.shift.periodS;
    const visits = visitsBetween(station, Math.floor(from), to);

    for (const task of this.shift.tasksOf(visits)) {
      const x = this.x(task.visit.period) + task.offsetS * secondWidth;
      const left = Math.round(x);
      const right = Math.round(x + task.seconds * secondWidth);
      const box = { left, top, width: Math.max(1, right - left - 1), height };

      const isFaded = highlightedOrder && task.pick?.order !== highlightedOrder;
      pen.globalAlpha = isFaded ? FADED_ALPHA : 1;
      fillBox(pen, task.kind, box);
      this.paintLabel(pen, task, box);
    }
    pen.globalAlpha = 1;
  }

  /** Writes the task's pod or order into its box, across or upwards, if it fits whole. */
  paintLabel(pen, task, { left, top, width, height }) {
    if (width < NARROWEST_LABELLED_BOX) return;
    const name = task.pick ? task.pick.order.name : task.visit.pod;
    const length = textWidth(pen, name) + 4;
    if (length > Math.max(width, height)) return;

    const fill = DARK_KINDS.includes(task.kind) ? "paper" : "ink";
    pen.save();
    pen.translate(left + width / 2, top + height / 2);
    if (length > width) pen.rotate(-Math.PI / 2);
    writeText(pen, name, { x: 0, y: 0, align: "center", fill });
    pen.restore();
  }

  paintBars(pen, station, band) {
    const { from, to } = this.view;
    const periodsPerBar = Math.ceil(NARROWEST_BAR / this.stepWidth);

    // Bars are counted off from the shift's start, so that they keep their shape in a drag.
    const periodsBeforeView = from - FIRST_STEP;
    const periodsBeforeBars = periodsBeforeView - (periodsBeforeView % periodsPerBar);
    for (const periodsBefore of multiples(periodsPerBar, periodsBeforeBars, to - FIRST_STEP)) {
      const first = FIRST_STEP + periodsBefore;
      const end = Math.min(first + periodsPerBar, this.shift.periods + 1);
      this.paintBar(pen, station, band, { first, end });
    }
  }

  /** Stacks the kinds of task in the periods from `first` up to `end`. What is left is idle. */
  paintBar(pen, station, band, { first, end }) {
    const tasks = this.shift.tasksOf(visitsBetween(station, first, end));
    const availableS = (end - first) * this.shift.periodS;
    const left = Math.round(this.x(first));
    const width = Math.round(this.x(end)) - left;

    let top = band.top + band.height;
    for (const kind of KINDS_FROM_THE_BOTTOM) {
      const tasksOfKind = tasks.filter((task) => task.kind === kind);
      const seconds = sum(tasksOfKind.map((task) => task.seconds));
      if (!seconds) continue;
      const height = (band.height * seconds) / availableS;
      top -= height;
      fillBox(pen, kind, { left, top, width, height });
    }
  }

  /** Outlines the chosen period, or all periods of the highlighted order. */
  paintChoice(pen) {
    const { row, period, highlightedOrder } = this.view;
    const { top, height } = this.band(row);
    const lastPeriod = highlightedOrder?.finished ?? period;
    const width = (lastPeriod + 1 - period) * this.stepWidth;

    pen.strokeStyle = colour("ink");
    pen.lineWidth = 2;
    pen.strokeRect(Math.round(this.x(period)), top - 1, Math.max(2, width - 1), height + 2);
  }

  tooltipAt(x, y) {
    const place = this.placeAt(x, y);
    if (!place) return null;
    const station = this.shift.stations[place.row];
    const visits = visitsIn(station, place.period);
    const heading = `${station.name}, ${this.shift.timeAndPeriod(place.period)}`;
    if (!this.showsBoxes) return `${heading}\n${this.shift.describeWork(visits)}`;

    const tasks = this.shift.tasksOf(visits);
    const task = tasks.find(({ offsetS, seconds }) => place.offsetS < offsetS + seconds);
    return `${heading}\n${task ? describeTask(task) : "Idle"}`;
  }
}

function describeTask({ visit, pick }) {
  if (!pick) return `Changing to pod ${visit.pod}`;
  return `Order ${pick.order.name}: ${pick.quantity} × ${pick.sku} from pod ${visit.pod}`;
}
