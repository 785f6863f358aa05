// Rows of bars along a clock, which a user can zoom into.

const GANTT_AXIS_HEIGHT = 22;
const LEAST_LABEL_HEIGHT = 13;

/**
 * A row has a `name` and `bars`, which are in order and don't overlap. A bar has a `label`, a
 * `fill`, a `from` and a `to` in steps of `stepS` seconds, and whatever `describe` needs.
 */
class Gantt extends ZoomingView {
  constructor({ rows, steps, stepS, describe, zeroAt = 0 }) {
    super(Math.max(1, steps));
    Object.assign(this, { rows, stepS, describe, zeroAt, marked: null });
    this.begin(new GanttPicture(this));
  }

  /** The clock starts at the step `zeroAt`. */
  seconds(step) {
    return (step - this.zeroAt) * this.stepS;
  }

  inView(first, last) {
    return `${clockTime(this.seconds(first))} to ${clockTime(this.seconds(last + 1))}`;
  }

  /** Zooms to the bars that `marked` accepts, and fades all others until the next click. */
  reveal(marked) {
    const bars = this.rows.flatMap((row) => row.bars.filter(marked));
    if (!bars.length) return;
    const [from, to] = [smallest(bars.map((bar) => bar.from)), largest(bars.map((bar) => bar.to))];
    const span = Math.max(3 * (to - from), 20);
    this.marked = marked;
    this.show((from + to - span) / 2, span);
    this.canvas.scrollIntoView({ block: "nearest" });
  }

  click() {
    this.marked = null;
    this.repaint();
  }
}

class GanttPicture {
  constructor(view) {
    const rows = Math.max(1, view.rows.length);
    // A canvas can't be taller than about 16,000 pixels.
    this.rowHeight = Math.min(clamp(Math.floor(620 / rows), 4, 30), 5000 / rows);
    Object.assign(this, { view, height: GANTT_AXIS_HEIGHT + rows * this.rowHeight + 6 });
  }

  x(moment) {
    return this.left + (moment - this.view.from) * this.stepWidth;
  }

  momentAt(x) {
    return this.view.from + (x - this.left) / this.stepWidth;
  }

  paint(pen, width) {
    const { rows, span } = this.view;
    const every = Math.ceil(LEAST_LABEL_HEIGHT / this.rowHeight);
    const named = multiples(every, 0, rows.length - 1);
    const widest = largest(named.map((row) => pen.measureText(rows[row].name).width));
    this.left = Math.round(clamp(widest, 30, 150)) + 10;
    this.stepWidth = Math.max(1, width - this.left - 1) / span;
    for (const row of named) {
      const y = GANTT_AXIS_HEIGHT + (row + 0.5) * this.rowHeight;
      write(pen, rows[row].name, 0, y, { fill: "ink", room: this.left - 9 });
    }
    clipped(pen, [this.left, 0, width, this.height], () => {
      this.paintAxis(pen, width);
      rows.forEach(({ bars }, row) => this.paintRow(pen, bars, row));
    });
  }

  paintAxis(pen, width) {
    const { from, span, stepS, zeroAt } = this.view;
    const [fromS, toS] = [this.view.seconds(from), this.view.seconds(from + span)];
    for (const [seconds, time] of clockTicks(fromS, toS, (width - this.left) / 80)) {
      const x = Math.round(this.x(zeroAt + seconds / stepS));
      box(pen, "line", x, 0, 1, this.height);
      if (x + pen.measureText(time).width + 4 <= width) write(pen, time, x + 4, 8, { fill: "ink" });
    }
  }

  paintRow(pen, bars, row) {
    const { from, span, marked } = this.view;
    const top = GANTT_AXIS_HEIGHT + row * this.rowHeight;
    const height = this.rowHeight - (this.rowHeight >= 4 ? Math.ceil(this.rowHeight / 10) : 0);
    const first = firstWhere(bars, (bar) => bar.to > from);
    const end = firstWhere(bars, (bar) => bar.from >= from + span);
    for (const bar of bars.slice(first, end)) {
      const ends = [Math.max(from, bar.from), Math.min(from + span, bar.to)];
      const [left, right] = ends.map((moment) => Math.round(this.x(moment)));
      const width = Math.max(1, right - left - 1);
      pen.globalAlpha = marked && !marked(bar) ? 0.22 : 1;
      box(pen, bar.fill, left, top, width, height);
      if (height >= 12 && width > 12 && pen.measureText(bar.label).width + 4 <= width) {
        write(pen, bar.label, left + width / 2, top + height / 2, {
          align: "center",
          fill: "paper",
        });
      }
    }
    pen.globalAlpha = 1;
  }

  describe(x, y) {
    const row = this.view.rows[Math.floor((y - GANTT_AXIS_HEIGHT) / this.rowHeight)];
    if (!row || x < this.left) return null;
    const moment = this.momentAt(x);
    const bar = row.bars[firstWhere(row.bars, ({ to }) => to > moment)];
    return bar?.from <= moment ? `${row.name}\n${this.view.describe(bar)}` : row.name;
  }
}
