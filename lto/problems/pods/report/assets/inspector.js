// The panel beside the timelines: the picks of a period, or all about one order.

const MOST_SUGGESTIONS = 10;
const SKU = { title: "SKU", value: (pick) => pick.sku };
const UNITS = { title: "Units", value: (pick) => pick.quantity, numeric: true };

class Inspector {
  constructor(shift) {
    this.shift = shift;
    this.timeline = new Timeline(shift, (station, period) => this.showPeriod(station, period));
    this.showPeriod(this.timeline.station, this.timeline.period);
    find("#find-order").onsubmit = (event) => {
      event.preventDefault();
      this.search(find("#find-order input").value);
    };
  }

  show(title, ...content) {
    find("#details").replaceChildren(element("h3", {}, ...title), ...content);
  }

  showPeriod(station, period) {
    const visits = visitsBetween(station, period, period + 1);
    const order = { title: "Order", show: (pick) => this.linkTo(pick.order) };
    this.show(
      [usersText(station.name), `, ${this.shift.when(period)}`],
      remark(workload(visits, this.shift)),
      ...visits.flatMap(({ pod, waited, picks }) => [
        element(
          "h4",
          {},
          "Pod ",
          usersText(pod),
          waited ? `, after waiting ${counted(waited, "period")}` : "",
        ),
        picks.length
          ? plainTable([order, SKU, UNITS], picks)
          : remark("Nothing is picked from it."),
      ]),
    );
  }

  showOrder(order) {
    const time = { title: "Time", value: (pick) => this.shift.time(pick.visit.period) };
    const pod = { title: "Pod", value: (pick) => pick.visit.pod };
    const terms = termColumns(this.shift).filter(({ show }) => show(order));
    this.timeline.highlight(order);
    this.show(
      ["Order ", usersText(order.name)],
      this.outcome(order),
      ...terms.map(({ title, show }) => remark(`${title}: ${show(order)}`)),
      order.picks.length ? plainTable([time, pod, SKU, UNITS], order.picks) : "",
    );
  }

  outcome({ picks, units, finished, periodsLate, reason, detail }) {
    if (!picks.length) {
      return element(
        "p",
        { className: "bad" },
        `Not served (${reason}). It `,
        usersText(detail),
        ".",
      );
    }
    const late = periodsLate ? `, ${counted(periodsLate, "period")} late` : "";
    return element(
      "p",
      { className: late && "bad" },
      `${counted(units, "unit")} at `,
      usersText(picks[0].visit.station.name),
      `, finished at ${this.shift.when(finished)}${late}.`,
    );
  }

  search(typed) {
    const words = typed.trim().toLowerCase();
    if (!words) return this.timeline.choose(this.timeline.row, this.timeline.period);
    const found = this.shift.orders.filter(({ name }) => name.toLowerCase().includes(words));
    const exact =
      found.find(({ name }) => name === typed) ??
      found.find(({ name }) => name.trim().toLowerCase() === words);
    if (exact || found.length === 1) return this.showOrder(exact ?? found[0]);
    const more = found.length - MOST_SUGGESTIONS;
    this.timeline.highlight(null);
    this.show(
      [found.length ? `${amount(found.length)} orders match` : "No order matches"],
      ...found.slice(0, MOST_SUGGESTIONS).map((order) => element("p", {}, this.linkTo(order))),
      more > 0 ? remark(`and ${amount(more)} more`) : "",
    );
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

const remark = (text) => element("p", { className: "quiet" }, text);
