// Draws the panel beside the station timelines: the picks of a period, or all about one order.

const MOST_SUGGESTIONS = 10;
const SKU_COLUMN = textColumn("SKU", (pick) => pick.sku);
const UNITS_COLUMN = numberColumn("Units", (pick) => pick.quantity);

class Inspector {
  /** Also starts the timelines, since each of the two steers the other. */
  constructor(shift) {
    this.shift = shift;
    this.timeline = new StationView(shift, (station, period) => this.showPeriod(station, period));
    this.showPeriod(this.timeline.station, this.timeline.period);

    find("#find-order").onsubmit = (event) => {
      event.preventDefault();
      this.search(find("#find-order input").value);
    };
  }

  /** Fills the panel. The `heading` and the `body` are lists of elements and texts. */
  show({ heading, body }) {
    find("#details").replaceChildren(element("h3", {}, ...heading), ...body);
  }

  showPeriod(station, period) {
    const visits = visitsIn(station, period);
    const body = [remark(this.shift.describeWork(visits))];
    for (const visit of visits) body.push(visitHeading(visit), this.picksOf(visit));

    const heading = [usersText(station.name), `, ${this.shift.timeAndPeriod(period)}`];
    this.show({ heading, body });
  }

  picksOf(visit) {
    if (!visit.picks.length) return remark("Nothing is picked from it.");
    const orderColumn = { title: "Order", show: (pick) => this.linkTo(pick.order) };
    return plainTable([orderColumn, SKU_COLUMN, UNITS_COLUMN], visit.picks);
  }

  showOrder(order) {
    const isServed = order.picks.length > 0;
    const body = [isServed ? this.howServed(order) : whyNotServed(order)];
    for (const column of termColumns(this.shift)) {
      const term = cellContent(column, order);
      if (term) body.push(remark(`${column.title}: ${term}`));
    }
    if (isServed) {
      const timeOfPick = textColumn("Time", (pick) => this.shift.time(pick.visit.period));
      const podOfPick = textColumn("Pod", (pick) => pick.visit.pod);
      body.push(plainTable([timeOfPick, podOfPick, SKU_COLUMN, UNITS_COLUMN], order.picks));
    }

    this.timeline.highlight(order);
    this.show({ heading: ["Order ", usersText(order.name)], body });
  }

  howServed(order) {
    const lateness = order.periodsLate ? `, ${counted(order.periodsLate, "period")} late` : "";
    return element(
      "p",
      { className: order.periodsLate ? "bad" : "" },
      `${counted(order.units, "unit")} at `,
      usersText(firstVisitOf(order).station.name),
      `, finished at ${this.shift.timeAndPeriod(order.finished)}${lateness}.`,
    );
  }

  /** Shows the order that is meant, or those that may be. With no text, the chosen period. */
  search(typed) {
    const wanted = typed.trim().toLowerCase();
    if (!wanted) {
      this.timeline.choose(this.timeline.row, this.timeline.period);
      return;
    }

    const matches = this.shift.orders.filter(({ name }) => name.toLowerCase().includes(wanted));
    const exact = matches.find(({ name }) => name === typed);
    const nearlyExact = matches.find(({ name }) => name.trim().toLowerCase() === wanted);
    const only = matches.length === 1 ? matches[0] : null;
    const meant = exact ?? nearlyExact ?? only;
    if (meant) this.showOrder(meant);
    else this.suggest(matches);
  }

  suggest(orders) {
    const listed = orders.slice(0, MOST_SUGGESTIONS);
    const body = listed.map((order) => element("p", {}, this.linkTo(order)));
    const unlisted = orders.length - listed.length;
    if (unlisted) body.push(remark(`and ${amount(unlisted)} more`));

    const title = orders.length ? `${amount(orders.length)} orders match` : "No order matches";
    this.timeline.highlight(null);
    this.show({ heading: [title], body });
  }

  linkTo(order) {
    return link(order.name, () => this.reveal(order));
  }

  /** The link that was followed may be gone, so the keyboard carries on from the timelines. */
  reveal(order) {
    this.showOrder(order);
    this.timeline.canvas.focus();
  }
}

function visitHeading({ pod, periodsWaited }) {
  const waiting = periodsWaited ? `, after waiting ${counted(periodsWaited, "period")}` : "";
  return element("h4", {}, "Pod ", usersText(pod), waiting);
}

function whyNotServed({ reason, detail }) {
  return element("p", { className: "bad" }, `Not served (${reason}). It `, usersText(detail), ".");
}
