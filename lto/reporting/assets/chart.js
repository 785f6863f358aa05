// Draws a value that changes in steps over time, and the limit that it can't pass.

const CHART_MARGIN = { left: 56, right: 28, top: 20, bottom: 24 };
const CHART_TICK_SPACING = 90;
const MOST_VALUE_INTERVALS = 5;
const LIMIT_DASH = { length: 6, spacing: 10 };

class StepChart {
  /**
   * steps      In time order, each with the `seconds` at which it begins and its `value`.
   * endS       When the last step ends.
   * describe   Gives the tooltip of a step.
   * ticks      Chooses the ticks of the time axis. See axes.js.
   * limit      Optional. Has the `value` and the `label` of a dashed line.
   * inView     Optional. The values that the axis must reach, if not 0 and the highest.
   * marked     Optional. Gives the `fromS` and `toS` of a time to highlight, or null.
   */
  constructor(canvas, { steps, endS, describe, ticks = clockTicks, limit, inView, marked }) {
    this.canvas = canvas;
    this.steps = steps;
    this.endS = endS;
    this.describe = describe;
    this.ticks = ticks;
    this.limit = limit;
    this.marked = marked;

    const values = inView ?? [0, largest(steps.map((step) => step.value))];
    this.axis = valueAxis(limit ? [...values, limit.value] : values);

    explainOnHover(canvas, (x) => this.tooltipAt(x));
    this.repaint = keepPainted(canvas, (pen) => this.paint(pen));
  }

  /** The box within the axes. */
  get plot() {
    const { left, right, top, bottom } = CHART_MARGIN;
    const width = this.canvas.clientWidth - left - right;
    const height = this.canvas.clientHeight - top - bottom;
    return { left, top, width, height };
  }

  x(seconds) {
    const { left, width } = this.plot;
    return left + (width * seconds) / this.endS;
  }

  y(value) {
    const { top, height } = this.plot;
    const { low, high } = this.axis;
    return top + (height * (high - value)) / (high - low);
  }

  paint(pen) {
    const { plot } = this;
    const withRoomForTheLine = { ...plot, top: plot.top - 2, height: plot.height + 3 };
    this.paintMark(pen);
    this.paintAxes(pen);
    paintWithin(pen, withRoomForTheLine, () => this.paintSteps(pen));
    this.paintLimit(pen);
  }

  paintMark(pen) {
    const mark = this.marked?.();
    if (!mark) return;
    const left = this.x(mark.fromS);
    const width = Math.max(2, this.x(mark.toS) - left);
    fillBox(pen, "mark", { ...this.plot, left, width });
  }

  paintAxes(pen) {
    const { left, width } = this.plot;
    const { low, high, interval } = this.axis;
    for (const value of multiples(interval, low, high)) {
      const y = this.y(value);
      fillBox(pen, "line", { left, top: Math.round(y), width, height: 1 });
      writeText(pen, amount(value), { x: left - 8, y, align: "right" });
    }
    for (const { seconds, label } of this.ticks(0, this.endS, width / CHART_TICK_SPACING)) {
      const x = this.x(seconds);
      fillBox(pen, "line", { left: x, top: this.y(low), width: 1, height: 5 });
      writeText(pen, label, { x, y: this.canvas.clientHeight - 9, align: "center" });
    }
  }

  /** The line, and a tint beneath it. */
  paintSteps(pen) {
    const { steps, endS } = this;
    const path = new Path2D();
    steps.forEach(({ seconds, value }, index) => {
      const untilS = steps[index + 1]?.seconds ?? endS;
      path.lineTo(this.x(seconds), this.y(value));
      path.lineTo(this.x(untilS), this.y(value));
    });
    pen.strokeStyle = colour("accent");
    pen.lineWidth = 1.75;
    pen.lineJoin = "round";
    pen.stroke(path);

    const bottom = this.y(this.axis.low);
    path.lineTo(this.x(endS), bottom);
    path.lineTo(this.x(steps[0].seconds), bottom);
    pen.fillStyle = colour("accent");
    pen.globalAlpha = 0.1;
    pen.fill(path);
  }

  paintLimit(pen) {
    if (!this.limit) return;
    const { left, width } = this.plot;
    const { length, spacing } = LIMIT_DASH;
    const y = this.y(this.limit.value);
    for (const offset of multiples(spacing, 0, width - length)) {
      fillBox(pen, "bad", { left: left + offset, top: y - 0.5, width: length, height: 1.5 });
    }
    const right = this.x(this.endS);
    writeText(pen, this.limit.label, { x: right, y: y - 10, align: "right", fill: "bad" });
  }

  tooltipAt(x) {
    const { left, width } = this.plot;
    const seconds = ((x - left) / width) * this.endS;
    const stepsBegun = firstWhere(this.steps, (step) => step.seconds > seconds);
    if (stepsBegun === 0 || seconds > this.endS) return null;
    return this.describe(this.steps[stepsBegun - 1]);
  }
}

/** An axis from a round `low` to a round `high` that holds the values, with ticks at `interval`. */
function valueAxis(values) {
  const least = smallest(values);
  const most = largest(values);
  // Values that are all the same get whole numbers. Labels have no more than two decimals.
  const spread = most - least || 4;
  const interval = roundInterval(Math.max(0.01, spread / MOST_VALUE_INTERVALS));

  const low = Math.floor(least / interval) * interval;
  const high = Math.max(low + interval, Math.ceil(most / interval) * interval);
  return { low, high, interval };
}
