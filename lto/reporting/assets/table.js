// Draws tables: a plain one for a few rows, and one with pages for any number.
//
// A table is made from rows, which may be any objects, and columns. A column has:
//   title     Its heading.
//   value     Gives a row's text or number, by which it is searched and sorted.
//   numeric   Whether that is a number. Numbers stand on the right, and aren't searched.
//   show      Optional. Gives the text or the element to show in place of the value.

const ROWS_PER_PAGE = 15;

const textColumn = (title, value) => ({ title, value });
const numberColumn = (title, value, show) => ({ title, value, show, numeric: true });

/** Shows as a time on the clock the seconds that `secondsOf` gives for a row. */
function timeColumn(title, secondsOf) {
  return numberColumn(title, secondsOf, (row) => clockTime(secondsOf(row)));
}

/** Shows texts as links. `follow` gets the row whose link is clicked. */
function linkColumn(title, value, follow) {
  return { title, value, show: (row) => link(value(row), () => follow(row)) };
}

function cellContent(column, row) {
  if (column.show) return column.show(row);
  return column.numeric ? amount(column.value(row)) : column.value(row);
}

function tableRow(columns, row) {
  const cells = columns.map((column) => {
    const className = column.numeric ? "number" : "text";
    return element("td", { className }, cellContent(column, row));
  });
  return element("tr", {}, ...cells);
}

/** A table of all the rows. `headingOf` gives the text or the element that heads a column. */
function plainTable(columns, rows, headingOf = (column) => column.title) {
  const headings = columns.map((column) => {
    const className = column.numeric ? "number" : "";
    return element("th", { scope: "col", className }, headingOf(column));
  });
  const head = element("thead", {}, element("tr", {}, ...headings));
  const body = element("tbody", {}, ...rows.map((row) => tableRow(columns, row)));
  return element("table", {}, head, body);
}

/** Any number of rows, a page at a time, with a search and sorting. */
class PagedTable {
  /** Draws itself into the element `holder`. The `hint` stands in the empty search box. */
  constructor(holder, columns, rows, hint) {
    this.columns = columns;
    this.rows = rows;
    this.matchingRows = rows;
    this.page = 0;
    this.sortedBy = null;
    this.ascending = true;

    this.searchBox = element("input", {
      type: "search",
      size: 36,
      placeholder: hint,
      ariaLabel: hint,
      oninput: () => this.applySearch(),
    });
    this.status = element("span", { className: "quiet small aside", role: "status" });
    this.previous = element("button", { onclick: () => this.turnTo(this.page - 1) }, "Previous");
    this.next = element("button", { onclick: () => this.turnTo(this.page + 1) }, "Next");
    this.table = plainTable(columns, [], (column) => link(column.title, () => this.sortBy(column)));

    const controls = [this.searchBox, this.status, this.previous, this.next];
    holder.append(
      element("div", { className: "controls" }, ...controls),
      element("div", { className: "scrolls" }, this.table),
    );
    this.turnTo(0);
  }

  /** Keeps the rows in which any text holds what is typed, and turns to their first page. */
  applySearch() {
    const wanted = this.searchBox.value.trim().toLowerCase();
    const textColumns = this.columns.filter((column) => !column.numeric);
    this.matchingRows = this.rows.filter((row) =>
      textColumns.some((column) => column.value(row).toLowerCase().includes(wanted)),
    );
    this.turnTo(0);
  }

  /** Sorts in ascending order, or the other way round if it was sorted by this column already. */
  sortBy(column) {
    this.ascending = column !== this.sortedBy || !this.ascending;
    this.sortedBy = column;

    const compareNumbers = (one, other) => one - other;
    const compareTexts = new Intl.Collator("en", { numeric: true }).compare;
    const compare = column.numeric ? compareNumbers : compareTexts;
    const sign = this.ascending ? 1 : -1;
    this.rows = [...this.rows];
    this.rows.sort((one, other) => sign * compare(column.value(one), column.value(other)));

    const direction = this.ascending ? "ascending" : "descending";
    this.table.querySelectorAll("th").forEach((heading, index) => {
      heading.ariaSort = this.columns[index] === column ? direction : null;
    });
    this.applySearch();
  }

  /** Shows a page of the matching rows. Pages count from 0. */
  turnTo(page) {
    const first = page * ROWS_PER_PAGE;
    const total = this.matchingRows.length;
    const rows = this.matchingRows.slice(first, first + ROWS_PER_PAGE);

    this.page = page;
    find("tbody", this.table).replaceChildren(...rows.map((row) => tableRow(this.columns, row)));
    this.status.textContent = total
      ? `${amount(first + 1)} to ${amount(first + rows.length)} of ${amount(total)}`
      : "Nothing matches";
    this.previous.disabled = page === 0;
    this.next.disabled = first + ROWS_PER_PAGE >= total;
  }
}
