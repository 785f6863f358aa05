// Draws rows of bars along a clock, which a user can zoom into.
//
// A row has a `name` and `bars`, which are in time order and don't overlap. A bar has a `label`,
// the colour to `fill` it with, the moments `from` and `to`, and whatever its tooltip needs.

const GANTT_TICK_SPACING = 80;
const LEAST_NAME_HEIGHT = 13;
const LEAST_SIZE_OF_A_LABELLED_BAR = 12;
const FEWEST_STEPS_REVEALED = 20;

class Gantt extends TimelineView {
  /**
   * steps      How many the timeline has.
   * stepS      The seconds in each.
   * zeroAt     The moment at which the plan's clock starts.
   * describe   Gives the tooltip of a bar.
   */
  constructor({ rows, steps, stepS, zeroAt = 0, describe }) {
    super(Math.max(1, steps));
    this.rows = rows;
    this.stepS = stepS;
    this.zeroAt = zeroAt;
    this.describe = describe;
    this.isRevealed = null;
    this.begin(new GanttPicture(this));
  }

  /** For bars that have seconds of the plan, `fromS` and `toS`, in place of moments. */
  static inSeconds({ rows, endS, describe }) {
    const withMoments = (bar) => ({
      ...bar,
      from: FIRST_STEP + bar.fromS,
      to: FIRST_STEP + bar.toS,
    });
    return new Gantt({
      rows: rows.map(({ name, bars }) => ({ name, bars: bars.map(withMoments) })),
      steps: Math.ceil(endS),
      stepS: 1,
      zeroAt: FIRST_STEP,
      describe,
    });
  }

  secondsAt(moment) {
    return (moment - this.zeroAt) * this.stepS;
  }

  label(firstStep, lastStep) {
    return clockTimes({ fromS: this.secondsAt(firstStep), toS: this.secondsAt(lastStep + 1) });
  }

  /** Zooms to the bars that `isRevealed` accepts, and fades all others until the next click. */
  reveal(isRevealed) {
    const bars = this.rows.flatMap((row) => row.bars.filter(isRevealed));
    if (!bars.length) return;
    const from = smallest(bars.map((bar) => bar.from));
    const to = largest(bars.map((bar) => bar.to));
    const span = Math.max(3 * (to - from), FEWEST_STEPS_REVEALED);

    this.isRevealed = isRevealed;
    this.show((from + to - span) / 2, span);
    this.canvas.scrollIntoView({ block: "nearest" });
  }

  click() {
    this.isRevealed = null;
    this.repaint();
  }
}

class GanttPicture extends TimelinePicture {
  constructor(view) {
    const rows = Math.max(1, view.rows.length);
    const rowHeight = clamp(Math.floor(620 / rows), 4, 30);
    super(view, { rows, rowHeight, axisHeight: 22, bottomMargin: 6 });
  }

  paint(pen, width) {
    const { rows } = this.view;
    // Where rows are lower than a line of text, only some get their name.
    const rowsPerName = Math.ceil(LEAST_NAME_HEIGHT / this.rowHeight);
    const namedRows = multiples(rowsPerName, 0, rows.length - 1);
    const names = namedRows.map((row) => rows[row].name);
    this.layOut(pen, width, { names, leastNameWidth: 30, mostNameWidth: 150 });

    for (const row of namedRows) this.paintName(pen, rows[row].name, this.rowTop(row + 0.5));
    paintWithin(pen, this.plot, () => {
      this.paintAxis(pen);
      rows.forEach(({ bars }, row) => this.paintRow(pen, bars, row));
    });
  }

  paintAxis(pen) {
    const { view } = this;
    const mostTicks = (this.width - this.left) / GANTT_TICK_SPACING;
    const ticks = clockTicks(view.secondsAt(view.from), view.secondsAt(view.to), mostTicks);
    for (const { seconds, label } of ticks) {
      const x = Math.round(this.x(view.zeroAt + seconds / view.stepS));
      this.paintTickLine(pen, x);
      if (this.tickLabelFits(pen, label, x)) this.paintTickLabel(pen, label, x);
    }
  }

  paintRow(pen, bars, row) {
    const { from, to, isRevealed } = this.view;
    const top = this.rowTop(row);
    const gap = this.rowHeight >= 4 ? Math.ceil(this.rowHeight / 10) : 0;
    const height = this.rowHeight - gap;

    const firstInView = firstWhere(bars, (bar) => bar.to > from);
    const firstAfterView = firstWhere(bars, (bar) => bar.from >= to);
    for (const bar of bars.slice(firstInView, firstAfterView)) {
      const left = Math.round(this.x(Math.max(from, bar.from)));
      const right = Math.round(this.x(Math.min(to, bar.to)));
      const box = { left, top, width: Math.max(1, right - left - 1), height };
      pen.globalAlpha = isRevealed && !isRevealed(bar) ? FADED_ALPHA : 1;
      fillBox(pen, bar.fill, box);
      this.paintLabel(pen, bar.label, box);
    }
    pen.globalAlpha = 1;
  }

  /** Writes the label in the middle of its bar, if it fits whole. */
  paintLabel(pen, label, { left, top, width, height }) {
    if (height < LEAST_SIZE_OF_A_LABELLED_BAR || width <= LEAST_SIZE_OF_A_LABELLED_BAR) return;
    if (textWidth(pen, label) + 4 > width) return;
    const x = left + width / 2;
    const y = top + height / 2;
    writeText(pen, label, { x, y, align: "center", fill: "paper" });
  }

  tooltipAt(x, y) {
    const row = this.view.rows[this.rowAt(y)];
    if (!row || x < this.left) return null;
    const moment = this.momentAt(x);
    const nextToEnd = row.bars[firstWhere(row.bars, (bar) => bar.to > moment)];
    if (!nextToEnd || nextToEnd.from > moment) return row.name;
    return `${row.name}\n${this.view.describe(nextToEnd)}`;
  }
}

/** Collects bars into the rows of a Gantt, by name. Iterating over it gives those rows. */
class GanttRows {
  constructor(names) {
    this.barsOf = new Map(names.map((name) => [name, []]));
  }

  add(name, bar) {
    this.barsOf.get(name).push(bar);
  }

  *[Symbol.iterator]() {
    for (const [name, bars] of this.barsOf) yield { name, bars };
  }
}
