// The station and the period that are chosen on the timelines, and how a user changes them.
// A step of these timelines is a period. station_picture.js draws them.

const FEWEST_PERIODS_AROUND_AN_ORDER = 10;

class StationView extends TimelineView {
  /** `onChoose` hears of each station and period that the user chooses. */
  constructor(shift, onChoose) {
    super(shift.periods);
    this.shift = shift;
    this.onChoose = onChoose;
    this.highlightedOrder = null;

    // The first visit of the first station that has any is chosen to begin with.
    const firstBusyRow = shift.stations.findIndex((station) => station.visits.length);
    this.row = Math.max(0, firstBusyRow);
    this.period = this.station.visits[0]?.period ?? FIRST_STEP;
    this.begin(new StationPicture(this));
  }

  /** The chosen station. */
  get station() {
    return this.shift.stations[this.row];
  }

  label(firstPeriod, lastPeriod) {
    const times = `${this.shift.time(firstPeriod)} to ${this.shift.time(lastPeriod + 1)}`;
    return `${times}, periods ${amount(firstPeriod)} to ${amount(lastPeriod)}`;
  }

  /** Zooming around this moment keeps the chosen period whole, even at an edge of the view. */
  zoomCentre() {
    // 0 if the chosen period is the first in view, and 1 if it is the last.
    const across = (this.period - this.from) / Math.max(1, this.span - 1);
    const isInView = across >= 0 && across <= 1;
    return isInView ? this.period + across : super.zoomCentre();
  }

  /** Chooses the nearest row and period that exist, and moves just enough to show them. */
  choose(row, period) {
    this.row = clamp(row, 0, this.shift.stations.length - 1);
    this.period = clamp(period, FIRST_STEP, this.shift.periods);
    this.highlightedOrder = null;
    this.show(clamp(this.from, this.period + 1 - this.span, this.period));
    this.onChoose(this.station, this.period);
  }

  /** Zooms to an order's picks, and fades all others. For null or an unserved order, fades none. */
  highlight(order) {
    if (!order?.picks.length) {
      this.highlightedOrder = null;
      this.repaint();
      return;
    }

    const { station, period } = firstVisitOf(order);
    this.highlightedOrder = order;
    this.row = this.shift.stations.indexOf(station);
    this.period = period;

    const orderPeriods = order.finished + 1 - period;
    const span = Math.max(FEWEST_PERIODS_AROUND_AN_ORDER, orderPeriods + 2);
    this.show(period + (orderPeriods - span) / 2, span);
  }

  click(x, y) {
    const place = this.picture.placeAt(x, y);
    if (place) this.choose(place.row, place.period);
  }

  keys() {
    const { row, period } = this;
    const periodsInView = Math.round(this.span);
    return {
      ...super.keys(),
      ArrowLeft: () => this.choose(row, period - 1),
      ArrowRight: () => this.choose(row, period + 1),
      ArrowUp: () => this.choose(row - 1, period),
      ArrowDown: () => this.choose(row + 1, period),
      PageUp: () => this.choose(row, period - periodsInView),
      PageDown: () => this.choose(row, period + periodsInView),
      Home: () => this.choose(row, FIRST_STEP),
      End: () => this.choose(row, this.shift.periods),
    };
  }
}
