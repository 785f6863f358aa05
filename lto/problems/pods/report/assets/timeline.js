// The chosen station and period, and how a user changes them.

const PERIODS_TO_READ = 10;

class Timeline extends ZoomingView {
  /** `onChoose` hears of each station and period that the user chooses. */
  constructor(shift, onChoose) {
    super(shift.periods);
    const row = Math.max(
      0,
      shift.stations.findIndex((station) => station.visits.length),
    );
    Object.assign(this, { shift, onChoose, order: null });
    Object.assign(this, { row, period: shift.stations[row].visits[0]?.period ?? 1 });
    this.begin(new TimelinePicture(this));
  }

  get station() {
    return this.shift.stations[this.row];
  }

  inView(first, last) {
    const { time } = this.shift;
    return `${time(first)} to ${time(last + 1)}, periods ${amount(first)} to ${amount(last)}`;
  }

  /** Zooming around this point keeps the chosen period whole, even at an edge of the view. */
  focus() {
    const place = (this.period - this.from) / Math.max(1, this.span - 1);
    return place >= 0 && place <= 1 ? this.period + place : super.focus();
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

  click(x, y) {
    const place = this.picture.placeAt(x, y);
    if (place) this.choose(place.row, Math.floor(place.moment));
  }

  keys() {
    const { row, period } = this;
    return {
      ...super.keys(),
      ArrowLeft: () => this.choose(row, period - 1),
      ArrowRight: () => this.choose(row, period + 1),
      ArrowUp: () => this.choose(row - 1, period),
      ArrowDown: () => this.choose(row + 1, period),
      PageUp: () => this.choose(row, period - Math.round(this.span)),
      PageDown: () => this.choose(row, period + Math.round(this.span)),
      Home: () => this.choose(row, 1),
      End: () => this.choose(row, this.shift.periods),
    };
  }
}
