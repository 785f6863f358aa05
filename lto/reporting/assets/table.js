// Tables. A column has a `title` and a `value` for each row, and may have a way to `show` it.

const PAGE_SIZE = 15;

function tableRow(columns, row) {
  const cells = columns.map(({ value, show, numeric }) => {
    const content = show ? show(row) : numeric ? amount(value(row)) : value(row);
    return element("td", { className: numeric ? "number" : "text" }, content);
  });
  return element("tr", {}, ...cells);
}

function plainTable(columns, rows, heading = (column) => column.title) {
  const titles = columns.map((column) =>
    element("th", { scope: "col", className: column.numeric ? "number" : "" }, heading(column)),
  );
  return element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...titles)),
    element("tbody", {}, ...rows.map((row) => tableRow(columns, row))),
  );
}

/** Any number of rows, a page at a time, with a search and sorting. */
class PagedTable {
  constructor(holder, columns, rows, hint) {
    Object.assign(this, { columns, rows, shown: rows, page: 0, sortedBy: null, direction: 1 });
    this.search = element("input", {
      type: "search",
      size: 36,
      placeholder: hint,
      ariaLabel: hint,
    });
    this.search.oninput = () => this.filter();
    this.status = element("span", { className: "quiet small aside", role: "status" });
    this.back = element("button", { onclick: () => this.turnTo(this.page - 1) }, "Previous");
    this.next = element("button", { onclick: () => this.turnTo(this.page + 1) }, "Next");
    this.table = plainTable(columns, [], (column) => link(column.title, () => this.sortBy(column)));
    holder.append(
      element("div", { className: "controls" }, this.search, this.status, this.back, this.next),
      element("div", { className: "scrolls" }, this.table),
    );
    this.turnTo(0);
  }

  filter() {
    const words = this.search.value.trim().toLowerCase();
    const texts = this.columns.filter((column) => !column.numeric);
    const matches = (row) => texts.some(({ value }) => value(row).toLowerCase().includes(words));
    this.shown = this.rows.filter(matches);
    this.turnTo(0);
  }

  sortBy(column) {
    this.direction = column === this.sortedBy ? -this.direction : 1;
    this.sortedBy = column;
    const compare = column.numeric
      ? (a, b) => a - b
      : new Intl.Collator("en", { numeric: true }).compare;
    this.rows = [...this.rows].sort(
      (a, b) => this.direction * compare(column.value(a), column.value(b)),
    );
    const order = this.direction > 0 ? "ascending" : "descending";
    this.table.querySelectorAll("th").forEach((title, index) => {
      title.ariaSort = this.columns[index] === column ? order : null;
    });
    this.filter();
  }

  turnTo(page) {
    const [first, total] = [page * PAGE_SIZE, this.shown.length];
    const rows = this.shown.slice(first, first + PAGE_SIZE);
    this.page = page;
    this.table.tBodies[0].replaceChildren(...rows.map((row) => tableRow(this.columns, row)));
    this.status.textContent = total
      ? `${amount(first + 1)} to ${amount(first + rows.length)} of ${amount(total)}`
      : "Nothing matches";
    this.back.disabled = page === 0;
    this.next.disabled = first + PAGE_SIZE >= total;
  }
}
