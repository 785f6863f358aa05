// The stretch of the shift that is in view, the chosen period, and how a user changes them.

const FEWEST_PERIODS_IN_VIEW = 2;
const PERIODS_TO_READ = 10;

class Timeline {
  /** `onChoose` hears of each station and period that the user chooses. */
  constructor(shift, onChoose) {
    const row = Math.max(
      0,
      shift.stations.findIndex((station) => station.visits.length),
    );
    Object.assign(this, { shift, onChoose, from: 1, span: shift.periods, order: null });
    Object.assign(this, { row, period: shift.stations[row].visits[0]?.period ?? 1 });
    this.canvas = find("#timeline");
    this.picture = new TimelinePicture(this);
    this.canvas.style.height = `${this.picture.height}px`;
    this.repaint = surface(this.canvas, (pen, width) => this.picture.paint(pen, width));
    this.listenToControls();
    this.listenToPointer();
    this.canvas.onkeydown = (event) => this.press(event);
    explainOnHover(this.canvas, (x, y) => this.picture.describe(x, y));
    this.show(this.from, this.span);
  }

  get station() {
    return this.shift.stations[this.row];
  }

  show(from, span = this.span) {
    const { periods, time } = this.shift;
    this.span = this.allowedSpan(span);
    this.from = clamp(from, 1, periods + 1 - this.span);
    const [first, last] = [Math.floor(this.from), Math.ceil(this.from + this.span - 1e-9) - 1];
    const whole = this.span === periods;
    const inView = `${time(first)} to ${time(last + 1)}, periods ${amount(first)} to ${amount(last)}`;
    find("#in-view").textContent = inView;
    Object.assign(find("#pan"), { min: 1, max: periods + 1 - this.span, value: this.from });
    Object.assign(find("#pan"), { disabled: whole, ariaValueText: inView });
    this.repaint();
  }

  allowedSpan(span) {
    return Math.min(this.shift.periods, Math.max(FEWEST_PERIODS_IN_VIEW, span));
  }

  /** The period `around` stays where it is on the screen. */
  zoom(factor, around = this.focus()) {
    const span = this.allowedSpan(this.span / factor);
    this.show(around - ((around - this.from) * span) / this.span, span);
  }

  /** Zooming around this point keeps the chosen period whole, even at an edge of the view. */
  focus() {
    const place = (this.period - this.from) / Math.max(1, this.span - 1);
    return place >= 0 && place <= 1 ? this.period + place : this.from + this.span / 2;
  }

  choose(row, period) {
    this.row = clamp(row, 0, this.shift.stations.length - 1);
    this.period = clamp(period, 1, this.shift.periods);
    this.order = null;
    this.show(clamp(this.from, this.period + 1 - this.span, this.period));
    this.onChoose(this.station, this.period);
  }

  /** Zooms to an order's picks, and fades all others. */
  highlight(order) {
    this.order = order?.picks.length ? order : null;
    if (!this.order) return this.repaint();
    const { station, period } = order.picks[0].visit;
    const length = order.finished + 1 - period;
    const span = Math.max(PERIODS_TO_READ, length + 2);
    Object.assign(this, { row: this.shift.stations.indexOf(station), period });
    this.show(period + (length - span) / 2, span);
  }

  press(event) {
    const { row, period } = this;
    const action = {
      ArrowLeft: () => this.choose(row, period - 1),
      ArrowRight: () => this.choose(row, period + 1),
      ArrowUp: () => this.choose(row - 1, period),
      ArrowDown: () => this.choose(row + 1, period),
      PageUp: () => this.choose(row, period - Math.round(this.span)),
      PageDown: () => this.choose(row, period + Math.round(this.span)),
      Home: () => this.choose(row, 1),
      End: () => this.choose(row, this.shift.periods),
      "+": () => this.zoom(2),
      "=": () => this.zoom(2),
      "-": () => this.zoom(1 / 2),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  listenToControls() {
    find("#zoom-in").onclick = () => this.zoom(3);
    find("#zoom-out").onclick = () => this.zoom(1 / 3);
    find("#zoom-all").onclick = () => this.show(1, this.shift.periods);
    find("#pan").oninput = (event) => this.show(event.target.valueAsNumber);
  }

  listenToPointer() {
    const { canvas, picture } = this;
    let grip = null;
    canvas.onpointerdown = (event) => {
      grip = { x: event.clientX, from: this.from, dragged: false };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!grip || !event.buttons) return;
      grip.dragged ||= Math.abs(event.clientX - grip.x) > 4;
      if (grip.dragged) this.show(grip.from - (event.clientX - grip.x) / picture.periodWidth);
    };
    canvas.onclick = ({ offsetX, offsetY }) => {
      const place = picture.placeAt(offsetX, offsetY);
      if (place && !grip?.dragged) this.choose(place.row, Math.floor(place.moment));
    };
    canvas.ondblclick = (event) => this.zoom(3, picture.momentAt(event.offsetX));
    canvas.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
  }

  /** Plain scrolling is left to the page. */
  scroll(event) {
    if (event.ctrlKey || event.metaKey) {
      this.zoom(2 ** (-clamp(event.deltaY, -60, 60) / 100), this.picture.momentAt(event.offsetX));
    } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      this.show(this.from + event.deltaX / this.picture.periodWidth);
    } else {
      return;
    }
    event.preventDefault();
  }
}
