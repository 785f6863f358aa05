// What the pictures of all timelines have in common: an axis at the top, rows beneath it, and
// each row's name on its left.

// A canvas can't be taller than about 16,000 of the screen's pixels.
const MOST_HEIGHT_OF_ROWS = 5000;
const GAP_AFTER_NAMES = 10;
const TICK_LABEL_INDENT = 4;
const FADED_ALPHA = 0.22;

/** A subclass defines `paint(pen, width)`, which begins with `layOut`, and `tooltipAt(x, y)`. */
class TimelinePicture {
  /** Draws what a TimelineView has in view. `rows` is their number, and heights are in pixels. */
  constructor(view, { rows, rowHeight, axisHeight, bottomMargin = 0 }) {
    this.view = view;
    this.axisHeight = axisHeight;
    this.rowHeight = Math.min(rowHeight, MOST_HEIGHT_OF_ROWS / rows);
    this.height = axisHeight + rows * this.rowHeight + bottomMargin;
  }

  /** Shares the width between the names, within limits, and the steps in view. */
  layOut(pen, width, { names, leastNameWidth, mostNameWidth }) {
    const widestName = largest(names.map((name) => textWidth(pen, name)));
    this.width = width;
    this.left = Math.round(clamp(widestName, leastNameWidth, mostNameWidth)) + GAP_AFTER_NAMES;
    this.stepWidth = Math.max(1, width - this.left - 1) / this.view.span;
  }

  /** The box on the right of the names. */
  get plot() {
    return { left: this.left, top: 0, width: this.width, height: this.height };
  }

  x(moment) {
    return this.left + (moment - this.view.from) * this.stepWidth;
  }

  momentAt(x) {
    return this.view.from + (x - this.left) / this.stepWidth;
  }

  rowTop(row) {
    return this.axisHeight + row * this.rowHeight;
  }

  /** The index of the row at that height, whether or not there is such a row. */
  rowAt(y) {
    return Math.floor((y - this.axisHeight) / this.rowHeight);
  }

  paintName(pen, name, y) {
    writeText(pen, name, { x: 0, y, fill: "ink", room: this.left - GAP_AFTER_NAMES + 1 });
  }

  paintTickLine(pen, x) {
    fillBox(pen, "line", { left: x, top: 0, width: 1, height: this.height });
  }

  tickLabelFits(pen, label, x) {
    return x + textWidth(pen, label) + TICK_LABEL_INDENT <= this.width;
  }

  paintTickLabel(pen, label, x) {
    writeText(pen, label, { x: x + TICK_LABEL_INDENT, y: 8, fill: "ink" });
  }
}
